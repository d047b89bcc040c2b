//! An inference over other terms and premises.

use silk_kernel::{Leaf, Substitution, Term};

use super::rule::map_rule;
use super::{Node, NodeId};
use crate::error::Result;

/// Maps all that a node holds, the indices and terms of a link included.
pub(crate) fn map_node(
    mut node: Node,
    mut term: impl FnMut(Term) -> Result<Term>,
    premise: impl Fn(NodeId) -> NodeId,
) -> Result<Node> {
    if let Some(Substitution { indices, terms, .. }) = substitution_of(&mut node) {
        for value in indices.iter_mut().chain(terms.iter_mut().map(|entry| &mut entry.1)) {
            *value = term(*value)?;
        }
    }
    Ok(match node {
        Node::Leaf(Leaf::Axiom(formula)) => Node::Leaf(Leaf::Axiom(term(formula)?)),
        Node::Leaf(Leaf::Reflexivity(identity)) => Node::Leaf(Leaf::Reflexivity(term(identity)?)),
        Node::Leaf(_) => node,
        Node::Unary(rule, only) => Node::Unary(map_rule(rule, term)?, premise(only)),
        Node::Binary(rule, first, second) => {
            Node::Binary(map_rule(rule, term)?, premise(first), premise(second))
        }
    })
}

/// The terms that [`map_node`] visits.
pub(crate) fn terms_in(node: &Node) -> Vec<Term> {
    match node {
        Node::Leaf(Leaf::Link(_, by) | Leaf::SelfLink(by)) => {
            by.indices.iter().copied().chain(by.terms.iter().map(|entry| entry.1)).collect()
        }
        _ => node.terms().collect(),
    }
}

pub(crate) fn substitution_of(node: &mut Node) -> Option<&mut Substitution> {
    match node {
        Node::Leaf(Leaf::Link(_, by) | Leaf::SelfLink(by)) => Some(by),
        _ => None,
    }
}
