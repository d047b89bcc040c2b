//! The `.silk` language.
//!
//! A file and its imports are first read whole into a [`script`], and then their proofs are
//! checked. So a symbol that a proof makes up can never take a name that the user declares later.

mod check;
mod draft;
mod heading;
mod library;
mod memory;
mod origin;
mod parse;
mod pattern;
mod rules;
mod script;
mod transfer;

use silk_certs::Label;
use silk_kernel::Statement;

use crate::Options;
use crate::error::{Failure, Result, Source};
use crate::proof::Proof;
pub(crate) use draft::{Draft, Review};
pub(crate) use heading::{Heading, headings};
pub use memory::Memory;
pub(crate) use origin::{library_groups, library_lemmas};
use parse::Proofs;
pub(crate) use parse::{Lexeme, Word, words};
use script::{Axioms, Event};

/// Adds the file's groups to an empty proof. The last is its theorem.
pub(super) fn read(source: &Source, proof: &mut Proof, options: &Options) -> Result<()> {
    let (script, outcome) = parse::script(source, Proofs::Read, proof, options);
    check::whole_script(script, outcome, source, proof, options).map(drop)
}

/// Lets a job add its theorem to an empty proof, with the library of `use arithmetic` at hand.
pub(super) fn with_arithmetic(
    proof: &mut Proof,
    options: &Options,
    job: impl FnOnce(&mut Proof) -> Result<()>,
) -> Result<()> {
    let source = Source::decode(b"use arithmetic", None)?;
    let (script, _lacks_a_theorem) = parse::script(&source, Proofs::Read, proof, options);
    check::after_script(script, &source, proof, options, job)
}

/// The file's theorem, whose proof may be missing.
pub(crate) fn statement(
    source: &Source,
    proof: &mut Proof,
    options: &Options,
) -> Result<(Label, Statement)> {
    let (script, outcome) = parse::script(source, Proofs::Skip, proof, options);
    outcome?;
    let mut axioms = Axioms::default();
    let mut theorem = None;
    for event in &script.file.events {
        match event {
            Event::Know(fact) => axioms.learn(&proof.terms, fact),
            Event::Prove(claim) => theorem = Some((&claim.fact, axioms.all().len())),
            Event::Flaw(_) => unreachable!("without proofs, reading stops at the first error"),
        }
    }
    let (fact, earlier) = theorem.ok_or_else(no_theorem)?;
    let statement = script::assuming(&axioms.all()[..earlier], &fact.stated);
    proof.terms.restore_library_names(&statement)?;
    Ok((fact.label.clone(), statement))
}

#[cfg(test)]
pub(crate) fn rule_names() -> impl Iterator<Item = &'static str> {
    rules::RULES.iter().map(|rule| rule.name)
}

fn no_theorem() -> Failure {
    Failure::only_declares("this file has no theorem: it states no lemma and no schema")
}
