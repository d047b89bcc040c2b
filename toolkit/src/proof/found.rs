//! The proof of one line of a text, with all that it takes to write it out in that place.

use silk_certs::Label;
use silk_kernel::{Statement, Term};

use super::{NodeId, Proof};

pub(crate) struct FoundProof {
    pub(crate) proof: Proof,
    pub(crate) root: NodeId,
    pub(crate) given: Vec<GivenPart>,
    /// Of the lemma or schema that the line is in.
    pub(crate) label: Label,
    /// In a step case, the statement of the schema.
    pub(crate) invariant: Option<Statement>,
    /// Lines leave these out.
    pub(crate) axioms: Vec<Term>,
    /// The groups that the text has names for.
    pub(crate) named: Vec<u32>,
}

/// A part of the proof that the text says in one word.
#[derive(Clone)]
pub(crate) struct GivenPart {
    pub(crate) root: NodeId,
    pub(crate) sequent: Statement,
    pub(crate) wording: PartWording,
}

#[derive(Clone)]
pub(crate) enum PartWording {
    /// The label of an earlier line.
    Premise(String),
    /// A recursive link that is not the calculus's own: its target and its indices.
    Link(Label, Vec<Term>),
}
