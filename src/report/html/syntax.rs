//! A diagram for each nonterminal, with an example and the nonterminals that use it.

use std::collections::BTreeMap;

use super::markup::{Html, diagram_id, sets_id};
use crate::base::{IndexVec, words};
use crate::grammar::Nonterminal;
use crate::input::TextWriter;
use crate::report::Row;
use crate::report::drawing::syntax_diagram::{Diagram, SyntaxDiagrams};
use crate::report::text::{phrases, written};

/// Those of PostgreSQL take under half of this.
const MOST_BYTES: usize = 3_000_000;
const MOST_EXAMPLE_TOKENS: usize = 40;
/// To find a text for each token can take time in the square of their number. With more, examples are in tokens.
const MOST_TOKENS_FOR_TEXTS: usize = 2_000;
const LONGEST_EXAMPLE: usize = 400;
const MOST_USERS: usize = 200;
/// So few diagrams need no index.
const FEW_DIAGRAMS: usize = 8;

pub(super) fn write(html: &mut Html, writer: &TextWriter, has_sets: bool) {
    let grammar = html.grammar;
    let diagrams = SyntaxDiagrams::new(writer);
    // What notation such as `x*` stands for is drawn in place. It gets a diagram only where a box has its name.
    let has_rules = |&nonterminal: &Nonterminal| !grammar.rules_of(nonterminal).is_empty();
    let mut wanted = Vec::from_iter(grammar.own_nonterminals().filter(has_rules));
    wanted.retain(|&each| !grammar.nonterminals[each].is_made && !grammar.is_action(each.into()));
    wanted.sort_by_key(|&each| (each != grammar.start_of_inputs(), grammar.nonterminals[each].span.start()));
    let mut users = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
    let mut drawn = Vec::new();
    let mut bytes = 0;
    while let Some(&nonterminal) = wanted.get(drawn.len())
        && bytes < MOST_BYTES
    {
        let diagram = diagrams.draw(nonterminal, |inner| Some(format!("#{}", diagram_id(inner))));
        for &inner in diagram.nonterminals.iter().filter(|&&inner| inner != nonterminal) {
            if grammar.nonterminals[inner].is_made && users[inner].is_empty() {
                wanted.push(inner);
            }
            users[inner].push(nonterminal);
        }
        bytes += diagram.picture.bytes();
        drawn.push((nonterminal, diagram));
    }

    html.section("syntax", "Syntax", |html| {
        html.note(
            "Follow a line from left to right. A round box is a token, in italics if the box has its name and not its \
             spelling. A square box leads to another diagram.",
        );
        if drawn.len() > FEW_DIAGRAMS {
            let by_name = BTreeMap::from_iter(drawn.iter().map(|&(each, _)| ((grammar.name(each).to_lowercase(), each), each)));
            html.folded_if(true, &format!("Index of {}", words::count(drawn.len(), "name")), |html| {
                html.tags("<p class=\"index\">");
                for &nonterminal in by_name.values() {
                    html.link(&diagram_id(nonterminal), grammar.name(nonterminal)).tags("\n");
                }
                html.tags("</p>");
            });
        }
        let written = html.each_within(MOST_BYTES, &drawn, |html, (nonterminal, diagram)| {
            write_one(html, writer, *nonterminal, diagram, &users[*nonterminal], has_sets);
        });
        html.note_left_out(wanted.len() - written, "more diagram", "table");
    });
}

fn example(writer: &TextWriter, nonterminal: Nonterminal) -> Option<Row> {
    let grammar = writer.grammar();
    if grammar.terminals.len() > MOST_TOKENS_FOR_TEXTS {
        return Some(phrases::sentence(
            grammar,
            grammar.shortest().example(grammar, nonterminal, MOST_EXAMPLE_TOKENS)?,
        ));
    }
    let tokens = writer.ordinary().example(grammar, nonterminal, MOST_EXAMPLE_TOKENS)?;
    Some(written::or_tokens(writer, grammar, &tokens))
}

fn write_one(
    html: &mut Html,
    writer: &TextWriter,
    nonterminal: Nonterminal,
    diagram: &Diagram,
    users: &[Nonterminal],
    has_sets: bool,
) {
    /// In pixels, of the name and the lines under the diagram. With it, links find their place before all is laid out.
    const AROUND_DIAGRAM: usize = 95;
    let grammar = html.grammar;
    let (id, height) = (diagram_id(nonterminal), diagram.picture.height + AROUND_DIAGRAM);
    html.tags(format!("<article id=\"{id}\" class=\"diagram\" style=\"--height:{height}px\"><h3>"));
    html.text(grammar.name(nonterminal)).tags("</h3>");
    if diagram.rules_left_out < grammar.rules_of(nonterminal).len() {
        html.picture(&diagram.picture);
    }
    html.note_left_out(diagram.rules_left_out, "more rule", "table");
    html.tags("<dl>");
    if let Some(example) = example(writer, nonterminal) {
        html.tags("<dt>Example<dd><code>").text(example.clipped(LONGEST_EXAMPLE).text()).tags("</code>");
    }
    if !users.is_empty() {
        html.tags("<dt>Used in<dd>");
        for (position, &user) in users.iter().take(MOST_USERS).enumerate() {
            html.tags(if position > 0 { ", " } else { "" }).link(&diagram_id(user), grammar.name(user));
        }
        if users.len() > MOST_USERS {
            html.text(format!(" and {} more", words::number(users.len() - MOST_USERS)));
        }
    }
    if has_sets {
        html.tags("<dt>Sets<dd>").link(&sets_id(nonterminal), "FIRST and FOLLOW");
    }
    html.tags("</dl></article>\n");
}
