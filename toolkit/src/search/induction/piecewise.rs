//! Closed forms that hold under a condition, for functions that have none that always holds.

use silk_kernel::{Head, Sort, Term};

use super::enumerate::Catalogue;
use super::prover::Inducer;
use super::vocabulary::{Builtin, depth_and_size, equate};
use crate::error::Result;

const LARGEST_FORM: usize = 5;
const MOST_FORMS: usize = 40_000;
/// Few samples meet a condition, so many terms fit them. So many of one size are tested further.
const MOST_FITS: usize = 24;
const MOST_ARGUMENTS: usize = 4;

impl Inducer<'_> {
    /// Proves lemmas such as n < m → f(n, m) = 0, whose condition compares two arguments.
    pub(super) fn recognise_pieces(&mut self) -> Result<()> {
        for symbol in self.open_symbols() {
            let call = self.general_call(symbol)?;
            let terms = &self.proof.terms;
            let variables = terms.children(call).to_vec();
            let is_fit = self.vocabulary.functions.contains(&symbol)
                && !self.vocabulary.builtins.is_empty()
                && (2..=MOST_ARGUMENTS).contains(&variables.len())
                && variables.iter().all(|&variable| terms.sort(variable) == Sort::Nat);
            if !is_fit || self.budget.is_spent() {
                continue;
            }
            let constants = [self.proof.terms.numeral(0)?, self.proof.terms.numeral(1)?];
            let (formers, mut catalogue) =
                (self.simpler_than(symbol), self.catalogue(&variables, &constants));
            (1..=LARGEST_FORM)
                .for_each(|size| self.grow(&mut catalogue, &formers, size, MOST_FORMS));
            let mut laws = Vec::new();
            for &a in &variables {
                for &b in variables.iter().filter(|&&b| b != a) {
                    for condition in self.conditions([a, b], &variables, constants[0])? {
                        if let Some(law) = self.piece(call, condition, &catalogue)? {
                            laws.push(law);
                            break;
                        }
                    }
                }
            }
            // One piece may rest on another, so those that fail get a second turn.
            laws.sort_by_cached_key(|&law| depth_and_size(&self.proof.terms, law).1);
            for law in laws.repeat(2) {
                if !self.budget.is_spent() {
                    self.lemma(law, 0, "piece")?;
                }
            }
        }
        Ok(())
    }

    /// a ≤ b, a < b, and then these with a third argument that is not 0.
    fn conditions(&mut self, pair: [Term; 2], variables: &[Term], zero: Term) -> Result<Vec<Term>> {
        let mut all =
            vec![self.operation(Builtin::AtMost, pair)?, self.operation(Builtin::Less, pair)?];
        for &third in variables.iter().filter(|third| !pair.contains(third)) {
            let is_positive = self.operation(Builtin::Less, [zero, third])?;
            for at in 0..2 {
                all.push(self.proof.terms.make(Head::And, &[all[at], is_positive])?);
            }
        }
        Ok(all)
    }

    fn piece(
        &mut self,
        call: Term,
        condition: Term,
        catalogue: &Catalogue,
    ) -> Result<Option<Term>> {
        let sort = self.proof.terms.sort(call);
        let Some(row) = self.row_where(call, condition) else { return Ok(None) };
        for size in 1..=LARGEST_FORM {
            self.budget.spend(MOST_FORMS as u64 / 8);
            for place in catalogue.fits(sort, size, &row).take(MOST_FITS) {
                let terms = &mut self.proof.terms;
                let form = catalogue.term(terms, place)?;
                let equation = equate(terms, [call, form])?;
                let law = terms.make(Head::Implies, &[condition, equation])?;
                if self.is_plausible(law) {
                    return Ok(Some(law));
                }
            }
        }
        Ok(None)
    }
}
