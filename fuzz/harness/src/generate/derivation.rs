//! A derivation in LK with links, built from its leaves down.

use silk_certs::Op;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Side, Sort};

use crate::expr::{Expr, Exprs, Images, Sequent, take};
use crate::script::{Leaf, Place, Step, shape};

/// Premises come before their rule. The places of leaves and on the shelf are filled in when it is
/// laid out in a group, and so is the choice of `CcR` or `CcL`.
#[derive(Clone)]
pub(super) struct Derivation {
    pub(super) sequent: Sequent,
    pub(super) steps: Vec<Step>,
}

pub(super) fn by_side<T>(side: Side, left: T, right: T) -> T {
    if side == Left { left } else { right }
}

impl Derivation {
    pub(super) fn leaf(leaf: Leaf, sequent: Sequent) -> Self {
        Derivation { sequent, steps: vec![Step::Leaf(Place::NewPair, leaf)] }
    }

    pub(super) fn initial(leaf: Leaf) -> Self {
        let sequent = leaf.axiom_sequent().expect("a link has its own constructor");
        Derivation::leaf(leaf, sequent)
    }

    pub(super) fn axiom(formula: &Expr) -> Self {
        Derivation::initial(Leaf::Axiom(formula.clone()))
    }

    pub(super) fn self_link(invariant: &Sequent, by: Images) -> Self {
        let sequent = by.apply(invariant);
        Derivation::leaf(Leaf::SelfLink(by), sequent)
    }

    pub(super) fn side(&self, side: Side) -> Vec<Expr> {
        self.sequent.iter().filter(|entry| entry.0 == side).map(|entry| entry.1.clone()).collect()
    }

    /// Adds an inference, with or without the formulas that it needs. The contexts of a binary
    /// rule's premises must be here already.
    pub(super) fn infer(&mut self, op: Op, terms: &[&Expr]) {
        let terms: Exprs = terms.iter().copied().cloned().collect();
        if let Some(shape) = shape(op, &terms) {
            _ = shape.auxiliary.iter().all(|formulas| take(&mut self.sequent, formulas));
            self.sequent.extend(shape.principal);
        }
        self.steps.push(Step::Rule(op, terms));
    }

    pub(super) fn merge(&mut self, op: Op, formula: &Expr, second: Derivation) {
        self.sequent.extend(second.sequent);
        self.steps.extend(second.steps);
        self.infer(op, &[formula]);
    }

    pub(super) fn weaken(&mut self, side: Side, formula: &Expr) {
        self.infer(by_side(side, Op::WeakenLeft, Op::WeakenRight), &[formula]);
    }

    /// Binds the occurrences of `term` that `is_chosen` picks, and returns the principal formula.
    pub(super) fn quantify(
        &mut self,
        op: Op,
        formula: &Expr,
        (term, sort): (&Expr, Sort),
        is_chosen: &mut dyn FnMut() -> bool,
    ) -> Expr {
        let body = formula.bind(term, sort, is_chosen);
        let is_universal = matches!(op, Op::ForallLeft | Op::ForallRight);
        let principal =
            body.under(if is_universal { Head::Forall(sort) } else { Head::Exists(sort) });
        self.infer(op, &[&principal, term]);
        principal
    }

    /// Closes a formula on the left universally over the terms, and returns the result.
    pub(super) fn close_left(&mut self, formula: &Expr, over: &[(Expr, Sort)]) -> Expr {
        over.iter().fold(formula.clone(), |formula, (term, sort)| {
            self.quantify(Op::ForallLeft, &formula, (term, *sort), &mut || true)
        })
    }

    /// Gathers the whole sequent in one formula on the right, and returns that.
    pub(super) fn fold(&mut self) -> Expr {
        if self.side(Right).is_empty() {
            self.weaken(Right, &Expr::leaf(Head::False));
        }
        let mut rights = self.side(Right).into_iter();
        let mut whole = rights.next().expect("it was just weakened");
        for formula in rights {
            whole = formula.join(Head::Or, &whole);
            self.infer(Op::OrRight, &[&whole]);
        }
        for formula in self.side(Left) {
            whole = formula.join(Head::Implies, &whole);
            self.infer(Op::ImpliesRight, &[&whole]);
        }
        whole
    }

    /// The same end, with a detour through another derivation.
    pub(super) fn after(mut self, mut detour: Derivation) -> Self {
        let formula = detour.fold();
        self.weaken(Left, &formula);
        detour.merge(Op::Cut, &formula, self);
        detour
    }

    /// The derivation with an index for n. It must hold no self link.
    pub(super) fn at(&self, index: &Expr) -> Self {
        let step = |step: &Step| {
            let mut step = step.map(|term| term.at(index));
            if let Step::Leaf(_, Leaf::Link(_, by)) = &mut step
                && by.indices.is_empty()
            {
                by.indices.push(index.clone());
            }
            step
        };
        let sequent = Images::at(index).apply(&self.sequent);
        Derivation { sequent, steps: self.steps.iter().map(step).collect() }
    }
}
