//! From one proof to another.
//!
//! | Module | Job |
//! |---|---|
//! | `unroll` | The LK proof of one instance of a schema |
//! | `lines` | A proof as lines without structural rules, as `.silk` text has them |
//! | `lkie` | Those lines, with the induction rule in the place of schemata |
//! | `cuts` | The proof of an instance without its cuts |
//! | `herbrand` | The instances that its quantifiers need, at one index or for all |
//! | `ceres` | The clauses that its cuts amount to |

pub(crate) mod ceres;
pub(crate) mod cuts;
pub(crate) mod herbrand;
pub(crate) mod lines;
pub(crate) mod lkie;
pub(crate) mod unroll;
