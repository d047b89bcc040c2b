//! Lets the strategies take turns on one subgoal, until one of them settles it.

use silk_certs::{EQUALS_IND, EQUALS_NAT};
use silk_kernel::Statement;

use super::bank::Bank;
use super::budget::Budget;
use super::clause::{Outcome, StepId, Workspace};
use super::equality::Equality;
use super::instantiation::Instantiation;
use super::saturation::{Saturation, Strategy};
use super::sources::{self, Clauses};
use super::split::Subgoal;
use super::{Context, ground, model, reconstruct, report};
use crate::problem::Result;
use crate::proof::{Derived, Proof};

const TICKS_PER_TURN: u64 = 10_000;
/// When the first counter-example is looked for. Each later try waits four times as long.
const FIRST_REFUTER_TICKS: u64 = 400_000;
/// A try may take this fraction of the ticks so far.
const REFUTER_DIVISOR: u64 = 8;

enum Engine {
    Saturation(Box<Saturation>),
    Instantiation(Box<Instantiation>),
}

struct Runner {
    engine: Engine,
    /// Its ticks are in proportion to this.
    share: u64,
    ticks: u64,
    /// Whether there is no proof if it runs out of inferences.
    is_complete: bool,
}

pub(super) struct Portfolio<'a> {
    goal: &'a Statement,
    context: &'a Context<'a>,
    budget: Budget,
    next_refuter: u64,
}

impl<'a> Portfolio<'a> {
    pub(super) fn new(goal: &'a Statement, context: &'a Context<'a>, budget: Budget) -> Self {
        Portfolio { goal, context, budget, next_refuter: FIRST_REFUTER_TICKS }
    }

    /// Proves a part of the subgoal.
    pub(super) fn solve(&mut self, proof: &mut Proof, subgoal: &Subgoal) -> Result<Derived> {
        self.budget.release();
        let mut space = Workspace::new(Bank::new(self.budget.clone()));
        let problem = sources::read(&mut space, proof, subgoal, self.context);
        let found = self.race(proof, &mut space, &problem)?;
        self.budget = space.bank.budget.clone();
        if let Some((refutation, equality)) = found {
            space.bank.budget = self.budget.renewed();
            let instances = ground::instances(&mut space, &equality, &problem.inputs, refutation);
            let (bank, task) = (&mut space.bank, (subgoal, self.context));
            let line = reconstruct::reconstruct(proof, bank, task, &problem, &instances)?;
            return line.ok_or_else(|| report::too_long(&proof.terms, self.goal));
        }
        drop(space);
        let stop = report::Stop::of(&self.budget);
        let ticks = self.budget.ticks_left() / REFUTER_DIVISOR;
        model::refute(&proof.terms, self.goal, self.context, &mut self.budget, ticks)?;
        Err(report::gave_up(&proof.terms, self.goal, &subgoal.open, stop))
    }

    /// A refutation and the laws of equality that it takes for granted, unless the budget or the
    /// inferences run out. Fails if the goal is false.
    fn race(
        &mut self,
        proof: &Proof,
        space: &mut Workspace,
        problem: &Clauses,
    ) -> Result<Option<(StepId, Equality)>> {
        let mut runners = runners(proof, space, problem);
        while !space.bank.budget.is_spent() {
            let start = space.bank.budget.ticks();
            if start >= self.next_refuter {
                self.next_refuter = 4 * start;
                let budget = &mut space.bank.budget;
                model::refute(
                    &proof.terms,
                    self.goal,
                    self.context,
                    budget,
                    start / REFUTER_DIVISOR,
                )?;
                continue;
            }
            let behind = (0..runners.len()).min_by_key(|&r| runners[r].ticks / runners[r].share);
            let place = behind.expect("the complete one ends the race");
            let runner = &mut runners[place];
            let outcome = match &mut runner.engine {
                Engine::Saturation(engine) => engine.run(space, start + TICKS_PER_TURN),
                Engine::Instantiation(engine) => engine.run(space, start + TICKS_PER_TURN),
            };
            space.bank.budget.spend(1);
            runner.ticks += space.bank.budget.ticks() - start;
            match (outcome, &runner.engine) {
                (Outcome::Paused, _) => {}
                _ if space.bank.budget.is_spent() => {}
                (Outcome::Refuted(step), engine) => {
                    let equality = match engine {
                        Engine::Saturation(engine) => engine.equality.clone(),
                        Engine::Instantiation(_) => Equality::default(),
                    };
                    return Ok(Some((step, equality)));
                }
                (Outcome::Exhausted, _) if runner.is_complete => break,
                (Outcome::Exhausted, _) => drop(runners.remove(place)),
            }
        }
        Ok(None)
    }
}

fn runners(proof: &Proof, space: &mut Workspace, problem: &Clauses) -> Vec<Runner> {
    let symbols = [EQUALS_NAT, EQUALS_IND].into_iter().filter_map(|name| proof.terms.lookup(name));
    let preferred: Vec<_> = symbols.filter_map(|symbol| space.bank.root_of(symbol)).collect();
    let equality = Equality::find(space, &problem.clauses, &preferred);
    let saturation = |strategy, equality: &Equality, share| Runner {
        engine: Engine::Saturation(Box::new(Saturation::new(
            &problem.clauses,
            strategy,
            equality.clone(),
        ))),
        share,
        ticks: 0,
        is_complete: strategy == Strategy::Forward && equality.is_empty(),
    };
    let mut runners = Vec::new();
    if !equality.is_empty() {
        runners.push(saturation(Strategy::Ordered, &equality, 6));
        runners.push(saturation(Strategy::Forward, &equality, 4));
        runners.push(saturation(Strategy::Backward, &equality, 2));
    }
    for strategy in [Strategy::Ordered, Strategy::Forward, Strategy::Backward] {
        runners.push(saturation(strategy, &Equality::default(), 1));
    }
    let engine = Engine::Instantiation(Box::new(Instantiation::new(&problem.clauses)));
    runners.push(Runner { engine, share: 1, ticks: 0, is_complete: false });
    runners
}
