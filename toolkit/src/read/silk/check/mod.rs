//! From a script to a proof: each line becomes the inferences that it stands for.

mod advice;
mod axiom;
mod casualties;
mod descent;
mod family;
mod generalize;
mod goal;
mod hypothesis;
mod identity;
mod implicit;
mod induction;
mod instance;
mod law;
mod library;
mod link;
mod lk;
mod quantifier;
mod recall;
mod strong;
mod waiting;

use std::rc::Rc;

use hashbrown::HashMap;
use silk_certs::spell_name;
use silk_kernel::{Statement, Symbol, Term};

pub(super) use axiom::universal_closure;

use super::rules::LineRule;
use super::script::{
    Axioms, Event, Fact, Import, Recursion, Script, ScriptCase, ScriptClaim, ScriptFile,
    ScriptLine, ScriptReason, assuming, open_goal,
};
use crate::error::{At, Failure, MOST_ERRORS, Result, Source};
use crate::proof::{Derived, NodeId, Proof};
use crate::{Options, search};
use casualties::Casualties;
use goal::{Goal, LinePremise, placed};
use hypothesis::CaseLinks;
use implicit::Implicit;
use library::DeferredLemmas;
use recall::Recall;
use waiting::{StandIns, Waiting};

const BYTES_PER_WAITING_LINK: usize = 64;
const PREMISES_HOLD: &str = "a line is checked only if its premises are proved";

/// Checks the proofs of one file.
struct LineChecker<'a> {
    proof: &'a mut Proof,
    options: &'a Options,
    /// The groups that the file can name so far.
    groups: Vec<u32>,
    /// For the first groups of the proof, whether search may link to them under `--paper`.
    is_of_the_paper: Vec<bool>,
    /// For each sort, a variable that no line holds.
    unused_variables: [Option<Term>; 2],
    /// The free variables of the formulas that links have been matched with.
    variables: HashMap<Term, Rc<[Symbol]>>,
    /// For a variable, one like it that no line holds.
    twins: HashMap<Symbol, Symbol>,
    /// The hypotheses of recursive links that enter the cases of the present family at a node.
    hidden: HashMap<NodeId, Vec<Term>>,
    casualties: Casualties,
    recall: Option<Recall>,
}

/// What the lines of a case are checked under.
#[derive(Clone, Copy)]
struct BlockSetting<'a> {
    axioms: &'a Axioms,
    /// In a step case, the statement of the schema.
    invariant: Option<&'a Statement>,
    recursion: Option<RecursiveLinks<'a>>,
    parameters: u32,
    /// Whether an induction further down rests on the line.
    is_under_induction: bool,
}

/// What a self link means, where that is not the calculus's own.
#[derive(Clone, Copy)]
enum RecursiveLinks<'a> {
    /// The statement at a last parameter, which is assumed to be below the first.
    Strong(&'a Rc<Fact>),
    Cases(CaseLinks<'a>),
}

/// A line that is checked.
struct Proved {
    derived: Derived,
    axioms: Implicit,
    waiting: Waiting,
}

/// What a check without errors has made.
pub(super) enum Completeness {
    Whole,
    /// Some groups have no proofs, since an earlier check has found those right.
    PartlyRecalled,
}

/// Adds the groups of a script, and those that it needs of the library. `reading` is how the
/// reading of it ended. Fails with all the errors of both.
pub(super) fn whole_script(
    whole: Script,
    reading: Result<()>,
    source: &Source,
    proof: &mut Proof,
    options: &Options,
) -> Result<Completeness> {
    if reading.as_ref().is_err_and(Failure::is_exhaustion) {
        return reading.map(|()| Completeness::Whole);
    }
    let last = whole.file.events.iter().rev().find_map(|event| match event {
        Event::Prove(claim) => Some(claim.span.clone()),
        _ => None,
    });
    let (lemmas, mut casualties) = script(whole, source, proof, options)?;
    // That a file has no theorem is said only if nothing else is wrong with it.
    match reading {
        Err(failure) if failure.is_lack_of_theorem() => {
            return casualties.into_result().and(Err(failure));
        }
        Err(failure) => casualties.add(failure, &proof.terms, source),
        Ok(()) => {}
    }
    let completeness = casualties.into_result()?;
    let (Some(lemmas), Completeness::Whole) = (lemmas, &completeness) else {
        return Ok(completeness);
    };
    lemmas.prove_needed(proof, options)?;
    let theorem = proof.theorem().statement.clone();
    proof.terms.restore_library_names(&theorem).at(&last.unwrap_or_default())?;
    Ok(completeness)
}

/// Runs a job where a script without proofs ends, and proves what the job used of the library.
pub(super) fn after_script(
    start: Script,
    source: &Source,
    proof: &mut Proof,
    options: &Options,
    job: impl FnOnce(&mut Proof) -> Result<()>,
) -> Result<()> {
    let (lemmas, casualties) = script(start, source, proof, options)?;
    casualties.into_result()?;
    job(proof)?;
    lemmas.map_or(Ok(()), |lemmas| lemmas.prove_needed(proof, options))
}

/// Adds the groups of a script, as far as it was read. The library's lemmas are left unproved.
fn script(
    script: Script,
    source: &Source,
    proof: &mut Proof,
    options: &Options,
) -> Result<(Option<DeferredLemmas>, Casualties)> {
    let lemmas = script.arithmetic.map(|(source, file)| DeferredLemmas::new(source, file, proof));
    let (lemmas, mut casualties) = (lemmas.transpose()?, Casualties::default());
    for import in script.imports {
        match import {
            Import::Text(source, file) => {
                casualties = LineChecker::new(proof, options).file(file, &source, casualties);
            }
            Import::Certificate(transfer, facts) => {
                let first = transfer.append_to(proof)?;
                facts.iter().for_each(|(group, fact)| fact.set_group(first + group));
            }
        }
    }
    proof.groups.iter_mut().for_each(|group| group.is_optional = true);
    Ok((lemmas, LineChecker::new(proof, options).file(script.file, source, casualties)))
}

impl<'a> LineChecker<'a> {
    fn new(proof: &'a mut Proof, options: &'a Options) -> Self {
        let (groups, is_of_the_paper, unused_variables, variables, twins) = Default::default();
        LineChecker {
            proof,
            options,
            groups,
            is_of_the_paper,
            unused_variables,
            variables,
            twins,
            hidden: HashMap::new(),
            casualties: Casualties::default(),
            recall: None,
        }
    }

    fn file(mut self, file: ScriptFile, source: &Source, so_far: Casualties) -> Casualties {
        let ScriptFile { uses, events, watch, .. } = file;
        (self.casualties, self.recall) = (so_far, watch.map(Recall::new));
        uses.put_in_force(&mut self.proof.terms);
        let mut axioms = Axioms::default();
        for event in events {
            let fact = match event {
                Event::Know(fact) => fact,
                Event::Prove(claim) => {
                    self.attempt(&claim, &axioms, source);
                    claim.fact
                }
                Event::Flaw(flaw) => {
                    self.casualties.add_flaw(flaw, &self.proof.terms, source);
                    continue;
                }
            };
            axioms.learn(&self.proof.terms, &fact);
            self.groups.extend(fact.group());
        }
        self.casualties
    }

    fn claim(&mut self, claim: &ScriptClaim, axioms: &Axioms) -> Result<()> {
        let (label, stated) = (&claim.fact.label, &claim.fact.stated);
        self.proof.terms.parameter_names.clone_from(&label.parameters);
        match &claim.recursion {
            Recursion::Plain => {}
            Recursion::Strong => return self.strong(claim, axioms),
            Recursion::Cases(family) => return self.family(family, axioms),
            Recursion::Joined => return Ok(()),
        }
        let statement = assuming(axioms.all(), stated);
        let goals = match claim.is_schema {
            true => {
                self.proof.case_goals(stated)?.into_iter().zip(["base case", "step case"]).collect()
            }
            false => vec![(stated.clone(), "proof")],
        };
        let (mut ends, mut failures) = (Vec::new(), Vec::new());
        for (number, (case, (goal, title))) in claim.cases.iter().zip(&goals).enumerate() {
            let invariant = (number > 0).then_some(&statement);
            let parameters = label.parameters.len() as u32;
            let (recursion, is_under_induction) = (None, false);
            let setting =
                BlockSetting { axioms, invariant, recursion, parameters, is_under_induction };
            match self.whole_case(case, setting, goal, title, &label.name) {
                Ok(end) => ends.extend(end),
                Err(failure) => failures.push(failure),
            }
        }
        Failure::unless_any(failures)?;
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

    /// The end of a case, which must fit its goal. There is none if reading stopped in the case.
    fn whole_case(
        &mut self,
        case: &ScriptCase,
        setting: BlockSetting,
        goal: &Statement,
        title: &str,
        name: &str,
    ) -> Result<Option<Derived>> {
        let (Some(end), true) = (self.case(case, setting)?, case.is_whole) else { return Ok(None) };
        let Some(&stray) = Goal::new(goal, setting.axioms).strays(&end).first() else {
            return Ok(Some(end));
        };
        let terms = &self.proof.terms;
        let failure = Failure::rejected(format!(
            "the {title} of {} must end in {}, but it ends with {}",
            spell_name(name),
            terms.show_sequent(goal),
            placed(terms, stray)
        ));
        Err(failure.note(open_goal(terms, goal)).at(case.lines[case.lines.len() - 1].span.clone()))
    }

    /// Checks every line, used or not, but those that rest on a wrong one. Returns the last.
    fn case(&mut self, case: &ScriptCase, setting: BlockSetting) -> Result<Option<Derived>> {
        let on_self_link = induction::lines_on_self_link(&case.lines);
        let under_induction = induction::lines_under_induction(&case.lines, &on_self_link);
        let mut uses_left = vec![0usize; case.lines.len()];
        case.lines
            .iter()
            .flat_map(ScriptLine::premises)
            .for_each(|&premise| uses_left[premise] += 1);
        let mut proved = Vec::with_capacity(case.lines.len());
        let mut failures = Vec::new();
        for (position, line) in case.lines.iter().enumerate() {
            if line.premises().iter().any(|&premise| Option::is_none(&proved[premise])) {
                proved.push(None);
                continue;
            }
            if induction::is_induction(line) && on_self_link[position] {
                let message = "the premise of an induction becomes a proof of its own, so it \
                               cannot rest on the self link";
                failures.push(Failure::rejected(message).at(line.span.clone()));
                proved.push(None);
                continue;
            }
            let invariant = setting.invariant.filter(|_| !under_induction[position]);
            let recursion = setting.recursion.filter(|_| !under_induction[position]);
            // Where reading stopped early, the induction may be yet to come.
            let is_under_induction =
                under_induction[position] || (!case.is_whole && !on_self_link[position]);
            let setting = BlockSetting { invariant, recursion, is_under_induction, ..setting };
            let next = self.next_line(&case.lines, &mut proved, &mut uses_left, setting);
            proved.push(next.at(&line.span).map_err(|failure| failures.push(failure)).ok());
            if failures.len() > MOST_ERRORS || failures.last().is_some_and(Failure::is_exhaustion) {
                break;
            }
        }
        Failure::unless_any(failures)?;
        Ok(proved.pop().flatten().map(|last| last.axioms.reveal(last.derived)))
    }

    /// Checks the first line that is not yet proved.
    fn next_line(
        &mut self,
        lines: &[ScriptLine],
        proved: &mut [Option<Proved>],
        uses_left: &mut [usize],
        setting: BlockSetting,
    ) -> Result<Proved> {
        let line = &lines[proved.len()];
        // These two make proofs of their own from their premises, so they must see them whole.
        let sees_axioms = matches!(line.inference(), Some(LineRule::Induction | LineRule::Search));
        let (mut implicit, mut revealed, mut waiting) = (Vec::new(), Vec::new(), Waiting::new());
        for &at in line.premises() {
            uses_left[at] -= 1;
            let premise = proved[at].as_mut().expect(PREMISES_HOLD);
            let axioms = self.hand_on(&mut premise.axioms, uses_left[at] == 0)?;
            match sees_axioms {
                true => revealed.push(axioms.reveal(premise.derived.clone())),
                false => implicit.push(axioms),
            }
            self.proof.terms.keep(BYTES_PER_WAITING_LINK * premise.waiting.len())?;
            waiting.extend(&premise.waiting);
        }
        let premise = |(number, &at): (usize, &usize)| LinePremise {
            line: &lines[at],
            derived: revealed
                .get(number)
                .unwrap_or(&proved[at].as_ref().expect(PREMISES_HOLD).derived),
        };
        let premises = Vec::from_iter(line.premises().iter().enumerate().map(premise));

        let (goal, first_node) = (Goal::new(&line.sequent, setting.axioms), self.proof.nodes.len());
        let (derived, stand_ins) = self.derive(line, &goal, &premises, setting, &mut waiting)?;
        self.keep_if_wanted(line, &derived, &premises, setting)?;
        for variable in stand_ins.variables {
            waiting.entry(variable).or_insert(proved.len());
        }
        // The inferences that an induction copies are not below its premise.
        let first_node =
            if induction::is_induction(line) { self.proof.nodes.len() } else { first_node };
        self.require_patience(&mut waiting, lines, first_node, setting.is_under_induction)?;
        let (derived, axioms) = self.settle(derived, &goal, implicit)?;
        Ok(Proved { derived, axioms, waiting })
    }

    /// Applies the line's rule to all its premises. Also returns the variables of its own index.
    fn derive(
        &mut self,
        line: &ScriptLine,
        goal: &Goal,
        premises: &[LinePremise],
        setting: BlockSetting,
        waiting: &mut Waiting,
    ) -> Result<(Derived, StandIns)> {
        let rule = match &line.reason {
            ScriptReason::Link(link) => return self.link(link, goal, setting),
            ScriptReason::Rule(rule, _) => rule,
        };
        let derived = match rule.inference {
            LineRule::Axiom => self.axiom(goal),
            LineRule::Structural => self.structural(rule.name, goal, premises[0]),
            LineRule::Rewrite => self.rewrite(goal, premises[0]),
            LineRule::Cut => self.cut(goal, [premises[0], premises[1]]),
            LineRule::Connective(how) => self.connective(rule.name, how, goal, premises),
            LineRule::Quantifier(how) => self.quantifier(rule.name, how, goal, premises[0]),
            LineRule::Reflexivity => self.reflexivity(goal),
            LineRule::Substitution => self.substitution(goal, premises[0]),
            LineRule::Search => self.search(goal, premises, setting),
            LineRule::FindInduction => self.find_induction(goal, setting),
            LineRule::Induction => return self.induction(goal, premises[0], setting, waiting),
        };
        let derived = derived.map_err(|failure| self.advise(failure, rule.inference, goal))?;
        Ok((derived, StandIns::default()))
    }

    fn search(
        &mut self,
        goal: &Goal,
        premises: &[LinePremise],
        setting: BlockSetting,
    ) -> Result<Derived> {
        let lines: Vec<Derived> = premises.iter().map(|premise| premise.derived.clone()).collect();
        if let (Some(RecursiveLinks::Cases(links)), None) = (setting.recursion, setting.invariant) {
            return self.search_in_case(goal, lines, links);
        }
        let (invariant, axioms) = (setting.invariant, setting.axioms.all());
        let allowed = match self.options.paper {
            true => Some(self.groups_of_the_paper(setting)),
            false => self.groups_with_library(goal, premises),
        };
        let groups = &allowed.unwrap_or_else(|| self.groups.clone());
        let context = search::SearchContext { lines: &lines, groups, invariant, axioms };
        self.search_warily(search::prove, &goal.with_all_axioms(), &context)
    }

    /// Its schemata are groups of their own, so they have no use for the self link.
    fn find_induction(&mut self, goal: &Goal, setting: BlockSetting) -> Result<Derived> {
        let allowed = match self.options.paper {
            true => Some(self.groups_of_the_paper(setting)),
            false => self.groups_with_library(goal, &[]),
        };
        let (groups, axioms) =
            (&allowed.unwrap_or_else(|| self.groups.clone()), setting.axioms.all());
        let context = search::SearchContext { lines: &[], groups, invariant: None, axioms };
        self.search_warily(search::induction::prove, &goal.with_all_axioms(), &context)
    }

    /// The paper links only in a step case, which the premise of an induction becomes.
    fn groups_of_the_paper(&mut self, setting: BlockSetting) -> Vec<u32> {
        if setting.invariant.is_none() && !setting.is_under_induction {
            return Vec::new();
        }
        let known = &mut self.is_of_the_paper;
        for group in known.len()..self.proof.groups.len() {
            known.push(self.proof.is_schema_of_the_paper(group, known));
        }
        self.groups.iter().copied().filter(|&group| known[group as usize]).collect()
    }
}
