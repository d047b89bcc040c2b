//! Whole groups: lemmas, and three kinds of induction.

use silk_certs::Op;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Role, Sort};

use super::definitions::RELATION;
use super::derivation::Derivation;
use super::terms::Scope;
use super::{Damage, Generator};
use crate::expr::{Expr, Images, Sequent};
use crate::script::{Leaf, Step};
use crate::theory::Declaration;

const LONGEST_DERIVATION: usize = 9;

/// The cases of a group, before they are laid out as steps.
pub(super) struct Plan {
    pub(super) statement: Sequent,
    pub(super) is_invariant: bool,
    pub(super) base: Derivation,
    pub(super) step: Option<Derivation>,
}

/// An induction on A(n), whose self link moves variables and further parameters.
struct Induction {
    goal: Expr,
    by: Images,
    /// The variables and further parameters in the goal or in their images.
    moving: Vec<(Expr, Sort)>,
}

fn n() -> Expr {
    Expr::parameter(0)
}

fn zero() -> Expr {
    Expr::numeral(0)
}

impl Plan {
    fn induction(statement: Sequent, base: Derivation, step: Derivation) -> Plan {
        Plan { statement, is_invariant: true, base, step: Some(step) }
    }
}

impl Generator<'_, '_> {
    pub(super) fn group(&mut self) -> Vec<Step> {
        let mut plan = match (self.pending, self.dice.below(8)) {
            (Some(Damage::Stride | Damage::Start | Damage::TwoInvariants), 0..6) => {
                self.induction_from_a_hypothesis()
            }
            (Some(Damage::Circle), _) if self.strikes(Damage::Circle) => self.circle(),
            (Some(Damage::OpenSelfLink), _) if self.strikes(Damage::OpenSelfLink) => {
                self.open_circle()
            }
            (_, 0..4) => self.lemma(),
            (_, 4 | 5) => self.needless_induction(),
            (_, 6) => self.induction_from_a_hypothesis(),
            _ => self.induction_along_a_definition(),
        };
        if self.strikes(Damage::Statement) {
            self.misstate(&mut plan.statement);
        }
        let closes_at_zero = plan.is_invariant && plan.step.is_none();
        let by = if closes_at_zero { Images::at(&zero()) } else { Images::default() };
        self.claims.push(by.apply(&plan.statement));
        self.lay_out(&plan)
    }

    fn lemma(&mut self) -> Plan {
        let proof = self.derivation(self.scale.bound(LONGEST_DERIVATION), None);
        let is_invariant = self.dice.one_in(6);
        let base = if is_invariant { proof.at(&zero()) } else { proof.clone() };
        Plan { statement: proof.sequent, is_invariant, base, step: None }
    }

    /// Any statement that holds for all n. Its step case uses self links freely, in a detour.
    fn needless_induction(&mut self) -> Plan {
        let proof = self.derivation(self.scale.bound(LONGEST_DERIVATION), None);
        let mut step = proof.at(&n().plus(1));
        if !self.dice.one_in(4) {
            step = step.after(self.derivation(LONGEST_DERIVATION / 2, Some(&proof.sequent)));
        }
        Plan::induction(proof.sequent.clone(), proof.at(&zero()), step)
    }

    /// ∀x̄. A(0), ∀k x̄. A(k)σ → A(k + 1) ⊢ A(n).
    fn induction_from_a_hypothesis(&mut self) -> Plan {
        let Induction { goal, by, moving } = self.induction(Scope::OPEN);
        let stride = if self.strikes(Damage::Stride) { self.dice.among([2, 0]) } else { 1 };
        let first = goal.at(&Expr::numeral(self.strikes(Damage::Start).into()));
        let next = goal.at(&n().plus(stride));
        let has_two = self.strikes(Damage::TwoInvariants);
        let assumed = if has_two { self.with_the_same_base(&goal) } else { goal.clone() };
        let implication = assumed.substitute(&by).join(Head::Implies, &next);
        let all = [&moving[..], &[(n(), Sort::Nat)]].concat();
        let hypothesis = Derivation::axiom(&implication).close_left(&implication, &all);

        let mut base = Derivation::axiom(&first);
        let start = base.close_left(&first, &moving);
        base.weaken(Left, &hypothesis);
        let sequent = |goal: &Expr| {
            vec![(Left, start.clone()), (Left, hypothesis.clone()), (Right, goal.clone())]
        };

        let mut step = Derivation::self_link(&sequent(&assumed), by);
        step.merge(Op::ImpliesLeft, &implication, Derivation::axiom(&next));
        step.close_left(&implication, &all);
        step.infer(Op::ContractLeft, &[&hypothesis]);
        if has_two {
            step.steps.insert(0, Step::Base(Op::ClBc, sequent(&assumed)));
            step = step.after(Derivation::initial(Leaf::True));
        }
        Plan::induction(sequent(&goal), base, step)
    }

    /// H(n, x̄) ⊢ A(n), where H(0, x̄) := A(0) and H(k + 1, x̄) := H(k, x̄σ) ∧ (A(k)σ → A(k + 1)).
    fn induction_along_a_definition(&mut self) -> Plan {
        let Induction { goal, by, moving } =
            self.induction(Scope { has_schematic: false, ..Scope::OPEN });
        let all = [&[(n(), Sort::Nat)], &moving[..]].concat();
        let (arguments, sorts): (Vec<Expr>, Vec<Sort>) = all.iter().cloned().unzip();
        let history = Expr::new(Head::Apply(self.theory.next_symbol()), arguments);
        let (first, next) = (goal.at(&zero()), goal.at(&n().plus(1)));
        let implication = goal.substitute(&by).join(Head::Implies, &next);
        let unfolded = history.substitute(&by).join(Head::And, &implication);

        let with_slots = |term: &Expr, leaves: &[(Expr, Sort)]| {
            term.replace(&mut |part, _| {
                let number = leaves.iter().position(|(leaf, _)| leaf == part)?;
                Some(Expr::leaf(Head::Slot(leaves[number].1, number as u32)))
            })
        };
        let (at_zero, at_next) = (history.at(&zero()), history.at(&n().plus(1)));
        let equations = vec![
            [&at_zero, &first].map(|side| with_slots(side, &moving)),
            [&at_next, &unfolded].map(|side| with_slots(side, &all)),
        ];
        let declaration = Declaration::new(Role::Defined, &sorts, Sort::Prop);
        self.theory.add(Declaration { equations, order: vec![0], ..declaration });

        let statement = vec![(Left, history), (Right, goal)];
        let mut base = Derivation::axiom(&first);
        base.infer(Op::RewriteLeft, &[&at_zero, &first]);
        let mut step = Derivation::self_link(&statement, by);
        step.merge(Op::ImpliesLeft, &implication, Derivation::axiom(&next));
        step.infer(Op::AndLeft, &[&unfolded]);
        step.infer(Op::RewriteLeft, &[&at_next, &unfolded]);
        Plan::induction(statement, base, step)
    }

    /// A(0) ⊢ A(n) with a step case that rests on itself, or ⊢ A(0) with such a base case.
    fn circle(&mut self) -> Plan {
        let goal = self.induction(Scope::OPEN).goal;
        if self.dice.one_in(4) {
            let statement = vec![(Right, goal.at(&zero()))];
            let [base, step] =
                [zero(), n()].map(|at| Derivation::self_link(&statement, Images::at(&at)));
            return Plan::induction(statement, base, step);
        }
        let statement = vec![(Left, goal.at(&zero())), (Right, goal.clone())];
        let next = Images::at(&n().plus(1));
        let mut step = Derivation::self_link(&statement, next.clone());
        if self.dice.one_in(3) {
            step = Derivation::leaf(Leaf::Link(self.claims.len() as u32, next), step.sequent);
        }
        Plan::induction(statement, Derivation::axiom(&goal.at(&zero())), step)
    }

    /// A(0) ⊢ A(n), with a step case that gets ∀k.A(k) from a self link at k.
    fn open_circle(&mut self) -> Plan {
        let goal = self.induction(Scope::OPEN).goal;
        let (first, next) = (goal.at(&zero()), goal.at(&n().plus(1)));
        let statement = vec![(Left, first.clone()), (Right, goal.clone())];
        let variable = self.theory.add(Declaration::new(Role::Variable, &[], Sort::Nat));
        let k = Expr::leaf(Head::Apply(variable));
        let mut step = Derivation::self_link(&statement, Images::at(&k));
        let all = step.quantify(Op::ForallRight, &goal.at(&k), (&k, Sort::Nat), &mut || true);
        let mut instance = Derivation::axiom(&next);
        instance.infer(Op::ForallLeft, &[&all, &n().plus(1)]);
        step.merge(Op::Cut, &all, instance);
        Plan::induction(statement, Derivation::axiom(&first), step)
    }

    fn induction(&mut self, scope: Scope) -> Induction {
        let mut tries =
            (0..4).map(|_| self.bulky(scope, |this, scope| this.term(Sort::Prop, 2, scope)));
        let goal = tries
            .find(|goal| goal.mentions(Head::Parameter(0)))
            .unwrap_or_else(|| n().join(Head::Apply(RELATION), &self.term(Sort::Ind, 1, scope)));
        let mut by = Images::at(&n());
        for number in 1..self.parameters as u32 {
            let stays = !goal.mentions(Head::Parameter(number));
            by.indices.push(if stays { Expr::parameter(number) } else { self.index(1, scope) });
        }
        for (leaf, sort) in self.moving_in([&goal]) {
            if let Head::Apply(variable) = leaf.head() {
                by.terms.push((variable, self.term(sort, 1, scope)));
            }
        }
        let images = by.indices.iter().chain(by.terms.iter().map(|pair| &pair.1));
        let moving = self.moving_in(images.chain([&goal]));
        Induction { goal, by, moving }
    }

    fn moving_in<'e>(&self, terms: impl IntoIterator<Item = &'e Expr>) -> Vec<(Expr, Sort)> {
        let mut moving = Vec::new();
        for part in terms.into_iter().flat_map(Expr::parts).filter(|it| it.children().is_empty()) {
            let moves = matches!(part.head(), Head::Parameter(1..))
                || self.theory.role(part) == Some(Role::Variable);
            let entry = (part.clone(), self.theory.sort(part));
            if moves && !moving.contains(&entry) {
                moving.push(entry);
            }
        }
        moving
    }

    /// Another formula with the same instance at 0.
    fn with_the_same_base(&mut self, formula: &Expr) -> Expr {
        formula.replace(&mut |part, _| match part.head() {
            Head::Zero | Head::Parameter(0) => Some(self.dice.among([zero(), n()])),
            _ => None,
        })
    }
}
