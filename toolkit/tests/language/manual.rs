//! The proofs in the manual.
