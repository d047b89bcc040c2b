//! The ways in which a case is made nearly valid.

use silk_certs::Op;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Role, Side, Sort};

use super::Generator;
use super::derivation::{Derivation, by_side};
use super::terms::Scope;
use crate::dice::Dice;
use crate::expr::{Expr, Images, Sequent, take};
use crate::script::{Step, rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Damage {
    /// One more equation, which may meet another.
    Overlap,
    /// A recursive call with any arguments.
    Recursion,
    /// A right side with variables, parameters or indices that its left side does not bind.
    HiddenVariable,
    /// A left side of any terms.
    Pattern,
    /// An eigenvariable that stays in the conclusion.
    StaleEigenvariable,
    /// A constant, a parameter or any other term for an eigenvariable.
    TermAsEigenvariable,
    /// ℰ to a formula that is a little off.
    Rewrite,
    /// A principal formula that is a little off.
    Principal,
    /// A quantifier rule that confuses its variable with that of an inner quantifier.
    Binder,
    /// A contraction, a cut or a merge of pairs that lacks what it needs.
    Structure,
    /// A formula with a loose index, or a variable of an equation.
    OpenFormula,
    /// A link with an index that may not be one.
    LinkIndex,
    /// A link that captures, mistakes a sort, or replaces what it may not.
    LinkImage,
    /// A case that links to itself.
    Circle,
    /// A step case that ends at n + 2, or at n.
    Stride,
    /// A base case at 1.
    Start,
    /// A self link to another invariant with the same base case.
    TwoInvariants,
    /// A statement that is not quite what was proved.
    Statement,
    /// A step of the finished proof is dropped, doubled, moved or replaced.
    Order,
    /// A field of one step of the finished proof is changed.
    Field,
    /// Reflexivity of two terms that differ, of an open term, or of what is no identity.
    Reflexivity,
    /// An identity between two sorts, or between formulas.
    MixedSorts,
    /// A substitution that lacks its identity, loses it, or does not fit its places.
    Replacement,
    /// A substitution that puts a variable under a quantifier which then binds it.
    Capture,
    /// A pattern on individuals beside identity.
    IndividualPattern,
    /// A symbol with the name of the ordinary `=`, beside identity.
    BarredName,
    /// A self link at an eigenvariable.
    OpenSelfLink,
    /// A proof for version 2 that says it is of version 1.
    Version,
    /// A declaration or an equation of the finished proof is changed.
    Declaration,
    /// A name that may be barred, or taken.
    Name,
    /// Any proof says that it is an LK proof.
    Kind,
    /// A sum of more than 64 bits, as it is, wrapped or capped.
    Overflow,
}

impl Damage {
    const ALL: &[Damage] = {
        use Damage::*;
        &[
            Overlap,
            Recursion,
            HiddenVariable,
            Pattern,
            StaleEigenvariable,
            StaleEigenvariable,
            TermAsEigenvariable,
            Rewrite,
            Principal,
            Binder,
            Structure,
            OpenFormula,
            LinkIndex,
            LinkImage,
            Circle,
            Stride,
            Start,
            TwoInvariants,
            Statement,
            Order,
            Order,
            Field,
            Field,
            Field,
            Field,
            Field,
            Declaration,
            Declaration,
            Declaration,
            Name,
            Kind,
            Reflexivity,
            MixedSorts,
            Replacement,
            Replacement,
            Capture,
            IndividualPattern,
            BarredName,
            OpenSelfLink,
            Version,
        ]
    };

    /// None for a third of the cases.
    pub(super) fn any(dice: &mut Dice) -> Option<Damage> {
        if dice.below(3) == 0 { None } else { dice.pick(Damage::ALL) }
    }

    pub(super) fn is_blind(self) -> bool {
        use Damage::*;
        matches!(self, Order | Field | BarredName | Version | Declaration | Name | Kind)
    }

    pub(super) fn is_in_a_definition(self) -> bool {
        use Damage::*;
        matches!(self, Overlap | Recursion | HiddenVariable | Pattern)
    }

    pub(super) fn is_in_a_proof(self) -> bool {
        !self.is_blind() && !self.is_in_a_definition()
    }

    pub(super) fn needs_identity(self) -> bool {
        use Damage::*;
        matches!(
            self,
            Reflexivity | MixedSorts | Replacement | Capture | IndividualPattern | BarredName
        )
    }
}

impl Generator<'_, '_> {
    pub(super) fn damage_derivation(&mut self, derivation: &mut Derivation) {
        let Some(damage) = self.pending else { return };
        let Some((side, formula)) = self.dice.pick(&derivation.sequent) else { return };
        match damage {
            Damage::StaleEigenvariable => self.generalize(derivation, side, &formula),
            Damage::Rewrite => self.rewrite(derivation, side, &formula),
            Damage::TermAsEigenvariable if self.strikes(damage) => {
                let term = self.subterm(&formula);
                let binding = (&term, self.theory.sort(&term));
                let mut others = derivation.sequent.clone();
                others.retain(|other| *other != (side, formula.clone()) && self.dice.one_in(2));
                for (side, other) in others {
                    let op = by_side(side, Op::ForallLeft, Op::ExistsRight);
                    derivation.quantify(op, &other, binding, &mut || true);
                }
                let op = by_side(side, Op::ExistsLeft, Op::ForallRight);
                derivation.quantify(op, &formula, binding, &mut || true);
            }
            Damage::Principal => {
                if let Some(Step::Rule(op, terms)) = derivation.steps.last_mut()
                    && let Some((_, principal)) = derivation.sequent.last_mut()
                    && *op != Op::Cut
                    && self.strikes(damage)
                {
                    *principal = match self.dice.one_in(2) {
                        true => self.twist(principal, [0, 0]),
                        false => self.near_miss(principal),
                    };
                    terms[0] = principal.clone();
                }
            }
            Damage::Binder if self.strikes(damage) => {
                self.confuse_binders(derivation, side, &formula)
            }
            Damage::Structure if self.strikes(damage) => match self.dice.below(3) {
                0 => {
                    derivation
                        .infer(by_side(side, Op::ContractLeft, Op::ContractRight), &[&formula]);
                    derivation.sequent.retain(|entry| *entry != (side, formula.clone()));
                    derivation.sequent.extend(self.dice.one_in(2).then_some((side, formula)));
                }
                1 => {
                    let second = self.derivation(2, None);
                    derivation.merge(Op::Cut, &formula, second);
                }
                _ => {
                    derivation.steps.extend(self.derivation(2, None).steps);
                    derivation.steps.push(Step::Bare(Op::CcR));
                }
            },
            Damage::OpenFormula if self.strikes(damage) => {
                let bound = self.dice.among([[0, 1], [1, 0]]);
                let open = match self.dice.one_in(2) {
                    true => self.term(Sort::Prop, 2, Scope { bound, ..Scope::OPEN }),
                    false => self.with_a_stray_part(&formula),
                };
                match self.dice.one_in(2) {
                    true => derivation.weaken(side, &open),
                    false => *derivation = Derivation::axiom(&open),
                }
            }
            _ => self.damage_identity(derivation, side, &formula),
        }
    }

    /// Binds one term twice, and then points some indices of the result at other quantifiers.
    fn confuse_binders(&mut self, derivation: &mut Derivation, side: Side, formula: &Expr) {
        let term = self.subterm(formula);
        let binding = (&term, self.theory.sort(&term));
        let op = by_side(side, Op::ForallLeft, Op::ExistsRight);
        let inner = derivation.quantify(op, formula, binding, &mut || self.dice.one_in(3));
        let outer = derivation.clone().quantify(op, &inner, binding, &mut || true);
        let confused = outer.replace(&mut |part, depth| match part.head() {
            Head::Bound(sort, _) if self.dice.one_in(2) => {
                let index = self.dice.below(depth[sort as usize] as usize);
                Some(Expr::leaf(Head::Bound(sort, index as u32)))
            }
            _ => None,
        });
        take(&mut derivation.sequent, &[(side, inner)]);
        derivation.sequent.push((side, confused.clone()));
        derivation.steps.push(rule(op, &[confused, term]));
    }

    pub(super) fn damage_link(&mut self, by: &mut Images, target: &Sequent) {
        if self.strikes(Damage::LinkIndex) {
            let (place, index) = (self.dice.below(by.indices.len() + 1), self.wrong_index());
            by.indices.splice(place..by.indices.len().min(place + 1), [index]);
        } else if let Some((_, formula)) =
            self.dice.pick(target).filter(|_| self.pending == Some(Damage::LinkImage))
        {
            let holder = if self.dice.one_in(3) { self.formula() } else { formula };
            let term = self.subterm(&holder);
            let (Head::Apply(symbol), sort) = (term.head(), self.theory.sort(&term)) else {
                return;
            };
            self.pending = None;
            if !self.dice.one_in(4) {
                by.terms.retain(|pair| pair.0 != symbol);
            }
            match self.dice.below(4) {
                0 => by.terms.push((symbol, Expr::leaf(Head::Bound(sort, 0)))),
                1 => by.terms.push((symbol, self.with_a_stray_part(&term))),
                2 => {
                    let sort = self.sort();
                    by.terms.push((symbol, self.term(sort, 1, Scope::OPEN)));
                }
                _ => {
                    let others = self.theory.select(|_, it| it.sort == sort);
                    by.schematic.extend(self.dice.pick(&others).map(|other| (symbol, other)));
                }
            }
            self.dice.shuffle(&mut by.terms);
            self.dice.shuffle(&mut by.schematic);
        }
    }

    /// Mostly a good index but for one part, at any depth.
    fn wrong_index(&mut self) -> Expr {
        let index = self.term(Sort::Nat, 2, Scope::INDEX);
        if self.features.open_links || self.dice.one_in(4) {
            return self.with_a_stray_part(&index);
        }
        let functions = self.theory.select(|symbol, it| {
            it.sort == Sort::Nat && it.role == Role::Defined && !self.total.contains(&symbol)
        });
        let part = match self.dice.pick(&functions).filter(|_| !self.dice.one_in(4)) {
            Some(function) => {
                self.over(Head::Apply(function), 1, Scope { only_total: false, ..Scope::INDEX })
            }
            None => self.term(Sort::Nat, 2, Scope::OPEN),
        };
        self.change_a_part(&index, |_, _, _| part.clone())
    }

    pub(crate) fn misstate(&mut self, statement: &mut Sequent) {
        let place = self.dice.below(statement.len());
        match (self.dice.below(8), statement.get_mut(place)) {
            (0, Some(_)) => drop(statement.remove(place)),
            (1, Some((side, _))) => *side = by_side(*side, Right, Left),
            (2, Some((_, formula))) => *formula = self.near_miss(formula),
            (3, Some(_)) => statement.push(statement[place].clone()),
            // As many formulas as before, and perhaps the same set of them.
            (4, Some(_)) => statement[place] = statement[self.dice.below(statement.len())].clone(),
            // Its variables occur once more, in other company.
            (6 | 7, Some((_, formula))) => {
                let (alike, other) = (self.near_miss(formula), self.formula());
                let company = self.dice.among([
                    alike.join(Head::And, &other),
                    other.join(Head::Or, &alike),
                    alike,
                ]);
                statement.push((self.dice.among([Left, Right]), company));
            }
            _ => statement.push((self.dice.among([Left, Right]), self.formula())),
        }
    }
}
