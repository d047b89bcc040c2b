//! Unrolling.

use silk_certs::Hash;

use crate::Options;
use crate::problem::{Problem, Result};
use crate::proof::Proof;

/// The LK certificate of an instance.
pub(crate) fn write(_: &mut Proof, _: &[u64], _: impl std::io::Write, _: &Options) -> Result<Hash> {
    Err(Problem::declined("not supported yet"))
}
