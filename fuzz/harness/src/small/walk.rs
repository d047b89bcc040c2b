//! A random walk over the tiny alphabet. It goes on after a step that is refused.

use silk_certs::Op;
use silk_kernel::Checker;

use super::trial::{Bench, Move, finish, takes};
use crate::dice::Dice;
use crate::expr::Expr;
use crate::finding::{Finding, Outcome, Tally};
use crate::judge::require_true_theorem;
use crate::reference::Reference;
use crate::script::{Leaf, Place, Step, is_binary};

thread_local! {
    static BENCH: Result<Bench, Finding> = Bench::new();
}

struct Walk<'a, 'b> {
    bench: &'a Bench,
    dice: &'a mut Dice<'b>,
    tally: &'a mut Tally,
    /// The steps that this walk draws on.
    menu: Vec<&'a Move>,
    reference: Reference,
    checker: Checker,
    taken: Vec<silk_kernel::Step>,
}

pub(crate) fn walk(dice: &mut Dice, tally: &mut Tally) -> Outcome {
    BENCH.with(|bench| {
        let bench = bench.as_ref().map_err(Finding::clone)?;
        let (menu, reference) = (menu(bench, dice), bench.reference(dice.one_in(2)));
        let checker = bench.after(&[], reference.open_links)?;
        let mut walk = Walk { bench, dice, tally, menu, reference, checker, taken: vec![] };
        for _ in 0..walk.dice.among([4, 8, 8, 16]) {
            walk.go_on()?;
        }
        finish(walk.checker, &walk.reference).map(drop)
    })
}

/// With few formulas, steps fit each other far more often.
fn menu<'a>(bench: &'a Bench, dice: &mut Dice) -> Vec<&'a Move> {
    let formulas = &bench.alphabet.formulas;
    let chosen = [0, dice.among([2, 1, 0, 3]), dice.below(4), dice.below(formulas.len())];
    let chosen: Vec<&Expr> =
        chosen[..dice.among([2, 2, 3, 4])].iter().map(|&at| &formulas[at]).collect();
    let fits = |(step, _): &&Move| match step {
        Step::Leaf(_, Leaf::Axiom(it) | Leaf::Reflexivity(it)) => chosen.contains(&it),
        Step::Leaf(..) => dice.one_in(8),
        Step::Rule(_, terms) => chosen.contains(&&terms[0]),
        _ => true,
    };
    bench.steps.iter().filter(fits).collect()
}

fn joins_or_closes(step: &Step) -> bool {
    match step {
        Step::Rule(op, _) => is_binary(*op),
        step => matches!(step, Step::Bare(Op::CcR | Op::CcL | Op::ClLke | Op::ClSc)),
    }
}

impl Walk<'_, '_> {
    fn go_on(&mut self) -> Outcome {
        let placed = |place| move |step: &Step| matches!(step, Step::Leaf(it, _) if *it == place);
        let has_no_pair = self.reference.collection.pairs() == 0;
        match if has_no_pair && !self.dice.one_in(4) { 0 } else { self.dice.below(9) } {
            // A new pair, taken as far as any of its three states.
            0..3 => {
                let is_first = has_no_pair || self.dice.one_in(8);
                self.try_any(placed(if is_first { Place::NewGroup } else { Place::NewPair }))?;
                if self.dice.one_in(4) {
                    self.try_any(|step| matches!(step, Step::Rule(..)))?;
                }
                let progress = self.dice.among([0, 1, 2, 2]);
                (0..progress.min(1)).try_for_each(|_| self.try_closing())?;
                (1..progress).try_for_each(|_| self.try_any(placed(Place::StepCase)))?;
                (0..self.dice.below(4)).try_for_each(|_| self.try_any(joins_or_closes))
            }
            3 => self.try_closing(),
            4 => self.try_any(placed(Place::StepCase)),
            5 => (0..3).try_for_each(|_| self.try_any(joins_or_closes)),
            6 => (0..2).try_for_each(|_| self.try_any(|_| true)),
            _ => self.try_any(|step| {
                matches!(step, Step::Numbered(..) | Step::Bare(Op::Br | Op::Shelve))
            }),
        }
    }

    fn try_any(&mut self, is_wanted: impl Fn(&Step) -> bool) -> Outcome {
        let mut wanted = self.menu.iter().copied().filter(|it| is_wanted(&it.0));
        let place = self.dice.below(wanted.clone().count());
        wanted.nth(place).map_or(Ok(()), |it| self.try_step(it))
    }

    fn try_closing(&mut self) -> Outcome {
        let collection = &self.reference.collection;
        let closings = collection
            .sequent(0)
            .or(collection.statement())
            .map(|it| self.bench.alphabet.closings(it));
        match self.dice.pick(&closings.unwrap_or_default()) {
            Some(step) => self.try_step(&self.bench.with_lowered(step)),
            None => Ok(()),
        }
    }

    fn try_step(&mut self, (step, lowered): &Move) -> Outcome {
        let (before, open_links) = (self.reference.collection.clone(), self.reference.open_links);
        self.taken.push(lowered.clone());
        let is_taken = takes(&mut self.checker, &self.taken, self.reference.step(step).is_ok())?;
        self.tally.count("steps of walks", if is_taken { "taken" } else { "refused" });
        if !is_taken {
            self.taken.pop();
            self.reference.collection = before;
            self.checker = self.bench.after(&self.taken, open_links)?;
        } else if matches!(step, Step::Bare(Op::ClLke | Op::ClSc)) {
            let theorem = finish(self.bench.after(&self.taken, open_links)?, &self.reference)?;
            theorem.iter().try_for_each(|it| require_true_theorem(it, self.tally))?;
        }
        Ok(())
    }
}
