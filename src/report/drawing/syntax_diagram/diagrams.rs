//! The diagrams of one grammar: which rules and symbols they show, and how a token is spelled in them.

use std::collections::BTreeSet;

use super::expression::Expression;
use super::tracks::{BENDS, BOX_HEIGHT, Mark, Part};
use crate::base::IndexVec;
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::input::{TextWriter, spelling};
use crate::report::drawing::svg::{self, Picture};
use crate::report::text::phrases;
use crate::report::{Row, Tone};

/// In pixels. It fits a printed page, and a wider sequence goes on in the next line.
const ROOM: isize = 820;
/// Each end of a diagram has a bar, and a short line to it.
const END: isize = 16;
const MARGIN: isize = 8;
const WIDEST_NAME: usize = 48;
/// A diagram takes no more rules once it has so many symbols. The keywords of SQL fit.
const MOST_SYMBOLS: usize = 1_000;
/// What notation such as `(a | b)*` stands for is drawn in place, while the diagram stays within these.
const DEEPEST_IN_PLACE: usize = 5;
const MOST_SYMBOLS_IN_PLACE: usize = 200;

pub(in crate::report) struct Diagram {
    pub(in crate::report) picture: Picture,
    /// Those that have a box in it.
    pub(in crate::report) nonterminals: BTreeSet<Nonterminal>,
    pub(in crate::report) rules_left_out: usize,
}

pub(in crate::report) struct SyntaxDiagrams<'a> {
    grammar: &'a Grammar,
    /// For each token, the one text that it always has, if that is known.
    spellings: IndexVec<Terminal, Option<String>>,
}

impl<'a> SyntaxDiagrams<'a> {
    pub(in crate::report) fn new(writer: &'a TextWriter) -> Self {
        let grammar = &**writer.grammar();
        Self {
            grammar,
            spellings: grammar.terminals.indices().map(|token| only_spelling(writer, token)).collect(),
        }
    }

    /// `address` gives what a nonterminal's box links to.
    pub(in crate::report) fn draw(
        &self,
        nonterminal: Nonterminal,
        address: impl Fn(Nonterminal) -> Option<String>,
    ) -> Diagram {
        let (sides, rules_left_out) = self.right_sides(nonterminal);
        let mut room_in_place = MOST_SYMBOLS_IN_PLACE;
        let part =
            self.part(&Expression::of(nonterminal, &sides), ROOM, &mut vec![nonterminal], &mut room_in_place);
        let (width, level) = (part.width + 2 * END, part.up + MARGIN);
        let mut picture = Picture::default();
        (picture.width, picture.height) = ((width + 2) as usize, (level + part.down + MARGIN) as usize);

        let mut lines = format!("M1 {level}m0-7v14m0-7h{END}m{} 0h{END}m0-7v14", part.width);
        let mut heads = String::new();
        let mut nonterminals = BTreeSet::new();
        for (x, y, mark) in part.marks {
            let (x, y) = (x + END + 1, y + level);
            match mark {
                Mark::Line(commands) => lines += &format!("M{x} {y}{commands}"),
                Mark::Back => heads += &format!("M{x} {y}l7-3.5v7z"),
                Mark::Box(symbol, width) => {
                    nonterminals.extend(symbol.nonterminal());
                    let address = symbol.nonterminal().and_then(&address);
                    self.draw_box(&mut picture, symbol, [x, y - BOX_HEIGHT / 2, width, BOX_HEIGHT], address);
                }
            }
        }
        picture.path("", &lines);
        if !heads.is_empty() {
            picture.path("head", &heads);
        }
        Diagram { picture, nonterminals, rules_left_out }
    }

    /// A token's box is round, and the name of one that has no fixed spelling is in italics.
    fn draw_box(&self, picture: &mut Picture, symbol: Symbol, area: [isize; 4], address: Option<String>) {
        let area @ [x, y, width, height] = area.map(|size| size as usize);
        let (radius, tone) =
            if symbol.terminal().is_some() { (height / 2, Tone::Terminal) } else { (2, Tone::Nonterminal) };
        let is_named = symbol.terminal().is_some_and(|token| self.spellings[token].is_none());
        if let Some(address) = &address {
            picture.elements += &format!("<a href=\"{address}\">");
        }
        picture.rectangle(area, radius, svg::class(tone));
        picture.text(
            x + width / 2,
            y + height / 2,
            if is_named { "mid named" } else { "mid" },
            &self.name(symbol),
        );
        if address.is_some() {
            picture.elements += "</a>";
        }
    }

    fn name(&self, symbol: Symbol) -> Row {
        match symbol.terminal().and_then(|token| self.spellings[token].as_ref()) {
            Some(text) => Row::of(Tone::Terminal, text).clipped(WIDEST_NAME),
            None => phrases::symbol(self.grammar, symbol).clipped(WIDEST_NAME),
        }
    }

    /// Without what no input has: mid-rule actions, markers, and rules for `error` unless there are no others. With them
    /// comes the number of rules for which there was no room.
    fn right_sides(&self, nonterminal: Nonterminal) -> (Vec<Vec<Symbol>>, usize) {
        let grammar = self.grammar;
        let mut rules =
            Vec::from_iter(grammar.rules_of(nonterminal).iter().map(|&rule| &grammar.rules[rule].rhs));
        if rules.iter().any(|rhs| !rhs.contains(&Terminal::ERROR.into())) {
            rules.retain(|rhs| !rhs.contains(&Terminal::ERROR.into()));
        }
        let is_shown = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(token) => token == Terminal::ERROR || grammar.can_be_in_input(token),
            Symbol::Nonterminal(_) => !grammar.is_action(symbol),
        };
        let (mut sides, mut size) = (Vec::new(), 0);
        for rhs in &rules {
            size += rhs.len().max(1);
            if size > MOST_SYMBOLS {
                break;
            }
            sides.push(rhs.iter().copied().filter(is_shown).collect());
        }
        let left_out = rules.len() - sides.len();
        (sides, left_out)
    }

    /// `open` has the nonterminals that are being drawn, and `spare` the symbols that may still be drawn in place.
    fn part(
        &self,
        expression: &Expression,
        room: isize,
        open: &mut Vec<Nonterminal>,
        spare: &mut usize,
    ) -> Part {
        let inner_room = room - 2 * BENDS;
        let mut all = |parts: &[Expression], room| {
            Vec::from_iter(parts.iter().map(|part| self.part(part, room, open, spare)))
        };
        match expression {
            Expression::Sequence(parts) => Part::sequence(all(parts, inner_room), room),
            Expression::Choice(parts) if parts.len() > 2 && parts[0].is_empty() => {
                let others = Part::choice(all(&parts[1..], inner_room - 2 * BENDS), inner_room);
                Part::choice(vec![Part::default(), others], room)
            }
            Expression::Choice(parts) => Part::choice(all(parts, inner_room), room),
            Expression::Loop(body, between) => {
                // The way back is read from right to left, so nothing is drawn in place there.
                Part::repeated(
                    self.part(body, inner_room, open, spare),
                    self.part(between, inner_room, open, &mut 0),
                )
            }
            &Expression::Symbol(symbol) => {
                let in_place = symbol.nonterminal().and_then(|inner| self.in_place(inner, room, open, spare));
                in_place.unwrap_or_else(|| Part::of_box(symbol, self.name(symbol).width()))
            }
        }
    }

    fn in_place(
        &self,
        inner: Nonterminal,
        room: isize,
        open: &mut Vec<Nonterminal>,
        spare: &mut usize,
    ) -> Option<Part> {
        if !self.grammar.nonterminals[inner].is_made || open.len() > DEEPEST_IN_PLACE || open.contains(&inner)
        {
            return None;
        }
        let (sides, 0) = self.right_sides(inner) else { return None };
        *spare = spare.checked_sub(sides.iter().map(|side| side.len().max(1)).sum())?;
        open.push(inner);
        let part = self.part(&Expression::of(inner, &sides), room, open, spare);
        open.pop();
        Some(part)
    }
}

/// The lexer knows best, since an alias may only describe its token, as `"number"` does.
fn only_spelling(writer: &TextWriter, token: Terminal) -> Option<String> {
    let grammar = writer.grammar();
    let has_pattern = grammar.annotations.patterns.iter().any(|&(own, _)| own == token);
    let is_lexed = writer.has_lexer() || has_pattern;
    let samples =
        if is_lexed && grammar.is_used(token) { writer.samples_of_token(token) } else { Vec::new() };
    let Some(&first) = samples.first() else { return grammar.terminals[token].text.clone() };
    if grammar.terminals[token].text.as_deref() == Some(first) {
        return Some(first.into());
    }
    // A token with many texts gets another one the second time.
    let is_only = samples.iter().all(|other| other.eq_ignore_ascii_case(first))
        && !first.trim().is_empty()
        && !spelling::is_name(grammar, token)
        && writer.write(&[token, token]).is_none_or(|twice| twice.matches(first).count() > 1);
    is_only.then(|| first.into())
}
