//! For an editor: a claim that was checked before in the same words is not checked again.

use hashbrown::HashSet;
use silk_kernel::Leaf;

use super::goal::LinePremise;
use super::{BlockSetting, LineChecker};
use crate::Status;
use crate::error::{At, Failure, Result, Span};
use crate::proof::{Derived, FoundProof, Node};
use crate::read::silk::memory::{ClaimVerdict, Digest, RememberedError, Watch, digest};
use crate::read::silk::script::{Axioms, ScriptClaim, ScriptLine};

pub(super) struct Recall {
    watch: Watch,
    /// The statements of the file that search is offered so far.
    at_hand: HashSet<Digest>,
    /// Those in their order, and whether each is proved.
    history: Digest,
}

impl Recall {
    pub(super) fn new(watch: Watch) -> Self {
        Recall { watch, at_hand: HashSet::new(), history: 0 }
    }

    pub(super) fn offer(&mut self, name: &str, is_proved: bool) {
        let statement = self.watch.statements.get(name).copied();
        self.at_hand.extend(statement);
        self.history = digest((self.history, statement, is_proved));
    }

    /// The claim's item, and the key to its verdict.
    fn place(&self, claim: &ScriptClaim) -> Option<(Span, Digest)> {
        let items = &self.watch.items;
        let (item, text) =
            items.get(items.partition_point(|item| item.0.end <= claim.span.start))?;
        let offset = claim.span.start.checked_sub(item.start)?;
        Some((item.clone(), digest((text, offset, claim.cases.len()))))
    }

    fn still_holds(&self, verdict: &ClaimVerdict) -> bool {
        verdict.needs.iter().all(|need| self.at_hand.contains(need))
            && verdict.gave_up_under.is_none_or(|history| history == self.history)
    }
}

impl LineChecker<'_> {
    /// Checks the claim, or recalls how that went. Says whether it is proved and yet has no group.
    pub(super) fn claim_or_recall(&mut self, claim: &ScriptClaim, axioms: &Axioms) -> Result<bool> {
        let Some((recall, (item, key))) =
            self.recall.as_ref().and_then(|recall| Some((recall, recall.place(claim)?)))
        else {
            return self.claim(claim, axioms).at(&claim.span).map(|()| false);
        };
        let wanted = recall.watch.wanted.clone().filter(|line| item.contains(&line.span.start));
        if !recall.watch.is_afresh
            && wanted.is_none()
            && let Some(verdict) = recall.watch.memory.get(key)
            && recall.still_holds(&verdict)
        {
            let failures = verdict.errors.iter().map(|error| revive(error, item.start));
            return Failure::unless_any(failures.collect()).map(|()| verdict.is_proved);
        }
        let (memory, history) = (recall.watch.memory.clone(), recall.history);
        let first_node = self.proof.nodes.len();
        let outcome = self.claim(claim, axioms).at(&claim.span);
        if let Some(wanted) = wanted
            && let Some(found) = &mut *wanted.found.borrow_mut()
            && found.label.name.is_empty()
        {
            found.label = claim.fact.label.clone();
        }
        if self.options.is_cancelled() || outcome.as_ref().is_err_and(Failure::is_exhaustion) {
            return outcome.map(|()| false);
        }
        let remember = |failure: Failure| {
            let span = failure.span().unwrap_or_default();
            let span = span.start.saturating_sub(item.start)..span.end.saturating_sub(item.start);
            let words = failure.diagnose(&self.proof.terms, None);
            RememberedError {
                status: words.status,
                message: words.message,
                notes: words.notes,
                span,
            }
        };
        let errors =
            Vec::from_iter(outcome.err().into_iter().flat_map(Failure::into_each).map(remember));
        let failures = errors.iter().map(|error| revive(error, item.start)).collect();
        let gave_up = errors.iter().any(|error| error.status == Status::Declined);
        let (is_proved, needs) = (claim.fact.group().is_some(), self.needs(claim, first_node));
        let gave_up_under = gave_up.then_some(history);
        memory.put(key, ClaimVerdict { is_proved, needs, gave_up_under, errors });
        Failure::unless_any(failures).map(|()| false)
    }

    /// The earlier statements that the inferences from this one on link to.
    fn needs(&self, claim: &ScriptClaim, first_node: usize) -> Vec<Digest> {
        let statement = |node: &Node| {
            let (Node::Leaf(Leaf::Link(to, _)), recall) = (node, self.recall.as_ref()?) else {
                return None;
            };
            let name = &self.proof.groups[*to as usize].label.name;
            let is_earlier = *name != claim.fact.label.name && self.groups.contains(to);
            recall.watch.statements.get(name).copied().filter(|_| is_earlier)
        };
        let all: HashSet<_> = self.proof.nodes[first_node..].iter().filter_map(statement).collect();
        all.into_iter().collect()
    }

    /// Keeps the proof of the line, if it is the wanted one.
    pub(super) fn keep_if_wanted(
        &self,
        line: &ScriptLine,
        derived: &Derived,
        premises: &[LinePremise],
        setting: BlockSetting,
    ) {
        let wanted = self.recall.as_ref().and_then(|recall| recall.watch.wanted.as_ref());
        let Some(wanted) = wanted.filter(|wanted| wanted.span == line.span) else { return };
        let given = |premise: &LinePremise| {
            (premise.derived.node, premise.line.label.clone(), premise.derived.statement())
        };
        let groups = &self.proof.groups;
        let name = |group: u32| &groups[group as usize].label.name;
        let own: HashSet<&String> = self.groups.iter().map(|&group| name(group)).collect();
        let of_library = (0..groups.len() as u32).filter(|&group| {
            self.proof.terms.library.lemma(name(group)) == Some(group) && !own.contains(name(group))
        });
        wanted.found.replace(Some(FoundProof {
            proof: self.proof.clone(),
            root: derived.node,
            premises: premises.iter().map(given).collect(),
            label: silk_certs::Label { name: String::new(), parameters: Vec::new() },
            invariant: setting.invariant.cloned(),
            axioms: setting.axioms.all().to_vec(),
            named: of_library.chain(self.groups.iter().copied()).collect(),
        }));
    }
}

fn revive(error: &RememberedError, item: usize) -> Failure {
    let failure = match error.status {
        Status::Rejected => Failure::rejected(&error.message),
        Status::Declined => Failure::declined(&error.message),
        Status::Usage => Failure::usage(&error.message),
    };
    error
        .notes
        .iter()
        .fold(failure, Failure::note)
        .at(item + error.span.start..item + error.span.end)
}
