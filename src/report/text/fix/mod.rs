//! Fixes, what each does, how sure that is, and what is left.

mod calls;
mod choices;
mod consequences;
mod examples;
mod lines;
mod notes;
mod pages;
mod remainder;
mod titles;

pub(crate) use choices::{STILL_SEARCHING, fix_choice, is_beyond_doubt, patch_choice, reading_choice};
pub(crate) use consequences::write_silenced;
pub(crate) use examples::{source_of_example, write_example_error, write_question};
pub(in crate::report) use pages::{note_texts, title_text};
pub(crate) use pages::{write_fix, write_patch, write_unmet};
pub(crate) use remainder::{is_answer, write_advice};
