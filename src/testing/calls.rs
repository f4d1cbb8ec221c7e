//! Small random grammars for tree-sitter, as the text of a grammar.js. They have every call that bears on the table.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};

const RULES: [&str; 4] = ["item", "_value", "call", "pair"];

fn token() -> impl Strategy<Value = String> + Clone {
    select(&["'a'", "'b'", "'c'"][..]).prop_map(String::from)
}

fn ranked(inner: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    let function = select(&["prec", "prec.left", "prec.left", "prec.right"][..]);
    let rank = select(&["-1", "0", "0", "1", "2", "'high'", "'low'", "'other'"][..]);
    (function, rank, inner).prop_map(|(function, rank, inner)| format!("{function}({rank}, {inner})"))
}

/// It is never empty.
fn part() -> impl Strategy<Value = String> + Clone {
    let name = select(&RULES[..]).prop_map(|name| format!("$.{name}"));
    prop_oneof![token(), name].prop_recursive(2, 6, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|inner| format!("repeat1({inner})")),
            (token(), inner.clone()).prop_map(|(first, inner)| format!("seq({first}, optional({inner}))")),
            (inner.clone(), token()).prop_map(|(inner, last)| format!("seq(repeat({inner}), {last})")),
            inner.clone().prop_map(|inner| format!("field('part', {inner})")),
            ranked(inner),
        ]
    })
}

fn side() -> impl Strategy<Value = String> {
    let plain =
        (proptest::collection::vec(part(), 0..3), token(), 0..3usize).prop_map(|(mut parts, token, at)| {
            parts.insert(at.min(parts.len()), token);
            format!("seq({})", parts.join(", "))
        });
    prop_oneof![plain.clone(), ranked(plain)]
}

/// Each rule has a right side that is a token of its own, so that it derives some sentence. No conflict is declared.
pub(crate) fn script() -> impl Strategy<Value = String> {
    let sides = proptest::collection::vec(proptest::collection::vec(side(), 1..3), RULES.len());
    (sides, any::<bool>(), subsequence(&["$.call", "$.pair", "'other'"][..], 1..=3)).prop_map(
        |(sides, is_inline, order)| {
            let mut text = "export default grammar({\n  name: 'small',\n".to_owned();
            text += &format!("  precedences: $ => [['high', 'low'], ['other'], [{}]],\n", order.join(", "));
            if is_inline && !sides[1].concat().contains("$._value") {
                text += "  inline: $ => [$._value],\n";
            }
            text += "  rules: {\n    program: $ => seq(choice($.item, seq(';', $.call, $.pair)), ';'),\n";
            for (number, (name, sides)) in RULES.iter().zip(sides).enumerate() {
                text += &format!("    {name}: $ => choice('{}', {}),\n", number % 2, sides.join(", "));
            }
            text + "  },\n});\n"
        },
    )
}
