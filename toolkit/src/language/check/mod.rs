//! From a script to a proof: each line becomes the inferences that it stands for.

mod axiom;
mod generalize;
mod goal;
mod induction;
mod instance;
mod link;
mod lk;
mod quantifier;
mod waiting;

use std::rc::Rc;

use hashbrown::HashMap;
use silk_certs::spell_name;
use silk_kernel::{Statement, Symbol, Term};

pub(super) use axiom::universal_closure;

use super::rules::Inference;
use super::script::{Axioms, Case, Claim, Event, Import, Line, Reason, Script, assuming};
use crate::problem::{At, Problem, Result};
use crate::proof::{Derived, Proof};
use crate::{Options, search};
use goal::{Goal, Premise, placed};
use waiting::{StandIns, Waiting};

const BYTES_PER_WAITING_LINK: usize = 64;

/// Checks the proofs of one file.
struct Checker<'a> {
    proof: &'a mut Proof,
    options: &'a Options,
    /// The groups that the file can name so far.
    groups: Vec<u32>,
    /// For each sort, a variable that no line holds.
    unused_variables: [Option<Term>; 2],
    /// The free variables of the formulas that links have been matched with.
    variables: HashMap<Term, Rc<[Symbol]>>,
}

/// What the lines of a case are checked under.
#[derive(Clone, Copy)]
struct Setting<'a> {
    axioms: &'a Axioms,
    /// In a step case, the statement of the schema.
    invariant: Option<&'a Statement>,
    parameters: u32,
    /// Whether an induction further down rests on the line.
    is_under_induction: bool,
}

/// Adds the groups of a script, as far as it was read.
pub(super) fn script(script: Script, proof: &mut Proof, options: &Options) -> Result<()> {
    for import in script.imports {
        match import {
            Import::Text(source, events) => Checker::new(proof, options)
                .file(events)
                .map_err(|problem| problem.diagnose(&proof.terms, Some(&source)))?,
            Import::Certificate(transfer, facts) => {
                let first = transfer.append_to(proof)?;
                facts.iter().for_each(|(group, fact)| fact.set_group(first + group));
            }
        }
    }
    proof.groups.iter_mut().for_each(|group| group.is_optional = true);
    Checker::new(proof, options).file(script.events)
}

impl<'a> Checker<'a> {
    fn new(proof: &'a mut Proof, options: &'a Options) -> Self {
        let (groups, unused_variables, variables) = Default::default();
        Checker { proof, options, groups, unused_variables, variables }
    }

    fn file(mut self, events: Vec<Event>) -> Result<()> {
        let mut axioms = Axioms::default();
        for event in events {
            let fact = match event {
                Event::Know(fact) => fact,
                Event::Prove(claim) => {
                    self.claim(&claim, &axioms).at(&claim.span)?;
                    claim.fact
                }
            };
            axioms.learn(&self.proof.terms, &fact);
            self.groups.extend(fact.group());
        }
        Ok(())
    }

    fn claim(&mut self, claim: &Claim, axioms: &Axioms) -> Result<()> {
        let (label, stated) = (&claim.fact.label, &claim.fact.stated);
        self.proof.terms.parameter_names.clone_from(&label.parameters);
        let statement = assuming(axioms.all(), stated);
        let goals = match claim.is_schema {
            true => {
                self.proof.case_goals(stated)?.into_iter().zip(["base case", "step case"]).collect()
            }
            false => vec![(stated.clone(), "proof")],
        };
        let mut ends = Vec::new();
        for (case, (goal, title)) in claim.cases.iter().zip(&goals) {
            let invariant = (!ends.is_empty()).then_some(&statement);
            let parameters = label.parameters.len() as u32;
            let setting = Setting { axioms, invariant, parameters, is_under_induction: false };
            let (Some(end), true) = (self.case(case, setting)?, case.is_whole) else { break };
            let last = &case.lines[case.lines.len() - 1];
            if let Some(&stray) = Goal::new(goal, axioms).strays(&end).first() {
                let terms = &self.proof.terms;
                let problem = Problem::rejected(format!(
                    "the {title} of {} must end in {}, but it ends with {}",
                    spell_name(&label.name),
                    terms.show_sequent(goal),
                    placed(terms, stray)
                ));
                return Err(problem.at(last.span.clone()));
            }
            ends.push(end);
        }
        let group = match (ends.pop(), ends.pop()) {
            (Some(step), Some(base)) => {
                self.proof.add_schema(label.clone(), statement, base, step)?
            }
            (Some(end), None) if !claim.is_schema => {
                self.proof.add_lemma(label.clone(), statement, end)?
            }
            _ => return Ok(()),
        };
        claim.fact.set_group(group);
        Ok(())
    }

    /// Checks every line, used or not, and returns the last.
    fn case(&mut self, case: &Case, setting: Setting) -> Result<Option<Derived>> {
        let on_self_link = induction::lines_on_self_link(&case.lines);
        let under_induction = induction::lines_under_induction(&case.lines, &on_self_link);
        let mut proved: Vec<(Derived, Waiting)> = Vec::with_capacity(case.lines.len());
        for (position, line) in case.lines.iter().enumerate() {
            if induction::is_induction(line) && on_self_link[position] {
                let message = "the premise of an induction becomes a proof of its own, so it \
                               cannot rest on the self link";
                return Err(Problem::rejected(message).at(line.span.clone()));
            }
            let invariant = setting.invariant.filter(|_| !under_induction[position]);
            // Where reading stopped early, the induction may be yet to come.
            let is_under_induction =
                under_induction[position] || (!case.is_whole && !on_self_link[position]);
            let setting = Setting { invariant, is_under_induction, ..setting };
            let premises = line.premises().iter();
            let premise = |&at: &usize| Premise { line: &case.lines[at], derived: &proved[at].0 };
            let mut waiting: Waiting =
                premises.clone().flat_map(|&at| proved[at].1.clone()).collect();
            self.proof.terms.keep(BYTES_PER_WAITING_LINK * waiting.len()).at(&line.span)?;

            let (premises, first_node) =
                (Vec::from_iter(premises.map(premise)), self.proof.nodes.len());
            let (derived, stand_ins) =
                self.line(line, &premises, setting, &mut waiting).at(&line.span)?;
            let first_node =
                if induction::is_induction(line) { self.proof.nodes.len() } else { first_node };
            for variable in stand_ins.variables {
                waiting.entry(variable).or_insert(position);
            }
            self.require_patience(&waiting, &case.lines, first_node, is_under_induction)?;
            proved.push((derived, waiting));
        }
        Ok(proved.pop().map(|last| last.0))
    }

    /// Derives the line's sequent, with the axioms that it rests on added to its left side. Also
    /// returns the variables of its own index.
    fn line(
        &mut self,
        line: &Line,
        premises: &[Premise],
        setting: Setting,
        waiting: &mut Waiting,
    ) -> Result<(Derived, StandIns)> {
        let goal = Goal::new(&line.sequent, setting.axioms);
        let plain = |derived| (derived, StandIns::default());
        let (derived, stand_ins) = match &line.reason {
            Reason::Link(link) => self.link(link, &goal, setting)?,
            Reason::Rule(rule, _) => match rule.inference {
                Inference::Axiom => plain(self.axiom(&goal)?),
                Inference::Structural => plain(self.structural(rule.name, &goal, premises[0])?),
                Inference::Rewrite => plain(self.rewrite(&goal, premises[0])?),
                Inference::Cut => plain(self.cut(&goal, [premises[0], premises[1]])?),
                Inference::Connective(how) => {
                    plain(self.connective(rule.name, how, &goal, premises)?)
                }
                Inference::Quantifier(how) => {
                    plain(self.quantifier(rule.name, how, &goal, premises[0])?)
                }
                Inference::Induction => self.induction(&goal, premises[0], setting, waiting)?,
                Inference::Search => plain(self.search(&goal, premises, setting)?),
            },
        };
        let target = goal.with_axioms_of(&derived);
        Ok((self.proof.fit(derived, &target)?, stand_ins))
    }

    fn search(&mut self, goal: &Goal, premises: &[Premise], setting: Setting) -> Result<Derived> {
        let lines: Vec<Derived> = premises.iter().map(|premise| premise.derived.clone()).collect();
        let (invariant, axioms) = (setting.invariant, setting.axioms.all());
        let context = search::Context { lines: &lines, groups: &self.groups, invariant, axioms };
        search::prove(self.proof, &goal.with_all_axioms(), &context, self.options)
    }
}
