//! One case of a group, compiled so that each of its instances is quick to write.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Leaf, Role, Rule, Side, Symbol, Term};

use super::inputs::{TemplateInput, explicit, indices_among};
use super::recipe::{Recipe, Slot};
use super::separate::{eigenvariable, separate};
use crate::error::Result;
use crate::proof::{Move, Node, NodeId, Proof, is_rewrite, principal, terms_of};
use crate::terms::Terms;
use crate::terms::dense::TermNumbers;

/// An instance is given a value for each input of its group, and then for each eigenvariable.
#[derive(Default)]
pub(super) struct CaseTemplate {
    pub(super) eigenvariables: Vec<Symbol>,
    /// Computes what the links pass on.
    pub(super) arguments: Recipe,
    /// In the order in which they are written.
    pub(super) links: Vec<TemplateLink>,
    /// Computes the terms of the instructions.
    pub(super) formulas: Recipe,
    pub(super) instructions: Vec<Instruction>,
    pub(super) inferences: u64,
}

pub(super) struct TemplateLink {
    pub(super) group: usize,
    /// One for each input of the group.
    pub(super) slots: Vec<Slot>,
    /// Whether an index is open in the schema. Any other is a numeral in every instance.
    pub(super) may_be_open: bool,
}

/// =:l or =:r.
#[derive(Clone, Copy)]
pub(super) struct Replacement {
    pub(super) side: Side,
    pub(super) identity: Slot,
    pub(super) places: Slot,
    /// Whether it puts s for t, where the identity is s = t.
    pub(super) is_backward: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Axiom(Slot),
    Reflexivity(Slot),
    True,
    False,
    /// The link with this number.
    Link(u32),
    /// The rule, over the terms in these slots. Its instance may need an ℰ step on that side.
    Rule(Rule, [Slot; 2], Option<Side>),
    Replace(Replacement),
    /// A link to this group, at the values that the instance is given.
    KeptLink(u32),
    Shelve,
    Copy(u32),
    Unshelve(u32),
}

impl CaseTemplate {
    /// What stands for a group where an index is no numeral.
    pub(super) fn kept_link(group: u32) -> Self {
        let instructions = vec![Instruction::KeptLink(group)];
        CaseTemplate { instructions, inferences: 1, ..CaseTemplate::default() }
    }

    /// `inputs` has those of each group.
    pub(super) fn new(
        proof: &mut Proof,
        group: usize,
        root: NodeId,
        inputs: &[Vec<TemplateInput>],
    ) -> Result<Self> {
        let root = separate(proof, group, root, &inputs[group])?;
        let moves = proof.moves(root);
        let (mut eigenvariables, mut links, mut used) = (Vec::new(), Vec::new(), Vec::new());
        for next in &moves {
            let Move::Infer(id) = *next else { continue };
            let node = &proof.nodes[id.0 as usize];
            eigenvariables.extend(eigenvariable(&proof.terms, node));
            let (target, by) = match node {
                Node::Leaf(Leaf::Link(target, by)) => (*target as usize, by),
                Node::Leaf(Leaf::SelfLink(by)) => (group, by),
                Node::Unary(rule, _) if is_rewrite(*rule) => continue,
                _ => {
                    used.extend(node.terms());
                    continue;
                }
            };
            links.push((target, explicit(&mut proof.terms, &inputs[target], by)?));
        }
        eigenvariables.sort_unstable();
        eigenvariables.dedup();
        let given = inputs[group]
            .iter()
            .copied()
            .chain(eigenvariables.iter().map(|&v| TemplateInput::Variable(v)));
        let given: HashMap<TemplateInput, u32> = given.zip(0..).collect();

        let passed = links.iter().flat_map(|link| &link.1).copied().collect();
        let (arguments, slots) = Recipe::new(&mut proof.terms, passed, &given)?;
        let in_slots = |(group, values): (usize, Vec<Term>)| TemplateLink {
            group,
            slots: values.iter().map(|value| slots[value]).collect(),
            may_be_open: indices_among(&inputs[group], &values)
                .any(|index| proof.terms.open_part(index).is_some()),
        };
        let links = links.into_iter().map(in_slots).collect();

        let unsettled = unsettled(&proof.terms, &used);
        let (formulas, slots) = Recipe::new(&mut proof.terms, used, &given)?;
        let instructions = instructions(proof, &moves, &slots, &unsettled)?;
        let is_inference = |i: &&Instruction| {
            !matches!(i, Instruction::Link(_) | Instruction::Shelve | Instruction::Unshelve(_))
        };
        let inferences = instructions.iter().filter(is_inference).count() as u64;
        Ok(CaseTemplate { eigenvariables, arguments, links, formulas, instructions, inferences })
    }
}

/// The subterms that hold a defined symbol applied to a bound variable. Only in those can a
/// witness make a new redex.
fn unsettled(terms: &Terms, roots: &[Term]) -> HashSet<Term> {
    let mut found = HashSet::new();
    for term in terms.subterms(roots.iter().copied()) {
        let (head, children) = terms.view(term);
        let is_defined =
            matches!(head, Head::Apply(symbol) if terms.declaration(symbol).role == Role::Defined);
        if (is_defined && !terms.is_closed(term))
            || children.iter().any(|child| found.contains(child))
        {
            found.insert(term);
        }
    }
    found
}

/// The two formulas of an ℰ step have the same normal form in every instance, so it drops out.
fn instructions(
    proof: &mut Proof,
    moves: &[Move],
    slots: &TermNumbers,
    unsettled: &HashSet<Term>,
) -> Result<Vec<Instruction>> {
    let mut links = 0..;
    let mut instruction = |next: &Move| {
        Ok(match *next {
            Move::Shelve => Some(Instruction::Shelve),
            Move::Copy(place) => Some(Instruction::Copy(place)),
            Move::Unshelve(place) => Some(Instruction::Unshelve(place)),
            Move::Infer(id) => match *proof.node(id) {
                Node::Leaf(Leaf::Axiom(formula)) => Some(Instruction::Axiom(slots[&formula])),
                Node::Leaf(Leaf::Reflexivity(identity)) => {
                    Some(Instruction::Reflexivity(slots[&identity]))
                }
                Node::Leaf(Leaf::True) => Some(Instruction::True),
                Node::Leaf(Leaf::False) => Some(Instruction::False),
                Node::Leaf(_) => links.next().map(Instruction::Link),
                Node::Unary(rule, _) if is_rewrite(rule) => None,
                Node::Unary(
                    rule @ (Rule::SubstituteLeft(new, identity, places)
                    | Rule::SubstituteRight(new, identity, places)),
                    _,
                ) => {
                    let (side, _) = principal(rule).expect("it is no cut");
                    let t = proof.terms.children(identity)[1];
                    let is_backward = proof.terms.store.instantiate(places, t)? != new;
                    let (identity, places) = (slots[&identity], slots[&places]);
                    Some(Instruction::Replace(Replacement { side, identity, places, is_backward }))
                }
                Node::Unary(rule, _) | Node::Binary(rule, ..) => {
                    let (formula, witness) = terms_of(rule);
                    let may_rewrite = witness.is_some() && unsettled.contains(&formula);
                    let side = principal(rule).filter(|_| may_rewrite).map(|(side, _)| side);
                    Some(Instruction::Rule(
                        rule,
                        [slots[&formula], slots[&witness.unwrap_or(formula)]],
                        side,
                    ))
                }
            },
        })
    };
    moves.iter().filter_map(|next| instruction(next).transpose()).collect()
}
