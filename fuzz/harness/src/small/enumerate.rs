//! Every proof of up to so many steps over the tiny alphabet.

use std::collections::HashSet;

use silk_certs::Op;
use silk_kernel::Statement;

use super::trial::{Bench, finish, takes};
use crate::finding::{Finding, Outcome, Tally};
use crate::judge::require_true_theorem;
use crate::reference::Reference;
use crate::script::{Step, is_binary};

/// What an enumeration has met.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Census {
    /// How many whole proofs have each number of steps, from none on.
    pub proofs: Vec<u64>,
    /// How many of them have a step case.
    pub inductions: u64,
    /// The different theorems that they prove.
    pub theorems: u64,
    /// Those of them that no model decides.
    pub undecided: u64,
    /// Steps that the kernel and the reference both refused.
    pub refused: u64,
}

struct Search<'a> {
    bench: &'a Bench,
    reference: Reference,
    size: usize,
    taken: Vec<silk_kernel::Step>,
    theorems: HashSet<Statement>,
    census: Census,
    tally: Tally,
}

/// Tries each sequence of steps that could still end as a proof of at most `size` steps. The kernel
/// must take just the steps that the reference takes, and each theorem must be true in every model.
pub fn enumerate(size: usize) -> Result<Census, Finding> {
    let bench = &Bench::new()?;
    let census = Census { proofs: vec![0; size + 1], ..Census::default() };
    let (taken, theorems, tally) = (vec![], HashSet::new(), Tally::counting());
    let mut search =
        Search { bench, reference: bench.reference(true), size, taken, theorems, census, tally };
    search.extend()?;
    let undecided =
        search.tally.topic("claims").get("unknown in every model").copied().unwrap_or(0);
    Ok(Census { theorems: search.theorems.len() as u64, undecided, ..search.census })
}

impl Search<'_> {
    fn extend(&mut self) -> Outcome {
        let (bench, collection) = (self.bench, &self.reference.collection);
        let (room, needed) = (self.size - self.taken.len(), collection.least_steps_left());
        // A new group takes three steps.
        if room < needed.max(1) || (needed == 0 && room < 3) {
            return Ok(());
        }
        // With no step to spare, only those that bring the end nearer are tried.
        let pairs = collection.pairs();
        let is_worth_trying = |step: &Step| match step {
            _ if room > needed => true,
            Step::Rule(op, _) => is_binary(*op) && pairs > 1,
            Step::Bare(Op::CcR | Op::CcL) | Step::Numbered(Op::Unshelve, _) => {
                pairs > 1 || needed > 1
            }
            Step::Numbered(Op::Focus, _) => needed > 2,
            step => matches!(step, Step::Bare(Op::ClLke | Op::ClSc)),
        };
        let is_open = collection.statement().is_none() || room > needed;
        let closings =
            collection.sequent(0).filter(|_| is_open).map(|it| bench.alphabet.closings(it));
        let closings: Vec<_> =
            closings.into_iter().flatten().map(|it| bench.with_lowered(it)).collect();
        let before = collection.clone();
        for (step, lowered) in
            bench.steps.iter().filter(|it| is_worth_trying(&it.0)).chain(&closings)
        {
            self.try_step(step, lowered)?;
            self.reference.collection.clone_from(&before);
        }
        Ok(())
    }

    fn try_step(&mut self, step: &Step, lowered: &silk_kernel::Step) -> Outcome {
        let mut checker = self.bench.after(&self.taken, true)?;
        self.taken.push(lowered.clone());
        if takes(&mut checker, &self.taken, self.reference.step(step).is_ok())? {
            if let Some(theorem) = finish(checker, &self.reference)? {
                self.census.proofs[self.taken.len()] += 1;
                self.census.inductions += u64::from(self.taken.contains(&silk_kernel::Step::ClSc));
                let mut statement = theorem.statement().clone();
                statement.left.sort();
                statement.right.sort();
                if self.theorems.insert(statement) {
                    require_true_theorem(&theorem, &mut self.tally)?;
                }
            }
            self.extend()?;
        } else {
            self.census.refused += 1;
        }
        self.taken.pop();
        Ok(())
    }
}
