//! The HTML report and the single figures. The ignored tests need `chromium` and `pdflatex`, which `.ci/run` installs.

use std::collections::BTreeSet;

use crate::Folder;

/// Its names would be markup, commands or formulas if they were passed on as they are.
const AWKWARD: &str = r#"%token A "<b>&amp;" B "\\input{x}" C "=1+1" D "a|b`" E "50%_#$^~" F "日ελé" G " id=\"x"
%%
s : s A s | '[' | B | C | D | E | F | G | '-' | '\'' | %empty ;
"#;

fn printed(folder: &Folder, line: &str) -> String {
    let outcome = folder.shell(line);
    assert!(outcome.code <= 1, "{line}: {}", outcome.err);
    outcome.out
}

#[test]
fn every_link_of_a_report_leads_somewhere_and_names_stay_text() {
    let folder = Folder::new();
    folder.write("awkward.y", AWKWARD);
    for arguments in [
        "awkward.y -i 'B A C'",
        "--example tiny-c",
        "--example sql --only syntax",
        "--example lark",
        "grammars/layered.y --method ll1 -i 'id +'",
    ] {
        let page = printed(&folder, &format!("lrdbg report {arguments}"));
        let values =
            |start| Vec::from_iter(page.split(start).skip(1).map(|rest| rest.split('"').next().unwrap()));
        let (ids, links) = (values(" id=\""), values(" href=\""));
        let distinct = BTreeSet::from_iter(ids.iter().map(|id| format!("#{id}")));
        assert_eq!(distinct.len(), ids.len(), "{arguments}");
        assert!(!links.is_empty() && links.iter().all(|&link| distinct.contains(link)), "{arguments}");
        assert!(!page.contains("<b>") && !page.contains(" src="), "{arguments}");
    }
}

#[test]
fn a_diagram_spells_a_token_as_the_lexer_does() {
    let page = printed(&Folder::new(), "lrdbg report --example tiny-c --only syntax");
    assert!(
        page.contains("class=\"mid t\">while</text>") && page.contains("class=\"mid named t\">NUMBER</text>")
    );
    assert!(!page.contains("<table>"));
}

#[test]
fn a_figure_that_is_too_large_is_refused_and_a_part_of_it_is_not() {
    let folder = Folder::new();
    folder.write("deep.txt", "( ".repeat(30_000) + "id" + &" )".repeat(30_000));
    for (arguments, part) in [
        ("parse grammars/layered.y -f deep.txt --format svg", "30000-30002"),
        ("parse grammars/layered.y -f deep.txt --trace --format latex", "1-5,30001"),
        ("states grammars/sql.y --method lr1 --format svg", "0-3"),
        ("table grammars/sql.y --method lr1 --format latex", "7,9"),
    ] {
        let whole = folder.shell(&format!("lrdbg {arguments}"));
        assert!(whole.code == 2 && whole.out.is_empty() && whole.err.contains("--part"), "{arguments}");
        assert!(
            (100..100_000).contains(&printed(&folder, &format!("lrdbg {arguments} --part {part}")).len())
        );
    }
    let page = printed(&folder, "lrdbg report grammars/layered.y -f deep.txt");
    assert!(page.len() < 3_000_000 && page.contains("more steps"));
}

#[test]
fn a_drawing_of_the_automaton_has_closures_only_on_request() {
    let folder = Folder::new();
    let dot =
        |flags| printed(&folder, &format!("lrdbg states grammars/layered.y --format dot --part 7 {flags}"));
    assert!(
        dot("").contains(r#"state 7\nT → T * • F\l""#) && dot("--closure").contains(r"F\l\lF → • ( E )\l")
    );
}

#[test]
fn a_table_is_checked_in_any_encoding() {
    let folder = Folder::new();
    folder.write("awkward.y", AWKWARD);
    let table = printed(&folder, "lrdbg table awkward.y --format csv");
    folder.write("table.csv", Vec::from_iter(table.encode_utf16().flat_map(u16::to_le_bytes)));
    assert_eq!(folder.shell("lrdbg table awkward.y --check table.csv").code, 0);
    assert_eq!(
        folder.shell("lrdbg table awkward.y --blank --format csv | lrdbg table awkward.y --check -").code,
        1
    );
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_compiles_each_figure_and_nothing_sticks_out() {
    let folder = Folder::new();
    folder.write("awkward.y", AWKWARD);
    for arguments in [
        "table awkward.y",
        "table awkward.y --method ll1",
        "table grammars/tiny-c.y --blank",
        "states awkward.y",
        "states grammars/sql.y --part 0-40",
        "sets grammars/sql.y",
        "parse --example tiny-c -i 'int f() { return 1; }' --trace",
        "parse awkward.y -i 'B A F A'",
        "parse awkward.y -i 'E A G A D' --trace",
        "parse grammars/layered.y -i ')'",
    ] {
        printed(&folder, &format!("lrdbg {arguments} --format latex > figure.tex"));
        let log = folder.shell("pdflatex -halt-on-error -no-shell-escape figure.tex < /dev/null");
        assert!(log.code == 0 && !log.out.contains("Overfull"), "{arguments}: {}", log.out);
    }
}

/// Presses keys, and notes after each what the page shows: the step, the marked cell and the names in the trees.
const DRIVER: &str = r##"<script>
const seen = [];
for (const key of ["Left", "Right", "Right", "Right", "Right", "Right", "Right", "Left"]) {
  document.dispatchEvent(new KeyboardEvent("keydown", { key: "Arrow" + key }));
  const names = [...document.querySelectorAll(".forest text")].filter((name) => name.checkVisibility({ visibilityProperty: true }));
  const parts = [document.querySelector("output"), document.querySelector("#parse td.now"), ...names];
  seen.push(parts.map((part) => part.textContent).join(" "));
}
document.body.textContent = seen.join("\n");
</script>"##;

#[test]
#[ignore = "needs chromium"]
fn a_browser_steps_through_an_error_routine() {
    let folder = Folder::new();
    folder.write("page.html", printed(&folder, "lrdbg report grammars/expr.y -i 'id + )'") + DRIVER);
    // Chromium refuses to start as root with its sandbox.
    let page = printed(
        &folder,
        "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
         --disable-component-update --disable-sync --user-data-dir=profile \
         $(test $(id -u) = 0 && echo --no-sandbox) --dump-dom \"file://$PWD/page.html\"",
    );
    let expected = "Step 1 of 8 s3\nStep 2 of 8 r4 id\nStep 3 of 8 s4 E id\nStep 4 of 8 e2 E id +\nStep 5 of 8 e1 E id +\n\
        Step 6 of 8 r4 E id + ‹id›\nStep 7 of 8 r1 E id + E ‹id›\nStep 6 of 8 r4 E id + ‹id›";
    assert_eq!(page.split_once("<body>").unwrap().1.split_once("</body>").unwrap().0, expected);
}
