//! Counts the steps of a search, so that it ends, and ends alike on every machine.

use crate::Options;

/// A step is so many ticks. A tick is one visit to a term, a clause or a node of an index.
const TICKS_PER_STEP: u64 = 64;
const TICKS_BETWEEN_REPORTS: u64 = 1 << 22;

pub(super) struct Budget<'a> {
    options: &'a Options,
    ticks: u64,
    next_report: u64,
}

impl<'a> Budget<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        Budget { options, ticks: 0, next_report: TICKS_BETWEEN_REPORTS }
    }

    pub(super) fn spend(&mut self, ticks: u64) {
        self.ticks = self.ticks.saturating_add(ticks);
        if self.ticks >= self.next_report {
            self.next_report = self.ticks.saturating_add(TICKS_BETWEEN_REPORTS);
            let total = self.steps();
            self.options.report("searching", total.min(self.ticks / TICKS_PER_STEP), total);
        }
    }

    pub(super) fn ticks_left(&self) -> u64 {
        self.steps().saturating_mul(TICKS_PER_STEP).saturating_sub(self.ticks)
    }

    /// How many steps there were at the start.
    pub(super) fn steps(&self) -> u64 {
        self.options.search_budget
    }
}
