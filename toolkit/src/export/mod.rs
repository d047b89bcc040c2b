//! Proofs for other tools.

use silk_certs::Verified;

use crate::Options;
use crate::problem::{Problem, Result};
use crate::proof::Proof;

/// A Coq file.
pub(crate) fn to_coq(_: &mut Proof, _: &Verified, _: &Options) -> Result<String> {
    Err(Problem::declined("not supported yet"))
}

/// LaTeX.
pub(crate) fn to_latex(
    _: &mut Proof,
    _: &Verified,
    _is_fragment: bool,
    _: &Options,
) -> Result<String> {
    Err(Problem::declined("not supported yet"))
}

/// A web page.
pub(crate) fn to_html(_: &mut Proof, _: &Verified, _: &Options) -> Result<String> {
    Err(Problem::declined("not supported yet"))
}
