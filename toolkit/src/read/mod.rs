//! From text to a proof, one folder for each language.

pub(crate) mod common;
pub(crate) mod format;
pub(crate) mod lks;
pub(crate) mod silk;
pub(crate) mod text;
pub(crate) mod tptp;
