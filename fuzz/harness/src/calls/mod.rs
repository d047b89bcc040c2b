//! Calls to the kernel that no certificate would make, each held against the reference.

mod checker;
pub(crate) mod lower;
mod mirror;
mod store;

pub(crate) use checker::to_a_checker;
pub(crate) use store::to_a_store;
