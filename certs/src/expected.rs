//! What a case must end in. The kernel's error names one formula, and the message shows the rest.

use std::collections::BTreeMap;

use silk_kernel::{Base, Error, Side, Statement, Step, Store};

use crate::Printer;
use crate::explain::{LONGEST_FORMULA, side_name};

/// A message shows at most so many formulas of a side.
const WIDEST_SIDE: usize = 24;

/// Follows the steps for the sake of one message. It has no say in the verdict.
#[derive(Default)]
pub(crate) struct Expectations {
    groups: u32,
    focus: u32,
    /// For each open group, its latest invariant. Its pairs merge only if theirs agree.
    invariants: BTreeMap<u32, Statement>,
    refused: Option<Step>,
}

impl Expectations {
    pub(crate) fn accepted(&mut self, step: Step) {
        match step {
            Step::Ax1R(_) => (self.focus, self.groups) = (self.groups, self.groups.wrapping_add(1)),
            Step::Focus(group) => self.focus = group,
            Step::ClBc(base) => {
                if let Base::Invariant(invariant) = *base {
                    self.invariants.insert(self.focus, invariant);
                }
            }
            Step::ClLke | Step::ClSc => _ = self.invariants.remove(&self.focus),
            _ => {}
        }
    }

    pub(crate) fn refused(&mut self, step: Step) {
        self.refused = Some(step);
    }

    /// The error in words, if it is a case that ends in the wrong sequent.
    pub(crate) fn explain(&self, store: &Store, names: &[String], error: Error) -> Option<String> {
        let (case, statement, index) = match self.refused.as_ref()? {
            Step::ClBc(base) => match &**base {
                Base::Invariant(invariant) => ("base case", invariant, Some("0")),
                Base::Plain(statement) => ("proof", statement, None),
                _ => return None,
            },
            Step::ClSc => ("step case", self.invariants.get(&self.focus)?, Some("n + 1")),
            _ => return None,
        };
        let (verb, side, formula, remark): (_, Side, _, _) = match error {
            Error::Missing(side, formula) => ("lacks", side, formula, ""),
            Error::Surplus(side, formula) => ("ends with", side, formula, " as well"),
            _ => return None,
        };
        let start = |side: &[_]| side.iter().copied().take(WIDEST_SIDE).collect();
        let shown = Statement { left: start(&statement.left), right: start(&statement.right) };
        let terms = shown.formulas().map(|entry| entry.1).chain([formula]);
        let mut printer = Printer::new(store, names, terms).ok()?.with_longest(LONGEST_FORMULA);
        let mut expected = printer.sequent(&shown);
        if let hidden @ 1.. = statement.formulas().count() - shown.formulas().count() {
            expected += &format!(" (and {hidden} more formulas)");
        }
        if let (Some(index), Some(n)) = (index, printer.first_parameter()) {
            expected += &format!(" with {} for {n}", index.replace('n', n));
        }
        let (formula, side) = (printer.term(formula), side_name(side));
        Some(format!(
            "the {case} must end in {expected}, but it {verb} {formula} on the {side}{remark}"
        ))
    }
}
