//! The untrusted tools of silk. They make certificates and look at them, and whatever they
//! make goes through the kernel.
//!
//! [`read`] turns a file of any format into a checked [`Document`], which can then be unrolled,
//! shown or exported.

pub mod archive;
mod document;
mod dump;
mod error;
mod options;
mod proof;
mod read;
mod search;
mod terms;
mod transform;
mod write;

pub use document::{Document, Pinned, Target, View, read, statement};
pub use dump::*;
pub use error::{Diagnostic, Location, Status};
pub use options::{Options, Progress};
pub use read::format::{Format, is_proof_text};

/// Runs one level of a recursion, on a new piece of stack if little is left.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
