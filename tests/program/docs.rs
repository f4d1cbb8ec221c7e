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
    for text in pages.map(|page| fs::read_to_string(page).unwrap()) {
        let folder = Folder::new();
        let blocks = text.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
        for (command, shown) in blocks
            .flat_map(|block| block.split("\n$ ").skip(1))
            .map(|run| run.split_once('\n').unwrap_or((run, "")))
        {
            let outcome = folder.shell(command);
            assert!(outcome.code <= 1, "{command}: {}", outcome.err);
            let printed = outcome.out + &outcome.err;
            shown.split(['\n', '…']).fold(printed.as_str(), |rest, part| {
                rest.split_once(part).unwrap_or_else(|| panic!("{command}: no {part:?} in\n{printed}")).1
            });
            commands += 1;
        }
    }
    assert!(commands >= 15);
}
