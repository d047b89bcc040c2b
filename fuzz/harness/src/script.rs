//! A certificate as the harness holds it, right or wrong.

use silk_certs::{Kind, Op, Version};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Role, Side, Sort, Symbol};
use smallvec::{SmallVec, smallvec};

use crate::expr::{Expr, ExprMap, Exprs, Images, Sequent, map_sequent};
use crate::theory::Theory;

#[derive(Clone, Debug)]
pub(crate) struct Script {
    pub(crate) version: Version,
    pub(crate) kind: Kind,
    /// How many needless term records are written among the others.
    pub(crate) padding: usize,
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

/// Each at the index of its code.
pub(crate) const SORTS: [Sort; 3] = [Sort::Nat, Sort::Ind, Sort::Prop];
pub(crate) const ROLES: [Role; 3] = [Role::Uninterpreted, Role::Variable, Role::Defined];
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
    Rule(Op, Exprs),
    /// `ClBc` or `ClBcPlain`.
    Base(Op, Sequent),
    /// `Copy`, `Unshelve` or `Focus`.
    Numbered(Op, u32),
    Bare(Op),
}

type Formulas = SmallVec<[(Side, Expr); 2]>;

/// What an inference takes from each premise, and what it adds to the conclusion.
pub(crate) struct Shape {
    pub(crate) auxiliary: SmallVec<[Formulas; 2]>,
    pub(crate) principal: Formulas,
}

impl Script {
    pub(crate) fn new(version: Version, theory: Theory, steps: Vec<Step>) -> Script {
        Script { version, kind: Kind::Silk, padding: 0, theory, steps }
    }

    /// The terms of its steps and equations.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Expr> {
        let sides = self.theory.symbols.iter().flat_map(|it| it.equations.iter().flatten());
        self.steps.iter().flat_map(Step::terms).chain(sides)
    }

    /// The script with each of those changed.
    pub(crate) fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Script {
        let mut theory = self.theory.clone();
        for side in theory.symbols.iter_mut().flat_map(|it| it.equations.iter_mut().flatten()) {
            *side = change(side);
        }
        let steps = self.steps.iter().map(|step| step.map(&mut change)).collect();
        Script { theory, steps, ..*self }
    }

    /// The script with other numbers for the symbols in its terms and links.
    pub(crate) fn rename(&self, image: &dyn Fn(Symbol) -> Symbol) -> Script {
        let mut known = ExprMap::default();
        let mut script = self.map(|term| term.rename(image, &mut known));
        for step in &mut script.steps {
            if let Step::Leaf(_, Leaf::Link(_, by) | Leaf::SelfLink(by)) = step {
                by.terms.iter_mut().for_each(|pair| pair.0 = image(pair.0));
                by.schematic.iter_mut().for_each(|pair| *pair = (image(pair.0), image(pair.1)));
            }
        }
        script
    }
}

impl Step {
    /// The terms that the step holds.
    pub(crate) fn terms(&self) -> SmallVec<[&Expr; 4]> {
        match self {
            Step::Leaf(_, Leaf::Link(_, by) | Leaf::SelfLink(by)) => {
                by.indices.iter().chain(by.terms.iter().map(|pair| &pair.1)).collect()
            }
            Step::Leaf(_, Leaf::Axiom(formula) | Leaf::Reflexivity(formula)) => smallvec![formula],
            Step::Rule(_, terms) => terms.iter().collect(),
            Step::Base(_, sequent) => sequent.iter().map(|entry| &entry.1).collect(),
            _ => smallvec![],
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
    let (auxiliary, side): (SmallVec<[Formulas; 2]>, _) =
        match (op, formula.head(), formula.children(), &terms[1..]) {
            (Op::Cut, ..) => (smallvec![smallvec![r(formula)], smallvec![l(formula)]], None),
            (Op::WeakenLeft, ..) => (smallvec![smallvec![]], Some(Left)),
            (Op::WeakenRight, ..) => (smallvec![smallvec![]], Some(Right)),
            (Op::ContractLeft, ..) => (smallvec![smallvec![l(formula); 2]], Some(Left)),
            (Op::ContractRight, ..) => (smallvec![smallvec![r(formula); 2]], Some(Right)),
            (Op::RewriteLeft, _, _, [old]) => (smallvec![smallvec![l(old)]], Some(Left)),
            (Op::RewriteRight, _, _, [old]) => (smallvec![smallvec![r(old)]], Some(Right)),
            (Op::NotLeft, Head::Not, [a], _) => (smallvec![smallvec![r(a)]], Some(Left)),
            (Op::NotRight, Head::Not, [a], _) => (smallvec![smallvec![l(a)]], Some(Right)),
            (Op::AndLeft, Head::And, [a, b], _) => (smallvec![smallvec![l(a), l(b)]], Some(Left)),
            (Op::AndRight, Head::And, [a, b], _) => {
                (smallvec![smallvec![r(a)], smallvec![r(b)]], Some(Right))
            }
            (Op::OrLeft, Head::Or, [a, b], _) => {
                (smallvec![smallvec![l(a)], smallvec![l(b)]], Some(Left))
            }
            (Op::OrRight, Head::Or, [a, b], _) => (smallvec![smallvec![r(a), r(b)]], Some(Right)),
            (Op::ImpliesLeft, Head::Implies, [a, b], _) => {
                (smallvec![smallvec![r(a)], smallvec![l(b)]], Some(Left))
            }
            (Op::ImpliesRight, Head::Implies, [a, b], _) => {
                (smallvec![smallvec![l(a), r(b)]], Some(Right))
            }
            (Op::ForallLeft, Head::Forall(sort), [body], [term])
            | (Op::ExistsLeft, Head::Exists(sort), [body], [term]) => {
                (smallvec![smallvec![l(&body.instantiate(sort, term))]], Some(Left))
            }
            (Op::ForallRight, Head::Forall(sort), [body], [term])
            | (Op::ExistsRight, Head::Exists(sort), [body], [term]) => {
                (smallvec![smallvec![r(&body.instantiate(sort, term))]], Some(Right))
            }
            (Op::SubstituteLeft, _, _, [by, places]) => {
                return replacement(Left, formula, by, places);
            }
            (Op::SubstituteRight, _, _, [by, places]) => {
                return replacement(Right, formula, by, places);
            }
            _ => return None,
        };
    Some(Shape {
        auxiliary,
        principal: Formulas::from_iter(side.map(|side| (side, formula.clone()))),
    })
}

fn replacement(side: Side, new: &Expr, identity: &Expr, places: &Expr) -> Option<Shape> {
    let (Head::Equals(sort), [s, t]) = (identity.head(), identity.children()) else { return None };
    let body = places.children().first().filter(|_| places.head() == Head::Forall(sort))?;
    let instances = [s, t].map(|term| body.instantiate(sort, term));
    let old = &instances[1 - instances.iter().position(|instance| instance == new)?];
    let beside_identity =
        |formula: &Expr| smallvec![(Left, identity.clone()), (side, formula.clone())];
    Some(Shape { auxiliary: smallvec![beside_identity(old)], principal: beside_identity(new) })
}

/// The ops of the rules of LK that have premises.
pub(crate) const RULES: [Op; 21] = {
    use Op::*;
    [
        WeakenLeft,
        WeakenRight,
        ContractLeft,
        ContractRight,
        Cut,
        NotLeft,
        NotRight,
        AndLeft,
        AndRight,
        OrLeft,
        OrRight,
        ImpliesLeft,
        ImpliesRight,
        ForallLeft,
        ForallRight,
        ExistsLeft,
        ExistsRight,
        RewriteLeft,
        RewriteRight,
        SubstituteLeft,
        SubstituteRight,
    ]
};

pub(crate) fn is_binary(op: Op) -> bool {
    matches!(op, Op::Cut | Op::AndRight | Op::OrLeft | Op::ImpliesLeft)
}

/// A rule with as many terms as it needs. If there are too few, they are used again.
pub(crate) fn rule(op: Op, terms: &[Expr]) -> Step {
    Step::Rule(op, terms.iter().cycle().take(op.fields().len()).cloned().collect())
}
