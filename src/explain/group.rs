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

/// The largest first, since mending it does most.
pub fn groups<'a>(explanations: impl Iterator<Item = (ConflictId, &'a Explanation)>) -> Vec<Group> {
    let (mut groups, mut numbers) = (Vec::<Group>::new(), FxHashMap::default());
    for (id, Explanation { cause, .. }) in explanations {
        let number = *numbers.entry(cause).or_insert(groups.len());
        groups.resize_with(numbers.len(), || Group { cause: cause.clone(), conflicts: Vec::new() });
        groups[number].conflicts.push(id);
    }
    groups.sort_by_key(|group| Reverse(group.conflicts.len()));
    groups
}
