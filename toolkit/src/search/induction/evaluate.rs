//! Computes the value of a term in a structure that a seed picks. True is 1, and false is 0.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use silk_kernel::{Head, Role, Sort, Symbol, Term};

use super::vocabulary::Vocabulary;
use crate::search::budget::Budget;
use crate::terms::Terms;

/// What one evaluation may cost, and how deep it may nest.
const FUEL: u64 = 20_000;
const DEEPEST: u32 = 500;
/// A quantifier is tried on so many numbers, or individuals.
pub(super) const RANGE: u64 = 24;
const MOST_REMEMBERED: usize = 100_000;

/// The meaning of the symbols that have none.
#[derive(Clone, Copy, Default)]
pub(super) struct Structure {
    pub(super) seed: u64,
    pub(super) individuals: u64,
    /// Whether defined symbols, but for the library's, also get arbitrary values.
    pub(super) ignores_definitions: bool,
}

pub(super) struct TestEvaluator {
    vocabulary: Vocabulary,
    /// Functions that are proved equal to a pattern, which is quicker to compute.
    pub(super) closed_forms: HashMap<Symbol, Term>,
    structure: Structure,
    pub(super) unknowns: Vec<(Term, u64)>,
    /// Whether a value rests on a quantifier that was tried on a part of its range only.
    pub(super) has_guessed: bool,
    /// If it is there, it gets each value of an uninterpreted symbol that is used.
    pub(super) tables: Option<BTreeMap<(u32, Vec<u64>), u64>>,
    calls: HashMap<(Symbol, Vec<u64>), u64>,
    bound: [Vec<u64>; 2],
    fuel: u64,
}

/// Spreads the bits, the same way on every machine.
pub(super) fn scramble(seed: u64, value: u64) -> u64 {
    let mut bits = seed.rotate_left(23) ^ value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    for _ in 0..2 {
        bits = (bits ^ bits >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    }
    bits ^ bits >> 29
}

impl TestEvaluator {
    pub(super) fn new(vocabulary: Vocabulary) -> Self {
        let (closed_forms, structure, unknowns, calls, bound) = Default::default();
        let (has_guessed, tables, fuel) = (false, None, 0);
        TestEvaluator {
            vocabulary,
            closed_forms,
            structure,
            unknowns,
            has_guessed,
            tables,
            calls,
            bound,
            fuel,
        }
    }

    pub(super) fn enter(&mut self, structure: Structure) {
        if !self.vocabulary.uninterpreted.is_empty() || self.calls.len() > MOST_REMEMBERED {
            self.calls.clear();
        }
        (self.structure, self.has_guessed) = (structure, false);
    }

    pub(super) fn individuals(&self) -> u64 {
        self.structure.individuals
    }

    /// Nothing, if the value is too large or too dear, or a definition has no equation for it.
    pub(super) fn value(&mut self, terms: &Terms, term: Term, budget: &mut Budget) -> Option<u64> {
        self.metered(budget, |this| this.term(terms, term, &[], 0))
    }

    /// The value of a term with this root, whose children have these values.
    pub(super) fn combine(
        &mut self,
        terms: &Terms,
        head: Head,
        values: &[u64],
        budget: &mut Budget,
    ) -> Option<u64> {
        self.metered(budget, |this| this.root(terms, head, values, 0))
    }

    fn metered(
        &mut self,
        budget: &mut Budget,
        work: impl FnOnce(&mut Self) -> Option<u64>,
    ) -> Option<u64> {
        self.fuel = FUEL;
        let value = work(self);
        budget.spend(1 + 2 * (FUEL - self.fuel));
        value
    }

    fn term(&mut self, terms: &Terms, term: Term, slots: &[u64], depth: u32) -> Option<u64> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| depth < DEEPEST)?;
        let (head, children) = terms.view(term);
        if children.is_empty()
            && let Some(known) = self.unknowns.iter().find(|known| known.0 == term)
        {
            return Some(known.1);
        }
        match head {
            Head::Slot(_, number) => slots.get(number as usize).copied(),
            Head::Bound(sort, index) => {
                self.bound[sort as usize].iter().rev().nth(index as usize).copied()
            }
            Head::And | Head::Or | Head::Implies => {
                let first = self.term(terms, children[0], slots, depth + 1)?;
                match first == u64::from(head == Head::Or) {
                    true => Some((head != Head::And).into()),
                    false => self.term(terms, children[1], slots, depth + 1),
                }
            }
            Head::Forall(sort) | Head::Exists(sort) => {
                let decisive = u64::from(head == Head::Exists(sort));
                let size = if sort == Sort::Nat { u64::MAX } else { self.structure.individuals };
                for value in 0..size.min(RANGE) {
                    self.bound[sort as usize].push(value);
                    let truth = self.term(terms, children[0], slots, depth + 1);
                    self.bound[sort as usize].pop();
                    if truth? == decisive {
                        return truth;
                    }
                }
                self.has_guessed |= size > RANGE;
                Some(1 - decisive)
            }
            _ => {
                let mut values = Vec::with_capacity(children.len());
                for &child in children {
                    values.push(self.term(terms, child, slots, depth + 1)?);
                }
                self.root(terms, head, &values, depth)
            }
        }
    }

    fn root(&mut self, terms: &Terms, head: Head, values: &[u64], depth: u32) -> Option<u64> {
        let symbol = match head {
            Head::Zero | Head::False => return Some(0),
            Head::True => return Some(1),
            Head::Plus(count) => return values[0].checked_add(count),
            Head::Not => return Some(1 - values[0]),
            Head::Equals(_) => return Some((values[0] == values[1]).into()),
            Head::Apply(symbol) => symbol,
            _ => return None,
        };
        if let Some(builtin) = self.vocabulary.builtin(symbol) {
            builtin.compute(values)
        } else if terms.declaration(symbol).role != Role::Defined {
            Some(self.arbitrary(terms, symbol, values))
        } else if let Some(&form) = self.closed_forms.get(&symbol) {
            self.term(terms, form, values, depth + 1)
        } else if self.structure.ignores_definitions {
            Some(self.arbitrary(terms, symbol, values))
        } else {
            self.call(terms, symbol, values, depth)
        }
    }

    fn arbitrary(&mut self, terms: &Terms, symbol: Symbol, values: &[u64]) -> u64 {
        let Structure { seed, individuals, .. } = self.structure;
        let bits = values.iter().fold(scramble(seed, symbol.0.into()), |a, &b| scramble(a, b));
        let value = match terms.declaration(symbol).sort {
            _ if terms.is_equality(symbol) => (values[0] == values[1]).into(),
            Sort::Prop => bits % 2,
            Sort::Nat => bits % (3 + seed % 4),
            _ => bits % individuals,
        };
        if let Some(tables) = self.tables.as_mut().filter(|_| !terms.is_equality(symbol)) {
            tables.insert((symbol.0, values.to_vec()), value);
        }
        value
    }

    fn call(&mut self, terms: &Terms, symbol: Symbol, values: &[u64], depth: u32) -> Option<u64> {
        let key = (symbol, values.to_vec());
        self.fuel = self.fuel.checked_sub(4)?;
        if let Some(&known) = self.calls.get(&key) {
            return Some(known);
        }
        let mut slots = Vec::with_capacity(values.len());
        for equation in &terms.declaration(symbol).equations {
            self.fuel = self.fuel.checked_sub(1)?;
            slots.clear();
            let mut patterns = terms.children(equation.left).iter().zip(values);
            let applies = patterns.all(|(&pattern, &value)| {
                let (base, count) = terms.split_plus(pattern);
                match (terms.head(base), value.checked_sub(count)) {
                    (Head::Slot(..), Some(rest)) => {
                        slots.push(rest);
                        true
                    }
                    (head, rest) => head == Head::Zero && rest == Some(0),
                }
            });
            if applies {
                let value = self.term(terms, equation.right, &slots, depth + 1)?;
                if !self.has_guessed {
                    self.calls.insert(key, value);
                }
                return Some(value);
            }
        }
        None
    }
}
