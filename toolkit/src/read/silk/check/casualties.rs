//! Checking on after an error.
//!
//! A group with no proof stands in for a statement that failed, so that later proofs can be
//! checked for errors of their own. A proof with such a group is never made a certificate.

use hashbrown::HashSet;
use silk_kernel::{Head, Leaf, Statement};

use super::{Completeness, LineChecker};
use crate::error::{Diagnostic, Failure, MOST_ERRORS, Result, Source};
use crate::proof::{Body, Derived, Group, Node, Proof};
use crate::read::silk::rules::LineRule;
use crate::read::silk::script::{Axioms, Flaw, Loss, ScriptCase, ScriptClaim, assuming};
use crate::search::SearchContext;
use crate::terms::Terms;
use crate::{Options, Status};

/// The search for a counter-example to a goal that a failed statement proves gets this share of
/// the budget.
const SECOND_LOOK: u64 = 10;

/// What has gone wrong so far in a file and its imports.
#[derive(Default)]
pub(in crate::read::silk) struct Casualties {
    errors: Vec<Diagnostic>,
    /// The groups that have no proof, or rest on one that has none.
    unproved: HashSet<u32>,
    /// Those of them that are known to be false.
    refuted: HashSet<u32>,
    loss: Loss,
    is_exhausted: bool,
    has_recalled: bool,
}

impl Casualties {
    pub(in crate::read::silk) fn add(&mut self, failure: Failure, terms: &Terms, source: &Source) {
        if !self.is_exhausted && self.errors.len() <= MOST_ERRORS {
            self.is_exhausted = failure.is_exhaustion();
            self.errors.extend_from_slice(failure.diagnose(terms, Some(source)).errors());
        }
    }

    pub(super) fn add_flaw(&mut self, flaw: Flaw, terms: &Terms, source: &Source) {
        self.loss = self.loss.max(flaw.loss);
        flaw.failure.into_iter().for_each(|failure| self.add(failure, terms, source));
    }

    pub(in crate::read::silk) fn into_result(self) -> Result<Completeness> {
        match Diagnostic::of_all(self.errors) {
            Some(all) => Err(all.into()),
            None if self.has_recalled => Ok(Completeness::PartlyRecalled),
            None => Ok(Completeness::Whole),
        }
    }
}

impl LineChecker<'_> {
    /// Checks the claim. Whatever comes of that, later lines can link to it.
    pub(super) fn attempt(&mut self, claim: &ScriptClaim, axioms: &Axioms, source: &Source) {
        if self.options.is_cancelled() {
            self.casualties.add(
                Failure::declined("the check was cancelled"),
                &self.proof.terms,
                source,
            );
            self.casualties.is_exhausted = true;
        }
        let Casualties { errors, loss, is_exhausted, .. } = &self.casualties;
        if *loss == Loss::Assumption || *is_exhausted || errors.len() > MOST_ERRORS {
            return;
        }
        let (first_node, mut is_refuted) = (self.proof.nodes.len(), false);
        let outcome = self.claim_or_recall(claim, axioms);
        let is_recalled = matches!(outcome, Ok(true));
        self.casualties.has_recalled |= is_recalled;
        if let Err(failure) = outcome {
            let is_all_search = !claim.cases.is_empty() && claim.cases.iter().all(is_search);
            is_refuted = failure.status() == Status::Rejected && is_all_search;
            // The search may have lacked just the statement that could not be read.
            let has_excuse = self.casualties.loss == Loss::Result && !failure.is_exhaustion();
            let is_own = |one: &Failure| !has_excuse || one.status() != Status::Declined;
            for one in failure.into_each().filter(is_own) {
                self.casualties.add(one, &self.proof.terms, source);
            }
        }
        if let Some(recall) = self.recall.as_mut().filter(|_| !is_refuted) {
            recall.offer(&claim.fact.label.name, is_recalled || claim.fact.group().is_some());
        }
        match claim.fact.group() {
            Some(group) if self.links_to_unproved(first_node) => {
                self.casualties.unproved.insert(group);
            }
            Some(_) => {}
            None => match self.stand_in(claim, assuming(axioms.all(), &claim.fact.stated)) {
                Ok(group) => {
                    self.casualties.unproved.extend((!is_recalled).then_some(group));
                    self.casualties.refuted.extend(is_refuted.then_some(group));
                }
                Err(failure) => {
                    self.casualties.add(failure.at(claim.span.clone()), &self.proof.terms, source);
                    self.casualties.is_exhausted = true;
                }
            },
        }
    }

    fn stand_in(&mut self, claim: &ScriptClaim, statement: Statement) -> Result<u32> {
        let truth = self.proof.terms.make(Head::True, &[])?;
        let root = self.proof.add(Node::Leaf(Leaf::Axiom(truth)))?;
        let body = match claim.is_schema {
            true => Body::Schema { base: root, step: root },
            false => Body::Lemma(root),
        };
        let (label, group) = (claim.fact.label.clone(), self.proof.groups.len() as u32);
        self.proof.groups.push(Group { label, statement, body, is_optional: true });
        claim.fact.set_group(group);
        Ok(group)
    }

    fn links_to_unproved(&self, first_node: usize) -> bool {
        let unproved = &self.casualties.unproved;
        !unproved.is_empty()
            && self.proof.nodes[first_node..]
                .iter()
                .any(|node| matches!(node, Node::Leaf(Leaf::Link(to, _)) if unproved.contains(to)))
    }

    /// A search that does not let a false statement hide that the goal is false too.
    pub(super) fn search_warily(
        &mut self,
        prove: fn(&mut Proof, &Statement, &SearchContext, &Options) -> Result<Derived>,
        goal: &Statement,
        context: &SearchContext,
    ) -> Result<Derived> {
        if self.casualties.unproved.is_empty() {
            return prove(self.proof, goal, context, self.options);
        }
        let without = |hidden: &HashSet<u32>| {
            Vec::from_iter(context.groups.iter().copied().filter(|group| !hidden.contains(group)))
        };
        let (hopeful, sure) =
            (without(&self.casualties.refuted), without(&self.casualties.unproved));
        let first_node = self.proof.nodes.len();
        let context = SearchContext { groups: &hopeful, ..*context };
        let found = prove(self.proof, goal, &context, self.options)?;
        if !self.links_to_unproved(first_node) {
            return Ok(found);
        }
        let search_budget = self.options.search_budget / SECOND_LOOK;
        let options = Options { search_budget, ..self.options.clone() };
        match prove(self.proof, goal, &SearchContext { groups: &sure, ..context }, &options) {
            Err(failure) if failure.status() == Status::Declined => Ok(found),
            outcome => outcome,
        }
    }
}

/// Whether the case is left to search, which rejects only what is false.
fn is_search(case: &ScriptCase) -> bool {
    matches!(&case.lines[..], [only] if only.label.is_empty()
        && matches!(only.inference(), Some(LineRule::Search | LineRule::FindInduction)))
}
