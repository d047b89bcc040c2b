//! Assuming that a variable is a witness, and taking that back.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Term};

use super::{Derived, Proof, opposite};
use crate::error::Result;
use crate::terms::Terms;

impl Terms {
    /// ∃x.A(x) → A(t) or A(t) → ∀x.A(x): t is a witness or a counter-example, if there is one.
    pub(crate) fn witnessing(&mut self, formula: Term, t: Term) -> Result<Term> {
        let body = self.store.instantiate(formula, t)?;
        match self.head(formula) {
            Head::Exists(_) => self.make(Head::Implies, &[formula, body]),
            _ => self.make(Head::Implies, &[body, formula]),
        }
    }
}

impl Proof {
    /// Cuts [`Terms::witnessing`] from the left of a line that has the variable nowhere else, with
    /// the drinker's formula ∃y.(∃x.A(x) → A(y)) or its dual.
    pub(crate) fn discharge_witness(
        &mut self,
        line: Derived,
        formula: Term,
        variable: Term,
    ) -> Result<Derived> {
        let assumed = self.terms.witnessing(formula, variable)?;
        if !line.sequent.contains(Left, assumed) {
            return Ok(line);
        }
        let body = self.terms.store.instantiate(formula, variable)?;
        let drinker = self.terms.quantify(Head::Exists, variable, assumed)?;
        let mut drinker_from = |part| {
            let axiom = self.axiom(part)?;
            let implication = self.apply(Rule::ImpliesRight(assumed), axiom, None)?;
            self.apply(Rule::ExistsRight(drinker, variable), implication, None)
        };
        let (with_body, without_formula) = (drinker_from(body)?, drinker_from(formula)?);
        let (side, rule) = match self.terms.head(formula) {
            Head::Exists(_) => (Left, Rule::ExistsLeft(formula, variable)),
            _ => (Right, Rule::ForallRight(formula, variable)),
        };
        let with_formula = self.apply(rule, with_body, None)?;
        let drinker_holds = self.cut(without_formula, (opposite(side), formula), with_formula)?;
        let line = self.apply(Rule::ExistsLeft(drinker, variable), line, None)?;
        self.cut(line, (Left, drinker), drinker_holds)
    }
}
