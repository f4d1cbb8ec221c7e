use std::sync::Arc;

use crate::base::Index;
use crate::base::{Dialect, ReadingOptions, Source};
use crate::grammar::edit::{self, Precedences, Ranked};
use crate::grammar::{Grammar, Numbering, RuleId, read};
use crate::testing::{DIALECT_EXAMPLES, grammar, grammar_named, rules, try_grammar, try_grammar_named};

fn read_with(text: &str, options: ReadingOptions) -> Result<Grammar, String> {
    let source = Arc::new(Source::new("test.y", text).with_options(options));
    read::read(source, Numbering::Textbook).map_err(|rejection| rejection.to_string())
}

fn warnings(grammar: &Grammar) -> Vec<String> {
    grammar.warnings(&[]).into_iter().map(|warning| warning.message).collect()
}

#[test]
fn the_dialect_is_told_from_the_text_alone() {
    for (name, text) in DIALECT_EXAMPLES.into_iter().filter(|(name, _)| !name.ends_with(".ebnf")) {
        assert_eq!(grammar_named("-", text).dialect().name(), name.split('.').next().unwrap());
    }
    assert_eq!(grammar("s ::= A s.\ns ::= .").dialect(), Dialect::Lemon);
    assert_eq!(grammar("s ::= a b .").dialect(), Dialect::Arrow);
    assert_eq!(grammar("/*\n%tokentype\n*/\n%%\ns : 'a' ;").dialect(), Dialect::Bison);
}

#[test]
fn jison_has_no_mid_rule_actions() {
    for rest in ["B { b(); } ;", "{ b(); } ;", "\n B\n { b(); }\n | C ;", "'+' %prec X ;"] {
        let errors =
            try_grammar_named("g.jison", &format!("%%\ns : A {{ a(); }} {rest}")).unwrap_err().errors;
        let [error] = &errors[..] else { panic!("{errors:?}") };
        assert!(error.message.starts_with("Jison has no mid-rule actions"));
        assert!(error.help.as_ref().unwrap().contains("`marker : { a(); } ;`"));
    }
    assert_eq!(rules(&grammar_named("g.jison", "%%\ns : t { a(); }\nt : A { b(); } ;")).len(), 2);
}

#[test]
fn each_dialect_has_a_row_of_its_own() {
    let mut names = Dialect::ALL.map(Dialect::name).to_vec();
    names.sort_unstable();
    names.dedup();
    assert_eq!(names.len(), Dialect::ALL.len());
    for dialect in Dialect::ALL {
        assert!(["yacc", dialect.title()].contains(&dialect.generator()), "{dialect:?}");
    }
}

#[test]
fn ebnf_in_a_yacc_file_has_groups_and_still_needs_its_tokens_declared() {
    let as_ebnf =
        |text| read_with(text, ReadingOptions { dialect: Some(Dialect::Ebnf), ..Default::default() });
    let declared = as_ebnf("%token A B\n%%\ns : (A | B)+ ;").unwrap();
    assert_eq!(declared.dialect().name(), "ebnf");
    assert!(warnings(&declared).is_empty());
    assert!(as_ebnf("%token A\n%%\ns : (A | B)+ ;").unwrap_err().contains("undefined symbol `B`"));
    assert!(as_ebnf("s : (A | B)+ ;").is_ok());
}

#[test]
fn a_bar_before_the_first_right_side_is_an_empty_rule_only_to_yacc() {
    let text = "%token A\n%start s\n%%\ns: | A { 1 }";
    assert_eq!(rules(&grammar_named("test.mly", text)), ["s → A"]);
    assert_eq!(rules(&grammar(text)), ["s → ε", "s → A"]);
}

#[test]
fn signs_that_have_lost_their_quotes_stay_errors() {
    for rule in ["e + e", "e+e", "( e )", "e * ( e )", "e ?"] {
        assert!(try_grammar(&format!("%%\ne : 'x' | {rule} ;")).is_err(), "{rule}");
    }
}

#[test]
fn notation_that_the_generator_lacks_is_named() {
    let text = "%%\ns : 'x'* ;";
    assert_eq!(warnings(&grammar(text)), ["`'x'*` is Lrama's notation, which Bison refuses"]);
    let forced = |dialect| read_with(text, ReadingOptions { dialect: Some(dialect), ..Default::default() });
    assert!(warnings(&forced(Dialect::Lrama).unwrap()).is_empty());
    assert!(forced(Dialect::Bison).unwrap_err().contains("Bison has no notation such as `'x'*`"));
    assert!(forced(Dialect::Jison).unwrap_err().contains("add the line `%ebnf`"));
}

#[test]
fn a_slip_in_a_file_with_one_of_bisons_extensions_gets_its_own_error() {
    let messages = |name: &str| {
        let errors = try_grammar_named(name, "%%\ns : a { ;\n").unwrap_err().errors;
        Vec::from_iter(errors.iter().map(|error| error.message.clone()))
    };
    for name in ["a.yy", "a.ypp", "a.yxx", "a.y++"] {
        assert_eq!(messages(name), messages("a.y"), "{name}");
    }
}

#[test]
fn other_formats_get_one_line() {
    let cases = [
        ("a.y", "class Parser\nrule\n  s: 'a'\nend\n", "a Racc grammar"),
        ("a.g4", "grammar A;\ns : 'a' ;", "an ANTLR grammar"),
        ("grammar.y.in", "%%\ns : @RULES@ ;", "a template"),
    ];
    for (name, text, title) in cases {
        let errors = try_grammar_named(name, text).unwrap_err().errors;
        assert!(matches!(&errors[..], [only] if only.message.contains(title)), "{errors:?}");
    }
}

#[test]
fn ebnf_has_three_ways_to_write_one_grammar() {
    let lengths =
        |text| Vec::from_iter(grammar_named("a.ebnf", text).rules.iter().map(|rule| rule.rhs.len()));
    let wanted = lengths("s ::= 'a' ( ',' 'a' )* 'b'?");
    assert_eq!(wanted, [1, 0, 3, 0, 1, 3]);
    assert_eq!(lengths("s = \"a\", { \",\", \"a\" }, [ \"b\" ] ;"), wanted);
    assert_eq!(lengths("<s> -> a { ',' a } [ b ] ."), wanted);
    for misread in ["s ::= a - b", "s ::= [a-z]+", "s -> a ( , a )*", "s ::= 'a'..'z'"] {
        assert!(try_grammar_named("a.ebnf", misread).is_err(), "{misread}");
    }
}

#[test]
fn lemons_conditions_follow_the_defined_names() {
    let text = "%name p\ns ::= A.\n%if X && !(Y || Z)\ns ::= B.\n%else\n%ifndef Y\ns ::= C.\n%endif\n%endif";
    let last_rule = |names: &[&str]| {
        let defined = names.iter().map(|&name| name.into()).collect();
        rules(&read_with(text, ReadingOptions { defined, ..Default::default() }).unwrap()).pop().unwrap()
    };
    assert_eq!([&[][..], &["X"], &["X", "Y"]].map(last_rule), ["s → C", "s → B", "s → A"]);
}

#[test]
fn all_of_a_class_have_the_precedence_of_its_first_member_that_has_one() {
    let grammar = grammar("%left B.\n%left C.\ns ::= A|B|C.");
    let tokens =
        grammar.rules.indices().skip(1).map(|rule| grammar.name(grammar.precedence_token(rule).unwrap()));
    assert_eq!(Vec::from_iter(tokens), ["B", "B", "B"]);
}

#[test]
fn every_start_symbol_is_built_and_the_chosen_one_needs_no_marker() {
    let text = "%start a b\n%%\na : 'x' ;\nb : 'y' ;";
    let from =
        |start: &str| read_with(text, ReadingOptions { start: Some(start.into()), ..Default::default() });
    assert_eq!(rules(&grammar(text))[2..], ["$start → a", "$start → start:b b"]);
    assert_eq!(rules(&from("b").unwrap())[2..], ["$start → start:a a", "$start → b"]);
    assert!(from("c").unwrap_err().ends_with("--start takes `a` or `b`"));
}

#[test]
fn precedence_is_saved_in_the_files_own_syntax() {
    let cases = [
        (
            "a.mly",
            "%token A\n%start <t> s\n%%\nlet s := s; A; s; {()} | {()}\n",
            "%left A\n%%\nlet s := s; A; s; %prec A {()}",
        ),
        ("a.y", "%name p\ns ::= s A s. { f(); }\ns ::= .\n", "%left A.\ns ::= s A s. [A] { f(); }"),
        (
            "a.ly",
            "Prose.\n\n> %tokentype { T }\n> %token A { A }\n> %%\n> s : s A s %shift { 1 } | { 2 }\n",
            "> %left A\n> %%\n> s : s A s %prec A { 1 }",
        ),
        ("a.jison", "%%\ns : s 'A' s -> 1\n | ;\n", "%left A\n%%\ns : s 'A' s %prec A -> 1"),
    ];
    for (name, text, wanted) in cases {
        let with_level = grammar_named(name, &edit::declare(&grammar_named(name, text), "%left A"));
        let mut precedences = Precedences::of(&with_level);
        precedences.overrides.insert(RuleId::new(1), Some(Ranked::named(&with_level, "A")));
        let edited = grammar_named(name, &precedences.text(&with_level));
        assert!(edited.source.text.contains(wanted), "{}", edited.source.text);
        assert!(edited.rule_level(RuleId::new(1)).is_some());

        let annotated = grammar_named(name, &edit::declare(&edited, "%sample A"));
        let twice = grammar_named(name, &edit::declare(&annotated, "%sample A A"));
        assert_eq!(twice.annotations.samples, ["A", "A A"], "{}", twice.source.text);

        let mut precedences = Precedences::of(&with_level);
        precedences.levels.clear();
        assert_eq!(precedences.text(&with_level), text);
    }
}

#[test]
fn happy_has_quoted_nonterminals_and_partial_parsers() {
    let text =
        "%name whole s\n%partial some s\n%tokentype {T}\n%token a {A}\n%%\ns : '[[' {1}\n'[[' :: {T} : a {2}";
    assert_eq!(
        rules(&grammar(text)),
        ["s → '[['", "'[[' → a", "$start → s", "$partial → partial:s s", "$start → $partial error"]
    );
}

#[test]
fn a_lemon_file_with_a_slip_is_still_lemons() {
    let error = try_grammar("%left A.\ns ::= e.\ne ::= e A e\ne ::= B.").unwrap_err().to_string();
    assert!(error.starts_with("test.y:4:1: expected a name, or the `.`"), "{error}");
}

#[test]
fn what_another_generator_refuses_gets_a_warning() {
    let menhir = |rules| format!("%token A\n%left A\n%start <t> s\n%%\n{rules}");
    let happy = |rules| format!("%tokentype {{T}}\n%token A {{A}}\n%%\n{rules}");
    let cases = [
        (menhir("s: A %prec B {}"), "`%prec` names B"),
        (menhir("s: o A {}\n%inline o: A {} %prec A"), "an inline rule with a `%prec` must come last"),
        (menhir("s: A {}\ns: A A {}"), "`s` is defined twice"),
        (menhir("s: A"), "this right side has no action"),
        (happy("s: A %prec A {1}"), "`%prec` names A"),
        ("%name p\ns ::= s A.\ns ::= .".into(), "the start symbol `s` stands on a right side"),
        ("%name p\ns ::= A. [low]".into(), "low cannot be the name of a token"),
        ("%ebnf\n%%\ns: t\nt: A;".into(), "this rule does not end in `;`"),
    ];
    for (text, wanted) in cases {
        let grammar = grammar(&text);
        let refusal = grammar.new_refusal(&Grammar::default()).map(|refusal| refusal.message.as_str());
        assert!(refusal.is_some_and(|message| message.starts_with(wanted)), "{refusal:?}\n{text}");
    }
}

#[test]
fn happy_keeps_the_first_level_and_jison_passes_over_a_prec_without_one() {
    let happy = grammar("%tokentype {T}\n%token A {A}\n%left A\n%right A\n%%\ns: A {1}");
    assert_eq!(happy.rule_level(RuleId::new(1)).map(Index::index), Some(0));
    let jison = grammar_named("a.jison", "%left '-'\n%%\ns: '-' s %prec SIGN | A ;");
    assert_eq!(jison.name(jison.precedence_token(RuleId::new(1)).unwrap()), "'-'");
}

#[test]
fn an_empty_string_in_ebnf_is_no_token() {
    assert_eq!(rules(&grammar_named("a.ebnf", "s = a, s | \"\" ;")), ["s → a s", "s → ε"]);
}

#[test]
fn a_new_level_stays_out_of_lemons_conditions() {
    let text = "%name p\n%ifndef X\n%left A.\n%endif\ns ::= A B.\n";
    assert!(edit::declare(&grammar(text), "%left B").contains("%endif\n%left B.\n"));
}

#[test]
fn jison_drops_the_rest_of_the_line_after_empty() {
    let dropped = grammar_named("a.jison", "%%\ns : A o ;\no : %empty | B\n ;");
    assert_eq!(rules(&dropped).len(), 2);
    assert_eq!(warnings(&dropped), ["Jison passes over this `%empty | B`"]);
    let kept = grammar_named("a.jison", "%%\ns : A o ;\no : %empty // none\n | B ;");
    assert_eq!((rules(&kept).len(), warnings(&kept).len()), (3, 0));
}

#[test]
fn lrama_has_its_own_ways_with_prec_and_with_rules_of_one_name() {
    let lrama = |rules: &str| grammar(&format!("%token A B\n%left B\n%rule f(x): x ;\n{rules}"));
    let early = lrama("%%\ne: e B e {} %prec B | f(A) ;");
    assert!(rules(&early).iter().any(|rule| rule.ends_with("e B e $@1")));
    assert_eq!(warnings(&early), ["Lrama takes an action before `%prec` for a mid-rule action"]);
    assert!(warnings(&lrama("%rule g(x): x B {} %prec B ;\n%%\ne: g(A) ;")).is_empty());
    assert_eq!(warnings(&lrama("%%\ne: A %prec B B ;")), ["`%prec` stands between the symbols of its rule"]);
    assert_eq!(
        warnings(&lrama("%rule g(x): x {} B ;\n%%\ne: g(A) ;")),
        ["Lrama has no mid-rule actions in a `%rule`"]
    );
    assert_eq!(rules(&lrama("%rule f(x, y): x y ;\n%%\ns: f(A) f(A, B) ;")).len(), 3);
}

#[test]
fn happy_joins_definitions_that_stand_together() {
    let happy = |rules: &str| grammar(&format!("%name p\n%tokentype {{T}}\n%token A {{A}}\n%%\n{rules}"));
    assert!(warnings(&happy("s : A {1}\ns : t {2}\nt : {3}")).is_empty());
    assert_eq!(warnings(&happy("s : t {1}\nt : {3}\ns : A {2}")), ["`s` is defined twice"]);
}

#[test]
fn the_parts_of_a_public_rule_have_their_own_names_for_its_parameters() {
    let text = "%token A B\n%start <unit> s\n%%\ns: l(A) {}\n%public l(x): x {}\n%public l(y): B y {}";
    assert_eq!(rules(&grammar(text)), ["s → l(A)", "l(A) → A", "l(A) → B A"]);
}

#[test]
fn eof_is_ocamlyaccs_end_marker_unless_a_rule_has_it() {
    let with =
        |rhs| grammar_named("g.mly", &format!("%token A EOF\n%start s\n%type <unit> s\n%%\ns: {rhs} {{}};"));
    let plain = with("A");
    assert!(warnings(&plain).is_empty());
    assert_eq!(crate::testing::input(&plain, "A EOF").tokens.len(), 1);
    assert_eq!(crate::testing::input(&with("A EOF"), "A EOF").tokens.len(), 2);
}

#[test]
fn start_symbols_that_menhir_refuses() {
    for (rest, refusal) in [
        ("%%\n%public s: A {}", "no start symbol is declared; add `%start s` and its `%type`"),
        ("%start s\n%%\n%public s: A {}", "the start symbol `s` has no `%type`"),
        ("%start <unit> s t\n%%\ns: A {}\nt: {}", "the start symbol `t` derives only the empty sentence"),
    ] {
        assert_eq!(warnings(&grammar_named("g.mly", &format!("%token A\n{rest}"))), [refusal]);
    }
}
