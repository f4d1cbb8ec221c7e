//! The Parse pane.
