//! The debugger on the screen. [`run`] takes over the terminal and shows a [`Setup`].
//!
//! Each of these uses only those above it:
//!
//! | module | job |
//! |---|---|
//! | `keys` | names of keys, and lists that bind them |
//! | `widgets` | borders, a window on a page, a text field |
//! | `tables` | what the panes show of each kind of table |
//! | `model` | what all panes share: the document, the selected cell, the step, the focus |
//! | `actions` | what changes several parts of the model together, such as an edit or a new table |
//! | `component` | the traits of panes, views and prompts, and the `Context` that they act through |
//! | `views` | a file for each view that opens over the panes |
//! | `prompts` | the questions on the bottom line |
//! | `panes` | a folder for each pane, with its state, keys and drawing |
//! | `links`, `commands`, `silence` | what a chosen row leads to, the keys that work everywhere, and what is said of a key that changes nothing |
//! | `layout`, `bars` | the places of the panes, and the header and the footer |
//! | `app` | hands events to the components, and makes frames of them |
//! | `terminal` | the real terminal and the loop; all else runs without one, as in the tests |
//!
//! A frame is made in three steps. `update` takes in the document's results, `prepare` lays everything out
//! and writes the pages that are out of date, and `draw` copies that to the screen and changes nothing.

mod actions;
mod app;
mod bars;
mod commands;
mod component;
mod keys;
mod layout;
mod links;
mod model;
mod panes;
mod prompts;
mod silence;
mod tables;
mod terminal;
#[cfg(test)]
mod tests;
mod views;
mod widgets;

// What the screen starts from.
pub(crate) use model::{Appearance, Setup};

// Showing it.
pub(crate) use terminal::{Edits, backup_folder, can_show_screen, run};
