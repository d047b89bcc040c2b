//! From one proof to another.

pub(crate) mod lines;
pub(crate) mod lkie;
pub(crate) mod unroll;
