//! Editing in place, and changes to the file from outside.
