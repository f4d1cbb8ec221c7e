//! Yes, no or unknown.

/// The answer to a question that cannot always be decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    /// A sentence shows it.
    Yes,
    /// It is proved.
    No,
    Unknown,
}

impl Answer {
    pub(crate) fn of(has_sentence: bool, is_open: bool) -> Self {
        if has_sentence {
            Self::Yes
        } else if is_open {
            Self::Unknown
        } else {
            Self::No
        }
    }
}
