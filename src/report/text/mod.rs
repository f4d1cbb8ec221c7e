//! Pages of text for people, a file a subject. `phrases` has the pieces that they all share.

pub mod causes;
pub mod cell;
pub mod check;
pub mod conflict;
pub mod derivation;
pub mod diagnostics;
pub mod effect;
pub mod find;
pub mod methods;
pub mod phrases;
pub mod predictive;
pub mod recoveries;
pub mod sets;
pub mod states;
pub mod steps;
pub mod table;
