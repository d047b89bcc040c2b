//! A certificate as text, and back.
