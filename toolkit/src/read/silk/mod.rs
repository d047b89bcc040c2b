//! The `.silk` language.
//!
//! A file and its imports are first read whole into a [`script`], and then their proofs are
//! checked. So a symbol that a proof makes up can never take a name that the user declares later.

mod check;
mod library;
mod parse;
mod rules;
mod script;
mod transfer;

use silk_certs::Label;
use silk_kernel::Statement;

use crate::error::{Failure, Result, Source};
use crate::proof::Proof;
use crate::{Options, Status};
use parse::Proofs;
use script::{Axioms, Event};

/// Adds the file's groups to an empty proof. The last is its theorem.
pub(super) fn read(source: &Source, proof: &mut Proof, options: &Options) -> Result<()> {
    let (script, outcome) = parse::script(source, Proofs::Read, proof, options);
    match outcome {
        Ok(()) => check::whole_script(script, proof, options),
        Err(failure) if failure.status() == Status::Declined => Err(failure),
        // A wrong line above the place where reading stopped is the first error.
        Err(failure) => match check::script(script, proof, options) {
            Err(earlier) if earlier.status() == Status::Rejected => Err(earlier),
            _ => Err(failure),
        },
    }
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
        }
    }
    let (fact, earlier) = theorem.ok_or_else(no_theorem)?;
    let statement = script::assuming(&axioms.all()[..earlier], &fact.stated);
    proof.terms.restore_library_names(&statement)?;
    Ok((fact.label.clone(), statement))
}

fn no_theorem() -> Failure {
    Failure::only_declares("this file has no theorem: it states no lemma and no schema")
}
