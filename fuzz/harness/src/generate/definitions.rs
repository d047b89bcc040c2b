//! Symbols, and definitions by cases.

use silk_kernel::Sort::{Ind, Nat, Prop};
use silk_kernel::{Head, Role, Sort, Symbol};

use super::terms::Scope;
use super::{Damage, Generator};
use crate::expr::Expr;
use crate::theory::{Declaration, Theory};

/// Every theory starts with c, P(ind), P(nat, ind) and a variable.
pub(super) const CONSTANT: Symbol = Symbol(0);
pub(super) const PREDICATE: Symbol = Symbol(1);
pub(super) const RELATION: Symbol = Symbol(2);
const MOST_FURTHER_SYMBOLS: usize = 16;

impl Generator<'_, '_> {
    pub(super) fn declare_symbols(&mut self) {
        self.theory.add(Declaration::new(Role::Uninterpreted, &[], Ind));
        self.theory.add(Declaration::new(Role::Uninterpreted, &[Ind], Prop));
        self.theory.add(Declaration::new(Role::Uninterpreted, &[Nat, Ind], Prop));
        self.theory.add(Declaration::new(Role::Variable, &[], Ind));
        if self.features.open_links {
            self.theory.add(Declaration::new(Role::Variable, &[], Nat));
        }
        self.declare_for_scale();
        let count = self.dice.below(self.scale.bound(MOST_FURTHER_SYMBOLS));
        for number in 0..MOST_FURTHER_SYMBOLS {
            if number >= count && !self.pending.is_some_and(Damage::is_in_a_definition) {
                break;
            }
            let mut arguments: Vec<Sort> = Vec::new();
            arguments.resize_with(self.arity(), || self.sort());
            let sort = self.dice.among([Prop, Ind, Nat, Ind, Prop]);
            match self.dice.below(8) {
                0 | 1 => self.theory.add(Declaration::new(Role::Uninterpreted, &arguments, sort)),
                2 => {
                    let sort = self.sort();
                    self.theory.add(Declaration::new(Role::Variable, &[], sort))
                }
                3 => self.theory.add(Declaration::new(Role::Variable, &[Nat], Ind)),
                4 => self.define(&vec![Nat; arguments.len()], Nat),
                _ => self.define(&arguments, sort),
            };
        }
    }

    pub(super) fn define(&mut self, arguments: &[Sort], sort: Sort) -> Symbol {
        let symbol = self.theory.next_symbol();
        let mut declaration = Declaration::new(Role::Defined, arguments, sort);
        declaration.order = (0..arguments.len() as u32).collect();
        self.dice.shuffle(&mut declaration.order);
        if self.dice.one_in(4) {
            declaration.order.pop();
        }
        let mut lefts = self.cases(symbol, arguments);
        let is_partial = self.dice.one_in(5);
        if is_partial {
            lefts.pop();
        }
        let only_total = sort == Nat && !arguments.contains(&Ind) && !self.dice.one_in(4);
        let mut equations = Vec::new();
        for left in lefts {
            let equation = Some((&left, &declaration));
            let right = self.right_side(sort, Scope { only_total, equation, ..Scope::GROUND });
            equations.push([left, right]);
        }
        declaration.equations = equations;
        self.damage_definition(&mut declaration, symbol);
        let has_gaps = !self.scale.numbers.is_empty();
        self.theory.add(Declaration { total: only_total && !is_partial, ..declaration });
        let is_sure = |theory: &Theory| {
            theory.fault_in_definition(symbol).is_none() && theory.is_total(symbol) == Ok(true)
        };
        if only_total && !is_partial && (!has_gaps || is_sure(&self.theory)) {
            self.total.push(symbol);
        }
        symbol
    }

    fn right_side(&mut self, sort: Sort, scope: Scope) -> Expr {
        let height = self.dice.among([1, 2, 2, 3]);
        if sort != Prop {
            return self.term(sort, height, scope);
        }
        let mut right = self.quantified(scope, |this, scope| this.term(sort, height, scope));
        // One subformula at several depths, in a formula large enough for a traversal to memoise.
        for _ in 0..self.dice.among([0, 0, 0, 0, 1, 3]) {
            if right.size() < 30 {
                right = right.join(Head::Or, &right.under(self.quantifier()));
            }
        }
        right
    }

    /// Left sides that don't overlap. They cover all numerals, unless they hold large ones.
    fn cases(&mut self, symbol: Symbol, arguments: &[Sort]) -> Vec<Expr> {
        let mut lefts = vec![most_general(symbol, arguments)];
        for _ in 0..self.splits() {
            let left = lefts.swap_remove(self.dice.below(lefts.len()));
            let mut slots: Vec<Head> = left.parts().map(Expr::head).filter(is_slot).collect();
            let is_individual = |slot: &Head| matches!(slot, Head::Slot(Ind, _));
            if self.features.identity && slots.iter().any(is_individual) {
                let is_careless = self.strikes(Damage::IndividualPattern);
                slots.retain(|slot| is_individual(slot) == is_careless);
            }
            let slot = self.dice.pick(&slots);
            let patterns = match slot {
                Some(slot @ Head::Slot(Nat, _)) => {
                    let least = self.number(1).max(1);
                    vec![Expr::numeral(least - 1), Expr::leaf(slot).plus(least)]
                }
                _ => self.constructors(),
            };
            let refined = patterns.iter().take(if slot.is_some() { 3 } else { 1 }).map(|pattern| {
                left.replace(&mut |part, _| (Some(part.head()) == slot).then(|| pattern.clone()))
            });
            lefts.extend(refined.map(|left| renumber(&left)));
        }
        self.dice.shuffle(&mut lefts);
        lefts
    }

    fn constructors(&mut self) -> Vec<Expr> {
        let symbols = self.theory.select(|_, it| it.role == Role::Uninterpreted && it.sort == Ind);
        let arguments = |symbol: Symbol| &self.theory.symbols[symbol.0 as usize].arguments;
        symbols.into_iter().rev().map(|symbol| most_general(symbol, arguments(symbol))).collect()
    }

    fn damage_definition(&mut self, own: &mut Declaration, symbol: Symbol) {
        let Some(damage) = self.pending.filter(|_| !own.equations.is_empty()) else { return };
        let number = self.dice.below(own.equations.len());
        let [left, right] = own.equations[number].clone();
        let scope = Scope { equation: Some((&left, own)), ..Scope::GROUND };
        let equation = match damage {
            Damage::Overlap if self.strikes(damage) => {
                let other = self.cases(symbol, &own.arguments).swap_remove(0);
                let scope = Scope { equation: Some((&other, own)), ..Scope::GROUND };
                let right = self.term(own.sort, 1, scope);
                return own.equations.insert(number, [other, right]);
            }
            Damage::Recursion if self.strikes(damage) => {
                let mut arguments = left.children().to_vec();
                for (argument, &sort) in arguments.iter_mut().zip(&own.arguments) {
                    match self.dice.below(4) {
                        1 => *argument = self.term(sort, 1, scope),
                        2 if sort == Nat => *argument = argument.plus(1),
                        3 => *argument = argument.split_plus().0.clone(),
                        _ => {}
                    }
                }
                let call = Expr::new(left.head(), arguments);
                [left, if own.sort == Prop { call.under(Head::Not) } else { call }]
            }
            Damage::HiddenVariable if self.strikes(damage) => {
                let wider = most_general(symbol, &[Nat, Ind, Ind, Nat]);
                let scope = self.dice.among([
                    Scope { has_variables: true, ..Scope::GROUND },
                    Scope { has_schematic: true, ..Scope::GROUND },
                    Scope { has_parameters: true, ..Scope::GROUND },
                    Scope { bound: [1, 1], ..Scope::GROUND },
                ]);
                let right = if self.dice.one_in(4) {
                    let none = Declaration::new(Role::Defined, &[], own.sort);
                    self.term(own.sort, 1, Scope { equation: Some((&wider, &none)), ..scope })
                } else {
                    self.term(own.sort, 2, scope)
                };
                [left, right]
            }
            Damage::Pattern if self.strikes(damage) => match self.dice.below(8) {
                0 => [right, left],
                1 => [left, Expr::leaf(self.dice.among([Head::Zero, Head::True]))],
                _ => {
                    let arguments = own.arguments.iter().map(|&sort| self.term(sort, 1, scope));
                    let other = Expr::new(left.head(), arguments);
                    let other = if self.dice.one_in(2) { renumber(&other) } else { other };
                    own.equations = vec![[other, self.term(own.sort, 1, Scope::GROUND)]];
                    return;
                }
            },
            _ => return,
        };
        own.equations[number] = equation;
    }
}

fn is_slot(head: &Head) -> bool {
    matches!(head, Head::Slot(..))
}

fn most_general(symbol: Symbol, arguments: &[Sort]) -> Expr {
    let slots = arguments.iter().zip(0..).map(|(&sort, at)| Expr::leaf(Head::Slot(sort, at)));
    Expr::new(Head::Apply(symbol), slots)
}

/// Numbers the variables of a pattern from left to right.
fn renumber(pattern: &Expr) -> Expr {
    let mut numbers = 0..;
    pattern.replace(&mut |part, _| match part.head() {
        Head::Slot(sort, _) => Some(Expr::leaf(Head::Slot(sort, numbers.next()?))),
        _ => None,
    })
}
