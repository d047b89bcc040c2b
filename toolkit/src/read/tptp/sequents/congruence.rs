//! The rule `congruence`.

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Term};

use super::classes::Classes;
use super::equality::Replacement;
use super::sets::negated;
use super::step::{SequentStep, StepChecker};
use crate::error::Result;
use crate::proof::{Derived, Signed, connective_rule, opposite};

impl StepChecker<'_, '_> {
    pub(super) fn congruence(&mut self, step: &SequentStep) -> Result<Derived> {
        // Each formula without its negations, and the negations from the outside in.
        let mut literals: Vec<(Signed, Vec<Signed>)> = Vec::new();
        for (mut side, mut formula) in step.stated.formulas() {
            let mut negations = Vec::new();
            while let Some(operand) = negated(&self.proof.terms, formula) {
                negations.push((side, formula));
                (side, formula) = (opposite(side), operand);
            }
            self.proof.terms.spend(4 * negations.len())?;
            literals.push(((side, formula), negations));
        }
        let on = |side| {
            literals.iter().map(|literal| literal.0).filter(move |f| f.0 == side).map(|f| f.1)
        };
        let (left, right): (Vec<Term>, Vec<Term>) = (on(Left).collect(), on(Right).collect());
        let given = left.iter().copied().filter(|&f| self.equation_sides(f).is_some()).collect();
        let equations = left.iter().filter_map(|&formula| self.equation_sides(formula)).collect();
        let classes =
            Classes::new(&mut self.proof.terms, &[&left[..], &right].concat(), equations)?;

        let by_class: HashMap<Term, Term> = left.iter().map(|&f| (classes.class[&f], f)).collect();
        let goal = right.iter().find_map(|&formula| match self.equation_sides(formula) {
            Some([s, t]) if classes.class[&s] == classes.class[&t] => Some([s, t]),
            _ => Some([*by_class.get(&classes.class[&formula])?, formula]),
        });
        let missing = "equations on the left that make two opposite formulas, or the two sides of a goal, equal";
        let goal = goal.ok_or_else(|| step.needs(missing))?;
        let mut line = self.replace(&mut Replacement::new(given, Some(classes)), goal)?;
        for ((side, formula), negations) in literals {
            if line.sequent.contains(side, formula) && !step.has((side, formula)) {
                for (side, negation) in negations.into_iter().rev() {
                    line =
                        self.proof.apply(connective_rule(side, Head::Not)(negation), line, None)?;
                }
            }
        }
        Ok(line)
    }
}
