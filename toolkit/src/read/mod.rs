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

use silk_certs::{Hash, Label, Verified, verify};
use silk_kernel::Statement;

use crate::error::{self, Diagnostic, Source};
use crate::proof::Proof;
use crate::search::{self, SearchContext};
use crate::{Format, Options, Status};

/// A proof, its certificate, and what the kernel found in that.
pub(crate) struct Checked {
    pub(crate) proof: Proof,
    pub(crate) certificate: Vec<u8>,
    pub(crate) verified: Verified,
    /// What a person should know of how the text was read.
    pub(crate) notes: Vec<String>,
}

/// Reads a file of any format, be it the user's or an import, and has the kernel check it.
pub(crate) fn checked(
    bytes: &[u8],
    path: Option<&Path>,
    options: &Options,
) -> Result<Checked, Diagnostic> {
    let Some((source, format)) = as_text(bytes, path, options)? else {
        let (proof, verified) = Proof::load(bytes, options.limits)?;
        return Ok(Checked { proof, certificate: bytes.to_vec(), verified, notes: Vec::new() });
    };
    let mut proof = Proof::new(options.limits);
    let reader = match format {
        Format::Tip => tip_with_arithmetic,
        Format::Lks => lks::read,
        Format::ScTptp => tptp::sequents::read,
        Format::Tstp => tptp::refutations::read,
        _ => silk::read,
    };
    reader(&source, &mut proof, options)
        .map_err(|failure| failure.diagnose(&proof.terms, Some(&source)))?;
    Ok(Checked { notes: notes(format, options), ..certified(proof, &source, options)? })
}

/// As [`checked`], but a text in TPTP is a problem, whose proof is searched for.
pub(crate) fn searched(
    bytes: &[u8],
    path: Option<&Path>,
    options: &Options,
) -> Result<Checked, Diagnostic> {
    let Some((source, Format::ScTptp | Format::Tstp)) = as_text(bytes, path, options)? else {
        return checked(bytes, path, options);
    };
    let mut proof = Proof::new(options.limits);
    tptp_problem(&source, &mut proof, options)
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
            Ok(Checked { proof, certificate, verified, notes: Vec::new() })
        }
        Err(failure) => Err(failure.diagnose(&proof.terms, Some(source))),
    }
}

fn tptp_problem(source: &Source, proof: &mut Proof, options: &Options) -> error::Result<()> {
    let (label, statement) = tptp::refutations::goal(source, &mut proof.terms, options)?;
    let context = SearchContext { lines: &[], groups: &[], invariant: None, axioms: &[] };
    let line = search::prove(proof, &statement, &context, options)?;
    proof.add_lemma(label, statement, line).map(drop)
}

fn tip_with_arithmetic(source: &Source, proof: &mut Proof, options: &Options) -> error::Result<()> {
    silk::with_arithmetic(proof, options, |proof| tip::prove(source, proof, options))
}

fn notes(format: Format, options: &Options) -> Vec<String> {
    let is_unbound = format == Format::Tstp && options.problem.is_none();
    is_unbound.then(|| tptp::refutations::FROM_LEAVES.to_owned()).into_iter().collect()
}

/// What a person should know of a statement that a text gave, with this hash.
pub(crate) fn notes_on_statement(
    source: &Source,
    format: Format,
    hash: Hash,
    options: &Options,
) -> Vec<String> {
    match format {
        Format::Tstp if tptp::refutations::is_derivation(&source.text) => notes(format, options),
        Format::ScTptp => {
            tptp::refutations::other_hash(source, hash, options).into_iter().collect()
        }
        _ => Vec::new(),
    }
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
        Format::Tstp => tptp::refutations::statement(source, proof, options),
        _ => silk::statement(source, proof, options),
    }
}

/// The text and its format, or nothing for a certificate.
pub(crate) fn as_text(
    bytes: &[u8],
    path: Option<&Path>,
    options: &Options,
) -> Result<Option<(Source, Format)>, Diagnostic> {
    let is_certificate = format::takes_as_certificate(bytes, options);
    if options.problem.is_some()
        && (is_certificate || options.format.is_some_and(|f| f != Format::Tstp))
    {
        let hint =
            ["to hold another proof to a problem, use --expect with its statement hash".to_owned()];
        return Err(Diagnostic::new(Status::Usage, "--problem goes with a TSTP derivation", &hint));
    } else if is_certificate {
        return Ok(None);
    }
    let source = Source::decode(bytes, path)?;
    let format = options.format.or(options.problem.as_ref().map(|_| Format::Tstp));
    let format = format.unwrap_or_else(|| format::of_text(&source));
    Ok(Some((source, format)))
}
