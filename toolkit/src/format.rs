//! The input formats, and how to tell them apart.

use crate::text::Source;

/// A format that proofs are read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The `.silk` language.
    Silk,
    /// GAPT's proof schemata.
    Lks,
    /// Sequent proofs in TPTP syntax.
    ScTptp,
    /// A binary certificate.
    Certificate,
}

/// Whether the bytes are meant as a certificate, though perhaps a damaged one.
pub(crate) fn is_certificate(bytes: &[u8], _path: Option<&std::path::Path>) -> bool {
    bytes.starts_with(&silk_certs::MAGIC[..4])
}

pub(crate) fn of_text(_source: &Source) -> Format {
    Format::Silk
}
