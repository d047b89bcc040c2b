//! `SubstFun` and `SubstPred`: substitution at a hole that takes arguments.

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Side, Sort, Symbol, Term};

use super::equality::Replacement;
use super::instantiate::{SymbolValue, substitute};
use super::sets::{cut, iff_sides};
use super::step::{SequentStep, StepChecker};
use crate::error::Result;
use crate::proof::{Derived, side_name};

/// Rebuilding one part of the formula in one stage counts as so much work.
const WORK_PER_PART: usize = 32;

impl<'a> StepChecker<'_, 'a> {
    /// From P(λx̄.s) to P(λx̄.t), with ∀x̄. s = t or ∀x̄. s ↔ t on the left.
    pub(super) fn substitute_schematic(
        &mut self,
        step: SequentStep<'_, 'a>,
        side: Side,
        sort: Sort,
    ) -> Result<Derived> {
        let (shape, holes) = self.shape_and_holes(&step, sort)?;
        let Some(old) = self.sole_extra(&step, 0, side)? else { return Ok(step.only_line()) };
        let mut missing = None;
        for source in step.candidates(Left) {
            let (parameters, body) = self.open_universal(source)?;
            let sides = match sort {
                Sort::Prop => iff_sides(&self.proof.terms, body),
                _ => self.equation_sides(body),
            };
            let Some([s, t]) = sides else { continue };
            let (hole, _) =
                self.named_symbol(holes[0], parameters.len(), sort)?.expect("it is a name");
            for bodies in [[s, t], [t, s]] {
                let values =
                    bodies.map(|body| SymbolValue { parameters: parameters.clone(), body });
                if self.filled(shape, hole, &values[0])? != old {
                    continue;
                }
                let new = self.filled(shape, hole, &values[1])?;
                if !step.has((side, new)) {
                    missing.get_or_insert(new);
                    continue;
                }
                let mut by = Replacement::of_instances(source);
                let mut stages = self.stages(shape, hole, &values)?;
                if side == Left {
                    stages.reverse();
                }
                let mut lemma = self.proof.axiom(stages[0])?;
                for pair in stages.windows(2) {
                    let next = self.replace(&mut by, [pair[0], pair[1]])?;
                    lemma = cut(self.proof, lemma, (Right, pair[0]), next)?;
                }
                return cut(self.proof, step.only_line(), (side, old), lemma);
            }
        }
        let terms = &self.proof.terms;
        Err(step.needs(&match missing {
            Some(new) => format!("{} on the {}", terms.show(new), side_name(side)),
            None => format!(
                "`![X, …]: {}` on the left, of which one side makes {} into {}",
                if sort == Sort::Prop { "(A <=> B)" } else { "s = t" },
                terms.show(shape),
                terms.show(old)
            ),
        }))
    }

    fn filled(&mut self, shape: Term, hole: Symbol, value: &SymbolValue) -> Result<Term> {
        let values = HashMap::from([(hole, value.clone())]);
        Ok(substitute(&mut self.proof.terms, &[shape], &values)?[0])
    }

    /// The formulas from the old one to the new. Holes may stand in the arguments of holes, so they
    /// change from the inside out, and two neighbours differ by instances of the equation alone.
    fn stages(
        &mut self,
        shape: Term,
        hole: Symbol,
        values: &[SymbolValue; 2],
    ) -> Result<Vec<Term>> {
        let terms = &mut self.proof.terms;
        let mut nesting: HashMap<Term, usize> = HashMap::new();
        for part in terms.subterms([shape]) {
            let inside = terms.children(part).iter().map(|child| nesting[child]).max();
            let own = usize::from(terms.head(part) == Head::Apply(hole));
            nesting.insert(part, inside.unwrap_or(0) + own);
        }
        terms.spend((WORK_PER_PART * nesting.len()).saturating_mul(nesting[&shape]))?;
        let mut stages = Vec::new();
        for changed in 0..=nesting[&shape] {
            stages.extend(terms.map(&[shape], |terms, part, arguments| {
                if terms.head(part) == Head::Apply(hole) {
                    values[usize::from(nesting[&part] <= changed)].at(terms, arguments)
                } else {
                    terms.remake(part, arguments)
                }
            })?);
        }
        Ok(stages)
    }
}
