//! The trusted kernel of silk: a checker for LK and for SiLK, the calculus of proof schemata.
//!
//! Feed a [`Checker`] symbols, terms and [`Step`]s, then finish it to get a [`Theorem`], which
//! nothing else can construct. Every call is safe with any arguments and in any order.
//!
//! ```
//! use silk_kernel::*;
//!
//! // ⊢ P → P
//! let mut checker = Checker::new(Limits::default());
//! let symbol = checker.declare(Role::Uninterpreted, &[], Sort::Prop)?;
//! let p = checker.make(Head::Apply(symbol), &[])?;
//! let p_implies_p = checker.make(Head::Implies, &[p, p])?;
//! let claim = Statement { left: vec![], right: vec![p_implies_p] };
//!
//! checker.step(&Step::Ax1R(Leaf::Axiom(p)))?;
//! checker.step(&Step::Rho(Rule::ImpliesRight(p_implies_p)))?;
//! checker.step(&Step::ClBc(Box::new(Base::Plain(claim.clone()))))?;
//! checker.step(&Step::ClLke)?;
//! assert_eq!(checker.finish()?.statement(), &claim);
//! # Ok::<(), Error>(())
//! ```
//!
//! The files, in reading order:
//!
//! | File | Job |
//! |---|---|
//! | `store/term`, `store/mod` | The language, and the store of well-sorted terms |
//! | `rules/sequent`, `rules/lk` | Multiset sequents, and the rules of LK |
//! | `rules/define` | Which equations ℰ are admitted |
//! | `rules/step`, `rules/link`, `rules/silk` | The rules of SiLK |
//! | `checker`, `limits`, `error` | The way in, the [`Theorem`] that comes out, and the two ways to fail |
//! | `store/change`, `store/traverse`, `store/normalize` | Substitution, and normal forms |
//! | `store/node`, `store/intern`, `store/summary`, `store/recognize` | How terms are kept and found quickly |

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod checker;
mod error;
mod limits;
mod rules;
mod store;

pub use checker::{Checker, Theorem};
pub use error::{EquationFault, Error, Result};
pub use limits::{Limit, Limits};
pub use rules::link::Substitution;
pub use rules::lk::Rule;
pub use rules::sequent::{Sequent, Side, Statement};
pub use rules::step::{Base, Extension, Leaf, Step};
pub use store::Store;
pub use store::term::{Declaration, Equation, Head, Role, Sort, Symbol, Term};
