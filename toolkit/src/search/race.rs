//! Lets the strategies take turns on one set of clauses.

use silk_kernel::Sort;

use super::clause::{Clause, Outcome, StepId, Workspace};
use super::equality::EqualityLaws;
use super::find_laws::find_laws;
use super::instantiation::{Instantiation, Mode};
use super::saturation::{Saturation, Strategy};
use crate::terms::Terms;

const TICKS_PER_TURN: u64 = 10_000;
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
    uses_equality: bool,
    /// Whether there is no proof if it runs out of inferences.
    is_complete: bool,
}

/// A refutation and the laws of equality that it takes for granted, unless the budget or the
/// inferences run out.
pub(super) fn race(
    space: &mut Workspace,
    terms: &Terms,
    clauses: &[Clause],
) -> Option<(StepId, EqualityLaws)> {
    let symbols =
        [Sort::Nat, Sort::Ind].into_iter().filter_map(|sort| terms.declared_equality(sort));
    let preferred: Vec<_> = symbols.filter_map(|symbol| space.bank.root_of(symbol)).collect();
    let equality = find_laws(space, clauses, &preferred);
    let mut runners = runners(clauses, &equality);
    space.bank.budget.keep(runners.len() * 2 * size_of_val(clauses));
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
            Outcome::Refuted(step) if runner.uses_equality => return Some((step, equality)),
            Outcome::Refuted(step) => return Some((step, EqualityLaws::default())),
            Outcome::Exhausted if runner.is_complete => return None,
            Outcome::Exhausted => drop(runners.remove(behind)),
        }
    }
}

fn runners(clauses: &[Clause], equality: &EqualityLaws) -> Vec<Runner> {
    let saturation = |strategy, equality: EqualityLaws, share| Runner {
        share,
        ticks: 0,
        uses_equality: !equality.is_empty(),
        is_complete: strategy == Strategy::Forward && equality.is_empty(),
        engine: Engine::Saturation(Box::new(Saturation::new(clauses, strategy, equality))),
    };
    let mut runners = Vec::new();
    if !equality.is_empty() {
        runners
            .extend(SHARES.map(|(strategy, share)| saturation(strategy, equality.clone(), share)));
    }
    runners.extend(SHARES.map(|(strategy, _)| saturation(strategy, EqualityLaws::default(), 1)));
    for mode in [Mode::Matching, Mode::Unifying] {
        let engine = Engine::Instantiation(Box::new(Instantiation::new(clauses, mode)));
        runners.push(Runner {
            engine,
            share: 1,
            ticks: 0,
            uses_equality: false,
            is_complete: false,
        });
    }
    runners
}
