//! Runs each `console` block of the manual. What a block shows must appear, in order, in what its
//! commands print; `…` stands for what is left out.

use std::fs;
use std::path::Path;

use crate::Folder;

#[test]
fn the_commands_in_the_docs_print_what_the_docs_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let mut commands = 0;
    for page in pages {
        let text = fs::read_to_string(page).unwrap();
        let folder = Folder::new();
        for after_fence in text.split("```console").skip(1) {
            let block = after_fence.split("```").next().unwrap();
            for run in block.split("\n$ ").skip(1) {
                let (command, shown) = run.split_once('\n').unwrap_or((run, ""));
                assert_prints(&folder, command, shown);
                commands += 1;
            }
        }
    }
    assert!(commands >= 15);
}

fn assert_prints(folder: &Folder, command: &str, shown: &str) {
    let outcome = folder.shell(command);
    assert!(outcome.code <= 1, "{command}: {}", outcome.err);
    let printed = outcome.out + &outcome.err;
    let mut rest = printed.as_str();
    for part in shown.split(['\n', '…']) {
        let Some((_, after)) = rest.split_once(part) else { panic!("{command}: no {part:?} in\n{printed}") };
        rest = after;
    }
}
