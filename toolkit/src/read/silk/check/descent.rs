//! From the cases of a family to its statements, by plain schemata.
//!
//! A *point* fixes the first few indices, each to a numeral or to a parameter plus a numeral. Let
//! Fᵢ(n) be member i at a point and then n, closed over the rest, and let the cases treat all
//! n ≥ d alike. One schema proves the *window* F₁(n) ∧ F₂(n) ∧ … ∧ F₁(n + d − 1) ∧ F₂(n + d − 1) ∧ ….
//! Its base case needs the members at the longer points that end in 0, …, d − 1, and its step case
//! at the one that ends in n + d. Those come from schemata in the same way, and for a whole point
//! from a case. Each may assume what came before it, and these assumptions are cut or passed down.
//!
//! In the schema for a point's last index, that index has parameter 0, the one before it 1, and so on.

use std::collections::BTreeSet;

use silk_certs::Label;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Sort, Statement, Term};

use super::hypothesis::MemberClosure;
use super::induction::at;
use crate::deeper;
use crate::error::Result;
use crate::proof::{Closure, Derived, Proof};
use crate::read::silk::pattern::{CasePattern, covers_point, threshold};

/// A case as a lemma, with the hypotheses that it uses on its left.
pub(super) struct ProvedCase<'a> {
    pub(super) member: usize,
    pub(super) patterns: &'a [CasePattern],
    pub(super) group: u32,
}

struct Descent<'a> {
    proof: &'a mut Proof,
    members: &'a [MemberClosure],
    cases: &'a [ProvedCase<'a>],
    patterns: Vec<&'a [CasePattern]>,
}

/// The group that proves a window, and how many numbers that spans.
#[derive(Clone, Copy)]
struct Window {
    group: u32,
    span: u64,
}

/// The statement of each member, with the axioms that the cases use. Those cover all numbers.
pub(super) fn prove(
    proof: &mut Proof,
    members: &[MemberClosure],
    cases: &[ProvedCase],
) -> Result<Vec<Derived>> {
    let patterns = cases.iter().map(|case| case.patterns).collect();
    let mut descent = Descent { proof, members, cases, patterns };
    let (window, mut ends) = (descent.prove_window(&[])?, Vec::new());
    for (number, member) in members.iter().enumerate() {
        let (formula, line) = descent.first_in_window(window, &[], member.parameters[0], number)?;
        let variables = [&member.parameters[1..], &member.variables].concat();
        let opened = Closure { formula, variables }.assume(descent.proof, &member.fact.stated)?;
        ends.push(descent.proof.cut(line, (Right, formula), opened)?);
    }
    Ok(ends)
}

impl Descent<'_> {
    /// The group for the index that follows the point.
    fn prove_window(&mut self, point: &[CasePattern]) -> Result<Window> {
        self.proof.terms.spend(self.cases.len() * (point.len() + 1))?;
        let threshold = threshold(&self.patterns, point);
        let mut outer = self.indices(&[point, &[CasePattern::at_least(0)]].concat())?;
        let n = outer.remove(point.len());
        let span = threshold.max(1);
        let conjuncts = self.conjuncts(&outer, n, span)?;
        let last = [CasePattern::at_least(threshold)];
        let group = if threshold == 0 {
            let line = self.conjunction(&conjuncts, point, last.into_iter())?;
            self.proof.add_lemma(Label::default(), line.statement(), line)?
        } else {
            let (zero, next) =
                (self.proof.terms.numeral(0)?, self.proof.terms.make(Head::Plus(1), &[n])?);
            let (at_zero, at_next) =
                (self.conjuncts(&outer, zero, span)?, self.conjuncts(&outer, next, span)?);
            let base =
                self.conjunction(&at_zero, point, (0..threshold).map(CasePattern::numeral))?;
            let step = self.conjunction(&at_next, point, last.into_iter())?;
            let (window, step) = self.joined_on_the_left(step, &conjuncts)?;

            let mut assumed = BTreeSet::from_iter(step.statement().left);
            assumed.remove(&window);
            assumed.extend(base.statement().left);
            let invariant = Statement { left: Vec::from_iter(assumed), right: vec![window] };
            let so_far = self.proof.leaf(Leaf::SelfLink(at(vec![n])), Some(&invariant))?;
            let step = self.proof.cut(so_far, (Right, window), step)?;
            self.proof.add_schema(Label::default(), invariant, base, step)?
        };
        self.proof.groups[group as usize].is_optional = true;
        Ok(Window { group, span })
    }

    /// Proves the conjunction, as far as the members give it at the point and then each `next`.
    fn conjunction(
        &mut self,
        conjuncts: &[Term],
        point: &[CasePattern],
        next: impl DoubleEndedIterator<Item = CasePattern>,
    ) -> Result<Derived> {
        let mut line = self.proof.axiom(conjuncts[0])?;
        let joined = self.proof.terms.chain(Head::And, conjuncts)?;
        for (&joined, &conjunct) in joined.iter().zip(conjuncts).skip(1) {
            let axiom = self.proof.axiom(conjunct)?;
            line = self.proof.join(Rule::AndRight(joined), line, axiom)?;
        }
        // Each assumes earlier ones only, so going backwards cuts each just once.
        for next in next.rev() {
            let members = deeper(|| self.members_at(&[point, &[next]].concat()))?;
            for (formula, proved) in members.into_iter().rev() {
                line = self.proof.cut(line, (Left, formula), proved)?;
            }
        }
        Ok(line)
    }

    /// The closed statement of each member at the point, and its proof.
    fn members_at(&mut self, point: &[CasePattern]) -> Result<Vec<(Term, Derived)>> {
        let numbers = 0..self.members.len();
        if point.len() == self.patterns[0].len() {
            return numbers.map(|member| self.by_case(point, member)).collect();
        }
        let (window, indices) = (self.prove_window(point)?, self.indices(point)?);
        let variable = self.proof.terms.fresh_variable("k", Sort::Nat)?;
        let generalize = |member: usize| {
            let (_, line) = self.first_in_window(window, point, variable, member)?;
            let formula = self.members[member].at(&mut self.proof.terms, &indices)?;
            Ok((formula, self.proof.apply(Rule::ForallRight(formula, variable), line, None)?))
        };
        numbers.map(generalize).collect()
    }

    /// A member at the point and then this index, from the window that starts there.
    fn first_in_window(
        &mut self,
        Window { group, span }: Window,
        point: &[CasePattern],
        index: Term,
        member: usize,
    ) -> Result<(Term, Derived)> {
        let outer = self.indices(point)?;
        let parameters = outer.iter().rev().map(|&index| self.proof.terms.split_plus(index).0);
        let indices = [index].into_iter().chain(parameters).collect();
        let link = self.proof.leaf(Leaf::Link(group, at(indices)), None)?;
        let conjuncts = self.conjuncts(&outer, index, span)?;
        let axiom = self.proof.axiom(conjuncts[member])?;
        let (window, line) = self.joined_on_the_left(axiom, &conjuncts)?;
        Ok((conjuncts[member], self.proof.cut(link, (Right, window), line)?))
    }

    /// Links to the case that covers a whole point, and closes its sequent.
    fn by_case(&mut self, point: &[CasePattern], number: usize) -> Result<(Term, Derived)> {
        self.proof.terms.spend(self.cases.len() * point.len())?;
        let covers =
            |case: &&ProvedCase| case.member == number && covers_point(case.patterns, point);
        let case = self.cases.iter().find(covers).expect("the cases cover all numbers");
        let less = |(&part, pattern): (&CasePattern, &CasePattern)| CasePattern {
            offset: part.offset - pattern.offset,
            ..part
        };
        let values = self.indices(&Vec::from_iter(point.iter().zip(case.patterns).map(less)))?;
        let line = self.proof.leaf(Leaf::Link(case.group, at(values)), None)?;

        let (member, indices) = (&self.members[number], self.indices(point)?);
        let further = &member.eigenvariables[point.len()..];
        let by = at([&indices, further].concat());
        let sequent = self.proof.terms.substitute(&member.fact.stated, &by)?;
        let formula = member.at(&mut self.proof.terms, &indices)?;
        let closure = Closure { formula, variables: [further, &member.variables].concat() };
        Ok((formula, closure.conclude(self.proof, line, &sequent)?))
    }

    fn indices(&mut self, point: &[CasePattern]) -> Result<Vec<Term>> {
        let parameters = (0..point.len()).rev();
        point
            .iter()
            .zip(parameters)
            .map(|(part, at)| part.term(&mut self.proof.terms, at))
            .collect()
    }

    /// The formulas of the window that starts at this index.
    fn conjuncts(&mut self, outer: &[Term], start: Term, span: u64) -> Result<Vec<Term>> {
        let (terms, mut conjuncts) = (&mut self.proof.terms, Vec::new());
        for offset in 0..span {
            let indices = [outer, &[terms.make(Head::Plus(offset), &[start])?]].concat();
            for member in self.members {
                conjuncts.push(member.at(terms, &indices)?);
            }
        }
        Ok(conjuncts)
    }

    fn joined_on_the_left(&mut self, line: Derived, conjuncts: &[Term]) -> Result<(Term, Derived)> {
        let joined = self.proof.terms.chain(Head::And, conjuncts)?;
        let join = |line, &formula: &Term| self.proof.apply(Rule::AndLeft(formula), line, None);
        Ok((joined[joined.len() - 1], joined[1..].iter().try_fold(line, join)?))
    }
}
