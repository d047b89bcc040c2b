//! The axioms that a line rests on, which it leaves out.
//!
//! They are closed, so no rule depends on them as context. They are kept beside the line's
//! sequent and handed on, so that a line costs what it states, however many axioms lie above it.

use std::collections::BTreeSet;

use silk_kernel::Side::Left;
use silk_kernel::{Rule, Term};

use super::LineChecker;
use super::goal::Goal;
use crate::error::Result;
use crate::proof::{Derived, Node};

/// An axiom in a copied set counts as so many bytes.
const BYTES_PER_AXIOM: usize = 32;

/// The axioms that stand once more on the left of a node's conclusion than its `Derived` shows.
#[derive(Default)]
pub(super) struct Implicit(BTreeSet<Term>);

impl Implicit {
    /// The derivation with its whole conclusion.
    pub(super) fn reveal(self, mut derived: Derived) -> Derived {
        self.0.into_iter().for_each(|axiom| derived.sequent.add(Left, axiom));
        derived
    }
}

impl LineChecker<'_> {
    /// The axioms of a premise. Its last use takes them away.
    pub(super) fn hand_on(&mut self, axioms: &mut Implicit, is_last_use: bool) -> Result<Implicit> {
        if is_last_use {
            return Ok(std::mem::take(axioms));
        }
        self.proof.terms.keep(BYTES_PER_AXIOM * axioms.0.len())?;
        Ok(Implicit(axioms.0.clone()))
    }

    /// Fits a derivation to its line. The axioms that it has beyond the line join those of the
    /// premises, and one that comes twice is contracted.
    pub(super) fn settle(
        &mut self,
        derived: Derived,
        goal: &Goal,
        of_premises: Vec<Implicit>,
    ) -> Result<(Derived, Implicit)> {
        let target = goal.with_axioms_of(&derived);
        let mut derived = self.proof.fit(derived, &target)?;
        let own = &target.left[..target.left.len() - goal.stated.left.len()];
        own.iter().try_for_each(|&axiom| derived.sequent.remove(Left, axiom))?;

        let mut all = BTreeSet::from_iter(own.iter().copied());
        for Implicit(mut fewer) in of_premises {
            if fewer.len() > all.len() {
                std::mem::swap(&mut fewer, &mut all);
            }
            for axiom in fewer.into_iter().filter(|&axiom| !all.insert(axiom)) {
                derived.node =
                    self.proof.add(Node::Unary(Rule::ContractLeft(axiom), derived.node))?;
            }
        }
        Ok((derived, Implicit(all)))
    }
}
