//! The ways in which a case is made nearly valid.

use silk_certs::{EQUALS_IND, EQUALS_NAT, Op, Version};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Role, Side, Sort};

use super::Generator;
use super::derivation::{Derivation, by_side};
use super::terms::Scope;
use crate::expr::{Expr, Images, Sequent, take};
use crate::script::{Leaf, PLACES, Script, Step, rule_ops};
use crate::theory::Declaration;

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
    /// A formula with a loose index.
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
}

impl Damage {
    pub(crate) const ALL: &[Damage] = {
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

    pub(super) fn is_blind(self) -> bool {
        matches!(self, Damage::Order | Damage::Field | Damage::BarredName | Damage::Version)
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
                let open = self.term(Sort::Prop, 2, Scope { bound, ..Scope::OPEN });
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
        derivation.steps.push(Step::Rule(op, vec![confused, term]));
    }

    pub(super) fn damage_link(&mut self, by: &mut Images, target: &Sequent) {
        if self.features.open_links && self.strikes(Damage::LinkIndex) {
            let individual = self.term(Sort::Ind, 1, Scope::OPEN);
            let [loose, slot] = [Head::Bound, Head::Slot].map(|it| Expr::leaf(it(Sort::Nat, 0)));
            by.indices = vec![self.dice.among([loose, slot, individual])];
        } else if self.strikes(Damage::LinkIndex) {
            let functions = self.theory.select(|symbol, it| {
                it.sort == Sort::Nat && it.role == Role::Defined && !self.total.contains(&symbol)
            });
            by.indices = vec![match self.dice.pick(&functions).filter(|_| !self.dice.one_in(4)) {
                Some(function) => {
                    self.over(Head::Apply(function), 1, Scope { only_total: false, ..Scope::INDEX })
                }
                None => self.term(Sort::Nat, 2, Scope::OPEN),
            }];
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
                0 | 1 => by.terms.push((symbol, Expr::leaf(Head::Bound(sort, 0)))),
                2 => {
                    let sort = self.sort();
                    by.terms.push((symbol, self.term(sort, 1, Scope::OPEN)));
                }
                _ => {
                    let others = self.theory.select(|_, it| it.sort == sort);
                    by.schematic.extend(self.dice.pick(&others).map(|other| (symbol, other)));
                }
            }
        }
    }

    pub(super) fn misstate(&mut self, statement: &mut Sequent) {
        let place = self.dice.below(statement.len());
        match (self.dice.below(4), statement.get_mut(place)) {
            (0, Some(_)) => drop(statement.remove(place)),
            (1, Some((side, _))) => *side = by_side(*side, Right, Left),
            (2, Some((_, formula))) => *formula = self.near_miss(formula),
            _ => statement.push((Left, self.formula())),
        }
    }

    pub(super) fn damage_blindly(&mut self, script: &mut Script) {
        let steps = &mut script.steps;
        let place = self.dice.below(steps.len());
        match self.pending.take_if(|damage| damage.is_blind()) {
            Some(Damage::Version) => script.version = Version::One,
            Some(Damage::BarredName) => {
                let (name, sort) =
                    self.dice.among([(EQUALS_IND, Sort::Ind), (EQUALS_NAT, Sort::Nat)]);
                let ordinary = Declaration::new(Role::Uninterpreted, &[sort; 2], Sort::Prop);
                let symbols = &mut script.theory.symbols;
                symbols.push(ordinary);
                let named = if self.dice.one_in(2) {
                    self.dice.below(symbols.len())
                } else {
                    symbols.len() - 1
                };
                symbols[named].name = Some(name);
            }
            Some(Damage::Order) => match self.dice.below(6) {
                0 => drop(steps.remove(place)),
                1 => steps.insert(place, steps[place].clone()),
                2 => steps.swap(place, place.saturating_sub(1)),
                3 => steps.truncate(place),
                4 => steps.insert(place, self.bare_step()),
                _ => {
                    let other = self.dice.below(steps.len());
                    steps.insert(place, steps[other].clone());
                }
            },
            Some(_) => self.change_field(&mut steps[place]),
            None => {}
        }
    }

    fn bare_step(&mut self) -> Step {
        Step::Bare(self.dice.among([Op::Br, Op::CcR, Op::CcL, Op::ClLke, Op::ClSc, Op::Shelve]))
    }

    fn change_field(&mut self, step: &mut Step) {
        match (self.dice.one_in(2), &mut *step) {
            (_, Step::Bare(_)) => *step = self.bare_step(),
            (_, Step::Numbered(_, number)) => *number ^= 1,
            (true, Step::Rule(op, _)) => *op = rule_ops()[self.dice.below(rule_ops().len())],
            (true, Step::Base(op, _)) => {
                *op = if *op == Op::ClBc { Op::ClBcPlain } else { Op::ClBc }
            }
            (true, Step::Leaf(_, Leaf::Link(target, _))) => *target ^= 1,
            (true, Step::Leaf(place, _)) => *place = self.dice.among(PLACES),
            (false, _) => {
                *step =
                    step.map(|t| if self.dice.one_in(2) { t.clone() } else { self.near_miss(t) });
            }
        }
    }
}
