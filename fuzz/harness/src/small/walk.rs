//! A random walk over the tiny alphabet. It goes on after a step that is refused.

use silk_certs::Op;

use super::trial::{Bench, finish, takes};
use crate::dice::Dice;
use crate::finding::{Finding, Outcome, Tally};
use crate::judge::require_true_theorem;
use crate::script::{Leaf, Place, Step};

thread_local! {
    static BENCH: Result<Bench, Finding> = Bench::new();
}

pub(crate) fn walk(dice: &mut Dice, tally: &mut Tally) -> Outcome {
    BENCH.with(|bench| walk_on(bench.as_ref().map_err(Finding::clone)?, dice, tally))
}

/// How often a step is picked. Those that add to the collection must not swamp it.
fn weight(step: &Step) -> usize {
    match step {
        Step::Leaf(Place::StepCase, Leaf::Axiom(_)) | Step::Bare(Op::ClSc | Op::ClLke | Op::Br) => {
            8
        }
        Step::Leaf(Place::NewPair, Leaf::Axiom(_))
        | Step::Bare(Op::CcL | Op::CcR)
        | Step::Rule(Op::Cut, _) => 6,
        Step::Leaf(_, Leaf::Axiom(_)) | Step::Bare(_) | Step::Numbered(..) => 2,
        Step::Leaf(Place::StepCase, Leaf::SelfLink(_)) => 2,
        _ => 1,
    }
}

fn walk_on(bench: &Bench, dice: &mut Dice, tally: &mut Tally) -> Outcome {
    // With few formulas, steps fit each other far more often.
    let formulas = &bench.alphabet.formulas;
    let chosen =
        [0, dice.below(4), dice.below(4), dice.below(formulas.len())].map(|at| &formulas[at]);
    let chosen = &chosen[dice.below(2)..=dice.among([1, 2, 3, 3])];
    let mut menu = Vec::new();
    for entry in &bench.steps {
        let fits = match &entry.0 {
            Step::Leaf(_, Leaf::Axiom(it) | Leaf::Reflexivity(it)) => chosen.contains(&it),
            Step::Leaf(..) => dice.one_in(6),
            Step::Rule(_, terms) => chosen.contains(&&terms[0]),
            _ => true,
        };
        menu.extend(std::iter::repeat_n(entry, if fits { weight(&entry.0) } else { 0 }));
    }
    let open_links = dice.one_in(2);
    let (mut reference, mut taken) = (bench.reference(open_links), Vec::new());
    let mut checker = bench.after(&taken, open_links)?;
    for _ in 0..dice.among([12, 24, 24, 48]) {
        let top = reference.collection.sequent(0).filter(|_| dice.one_in(5));
        let closing = top.and_then(|it| dice.pick(&bench.alphabet.closings(it)));
        let (mut step, mut lowered) = closing
            .map_or_else(|| menu[dice.below(menu.len())].clone(), |it| bench.with_lowered(it));
        if reference.collection.pairs() == 0 && !dice.one_in(4) {
            (step, lowered) =
                bench.with_lowered(Step::Leaf(Place::NewGroup, Leaf::Axiom(chosen[0].clone())));
        }
        let before = reference.collection.clone();
        taken.push(lowered);
        let is_taken = takes(&mut checker, &taken, reference.step(&step).is_ok())?;
        tally.count("steps of walks", if is_taken { "taken" } else { "refused" });
        if !is_taken {
            taken.pop();
            (reference.collection, checker) = (before, bench.after(&taken, open_links)?);
        } else if matches!(step, Step::Bare(Op::ClLke | Op::ClSc)) {
            let theorem = finish(bench.after(&taken, open_links)?, &reference)?;
            theorem.iter().try_for_each(|it| require_true_theorem(it, tally))?;
        }
    }
    finish(checker, &reference).map(drop)
}
