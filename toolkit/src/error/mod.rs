//! One error: on its way out, and as its user sees it.

mod diagnostic;
mod failure;
mod source;

pub use diagnostic::{Diagnostic, Location, Status};
pub(crate) use failure::{At, Failure, Result, too_deep};
pub(crate) use source::{Source, Span};
