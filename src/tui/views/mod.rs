//! The views that open over the panes, a file each.
//!
//! Most are a page of text with links, and implement [`paged::PageView`]. One that draws or takes keys in
//! its own way implements [`View`](super::component::View) itself, as `find` does.

pub mod audit;
pub mod breakpoints;
pub mod causes;
pub mod derivations;
pub mod diagnosis;
pub mod find;
pub mod fixes;
pub mod help;
pub mod input;
pub mod matches;
pub mod methods;
mod page_search;
mod paged;
pub mod recoveries;
pub mod repairs;
pub mod sets;
pub mod warnings;
pub mod what_if;
pub mod why;
