//! What a proof uses. Its store may hold more.

use std::collections::BTreeSet;

use hashbrown::HashSet;
use silk_kernel::{Head, Leaf, Sort, Symbol, Term};

use crate::proof::{Node, Proof};

pub(super) struct Survey {
    /// In the order of their declarations.
    pub(super) symbols: BTreeSet<Symbol>,
    pub(super) has_individuals: bool,
}

impl Survey {
    pub(super) fn of(proof: &Proof) -> Self {
        let mut survey = Survey { symbols: BTreeSet::new(), has_individuals: false };
        let (mut waiting, mut seen) = (mentioned_terms(proof), HashSet::new());
        while let Some(term) = waiting.pop() {
            if !seen.insert(term) {
                continue;
            }
            let (head, children) = proof.terms.view(term);
            waiting.extend(children);
            survey.has_individuals |= proof.terms.sort(term) == Sort::Ind
                || matches!(head, Head::Forall(Sort::Ind) | Head::Exists(Sort::Ind));
            if let Head::Apply(symbol) = head
                && survey.symbols.insert(symbol)
            {
                let equations = &proof.terms.declaration(symbol).equations;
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
