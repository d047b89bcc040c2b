//! The untrusted tools of silk. They make certificates and look at them, and whatever they
//! make goes through the kernel.
//!
//! [`read`] turns a file of any format into a checked [`Document`], which can then be unrolled,
//! shown or exported.

pub mod archive;
mod dense;
mod diagnostic;
mod document;
mod dump;
mod export;
mod format;
mod import;
mod language;
mod lks;
mod options;
mod problem;
mod proof;
mod search;
mod terms;
mod text;
mod tptp;
mod translate;
mod unroll;

pub use diagnostic::{Diagnostic, Location, Status};
pub use document::{Document, Pinned, Target, View, read, statement};
pub use dump::*;
pub use format::{Format, is_proof_text};
pub use options::{Options, Progress};

/// Runs one level of a recursion, on a new piece of stack if little is left.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
