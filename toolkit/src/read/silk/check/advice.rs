//! Suggests the `use` line that a failed line may lack.

use silk_kernel::{Head, Sort, Term};

use super::LineChecker;
use super::goal::Goal;
use crate::error::Failure;
use crate::read::silk::rules::LineRule;
use crate::read::silk::script::{ADD_EQUALITY, ADD_INDUCTION};

impl LineChecker<'_> {
    /// The failure of a rule, with a note for each `use` line that bears on the goal.
    pub(super) fn advise(&self, mut failure: Failure, rule: LineRule, goal: &Goal) -> Failure {
        if self.options.paper {
            return failure;
        }
        let terms = &self.proof.terms;
        let is_equation =
            |term: Term| matches!(terms.head(term), Head::Apply(f) if terms.is_infix_equality(f));
        let stated = || goal.stated.formulas().map(|entry| entry.1);
        let (lacks_equality, lacks_induction) = match rule {
            LineRule::Search => {
                let parts = self.parts_with_definitions(stated().chain(goal.axioms.all().to_vec()));
                let has_parameters =
                    |&group: &u32| !self.proof.groups[group as usize].label.parameters.is_empty();
                (
                    parts.iter().any(|&part| is_equation(part)),
                    self.groups.iter().any(has_parameters)
                        && parts.iter().any(|&part| self.offers_open_index(part)),
                )
            }
            LineRule::Axiom | LineRule::Rewrite => (stated().any(is_equation), false),
            _ => (false, false),
        };
        if lacks_equality {
            failure = failure.note(ADD_EQUALITY);
        }
        if lacks_induction && !terms.uses_open_links {
            failure = failure.note(ADD_INDUCTION);
        }
        failure
    }

    /// The subterms of the formulas, and of the definitions that they depend on.
    fn parts_with_definitions(&self, formulas: impl Iterator<Item = Term>) -> Vec<Term> {
        let terms = &self.proof.terms;
        let (mut parts, mut seen) = (Vec::new(), hashbrown::HashSet::new());
        let (mut stack, mut symbols) = (Vec::from_iter(formulas), hashbrown::HashSet::new());
        while let Some(term) = stack.pop() {
            if !seen.insert(term) {
                continue;
            }
            parts.push(term);
            stack.extend(terms.children(term));
            if let Head::Apply(symbol) = terms.head(term)
                && symbols.insert(symbol)
            {
                stack.extend(terms.declaration(symbol).equations.iter().map(|e| e.right));
            }
        }
        parts
    }

    /// Whether it is, or gives as its eigenvariable, a number that only an open link can go to.
    fn offers_open_index(&self, part: Term) -> bool {
        let terms = &self.proof.terms;
        match terms.head(part) {
            Head::Forall(sort) | Head::Exists(sort) => sort == Sort::Nat,
            Head::Apply(f) => terms.sort(part) == Sort::Nat && !terms.declaration(f).total,
            _ => false,
        }
    }
}
