//! What one parser does that another does not: first cell by cell, and then in sentences.

pub mod audit;
mod correspondence;
mod differences;
mod effect;
mod methods;
mod sentences;
mod sides;
#[cfg(test)]
mod tests;

pub use correspondence::Correspondence;
pub use differences::Differences;
pub use effect::{Effect, Sentence};
pub use methods::{MethodSummary, compare_methods};
