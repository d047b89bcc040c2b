//! What both binaries share. None of it uses the toolkit.

pub(crate) mod arguments;
pub(crate) mod batch;
pub(crate) mod console;
pub(crate) mod inputs;
pub(crate) mod json;
mod layout;
pub(crate) mod report;
