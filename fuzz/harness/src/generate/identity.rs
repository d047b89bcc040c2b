//! Reflexivity and substitution, right and wrong.

use silk_certs::Op;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Role, Side, Sort};

use super::definitions::CONSTANT;
use super::derivation::{Derivation, by_side};
use super::terms::Scope;
use super::{Damage, Generator};
use crate::expr::{Expr, take};
use crate::script::{Leaf, rule};
use crate::theory::Declaration;

/// An identity, the side of it that goes, and the side that comes in its place.
struct Exchange {
    identity: Expr,
    sort: Sort,
    from: Expr,
    to: Expr,
}

impl Exchange {
    fn new(sort: Sort, from: Expr, to: Expr, is_backwards: bool) -> Self {
        let (s, t) = if is_backwards { (&to, &from) } else { (&from, &to) };
        Exchange { identity: s.join(Head::Equals(sort), t), sort, from, to }
    }

    /// Weakens, unless the identity is on the left already, beside the formula to be changed.
    fn supply(&self, derivation: &mut Derivation, side: Side, old: &Expr) {
        let needed = [(side, old.clone()), (Left, self.identity.clone())];
        if !take(&mut derivation.sequent.clone(), &needed) {
            derivation.weaken(Left, &self.identity);
        }
    }

    /// Takes the step from `old` to `new`, whether or not the places justify it.
    fn apply(&self, derivation: &mut Derivation, side: Side, [old, new, places]: [Expr; 3]) {
        take(&mut derivation.sequent, &[(side, old)]);
        derivation.sequent.push((side, new.clone()));
        let op = by_side(side, Op::SubstituteLeft, Op::SubstituteRight);
        derivation.steps.push(rule(op, &[new, self.identity.clone(), places]));
    }
}

impl Generator<'_, '_> {
    pub(super) fn reflexivity(&mut self) -> Derivation {
        let sort = self.sort();
        let term = self.term(sort, 2, Scope::OPEN);
        Derivation::initial(Leaf::Reflexivity(term.join(Head::Equals(sort), &term)))
    }

    /// =:l or =:r, at most of the occurrences of one side of an identity.
    pub(super) fn substitute(&mut self, derivation: &mut Derivation, side: Side, old: &Expr) {
        let exchange = self.exchange(derivation, old);
        let Exchange { sort, from, to, .. } = &exchange;
        let body = old.bind(from, *sort, &mut || !self.dice.one_in(4));
        let (new, places) = (body.instantiate(*sort, to), body.under(Head::Forall(*sort)));
        exchange.supply(derivation, side, old);
        exchange.apply(derivation, side, [old.clone(), new, places]);
    }

    /// With an identity that the derivation assumes, or a new one about a term of the formula.
    fn exchange(&mut self, derivation: &Derivation, formula: &Expr) -> Exchange {
        let mut assumed = derivation.side(Left);
        assumed.retain(|it| matches!(it.head(), Head::Equals(Sort::Nat | Sort::Ind)));
        let is_backwards = self.dice.one_in(2);
        if let Some(identity) = self.dice.pick(&assumed).filter(|_| self.dice.one_in(2))
            && let Head::Equals(sort) = identity.head()
        {
            let [from, to] =
                [is_backwards, !is_backwards].map(|at| identity.children()[at as usize].clone());
            return Exchange { identity, sort, from, to };
        }
        let from = self.subterm(formula);
        let sort = self.theory.sort(&from);
        Exchange::new(sort, from, self.term(sort, 1, Scope::OPEN), is_backwards)
    }

    fn wrong_reflexivity(&mut self) -> Derivation {
        let sort = self.sort();
        let (term, equals) = (self.term(sort, 2, Scope::OPEN), Head::Equals(sort));
        let twice = |head, term: Expr| term.join(head, &term);
        Derivation::initial(Leaf::Reflexivity(match self.dice.below(5) {
            0 | 1 => term.join(equals, &self.near_miss(&term)),
            2 => term.join(equals, &self.theory.normalize(&term).unwrap_or(term.clone())),
            3 => twice(equals, Expr::leaf(Head::Bound(sort, 0))),
            _ => twice(Head::And, self.formula()),
        }))
    }

    /// An identity with a side that is not of its sort, or between formulas.
    fn mixed_identity(&mut self) -> Expr {
        use Sort::{Ind, Nat, Prop};
        let (own, other) = self.dice.among([(Nat, Ind), (Ind, Nat)]);
        let [sort, left, right] =
            self.dice.among([[own, own, other], [own, other, own], [own, other, other], [Prop; 3]]);
        let [left, right] = [left, right].map(|sort| self.term(sort, 1, Scope::OPEN));
        left.join(Head::Equals(sort), &right)
    }

    fn wrong_substitution(&mut self, derivation: &mut Derivation, side: Side, old: &Expr) {
        let exchange = self.exchange(derivation, old);
        let Exchange { identity, sort, from, to } = &exchange;
        let body = old.bind(from, *sort, &mut || true);
        let (mut new, mut places) = (body.instantiate(*sort, to), body.under(Head::Forall(*sort)));
        let fault = self.dice.below(7);
        match fault {
            // The identity is missing, or on the wrong side.
            0 => {}
            1 => derivation.weaken(Right, identity),
            _ => exchange.supply(derivation, side, old),
        }
        match fault {
            2 => new = self.near_miss(&new),
            3 => places = self.near_miss(&places),
            4 => drop(take(&mut derivation.sequent, &[(Left, identity.clone())])),
            5 => {
                // The kernel infers the old formula, so it takes this for a step from A(t) too.
                new = self.formula();
                let other = body.instantiate(*sort, to);
                derivation.weaken(side, &other);
                return exchange.apply(derivation, side, [other, new, places]);
            }
            6 => {
                // One occurrence serves as the identity and as the formula that it changes.
                let body = identity.bind(from, *sort, &mut || true);
                (new, places) = (body.instantiate(*sort, to), body.under(Head::Forall(*sort)));
                exchange.apply(derivation, Left, [identity.clone(), new, places]);
                return derivation.sequent.push((Left, identity.clone()));
            }
            _ => {}
        }
        exchange.apply(derivation, side, [old.clone(), new, places]);
    }

    /// From s = y and a formula with s under a quantifier, to one in which that binds y.
    fn capturing_substitution(&mut self) -> Derivation {
        let sort = self.sort();
        let variable = self.theory.add(Declaration::new(Role::Variable, &[], sort));
        let (from, to) = (self.term(sort, 1, Scope::GROUND), Expr::leaf(Head::Apply(variable)));
        let (quantifier, inner) =
            (self.dice.among([Head::Forall, Head::Exists]), Head::Bound(sort, 0));
        let formula =
            |term: &Expr| term.join(Head::Equals(sort), &Expr::leaf(inner)).under(quantifier(sort));
        let [old, new] = [&from, &Expr::leaf(inner)].map(formula);
        let places = formula(&Expr::leaf(Head::Bound(sort, 1))).under(Head::Forall(sort));
        let exchange = Exchange::new(sort, from, to, self.dice.one_in(2));
        let (mut derivation, side) = (Derivation::axiom(&old), self.dice.among([Right, Left]));
        exchange.supply(&mut derivation, side, &old);
        exchange.apply(&mut derivation, side, [old, new, places]);
        derivation
    }

    /// a = b ⊢ ⊥, from D(a) := ⊤ and D(b) := ⊥. D may have a number as its first argument.
    fn apart_by_a_pattern(&mut self) -> Derivation {
        let other = self.theory.add(Declaration::new(Role::Uninterpreted, &[], Sort::Ind));
        let [a, b] = [CONSTANT, other].map(|symbol| Expr::leaf(Head::Apply(symbol)));
        let (head, skipped) = (Head::Apply(self.theory.next_symbol()), self.dice.below(2));
        let call = |it: &Expr| Expr::new(head, [Expr::numeral(0), it.clone()][skipped..].to_vec());
        let [truth, falsity] = [Head::True, Head::False].map(Expr::leaf);
        let equations = vec![[call(&a), truth.clone()], [call(&b), falsity.clone()]];
        let sorts = &[Sort::Nat, Sort::Ind][skipped..];
        self.theory
            .add(Declaration { equations, ..Declaration::new(Role::Defined, sorts, Sort::Prop) });

        let (old, new) = (call(&a), call(&b));
        let places = old.bind(&a, Sort::Ind, &mut || true).under(Head::Forall(Sort::Ind));
        let exchange = Exchange::new(Sort::Ind, a, b, false);
        let mut derivation = Derivation::initial(Leaf::True);
        derivation.infer(Op::RewriteRight, &[&old, &truth]);
        exchange.supply(&mut derivation, Right, &old);
        exchange.apply(&mut derivation, Right, [old, new.clone(), places]);
        derivation.infer(Op::RewriteRight, &[&falsity, &new]);
        derivation
    }

    pub(super) fn damage_identity(&mut self, derivation: &mut Derivation, side: Side, old: &Expr) {
        if self.strikes(Damage::Reflexivity) {
            *derivation = self.wrong_reflexivity();
        } else if self.strikes(Damage::MixedSorts) {
            derivation.weaken(side, &self.mixed_identity());
        } else if self.strikes(Damage::Replacement) {
            self.wrong_substitution(derivation, side, old);
        } else if self.strikes(Damage::Capture) {
            *derivation = self.capturing_substitution();
        } else if self.strikes(Damage::IndividualPattern) {
            *derivation = self.apart_by_a_pattern();
        }
    }
}
