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

/// The proof schema. The groups that are marked as the library's are left to `use arithmetic`.
pub(crate) fn schema_text(
    proof: &mut Proof,
    is_library: &[bool],
    options: &Options,
) -> Result<String> {
    let kept = is_library.iter().zip(proof.groups_in_certificate()).filter(|entry| entry.1);
    let is_library = Vec::from_iter(kept.map(|entry| *entry.0));
    let blocks = blocks::blocks(proof, options)?;
    statements::write(&mut proof.terms, &blocks, &is_library, options)
}

/// The proof with lemmas and `induction` only.
pub(crate) fn lkie_text(proof: &mut Proof, options: &Options) -> Result<String> {
    let blocks = blocks::blocks(proof, options)?;
    let lemmas = lkie::lemmas(proof, blocks, options)?;
    statements::write(&mut proof.terms, &lemmas, &[], options)
}
