//! The Grammar pane and the search.
