//! The views that open over the panes, a file each.
//!
//! Most are a page of text with links, and implement [`paged::PageView`]. One that draws or takes keys in
//! its own way implements [`View`](super::component::View) itself, as `find` does.

pub(super) mod answer;
pub(super) mod audit;
pub(super) mod breakpoints;
pub(super) mod causes;
pub(super) mod derivations;
pub(super) mod diagnosis;
pub(super) mod errors;
pub(super) mod find;
pub(super) mod fixes;
pub(super) mod generated;
pub(super) mod help;
pub(super) mod input;
pub(super) mod matches;
pub(super) mod methods;
mod page_search;
mod paged;
pub(super) mod practice;
pub(super) mod recoveries;
pub(super) mod repairs;
pub(super) mod sets;
pub(super) mod sizes;
pub(super) mod test_run;
mod top_down_fixes;
pub(super) mod warnings;
pub(super) mod what_if;
pub(super) mod why;
