use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::base::Source;
use crate::syntax;
use crate::testing::*;

fn text_of(listing: &Listing, row: usize, grammar: &crate::grammar::Grammar) -> String {
    listing.pieces(row, grammar, &Marks::default()).iter().map(|piece| piece.text.text()).collect()
}

fn listed(text: &str) -> Vec<String> {
    let grammar = grammar(text);
    let mut listing = Listing::new(grammar.syntax.clone(), &Folding::default());
    listing.number_rules(&grammar);
    let numbered = |row: usize| {
        let number = match listing.rows[row].rule {
            Some(rule) if listing.rows[row].has_number => rule.to_string(),
            _ => " ".into(),
        };
        format!("{number} {}", text_of(&listing, row, &grammar)).trim_end().to_owned()
    };
    (0..listing.rows.len()).map(numbered).collect()
}

#[test]
fn each_rule_has_a_row_and_each_mid_rule_action_a_number() {
    let text = "%{\nint x;\n%}\n%%\ns : 'a' { f(); } t | t ; t:\n\t'b'\n\t\t{ g(); }\n\t|\n\t'c' // why\n\t;\n%%\nint y;\n";
    let expected = [
        "  %{ … 3 lines %}",
        "  %%",
        "2 s : 'a' r1{ f(); } t",
        "3   | t ;",
        "  t:",
        "4     'b' {…}",
        "5   | 'c' // why",
        "    ;",
        "  %% … 1 line",
    ];
    assert_eq!(listed(text), expected);
    assert_eq!(listed(&text.replace('\n', "\r\n")), expected);
}

#[test]
fn arrow_notation_is_listed_alike() {
    assert_eq!(listed("S  -> ( S ) | ε\n\n\n\n# end"), ["1 S -> ( S )", "2   | ε", "", "  # end"]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn with_its_folds_open_a_listing_has_all_the_text(
        text in "(%%|%\\{|%\\}|%token|%prec|/\\*|\\*/|//| lrdbg:|->|\\$1|[a-b:|;{}'世]|[ \n]|\r\n){0,40}",
    ) {
        let tree = Arc::new(syntax::parse(Arc::new(Source::new("test.y", text.as_str()))));
        let mut folding = Folding { is_short_of_room: true, ..Folding::default() };
        let closed = Listing::new(tree.clone(), &folding);
        folding.toggled.extend((0..text.len()).filter_map(|offset| Some(closed.fold_at(offset)?.span.start())));
        let open = Listing::new(tree, &folding);
        let grammar = grammar(EXPR);
        for listing in [&closed, &open] {
            prop_assert!(listing.rows.is_sorted_by(|one, next| one.span.end() <= next.span.start()));
            prop_assert!((0..listing.rows.len()).all(|row| !text_of(listing, row, &grammar).contains('\\')));
        }
        let shown: String = (0..open.rows.len()).map(|row| text_of(&open, row, &grammar)).collect();
        prop_assert_eq!(shown.replace(' ', ""), text.replace(char::is_whitespace, ""));
    }
}
