//! The kinds of result that a document gives. A new kind is a type that implements
//! [`Query`](super::Query), and needs no entry anywhere else.

mod build;
mod comparison;
mod explanations;
mod fixes;
mod losses;
mod merge;
mod methods;
mod parse;
mod warnings;
mod why;

pub use build::{Build, BuildTarget};
pub use comparison::{Baseline, Comparison, Silenced};
pub use explanations::{CellExplanation, ConflictReport, Explanations};
pub use fixes::{FixOptions, Fixes, Mend, Transformations};
pub use losses::Losses;
pub use merge::MergedStates;
pub use methods::Methods;
pub use parse::{Jumps, Parse, ParseInput, ParseOptions, Recoveries, Stacks, Steps};
pub use warnings::{LexerWarnings, Warnings};
pub use why::{Nearest, OtherTree, Why, WhyOptions};
