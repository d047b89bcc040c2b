//! Splits the proof of one case in two, as for Craig's interpolation. The quantified formulas
//! prove a formula of their instances, and that proves the other formulas.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Statement, Substitution, Term};

use super::in_normal_form;
use crate::error::{Failure, Result};
use crate::proof::{Derived, Node, NodeId, Proof, Replay, Signed};
use crate::proof::{
    connective_rule, eigenvariable, is_rewrite, is_structural, principal, terms_of,
};
use crate::transform::cuts::{Quantified, Quantifiers};

/// What a group with quantifiers becomes.
#[derive(Clone)]
pub(super) struct SplitGroup {
    /// Its predicate, over its parameters and variables.
    pub(super) instances: Term,
    /// The quantified formulas prove the predicate.
    pub(super) tie: Statement,
    /// The predicate proves the other formulas.
    pub(super) rest: Statement,
    /// The number of the group for `tie`. That for `rest` is the next.
    pub(super) number: u32,
}

/// Each line has some of the formulas that it may have, in normal form but for the instances.
#[derive(Clone)]
pub(super) struct SplitLine {
    /// The formula of the instances, with a line that has it on the right. None stands for ⊤.
    pub(super) tie: Option<(Term, Derived)>,
    /// It has that formula on the left.
    pub(super) rest: Derived,
}

pub(super) struct CaseSplitter<'a> {
    pub(super) proof: &'a mut Proof,
    pub(super) quantifiers: &'a mut Quantifiers,
    /// For each group so far, the one that is being split included.
    pub(super) groups: &'a [Option<SplitGroup>],
}

pub(super) fn is_quantified(
    proof: &mut Proof,
    known: &mut Quantifiers,
    formula: Term,
) -> Result<bool> {
    let normal = proof.terms.store.normalize(formula)?;
    Ok(known.of(&proof.terms, normal) != Quantified::No)
}

impl CaseSplitter<'_> {
    /// `goal` has the quantified formulas of the statement, as they are in this case.
    pub(super) fn case(&mut self, root: NodeId, goal: &Statement) -> Result<SplitLine> {
        let mut replay = Replay::<SplitLine>::under(self.proof, root);
        let mut line = loop {
            let next = replay.next_node().expect("the root comes last");
            let mut premises = next.premises.into_iter().map(|premise| premise.line);
            let line = match (next.node, premises.next(), premises.next()) {
                (Node::Leaf(leaf), ..) => self.leaf(leaf)?,
                (Node::Unary(rule, _) | Node::Binary(rule, ..), Some(first), second) => {
                    self.rule(rule, first, second)?
                }
                _ => unreachable!("a rule has a premise"),
            };
            if next.id == root {
                break line;
            }
            replay.conclude(next.id, line);
        };
        for formula in goal.formulas() {
            line = self.make_an_instance(line, formula)?;
        }
        Ok(line)
    }

    fn is_quantified(&mut self, formula: Term) -> Result<bool> {
        is_quantified(self.proof, self.quantifiers, formula)
    }

    fn refuse(&self, before: &str, formula: Term, after: &str) -> Failure {
        Failure::declined(format!("{before} {} {after}", self.proof.terms.show(formula)))
    }

    fn leaf(&mut self, leaf: Leaf) -> Result<SplitLine> {
        let (target, by, is_self_link) = match &leaf {
            Leaf::Link(target, by) => (&self.groups[*target as usize], by, false),
            Leaf::SelfLink(by) => (&self.groups[self.groups.len() - 1], by, true),
            &Leaf::Axiom(formula) if self.is_quantified(formula)? => {
                return Err(self.refuse("the axiom on", formula, "has a strong quantifier"));
            }
            _ => return Ok(SplitLine { tie: None, rest: self.proof.leaf(leaf, None)? }),
        };
        let Some(target) = target else {
            let line = self.proof.leaf(leaf, None)?;
            return Ok(SplitLine { tie: None, rest: in_normal_form(self.proof, line, None)? });
        };
        let predicate = Statement { left: vec![target.instances], right: Vec::new() };
        let mut instances = self.proof.terms.store.substitute_open(&predicate, by)?.left[0];
        let mut link = |number, statement| {
            let by = Box::new(Substitution::clone(by));
            let leaf = if is_self_link { Leaf::SelfLink(by) } else { Leaf::Link(number, by) };
            let line = self.proof.leaf(leaf, Some(statement))?;
            in_normal_form(self.proof, line, Some(instances))
        };
        let (mut tie, mut rest) =
            (link(target.number, &target.tie)?, link(target.number + 1, &target.rest)?);

        // At this index a formula may have lost its quantifiers. It then becomes a condition.
        let formulas: Vec<Signed> =
            tie.sequent.formulas().filter(|f| *f != (Right, instances)).collect();
        for (side, formula) in formulas {
            if !self.is_quantified(formula)? {
                let head = if side == Left { Head::Implies } else { Head::Or };
                let rules = [connective_rule(Right, head), connective_rule(Left, head)];
                instances = self.proof.terms.make(head, &[formula, instances])?;
                tie = self.proof.apply(rules[0](instances), tie, None)?;
                let axiom = self.proof.axiom(formula)?;
                rest = self.proof.join(rules[1](instances), axiom, rest)?;
            }
        }
        Ok(SplitLine { tie: Some((instances, tie)), rest })
    }

    fn rule(
        &mut self,
        rule: Rule,
        mut first: SplitLine,
        second: Option<SplitLine>,
    ) -> Result<SplitLine> {
        let (formula, _) = terms_of(rule);
        if is_structural(rule) || is_rewrite(rule) {
            return Ok(first);
        } else if !self.is_quantified(formula)? {
            let Some(second) = second else {
                return Ok(SplitLine { rest: self.infer(rule, first.rest, None)?, ..first });
            };
            let rest = self.infer(rule, first.rest, Some(second.rest))?;
            return self.conjoin(SplitLine { rest, ..first }, second.tie);
        } else if eigenvariable(rule).is_some() {
            return Err(self.refuse("the quantifier of", formula, "is strong"));
        } else if principal(rule).is_none() {
            return Err(self.refuse("the cut on", formula, "has quantifiers"));
        }
        let [in_first, in_second] = self.proof.auxiliaries(rule)?;
        for auxiliary in in_first {
            first = self.make_an_instance(first, auxiliary)?;
        }
        let Some(second) = second else {
            let Some((instances, tie)) = first.tie else { return Ok(first) };
            return Ok(SplitLine { tie: Some((instances, self.infer(rule, tie, None)?)), ..first });
        };
        let second = self.make_an_instance(second, in_second[0])?;
        let ((a, first_tie), (b, second_tie)) = match (first.tie, second.tie) {
            (None, _) => return Ok(SplitLine { tie: None, rest: first.rest }),
            (_, None) => return Ok(SplitLine { tie: None, rest: second.rest }),
            (Some(first), Some(second)) => (first, second),
        };
        let (either, tie) = (
            self.proof.terms.make(Head::Or, &[a, b])?,
            self.infer(rule, first_tie, Some(second_tie))?,
        );
        Ok(SplitLine {
            tie: Some((either, self.proof.apply(Rule::OrRight(either), tie, None)?)),
            rest: self.proof.join(Rule::OrLeft(either), first.rest, second.rest)?,
        })
    }

    /// A rule between lines in normal form.
    fn infer(&mut self, rule: Rule, first: Derived, second: Option<Derived>) -> Result<Derived> {
        let [in_first, in_second] = self.proof.auxiliaries(rule)?;
        let mut spell = |line, auxiliaries: Vec<Signed>| {
            auxiliaries.into_iter().try_fold(line, |line, (side, spelling)| {
                let normal = self.proof.terms.store.normalize(spelling)?;
                respell(self.proof, line, (side, normal), spelling)
            })
        };
        let (first, second) = (spell(first, in_first)?, second.map(|line| spell(line, in_second)));
        let line = match second {
            Some(second) => self.proof.join(rule, first, second?)?,
            None => self.proof.apply(rule, first, None)?,
        };
        let Some((side, spelling)) = principal(rule) else { return Ok(line) };
        let normal = self.proof.terms.store.normalize(spelling)?;
        respell(self.proof, line, (side, spelling), normal)
    }

    /// Moves a formula among the instances, if it has no quantifier and the line has it.
    fn make_an_instance(
        &mut self,
        mut line: SplitLine,
        (side, formula): Signed,
    ) -> Result<SplitLine> {
        let mut formula = self.proof.terms.store.normalize(formula)?;
        if self.is_quantified(formula)? || !line.rest.sequent.contains(side, formula) {
            return Ok(line);
        }
        let mut tie = self.proof.axiom(formula)?;
        if side == Right {
            formula = self.proof.terms.make(Head::Not, &[formula])?;
            tie = self.proof.unary(Rule::NotRight(formula), tie)?;
            line.rest = self.proof.apply(Rule::NotLeft(formula), line.rest, None)?;
        }
        self.conjoin(line, Some((formula, tie)))
    }

    fn conjoin(&mut self, line: SplitLine, more: Option<(Term, Derived)>) -> Result<SplitLine> {
        match (line.tie, more) {
            (Some((a, first)), Some((b, second))) if a != b => {
                let both = self.proof.terms.make(Head::And, &[a, b])?;
                Ok(SplitLine {
                    tie: Some((both, self.proof.join(Rule::AndRight(both), first, second)?)),
                    rest: self.proof.apply(Rule::AndLeft(both), line.rest, None)?,
                })
            }
            (tie, more) => Ok(SplitLine { tie: tie.or(more), rest: line.rest }),
        }
    }
}

fn respell(proof: &mut Proof, line: Derived, (side, old): Signed, new: Term) -> Result<Derived> {
    let rule = if side == Left { Rule::RewriteLeft } else { Rule::RewriteRight };
    match old != new && line.sequent.contains(side, old) {
        true => proof.apply(rule(new, old), line, None),
        false => Ok(line),
    }
}
