//! The formulas between the root of the new proof and the place where it is growing, and where in
//! the end sequent each comes from.

use std::num::NonZeroU32;

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Term};

use crate::error::Result;
use crate::proof::{Signed, opposite};
use crate::terms::Terms;

/// How many connectives deep a formula is evaluated. A bound on depth, unlike one on work, keeps
/// true of a formula's parts, and of a longer branch, what was found true once.
const DEEPEST: u32 = 5;
const BYTES_PER_POSITION: usize = 48;

/// A place in the expansion of the end sequent.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct TreePosition(NonZeroU32);

/// The way from a position to one below it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum WayDown {
    Operand(u32),
    Instance(Term),
}

#[derive(Default)]
pub(crate) struct Positions {
    below: HashMap<(TreePosition, WayDown), TreePosition>,
    /// A strong quantifier has one, on whichever branches it is taken apart.
    pub(crate) eigenvariables: HashMap<TreePosition, Term>,
}

#[derive(Default)]
pub(super) struct Branch {
    /// By [`number_of`] a formula.
    held: Vec<Option<TreePosition>>,
    trail: Vec<Signed>,
}

impl TreePosition {
    /// The end sequent. Its operands are its formulas.
    pub(crate) const ROOT: TreePosition = TreePosition(NonZeroU32::MIN);
    /// That of all formulas whose place is of no interest.
    pub(super) const ANYWHERE: TreePosition = TreePosition(NonZeroU32::MAX);
}

impl Positions {
    pub(crate) fn find(&self, above: TreePosition, descent: WayDown) -> Option<TreePosition> {
        self.below.get(&(above, descent)).copied()
    }

    pub(super) fn find_or_add(
        &mut self,
        terms: &mut Terms,
        above: TreePosition,
        descent: WayDown,
    ) -> Result<TreePosition> {
        let new =
            TreePosition(NonZeroU32::MIN.saturating_add(super::word(self.below.len() + 2)? - 1));
        let position = *self.below.entry((above, descent)).or_insert(new);
        terms.keep(if position == new { BYTES_PER_POSITION } else { 0 })?;
        Ok(position)
    }
}

pub(super) fn number_of((side, formula): Signed) -> usize {
    2 * formula.index() + side as usize
}

impl Branch {
    pub(super) fn position(&self, formula: Signed) -> Option<TreePosition> {
        self.held.get(number_of(formula)).copied().flatten()
    }

    pub(super) fn has(&self, formula: Signed) -> bool {
        self.position(formula).is_some()
    }

    /// Adds a formula that it does not have.
    pub(super) fn add(&mut self, formula: Signed, position: TreePosition) {
        if self.held.len() <= number_of(formula) {
            self.held.resize(number_of(formula) + 64, None);
        }
        self.held[number_of(formula)] = Some(position);
        self.trail.push(formula);
    }

    /// Takes away the formula that was added last.
    pub(super) fn retract(&mut self) {
        let formula = self.trail.pop().expect("each formula is retracted once");
        self.held[number_of(formula)] = None;
    }

    /// Whether the branch has the formula, or enough of its parts that it would add nothing.
    pub(super) fn covers(&self, terms: &Terms, formula: Signed) -> bool {
        self.covers_within::<false>(terms, formula, DEEPEST)
    }

    /// Whether the formula would contradict the branch if different terms had different values,
    /// and only then.
    pub(super) fn doubts(&self, terms: &Terms, (side, formula): Signed) -> bool {
        let reverse = (opposite(side), formula);
        self.covers_within::<true>(terms, reverse, DEEPEST) && !self.covers(terms, reverse)
    }

    fn covers_within<const TERMS_DIFFER: bool>(
        &self,
        terms: &Terms,
        (side, formula): Signed,
        depth: u32,
    ) -> bool {
        let part = |side, part| {
            depth > 0 && self.covers_within::<TERMS_DIFFER>(terms, (side, part), depth - 1)
        };
        self.has((side, formula))
            || match (side, terms.view(formula)) {
                (Left, (Head::True, _)) | (Right, (Head::False, _)) => true,
                (Left, (Head::Equals(_), &[s, t])) => s == t,
                (Right, (Head::Equals(_), &[s, t])) => {
                    TERMS_DIFFER && s != t && !self.has((Left, formula))
                }
                (Left, (Head::Not, &[a])) => part(Right, a),
                (Right, (Head::Not, &[a])) => part(Left, a),
                (Left, (Head::And, &[a, b])) | (Right, (Head::Or, &[a, b])) => {
                    part(side, a) && part(side, b)
                }
                (Right, (Head::And, &[a, b])) | (Left, (Head::Or, &[a, b])) => {
                    part(side, a) || part(side, b)
                }
                (Left, (Head::Implies, &[a, b])) => part(Right, a) || part(Left, b),
                (Right, (Head::Implies, &[a, b])) => part(Left, a) && part(Right, b),
                _ => false,
            }
    }
}
