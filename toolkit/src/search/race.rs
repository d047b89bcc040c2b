//! Lets the strategies take turns on one set of clauses.

use silk_kernel::Sort;

use super::bank::Bank;
use super::clause::{Clause, Outcome, StepId, Workspace};
use super::equality::EqualityLaws;
use super::find_laws::find_laws;
use super::instantiation::{Instantiation, Mode};
use super::saturation::{Saturation, Strategy};
use super::sources::Clauses;
use crate::terms::Terms;

const TICKS_PER_TURN: u64 = 10_000;
/// For a runner's copy of it.
const BYTES_PER_CLAUSE: usize = 80;
/// Each strategy with its share of the ticks, where it may put equals for equals. Without that,
/// each has a share of 1.
const SHARES: [(Strategy, u64); 3] =
    [(Strategy::Ordered, 5), (Strategy::Forward, 3), (Strategy::Backward, 2)];

enum Engine {
    Saturation(Box<Saturation>),
    Instantiation(Box<Instantiation>),
}

struct Runner {
    engine: Engine,
    share: u64,
    ticks: u64,
    /// The laws that it takes for granted.
    equality: EqualityLaws,
    /// Whether there is no proof if it runs out of inferences.
    is_complete: bool,
}

/// A refutation and the laws of equality that it takes for granted, unless the budget or the
/// inferences run out.
pub(super) fn race(
    space: &mut Workspace,
    terms: &Terms,
    problem: &Clauses,
) -> Option<(StepId, EqualityLaws)> {
    let clauses = &problem.clauses[..];
    let mut atoms = clauses.iter().flat_map(|clause| &clause.literals);
    let mut runners = if atoms.any(|literal| space.bank.is_identity(literal.atom)) {
        let identity = EqualityLaws::of_identity(&mut space.bank);
        let mut all = [clauses, &problem.peano.successor].concat();
        // It goes last, or it would turn terms round before the other rules have seen them.
        all.sort_by_key(|clause| is_commutativity(&space.bank, clause));
        let saturations =
            SHARES.map(|(strategy, share)| saturation(&all, strategy, &identity, share));
        saturations.into_iter().chain(instantiations(clauses)).collect()
    } else {
        let symbols =
            [Sort::Nat, Sort::Ind].into_iter().filter_map(|sort| terms.declared_equality(sort));
        let preferred: Vec<_> = symbols.filter_map(|symbol| space.bank.root_of(symbol)).collect();
        runners(clauses, &find_laws(space, clauses, &preferred))
    };
    add_case_analysis(&mut runners, space, problem);
    space.bank.budget.keep(runners.len() * clauses.len() * BYTES_PER_CLAUSE);
    loop {
        let behind = (0..runners.len()).min_by_key(|&r| runners[r].ticks / runners[r].share)?;
        let (runner, start) = (&mut runners[behind], space.bank.budget.ticks());
        let outcome = match &mut runner.engine {
            Engine::Saturation(engine) => engine.run(space, start + TICKS_PER_TURN),
            Engine::Instantiation(engine) => engine.run(space, start + TICKS_PER_TURN),
        };
        space.bank.budget.spend(1);
        runner.ticks += space.bank.budget.ticks() - start;
        match outcome {
            _ if space.bank.budget.is_spent() => return None,
            Outcome::Paused => {}
            Outcome::Refuted(step) => return Some((step, runner.equality.clone())),
            Outcome::Exhausted if runner.is_complete => return None,
            Outcome::Exhausted => drop(runners.remove(behind)),
        }
    }
}

fn saturation(
    clauses: &[Clause],
    strategy: Strategy,
    equality: &EqualityLaws,
    share: u64,
) -> Runner {
    Runner {
        share,
        ticks: 0,
        equality: equality.clone(),
        is_complete: strategy == Strategy::Forward && equality.is_empty(),
        engine: Engine::Saturation(Box::new(Saturation::new(clauses, strategy, equality.clone()))),
    }
}

fn is_commutativity(bank: &Bank, clause: &Clause) -> bool {
    let [literal] = clause.literals[..] else { return false };
    let &[s, t] = bank.arguments(literal.atom) else { return false };
    clause.unknowns.len() == 2
        && bank[s].root == bank[t].root
        && bank.arguments(s).iter().eq(bank.arguments(t).iter().rev())
}

fn instantiations(clauses: &[Clause]) -> [Runner; 2] {
    [Mode::Matching, Mode::Unifying].map(|mode| Runner {
        engine: Engine::Instantiation(Box::new(Instantiation::new(clauses, mode))),
        share: 1,
        ticks: 0,
        equality: EqualityLaws::default(),
        is_complete: false,
    })
}

/// For clauses without identity.
fn runners(clauses: &[Clause], equality: &EqualityLaws) -> Vec<Runner> {
    let mut runners = Vec::new();
    if !equality.is_empty() {
        runners
            .extend(SHARES.map(|(strategy, share)| saturation(clauses, strategy, equality, share)));
    }
    let none = EqualityLaws::default();
    runners.extend(SHARES.map(|(strategy, _)| saturation(clauses, strategy, &none, 1)));
    runners.extend(instantiations(clauses));
    runners
}

/// That a number is 0 or a successor is seldom needed and makes many clauses, so it gets runners
/// of its own.
fn add_case_analysis(runners: &mut Vec<Runner>, space: &mut Workspace, problem: &Clauses) {
    let Clauses { clauses, peano, .. } = problem;
    for (cases, share) in [(&peano.ground_cases, 3), (&peano.all_cases, 1)] {
        if !cases.is_empty() {
            let identity = EqualityLaws::of_identity(&mut space.bank);
            let all = [&clauses[..], &peano.successor, cases].concat();
            runners.iter_mut().for_each(|runner| runner.is_complete = false);
            runners.push(saturation(&all, Strategy::Ordered, &identity, share));
        }
    }
}
