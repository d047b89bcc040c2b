//! Tries a formula on small values.

use silk_kernel::{Head, Limits, Sort, Statement, Symbol, Term};

use super::evaluate::{RANGE, Structure, scramble};
use super::prover::Inducer;
use super::vocabulary::unknowns;
use crate::error::Result;
use crate::search::confirm::{Model, TableEntry};
use crate::search::report;
use crate::terms::Terms;

/// How many values the goal is tried on, and how many a conjecture.
const TRIES_OF_GOAL: u64 = 3000;
const TRIES: u64 = 120;
/// A function that grows fast can be computed at a few values only.
const FEWEST_DECIDED: u64 = 8;
/// How many failures of the goal are offered for confirmation, and the work that each may take.
const MOST_SUSPECTS: u32 = 4;
const WORK_PER_SUSPECT: u64 = 2_000_000;

/// Values for so many numbers. The first rounds count through the smallest, and the rest are spread.
fn small_numbers(count: usize, round: u64, rounds: u64) -> Vec<u64> {
    let tuples = |base: u64| base.saturating_pow(count as u32);
    let mut rest = round;
    for base in (1..=128).take_while(|&base| count > 0 && tuples(base) <= rounds / 2) {
        // The tuples below this base, by the first place that has its highest digit.
        for highest in 0..count {
            let radix = |at| if at == highest { 1 } else { base - u64::from(at < highest) };
            let size: u64 = (0..count).map(radix).product();
            if rest < size {
                let digit = |at| {
                    let digit = rest % radix(at);
                    rest /= radix(at);
                    if at == highest { base - 1 } else { digit }
                };
                return (0..count).map(digit).collect();
            }
            rest -= size;
        }
    }
    let range = [3, 4, 6, 12][(round % 4) as usize];
    (0..count as u64).map(|at| scramble(round, at) % range).collect()
}

impl Inducer<'_> {
    /// Whether the formula is false in this round, and the context true. Nothing, if it can't tell.
    fn fails(
        &mut self,
        formula: Term,
        variables: &[Term],
        round: [u64; 2],
        blind: bool,
    ) -> Option<bool> {
        let (terms, seed) = (&self.proof.terms, round[0]);
        let individuals = [2, 3, 2, 5, 3, 7][(seed % 6) as usize];
        self.calculator.enter(Structure { seed, individuals, ignores_definitions: blind });
        let is_number = |variable: &&Term| terms.sort(**variable) == Sort::Nat;
        let count = variables.iter().filter(is_number).count();
        // The goal's small numbers each get several structures, so its counter-example is small.
        let is_repeated = round[1] == TRIES_OF_GOAL && !self.vocabulary.uninterpreted.is_empty();
        let repeats = if is_repeated { 6 } else { 1 };
        let mut numbers = small_numbers(count, seed / repeats, round[1] / repeats).into_iter();
        let value = |(variable, at): (&Term, u64)| {
            let number = if is_number(&variable) { numbers.next() } else { None };
            (*variable, number.unwrap_or(scramble(!seed, at) % individuals))
        };
        self.calculator.unknowns = variables.iter().zip(0..).map(value).collect();
        if self.calculator.value(terms, formula, &mut self.budget)? == 1 {
            return Some(false);
        }
        for &assumption in &self.context {
            if self.calculator.value(terms, assumption, &mut self.budget)? == 0 {
                return Some(false);
            }
        }
        Some(true)
    }

    /// Whether no test speaks against the formula, and enough could be carried out.
    pub(super) fn is_plausible(&mut self, formula: Term) -> bool {
        let (variables, mut undecided) = (unknowns(&self.proof.terms, [formula]), 0);
        for round in 0..TRIES {
            match self.fails(formula, &variables, [round, TRIES], false) {
                Some(true) => return false,
                Some(false) => {}
                None if undecided > TRIES / 4 => return round - undecided >= FEWEST_DECIDED,
                None => undecided += 1,
            }
        }
        true
    }

    /// Whether the formula is false for some other meaning of the defined symbols.
    pub(super) fn rests_on_definitions(&mut self, formula: Term) -> bool {
        let variables = unknowns(&self.proof.terms, [formula]);
        (0..TRIES).any(|round| self.fails(formula, &variables, [round, TRIES], true) == Some(true))
    }

    /// Values at which the formula is confirmed to be false, in words. It takes a part of the budget.
    pub(super) fn counter_example(&mut self, formula: Term) -> Option<String> {
        let variables = unknowns(&self.proof.terms, [formula]);
        let end = self.budget.ticks() + self.budget.ticks_left() / 32;
        let mut suspects = 0;
        for round in 0..TRIES_OF_GOAL {
            let round = [round, TRIES_OF_GOAL];
            if self.budget.ticks() > end || suspects == MOST_SUSPECTS {
                break;
            } else if self.fails(formula, &variables, round, false) == Some(true)
                && !self.calculator.has_guessed
            {
                self.calculator.tables = Some(Default::default());
                self.fails(formula, &variables, round, false);
                suspects += 1;
                let goal = self.sequent(&[], formula);
                if let Ok((mut terms, model)) = self.model(&goal)
                    && let Some(words) = report::model(&mut terms, &model, &goal, &[], false)
                {
                    return Some(words);
                }
            }
        }
        None
    }

    /// The values of the last test, in a copy of the terms that has names for its individuals.
    fn model(&mut self, goal: &Statement) -> Result<(Terms, Model)> {
        let tables = self.calculator.tables.take().unwrap_or_default();
        let mut terms = self.proof.terms.clone();
        *terms.store.remaining() = Limits::default();
        terms.store.remaining().work = WORK_PER_SUSPECT;
        let symbols = terms.reached_symbols(goal.formulas().map(|formula| formula.1));
        let has_individuals = symbols.iter().any(|&symbol| {
            let declaration = terms.declaration(symbol);
            declaration.sort == Sort::Ind || declaration.arguments.contains(&Sort::Ind)
        }) || terms
            .subterms(goal.formulas().map(|formula| formula.1))
            .into_iter()
            .any(|part| terms.sort(part) == Sort::Ind);
        let count = if has_individuals { self.calculator.individuals() } else { 0 };
        let named = (0..count).map(|number| terms.fresh_variable(&format!("e{number}"), Sort::Ind));
        let individuals = named.collect::<Result<Vec<Term>>>()?;
        let element = |terms: &mut Terms, sort, value: u64| match sort {
            Sort::Ind => Ok(individuals[value as usize]),
            _ => terms.numeral(value),
        };

        let mut entries = self.calculator.unknowns.clone();
        entries.sort_by_key(|known| match terms.head(known.0) {
            Head::Parameter(number) => number,
            _ => u32::MAX,
        });
        for ((symbol, values), value) in tables {
            let sorts = terms.declaration(Symbol(symbol)).arguments.clone();
            let arguments = sorts.iter().zip(values).map(|(&s, v)| element(&mut terms, s, v));
            let arguments = arguments.collect::<Result<Vec<Term>>>()?;
            entries.push((terms.apply(Symbol(symbol), &arguments)?, value));
        }
        let mut facts = Vec::new();
        for (entry, value) in entries {
            facts.push(match terms.sort(entry) {
                Sort::Prop => (entry, TableEntry::Truth(value == 1)),
                sort => (entry, TableEntry::Term(element(&mut terms, sort, value)?)),
            });
        }
        let model = Model {
            facts,
            individuals: has_individuals.then_some(individuals),
            is_equality_identity: symbols.iter().any(|&symbol| terms.is_equality(symbol)),
            largest_witness: RANGE,
            ..Model::default()
        };
        Ok((terms, model))
    }
}
