//! Cuts a case into pieces, each of which becomes a lemma. A node with several conclusions starts
//! one, so that it is checked once, and so does one with much above it, which keeps Coq quick.

use std::collections::BTreeSet;
use std::mem;

use hashbrown::HashMap;
use silk_kernel::{Leaf, Side, Statement, Term};

use crate::error::Result;
use crate::proof::{Node, NodeId, Proof, principal};
use crate::write::display::is_structural;

/// A piece ends once it has so many inferences, and as many as its sequent has formulas.
const LARGEST_PIECE: usize = 100;

/// What a proof needs from below. A formula that is only weakened in is left out.
#[derive(Clone, Default)]
pub(super) struct Needs {
    pub(super) formulas: BTreeSet<(Side, Term)>,
    pub(super) has_self_link: bool,
    inferences: usize,
}

pub(super) struct Pieces {
    /// Each after those that it uses. The root is not among them.
    pub(super) in_order: Vec<(NodeId, Needs)>,
    /// For a weakening or contraction, the first other inference above it.
    skipped: HashMap<NodeId, NodeId>,
}

impl Pieces {
    pub(super) fn of(
        proof: &mut Proof,
        root: NodeId,
        invariant: Option<&Statement>,
    ) -> Result<Self> {
        let mut pieces = Pieces { in_order: Vec::new(), skipped: HashMap::new() };
        let (mut nodes, mut uses) = (Vec::new(), HashMap::<NodeId, usize>::new());
        for id in proof.nodes_under(root) {
            if let Node::Unary(rule, above) = *proof.node(id)
                && is_structural(rule)
            {
                pieces.skipped.insert(id, pieces.skip(above));
            } else {
                proof
                    .node(id)
                    .premises()
                    .for_each(|p| *uses.entry(pieces.skip(p)).or_default() += 1);
                nodes.push(id);
            }
        }

        let mut waiting: HashMap<NodeId, Needs> = HashMap::new();
        for id in nodes {
            let node = proof.node(id).clone();
            let mut needs = Needs::default();
            match &node {
                Node::Leaf(leaf) => {
                    needs.formulas.extend(proof.leaf(leaf.clone(), invariant)?.sequent.formulas());
                    needs.has_self_link = matches!(leaf, Leaf::SelfLink(_));
                }
                Node::Unary(rule, _) | Node::Binary(rule, ..) => {
                    for (premise, bound) in node.premises().zip(proof.auxiliaries(*rule)?) {
                        let premise = pieces.skip(premise);
                        let above = waiting.get_mut(&premise).expect("a premise comes first");
                        let mut above = if uses[&premise] > 1 {
                            proof.terms.spend(4 * above.formulas.len())?;
                            above.clone()
                        } else {
                            mem::take(above)
                        };
                        bound.iter().for_each(|formula| _ = above.formulas.remove(formula));
                        needs.add(above);
                    }
                    needs.formulas.extend(principal(*rule));
                }
            }
            needs.inferences += 1;
            let uses = uses.get(&id).copied().unwrap_or(0);
            let is_shared =
                uses > 1 && !matches!(node, Node::Leaf(Leaf::Axiom(_) | Leaf::True | Leaf::False));
            if is_shared
                || (uses == 1 && needs.inferences >= LARGEST_PIECE.max(needs.formulas.len()))
            {
                needs.inferences = 1;
                pieces.in_order.push((id, needs.clone()));
            }
            waiting.insert(id, needs);
        }
        Ok(pieces)
    }

    /// The node, or the first one above it that is no weakening or contraction.
    pub(super) fn skip(&self, id: NodeId) -> NodeId {
        self.skipped.get(&id).copied().unwrap_or(id)
    }
}

impl Needs {
    fn add(&mut self, mut other: Needs) {
        if self.formulas.len() < other.formulas.len() {
            mem::swap(&mut self.formulas, &mut other.formulas);
        }
        self.formulas.extend(other.formulas);
        self.has_self_link |= other.has_self_link;
        self.inferences += other.inferences;
    }
}
