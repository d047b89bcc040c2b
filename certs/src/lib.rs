//! Certificates: bytes to kernel steps and back, their hashes, and their statements in print.
//!
//! ```
//! # #[cfg(feature = "write")] {
//! use silk_certs::{Encoder, Kind, verify};
//! use silk_kernel::*;
//!
//! let mut store = Store::new(Limits::default());
//! let symbol = store.declare(Role::Uninterpreted, &[], Sort::Prop)?;
//! let p = store.make(Head::Apply(symbol), &[])?;
//! let claim = Base::Plain(Statement { left: vec![p], right: vec![p] });
//!
//! let mut encoder = Encoder::new(Vec::new(), Kind::Lk);
//! for step in [Step::Ax1R(Leaf::Axiom(p)), Step::ClBc(Box::new(claim)), Step::ClLke] {
//!     encoder.step(&store, &["P".to_owned()], &step).unwrap();
//! }
//! let (bytes, address) = encoder.finish().unwrap();
//!
//! let verified = verify(&bytes[..], Limits::default()).unwrap();
//! assert_eq!(verified.address, address);
//! assert_eq!(verified.text.sequent, "P |- P");
//! # }
//! # Ok::<(), silk_kernel::Error>(())
//! ```
//!
//! A verdict rests on `format`, `source`, `verify`, `references`, `name` and `failure`, and what is
//! said of the statement on `claim`, `reach`, `merkle`, `hash`, `print` and `lookalike`. The other
//! files write certificates, list their records or word errors.
//!
//! Writing needs the default feature `write`: `encode` turns steps into the serde types of
//! `serialize`, and `writer` hands those to bincode. No bincode takes part in reading.

mod claim;
#[cfg(feature = "write")]
mod encode;
mod expected;
mod explain;
mod failure;
mod format;
mod hash;
mod lookalike;
mod merkle;
mod name;
mod print;
mod reach;
mod record;
mod references;
#[cfg(feature = "write")]
mod serialize;
mod source;
mod verify;
#[cfg(feature = "write")]
mod writer;

pub use claim::{Claim, ClaimText};
#[cfg(feature = "write")]
pub use encode::Encoder;
pub use explain::{explain, extension_name};
pub use failure::{Cause, Failure, Place};
pub use format::{Field, Kind, MAGIC, Op, VERSION, Version};
pub use hash::{BadHash, Hash};
pub use name::{EQUALS_IND, EQUALS_NAT, KEYWORDS, Label, is_valid_name, printable, spell_name};
pub use print::{Printer, sort_name};
pub use record::{Record, RecordReader, Value};
pub use verify::{Observer, Verified, verify, verify_with};
#[cfg(feature = "write")]
pub use writer::RecordWriter;

/// For the toolkit, which is pinned to this version. No part of the public interface.
#[doc(hidden)]
pub mod tables {
    pub use crate::format::{END, KINDS, SORTS, code_words};
}
