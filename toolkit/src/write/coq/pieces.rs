//! Cuts a case into pieces, each of which becomes a lemma. A node with several conclusions starts
//! one, so that it is checked once, and so does one with much above it, which keeps Coq quick.

use std::collections::BTreeSet;
use std::mem;

use hashbrown::HashMap;
use silk_kernel::{Leaf, Rule, Side, Statement, Term};

use crate::error::Result;
use crate::proof::{Node, NodeId, Proof, Replay, Replayed, is_structural, map_node, principal};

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
        let mut nodes = Vec::new();
        for id in proof.nodes_under(root) {
            if let Node::Unary(rule, above) = *proof.node(id)
                && is_structural(rule)
            {
                pieces.skipped.insert(id, pieces.skip(above));
            } else {
                nodes.push((id, map_node(proof.node(id).clone(), Ok, |above| pieces.skip(above))?));
            }
        }

        let mut replay = Replay::<Needs>::over(nodes);
        while let Some(Replayed { id, node, premises, uses }) = replay.next_node() {
            let mut needs = Needs::default();
            match &node {
                Node::Leaf(leaf) => {
                    needs.formulas = proof.leaf_formulas(leaf, invariant)?;
                    needs.has_self_link = matches!(leaf, Leaf::SelfLink(_));
                }
                Node::Unary(rule, _) | Node::Binary(rule, ..) => {
                    for (premise, bound) in premises.into_iter().zip(proof.auxiliaries(*rule)?) {
                        let mut above = premise.line;
                        if premise.is_shared {
                            proof.terms.spend(4 * above.formulas.len())?;
                        }
                        bound.iter().for_each(|formula| _ = above.formulas.remove(formula));
                        needs.add(above);
                    }
                    needs.formulas.extend(principal(*rule));
                    if let Rule::SubstituteLeft(_, identity, _)
                    | Rule::SubstituteRight(_, identity, _) = *rule
                    {
                        needs.formulas.insert((Side::Left, identity));
                    }
                }
            }
            needs.inferences += 1;
            let is_shared = uses > 1 && !node.is_axiom();
            if is_shared
                || (uses == 1 && needs.inferences >= LARGEST_PIECE.max(needs.formulas.len()))
            {
                needs.inferences = 1;
                pieces.in_order.push((id, needs.clone()));
            }
            replay.conclude(id, needs);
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
