//! Proofs over a tiny signature: all of the short ones, and random walks among the long ones.
//!
//! The generator only reaches the states that lie along a valid proof. These reach any collection of
//! groups and pairs, and try every kind of step on it.

mod alphabet;
mod enumerate;
mod trial;
mod walk;

pub use enumerate::{Census, enumerate};
pub(crate) use walk::walk;
