//! Which formulas have quantifiers, in plain sight or within their definitions.

use silk_kernel::{Head, Statement, Term};

use crate::error::Result;
use crate::terms::Terms;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Quantified {
    No,
    InADefinition,
    Visibly,
}

/// All questions together cost the size of the store.
pub(crate) struct Quantifiers {
    /// By a symbol's number, whether its equations have a quantifier, however indirectly.
    in_symbol: Vec<bool>,
    /// By a term's index.
    in_term: Vec<Quantified>,
}

impl Quantifiers {
    /// A symbol that is defined later is taken to have no quantifier.
    pub(crate) fn new(terms: &mut Terms) -> Result<Self> {
        let mut in_symbol: Vec<bool> = Vec::new();
        for number in 0..terms.store.symbols().len() {
            let equations = &terms.store.symbols()[number].equations;
            let parts = terms.subterms(equations.iter().map(|equation| equation.right));
            terms.spend(parts.len())?;
            in_symbol.push(parts.iter().any(|&part| match terms.head(part) {
                Head::Apply(symbol) => in_symbol.get(symbol.0 as usize) == Some(&true),
                head => matches!(head, Head::Forall(_) | Head::Exists(_)),
            }));
        }
        Ok(Quantifiers { in_symbol, in_term: Vec::new() })
    }

    pub(crate) fn of(&mut self, terms: &Terms, formula: Term) -> Quantified {
        for index in self.in_term.len()..=formula.index() {
            let (head, children) = terms.view(terms.store.term(index).expect("a later one exists"));
            self.in_term.push(match head {
                Head::Forall(_) | Head::Exists(_) => Quantified::Visibly,
                Head::Apply(symbol) if self.in_symbol.get(symbol.0 as usize) == Some(&true) => {
                    Quantified::InADefinition
                }
                Head::Apply(_) => Quantified::No,
                _ => children
                    .iter()
                    .fold(Quantified::No, |most, child| most.max(self.in_term[child.index()])),
            });
        }
        self.in_term[formula.index()]
    }

    pub(crate) fn are_in(&mut self, terms: &Terms, statement: &Statement) -> bool {
        statement.formulas().any(|(_, formula)| self.of(terms, formula) != Quantified::No)
    }
}
