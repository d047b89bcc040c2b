//! Tries a formula on small values.

use silk_kernel::{Head, Sort, Symbol, Term};

use super::evaluate::{Structure, scramble};
use super::prover::Inducer;
use super::vocabulary::unknowns;
use crate::search::report;

/// How many values the goal is tried on, and how many a conjecture.
const TRIES_OF_GOAL: u64 = 3000;
const TRIES: u64 = 120;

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

    /// Whether no test speaks against the formula, and most could be carried out.
    pub(super) fn is_plausible(&mut self, formula: Term) -> bool {
        let (variables, mut undecided) = (unknowns(&self.proof.terms, [formula]), 0);
        for round in 0..TRIES {
            match self.fails(formula, &variables, [round, TRIES], false) {
                Some(true) => return false,
                Some(false) => {}
                None if undecided > TRIES / 4 => return round > 2 * undecided,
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

    /// Values at which the formula is sure to be false, in words. It takes a part of the budget.
    pub(super) fn counter_example(&mut self, formula: Term) -> Option<String> {
        let variables = unknowns(&self.proof.terms, [formula]);
        let end = self.budget.ticks() + self.budget.ticks_left() / 32;
        for round in 0..TRIES_OF_GOAL {
            let round = [round, TRIES_OF_GOAL];
            if self.budget.ticks() > end {
                break;
            } else if self.fails(formula, &variables, round, false) == Some(true)
                && !self.calculator.has_guessed
            {
                self.calculator.tables = Some(Default::default());
                self.fails(formula, &variables, round, false);
                return Some(self.describe_values());
            }
        }
        None
    }

    fn describe_values(&mut self) -> String {
        let (terms, mut has_individuals) = (&self.proof.terms, false);
        let mut spell = |sort, value: u64| match sort {
            Sort::Nat => value.to_string(),
            Sort::Prop => (value == 1).to_string(),
            _ => {
                has_individuals = true;
                format!("e{value}")
            }
        };
        let mut unknowns = self.calculator.unknowns.clone();
        unknowns.sort_by_key(|known| match terms.head(known.0) {
            Head::Parameter(number) => number,
            _ => u32::MAX,
        });
        let mut facts = Vec::new();
        for (unknown, value) in unknowns {
            facts.push(format!("{} = {}", terms.show(unknown), spell(terms.sort(unknown), value)));
        }
        for ((symbol, values), value) in self.calculator.tables.take().unwrap_or_default() {
            let (declaration, name) =
                (terms.declaration(Symbol(symbol)), terms.name(Symbol(symbol)));
            let arguments = declaration.arguments.iter().zip(&values).map(|(&s, &v)| spell(s, v));
            let arguments = Vec::from_iter(arguments).join(", ");
            let arguments = if values.is_empty() { arguments } else { format!("({arguments})") };
            let verb = if declaration.sort == Sort::Prop { "is" } else { "=" };
            let name = silk_certs::spell_name(name);
            facts.push(format!("{name}{arguments} {verb} {}", spell(declaration.sort, value)));
        }
        let individuals = (0..self.calculator.individuals()).map(|number| format!("e{number}"));
        let domain = format!("the individuals are {}", Vec::from_iter(individuals).join(", "));
        report::counter_example(
            facts.into_iter(),
            Vec::from_iter(has_individuals.then_some(domain)),
        )
    }
}
