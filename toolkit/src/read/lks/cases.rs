//! The lines of a base case or a step case. Each is exactly the inference that it names.

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Error, Head, Leaf, Rule, Side, Sort, Statement, Term};

use super::assume::shared_formula;
use super::reader::LksReader;
use super::syntax::{LksCase, LksInference, LksLine, LksReason, Schema};
use super::{LksClaim, LksPlan};
use crate::error::{At, Failure, Result};
use crate::proof::{Derived, connective_rule, opposite, quantifier_rule, side_name};
use crate::read::common::Lines;
use crate::{Options, search};

/// What the lines of a case may refer to.
struct CaseSetting<'s, 'a> {
    schema: &'s Schema<'a>,
    case: &'s LksCase<'a>,
    goal: &'s Statement,
    plan: &'s LksPlan<'a>,
    claims: &'s [LksClaim],
    options: &'s Options,
}

impl<'a> LksReader<'_, 'a> {
    /// The base case and the step case of a proof, each ending in its goal.
    pub(super) fn cases(
        &mut self,
        number: usize,
        plan: &LksPlan<'a>,
        claims: &[LksClaim],
        options: &Options,
    ) -> Result<[Derived; 2]> {
        let schema = &self.file.schemata[number];
        if schema.cases.is_empty() {
            let message = format!("`{}` has no `base` and no `step`", schema.name.text);
            return Err(Failure::rejected(message).at(schema.name.span()));
        }
        let goals = self.proof.case_goals(&claims[number].statement).at(&schema.name.span())?;
        let mut check = |position: usize| {
            let (case, goal) = (&schema.cases[position], &goals[position]);
            self.case(&CaseSetting { schema, case, goal, plan, claims, options })
        };
        Ok([check(0)?, check(1)?])
    }

    fn case(&mut self, setting: &CaseSetting<'_, 'a>) -> Result<Derived> {
        let (premises, root) = resolve_labels(setting.case)?;
        let mut proved =
            Lines::new(premises.len(), premises.iter().flatten().copied().chain([root]));
        for (number, line) in setting.case.lines.iter().enumerate() {
            let taken = premises[number].iter().map(|&p| proved.take(p, &mut self.proof.terms));
            let taken = taken.collect::<Result<_>>().at(&line.span)?;
            proved.put(number, self.line(line, taken, setting).at(&line.span)?);
        }
        let end = proved.take(root, &mut self.proof.terms)?;
        self.end_case(end, setting).at(&setting.case.lines[root].span)
    }

    fn end_case(&mut self, end: Derived, setting: &CaseSetting) -> Result<Derived> {
        let (case, name) = (setting.case.keyword.text, setting.schema.name.text);
        let message = || format!("the {case} case of `{name}` does not end in its statement");
        self.fit(end, setting.goal, "the statement", message)
    }

    /// Weakens, contracts and rewrites. `holder` is what the message calls the target.
    pub(super) fn fit(
        &mut self,
        line: Derived,
        target: &Statement,
        holder: &str,
        message: impl FnOnce() -> String,
    ) -> Result<Derived> {
        let proved = line.statement();
        self.proof.fit_by_rewriting(line, target).map_err(|failure| {
            let Some(Error::Surplus(side, formula)) = failure.kernel_error() else {
                return failure;
            };
            let (terms, side) = (&self.proof.terms, side_name(side));
            let failure = Failure::rejected(message())
                .note(format!("what is proved: {}", terms.show_sequent(&proved)))
                .note(format!("{holder} says: {}", terms.show_sequent(target)))
                .note(format!("{holder} lacks {} on the {side}", terms.show(formula)));
            let formulas: Vec<Term> =
                proved.formulas().chain(target.formulas()).map(|f| f.1).collect();
            self.explain_iterations(failure, &formulas)
        })
    }

    fn line(
        &mut self,
        line: &LksLine<'a>,
        premises: Vec<Derived>,
        setting: &CaseSetting,
    ) -> Result<Derived> {
        let options = setting.options;
        match &line.reason {
            LksReason::Axiom(sides) => {
                let sequent = self.sequent(sides)?;
                if line.label == "root"
                    && !options.assume_axioms
                    && shared_formula(&sequent).is_none()
                {
                    // If it is the wrong sequent as well, assuming it would not help.
                    let node = self.proof.leaf(Leaf::True, None)?.node;
                    self.end_case(
                        Derived { node, sequent: sequent.formulas().collect() },
                        setting,
                    )?;
                }
                self.axiom(&sequent, options)
            }
            LksReason::Tautology(sides) => {
                let sequent = self.sequent(sides)?;
                search::tautology(self.proof, &sequent, options)
            }
            LksReason::Link { target, index, terms, sequent } => {
                let (name, number) = (target.text, setting.plan.by_name[target.text]);
                let claim = &setting.claims[number];
                if claim.group.is_none() && setting.case.keyword.text == "base" {
                    return Err(Failure::rejected(format!(
                        "`{name}` links to itself in its base case"
                    )));
                }
                let (index, stated) = (self.term(*index)?, self.sequent(sequent)?);
                self.link(&self.file.schemata[number], claim, index, terms, stated)
            }
            LksReason::Inference { rule, arguments, .. } => {
                let arguments = self.terms(arguments)?;
                self.require_auxiliaries(line, *rule, &arguments, &premises)?;
                self.infer(*rule, &arguments, premises, options)
            }
        }
    }

    /// The kernel would notice too, but could not say which premise lacks what.
    fn require_auxiliaries(
        &mut self,
        line: &LksLine,
        rule: LksInference,
        arguments: &[Term],
        premises: &[Derived],
    ) -> Result<()> {
        use LksInference::*;
        let a = arguments[0];
        let needs = match rule {
            Weaken(_) => vec![],
            Cut => vec![(Right, a), (Left, a)],
            Connective(side, Head::Not) => vec![(opposite(side), a)],
            Connective(side, Head::Implies) => {
                vec![(opposite(side), a), (side, arguments[1])]
            }
            Connective(side, _) => vec![(side, a), (side, arguments[1])],
            Half(side, _, position) => vec![(side, arguments[position])],
            Contract(side) | Forall(side) | Exists(side) => vec![(side, a)],
            Normalize(side) | Rewrite(side) | Fold(side, ..) => vec![(side, a)],
        };
        for (position, (side, formula)) in needs.into_iter().enumerate() {
            let position = position.min(premises.len() - 1);
            if !premises[position].sequent.contains(side, formula) {
                let (terms, label) = (&self.proof.terms, line.premises()[position].text);
                let (name, shown, side) = (line.rule_name, terms.show(formula), side_name(side));
                let premise = premises[position].statement();
                let failure = Failure::rejected(format!(
                    "`{name}` needs {shown} on the {side} of premise {label}"
                ))
                .note(format!("premise {label} is {}", terms.show_sequent(&premise)));
                let formulas: Vec<Term> =
                    premise.formulas().map(|f| f.1).chain([formula]).collect();
                return Err(self.explain_iterations(failure, &formulas));
            }
        }
        Ok(())
    }

    fn infer(
        &mut self,
        rule: LksInference,
        arguments: &[Term],
        mut premises: Vec<Derived>,
        options: &Options,
    ) -> Result<Derived> {
        let (proof, a, last) = (&mut *self.proof, arguments[0], arguments[arguments.len() - 1]);
        let (line, second) = (premises.remove(0), premises.pop());
        let (rule, line) = match rule {
            LksInference::Weaken(side) => return proof.weaken(line, side, a),
            LksInference::Contract(side) => {
                return proof.contract(line, side, a).map_err(|failure| match failure.kernel_error() {
                    Some(Error::Missing(..)) => Failure::rejected(format!(
                        "the premise has {} only once on the {}, so there is nothing to contract",
                        proof.terms.show(a),
                        side_name(side)
                    )),
                    _ => failure,
                });
            }
            LksInference::Cut => (Rule::Cut(a), line),
            LksInference::Connective(side, head) => {
                (connective_rule(side, head)(proof.terms.make(head, arguments)?), line)
            }
            LksInference::Half(side, head, position) => {
                let line = proof.weaken(line, side, arguments[1 - position])?;
                (connective_rule(side, head)(proof.terms.make(head, arguments)?), line)
            }
            LksInference::Forall(side) | LksInference::Exists(side) => {
                return self.quantifier(rule, side, line, [a, arguments[1], last]);
            }
            LksInference::Normalize(side) => {
                let normal = proof.terms.map(&[a], |terms, part, children| {
                    let new = terms.remake(part, children)?;
                    Ok(if terms.sort(new) == Sort::Prop {
                        new
                    } else {
                        terms.store.normalize(new)?
                    })
                })?;
                return proof.rewrite(line, side, a, normal[0]);
            }
            LksInference::Rewrite(side) => return proof.rewrite(line, side, a, last),
            LksInference::Fold(side, head, fold) => {
                return self.fold(line, (side, head, fold), [a, last], options);
            }
        };
        match second {
            Some(second) => proof.binary(rule, line, second),
            None => proof.unary(rule, line),
        }
    }

    fn quantifier(
        &mut self,
        inference: LksInference,
        side: Side,
        line: Derived,
        [given, quantified, term]: [Term; 3],
    ) -> Result<Derived> {
        let terms = &mut self.proof.terms;
        let rule = match (inference, terms.head(quantified)) {
            (LksInference::Forall(_), head @ Head::Forall(_))
            | (LksInference::Exists(_), head @ Head::Exists(_)) => quantifier_rule(side, head),
            _ => {
                let word =
                    if inference == LksInference::Forall(side) { "Forall" } else { "Exists" };
                return Err(Failure::rejected(format!(
                    "the second formula must start with `{word}`"
                )));
            }
        };
        let instance = terms.store.instantiate(quantified, term)?;
        if instance != given && terms.store.normalize(instance)? != terms.store.normalize(given)? {
            let [term, instance, given] = [term, instance, given].map(|part| terms.show(part));
            return Err(Failure::rejected(format!(
                "the instance at {term} is {instance}, not {given}"
            )));
        }
        let line = self.proof.rewrite(line, side, given, instance)?;
        if inference.has_eigenvariable() && !self.proof.terms.children(term).is_empty() {
            let mut context: Vec<_> = line.sequent.formulas().collect();
            if let Some(position) = context.iter().position(|&found| found == (side, instance)) {
                context[position].1 = quantified;
            }
            let outcome = self.proof.unary(rule(quantified, term), line);
            return outcome.map_err(|failure| self.decline_siblings(failure, term, &context));
        }
        self.proof.unary(rule(quantified, term), line)
    }

    /// `z(k+1)` is fresh beside `z(k)`, but the kernel asks that no `z(…)` is left.
    fn decline_siblings(&self, failure: Failure, term: Term, context: &[(Side, Term)]) -> Failure {
        let terms = &self.proof.terms;
        let Some(variable) = terms.as_variable(term) else { return failure };
        let index = |term| terms.split_plus(terms.children(term)[0]);
        let mut siblings = terms.subterms(context.iter().map(|formula| formula.1));
        siblings.retain(|&other| terms.as_variable(other) == Some(variable));
        let differs = |&other: &Term| other != term && index(other).0 == index(term).0;
        match siblings.first() {
            Some(&other) if siblings.iter().all(differs) => Failure::declined(format!(
                "the eigenvariable {} with {} in the conclusion is not supported",
                terms.show(term),
                terms.show(other)
            )),
            _ => failure,
        }
    }
}

/// The premises of each line, and the root. A label means the latest earlier line that has it.
fn resolve_labels(case: &LksCase) -> Result<(Vec<Vec<usize>>, usize)> {
    let (mut by_label, mut premises) = (HashMap::new(), Vec::new());
    let word = case.keyword.text;
    for (number, line) in case.lines.iter().enumerate() {
        let numbers = line.premises().iter().map(|label| {
            let missing =
                || format!("no earlier line of this {word} case is labelled `{}`", label.text);
            by_label
                .get(label.text)
                .copied()
                .ok_or_else(|| Failure::rejected(missing()).at(label.span()))
        });
        premises.push(numbers.collect::<Result<_>>()?);
        by_label.insert(line.label, number);
    }
    let missing = || Failure::rejected(format!("this {word} case has no line labelled `root`"));
    Ok((premises, *by_label.get("root").ok_or_else(missing).at(&case.keyword.span())?))
}
