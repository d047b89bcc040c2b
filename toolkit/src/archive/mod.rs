//! Certificates kept by their address.

use silk_certs::Hash;

use crate::Options;
use crate::problem::{Problem, Result};

/// The bytes that an import by address refers to, from the archive that the options choose.
pub(crate) fn fetch(_address: Hash, _: &Options) -> Result<Vec<u8>> {
    Err(Problem::declined("not supported yet"))
}
