//! Recognises laws that hold for all numbers and individuals, such as the axioms of equality and
//! of the successor, where `=` is the identity.

use silk_kernel::Head;
use silk_kernel::Side::{Left, Right};

use super::evaluate::Evaluator;
use crate::proof::{Parts, opposite, parts};
use crate::search::bank::{Id, Unifier};
use crate::search::clausify::Part;

const LARGEST_LAW: u32 = 200;

impl Evaluator<'_> {
    /// Whether the formula is true on the right, or false on the left, for that reason alone.
    pub(super) fn is_valid_by_identity(&mut self, part: Part) -> bool {
        self.bank[part.1].size <= LARGEST_LAW && self.is_valid(vec![part], Vec::new(), 0)
    }

    /// Takes the pending formulas of a sequent apart. `unknowns` counts those that are in use.
    fn is_valid(
        &mut self,
        mut pending: Vec<Part>,
        mut atoms: Vec<Part>,
        mut unknowns: u32,
    ) -> bool {
        while let Some((side, formula)) = pending.pop() {
            let bank = &mut self.bank;
            if !bank.budget.tick() {
                return false;
            } else if let Some((is_universal, sort)) = bank.quantifier(formula) {
                if is_universal == (side == Right) {
                    let unknown = bank.variable(unknowns, sort.into());
                    pending.push((side, bank.instantiate(formula, unknown)));
                    unknowns += 1;
                }
                continue;
            }
            match parts(side, (bank.head(formula).unwrap_or(Head::Zero), bank.arguments(formula))) {
                Parts::Together(_, parts) => pending.extend(parts),
                Parts::Apart(_, halves) => {
                    return halves.into_iter().all(|half| {
                        self.is_valid([&pending[..], &[half]].concat(), atoms.clone(), unknowns)
                    });
                }
                Parts::Axiom(_) => return true,
                Parts::Useless => {}
                Parts::Opaque => atoms.push((side, bank.normalize(formula))),
            }
        }
        self.are_valid(atoms)
    }

    fn are_valid(&mut self, mut atoms: Vec<Part>) -> bool {
        let mut unifier = Unifier::default();
        for place in 0..atoms.len() {
            let (side, atom) = atoms[place];
            if side != Left || !self.is_identity(atom) {
                continue;
            }
            let sides = [0, 1].map(|place| self.bank.argument(atom, place));
            let are_numerals = sides.iter().all(|&term| self.is_numeral_or_unknown(term));
            let has_unknown = sides.iter().any(|&term| self.bank.as_variable(term).is_some());
            let bank = &mut self.bank;
            if !are_numerals && !has_unknown {
                continue;
            } else if unifier.unify_anew(bank, (sides[0], 0), (sides[1], 0)) {
                for (_, atom) in &mut atoms {
                    let instance = unifier.apply(bank, (*atom, 0));
                    *atom = bank.normalize(instance);
                }
            } else if are_numerals {
                return true;
            }
        }
        atoms.iter().any(|&(side, atom)| {
            let is_trivial = || self.bank.argument(atom, 0) == self.bank.argument(atom, 1);
            (side == Right && self.is_identity(atom) && is_trivial())
                || atoms.contains(&(opposite(side), atom))
        })
    }

    /// Whether the term is 0 + k or x + k.
    fn is_numeral_or_unknown(&self, term: Id) -> bool {
        let (base, _) = self.bank.split_plus(term);
        self.bank.as_variable(base).is_some() || self.bank.head(base) == Some(Head::Zero)
    }
}
