//! The `.silk` language.

use silk_certs::Label;
use silk_kernel::Statement;

use crate::Options;
use crate::problem::{Problem, Result};
use crate::proof::Proof;
use crate::text::Source;

/// Adds the file's groups to an empty proof. The last is its theorem.
pub(crate) fn read(_: &Source, _: &mut Proof, _: &Options) -> Result<()> {
    Err(Problem::declined("not supported yet"))
}

/// The file's theorem, whose proof may be missing.
pub(crate) fn statement(_: &Source, _: &mut Proof, _: &Options) -> Result<(Label, Statement)> {
    Err(Problem::declined("not supported yet"))
}
