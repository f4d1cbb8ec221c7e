//! One open grammar, with no terminal in it: its text, its versions, its file, and all that is computed
//! from it. Every front end works through a [`Document`].
//!
//! # Text, grammar and tables
//!
//! Each of the three may lag behind the one before it.
//!
//! - The *text* is the present version, whether or not it is a grammar.
//! - The *grammar* is read from the last text that was one.
//! - The *tables* are those of the last [`queries::Build`] that succeeded. They stay while the next ones
//!   are built, and if those cannot be.
//!
//! # Results
//!
//! Each kind of result is a [`Query`]: a value that holds all that the result is computed from. Nothing is
//! computed until someone asks, and asking again for an equal query costs nothing.
//! [`Document::compute`] works on the caller's thread. [`Document::request`] starts a worker, whose
//! result [`Document::poll`] takes in, part by part.
//!
//! The invariant is that [`Document::result`] never gives a result of other inputs than the present ones.
//! After every change, each query is made again from the inputs. If it comes out different, its result is
//! dropped and its worker is cancelled.

mod asking;
mod backup;
mod breakpoints;
mod draft;
mod edit;
mod editor;
mod file;
mod history;
mod inputs;
mod lexer;
mod open;
mod places;
pub(crate) mod queries;
mod query;
mod results;
#[cfg(test)]
mod tests;
mod threads;
mod trace;
mod versions;

// The document, what it is opened with, and the tables that it has built.
pub(crate) use inputs::{Settings, Tables};
pub(crate) use open::Document;

// Results. The kinds of result are in `queries`.
pub(crate) use query::Query;

// Changing the text.
pub(crate) use draft::Draft;
pub(crate) use edit::{Edit, LevelChange, Refusal};

// The file, and the backups of edits that are not in it.
pub(crate) use backup::{BackupOffer, BackupWriter, stray_backups};
pub(crate) use file::{OverwriteRisk, Reload, UnsavedEdits};

// Stepping through a parse, and keeping one's place when the table changes.
pub(crate) use breakpoints::{Breakpoint, Stop};
pub(crate) use places::PlaceMap;
pub(crate) use trace::Trace;
