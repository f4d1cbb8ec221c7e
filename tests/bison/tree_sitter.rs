//! Holds the conflicts of random grammars, their fixes and the trees of some texts against tree-sitter itself.

#[path = "../../src/testing/calls.rs"]
mod calls;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use proptest::prelude::*;
use serde_json::Value;

use super::{lrdbg_json, random, run};

const GENERATE: &str = "generate --abi 14";

fn messages(folder: &Path, arguments: &str) -> (bool, String) {
    let output = run(folder, "tree-sitter", arguments);
    (output.status.success(), String::from_utf8_lossy(&output.stderr).into_owned())
}

fn folder_with(script: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("package.json"), r#"{ "type": "module" }"#).unwrap();
    fs::write(folder.path().join("grammar.js"), script).unwrap();
    folder
}

fn names(set: &Value) -> BTreeSet<&str> {
    set.as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect()
}

proptest! {
    #![proptest_config(random::seeded(60))]

    #[test]
    #[ignore = "needs tree-sitter"]
    fn the_sets_of_one_check_are_just_those_that_tree_sitter_needs(script in calls::script()) {
        let folder = folder_with(&script);
        let folder = folder.path();
        let of_script = lrdbg_json(folder, "check grammar.js");
        let (is_built, said) = messages(folder, GENERATE);
        let checked = lrdbg_json(folder, "check .");
        prop_assert_eq!(&checked["conflict_sets"], &of_script["conflict_sets"]);
        let sets = checked["conflict_sets"].as_array().unwrap();
        prop_assert_eq!(is_built, sets.is_empty(), "{}{}", script, said);
        if let Some((_, asked)) = said.split_once("Add a conflict for these rules:") {
            let asked = BTreeSet::from_iter(asked.lines().next().unwrap().split('`').skip(1).step_by(2));
            prop_assert!(sets.iter().any(|set| names(set) == asked), "{}{}", script, said);
        }

        let json = folder.join("src/grammar.json");
        let declared = format!("\"conflicts\": {}", checked["conflict_sets"]);
        fs::write(&json, fs::read_to_string(&json).unwrap().replace("\"conflicts\": []", &declared)).unwrap();
        let (is_built, said) = messages(folder, "generate --abi 14 src/grammar.json");
        prop_assert!(is_built && !said.contains("unnecessary conflicts"), "{}{}\n{}", script, declared, said);
    }

    #[test]
    #[ignore = "needs tree-sitter"]
    fn tree_sitter_builds_what_fix_has_mended(script in calls::script()) {
        let folder = folder_with(&script);
        let folder = folder.path();
        let fixed = lrdbg_json(folder, "fix grammar.js");
        fs::write(folder.join("patch"), fixed["patch"].as_str().unwrap()).unwrap();
        prop_assert!(run(folder, "patch", "grammar.js patch").status.success());
        let (is_built, said) = messages(folder, GENERATE);
        prop_assert_eq!(Some(is_built), fixed["left"]["expected"].as_bool(), "{}{}", script, said);
    }
}

#[test]
#[ignore = "needs tree-sitter"]
fn the_trees_of_the_mended_example_are_tree_sitters() {
    let folder = folder_with(include_str!("../../grammars/tree-sitter.js"));
    let folder = folder.path();
    fs::write(folder.join("patch"), lrdbg_json(folder, "fix grammar.js")["patch"].as_str().unwrap()).unwrap();
    assert!(run(folder, "patch", "grammar.js patch").status.success());
    assert!(messages(folder, GENERATE).0);
    // It keeps the compiled parser in its cache.
    let parse = format!("XDG_CACHE_HOME={} tree-sitter parse --no-ranges text", folder.display());
    for text in [
        "if (a) if (b) c; else int[][] d;",
        "a[1 + 2 * 3 + b] * c; iffy if;",
        "if (a) else;",
        "a[] [1];",
        "else;",
    ] {
        fs::write(folder.join("text"), text).unwrap();
        let (real, own) = (run(folder, "env", &parse), lrdbg_json(folder, "parse . -f text"));
        assert_eq!(own["accepted"], real.status.success(), "{text}");
        if real.status.success() {
            let tree = Vec::from_iter(str::from_utf8(&real.stdout).unwrap().split_whitespace()).join(" ");
            assert_eq!(own["named_nodes"], tree, "{text}");
        }
    }
}
