//! Builds the circuit that says when a formula surely has a truth value.
//!
//! A value is a numeral, an arbitrary constant or, where the individuals are not bounded, a
//! ground term in normal form.

use std::rc::Rc;

use hashbrown::HashMap;

use silk_kernel::Side::Right;
use silk_kernel::{Head, Sort};

use super::circuit::{ALWAYS, Circuit, CircuitValue, Gate, NEVER};
use super::{ModelSize, is_equality};
use crate::proof::{Parts, parts};
use crate::search::bank::{Bank, BankHead, Id, Meaning, Root};
use crate::search::clausify::Part;
use crate::terms::Terms;

const BYTES_PER_GATE: usize = 160;

/// The values that a term may have, each with a gate that makes sure of it.
type Cases = Rc<[(Id, Gate)]>;

pub(super) struct Evaluator<'a> {
    pub(super) bank: Bank,
    pub(super) circuit: Circuit,
    pub(super) shape: ModelSize,
    terms: &'a Terms,
    /// Whether a formula about all numbers could have been evaluated with a plateau.
    pub(super) wants_plateau: bool,
    /// Whether two individuals were told apart as terms.
    pub(super) compares_individuals: bool,
    formulas: HashMap<Part, Gate>,
    cases: HashMap<Id, Cases>,
    /// Where the individuals are not bounded, each formula that needs one has a new constant.
    pub(super) witnesses: Vec<(Id, Id)>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(bank: Bank, terms: &'a Terms, shape: ModelSize) -> Self {
        let (wants_plateau, compares_individuals, formulas, cases, witnesses) = Default::default();
        let circuit = Circuit::new();
        Evaluator {
            bank,
            circuit,
            shape,
            terms,
            wants_plateau,
            compares_individuals,
            formulas,
            cases,
            witnesses,
        }
    }

    pub(super) fn is_identity(&self, atom: Id) -> bool {
        self.bank.is_identity(atom)
            || self.shape.is_equality_identity
                && self.bank.head(atom).is_some_and(|head| is_equality(self.terms, head))
    }

    /// A gate that makes a closed formula true if it is on the right, and false if on the left.
    pub(super) fn holds(&mut self, part: Part) -> Gate {
        self.bank.budget.spend(4);
        if let Some(&gate) = self.formulas.get(&part) {
            return gate;
        } else if self.bank.budget.is_spent() {
            return NEVER;
        }
        self.bank.budget.keep(BYTES_PER_GATE);
        let gate = crate::deeper(|| self.evaluate(part));
        self.formulas.insert(part, gate);
        gate
    }

    fn evaluate(&mut self, part @ (side, formula): Part) -> Gate {
        if let Some((is_universal, sort)) = self.bank.quantifier(formula) {
            return self.quantified(part, is_universal == (side == Right), sort);
        }
        let head = self.bank.head(formula).unwrap_or(Head::Zero);
        match parts(side, (head, self.bank.arguments(formula))) {
            Parts::Together(_, parts) => {
                let gates = parts.into_iter().map(|part| self.holds(part)).collect();
                self.circuit.any(gates)
            }
            Parts::Apart(_, parts) => {
                let gates = parts.map(|part| self.holds(part));
                self.circuit.all(gates.into())
            }
            Parts::Axiom(_) => ALWAYS,
            Parts::Useless => NEVER,
            Parts::Opaque => {
                let mut gates = Vec::new();
                for (atom, condition) in self.with_values(formula) {
                    let gate = self.atom((side, atom));
                    gates.push(self.circuit.all(vec![condition, gate]));
                }
                self.circuit.any(gates)
            }
        }
    }

    fn quantified(&mut self, part @ (side, formula): Part, needs_all: bool, sort: Sort) -> Gate {
        let values = match (sort, needs_all, self.shape.individuals) {
            (_, true, _) if self.is_valid_by_identity(part) => return ALWAYS,
            (Sort::Nat, true, _) if !self.is_tame(formula) => return NEVER,
            (Sort::Nat, true, _) => {
                self.wants_plateau = true;
                let Some(plateau) = self.shape.plateau else { return NEVER };
                self.numerals(plateau)
            }
            (Sort::Nat, false, _) => self.numerals(self.shape.largest),
            (_, true, None) => return NEVER,
            (_, false, None) => {
                let witness = self.bank.arbitrary(BankHead::Ind, self.witnesses.len() as u32 + 1);
                self.witnesses.push((formula, witness));
                vec![witness]
            }
            (.., Some(_)) => self.individuals(),
        };
        let mut gates = Vec::new();
        for value in values {
            if self.bank.budget.is_spent() {
                return NEVER;
            }
            let body = self.bank.instantiate(formula, value);
            gates.push(self.holds((side, body)));
        }
        if needs_all { self.circuit.all(gates) } else { self.circuit.any(gates) }
    }

    /// Whether the variable k of a quantifier occurs only as k + c, directly under symbols that
    /// have tables. Then every number past the plateau behaves as the plateau does.
    fn is_tame(&mut self, formula: Id) -> bool {
        let unknown = self.bank.variable(0, BankHead::Nat);
        let body = self.bank.instantiate(formula, unknown);
        self.bank.subterms(&[body], |node| !node.is_ground).into_iter().all(|term| {
            let has_table =
                !self.bank.function(term).is_some_and(|f| f.is_defined) && !self.is_identity(term);
            let is_unknown = |&argument: &Id| self.bank.split_plus(argument).0 == unknown;
            has_table || !self.bank.arguments(term).iter().any(is_unknown)
        })
    }

    /// A list that is cut short has ended the budget, and so is never relied on.
    fn numerals(&mut self, largest: u64) -> Vec<Id> {
        let numeral = |value| {
            self.bank.budget.keep(BYTES_PER_GATE);
            (!self.bank.budget.is_spent()).then(|| self.bank.numeral(value))
        };
        (0..=largest).map_while(numeral).collect()
    }

    fn individuals(&mut self) -> Vec<Id> {
        (0..self.shape.individuals.unwrap_or(0))
            .map(|e| self.bank.arbitrary(BankHead::Ind, e))
            .collect()
    }

    /// The term or atom with values for its arguments, in every way.
    fn with_values(&mut self, term: Id) -> Vec<(Id, Gate)> {
        let mut tuples = vec![(Vec::new(), ALWAYS)];
        for place in 0..self.bank.arity(term) {
            let cases = self.cases(self.bank.argument(term, place));
            self.bank.budget.keep(BYTES_PER_GATE * tuples.len() * cases.len());
            if self.bank.budget.is_spent() {
                return Vec::new();
            }
            let mut longer = Vec::new();
            for (values, condition) in &tuples {
                for &(value, gate) in cases.iter() {
                    let gate = self.circuit.all(vec![*condition, gate]);
                    longer.push(([&values[..], &[value]].concat(), gate));
                }
            }
            tuples = longer;
        }
        let root = self.bank[term].root;
        tuples.into_iter().map(|(values, gate)| (self.bank.make(root, &values), gate)).collect()
    }

    fn atom(&mut self, (side, atom): Part) -> Gate {
        if self.is_identity(atom) {
            let are_equal = self.bank.argument(atom, 0) == self.bank.argument(atom, 1);
            let is_individual = self.bank[self.bank.argument(atom, 0)].kind == BankHead::Ind;
            self.compares_individuals |= is_individual && !are_equal;
            return if are_equal == (side == Right) { ALWAYS } else { NEVER };
        } else if let Some(body) = self.bank.unfold(atom) {
            return self.holds((side, body));
        }
        let entry = self.entry(atom);
        self.circuit.choices(entry, &[false, true].map(CircuitValue::Truth))
            [usize::from(side == Right)]
    }

    fn cases(&mut self, term: Id) -> Cases {
        if let Some(cases) = self.cases.get(&term) {
            return cases.clone();
        }
        let mut found: Vec<(Id, Gate)> = Vec::new();
        crate::deeper(|| {
            for (application, condition) in self.with_values(term) {
                for (value, gate) in self.results(application) {
                    self.bank.budget.keep(BYTES_PER_GATE);
                    found.push((value, self.circuit.all(vec![condition, gate])));
                }
            }
        });
        found.sort_by_key(|case| case.0);
        let merged = |same: &[(Id, Gate)]| {
            (same[0].0, self.circuit.any(same.iter().map(|case| case.1).collect()))
        };
        let cases: Cases = found.chunk_by(|a, b| a.0 == b.0).map(merged).collect();
        self.cases.insert(term, cases.clone());
        cases
    }

    /// The cases of a function that is applied to values.
    fn results(&mut self, term: Id) -> Vec<(Id, Gate)> {
        let meaning = self.bank.function(term).map(|function| function.meaning);
        let kind = self.bank[term].kind.widened();
        // A numeral that has overflowed is a successor of a successor, and no value.
        let (base, _) = self.bank.split_plus(term);
        if matches!(self.bank[base].root, Root::Plus(_)) || self.bank.budget.is_spent() {
            return Vec::new();
        } else if let None | Some(Meaning::Kernel(Head::Zero) | Meaning::Arbitrary(..)) = meaning {
            return vec![(term, ALWAYS)];
        } else if let Some(next) = self.bank.unfold(term) {
            return self.cases(next).to_vec();
        }
        let entry = self.entry(term);
        let values = match kind {
            BankHead::Nat => self.numerals(self.shape.largest),
            BankHead::Ind if self.shape.individuals.is_some() => self.individuals(),
            _ => return vec![(entry, ALWAYS)],
        };
        let choices: Vec<CircuitValue> = values.iter().copied().map(CircuitValue::Term).collect();
        values.into_iter().zip(self.circuit.choices(entry, &choices).iter().copied()).collect()
    }

    /// Where the table of a symbol has its value for these arguments.
    fn entry(&mut self, term: Id) -> Id {
        let has_table = !self.bank.function(term).is_some_and(|function| function.is_defined);
        let Some(plateau) = self.shape.plateau.filter(|_| has_table) else { return term };
        self.bank.rebuild(term, |bank, value| {
            if bank.split_plus(value).1 > plateau { bank.numeral(plateau) } else { value }
        })
    }
}
