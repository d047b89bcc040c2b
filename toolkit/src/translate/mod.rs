//! The paper's translations.

use crate::Options;
use crate::problem::{Problem, Result};
use crate::proof::Proof;
use crate::{Document, View};

/// `proof` is a copy of the document's.
pub(crate) fn show(_: &Document, _: &mut Proof, _: View, _: &Options) -> Result<String> {
    Err(Problem::declined("not supported yet"))
}

/// The proof schema as `.silk` text.
pub(crate) fn to_silk(_: &mut Proof, _: &Options) -> Result<String> {
    Err(Problem::declined("not supported yet"))
}

/// `.silk` text with lemmas and `induction` only.
pub(crate) fn to_lkie(_: &mut Proof, _: &Options) -> Result<String> {
    Err(Problem::declined("not supported yet"))
}
