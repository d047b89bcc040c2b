//! What a proof uses. Its store may hold more.

use std::collections::BTreeSet;

use hashbrown::HashSet;
use silk_kernel::{Head, Leaf, Sort, Symbol, Term};

use crate::proof::{Node, Proof};
use crate::terms::Terms;

#[derive(Default)]
pub(super) struct Survey {
    /// In the order of their declarations.
    pub(super) symbols: BTreeSet<Symbol>,
    pub(super) has_numbers: bool,
    pub(super) has_individuals: bool,
    pub(super) has_identity: bool,
    pub(super) identifies_individuals: bool,
}

impl Survey {
    pub(super) fn of(proof: &Proof) -> Self {
        Survey::under(&proof.terms, mentioned_terms(proof))
    }

    /// Only what the theorem's statement reaches.
    pub(super) fn of_statement(proof: &Proof) -> Self {
        Survey::under(&proof.terms, proof.theorem().statement.formulas().map(|f| f.1).collect())
    }

    fn under(terms: &Terms, mut waiting: Vec<Term>) -> Self {
        let (mut survey, mut seen) = (Survey::default(), HashSet::new());
        while let Some(term) = waiting.pop() {
            if !seen.insert(term) {
                continue;
            }
            let (head, children) = terms.view(term);
            waiting.extend(children);
            let sort = match head {
                Head::Forall(sort) | Head::Exists(sort) => sort,
                _ => terms.sort(term),
            };
            survey.has_numbers |= sort == Sort::Nat;
            survey.has_individuals |= sort == Sort::Ind;
            survey.has_identity |= matches!(head, Head::Equals(_));
            survey.identifies_individuals |= head == Head::Equals(Sort::Ind);
            if let Head::Apply(symbol) = head
                && survey.symbols.insert(symbol)
            {
                let equations = &terms.declaration(symbol).equations;
                waiting.extend(equations.iter().flat_map(|e| [e.left, e.right]));
            }
        }
        survey
    }
}

fn mentioned_terms(proof: &Proof) -> Vec<Term> {
    let mut found = Vec::new();
    for group in &proof.groups {
        found.extend(group.statement.formulas().map(|(_, formula)| formula));
        for id in group.body.roots().into_iter().flat_map(|root| proof.nodes_under(root)) {
            found.extend(proof.node(id).terms());
            if let Node::Leaf(Leaf::Link(_, by) | Leaf::SelfLink(by)) = proof.node(id) {
                found.extend(by.indices.iter().chain(by.terms.iter().map(|(_, term)| term)));
            }
        }
    }
    found
}
