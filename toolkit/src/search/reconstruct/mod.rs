//! Builds the LK proof, from ground instances of the clauses.
//!
//! The reasons of each instance become small sequents, and the propositional search joins them.
//! A Skolem term becomes an eigenvariable e, under the assumption ∃x.A(x) → A(e). Each such
//! assumption is discharged at the end with one cut, so the proof grows only linearly.

mod identity;

use hashbrown::HashSet;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Side, Substitution, Term};

use super::SearchContext;
use super::bank::{Bank, BankHead, Exporter, Id, Witness};
use super::clausify::ClauseReason;
use super::ground::{GroundValues, Instances};
use super::lines::{fresh_sequence, rewrite, universal_closure};
use super::propositional::{Lemma, Verdict, decide};
use super::sources::{Clauses, LinkTarget, SearchSource};
use super::split::Subgoal;
use crate::error::Result;
use crate::proof::{Derived, Proof, Signed, opposite};
use identity::CitedIdentities;

struct Reconstruction<'a> {
    proof: &'a mut Proof,
    bank: &'a mut Bank,
    context: &'a SearchContext<'a>,
    exporter: Exporter,
    lemmas: Vec<Lemma>,
    rules: HashSet<Rule>,
    sources: HashSet<(u32, Substitution, Vec<[Term; 2]>)>,
    cited: CitedIdentities,
}

/// A proof of a part of the goal, or nothing if it is too long or its terms too dear.
pub(super) fn reconstruct(
    proof: &mut Proof,
    bank: &mut Bank,
    (goal, context): (&Subgoal, &SearchContext),
    problem: &Clauses,
    instances: &Instances,
) -> Result<Option<Derived>> {
    let (exporter, lemmas, rules, sources, cited) = Default::default();
    let mut builder =
        Reconstruction { proof, bank, context, exporter, lemmas, rules, sources, cited };
    for (input, values) in &instances.inputs {
        if builder.bank.budget.is_spent() {
            return Ok(None);
        }
        let input = &problem.inputs[*input as usize];
        for &reason in &input.reasons {
            builder.reason(reason, values, &problem.sources)?;
        }
        for literal in &input.literals {
            let atom = values.instance(builder.bank, literal.atom);
            builder.literal(literal.side, atom)?;
        }
    }
    for &law in &instances.laws {
        if builder.bank.budget.is_spent() {
            return Ok(None);
        }
        builder.law(law)?;
    }
    let Reconstruction { exporter: Exporter { witnesses, .. }, lemmas, .. } = builder;
    let mut formulas: Vec<Signed> = goal.formulas().collect();
    for &witness in &witnesses {
        formulas.push((Left, proof.terms.witnessing(witness.formula, witness.variable)?));
    }
    match decide(proof, &formulas, lemmas, &mut bank.budget)? {
        Verdict::Proved(line) => {
            let discharge =
                |line, w: &Witness| proof.discharge_witness(line, w.formula, w.variable);
            witnesses.iter().rev().try_fold(line, discharge).map(Some)
        }
        Verdict::OutOfBudget | Verdict::False(_) => Ok(None),
    }
}

impl Reconstruction<'_> {
    fn term(&mut self, id: Id) -> Result<Term> {
        self.exporter.term(self.bank, &mut self.proof.terms, id)
    }

    fn instance(&mut self, id: Id, values: &GroundValues) -> Result<Term> {
        let id = values.instance(self.bank, id);
        self.term(id)
    }

    fn reason(
        &mut self,
        reason: ClauseReason,
        values: &GroundValues,
        sources: &[SearchSource],
    ) -> Result<()> {
        match reason {
            ClauseReason::Instance((side, formula), term) => {
                let (formula, term) =
                    (self.instance(formula, values)?, self.instance(term, values)?);
                match (side, self.proof.terms.head(formula)) {
                    (Right, Head::Forall(_)) => self.rule(Rule::ForallLeft(formula, term)),
                    (Left, Head::Exists(_)) => self.rule(Rule::ExistsRight(formula, term)),
                    // The exporter has noted the witness.
                    _ => {}
                }
                Ok(())
            }
            ClauseReason::Unfolding((side, atom), body) => {
                let [atom, body] = [atom, body].map(|term| values.instance(self.bank, term));
                self.conversion(side, atom, body)
            }
            ClauseReason::Source(number) => self.source(number, &sources[number as usize], values),
            ClauseReason::Law(law) => {
                let law = law.map(|term| values.normal_instance(self.bank, term));
                self.law(law)
            }
        }
    }

    /// Ties a ground atom on this side of a clause to its normal form.
    fn literal(&mut self, side: Side, atom: Id) -> Result<()> {
        let normal = self.bank.normalize(atom);
        self.conversion(side, atom, normal)?;
        let formula = self.term(normal)?;
        self.note_formula(formula)
    }

    /// Lets a clause that has `old` on this side have `new` there.
    fn conversion(&mut self, side: Side, old: Id, new: Id) -> Result<()> {
        let (old, new) = (self.term(old)?, self.term(new)?);
        if old != new {
            self.rule(rewrite(opposite(side), old, new));
        }
        Ok(())
    }

    fn rule(&mut self, rule: Rule) {
        if self.rules.insert(rule) {
            self.lemmas.push(Lemma::Rule(rule));
        }
    }

    fn source(&mut self, number: u32, source: &SearchSource, values: &GroundValues) -> Result<()> {
        let mut by = Substitution::default();
        for &index in &source.indices {
            by.indices.push(self.instance(index, values)?);
        }
        for &(variable, unknown) in &source.variables {
            let value = values.instance(self.bank, unknown);
            if self.bank[value].kind == BankHead::Sequence {
                let other = self.exporter.sequence(self.bank, &mut self.proof.terms, value)?;
                by.schematic.push((variable, other));
            } else {
                by.terms.push((variable, self.term(value)?));
            }
        }
        let mut members = Vec::new();
        for member in &source.members {
            members.push([
                self.instance(member.index, values)?,
                self.instance(member.unknown, values)?,
            ]);
        }
        if !self.sources.insert((number, by.clone(), members.clone())) {
            return Ok(());
        }
        let (terms, mut changes) = (&mut self.proof.terms, Vec::new());
        let line = if let LinkTarget::Line(line) = source.target {
            for (symbol, value) in by.terms {
                changes.push((terms.apply(symbol, &[])?, value));
            }
            changes
                .extend(source.members.iter().zip(members).map(|(m, [_, value])| (m.term, value)));
            self.context.lines[line].clone()
        } else {
            for (member, [index, value]) in source.members.iter().zip(members) {
                let sequence = match terms.as_variable(value) {
                    Some(sequence) if terms.children(value) == [index] => sequence,
                    _ => fresh_sequence(terms)?,
                };
                by.schematic.push((member.sequence, sequence));
                let variable = terms.apply(sequence, &[index])?;
                changes.extend((variable != value).then_some((variable, value)));
            }
            let leaf = match source.target {
                LinkTarget::Group(group) => Leaf::Link(group, Box::new(by)),
                _ => Leaf::SelfLink(Box::new(by)),
            };
            self.proof.leaf(leaf, self.context.invariant)?
        };
        let line = self.closure(line, changes)?;
        self.lemmas.push(Lemma::Line(line));
        Ok(())
    }

    /// The line itself if no variable changes. Otherwise its universal closure, with the rules
    /// that lead from there to the instance.
    fn closure(&mut self, line: Derived, mut changes: Vec<(Term, Term)>) -> Result<Derived> {
        if changes.iter().all(|(variable, value)| variable == value) {
            return Ok(line);
        }
        // A z(k) that stays is bound as well, or a change of k would reach into it.
        changes.retain(|&(variable, value)| {
            variable != value || !self.proof.terms.children(variable).is_empty()
        });
        let variables = Vec::from_iter(changes.iter().map(|change| change.0));
        let (line, closure) = universal_closure(self.proof, line, &variables)?;
        let Some(mut closure) = closure else { return Ok(line) };
        for (_, value) in changes {
            self.rule(Rule::ForallLeft(closure, value));
            closure = self.proof.terms.store.instantiate(closure, value)?;
        }
        Ok(line)
    }
}
