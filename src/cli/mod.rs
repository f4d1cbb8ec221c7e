//! The command line: reads the arguments and the files, and prints reports or opens the debugger.
//!
//! Start at [`run`]. Each command is a method of `Invocation`, which opens a document, asks it for results,
//! and prints what `report` makes of them.
//!
//! | module | job |
//! |---|---|
//! | `arguments`, `examples` | what can be typed, and the built-in grammars |
//! | `idle_flags` | the notes on flags that have no effect |
//! | `output`, `invocation` | the two streams, and what every command works with |
//! | `formats` | which command has which format, and the printing of findings |
//! | `printing` | the parts of the output that are the same for every method |
//! | `predictive` | what the commands print and refuse for a top-down table |
//! | `load`, `history` | from file names and revisions to documents, tables and inputs |
//! | `inspect`, `parse`, `why`, `audit`, `diff`, `changes`, `test`, `debug`, `lsp` | the commands |
//! | `figures` | the formats to hand out, `table --check` and `report` |
//! | `dispatch` | chooses the command, and gives the exit code |

mod arguments;
mod audit;
mod changes;
mod debug;
mod diff;
mod dispatch;
mod examples;
mod figures;
mod formats;
mod generate;
mod given_flags;
mod heap;
mod history;
mod idle_flags;
mod inspect;
mod invocation;
mod load;
mod lsp;
mod output;
mod parse;
mod predictive;
mod printing;
mod test;
mod why;

pub use dispatch::run;
use invocation::{Finding, Invocation};
