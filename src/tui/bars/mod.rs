//! The lines above and below the panes.

pub mod footer;
pub mod header;
pub mod hints;
