//! A certificate as the harness holds it, right or wrong.

use silk_certs::{Op, Version};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Side};

use crate::expr::{Expr, Images, Sequent, map_sequent};
use crate::theory::Theory;

#[derive(Clone, Debug)]
pub(crate) struct Script {
    pub(crate) version: Version,
    pub(crate) theory: Theory,
    pub(crate) steps: Vec<Step>,
}

/// Which of Ax₁:r, Ax₂:r and Ax:l places a leaf, in the order of their codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    NewGroup,
    NewPair,
    StepCase,
}

pub(crate) const PLACES: [Place; 3] = [Place::NewGroup, Place::NewPair, Place::StepCase];

#[derive(Clone, Debug)]
pub(crate) enum Leaf {
    Axiom(Expr),
    True,
    False,
    Reflexivity(Expr),
    Link(u32, Images),
    SelfLink(Images),
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Leaf(Place, Leaf),
    /// A rule of LK: its principal formula, and then its term, or the formula that it replaces, or
    /// its identity and its places.
    Rule(Op, Vec<Expr>),
    /// `ClBc` or `ClBcPlain`.
    Base(Op, Sequent),
    /// `Copy`, `Unshelve` or `Focus`.
    Numbered(Op, u32),
    Bare(Op),
}

/// What an inference takes from each premise, and what it adds to the conclusion.
pub(crate) struct Shape {
    pub(crate) auxiliary: Vec<Sequent>,
    pub(crate) principal: Sequent,
}

impl Step {
    /// The terms that the step holds.
    pub(crate) fn terms(&self) -> Vec<&Expr> {
        match self {
            Step::Leaf(_, Leaf::Link(_, by) | Leaf::SelfLink(by)) => {
                by.indices.iter().chain(by.terms.iter().map(|pair| &pair.1)).collect()
            }
            Step::Leaf(_, Leaf::Axiom(formula) | Leaf::Reflexivity(formula)) => vec![formula],
            Step::Rule(_, terms) => terms.iter().collect(),
            Step::Base(_, sequent) => sequent.iter().map(|entry| &entry.1).collect(),
            _ => vec![],
        }
    }

    /// The step with each of its terms changed.
    pub(crate) fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Step {
        let mut images = |by: &Images| Images {
            indices: by.indices.iter().map(&mut change).collect(),
            terms: by.terms.iter().map(|(variable, term)| (*variable, change(term))).collect(),
            schematic: by.schematic.clone(),
        };
        match self {
            Step::Leaf(at, Leaf::Link(group, by)) => {
                Step::Leaf(*at, Leaf::Link(*group, images(by)))
            }
            Step::Leaf(at, Leaf::SelfLink(by)) => Step::Leaf(*at, Leaf::SelfLink(images(by))),
            Step::Leaf(at, Leaf::Axiom(formula)) => Step::Leaf(*at, Leaf::Axiom(change(formula))),
            Step::Leaf(at, Leaf::Reflexivity(identity)) => {
                Step::Leaf(*at, Leaf::Reflexivity(change(identity)))
            }
            Step::Rule(op, terms) => Step::Rule(*op, terms.iter().map(change).collect()),
            Step::Base(op, sequent) => Step::Base(*op, map_sequent(sequent, change)),
            other => other.clone(),
        }
    }
}

impl Leaf {
    /// The sequent of an axiom. That of a link depends on its target.
    pub(crate) fn axiom_sequent(&self) -> Option<Sequent> {
        match self {
            Leaf::Axiom(formula) => Some(vec![(Left, formula.clone()), (Right, formula.clone())]),
            Leaf::True => Some(vec![(Right, Expr::leaf(Head::True))]),
            Leaf::False => Some(vec![(Left, Expr::leaf(Head::False))]),
            Leaf::Reflexivity(identity) => Some(vec![(Right, identity.clone())]),
            Leaf::Link(..) | Leaf::SelfLink(_) => None,
        }
    }
}

/// The rules of LK as a table, without their side conditions. `None` if the terms don't suit.
pub(crate) fn shape(op: Op, terms: &[Expr]) -> Option<Shape> {
    let formula = terms.first()?;
    let l = |formula: &Expr| (Left, formula.clone());
    let r = |formula: &Expr| (Right, formula.clone());
    let (auxiliary, side) = match (op, formula.head(), formula.children(), &terms[1..]) {
        (Op::Cut, ..) => (vec![vec![r(formula)], vec![l(formula)]], None),
        (Op::WeakenLeft, ..) => (vec![vec![]], Some(Left)),
        (Op::WeakenRight, ..) => (vec![vec![]], Some(Right)),
        (Op::ContractLeft, ..) => (vec![vec![l(formula); 2]], Some(Left)),
        (Op::ContractRight, ..) => (vec![vec![r(formula); 2]], Some(Right)),
        (Op::RewriteLeft, _, _, [old]) => (vec![vec![l(old)]], Some(Left)),
        (Op::RewriteRight, _, _, [old]) => (vec![vec![r(old)]], Some(Right)),
        (Op::NotLeft, Head::Not, [a], _) => (vec![vec![r(a)]], Some(Left)),
        (Op::NotRight, Head::Not, [a], _) => (vec![vec![l(a)]], Some(Right)),
        (Op::AndLeft, Head::And, [a, b], _) => (vec![vec![l(a), l(b)]], Some(Left)),
        (Op::AndRight, Head::And, [a, b], _) => (vec![vec![r(a)], vec![r(b)]], Some(Right)),
        (Op::OrLeft, Head::Or, [a, b], _) => (vec![vec![l(a)], vec![l(b)]], Some(Left)),
        (Op::OrRight, Head::Or, [a, b], _) => (vec![vec![r(a), r(b)]], Some(Right)),
        (Op::ImpliesLeft, Head::Implies, [a, b], _) => (vec![vec![r(a)], vec![l(b)]], Some(Left)),
        (Op::ImpliesRight, Head::Implies, [a, b], _) => (vec![vec![l(a), r(b)]], Some(Right)),
        (Op::ForallLeft, Head::Forall(sort), [body], [term])
        | (Op::ExistsLeft, Head::Exists(sort), [body], [term]) => {
            (vec![vec![l(&body.instantiate(sort, term))]], Some(Left))
        }
        (Op::ForallRight, Head::Forall(sort), [body], [term])
        | (Op::ExistsRight, Head::Exists(sort), [body], [term]) => {
            (vec![vec![r(&body.instantiate(sort, term))]], Some(Right))
        }
        (Op::SubstituteLeft, _, _, [by, places]) => return replacement(Left, formula, by, places),
        (Op::SubstituteRight, _, _, [by, places]) => {
            return replacement(Right, formula, by, places);
        }
        _ => return None,
    };
    Some(Shape { auxiliary, principal: Vec::from_iter(side.map(|side| (side, formula.clone()))) })
}

fn replacement(side: Side, new: &Expr, identity: &Expr, places: &Expr) -> Option<Shape> {
    let (Head::Equals(sort), [s, t]) = (identity.head(), identity.children()) else { return None };
    let body = places.children().first().filter(|_| places.head() == Head::Forall(sort))?;
    let instances = [s, t].map(|term| body.instantiate(sort, term));
    let old = &instances[1 - instances.iter().position(|instance| instance == new)?];
    let beside_identity = |formula: &Expr| vec![(Left, identity.clone()), (side, formula.clone())];
    Some(Shape { auxiliary: vec![beside_identity(old)], principal: beside_identity(new) })
}

/// The ops of the rules of LK that have premises.
pub(crate) fn rule_ops() -> Vec<Op> {
    let first_version = &Op::ALL[Op::WeakenLeft as usize..=Op::RewriteRight as usize];
    [first_version, &[Op::SubstituteLeft, Op::SubstituteRight]].concat()
}
