//! The order in which the pane counts the conflicts, and `c` goes through them.

use crate::base::IndexVec;
use crate::table::ConflictId;
use crate::tui::model::Model;

/// By cause, or as in the table until the causes are known.
pub(super) fn conflicts_in_order(model: &Model) -> Vec<ConflictId> {
    let groups = model.document.groups();
    if groups.is_empty() {
        return model.table().conflicts.indices().collect();
    }
    // A conflict in a `repeat` can be in several of tree-sitter's sets.
    let mut is_listed = IndexVec::filled(false, model.table().conflicts.len());
    let all = groups.iter().flat_map(|group| group.conflicts.iter().copied());
    all.filter(|&id| !std::mem::replace(&mut is_listed[id], true)).collect()
}
