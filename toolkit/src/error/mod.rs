//! One error: on its way out, and as its user sees it.

mod diagnostic;
mod failure;
mod output_limit;
mod source;

pub(crate) use diagnostic::MOST_ERRORS;
pub use diagnostic::{Diagnostic, Location, Status};
pub(crate) use failure::{At, Failure, Result, too_deep};
pub(crate) use output_limit::{OutputKind, OutputLimit};
pub(crate) use source::{Source, Span};
