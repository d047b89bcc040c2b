//! The paper's translations.
//!
//! | File | Job |
//! |---|---|
//! | `derivation`, `formula` | The SiLK derivation of a certificate, and the evaluation function |
//! | `prune`, `lines`, `script`, `source` | A proof schema as lines without structural rules, and their text |
//! | `lkie` | Schemata become lemmas with the induction rule |
//! | `abbreviate`, `page` | Text that stays near the size of the terms' DAG, and within the limit |

mod abbreviate;
pub(crate) mod printer;
mod statements;

use silk_certs::Claim;

use super::{derivation, formula};
use crate::error::{Failure, Result};
use crate::proof::Proof;
use crate::transform::lines::blocks;
use crate::transform::lkie;
use crate::{Document, Format, Options, View};

/// `proof` is a copy of the document's.
pub(crate) fn show(
    document: &Document,
    proof: &mut Proof,
    view: View,
    options: &Options,
) -> Result<String> {
    match view {
        View::Derivation => derivation::write(document.certificate(), options),
        View::Normal => derivation::write(&proof.certificate()?, options),
        View::Schema => schema_text(proof, options),
        View::Lkie => lkie_text(proof, options),
        View::Formula => formula::write(proof, options),
    }
}

/// The proof schema as `.silk` text.
pub(crate) fn to_silk(proof: &mut Proof, options: &Options) -> Result<String> {
    checked(schema_text(proof, options)?, proof, options)
}

/// `.silk` text with lemmas and `induction` only.
pub(crate) fn to_lkie(proof: &mut Proof, options: &Options) -> Result<String> {
    checked(lkie_text(proof, options)?, proof, options)
}

fn schema_text(proof: &mut Proof, options: &Options) -> Result<String> {
    let blocks = blocks::blocks(proof, options)?;
    statements::write(&mut proof.terms, &blocks, options)
}

fn lkie_text(proof: &mut Proof, options: &Options) -> Result<String> {
    let blocks = blocks::blocks(proof, options)?;
    let lemmas = lkie::lemmas(proof, blocks, options)?;
    statements::write(&mut proof.terms, &lemmas, options)
}

/// The text, once the kernel has found that it proves the same statement.
fn checked(text: String, proof: &Proof, options: &Options) -> Result<String> {
    let claim = Claim::new(&proof.terms.store, proof.terms.names(), &proof.theorem().statement)?;
    let options = Options { format: Some(Format::Silk), ..options.clone() };
    let fault = match crate::read(text.as_bytes(), None, &options) {
        Ok(built) if built.verified().statement_hash == claim.hash() => return Ok(text),
        Ok(_) => "it proves another statement".to_owned(),
        Err(error) => error.message,
    };
    Err(Failure::declined(format!("the translation cannot be checked: {fault}"))
        .note("`silk show` prints it without this check"))
}
