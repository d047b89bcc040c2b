//! From one proof to another.
//!
//! | Module | Job |
//! |---|---|
//! | `unroll` | The LK proof of one instance of a schema |
//! | `lines` | A proof as lines without structural rules, as `.silk` text has them |
//! | `lkie` | Those lines, with the induction rule in the place of schemata |

pub(crate) mod lines;
pub(crate) mod lkie;
pub(crate) mod unroll;
