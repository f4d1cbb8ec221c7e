//! Marks a table that a student has filled in, and says why each wrong cell is wrong.
//!
//! `sheet` finds the table in what a spreadsheet saved, and `answer` reads one cell. The student may have numbered the
//! states in any way, so `pairing` works out which row is which state. `lr` and `predictive` then compare the cells, and
//! say what is wrong in the words of `:practice` and with the student's own numbers.

mod answer;
mod lr;
mod marking;
mod pairing;
mod predictive;
mod sheet;
#[cfg(test)]
mod tests;

pub(crate) use lr::mark_lr_table;
pub(crate) use predictive::mark_predictive_table;
