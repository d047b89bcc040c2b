//! The witnesses of a lemma such as ∃x.A(x). A classical proof may guess, and take the guess back,
//! and may cut the same lemma twice on one branch. In a schema, each would double the work at each
//! level. So a witness is handed on only where A holds of it, and is then remembered.

use hashbrown::HashMap;
use silk_kernel::{Head, Leaf, Term};

use super::grow::Unfinished;
use super::reduce::leading_side;
use super::{Aim, CutTask, Eliminator, NextStep};
use crate::error::Result;
use crate::proof::{Node, Signed, opposite, quantifier_rule};

/// For each weak cut formula that has been reduced on the branch, its last witness and instance.
pub(super) type Witnessed = HashMap<Signed, [Term; 2]>;

impl Eliminator<'_> {
    /// At a leader's rule for a formula with only weak quantifiers, all in front: cuts the instance,
    /// so that the leader runs on before its partner is called.
    pub(super) fn try_witness_first(
        &mut self,
        task: CutTask,
        (side, formula): Signed,
    ) -> Result<Option<NextStep>> {
        let (terms, mut matrix) = (&mut self.proof.terms, formula);
        while let (head @ (Head::Forall(_) | Head::Exists(_)), &[body]) = terms.view(matrix)
            && leading_side(head) == side
        {
            terms.spend(1)?;
            matrix = body;
        }
        let Node::Unary(_, premise) = *self.proof.node(task.node) else { return Ok(None) };
        if self.aim == Aim::CutFree || matrix == formula || !self.is_plain(matrix) {
            return Ok(None);
        }
        let (witness, instance) = self.weak_instance(task, (side, formula))?;
        let instance = instance.formula.1;
        let again = if self.is_plain(instance) {
            (!self.covers((opposite(side), instance))).then_some(task)
        } else if self.proof.node(premise).is_axiom() {
            None
        } else {
            let rule = quantifier_rule(side, self.proof.terms.head(formula))(formula, witness);
            let axiom = self.proof.add(Node::Leaf(Leaf::Axiom(instance)))?;
            let node = self.proof.add(Node::Unary(rule, axiom))?;
            Some(CutTask { node, scope: self.scopes.literal, ..task })
        };
        again.map(|again| self.cut((side, instance), task.at(premise), again)).transpose()
    }

    pub(super) fn note_witness(&mut self, formula: Signed, witness: Term, instance: Term) {
        let before = self.witnessed.insert(formula, [witness, instance]);
        self.way_back.unfinished.push(Unfinished::Witness(formula, before));
    }

    pub(super) fn forget_witness(&mut self, formula: Signed, before: Option<[Term; 2]>) {
        match before {
            Some(before) => self.witnessed.insert(formula, before),
            None => self.witnessed.remove(&formula),
        };
    }

    /// A task that proves the formula from the branch, by witnesses that are known.
    pub(super) fn known_leader(&mut self, (side, formula): Signed) -> Result<Option<CutTask>> {
        let (mut rules, mut inner) = (Vec::new(), formula);
        while let Some(&[witness, instance]) = self.witnessed.get(&(side, inner)) {
            self.proof.terms.spend(1)?;
            rules.push(quantifier_rule(side, self.proof.terms.head(inner))(inner, witness));
            inner = instance;
        }
        if rules.is_empty() || !self.covers((opposite(side), inner)) {
            return Ok(None);
        }
        let mut node = self.proof.add(Node::Leaf(Leaf::Axiom(inner)))?;
        for rule in rules.into_iter().rev() {
            node = self.proof.add(Node::Unary(rule, node))?;
        }
        Ok(Some(CutTask::new(node, 0, self.scopes.literal)))
    }
}
