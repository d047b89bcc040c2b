//! For an editor: a claim that was checked before in the same words is not checked again.

use hashbrown::HashSet;
use silk_certs::Label;
use silk_kernel::{Head, Leaf, Term};

use super::goal::{LinePremise, statement_of};
use super::{BlockSetting, LineChecker, RecursiveLinks};
use crate::Status;
use crate::error::{At, Failure, Result, Span};
use crate::proof::{Derived, FoundProof, GivenPart, Node, PartWording};
use crate::read::silk::memory::{ClaimVerdict, Digest, RememberedError, Watch, digest};
use crate::read::silk::script::{Axioms, ScriptClaim, ScriptLine};

pub(super) struct Recall {
    watch: Box<Watch>,
    /// The statements of the file that search is offered so far.
    at_hand: HashSet<Digest>,
    /// Those in their order, and whether each is proved.
    history: Digest,
    /// The recursive links that the present line has made.
    links: Vec<GivenPart>,
}

impl Recall {
    pub(super) fn new(watch: Box<Watch>) -> Self {
        Recall { watch, at_hand: HashSet::new(), history: 0, links: Vec::new() }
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
        Some((item.clone(), digest((text, offset, claim.all_cases().count()))))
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
            found.label.name.clone_from(&claim.fact.label.name);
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
        let (is_proved, needs) = (claim.fact.group().is_some(), self.needs(first_node));
        let gave_up_under = gave_up.then_some(history);
        memory.put(key, ClaimVerdict { is_proved, needs, gave_up_under, errors });
        Failure::unless_any(failures).map(|()| false)
    }

    /// The earlier statements that the inferences from this one on link to.
    fn needs(&self, first_node: usize) -> Vec<Digest> {
        let statement = |node: &Node| {
            let (Node::Leaf(Leaf::Link(to, _)), recall) = (node, self.recall.as_ref()?) else {
                return None;
            };
            let name = &self.proof.groups[*to as usize].label.name;
            recall.watch.statements.get(name).copied().filter(|one| recall.at_hand.contains(one))
        };
        let all: HashSet<_> = self.proof.nodes[first_node..].iter().filter_map(statement).collect();
        all.into_iter().collect()
    }

    pub(super) fn has_wanted_line(&self) -> bool {
        self.recall.as_ref().is_some_and(|recall| recall.watch.wanted.is_some())
    }

    /// Notes that this line is what a recursive link of a `case` gives.
    pub(super) fn note_recursive_link(&mut self, line: &Derived, target: &Label, indices: &[Term]) {
        if let Some(recall) = self.recall.as_mut().filter(|recall| recall.watch.wanted.is_some()) {
            let wording = PartWording::Link(target.clone(), indices.to_vec());
            recall.links.push(GivenPart { root: line.node, sequent: line.statement(), wording });
        }
    }

    /// Keeps the proof of the line, if it is the wanted one.
    pub(super) fn keep_if_wanted(
        &mut self,
        line: &ScriptLine,
        derived: &Derived,
        premises: &[LinePremise],
        setting: BlockSetting,
    ) -> Result<()> {
        let Some(recall) = &mut self.recall else { return Ok(()) };
        let mut given = std::mem::take(&mut recall.links);
        let wanted = recall.watch.wanted.clone();
        let Some(wanted) = wanted.filter(|wanted| wanted.span == line.span) else { return Ok(()) };
        if let Some(RecursiveLinks::Strong(target)) = setting.recursion {
            given.extend(self.strong_links(derived, &target.label, setting)?);
        }
        given.extend(premises.iter().map(|premise| GivenPart {
            root: premise.derived.node,
            sequent: premise.derived.statement(),
            wording: PartWording::Premise(premise.line.label.clone()),
        }));
        let (groups, terms) = (&self.proof.groups, &self.proof.terms);
        let name = |group: u32| &groups[group as usize].label.name;
        let own: HashSet<&String> = self.groups.iter().map(|&group| name(group)).collect();
        let of_library = (0..groups.len() as u32).filter(|&group| {
            terms.library.lemma(name(group)) == Some(group) && !own.contains(name(group))
        });
        wanted.found.replace(Some(FoundProof {
            proof: self.proof.clone(),
            root: derived.node,
            given,
            label: Label { name: String::new(), parameters: terms.parameter_names.clone() },
            invariant: setting.invariant.cloned(),
            axioms: setting.axioms.all().to_vec(),
            named: of_library.chain(self.groups.iter().copied()).collect(),
        }));
        Ok(())
    }

    /// Under `strong`, the text's first index of a self link is the proof's last.
    fn strong_links(
        &mut self,
        end: &Derived,
        target: &Label,
        setting: BlockSetting,
    ) -> Result<Vec<GivenPart>> {
        let mut links = Vec::new();
        for root in self.proof.nodes_under(end.node) {
            let Node::Leaf(leaf @ Leaf::SelfLink(by)) = &self.proof.node(root).clone() else {
                continue;
            };
            let mut indices = by.indices.clone();
            for number in indices.len()..=target.parameters.len() {
                indices.push(self.proof.terms.make(Head::Parameter(number as u32), &[])?);
            }
            indices.truncate(target.parameters.len() + 1);
            indices.swap_remove(0);
            let sequent =
                statement_of(self.proof.leaf_formulas::<Vec<_>>(leaf, setting.invariant)?);
            links.push(GivenPart {
                root,
                sequent,
                wording: PartWording::Link(target.clone(), indices),
            });
        }
        Ok(links)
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
