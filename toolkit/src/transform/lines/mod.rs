//! A proof schema as lines whose sequents are sets, so that they need no structural rules.

pub(crate) mod blocks;
pub(crate) mod build;
mod prune;
