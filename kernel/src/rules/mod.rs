//! The calculus: what to hold against the paper and `spec/calculus.md`.

mod define;
pub(crate) mod link;
pub(crate) mod lk;
pub(crate) mod sequent;
pub(crate) mod silk;
pub(crate) mod step;
