//! The parts that panes, views and prompts are made of.

mod field;
pub mod frame;
mod window;

pub use field::{Field, FieldEvent, LONGEST_PASTE, PromptLine};
pub use window::PageWindow;
