//! TPTP: its grammar, and the kinds of proof that are written in it.

pub(crate) mod ascii;
pub(crate) mod refutations;
pub(super) mod sequents;
pub(crate) mod symbols;
pub(crate) mod syntax;
