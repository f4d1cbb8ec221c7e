//! A short sentence to step through when the user gives none.

use std::sync::Arc;

use super::{Parser, Recovery, completion};
use crate::base::Limits;
use crate::grammar::Terminal;
use crate::input::Input;
use crate::table::Table;

/// The very shortest sentence shows little, and is often empty. This tries the shortest way through each
/// of the first few hundred states, and takes the accepted one that is nearest to a handful of tokens.
pub fn sample(table: &Arc<Table>) -> Vec<Terminal> {
    const WANTED_LENGTH: usize = 5;
    let grammar = &*table.grammar;
    let through = |state| {
        let (way, mut moves) = (table.way_in(state), Vec::new());
        grammar.shortest().expand(grammar, &table.symbols_of(&way), &mut moves)?;
        moves.extend(completion(table, &way)?);
        let tokens: Vec<_> =
            moves.iter().filter_map(|step| step.terminal()).filter(|&token| token != Terminal::END).collect();
        Some((tokens, moves.len()))
    };
    let mut work = 0;
    let candidates =
        table.automaton.states().take(300).filter(|&state| table.is_reachable(state)).filter_map(through);
    let affordable = candidates.take_while(|(_, size)| {
        let before = work;
        work += size;
        before < 200_000
    });
    let mut sentences: Vec<_> =
        affordable.map(|(tokens, _)| tokens).filter(|tokens| !tokens.contains(&Terminal::ERROR)).collect();
    sentences.sort_by_key(|tokens| tokens.len().abs_diff(WANTED_LENGTH));
    let parser = Arc::new(Parser::new(table.clone(), Recovery::None, &Limits::DEFAULT));
    let is_accepted =
        |tokens: &&Vec<Terminal>| parser.parse(Arc::new(Input::of(tokens.iter().copied()))).is_clean();
    sentences.iter().find(is_accepted).or(sentences.first()).cloned().unwrap_or_default()
}
