//! Proves the lemmas of the arithmetic library that a file needs, and no others.
//!
//! While the file is checked, the first groups of the proof stand in for the lemmas, with their
//! statements and no proofs. Afterwards the proofs of those that are linked to take their place.

use std::ops::Range;

use hashbrown::HashMap;
use silk_kernel::{Leaf, Statement};

use super::LineChecker;
use super::goal::{Goal, LinePremise};
use crate::Options;
use crate::error::{At, Result, Source};
use crate::proof::{Body, Group, Node, Proof};
use crate::read::silk::script::{Axioms, Event, ScriptClaim, ScriptFile, Uses};

pub(in crate::read::silk) struct DeferredLemmas {
    source: Source,
    uses: Uses,
    claims: Vec<ScriptClaim>,
}

/// Groups that were made in one go. Their links count the stand-ins first, and then these groups.
struct GroupBatch {
    stand_ins: usize,
    groups: Vec<Group>,
    is_needed: Vec<bool>,
    nodes: Range<usize>,
}

impl DeferredLemmas {
    /// Adds the stand-ins to a proof that has no groups yet.
    pub(super) fn new(source: Source, file: ScriptFile, proof: &mut Proof) -> Result<Self> {
        let no_proof = Body::Lemma(proof.add(Node::Leaf(Leaf::True))?);
        let mut claims = Vec::new();
        for event in file.events {
            let Event::Prove(claim) = event else { continue };
            let (label, statement) = (claim.fact.label.clone(), claim.fact.stated.clone());
            claim.fact.set_group(proof.groups.len() as u32);
            proof.terms.add_library_lemma(&label.name, &statement, proof.groups.len() as u32);
            proof.groups.push(Group { label, statement, body: no_proof, is_optional: true });
            claims.push(claim);
        }
        Ok(DeferredLemmas { source, uses: Uses { arithmetic: true, ..file.uses }, claims })
    }

    /// Leaves the proof with just the groups of its certificate, the library's first.
    pub(super) fn prove_needed(self, proof: &mut Proof, options: &Options) -> Result<()> {
        let mut is_wanted = vec![false; self.claims.len()];
        let needed = proof.groups_in_certificate();
        let own = GroupBatch::take(proof, needed, 0, &mut is_wanted);
        // A small budget is meant for the file's own searches.
        let search_budget = options.search_budget.max(Options::default().search_budget);
        let options = Options { search_budget, paper: false, ..options.clone() };
        self.uses.put_in_force(&mut proof.terms);

        // A lemma links to earlier ones only, so going backwards finds all that are needed.
        let mut batches = vec![own];
        for claim in self.claims.iter().rev() {
            let is_needed = is_wanted.pop() == Some(true);
            proof.groups.truncate(is_wanted.len());
            if is_needed {
                let first_node = proof.nodes.len();
                proof.terms.library.visible = is_wanted.len() as u32;
                claim.fact.forget_group();
                (LineChecker::new(proof, &options).claim(claim, &Axioms::default()))
                    .at(&claim.span)
                    .map_err(|failure| failure.diagnose(&proof.terms, Some(&self.source)))?;
                let needed = proof.groups_needed_by(|group| group + 1 == proof.groups.len());
                batches.push(GroupBatch::take(proof, needed, first_node, &mut is_wanted));
            }
        }
        proof.terms.library.visible = 0;
        assemble(proof, batches, self.claims.len());
        Ok(())
    }
}

impl LineChecker<'_> {
    /// The file's groups and those of the library that bear on the line, if there are any.
    pub(super) fn groups_with_library(
        &self,
        goal: &Goal,
        premises: &[LinePremise],
    ) -> Option<Vec<u32>> {
        let sequents = premises.iter().map(|premise| &premise.line.sequent).chain([goal.stated]);
        let formulas = sequents.flat_map(Statement::formulas).map(|formula| formula.1);
        let lemmas = self.proof.terms.library_lemmas_about(formulas.collect());
        (!lemmas.is_empty()).then(|| [&self.groups[..], &lemmas].concat())
    }
}

impl GroupBatch {
    /// Takes the groups after the stand-ins out of the proof, and marks the stand-ins they need.
    fn take(proof: &mut Proof, mut needed: Vec<bool>, first: usize, wanted: &mut [bool]) -> Self {
        let stand_ins = wanted.len();
        wanted.iter_mut().zip(&needed).for_each(|(wanted, needed)| *wanted |= needed);
        let (groups, is_needed) = (proof.groups.split_off(stand_ins), needed.split_off(stand_ins));
        GroupBatch { stand_ins, groups, is_needed, nodes: first..proof.nodes.len() }
    }
}

/// The file's own batch comes first, and then those of the lemmas from the last to the first.
fn assemble(proof: &mut Proof, batches: Vec<GroupBatch>, lemmas: usize) {
    let (mut proved, mut known) = (vec![0; lemmas], HashMap::new());
    for GroupBatch { stand_ins, groups, is_needed, nodes } in batches.into_iter().rev() {
        let is_lemma = stand_ins < lemmas;
        let mut numbers = proved[..stand_ins].to_vec();
        for (mut group, is_needed) in groups.into_iter().zip(is_needed) {
            group.is_optional |= is_lemma;
            let (next, statement) = (proof.groups.len() as u32, group.statement.clone());
            // Each batch makes its own groups for Peano's axioms, and one of each is enough.
            let number = match (is_needed, group.is_optional) {
                (false, _) => 0,
                (true, false) => next,
                (true, true) => {
                    let key = (group.label.name.clone(), statement.left, statement.right);
                    *known.entry(key).or_insert(next)
                }
            };
            proof.groups.extend((is_needed && number == next).then_some(group));
            numbers.push(number);
        }
        for node in &mut proof.nodes[nodes] {
            if let Node::Leaf(Leaf::Link(target, _)) = node {
                *target = numbers[*target as usize];
            }
        }
        if is_lemma {
            proved[stand_ins] = numbers[numbers.len() - 1];
        }
    }
}
