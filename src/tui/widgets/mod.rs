//! The parts that panes, views and prompts are made of.

mod field;
pub mod frame;
mod row_cursor;
mod window;

pub use field::{Field, FieldEvent, LONGEST_PASTE, PromptLine};
pub use row_cursor::RowCursor;
pub use window::PageWindow;
