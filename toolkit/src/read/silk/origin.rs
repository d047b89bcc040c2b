//! Tells the library's part of a proof from its author's. A certificate does not record that.

use hashbrown::HashMap;
use silk_certs::{Claim, Hash};
use silk_kernel::{Leaf, Statement};

use super::library;
use super::parse::{self, Proofs};
use super::script::Event;
use crate::Options;
use crate::error::{Result, Source};
use crate::proof::{Node, Proof};

/// For each group, whether it has the name and the statement of a lemma of `use arithmetic`, or
/// only serves such groups. The theorem never counts.
pub(crate) fn library_groups(proof: &Proof) -> Result<Vec<bool>> {
    let theorem = proof.groups.len() - 1;
    let mut is_library = vec![false; theorem + 1];
    let mut names = proof.groups[..theorem].iter().map(|group| &group.label.name);
    if !names.any(|name| library::has(&["lemma", "schema"], name)) {
        return Ok(is_library);
    }
    let lemmas = library_lemmas()?;
    // Nothing, for a group that no other links to.
    let mut only_serves_library = vec![None; theorem + 1];
    for (number, group) in proof.groups.iter().enumerate().rev() {
        let is_lemma = match lemmas.get(&group.label.name) {
            Some(&known) => number < theorem && known == hash(proof, &group.statement)?,
            None => false,
        };
        is_library[number] = is_lemma || only_serves_library[number] == Some(true);
        for id in group.body.roots().into_iter().flat_map(|root| proof.nodes_under(root)) {
            if let Node::Leaf(Leaf::Link(target, _)) = proof.node(id) {
                *only_serves_library[*target as usize].get_or_insert(true) &= is_library[number];
            }
        }
    }
    Ok(is_library)
}

fn library_lemmas() -> Result<HashMap<String, Hash>> {
    let options = Options::default();
    let (source, mut proof) =
        (Source::decode(b"use arithmetic", None)?, Proof::new(options.limits));
    let (script, _lacks_a_theorem) = parse::script(&source, Proofs::Skip, &mut proof, &options);
    let mut lemmas = HashMap::new();
    for event in script.arithmetic.iter().flat_map(|(_, file)| &file.events) {
        if let Event::Prove(claim) = event {
            lemmas.insert(claim.fact.label.name.clone(), hash(&proof, &claim.fact.stated)?);
        }
    }
    Ok(lemmas)
}

fn hash(proof: &Proof, statement: &Statement) -> Result<Hash> {
    Ok(Claim::new(&proof.terms.store, proof.terms.names(), statement)?.hash())
}
