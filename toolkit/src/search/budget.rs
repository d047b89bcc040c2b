//! Counts the steps of a search, so that it ends, and ends alike on every machine.

use crate::Options;

/// A step is so many ticks. A tick is one visit to a term, a clause or a node of an index.
const TICKS_PER_STEP: u64 = 40;
const TICKS_BETWEEN_REPORTS: u64 = 1 << 20;
const BYTES_PER_TICK: u64 = 4;

#[derive(Clone)]
pub(super) struct Budget {
    options: Options,
    ticks: u64,
    /// When the ticks run out.
    end: u64,
    next_report: u64,
    bytes: u64,
}

impl Budget {
    pub(super) fn new(options: &Options) -> Self {
        let end = options.search_budget.saturating_mul(TICKS_PER_STEP);
        let next_report = TICKS_BETWEEN_REPORTS;
        Budget { options: options.clone(), ticks: 0, end, next_report, bytes: 0 }
    }

    /// A budget of the same size, with nothing spent and no reports.
    pub(super) fn renewed(&self) -> Self {
        Budget { next_report: u64::MAX, ..Budget::new(&self.options) }
    }

    /// A budget for a job with memory of its own. [`Budget::catch_up`] then pays for it.
    pub(super) fn part(&self, ticks: u64) -> Self {
        Budget { end: self.ticks + ticks.min(self.ticks_left()), bytes: 0, ..self.clone() }
    }

    pub(super) fn catch_up(&mut self, part: &Budget) {
        (self.ticks, self.next_report) = (part.ticks, part.next_report);
    }

    #[inline]
    pub(super) fn spend(&mut self, ticks: u64) {
        self.ticks += ticks;
        if self.ticks >= self.next_report {
            self.report();
        }
    }

    #[cold]
    fn report(&mut self) {
        self.next_report = self.ticks + TICKS_BETWEEN_REPORTS;
        if self.options.is_cancelled() {
            self.end = 0;
        }
        let total = self.steps();
        self.options.report("searching", total.min(self.ticks / TICKS_PER_STEP), total);
    }

    /// Spends a tick, and says whether there was one.
    #[inline]
    pub(super) fn tick(&mut self) -> bool {
        self.ticks += 1;
        self.ticks <= self.end
    }

    /// Pays for memory. Where the limit on memory is passed, the ticks run out.
    ///
    /// The ticks decide which proof is found. So the bytes may not come from the `size_of` a type
    /// that holds a pointer or a `usize`, which is smaller on a machine of 32 bits.
    #[inline]
    pub(super) fn keep(&mut self, bytes: usize) {
        self.bytes += bytes as u64;
        self.ticks += bytes as u64 / BYTES_PER_TICK;
        if self.is_out_of_memory() {
            self.end = 0;
        }
    }

    pub(super) fn is_out_of_memory(&self) -> bool {
        self.bytes > self.options.limits.memory
    }

    /// Whether a proof may use ⊢ ⊤ and ⊥ ⊢. If not, ⊤ and ⊥ are atoms like any other.
    pub(super) fn allows_truth_axioms(&self) -> bool {
        !self.options.paper
    }

    pub(super) fn is_spent(&self) -> bool {
        self.ticks >= self.end || self.options.is_cancelled()
    }

    pub(super) fn ticks(&self) -> u64 {
        self.ticks
    }

    pub(super) fn ticks_left(&self) -> u64 {
        self.end.saturating_sub(self.ticks)
    }

    /// How many steps there were at the start.
    pub(super) fn steps(&self) -> u64 {
        self.options.search_budget
    }
}
