//! One error: on its way out, and as its user sees it.

mod diagnostic;
mod failure;

pub use diagnostic::{Diagnostic, Location, Status};
pub(crate) use failure::{At, Failure, Result, Span, too_deep};
