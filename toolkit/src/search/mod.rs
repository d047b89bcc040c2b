//! Proof search.

use silk_kernel::Statement;

use crate::Options;
use crate::problem::{Problem, Result};
use crate::proof::Derived;
use crate::proof::Proof;

/// What a search may use.
pub(crate) struct Context<'a> {
    /// Lines that are proved already.
    pub(crate) lines: &'a [Derived],
    /// The groups that it may link to, at any index.
    pub(crate) groups: &'a [u32],
    /// In a step case, the statement of the schema, for the self link.
    pub(crate) invariant: Option<&'a Statement>,
    /// How many parameters the lemma or schema has.
    pub(crate) parameters: u32,
}

/// Proves exactly the goal, whose left side holds the axioms. Fails as declined if it gives up,
/// and as rejected if the goal is false.
pub(crate) fn prove(_: &mut Proof, _goal: &Statement, _: &Context, _: &Options) -> Result<Derived> {
    Err(Problem::declined("not supported yet"))
}

/// Proves exactly the goal by propositional rules, with quantified and defined formulas as atoms.
/// Fails as rejected, with a counter-example, if it is no tautology.
pub(crate) fn tautology(_: &mut Proof, _goal: &Statement, _: &Options) -> Result<Derived> {
    Err(Problem::declined("not supported yet"))
}
