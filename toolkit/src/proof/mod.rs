//! The one proof in memory. Every reader makes it, and every writer and transformation takes it.
//!
//! | File | Job |
//! |---|---|
//! | `rule`, `connective`, `leaf`, `nodes` | What each inference takes and makes. A new one starts here |
//! | `build`, `lift`, `identity`, `witness`, `peano` | Making a proof, with each inference checked |
//! | `replay` | Going through a proof to learn each node's sequent |
//! | `load`, `machine` | From a certificate |
//! | `write`, `postorder`, `label` | To a certificate |
//! | `check` | To the kernel, without a certificate |
//! | `paper` | Keeping to the paper's calculus |

mod build;
mod check;
mod closure;
mod connective;
mod found;
mod identity;
mod label;
mod leaf;
mod lift;
mod load;
mod machine;
mod nodes;
mod paper;
mod peano;
mod postorder;
mod replay;
mod rule;
mod witness;
mod write;

use silk_certs::Label;
use silk_kernel::{Leaf, Limits, Rule, Statement, Term};

pub(crate) use {
    build::Derived,
    closure::Closure,
    connective::{Parts, connective_rule, parts, quantifier_rule},
    found::{FoundProof, GivenPart, PartWording},
    label::{escaped_name, fitted_name},
    leaf::leaf_formulas,
    lift::Lift,
    machine::{Operands, StackMachine},
    nodes::{map_node, substitution_of, terms_in},
    postorder::Move,
    replay::{Replay, Replayed, ReplayedPremise},
    rule::{
        Signed, eigenvariable, is_rewrite, is_structural, map_rule, named_terms, opposite,
        principal, side_name, terms_of, with_terms,
    },
};

use crate::terms::Terms;
use crate::terms::dense::IndexSet;

/// A proof schema: lemmas and schemata, each of which links to earlier ones only.
#[derive(Clone)]
pub(crate) struct Proof {
    pub(crate) terms: Terms,
    /// Premises come before their conclusions. A node may have several, or none.
    pub(crate) nodes: Vec<Node>,
    /// `Leaf::Link` counts in this list. The last one is the theorem.
    pub(crate) groups: Vec<Group>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(crate) u32);

/// An inference. Its conclusion is not stored, as that would cost the width of each sequent.
#[derive(Clone, Debug)]
pub(crate) enum Node {
    Leaf(Leaf),
    Unary(Rule, NodeId),
    Binary(Rule, NodeId, NodeId),
}

/// A closed component group.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// From a certificate, these may be missing (the name is then empty), repeated or too few.
    pub(crate) label: Label,
    pub(crate) statement: Statement,
    pub(crate) body: Body,
    /// Whether the certificate leaves it out unless another group needs it, as for an import.
    pub(crate) is_optional: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Body {
    /// A proof of the statement.
    Lemma(NodeId),
    /// Proofs of the statement with 0, and with n + 1, for parameter 0.
    Schema { base: NodeId, step: NodeId },
}

impl Node {
    /// The terms that an axiom or a rule names. A link names none.
    pub(crate) fn terms(&self) -> impl Iterator<Item = Term> + use<> {
        let terms = match *self {
            Node::Leaf(Leaf::Axiom(formula) | Leaf::Reflexivity(formula)) => {
                [Some(formula), None, None]
            }
            Node::Leaf(_) => [None; 3],
            Node::Unary(rule, _) | Node::Binary(rule, ..) => named_terms(rule),
        };
        terms.into_iter().flatten()
    }

    /// Whether it is a leaf that is no link.
    pub(crate) fn is_axiom(&self) -> bool {
        matches!(self, Node::Leaf(leaf) if !matches!(leaf, Leaf::Link(..) | Leaf::SelfLink(_)))
    }

    pub(crate) fn premises(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        match *self {
            Node::Leaf(_) => [None, None],
            Node::Unary(_, premise) => [Some(premise), None],
            Node::Binary(_, first, second) => [Some(first), Some(second)],
        }
        .into_iter()
        .flatten()
    }
}

impl Body {
    /// The root of each case.
    pub(crate) fn roots(self) -> Vec<NodeId> {
        match self {
            Body::Lemma(root) => vec![root],
            Body::Schema { base, step } => vec![base, step],
        }
    }
}

impl Proof {
    pub(crate) fn new(limits: Limits) -> Self {
        Proof { terms: Terms::new(limits), nodes: Vec::new(), groups: Vec::new() }
    }

    pub(crate) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    /// The leading group of a finished proof.
    pub(crate) fn theorem(&self) -> &Group {
        self.groups.last().expect("a finished proof has a group")
    }

    /// The nodes that a root rests on, and itself: each once, after its premises, from left to right.
    pub(crate) fn nodes_under(&self, root: NodeId) -> Vec<NodeId> {
        let (mut found, mut seen) = (Vec::new(), IndexSet::default());
        let mut stack = vec![(root, false)];
        while let Some((id, has_premises_done)) = stack.pop() {
            if has_premises_done {
                found.push(id);
            } else if seen.insert(id.0 as usize) {
                stack.push((id, true));
                stack.extend(self.node(id).premises().rev().map(|premise| (premise, false)));
            }
        }
        found
    }

    /// For each group, whether the certificate holds it.
    pub(crate) fn groups_in_certificate(&self) -> Vec<bool> {
        let groups = &self.groups;
        self.groups_needed_by(|number| number + 1 == groups.len() || !groups[number].is_optional)
    }

    /// For each group, whether it is one of the wanted ones or they link to it, however indirectly.
    pub(crate) fn groups_needed_by(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut needed: Vec<bool> = (0..self.groups.len()).map(is_wanted).collect();
        let mut seen = IndexSet::default();
        for (number, group) in self.groups.iter().enumerate().rev() {
            let mut pending = if needed[number] { group.body.roots() } else { Vec::new() };
            while let Some(id) = pending.pop() {
                match self.node(id) {
                    Node::Leaf(Leaf::Link(target, _)) => needed[*target as usize] = true,
                    Node::Leaf(_) => {}
                    node if seen.insert(id.0 as usize) => pending.extend(node.premises()),
                    _ => {}
                }
            }
        }
        needed
    }
}
