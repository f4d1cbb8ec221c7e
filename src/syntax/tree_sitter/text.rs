//! Writes a whole grammar.json as the text that people read.

use super::json::JsonReader;
use super::layout::{Call, INDENT, is_identifier, name_use, quoted};
use super::script::Script;
use crate::base::{Diagnostic, Source};

fn named(name: &str, value: Call) -> Call {
    let key = if is_identifier(name) { name.into() } else { quoted(name) };
    value.within(&format!("{key}: $ => "), "")
}

fn list_of_names(names: &[String]) -> Call {
    Call::list(names.iter().map(|name| Call::plain(name_use(name))).collect())
}

/// `script` is the grammar.js that `json` was made from, if that is at hand.
pub(super) fn text_of(json: &Source, script: Option<&Script>) -> Result<String, Diagnostic> {
    let reader = JsonReader(json);
    let grammar = reader.grammar()?;
    let comment = |in_script: Option<usize>, in_json: usize| match script.zip(in_script) {
        Some((script, line)) => script.source.line_comment(line),
        None => json.line_comment(in_json),
    };
    let of_part = |part: &str| comment(script.and_then(|script| script.line_of_part(part)), 1);
    let mut text = format!("export default grammar({{{}\n", of_part("name"));
    text += &format!("  name: {},\n", quoted(&grammar.name));

    if let Some(word) = &grammar.word {
        named("word", Call::plain(name_use(word))).write(&mut text, INDENT, &of_part("word"));
    }
    for (part, list) in [
        ("extras", reader.rules(&grammar.extras)?),
        ("externals", reader.rules(&grammar.externals)?),
        ("inline", list_of_names(&grammar.inline)),
        ("supertypes", list_of_names(&grammar.supertypes)),
    ] {
        // Without the line, `extras` would be white space.
        if !list.members.is_empty() || part == "extras" {
            named(part, list).write(&mut text, INDENT, &of_part(part));
        }
    }
    if !grammar.reserved.0.is_empty() {
        text += &format!("  reserved: {{{}\n", of_part("reserved"));
        for (name, words) in &grammar.reserved.0 {
            named(name, reader.list_of_rules(words)?).write(&mut text, 2 * INDENT, "");
        }
        text += "  },\n";
    }
    if !grammar.precedences.is_empty() {
        text += &format!("  precedences: $ => [{}\n", of_part("precedences"));
        for order in &grammar.precedences {
            reader.list_of_rules(order)?.write(&mut text, 2 * INDENT, "");
        }
        text += "  ],\n";
    }
    if !grammar.conflicts.is_empty() {
        text += &format!("  conflicts: $ => [{}\n", of_part("conflicts"));
        for &entry in &grammar.conflicts {
            let names = reader.list_of_names(entry)?;
            let place = comment(script.and_then(|script| script.line_of_list(&names)), reader.line(entry));
            list_of_names(&names).write(&mut text, 2 * INDENT, &place);
        }
        text += "  ],\n";
    }
    text += &format!("\n  rules: {{{}\n", of_part("rules"));
    for (name, rule) in &grammar.rules.0 {
        let place = comment(script.and_then(|script| script.line_of_rule(name)), reader.line(rule));
        named(name, reader.rule(rule)?).write(&mut text, 2 * INDENT, &place);
    }
    Ok(text + "  },\n});\n")
}
