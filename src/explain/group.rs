//! Gathers conflicts by their cause.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Cause, Explanation};
use crate::table::ConflictId;

#[derive(Clone, Debug)]
pub struct Group {
    pub cause: Cause,
    pub conflicts: Vec<ConflictId>,
}

/// The largest first, since mending it does most. Each starts with the conflicts that show its cause best.
///
/// A keyword that is also a name clashes with whatever stands next to it, often another such keyword.
/// The one that takes part in most conflicts gets the blame.
pub fn groups<'a>(explanations: impl Iterator<Item = (ConflictId, &'a Explanation)>) -> Vec<Group> {
    let explanations: Vec<_> = explanations.collect();
    let keyword = |(_, explanation): &(_, &Explanation)| {
        if let Cause::Keyword(rule) = explanation.cause { Some((rule, 0)) } else { None }
    };
    let mut charges: FxHashMap<_, usize> = explanations.iter().filter_map(keyword).collect();
    for suspect in explanations.iter().flat_map(|(_, explanation)| &explanation.suspects) {
        charges.entry(*suspect).and_modify(|count| *count += 1);
    }
    let mut blamed: Vec<_> = explanations
        .iter()
        .map(|&(id, Explanation { cause, suspects, .. })| {
            let is_open = !matches!(
                cause,
                Cause::Method(_) | Cause::Cycle(_) | Cause::MidRule(_) | Cause::Operators(_)
            );
            let worst = suspects
                .iter()
                .filter_map(|&rule| Some((charges.get(&rule)?, Reverse(rule))))
                .max()
                .filter(|_| is_open);
            let shared = worst.map_or(cause.clone(), |(_, Reverse(rule))| Cause::Keyword(rule));
            (shared != *cause, id, shared)
        })
        .collect();
    blamed.sort_by_key(|entry| (entry.0, entry.1));
    let (mut groups, mut numbers) = (Vec::<Group>::new(), FxHashMap::default());
    for (_, id, cause) in blamed {
        let number = *numbers.entry(cause.clone()).or_insert(groups.len());
        groups.resize_with(numbers.len(), || Group { cause: cause.clone(), conflicts: Vec::new() });
        groups[number].conflicts.push(id);
    }
    groups.sort_by_key(|group| Reverse(group.conflicts.len()));
    groups
}
