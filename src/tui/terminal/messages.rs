//! What wakes the loop, and what it asks of job control.

use std::io;

use crossterm::event::Event;

#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has the signals of job control"))]
pub(super) enum Message {
    Input(io::Result<Event>),
    FileChanged,
    /// A worker has sent a part of its result, or has finished.
    Results,
    /// SIGTSTP has come.
    Stop,
    /// SIGCONT has come.
    Continued,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StopScope {
    Process,
    /// With any script that started lrdbg. The shell gives a prompt only when that has stopped too.
    Job,
}
