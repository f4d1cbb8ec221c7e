use crate::testing::{grammar, grammar_named, rules, try_grammar, try_grammar_named};

fn menhir(text: &str) -> String {
    format!("%token A B C\n%token COMMA \",\"\n%start <unit> s\n%%\n{text}")
}

fn menhir_rules(text: &str) -> Vec<String> {
    rules(&grammar_named("test.mly", &menhir(text)))
}

fn menhir_error(text: &str) -> String {
    try_grammar_named("test.mly", &menhir(text)).unwrap_err().to_string()
}

#[test]
fn menhirs_lists_recur_to_the_right_and_lramas_to_the_left() {
    assert_eq!(menhir_rules("s: A* {}"), ["s → A*", "A* → ε", "A* → A A*"]);
    assert_eq!(rules(&grammar("%token A\n%%\ns: A* ;")), ["A* → ε", "A* → A* A", "s → A*"]);
}

#[test]
fn equal_instances_are_one_nonterminal_however_they_are_spelled() {
    assert_eq!(
        menhir_rules("s: COMMA? A option(\",\") {}"),
        ["s → COMMA? A COMMA?", "COMMA? → ε", "COMMA? → ,"]
    );
}

#[test]
fn jison_makes_a_nonterminal_for_each_repetition() {
    let grammar = grammar_named("test.jison", "%ebnf\n%%\ns: a? b 'a'? ;");
    assert_eq!(rules(&grammar), ["s → a? b a?#2", "a? → ε", "a? → a", "a?#2 → ε", "a?#2 → a"]);
}

#[test]
fn a_library_rule_goes_by_the_name_that_the_file_uses() {
    assert_eq!(
        menhir_rules("s: separated_list(COMMA, A) {}")[..3],
        [
            "s → separated_list(COMMA, A)",
            "separated_list(COMMA, A) → ε",
            "separated_list(COMMA, A) → separated_nonempty_list(COMMA, A)"
        ]
    );
}

#[test]
fn inline_rules_multiply_their_user_and_pass_on_their_precedence() {
    let text =
        menhir("s: s o s {} | A {}\n%inline o: B {} | C {} %prec A").replace("%start", "%left A B\n%start");
    let grammar = grammar_named("test.mly", &text);
    assert_eq!(rules(&grammar), ["s → s B s", "s → s C s", "s → A"]);
    let tokens =
        grammar.rules.indices().skip(1).map(|rule| grammar.name(grammar.precedence_token(rule).unwrap()));
    assert_eq!(Vec::from_iter(tokens), ["B", "A", "A"]);
}

#[test]
fn right_sides_that_share_an_action_share_the_precedence_after_it() {
    let text = menhir("s: B | C {} %prec A | A B {}").replace("%start", "%left A\n%start");
    let grammar = grammar_named("test.mly", &text);
    let have_one = grammar.rules.iter().skip(1).map(|rule| rule.precedence_override.is_some());
    assert_eq!(Vec::from_iter(have_one), [true, true, false]);
}

#[test]
fn an_argument_may_be_a_rule_or_have_right_sides() {
    assert_eq!(
        menhir_rules("s: twice(option, A B {} | C {}) {}\ntwice(f, x): f(x) f(x) {}")[1..],
        [
            "twice(option, A B | C) → option(A B | C) option(A B | C)",
            "option(A B | C) → ε",
            "option(A B | C) → A B",
            "option(A B | C) → C"
        ]
    );
}

#[test]
fn both_of_menhirs_syntaxes_give_the_same_rules() {
    let old = menhir_rules("s: | x = A t {} | t {}\n%inline t: B {} | {}");
    assert_eq!(old, ["s → A B", "s → A", "s → B", "s → ε"]);
    assert_eq!(menhir_rules("let s := | (x, _) = A; ~ = t; <> | t\nlet t == B | {()}"), old);
}

#[test]
fn a_mid_rule_action_is_copied_with_its_rule() {
    let grammar = grammar("%rule %inline o: 'a' | 'b' ;\n%%\ns: o { f(); } 'c' ;");
    assert_eq!(rules(&grammar), ["$@1 → ε", "s → a $@1 c", "$@2 → ε", "s → b $@2 c"]);
}

#[test]
fn a_rule_is_at_the_line_that_needs_it() {
    let grammar = grammar_named("test.mly", &menhir("s: A {}\n| B+ {}"));
    assert_eq!(
        Vec::from_iter(grammar.rules.indices().skip(1).map(|rule| grammar.rule_line(rule))),
        [5, 6, 6, 6]
    );
}

#[test]
fn what_cannot_be_written_out_is_refused_at_its_line() {
    let cases = [
        (
            "s: grow(A) {}\ngrow(X): X {} | grow(X?) {}",
            "6:17: this seems to expand without end: its arguments nest",
        ),
        ("s: f(A) {}\nf(X): X {} | f(X?) f(X*) {}", "6:"),
        ("s: t {}\n%inline t: A t {}", "6:14: `t` is inline, and stands in its own rules"),
        ("s: list(A, B) {}", "5:4: `list` takes 1 argument, and is given 2"),
        ("s: list {}", "5:4: `list` takes 1 argument, and is given 0"),
        ("s: lsit(A) {}", "5:4: `lsit` is no rule with parameters; did you mean `list`?"),
        ("s: D* {}", "5:4: undefined symbol `D`"),
    ];
    for (text, wanted) in cases {
        let error = menhir_error(text);
        assert!(error.starts_with(&format!("test.mly:{wanted}")), "{error}");
    }
    assert!(
        menhir_error(&format!("s: {} {{}}", "ioption(A) ".repeat(40)))
            .contains("written out, the rules pass")
    );
    assert!(menhir_error(&format!("s: A{} {{}}", "?".repeat(50_000))).contains("nest more than 64 deep"));
    let deep = format!("%%\ns: {}'x'{};", "(".repeat(50_000), ")*".repeat(50_000));
    assert!(
        try_grammar(&deep).unwrap_err().to_string().contains("2:36: these brackets nest more than 32 deep")
    );
}
