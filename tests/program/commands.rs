//! Exit codes, JSON and messages, as scripts see them.

use serde_json::{Value, json};

use crate::Folder;

fn ask(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.shell(&format!("lrdbg {arguments} --format json")).out).unwrap()
}

#[test]
fn exit_codes() {
    let folder = Folder::new();
    folder.write("expected.y", "%expect 1\n%%\nE : E '+' E | 'x' ;");
    for (line, code) in [
        ("lrdbg", 0),
        ("lrdbg grammars/expr.y", 1),
        ("lrdbg check expected.y", 0),
        ("lrdbg check - < grammars/layered.y", 0),
        ("lrdbg check grammars/layered.y --method ll1", 1),
        ("lrdbg parse grammars/expr.y -i id", 0),
        ("lrdbg parse grammars/expr.y -i 'id +'", 1),
        ("lrdbg diff grammars/expr.y grammars/expr.y", 0),
        ("lrdbg diff grammars/expr.y grammars/expr-precedence.y", 1),
        ("lrdbg check missing.y", 2),
        ("lrdbg parse grammars/expr.y", 2),
        ("lrdbg parse grammars/expr.y -i 'id id id' --max-tokens 2", 2),
        ("lrdbg states grammars/expr.y --method ll1", 2),
        ("lrdbg parse grammars/expr.y -i id --method ll1 --recovery yacc", 2),
        ("lrdbg sets grammars/expr.y --format dot", 2),
    ] {
        let outcome = folder.shell(line);
        assert_eq!((outcome.code, code == 2 && outcome.err.is_empty()), (code, false), "{line}");
    }
}

#[test]
fn the_promised_json_fields() {
    let folder = Folder::new();
    let table = ask(&folder, "table grammars/expr.y --recovery none");
    assert_eq!(table["rules"][0], json!({"lhs": "$accept", "rhs": ["E"], "useless": false, "line": 18}));
    let actions = json!({"'+'": "s4", "'*'": "s5", "')'": "r1", "$end": "r1"});
    let conflicts = json!({"'+'": ["s4", "r1"], "'*'": ["s5", "r1"]});
    assert_eq!(
        table["states"][7],
        json!({"transitions": {"'+'": 4, "'*'": 5}, "actions": actions, "conflicts": conflicts, "reachable": true})
    );

    let parse = ask(&folder, "parse grammars/expr.y -i 'id + )' --trace");
    let id = json!({"rule": 4, "children": ["id"]});
    assert_eq!((&parse["accepted"], &parse["tokens"]), (&json!(true), &json!(["id", "'+'", "id"])));
    assert_eq!(parse["tree"], json!({"rule": 1, "children": [id, "'+'", id]}));
    assert_eq!((&parse["errors"][0]["at"], &parse["errors"][0]["routine"]), (&json!(2), &json!("e2")));
    assert_eq!(parse["steps"][1], json!({"stack": [0, 3], "at": 1, "action": "r4"}));

    let conflict = &ask(&folder, "explain grammars/expr.y")["conflicts"][0];
    let found = ["state", "token", "chosen", "verdict", "group"].map(|field| conflict[field].clone());
    assert_eq!(
        (json!(found), &conflict["examples"][1]["at"]),
        (json!([7, "'+'", "s4", "ambiguous", 0]), &json!(3))
    );

    let diff = ask(&folder, "diff grammars/expr.y grammars/expr-precedence.y");
    assert_eq!((&diff["conflicts"]["before"], &diff["lost"]), (&json!(4), &json!([])));
    assert_eq!(diff["reparsed"][0]["tokens"], json!(["id", "'+'", "id", "'+'", "id"]));
    assert_eq!(ask(&folder, "sets grammars/layered-ll1.y")["follow"]["E"], json!(["$end", "')'"]));
    assert_eq!(
        ask(&folder, "table grammars/layered-ll1.y --method ll1")["cells"]["F"],
        json!({"id": [8], "'('": [7]})
    );
}

#[test]
fn every_example_is_built_in_opens_and_takes_its_first_sample() {
    let folder = Folder::new();
    let files = folder.shell("cd grammars; ls | grep -v '[.]l$'").out;
    let kept = std::fs::read_dir("grammars")
        .unwrap()
        .filter(|file| file.as_ref().unwrap().path().extension() != Some("l".as_ref()));
    assert_eq!(files.lines().count(), kept.count());
    for file in files.lines() {
        let name = file.split('.').next().unwrap();
        let text = folder.read(&format!("grammars/{file}"));
        assert!(text.contains("Try: "), "{file}");
        assert_eq!(
            ask(&folder, &format!("check --example {name} --method lr1"))["warnings"]
                .as_array()
                .unwrap()
                .len(),
            [("two-tokens", 1), ("optional", 1), ("menhir", 2), ("lalrpop", 1)]
                .iter()
                .find(|(own, _)| *own == name)
                .map_or(0, |&(_, count)| count),
            "{file}"
        );
        let (_, sample) = text.lines().find_map(|line| line.split_once("%sample ")).unwrap();
        folder.write("sample", sample.trim_end_matches("*/"));
        assert_eq!(
            folder.shell(&format!("lrdbg parse --example {name} --method lr1 -f sample")).code,
            0,
            "{file}"
        );
    }
}

#[test]
fn a_bad_file_is_shown_with_its_place_and_no_control_characters() {
    let folder = Folder::new();
    folder.write("bad.y", "%token NUM\n%%\nsum : NUM \"\x1b[2J\" nun ;\n");
    let outcome = folder.shell("lrdbg check bad.y");
    assert!(outcome.err.starts_with("error: undefined symbol `nun`\n --> bad.y:3:18\n"), "{}", outcome.err);
    folder.write("odd.y", "%%\nS : \"\x1b[2J\" '\"' '\\\\' ;\n");
    for command in
        ["check bad.y", "table odd.y", "states odd.y --format dot", "rewrite odd.y", "parse odd.y -i '\x1b'"]
    {
        let outcome = folder.shell(&format!("lrdbg {command}"));
        assert!(!(outcome.out + &outcome.err).contains('\x1b'), "{command}");
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    for format in ["text", "json", "dot"] {
        let outcome = Folder::new().shell(&format!(
            "(lrdbg states grammars/sql.y --method lr1 --format {format}; echo $? >&2) | head -c 1"
        ));
        assert_eq!(outcome.err, "0\n", "{format}");
    }
}

#[test]
fn a_fix_applies_to_a_file_in_the_current_folder_or_below_it() {
    for path in ["top.y", "./top.y", "grammars/expr.y"] {
        for tool in [&format!("patch {path}"), "patch -p0", "patch -p1", "git apply"] {
            let line = format!("cp grammars/expr.y top.y && lrdbg fix {path} | {tool} && lrdbg check {path}");
            assert_eq!(Folder::new().shell(&line).code, 0, "{path}: {tool}");
        }
    }
}

#[test]
fn a_fix_keeps_a_byte_order_mark_and_a_latin_1_byte() {
    let folder = Folder::new();
    folder.write("sums.y", b"\xef\xbb\xbf/* caf\xe9 */\n%%\nE : E '+' E | 'x' ;\n");
    assert_eq!(folder.shell("lrdbg fix sums.y | patch -F0 sums.y").code, 0);
    assert_eq!(
        std::fs::read(folder.path("sums.y")).unwrap(),
        b"\xef\xbb\xbf/* caf\xe9 */\n%left '+'\n%%\nE : E '+' E | 'x' ;\n"
    );
}

#[test]
fn a_lexer_may_have_any_line_ends() {
    let folder = Folder::new();
    folder.write("g.y", "%token A\n%%\ns : A ;\n");
    let lexers =
        [("a.l", "/* A */\n%%\n[0-9] return A;\n"), ("a.py", "# A\ntokens = ['A']\nt_A = '[0-9]'\n")];
    for (name, text) in lexers {
        for line_end in ["\r\n", "\r"] {
            folder.write(name, text.replace('\n', line_end));
            let done = folder.shell(&format!("lrdbg parse g.y -i 7 --lexer {name}"));
            assert_eq!(done.code, 0, "{name} with {line_end:?}: {}", done.err);
        }
    }
}

#[test]
fn an_accent_that_is_a_character_of_its_own_is_part_of_a_name() {
    let grammars = [
        ("g.y", "%token Café\n%%\ndébut : Café ;\n"),
        ("g.txt", "début → Café\n"),
        ("g.ebnf", "début = \"Café\" ;\n"),
        ("g.mly", "%token Café\n%start <unit> début\n%%\ndébut : Café { () }\n"),
        ("g.cup", "terminal Café;\nnon terminal début;\ndébut ::= Café ;\n"),
    ];
    let separated = |text: &str| text.replace('é', "e\u{301}");
    let folder = Folder::new();
    for (name, text) in grammars {
        folder.write(name, separated(text));
        for input in ["Café".to_owned(), separated("Café")] {
            let done = folder.shell(&format!("lrdbg parse {name} -i {input}"));
            assert!(done.code == 0 && done.out.contains(&separated("début")), "{name}: {}", done.err);
        }
    }
}

#[test]
fn a_fix_applies_to_a_file_as_windows_saves_it() {
    let folder = Folder::new();
    folder.write("sums.y", b"/* caf\xe9 */\r\n%%\r\nE : E '+' E | 'x' ;");
    assert_eq!(folder.shell("lrdbg fix sums.y | patch --binary sums.y && lrdbg check sums.y").code, 0);
    assert_eq!(
        std::fs::read(folder.path("sums.y")).unwrap(),
        b"/* caf\xe9 */\r\n%left '+'\r\n%%\r\nE : E '+' E | 'x' ;"
    );
}

#[test]
fn check_and_why_read_the_lexer_that_the_grammar_names() {
    let folder = Folder::new();
    let rules = "// lrdbg: %lexer sum.l\n%token NUM POW\n%%\n\
                 e : NUM | e '-' NUM { if ($3 == 0) YYERROR; } | e POW NUM ;\n";
    folder.write("sum.y", rules.as_bytes());
    folder.write("sum.l", b"%%\n-?[0-9]+ return NUM;\n\"-\" return '-';\n\" \" ;\n");
    assert!(folder.shell("lrdbg check sum.y").out.contains("needs `POW`, which the lexer never returns"));
    assert!(!folder.shell("lrdbg check sum.y --allow missing-token").out.contains("POW"));
    assert!(
        folder.shell("lrdbg parse sum.y -i '9 -4' --why --format json").out.contains("\"lexer_lines\":[2]")
    );
    assert!(folder.shell("lrdbg parse sum.y -i '9 - 0' --why").out.contains("may still reject this input"));

    folder.write("sum.y", format!("/* lrdbg: %allow missing-token */\n\n{rules}").as_bytes());
    assert!(!folder.shell("lrdbg check sum.y").out.contains("POW"));
    folder.write("sum.l", b"%%\n\" \" ;\n[0-9+ return NUM;\n");
    let broken = folder.shell("lrdbg check sum.y");
    assert!(broken.err.contains("sum.l:3:1") && broken.out.contains("no conflicts"), "{}", broken.err);
}

#[test]
fn fix_asks_the_lexer_whether_an_action_may_run_later() {
    let folder = Folder::new();
    let rules = "%union { char *s; }\n%token <s> NAME\n%%\n\
                 s : head ',' 'a' | NAME ',' 'b' ;\nhead : NAME { puts($1); } ;\n";
    folder.write("late.y", rules.as_bytes());
    let lexer =
        |value| format!("%%\n[A-Z]+ {{ yylval.s = {value}; return NAME; }}\n. {{ return yytext[0]; }}\n");
    folder.write("late.l", lexer("yytext").as_bytes());
    let unknown = folder.shell("lrdbg fix late.y");
    assert!(!unknown.out.is_empty() && unknown.err.contains("with `--lexer late.l`"), "{}", unknown.err);
    let stale = folder.shell("lrdbg fix late.y --lexer late.l");
    assert!(stale.out.is_empty() && stale.err.contains("strdup"), "{}", stale.err);

    folder.write("late.l", lexer("strdup(yytext)").as_bytes());
    assert_eq!(folder.shell("lrdbg fix late.y --lexer late.l").out, unknown.out);
}

#[test]
fn fix_leaves_the_causes_that_explain_lists() {
    let folder = Folder::new();
    let rules = "%%\ns : 'p' a | 'q' b ;\na : 'x' | 'x' a 'x' ;\nb : 'y' | 'y' b 'y' | 'z' b 'z' | 'z' ;\n";
    folder.write("two.y", rules.as_bytes());
    let (fixed, explained) = (folder.shell("lrdbg fix two.y"), folder.shell("lrdbg explain two.y"));
    let causes: Vec<_> = fixed.err.lines().filter(|line| line.starts_with("line")).collect();
    assert!(fixed.out.is_empty() && causes.len() >= 2, "{}", fixed.err);
    for cause in causes {
        assert!(explained.out.contains(cause), "{cause}");
    }
}

#[test]
fn fix_says_in_its_json_and_its_exit_code_whether_an_example_is_met() {
    let folder = Folder::new();
    let met = folder.shell(r"lrdbg fix grammars/expr.y --group '\( id + id \) * id' --format json");
    let document: serde_json::Value = serde_json::from_str(&met.out).unwrap();
    assert_eq!((met.code, &document["format"]), (0, &1.into()));
    assert_eq!(document["examples"][0]["met"], true);
    assert_eq!(document["left"]["shift_reduce"], 0);
    assert!(document["patch"].as_str().unwrap().contains("%group"));

    let both = r"lrdbg fix grammars/expr.y --group '\( id + id \) * id' --group 'id + \( id * id \)'";
    let refused = folder.shell(both);
    assert!(refused.code == 2 && refused.out.is_empty() && refused.err.contains("contradict"));
    assert_eq!(folder.shell(r"lrdbg fix grammars/expr.y --group 'id + \( id'").code, 2);
}

/// With no parser's state to go by, `WORDS` would take the first quote and leave a dot that nothing matches.
#[test]
fn a_short_input_is_cut_in_context_too() {
    let folder = Folder::new();
    folder.write("a.lark", "start: NAME QUOTED | \"{\" WORDS\nNAME: /[a-z]+/\nWORDS.2: /[a-z ']+/\nQUOTED: /'[^']*'/\n%ignore \" \"");
    assert_eq!(ask(&folder, "parse a.lark -i \"a '.'\"")["tokens"], json!(["NAME", "QUOTED"]));
}
