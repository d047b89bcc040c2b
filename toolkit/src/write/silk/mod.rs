//! `.silk` text.
//!
//! | File | Job |
//! |---|---|
//! | `statements` | Lemmas and schemata, line by line |
//! | `printer`, `abbreviate` | Declarations and terms, in a text near the size of the terms' DAG |

mod abbreviate;
pub(super) mod printer;
mod statements;

use crate::Options;
use crate::error::Result;
use crate::proof::Proof;
use crate::transform::lines::blocks;
use crate::transform::lkie;

/// The proof schema.
pub(crate) fn schema_text(proof: &mut Proof, options: &Options) -> Result<String> {
    let blocks = blocks::blocks(proof, options)?;
    statements::write(&mut proof.terms, &blocks, options)
}

/// The proof with lemmas and `induction` only.
pub(crate) fn lkie_text(proof: &mut Proof, options: &Options) -> Result<String> {
    let blocks = blocks::blocks(proof, options)?;
    let lemmas = lkie::lemmas(proof, blocks, options)?;
    statements::write(&mut proof.terms, &lemmas, options)
}
