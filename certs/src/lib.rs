//! Certificates: bytes to kernel steps and back, their hashes, and their statements in print.
//!
//! ```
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
//! # Ok::<(), Error>(())
//! ```
//!
//! A verdict rests on `format`, `source`, `verify`, `references` and `name`, and what is said of
//! the statement on `claim`, `reach`, `merkle`, `print` and `lookalike`. The other files write
//! certificates or word errors.

mod claim;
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
mod source;
mod verify;

pub use claim::{Claim, ClaimText};
pub use encode::Encoder;
pub use explain::{explain, extension_name};
pub use failure::{Cause, Failure, Place};
pub use format::{Field, Kind, MAGIC, Op, VERSION};
pub use hash::{BadHash, Hash};
pub use name::{EQUALS_IND, EQUALS_NAT, KEYWORDS, Label, is_valid_name, printable, spell_name};
pub use print::{Printer, sort_name};
pub use record::{Record, RecordReader, RecordWriter, Value};
pub use verify::{Observer, Verified, verify, verify_with};
