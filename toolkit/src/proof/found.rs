//! The proof of one line of a text, with all that it takes to write it out in that place.

use silk_certs::Label;
use silk_kernel::{Statement, Term};

use super::{NodeId, Proof};

pub(crate) struct FoundProof {
    pub(crate) proof: Proof,
    pub(crate) root: NodeId,
    /// The earlier lines that it was given: each one's root, label and sequent.
    pub(crate) premises: Vec<(NodeId, String, Statement)>,
    /// Of the lemma or schema that the line is in.
    pub(crate) label: Label,
    /// In a step case, the statement of the schema.
    pub(crate) invariant: Option<Statement>,
    /// Lines leave these out.
    pub(crate) axioms: Vec<Term>,
    /// The groups that the text has names for.
    pub(crate) named: Vec<u32>,
}
