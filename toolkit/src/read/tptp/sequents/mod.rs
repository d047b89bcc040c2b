//! SC-TPTP: sequent proofs in TPTP syntax.
//!
//! Each step is held against the sequents that the file states, and then built in LK. What is built
//! is a part of the stated sequent, with the assumptions that it rests on added on the left.

mod chains;
mod classes;
mod clauses;
mod congruence;
mod eigenvariables;
mod equality;
mod equivalence;
mod formulas;
mod grouping;
mod instantiate;
mod laws;
mod logical;
mod normal_forms;
mod records;
mod rule;
mod schematic;
mod sets;
mod step;
mod substitute;

use hashbrown::HashSet;
use silk_certs::Label;
use silk_kernel::Side::Left;
use silk_kernel::{Sequent, Statement, Term};

use self::formulas::{FormulaReader, RecordNames};
use self::records::{Record, RecordFile, Role, unproved};
use self::rule::StepRule;
use self::step::{StepChecker, StepPremise};
use super::ascii;
use super::syntax::{is_literal, unquoted};
use crate::error::{At, Failure, Result, Source};
use crate::proof::{Closure, Derived, Proof, escaped_name};
use crate::read::common::{Lines, dependency_order};
use crate::{Options, Status};

/// What a file states, record by record.
struct Stated {
    sequents: Vec<Statement>,
    closures: Vec<Option<Closure>>,
    conjecture: Option<usize>,
}

/// Adds the file's theorem to an empty proof.
pub(crate) fn read(source: &Source, proof: &mut Proof, options: &Options) -> Result<()> {
    let file = records::read(&source.text, options)?;
    let rules = file.records.iter().map(rule_of).collect::<Result<Vec<_>>>()?;
    let premises = resolve_premises(&file)?;
    let mut checker = StepChecker::new(FormulaReader::new(&file, options), proof, options);
    let stated = checker.stated()?;
    let (last, regroupings) = checker.last_step(&stated, &premises, &source.text)?;
    let line = checker.check_all(&stated, &rules, &premises, last)?;
    let line = checker.regroup(line, regroupings)?;

    let goal = stated.conjecture.unwrap_or(last);
    let used = line.statement().left.into_iter().filter(|f| checker.granted.contains(f)).collect();
    let statement = stated.claim(goal, used);
    let record = &file.records[goal];
    proof.add_lemma(label(record), statement, line).at(&record.span)?;
    ascii::restore_names(&source.text, proof);
    Ok(())
}

/// The file's theorem. Only a proof can tell which equality axioms it needs, so a file whose proof
/// is missing or wrong claims its conjecture from its own axioms alone.
pub(crate) fn statement(
    source: &Source,
    proof: &mut Proof,
    options: &Options,
) -> Result<(Label, Statement)> {
    let failure = match read(source, proof, options) {
        Ok(()) => return Ok((proof.theorem().label.clone(), proof.theorem().statement.clone())),
        Err(failure) => failure,
    };
    let file = records::read(&source.text, options)?;
    if !file.records.iter().any(|record| record.role == Role::Conjecture) {
        return Err(failure);
    }
    *proof = Proof::new(options.limits);
    let stated = StepChecker::new(FormulaReader::new(&file, options), proof, options).stated()?;
    let goal = stated.conjecture.expect("it was found above");
    ascii::restore_names(&source.text, proof);
    Ok((label(&file.records[goal]), stated.claim(goal, Vec::new())))
}

/// Whether SC-TPTP has a rule of this name.
pub(super) fn is_sequent_rule(name: &str) -> bool {
    StepRule::named(name).is_some()
}

fn label(record: &Record) -> Label {
    Label { name: escaped_name(&unquoted(record.name.text)), parameters: Vec::new() }
}

fn rule_of(record: &Record) -> Result<Option<StepRule>> {
    if !matches!(record.role, Role::Step | Role::Alternative) {
        return Ok(None);
    }
    let Some(inference) = &record.inference else {
        return Err(match &record.unread {
            Some(span) => Failure::declined("this kind of source or premise is not supported")
                .note("this is how TSTP derivations look; --from tstp reads the file as one")
                .at(span.clone()),
            None => unproved(record.name.text)
                .note("`plain` is not a role that is assumed, as `axiom` is")
                .at(record.name.span()),
        });
    };
    let (name, count) = (unquoted(inference.rule.text), inference.premises.len());
    match StepRule::named(&name) {
        Some(kind) if kind.premises().contains(&count) => Ok(Some(kind)),
        Some(kind) => {
            let wanted = ["no premise", "one premise", "two premises"][kind.premises()[0]];
            Err(Failure::rejected(format!("`{name}` takes {wanted}, not {count}"))
                .at(inference.span.clone()))
        }
        None if name.contains("Epsilon") => Err(Failure::declined(format!(
            "the rule `{name}` is about epsilon terms, which are beyond first-order LK"
        ))),
        None => Err(Failure::declined(format!("the rule `{name}` is not supported"))),
    }
    .at(&inference.rule.span())
}

fn resolve_premises(file: &RecordFile) -> Result<Vec<Vec<usize>>> {
    // `5` and `'5'` are two names, but one stands for the other if the file has only that.
    let (mut words, mut integers) = (RecordNames::default(), RecordNames::default());
    for (number, record) in file.records.iter().enumerate() {
        if matches!(record.role, Role::Axiom | Role::Step) {
            let names = if is_literal(record.name.text) { &mut integers } else { &mut words };
            names.add(unquoted(record.name.text), number);
        }
    }
    let of_record = |(number, record): (usize, &Record)| {
        let premises = record.inference.iter().flat_map(|inference| &inference.premises);
        let numbers = premises.map(|name| {
            let missing =
                || Failure::rejected(format!("no axiom or step is named `{}`", name.text));
            let order =
                if is_literal(name.text) { [&integers, &words] } else { [&words, &integers] };
            let found = order.iter().find_map(|names| names.find(&unquoted(name.text), number));
            found.ok_or_else(missing).at(&name.span())
        });
        numbers.collect()
    };
    file.records.iter().enumerate().map(of_record).collect()
}

impl StepChecker<'_, '_> {
    /// The problem is read before the steps, so that its names do not depend on them.
    fn stated(&mut self) -> Result<Stated> {
        let records = &self.formulas.file.records;
        let mut sequents = vec![Statement::default(); records.len()];
        let mut closures: Vec<Option<Closure>> = records.iter().map(|_| None).collect();
        let mut conjecture = None;
        for wanted in [Role::Conjecture, Role::Axiom, Role::Step, Role::Alternative] {
            if wanted == Role::Step {
                self.declare_eigenconstants()?;
            }
            for (number, record) in records.iter().enumerate().filter(|r| r.1.role == wanted) {
                let terms = &mut self.proof.terms;
                self.formulas.record = number;
                sequents[number] = self.formulas.sequent(terms, &record.sequent)?;
                if wanted == Role::Axiom {
                    let closure = self.close(&sequents[number]).at(&record.span)?;
                    self.granted.insert(closure.formula);
                    closures[number] = Some(closure);
                } else if wanted == Role::Conjecture && conjecture.replace(number).is_some() {
                    let message = "a second conjecture is not supported: a file has one theorem";
                    return Err(Failure::declined(message).at(record.name.span()));
                }
            }
        }
        Ok(Stated { sequents, closures, conjecture })
    }

    fn check_all(
        &mut self,
        stated: &Stated,
        rules: &[Option<StepRule>],
        premises: &[Vec<usize>],
        last: usize,
    ) -> Result<Derived> {
        let records = &self.formulas.file.records;
        let order = dependency_order(records.len(), |number| &premises[number]);
        let order = order.map_err(|(number, position)| {
            let (step, inference) = (&records[number], records[number].inference.iter());
            let premise =
                inference.flat_map(|i| &i.premises).nth(position).expect("it was counted");
            let message = format!(
                "the premises form a cycle: `{}` rests on `{}`, which uses it",
                premise.text, step.name.text
            );
            Failure::rejected(message).at(premise.span())
        })?;
        let mut proved =
            Lines::new(records.len(), premises.iter().flatten().copied().chain([last]));
        for number in order {
            let (record, sequent) = (&records[number], &stated.sequents[number]);
            if let Some(closure) = &stated.closures[number] {
                proved.put(number, self.assume(closure, sequent).at(&record.span)?);
            } else if let (Some(kind), Some(inference)) = (rules[number], &record.inference) {
                let mut given = Vec::new();
                for (&from, name) in premises[number].iter().zip(&inference.premises) {
                    let line = proved.take(from, &mut self.proof.terms).at(&record.span)?;
                    given.push(StepPremise {
                        name: name.text,
                        stated: &stated.sequents[from],
                        line,
                    });
                }
                self.formulas.record = number;
                let line = self.step_in_either_grouping(
                    kind,
                    inference,
                    sequent,
                    given,
                    &premises[number],
                );
                let line = line.map_err(|failure| match (failure.status(), &record.unread) {
                    (Status::Rejected, Some(span)) => {
                        let message =
                            "a typed formula or a sequent as a parameter is not supported";
                        Failure::declined(message).at(span.clone())
                    }
                    (Status::Rejected, None) => {
                        let shown = self.proof.terms.show_sequent(sequent);
                        failure.note(format!("step {} states {shown}", record.name.text))
                    }
                    _ => failure,
                });
                proved.put(number, line.at(&inference.span)?);
            }
        }
        proved.take(last, &mut self.proof.terms)
    }
}

impl Stated {
    fn axioms(&self) -> impl Iterator<Item = Term> {
        self.closures.iter().flatten().map(|closure| closure.formula)
    }

    /// A conjecture is claimed from all the axioms, and a bare step from those that it uses.
    fn claim(&self, goal: usize, mut used: Vec<Term>) -> Statement {
        used.sort();
        let Statement { left: own, right } = self.sequents[goal].clone();
        let is_used = |axiom: &Term| self.conjecture.is_some() || used.binary_search(axiom).is_ok();
        let mut seen: HashSet<Term> = own.iter().copied().collect();
        let assumptions = self.axioms().filter(is_used).chain(used.iter().copied());
        let left = assumptions.filter(|&formula| seen.insert(formula)).chain(own).collect();
        Statement { left, right }
    }

    /// The last step that states the conjecture or, with no conjecture, that is no premise.
    fn theorem_step(
        &self,
        file: &RecordFile,
        premises: &[Vec<usize>],
        text: &str,
        proof: &Proof,
    ) -> Result<usize> {
        let steps = (0..premises.len()).filter(|&number| file.records[number].role == Role::Step);
        let used: HashSet<usize> = premises.iter().flatten().copied().collect();
        let root =
            steps.clone().rfind(|number| !used.contains(number)).or(steps.clone().next_back());
        let Some(goal) = self.conjecture else {
            // A problem in clauses, or a prover's answer, should have had a proof.
            let wants_proof = file.records.is_empty()
                || ["negated_conjecture", "SZS output"].iter().any(|mark| text.contains(mark));
            let message = "there is no conjecture and no proof in this file";
            return root.ok_or_else(|| match wants_proof {
                true => Failure::rejected(message),
                false => Failure::only_declares(message),
            });
        };
        let (wanted, place) = (&self.sequents[goal], file.records[goal].span.clone());
        let root = root
            .ok_or_else(|| Failure::rejected("this conjecture has no proof in the file"))
            .at(&place)?;

        let mut allowed: Sequent = wanted.formulas().collect();
        let stating = |allowed: &Sequent| {
            let fits = |&number: &usize| {
                self.sequents[number].formulas().all(|f| allowed.contains(f.0, f.1))
            };
            steps.clone().rfind(fits)
        };
        if let Some(step) = stating(&allowed) {
            return Ok(step);
        } else if text.contains("SZS output start") && !text.contains("SZS output end") {
            let message = "the file is cut short: it ends before a step proves the conjecture";
            return Err(
                Failure::rejected(message).at(file.records[premises.len() - 1].span.clone())
            );
        }
        // Older Goéland leaves the axioms on the left.
        self.axioms().for_each(|axiom| allowed.add(Left, axiom));
        stating(&allowed).ok_or_else(|| {
            let (terms, name) = (&proof.terms, file.records[root].name.text);
            Failure::rejected("no step proves this conjecture")
                .note(format!("the conjecture is {}", terms.show_sequent(wanted)))
                .note(format!(
                    "the last step, {name}, states {}",
                    terms.show_sequent(&self.sequents[root])
                ))
                .at(place)
        })
    }
}
