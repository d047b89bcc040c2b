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

/// For each group, whether it is one of the [`library_lemmas`], or only serves those.
pub(crate) fn library_groups(proof: &Proof) -> Result<Vec<bool>> {
    let mut is_library = library_lemmas(proof)?;
    if !is_library.contains(&true) {
        return Ok(is_library);
    }
    // Nothing, for a group that no other links to.
    let mut only_serves_library = vec![None; is_library.len()];
    for (number, group) in proof.groups.iter().enumerate().rev() {
        is_library[number] |= only_serves_library[number] == Some(true);
        for id in group.body.roots().into_iter().flat_map(|root| proof.nodes_under(root)) {
            if let Node::Leaf(Leaf::Link(target, _)) = proof.node(id) {
                *only_serves_library[*target as usize].get_or_insert(true) &= is_library[number];
            }
        }
    }
    Ok(is_library)
}

/// For each group, whether it has the name and the statement of a lemma of `use arithmetic`. The
/// theorem never counts.
pub(crate) fn library_lemmas(proof: &Proof) -> Result<Vec<bool>> {
    let others = &proof.groups[..proof.groups.len() - 1];
    let mut is_lemma = vec![false; proof.groups.len()];
    if others.iter().any(|group| library::has(&["lemma", "schema"], &group.label.name)) {
        let (hashes, mut names) = (hashes_by_name()?, proof.terms.names().to_vec());
        for (name, symbol) in proof.terms.library.symbols() {
            names[symbol.0 as usize].clone_from(name);
        }
        for (group, is_lemma) in others.iter().zip(&mut is_lemma) {
            if let Some(&known) = hashes.get(&group.label.name) {
                *is_lemma = hash(proof, &names, &group.statement).is_ok_and(|own| own == known);
            }
        }
    }
    Ok(is_lemma)
}

fn hashes_by_name() -> Result<HashMap<String, Hash>> {
    let options = Options::default();
    let (source, mut proof) =
        (Source::decode(b"use arithmetic", None)?, Proof::new(options.limits));
    let (script, _lacks_a_theorem) = parse::script(&source, Proofs::Skip, &mut proof, &options);
    let mut lemmas = HashMap::new();
    for event in script.arithmetic.iter().flat_map(|(_, file)| &file.events) {
        if let Event::Prove(claim) = event {
            let hash = hash(&proof, proof.terms.names(), &claim.fact.stated)?;
            lemmas.insert(claim.fact.label.name.clone(), hash);
        }
    }
    Ok(lemmas)
}

fn hash(proof: &Proof, names: &[String], statement: &Statement) -> Result<Hash> {
    Ok(Claim::new(&proof.terms.store, names, statement)?.hash())
}
