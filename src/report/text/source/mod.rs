//! A grammar's own text, for reading.

mod tones;

pub use tones::tones;
