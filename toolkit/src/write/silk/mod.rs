//! `.silk` text.
//!
//! | File | Job |
//! |---|---|
//! | `statements` | Lemmas and schemata, line by line |
//! | `found` | The proof of one line, to stand in another text |
//! | `printer`, `abbreviate` | Declarations and terms, in a text near the size of the terms' DAG |

mod abbreviate;
mod found;
pub(super) mod printer;
mod statements;

pub(crate) use found::{FoundText, Surroundings, found_text};
pub(crate) use statements::aligned_rows;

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
