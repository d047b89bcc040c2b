//! The instances that the quantifiers of a theorem need.
//!
//! | File | Job |
//! |---|---|
//! | `expansion` | The tree of instances, read off a proof whose cuts have no quantifiers |
//! | `needed` | Dropping the instances that it can do without |
//! | `system`, `split` | For all n: a recursive definition of the instances, and its two proofs |

mod expansion;
mod needed;
mod split;
mod system;

use silk_kernel::Side::Left;
use silk_kernel::{Leaf, Rule, Term};

pub(crate) use self::expansion::{ExpansionKind, ExpansionNode, ExpansionTrees};
pub(crate) use self::system::HerbrandSystem;
use self::system::system;
use super::cuts::{self, Aim, Quantifiers, nodes_in_use};
use super::unroll::{TemplateInput, inputs_of, instance_label, parameter_values};
use crate::error::Result;
use crate::proof::{Derived, Node, Proof, Signed};
use crate::{Options, search};

/// An export gives the search for instances so many steps, and none to a proof with more inferences.
const MOST_STEPS_FOR_AN_EXPORT: u64 = 200_000;

pub(crate) enum FoundInstances {
    AtOneIndex(ExpansionTrees),
    ForAll(HerbrandSystem),
}

impl FoundInstances {
    /// A system has no number of instances.
    pub(crate) fn count(&self) -> Option<u64> {
        match self {
            FoundInstances::AtOneIndex(expansion) => Some(expansion.instances()),
            FoundInstances::ForAll(_) => None,
        }
    }

    pub(crate) fn is_minimal(&self) -> bool {
        matches!(self, FoundInstances::AtOneIndex(expansion) if expansion.is_minimal)
    }
}

/// Makes the Herbrand sequent the theorem of the proof or, if its parameters get no values, the
/// schema of the Herbrand system.
pub(crate) fn find(proof: &mut Proof, at: &[u64], options: &Options) -> Result<FoundInstances> {
    let inputs = inputs_of(&proof.terms, proof.theorem());
    match (at, inputs.first()) {
        ([], Some(TemplateInput::Parameter(_))) => {
            system(proof, options).map(FoundInstances::ForAll)
        }
        _ => sequent(proof, at, options).map(FoundInstances::AtOneIndex),
    }
}

/// The instances, if the theorem has quantifiers and a small part of the limits is enough to find
/// and check them. The proof gains their terms, and is otherwise as it was.
pub(crate) fn if_quickly_found(proof: &mut Proof, options: &Options) -> Option<FoundInstances> {
    let most = MOST_STEPS_FOR_AN_EXPORT;
    let mut copy = (proof.nodes.len() as u64 <= most).then(|| proof.clone())?;
    let mut options = Options { progress: None, ..options.clone() };
    options.max_inferences = options.max_inferences.min(most);
    options.search_budget = options.search_budget.min(most);
    options.limits.work = options.limits.work.min(10 * most);
    *copy.terms.store.remaining() = options.limits;
    let statement = &proof.theorem().statement;
    Quantifiers::new(&mut copy.terms).ok()?.are_in(&copy.terms, statement).then_some(())?;
    let found = find(&mut copy, &[], &options).ok()?;
    copy.check(options.limits).ok()?;
    *copy.terms.store.remaining() = *proof.terms.store.remaining();
    proof.terms = copy.terms;
    Some(found)
}

/// Expands the instance with these values for the parameters, and makes its Herbrand sequent the
/// theorem of the proof.
fn sequent(proof: &mut Proof, at: &[u64], options: &Options) -> Result<ExpansionTrees> {
    let values = parameter_values(proof, at)?;
    let mut label = instance_label(proof, &values).unwrap_or_default();
    label.name += if label.name.is_empty() { "herbrand" } else { "_herbrand" };
    let mut quantifiers = Quantifiers::new(&mut proof.terms)?;
    let reduced = cuts::instance(proof, &values, Aim::Expansion, &mut quantifiers, options)?;
    let nodes = nodes_in_use(proof, reduced.root);
    let mut expansion = ExpansionTrees::of(proof, &reduced, &nodes, &mut quantifiers)?;
    let laws = nodes.into_iter().map(|id| proof.node(id)).filter(|node| is_a_law(node));
    let laws: Vec<Node> = laws.cloned().collect();
    drop(reduced);
    proof.drop_loose_nodes();
    let facts = facts(proof, laws)?;
    needed::drop_the_rest(&mut expansion, &mut proof.terms, &facts, options)?;

    let statement = expansion.herbrand_sequent(&mut proof.terms)?;
    let line = search::from_lines(proof, &statement, facts, options)?;
    proof.groups.iter_mut().for_each(|group| group.is_optional = true);
    proof.add_lemma(label, statement, line)?;
    Ok(expansion)
}

/// What a proof uses beyond the rules for the connectives: laws of identity, and links.
fn is_a_law(node: &Node) -> bool {
    matches!(
        node,
        Node::Leaf(Leaf::Link(..) | Leaf::Reflexivity(_))
            | Node::Unary(Rule::SubstituteLeft(..) | Rule::SubstituteRight(..), _)
    )
}

/// Each law as a line of its own.
fn facts(proof: &mut Proof, laws: Vec<Node>) -> Result<Vec<Derived>> {
    let (mut facts, mut seen) = (Vec::new(), hashbrown::HashSet::new());
    for law in laws {
        let line = match law {
            Node::Leaf(leaf) => proof.leaf(leaf, None)?,
            Node::Unary(
                rule @ (Rule::SubstituteLeft(new, identity, places)
                | Rule::SubstituteRight(new, identity, places)),
                _,
            ) => {
                let axiom =
                    proof.replaced(new, identity, places).and_then(|old| proof.axiom(old))?;
                proof.weaken(axiom, Left, identity).and_then(|line| proof.unary(rule, line))?
            }
            _ => continue,
        };
        let line = in_normal_form(proof, line, None)?;
        let mut formulas: Vec<Signed> = line.sequent.formulas().collect();
        formulas.sort_unstable();
        if seen.insert(formulas) {
            facts.push(line);
        }
    }
    Ok(facts)
}

/// Normalises each formula of a line but the one that is spared.
fn in_normal_form(proof: &mut Proof, mut line: Derived, spared: Option<Term>) -> Result<Derived> {
    let formulas: Vec<Signed> = line.sequent.formulas().collect();
    for (side, formula) in formulas.into_iter().filter(|formula| Some(formula.1) != spared) {
        let normal = proof.terms.store.normalize(formula)?;
        line = proof.rewrite(line, side, formula, normal)?;
    }
    Ok(line)
}
