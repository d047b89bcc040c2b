//! `ax` lines, and the assumptions that `--assume-axioms` makes of those that are no axioms of LK.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Statement, Term};

use super::reader::LksReader;
use super::syntax::{LksReason, Schema};
use crate::Options;
use crate::error::{At, Failure, Result};
use crate::proof::{Closure, Derived};
use crate::terms::Terms;

pub(super) fn shared_formula(sequent: &Statement) -> Option<Term> {
    let left: HashSet<Term> = sequent.left.iter().copied().collect();
    sequent.right.iter().copied().find(|formula| left.contains(formula))
}

impl LksReader<'_, '_> {
    pub(super) fn axiom(&mut self, sequent: &Statement, options: &Options) -> Result<Derived> {
        if let Some(formula) = shared_formula(sequent) {
            let line = self.proof.axiom(formula)?;
            self.proof.fit(line, sequent)
        } else if options.assume_axioms {
            self.closure(sequent)?.assume(self.proof, sequent)
        } else {
            Err(Failure::rejected("this is no axiom: its two sides share no formula")
                .note("--assume-axioms makes it an assumption of the theorem"))
        }
    }

    /// What the proof's own `ax` lines assume.
    pub(super) fn assumptions(&mut self, schema: &Schema) -> Result<Vec<Term>> {
        let mut found = Vec::new();
        for line in schema.lines() {
            if let LksReason::Axiom(sides) = &line.reason {
                let sequent = self.sequent(sides)?;
                if shared_formula(&sequent).is_none() {
                    found.push(self.closure(&sequent).at(&line.span)?.formula);
                }
            }
        }
        Ok(found)
    }

    /// Quantifies the parameter and the variables. `z(k)` and `z(k+1)` count as two variables, but
    /// `z(0)` and `z(k)` cannot: that would assume more than the line says.
    fn closure(&mut self, sequent: &Statement) -> Result<Closure> {
        let terms = &mut self.proof.terms;
        let (mut variables, mut bases) = (Vec::new(), HashMap::new());
        let mut visit = |terms: &mut Terms, term, _| {
            let symbol = terms.as_variable(term);
            if let (Some(symbol), &[index]) = (symbol, terms.children(term)) {
                let base = terms.split_plus(index).0;
                if !terms.is_closed(index) || *bases.entry(symbol).or_insert(base) != base {
                    let name = terms.name(symbol);
                    return Err(Failure::declined(format!(
                        "no first-order formula says this for every schematic variable `{name}`"
                    )));
                }
            }
            let is_variable = symbol.is_some() || terms.head(term) == Head::Parameter(0);
            variables.extend(is_variable.then_some(term));
            Ok(is_variable.then_some(term))
        };
        for (_, formula) in sequent.formulas() {
            terms.map_under_binders(formula, &mut visit)?;
        }
        // An index comes before the variable that it belongs to.
        variables.sort();
        variables.dedup();
        terms.spend(self.numeric_eigenvariables.len())?;
        let numeric = self.numeric_eigenvariables.values();
        if numeric.filter(|variable| variables.binary_search(variable).is_ok()).count() > 1 {
            let message = "an assumption about two numeric schematic variables is not supported";
            return Err(Failure::declined(message));
        }
        Closure::new(terms, sequent, variables)
    }
}
