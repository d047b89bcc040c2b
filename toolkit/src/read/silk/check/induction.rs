//! LKIE's induction rule, as a link to a schema of its own.
//!
//! ```text
//!  F(k), Γ ⊢ Δ, F(k + 1)
//! ───────────────────────   k is free nowhere else, and t is an index
//!    F(0), Γ ⊢ Δ, F(t)
//! ```
//!
//! The schema proves F(0), Γ ⊢ Δ, F(n). Its step case cuts the self link with the proof of the
//! premise, in which n stands for k.

use silk_certs::Label;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Sort, Statement, Substitution, Symbol, Term};

use super::goal::{Goal, GoalEntry, LinePremise, misuse, placed, statement_of};
use super::waiting::{StandIns, Waiting, replace_all};
use super::{BlockSetting, LineChecker};
use crate::Status;
use crate::error::{Failure, Result};
use crate::proof::Derived;
use crate::read::silk::rules::LineRule;
use crate::read::silk::script::{ScriptLine, ScriptReason};
use crate::terms::Bindings;

/// The formula F(k) of an induction, and its variable k.
#[derive(Clone, Copy)]
struct Hypothesis {
    formula: Term,
    variable: Symbol,
}

pub(super) fn is_induction(line: &ScriptLine) -> bool {
    matches!(line.inference(), Some(LineRule::Induction))
}

/// For each line, whether an induction rests on it, unless it is bound to rest on the self link.
/// Search must not use the self link for such a line.
pub(super) fn lines_under_induction(lines: &[ScriptLine], on_self_link: &[bool]) -> Vec<bool> {
    let mut is_under = vec![false; lines.len()];
    for (at, line) in lines.iter().enumerate().rev() {
        if is_under[at] || is_induction(line) {
            line.premises().iter().for_each(|&premise| is_under[premise] = !on_self_link[premise]);
        }
    }
    is_under
}

/// For each line, whether it is a self link or rests on one.
pub(super) fn lines_on_self_link(lines: &[ScriptLine]) -> Vec<bool> {
    let mut is_on: Vec<bool> = Vec::with_capacity(lines.len());
    for line in lines {
        is_on.push(match &line.reason {
            ScriptReason::Link(link) => link.is_self_link,
            ScriptReason::Rule(_, premises) => premises.iter().any(|&premise| is_on[premise]),
        });
    }
    is_on
}

impl LineChecker<'_> {
    pub(super) fn induction(
        &mut self,
        goal: &Goal,
        premise: LinePremise,
        setting: BlockSetting,
        waiting: &mut Waiting,
    ) -> Result<(Derived, StandIns)> {
        let strays = goal.strays(premise.derived);
        if strays.is_empty() && goal.stated.right.iter().any(|&formula| goal.has((Left, formula))) {
            // F does not hold k, so F(0) ⊢ F(t) is an axiom.
            waiting.clear();
            return Ok((self.axiom(goal)?, StandIns::default()));
        }
        // The reading that got furthest explains a failure best.
        let mut refusal: Option<(usize, Failure)> = None;
        for hypothesis in self.hypotheses(premise, &strays)? {
            let mut stage = 0;
            match self.end_of(hypothesis, goal, premise, &strays, setting, &mut stage) {
                Ok(index) => return self.induct(hypothesis, index, premise, setting, waiting),
                Err(failure) if failure.status() != Status::Rejected => return Err(failure),
                Err(failure) if refusal.as_ref().is_none_or(|known| known.0 < stage) => {
                    refusal = Some((stage, failure));
                }
                Err(_) => {}
            }
            self.proof
                .terms
                .spend(ATTEMPT_WORK + 8 * premise.derived.sequent.formulas().count())?;
        }
        Err(refusal.map_or_else(
            || {
                let message = format!(
                    "induction needs F(k) on the left of {} and F(k + 1) on its right, for a var k of sort nat",
                    premise.name()
                );
                misuse(&self.proof.terms, message, &[premise])
            },
            |refusal| refusal.1,
        ))
    }

    /// The ways to read a formula of the premise as F(k), or as F(k + 1).
    fn hypotheses(
        &mut self,
        premise: LinePremise,
        strays: &[GoalEntry],
    ) -> Result<Vec<Hypothesis>> {
        let all: Vec<GoalEntry> = premise.line.sequent.formulas().collect();
        let mut hypotheses = Vec::new();
        for &(side, formula) in if strays.is_empty() { &all } else { strays } {
            for &variable in self.variables_of(formula)?.iter() {
                let terms = &mut self.proof.terms;
                if terms.declaration(variable).sort != Sort::Nat {
                    continue;
                }
                let k = terms.apply(variable, &[])?;
                let lower = |terms: &mut crate::terms::Terms, term, children: &[Term]| match terms
                    .head(term)
                {
                    Head::Plus(count) if children == [k] => terms.make(Head::Plus(count - 1), &[k]),
                    _ => terms.remake(term, children),
                };
                let formula = if side == Left { formula } else { terms.map(&[formula], lower)?[0] };
                hypotheses.push(Hypothesis { formula, variable });
            }
        }
        Ok(hypotheses)
    }

    /// Checks the side conditions, counting those that hold in `stage`, and returns the index t.
    fn end_of(
        &mut self,
        hypothesis: Hypothesis,
        goal: &Goal,
        premise: LinePremise,
        strays: &[GoalEntry],
        setting: BlockSetting,
        stage: &mut usize,
    ) -> Result<Term> {
        let k = self.proof.terms.apply(hypothesis.variable, &[])?;
        let (zero, taken) = (self.proof.terms.numeral(0)?, self.taken_by(hypothesis)?);
        let start = (Left, self.at(hypothesis, zero)?);
        let refuse = |checker: &Self, fault: String| {
            let terms = &checker.proof.terms;
            let (k, formula) = (terms.show(k), terms.show(hypothesis.formula));
            misuse(terms, format!("induction on {k} in {formula} {fault}"), &[premise])
        };
        let terms = &self.proof.terms;
        if let Some(&stray) = strays.iter().find(|stray| !taken.contains(stray)) {
            let [left, right] = taken.map(|entry| placed(terms, entry));
            let surplus = premise.surplus(terms, stray);
            return Err(refuse(self, format!("takes {left} and {right}, but {surplus}")));
        }
        *stage += 1;
        let context = premise.derived.sequent.formulas().filter(|entry| !taken.contains(entry));
        if let Some(holder) = self.first_with_variable(context, hypothesis.variable) {
            let (k, holder) = (terms.show(k), placed(terms, holder));
            return Err(refuse(
                self,
                format!("needs {k} to be fresh, but it is still free in {holder}"),
            ));
        }
        *stage += 1;
        if !goal.has(start) {
            return Err(refuse(
                self,
                format!("gives {}, which this line lacks", placed(terms, start)),
            ));
        }
        *stage += 1;
        let mut refusal = None;
        for &end in &goal.stated.right {
            let mut bindings = Bindings::default();
            let is_k = |head| head == Head::Apply(hypothesis.variable);
            if self.proof.terms.matches(hypothesis.formula, end, &is_k, &mut bindings)? {
                let index = bindings.terms[&k];
                let stand_ins = self.stand_ins(&[index], setting)?;
                let indices = stand_ins.put_in(&mut self.proof.terms, &[index])?;
                match self.at_indices(&statement_of([]), &indices, "the end of an induction") {
                    Ok(_) => return Ok(index),
                    Err(failure) => refusal = refusal.or(Some(failure)),
                }
            }
        }
        let fault = "gives an instance of that formula on the right, and this line has none";
        Err(refusal.unwrap_or_else(|| refuse(self, fault.to_owned())))
    }

    /// Closes the schema, and links to it at the index.
    fn induct(
        &mut self,
        hypothesis: Hypothesis,
        index: Term,
        premise: LinePremise,
        setting: BlockSetting,
        waiting: &mut Waiting,
    ) -> Result<(Derived, StandIns)> {
        let taken = self.taken_by(hypothesis)?;
        let Derived { node, sequent } = self.prepare(premise, &taken)?;
        waiting.remove(&hypothesis.variable);
        let variables =
            Vec::from_iter([hypothesis.variable].into_iter().chain(waiting.keys().copied()));
        let copy = self.generalize(node, &variables)?;

        let zero = self.proof.terms.numeral(0)?;
        let ends = [(Left, self.at(hypothesis, zero)?), (Right, hypothesis.formula)];
        let context = sequent.formulas().filter(|entry| !taken.contains(entry));
        let mut generalize = |Statement { left, right }| -> Result<Statement> {
            let mut side =
                |side: Vec<Term>| replace_all(&mut self.proof.terms, &side, &copy.parameters);
            Ok(Statement { left: side(left)?, right: side(right)? })
        };
        let invariant = generalize(statement_of(context.chain(ends)))?;
        let one_more = generalize(statement_of(sequent.formulas()))?;
        let one_more = Derived { node: copy.root, sequent: one_more.formulas().collect() };
        let [start, end] = [&invariant.left, &invariant.right].map(|side| side[side.len() - 1]);

        let base = self.proof.axiom(start)?;
        let unchanged = copy.origins.iter().map(|origin| copy.parameters[origin]).collect();
        let up_to_n = self.proof.leaf(Leaf::SelfLink(at(unchanged)), Some(&invariant))?;
        let step = self.proof.binary(Rule::Cut(end), up_to_n, one_more)?;
        let schema = self.proof.add_schema(Label::default(), invariant, base, step)?;
        self.proof.groups[schema as usize].is_optional = true;

        let indices = [&[index], &copy.origins[1..]].concat();
        let stand_ins = StandIns::for_indices(&mut self.proof.terms, &indices, setting.parameters)?;
        let indices = stand_ins.put_in(&mut self.proof.terms, &indices)?;
        let link = self.proof.leaf(Leaf::Link(schema, at(indices)), None)?;
        Ok((self.take_out(&stand_ins, link)?, stand_ins))
    }

    /// F(k) on the left, and F(k + 1) on the right.
    fn taken_by(&mut self, hypothesis: Hypothesis) -> Result<[GoalEntry; 2]> {
        let k = self.proof.terms.apply(hypothesis.variable, &[])?;
        let successor = self.proof.terms.make(Head::Plus(1), &[k])?;
        Ok([(Left, hypothesis.formula), (Right, self.at(hypothesis, successor)?)])
    }

    /// F(t).
    fn at(&mut self, Hypothesis { formula, variable }: Hypothesis, term: Term) -> Result<Term> {
        let by = Substitution { terms: vec![(variable, term)], ..Substitution::default() };
        let alone = Statement { left: vec![formula], right: Vec::new() };
        Ok(self.proof.terms.substitute(&alone, &by)?.left[0])
    }
}

/// A reading that fails is put into words, which counts as so much work.
const ATTEMPT_WORK: usize = 1000;

/// The substitution of a link that changes only the parameters.
pub(super) fn at(indices: Vec<Term>) -> Box<Substitution> {
    Box::new(Substitution { indices, ..Substitution::default() })
}
