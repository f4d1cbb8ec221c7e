//! Formats that other programs read.

pub(super) mod csv;
pub(super) mod dot;
pub(crate) mod json;
pub(super) mod latex;
pub(crate) mod lcov;
pub(crate) mod patch;
pub(crate) mod sarif;
pub(crate) mod short;
