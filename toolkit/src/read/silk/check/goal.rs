//! The sequent that a line states, seen as a pair of sets with the axioms on the left.

use hashbrown::HashSet;
use silk_kernel::Side::Left;
use silk_kernel::{Head, Side, Statement, Term};

use crate::error::Failure;
use crate::proof::{Derived, side_name};
use crate::read::silk::script::{Axioms, ScriptLine, assuming};
use crate::terms::Terms;

/// A formula on a side.
pub(super) type GoalEntry = (Side, Term);

pub(super) struct Goal<'a> {
    pub(super) stated: &'a Statement,
    pub(super) axioms: &'a Axioms,
    entries: HashSet<GoalEntry>,
}

/// An earlier line that a rule is applied to.
#[derive(Clone, Copy)]
pub(super) struct LinePremise<'a> {
    pub(super) line: &'a ScriptLine,
    pub(super) derived: &'a Derived,
}

impl<'a> Goal<'a> {
    pub(super) fn new(stated: &'a Statement, axioms: &'a Axioms) -> Self {
        Goal { stated, axioms, entries: stated.formulas().collect() }
    }

    pub(super) fn has(&self, (side, formula): GoalEntry) -> bool {
        self.entries.contains(&(side, formula)) || (side == Left && self.axioms.contains(formula))
    }

    /// The formulas of a premise that the goal lacks, each once. The rule has to use them up.
    pub(super) fn strays(&self, premise: &Derived) -> Vec<GoalEntry> {
        let mut seen = HashSet::new();
        premise.sequent.formulas().filter(|&entry| !self.has(entry) && seen.insert(entry)).collect()
    }

    /// The formulas of a side that have one of these heads, the stated ones before the axioms.
    pub(super) fn with_heads(
        &self,
        terms: &Terms,
        side: Side,
        heads: &'a [Head],
    ) -> impl Iterator<Item = Term> + use<'a> {
        let stated = if side == Left { &self.stated.left } else { &self.stated.right };
        let stated: Vec<Term> =
            stated.iter().copied().filter(|&f| heads.contains(&terms.head(f))).collect();
        let axioms = self.axioms;
        let assumed = heads.iter().filter(move |_| side == Left);
        stated.into_iter().chain(assumed.flat_map(|&head| axioms.with_head(head)).copied())
    }

    /// The stated sequent, with the axioms that the derivation has used.
    pub(super) fn with_axioms_of(&self, derived: &Derived) -> Statement {
        let mut seen = HashSet::new();
        let is_implicit = |entry: &GoalEntry| !self.entries.contains(entry) && self.has(*entry);
        let used = derived.sequent.formulas().filter(is_implicit).map(|entry| entry.1);
        assuming(&used.filter(|&axiom| seen.insert(axiom)).collect::<Vec<_>>(), self.stated)
    }

    pub(super) fn with_all_axioms(&self) -> Statement {
        assuming(self.axioms.all(), self.stated)
    }
}

impl LinePremise<'_> {
    pub(super) fn name(&self) -> String {
        format!("premise {}", self.line.label)
    }

    pub(super) fn has(&self, (side, formula): GoalEntry) -> bool {
        self.derived.sequent.contains(side, formula)
    }

    /// Says that the premise holds a formula which the line does not account for.
    pub(super) fn surplus(&self, terms: &Terms, stray: GoalEntry) -> String {
        format!("{} has {}, which this line lacks", self.name(), placed(terms, stray))
    }
}

/// An error in the use of a rule, with a note that shows each premise.
pub(super) fn misuse(terms: &Terms, message: String, premises: &[LinePremise]) -> Failure {
    premises.iter().fold(Failure::rejected(message), |failure, premise| {
        failure.note(format!("{} is {}", premise.name(), terms.show_sequent(&premise.line.sequent)))
    })
}

/// `A on the left`.
pub(super) fn placed(terms: &Terms, (side, formula): GoalEntry) -> String {
    format!("{} on the {}", terms.show(formula), side_name(side))
}

pub(super) fn statement_of(entries: impl IntoIterator<Item = GoalEntry>) -> Statement {
    let mut statement = Statement { left: Vec::new(), right: Vec::new() };
    for (side, formula) in entries {
        if side == Left { &mut statement.left } else { &mut statement.right }.push(formula);
    }
    statement
}
