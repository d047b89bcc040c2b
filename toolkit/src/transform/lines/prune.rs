//! Finds the inferences of a case that become lines, before any sequent is written out.
//!
//! Sequents are edited in place here, so an inference costs no more than it costs the kernel.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Leaf, Rule, Statement};

use super::build::{identity_of, taken_by};
use crate::error::Result;
use crate::proof::{
    Node, NodeId, Proof, Replay, Replayed, Signed, is_rewrite, is_structural, principal,
};

/// A line to be. Premises are positions among the others.
pub(super) enum Planned {
    Leaf(Leaf),
    Rule(Rule, usize, Option<usize>),
    /// Rewrites in a row, of which only the last has another use.
    Rewrites(Vec<Rule>, usize),
}

/// The node whose line stands for a node, and its formulas.
#[derive(Clone)]
struct LineStanding {
    node: NodeId,
    formulas: Rc<HashSet<Signed>>,
}

/// The lines that the root rests on, and its own last. `own` is the statement of its group.
pub(super) fn plan(proof: &mut Proof, root: NodeId, own: &Statement) -> Result<Vec<Planned>> {
    let order = proof.nodes_under(root);
    let stands_for = find_standing(proof, root, own)?;
    let mut uses: HashMap<NodeId, usize> = HashMap::from([(stands_for[&root], 1)]);
    for id in order.iter().rev() {
        if uses.contains_key(id) {
            proof.node(*id).premises().for_each(|p| *uses.entry(stands_for[&p]).or_default() += 1);
        }
    }

    let (mut planned, mut positions) = (Vec::new(), HashMap::new());
    for id in order.into_iter().filter(|id| uses.contains_key(id)) {
        let at = |premise| positions[&stands_for[&premise]];
        let line = match *proof.node(id) {
            Node::Leaf(ref leaf) => Planned::Leaf(leaf.clone()),
            Node::Unary(rule, only) if is_rewrite(rule) => {
                let premise: usize = at(only);
                if let Planned::Rewrites(run, _) = &mut planned[premise]
                    && uses[&stands_for[&only]] == 1
                {
                    run.push(rule);
                    positions.insert(id, premise);
                    continue;
                }
                Planned::Rewrites(vec![rule], premise)
            }
            Node::Unary(rule, only) => Planned::Rule(rule, at(only), None),
            Node::Binary(rule, first, second) => Planned::Rule(rule, at(first), Some(at(second))),
        };
        positions.insert(id, planned.len());
        planned.push(line);
    }
    Ok(planned)
}

/// For each node, itself or else an earlier one that holds at most its conclusion.
fn find_standing(
    proof: &mut Proof,
    root: NodeId,
    own: &Statement,
) -> Result<HashMap<NodeId, NodeId>> {
    let (mut replay, mut stands_for) = (Replay::under(proof, root), HashMap::new());
    while let Some(Replayed { id, node, premises, .. }) = replay.next_node() {
        proof.terms.spend(1)?;
        let standing = match node {
            Node::Leaf(leaf) => {
                LineStanding { node: id, formulas: Rc::new(proof.leaf_formulas(&leaf, Some(own))?) }
            }
            Node::Unary(rule, _) | Node::Binary(rule, ..) => {
                conclude(proof, id, rule, premises.into_iter().map(|above| above.line).collect())?
            }
        };
        stands_for.insert(id, standing.node);
        replay.conclude(id, standing);
    }
    Ok(stands_for)
}

/// A premise of which the rule uses up nothing, or else the rule's own conclusion.
fn conclude(
    proof: &mut Proof,
    node: NodeId,
    rule: Rule,
    mut premises: Vec<LineStanding>,
) -> Result<LineStanding> {
    if is_structural(rule) {
        return Ok(premises.swap_remove(0));
    }
    let (auxiliaries, new) = (taken_by(proof, rule)?, [principal(rule), identity_of(rule)]);
    let parts = || premises.iter().map(|premise| &premise.formulas).zip(&auxiliaries);
    let stays = |f: &Signed| {
        new.contains(&Some(*f))
            || parts().any(|(held, taken)| held.contains(f) && !taken.contains(f))
    };
    let idle =
        parts().position(|(held, taken)| taken.iter().all(|f| !held.contains(f) || stays(f)));
    if let Some(at) = idle {
        return Ok(premises.swap_remove(at));
    }
    let mut formulas = HashSet::new();
    for (premise, taken) in premises.into_iter().zip(auxiliaries) {
        let is_shared = Rc::strong_count(&premise.formulas) > 1;
        proof.terms.spend(if is_shared { premise.formulas.len() } else { 0 })?;
        let mut rest = Rc::unwrap_or_clone(premise.formulas);
        taken.iter().for_each(|formula| _ = rest.remove(formula));
        if rest.len() > formulas.len() {
            std::mem::swap(&mut rest, &mut formulas);
        }
        proof.terms.spend(rest.len())?;
        formulas.extend(rest);
    }
    formulas.extend(new.into_iter().flatten());
    Ok(LineStanding { node, formulas: Rc::new(formulas) })
}
