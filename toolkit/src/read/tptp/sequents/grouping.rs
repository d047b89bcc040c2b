//! `a & b & c` with no brackets. TPTP groups it to the left, and so does the theorem. SC-TPTP's own
//! parser groups it to the right, so a step that fails is tried that way too.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Sort, Statement, Term};

use super::Stated;
use super::equality::Replacement;
use super::records::CitedInference;
use super::rule::StepRule;
use super::sets::cut;
use super::step::{StepChecker, StepPremise};
use crate::Status;
use crate::error::{Failure, Result};
use crate::proof::{Derived, Signed};
use crate::read::common::copy;

/// Walking over one part of a chain counts as so much work.
const WORK_PER_PART: usize = 16;

/// A formula as it is grouped now, and as it is to be grouped.
pub(super) type Regrouping = (Signed, Term);

fn reversed(regroupings: Vec<Regrouping>) -> Vec<Regrouping> {
    regroupings.into_iter().map(|((side, old), new)| ((side, new), old)).collect()
}

impl<'a> StepChecker<'_, 'a> {
    /// [`StepChecker::step`] for the current record, whose premises are those records.
    pub(super) fn step_in_either_grouping(
        &mut self,
        kind: StepRule,
        inference: &CitedInference<'a>,
        stated: &Statement,
        premises: Vec<StepPremise>,
        records: &[usize],
    ) -> Result<Derived> {
        let own = self.formulas.record;
        if !records.iter().chain([&own]).any(|&record| self.has_chain[record]) {
            return self.step(kind, inference, stated, premises);
        }
        let mut spares = Vec::new();
        for premise in &premises {
            spares.push((premise.name, copy(&premise.line, &mut self.proof.terms)?));
        }
        let failure = match self.step(kind, inference, stated, premises) {
            Ok(line) => return Ok(line),
            Err(failure) => failure,
        };

        let (mut sequents, mut lines) = (Vec::new(), Vec::new());
        for ((name, line), &record) in spares.into_iter().zip(records) {
            sequents.push(self.grouped_right(|checker| checker.sequent_of(record))?);
            let regroupings = self.regroupings(record)?;
            lines.push((name, self.regroup(line, regroupings)?));
        }
        let premise = |((name, line), stated)| StepPremise { name, stated, line };
        let premises = lines.into_iter().zip(&sequents).map(premise).collect();
        let line = self.grouped_right(|checker| {
            let stated = checker.sequent_of(own)?;
            checker.step(kind, inference, &stated, premises)
        });
        let is_rejected = |failure: &Failure| failure.status() == Status::Rejected;
        let line = line.map_err(|second| if is_rejected(&second) { failure } else { second })?;
        let regroupings = self.regroupings(own)?;
        self.regroup(line, reversed(regroupings))
    }

    /// The step that proves the theorem, and what then takes its formulas to the theorem's.
    pub(super) fn last_step(
        &mut self,
        stated: &Stated,
        premises: &[Vec<usize>],
        text: &str,
    ) -> Result<(usize, Vec<Regrouping>)> {
        let file = self.formulas.file;
        let (failure, goal) =
            match (stated.theorem_step(file, premises, text, self.proof), stated.conjecture) {
                (Err(failure), Some(goal)) if self.has_chain.contains(&true) => (failure, goal),
                (outcome, _) => return Ok((outcome?, Vec::new())),
            };
        let other = self.grouped_right(Self::stated)?;
        let last = other.theorem_step(file, premises, text, self.proof).or(Err(failure))?;
        let mut regroupings = self.regroupings(last)?;
        regroupings.extend(reversed(self.regroupings(goal)?));
        regroupings.extend(other.axioms().map(|axiom| (Left, axiom)).zip(stated.axioms()));
        Ok((last, regroupings))
    }

    fn grouped_right<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.formulas.groups_right = true;
        let outcome = read(self);
        self.formulas.groups_right = false;
        outcome
    }

    fn sequent_of(&mut self, record: usize) -> Result<Statement> {
        self.formulas.record = record;
        self.formulas.sequent(&mut self.proof.terms, &self.formulas.file.records[record].sequent)
    }

    /// The formulas of a record, from the left grouping to the right.
    fn regroupings(&mut self, record: usize) -> Result<Vec<Regrouping>> {
        self.formulas.record = record;
        let (sides, mut found) = (&self.formulas.file.records[record].sequent, Vec::new());
        for (side, exprs) in [(Left, &sides.left), (Right, &sides.right)] {
            for &expr in exprs {
                let read = |checker: &mut Self| {
                    checker.formulas.term(&mut checker.proof.terms, expr, Sort::Prop)
                };
                found.push(((side, read(self)?), self.grouped_right(read)?));
            }
        }
        Ok(found)
    }

    pub(super) fn regroup(
        &mut self,
        mut line: Derived,
        regroupings: Vec<Regrouping>,
    ) -> Result<Derived> {
        let mut by = Replacement::of_grouping();
        for ((side, old), new) in regroupings {
            if old != new && line.sequent.contains(side, old) {
                let pair = if side == Right { [old, new] } else { [new, old] };
                let lemma = self.replace(&mut by, pair)?;
                line = cut(self.proof, line, (side, old), lemma)?;
            }
        }
        Ok(line)
    }

    /// Proves A ⊢ B for two conjunctions or two disjunctions, whose operands agree in their order.
    pub(super) fn reassociate(
        &mut self,
        by: &mut Replacement,
        [a, b]: [Term; 2],
    ) -> Result<Derived> {
        let head = self.proof.terms.head(a);
        let trees = [self.tree(a)?, self.tree(b)?];
        let [from, to] = trees.each_ref().map(|tree| {
            tree.iter().copied().filter(|&f| self.proof.terms.head(f) != head).collect::<Vec<_>>()
        });
        let mut operands = from.into_iter().zip(to);
        type Inferring = fn(Term) -> Rule;
        let (branching, branch, gathering, gather): (_, Inferring, _, Inferring) = match head {
            Head::And => (&trees[1], Rule::AndRight, &trees[0], Rule::AndLeft),
            _ => (&trees[0], Rule::OrLeft, &trees[1], Rule::OrRight),
        };
        let mut lines = Vec::new();
        for &part in branching {
            let line = if self.proof.terms.head(part) == head {
                let (second, first) = lines.pop().zip(lines.pop()).expect("operands come first");
                self.proof.join(branch(part), first, second)?
            } else {
                self.replace(by, operands.next().expect("both have the same operands").into())?
            };
            lines.push(line);
        }
        let mut line = lines.pop().expect("the root comes last");
        for &part in gathering {
            if self.proof.terms.head(part) == head {
                line = self.proof.apply(gather(part), line, None)?;
            }
        }
        Ok(line)
    }

    /// The parts of a formula down to those with another connective, each after its operands.
    fn tree(&mut self, root: Term) -> Result<Vec<Term>> {
        let terms = &mut self.proof.terms;
        let (mut parts, mut pending) = (Vec::new(), vec![root]);
        while let Some(part) = pending.pop() {
            terms.spend(WORK_PER_PART)?;
            if terms.head(part) == terms.head(root) {
                pending.extend(terms.children(part));
            }
            parts.push(part);
        }
        parts.reverse();
        Ok(parts)
    }
}
