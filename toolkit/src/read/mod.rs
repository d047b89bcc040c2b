//! From a file to a checked proof: the text is decoded, its format is told, and the reader of that
//! language builds the proof. Each language has a folder, and none uses another's.

pub(crate) mod common;
pub(crate) mod format;
mod lks;
pub(crate) mod silk;
pub(crate) mod text;
mod tip;
pub(crate) mod tptp;

use std::path::Path;

use silk_certs::{Label, Verified, verify};
use silk_kernel::Statement;

use crate::error::{self, Diagnostic, Source};
use crate::proof::Proof;
use crate::{Format, Options};

/// A proof, its certificate, and what the kernel found in that.
pub(crate) struct Checked {
    pub(crate) proof: Proof,
    pub(crate) certificate: Vec<u8>,
    pub(crate) verified: Verified,
}

/// Reads a file of any format, be it the user's or an import, and has the kernel check it.
pub(crate) fn checked(
    bytes: &[u8],
    path: Option<&Path>,
    options: &Options,
) -> Result<Checked, Diagnostic> {
    let Some((source, format)) = as_text(bytes, path, options)? else {
        let (proof, verified) = Proof::load(bytes, options.limits)?;
        return Ok(Checked { proof, certificate: bytes.to_vec(), verified });
    };
    let mut proof = Proof::new(options.limits);
    let reader = match format {
        Format::Tip => tip_with_arithmetic,
        Format::Lks => lks::read,
        Format::ScTptp => tptp::sequents::read,
        _ => silk::read,
    };
    reader(&source, &mut proof, options)
        .map_err(|failure| failure.diagnose(&proof.terms, Some(&source)))?;
    certified(proof, &source, options)
}

/// Has the kernel check the proof that a reader has made of a text.
pub(crate) fn certified(
    mut proof: Proof,
    source: &Source,
    options: &Options,
) -> Result<Checked, Diagnostic> {
    let outcome = if options.paper { proof.unshare(options) } else { Ok(()) };
    match outcome.and_then(|()| proof.certificate()) {
        Ok(certificate) => {
            let verified = verify(&certificate[..], options.limits)?;
            Ok(Checked { proof, certificate, verified })
        }
        Err(failure) => Err(failure.diagnose(&proof.terms, Some(source))),
    }
}

fn tip_with_arithmetic(source: &Source, proof: &mut Proof, options: &Options) -> error::Result<()> {
    silk::with_arithmetic(proof, options, |proof| tip::prove(source, proof, options))
}

/// The theorem of a text, whose proof may be missing. Its terms go into an empty proof.
pub(crate) fn statement(
    source: &Source,
    format: Format,
    proof: &mut Proof,
    options: &Options,
) -> error::Result<(Label, Statement)> {
    match format {
        Format::Tip => tip::statement(source, &mut proof.terms, options),
        Format::Lks => lks::statement(source, proof, options),
        Format::ScTptp => tptp::sequents::statement(source, proof, options),
        _ => silk::statement(source, proof, options),
    }
}

/// The text and its format, or nothing for a certificate.
pub(crate) fn as_text(
    bytes: &[u8],
    path: Option<&Path>,
    options: &Options,
) -> Result<Option<(Source, Format)>, Diagnostic> {
    if format::takes_as_certificate(bytes, options) {
        return Ok(None);
    }
    let source = Source::decode(bytes, path)?;
    let format = options.format.unwrap_or_else(|| format::of_text(&source));
    Ok(Some((source, format)))
}
