//! The rules for connectives and quantifiers, with the forms that tableau provers give them.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Side, Term};

use super::rule::RuleShape;
use super::sets::{iff_sides, negated};
use super::step::{SequentStep, StepChecker};
use crate::error::Result;
use crate::proof::{Derived, Proof, Signed, connective_rule, quantifier_rule, side_name};

/// One way to read a step: what each premise loses, and the LK inferences that follow.
struct Reading {
    /// As LK has them. A tableau has ¬A on the left for A on the right.
    branches: Vec<Vec<Signed>>,
    form: Form,
}

#[derive(Clone, Copy)]
enum Form {
    Plain(Rule),
    /// From ⊢ A, B and A, B ⊢ to A ↔ B ⊢.
    IffLeftByCases(Term),
    /// From A ⊢ B and B ⊢ A to ⊢ A ↔ B.
    IffRightByCases(Term),
}

impl<'a> StepChecker<'_, 'a> {
    /// If the rule is negated, the conclusion has the negation of its formula on the left.
    pub(super) fn logical(
        &mut self,
        mut step: SequentStep<'_, 'a>,
        side: Side,
        shape: RuleShape,
        is_negated: bool,
    ) -> Result<Derived> {
        let stated_side = if is_negated { Left } else { side };
        let is_tableau = is_negated || (side == Left && shape != RuleShape::Plain(Head::Not));
        let term = match shape {
            RuleShape::Plain(Head::Forall(_) | Head::Exists(_)) => Some(self.witness(&step)?),
            _ => None,
        };
        let mut first_failure = None;
        for stated in step.candidates(stated_side) {
            let terms = &self.proof.terms;
            let formula = if is_negated { negated(terms, stated) } else { Some(stated) };
            let Some(formula) = formula.filter(|&formula| match shape {
                RuleShape::Iff => iff_sides(terms, formula).is_some(),
                RuleShape::Plain(head) => terms.head(formula) == head,
            }) else {
                continue;
            };
            let finish = |checker: &mut Self, line| match is_negated {
                true => checker.proof.apply(Rule::NotLeft(stated), line, None),
                false => Ok(line),
            };
            if step.premises.is_empty() {
                let line =
                    self.proof.leaf(if side == Left { Leaf::False } else { Leaf::True }, None)?;
                return finish(self, line);
            }
            for reading in
                self.readings(&step, (side, formula), term, is_negated && shape == RuleShape::Iff)?
            {
                let taken = self.as_stated(&reading, is_tableau, is_negated)?;
                for _ in 0..taken.len() {
                    let lost = |at: usize| {
                        Some((at, *step.extras[at].iter().find(|f| !taken[at].contains(f))?))
                    };
                    let Some((at, lost)) = (0..taken.len()).find_map(lost) else {
                        let line = self.follow(step, &reading, &taken)?;
                        let is_needed = line.sequent.contains(side, formula);
                        return if is_needed { finish(self, line) } else { Ok(line) };
                    };
                    first_failure.get_or_insert_with(|| {
                        let (terms, shown) =
                            (&self.proof.terms, |f: &Signed| self.proof.terms.show(f.1));
                        let parts: Vec<String> = taken[at].iter().map(shown).collect();
                        let note =
                            format!("for {}, it takes {}", terms.show(stated), parts.join(", "));
                        self.lost(&step, at, lost).note(note)
                    });
                    step.swap_premises();
                }
            }
        }
        Err(first_failure.unwrap_or_else(|| {
            let (sign, side) = (if is_negated { "~" } else { "" }, side_name(stated_side));
            step.needs(&format!("a formula of the form `{sign}{}` on the {side}", shape.example()))
        }))
    }

    /// A rule with no term can only be for a quantifier that binds nothing.
    fn witness(&mut self, step: &SequentStep<'_, 'a>) -> Result<Term> {
        self.term_parameter(step)?.map_or_else(|| self.local_variable(0), Ok)
    }

    fn readings(
        &mut self,
        step: &SequentStep,
        (side, formula): Signed,
        term: Option<Term>,
        is_negated_iff: bool,
    ) -> Result<Vec<Reading>> {
        let head = self.proof.terms.head(formula);
        let rule = match term {
            Some(term) => quantifier_rule(side, head)(formula, term),
            None => connective_rule(side, head)(formula),
        };
        let mut branches = self.proof.auxiliaries(rule)?.to_vec();
        branches.truncate(step.premises.len());
        let plain = Reading { branches, form: Form::Plain(rule) };
        Ok(match iff_sides(&self.proof.terms, formula) {
            Some([a, b]) if side == Left && step.premises.len() == 2 => {
                let branches = vec![vec![(Right, a), (Right, b)], vec![(Left, a), (Left, b)]];
                vec![Reading { branches, form: Form::IffLeftByCases(formula) }]
            }
            Some([a, b]) if is_negated_iff => {
                let branches = vec![vec![(Left, a), (Right, b)], vec![(Left, b), (Right, a)]];
                vec![Reading { branches, form: Form::IffRightByCases(formula) }, plain]
            }
            _ => vec![plain],
        })
    }

    /// How the premises may state what they lose. A negated rule has only the tableau's way.
    fn as_stated(
        &mut self,
        reading: &Reading,
        is_tableau: bool,
        is_negated: bool,
    ) -> Result<Vec<Vec<Signed>>> {
        let mut taken = reading.branches.clone();
        for branch in &mut taken {
            for position in 0..branch.len() {
                if let ((Right, formula), true) = (branch[position], is_tableau) {
                    branch.push((Left, self.proof.terms.make(Head::Not, &[formula])?));
                }
            }
            branch.retain(|&(side, _)| !is_negated || side == Left);
        }
        Ok(taken)
    }

    fn follow(
        &mut self,
        step: SequentStep,
        reading: &Reading,
        taken: &[Vec<Signed>],
    ) -> Result<Derived> {
        if let Form::Plain(Rule::ForallRight(_, variable) | Rule::ExistsLeft(_, variable)) =
            reading.form
        {
            self.require_eigenvariable(&step, variable)?;
            // The kernel will read every assumption so far.
            self.proof.terms.spend(2 * step.premises[0].line.sequent.formulas().count())?;
        }
        let extras = step.extras.clone();
        let mut lines = Vec::new();
        for (at, mut line) in step.lines().into_iter().enumerate() {
            // A premise that was proved without what it loses is enough alone.
            if !extras[at].iter().any(|f| line.sequent.contains(f.0, f.1)) {
                return Ok(line);
            }
            for &negation in taken[at].iter().filter(|f| extras[at].contains(f)) {
                if !reading.branches[at].contains(&negation) {
                    line = self.unnegate(line, negation)?;
                }
            }
            lines.push(line);
        }
        let (proof, first) = (&mut *self.proof, lines.remove(0));
        let halves = |proof: &Proof, iff| [0, 1].map(|at| proof.terms.children(iff)[at]);
        match (reading.form, lines.pop()) {
            (Form::Plain(rule), Some(second)) => proof.join(rule, first, second),
            (Form::Plain(rule), None) => proof.apply(rule, first, None),
            (Form::IffLeftByCases(iff), Some(second)) => {
                let [there, back] = halves(proof, iff);
                let [a, b] = halves(proof, there);
                let (has_a, has_b) = (proof.axiom(a)?, proof.axiom(b)?);
                let gives_a = proof.join(Rule::ImpliesLeft(back), first, has_a)?;
                let refutes_b = proof.join(Rule::ImpliesLeft(back), has_b, second)?;
                let line = proof.join(Rule::ImpliesLeft(there), gives_a, refutes_b)?;
                proof.apply(Rule::AndLeft(iff), line, None)
            }
            (Form::IffRightByCases(iff), Some(second)) => {
                let [there, back] = halves(proof, iff);
                let first = proof.apply(Rule::ImpliesRight(there), first, None)?;
                let second = proof.apply(Rule::ImpliesRight(back), second, None)?;
                proof.join(Rule::AndRight(iff), first, second)
            }
            (_, None) => unreachable!("a reading by cases has two branches"),
        }
    }
}
