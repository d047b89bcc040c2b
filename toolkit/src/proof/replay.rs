//! The sequents of a proof, computed from its inferences.

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Error, Head, Leaf, Sequent, Sort, Statement};

use super::{Derived, Node, NodeId, Proof};
use crate::problem::Result;

/// A stored formula of a conclusion counts as so much work, which keeps their memory in bounds.
const WORK_PER_FORMULA: usize = 4;

impl Proof {
    /// The conclusion of every node under the root, in the order of [`Proof::nodes_under`].
    /// `invariant` is the statement of the schema, if the root is its step case.
    pub(crate) fn conclusions(
        &mut self,
        root: NodeId,
        invariant: Option<&Statement>,
    ) -> Result<Vec<Derived>> {
        let (mut lines, mut positions) = (Vec::<Derived>::new(), HashMap::new());
        for node in self.nodes_under(root) {
            let premise = |id| -> Sequent { lines[positions[&id] as usize].sequent.clone() };
            let (rule, mut sequent, second) = match self.node(node).clone() {
                Node::Leaf(leaf) => (None, self.sequent_of_leaf(&leaf, invariant)?, None),
                Node::Unary(rule, only) => (Some(rule), premise(only), None),
                Node::Binary(rule, first, second) => {
                    (Some(rule), premise(first), Some(premise(second)))
                }
            };
            if let Some(rule) = rule {
                self.terms.store.infer(rule, &mut sequent, second)?;
            }
            self.terms.spend(WORK_PER_FORMULA * (1 + sequent.formulas().count()))?;
            positions.insert(node, lines.len() as u32);
            lines.push(Derived { node, sequent });
        }
        Ok(lines)
    }

    pub(super) fn sequent_of_leaf(
        &mut self,
        leaf: &Leaf,
        invariant: Option<&Statement>,
    ) -> Result<Sequent> {
        let store = &mut self.terms.store;
        Ok(match leaf {
            &Leaf::Axiom(formula) => {
                store.require_closed(formula, Sort::Prop)?;
                Sequent::from_iter([(Left, formula), (Right, formula)])
            }
            Leaf::True => Sequent::from_iter([(Right, store.make(Head::True, &[])?)]),
            Leaf::False => Sequent::from_iter([(Left, store.make(Head::False, &[])?)]),
            Leaf::Link(target, by) => {
                let group = self.groups.get(*target as usize).ok_or(Error::NotAClosedGroup)?;
                store.substitute(&group.statement, by)?.formulas().collect()
            }
            Leaf::SelfLink(by) => {
                let invariant = invariant.ok_or(Error::SelfLinkInBase)?;
                if by.indices.first() != Some(&store.make(Head::Parameter(0), &[])?) {
                    return Err(Error::SelfLinkNotAtN.into());
                }
                store.substitute(invariant, by)?.formulas().collect()
            }
            _ => unreachable!("this crate is pinned to one version of the kernel"),
        })
    }
}
