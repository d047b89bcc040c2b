//! The untrusted tools of silk. They make certificates and look at them, and whatever they
//! make goes through the kernel.
//!
//! [`read()`] turns a file of any format into a checked [`Document`], which can then be unrolled,
//! shown or exported.
//!
//! ```
//! use silk_toolkit::{Options, Target, read};
//!
//! let text = "
//!     pred Q(nat)
//!     schema up(n) : Q(0), forall k : nat. Q(k) -> Q(k + 1) |- Q(n)
//!     base by auto
//!     step by auto";
//! let options = Options::default();
//! let document = read(text.as_bytes(), None, &options).unwrap();
//! assert!(document.verified().text.sequent.ends_with("|- Q(n)"));
//!
//! let instance = document.instance(&[3], &options).unwrap();
//! assert!(instance.verified().text.sequent.ends_with("|- Q(3)"));
//! assert!(document.export(Target::Coq, &options).unwrap().contains("Theorem up"));
//! ```
//!
//! # From that text to its verdict
//!
//! 1. `read/text` decodes the bytes, and `read/format` tells their [`Format`].
//! 2. `read/silk/parse` resolves the names. It builds terms in the kernel's store, which `terms`
//!    wraps.
//! 3. `read/silk/check` turns each line into inferences, and asks `search` for those of `auto`.
//! 4. The builder in `proof` tries each inference, and adds the structural rules. The result is a
//!    `Proof`, the same for every format.
//! 5. `proof` writes it as a certificate, and [`silk_certs::verify()`] feeds that to the kernel.
//!    The verdict rests on this last check alone.
//!
//! A step that fails gives a [`Diagnostic`], from `error`. Otherwise the [`Document`] hands its
//! `Proof` to `transform`, which makes another proof of it, or to `write`, which makes text.
//! `dump` and [`archive`] work on certificates, and [`editor`] on a text that is being written.
//!
//! # Adding to it
//!
//! | A new | Goes in | And is named in |
//! |---|---|---|
//! | Input format | `read` | [`Format`], [`read()`] and [`statement`] |
//! | Output format | `write` | [`Target`] and [`Document::export`] |
//! | Derived rule | `read/silk/check`, or `proof` if readers share it | `read/silk/rules` |
//! | Command | `transform` or `write`, behind a method of [`Document`] | The crate `silk-cli` |
//!
//! No modules import each other in a circle, and no reader uses a writer: `tests/layout.rs` checks
//! both. `docs/architecture.md` has the rest of the project.

mod analysis;
pub mod archive;
mod document;
mod dump;
pub mod editor;
mod error;
mod files;
mod options;
mod proof;
mod read;
mod search;
mod stack;
mod terms;
mod transform;
mod write;

pub use analysis::{ClauseSet, Herbrand, InstanceList};
pub use document::{Document, Pinned, Target, View, prove, read, statement};
pub use dump::*;
pub use error::{Diagnostic, Location, Status};
pub use files::Files;
pub use options::{Format, Options, Progress};
pub use read::format::is_proof_text;
pub use transform::unroll::Unrolled;

pub(crate) use stack::{deeper, try_deeper};
