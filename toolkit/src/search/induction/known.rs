//! Formulas that a proof may use at any values of their variables: lemmas and induction hypotheses.

use silk_kernel::{Head, Sort, Substitution, Term};

use super::pattern::{SlotValues, fill, put};
use super::vocabulary::sides;
use crate::error::Result;
use crate::terms::Terms;

#[derive(Clone)]
pub(super) struct GeneralFormula {
    /// It has a slot for each variable.
    pub(super) pattern: Term,
    /// The parameter or free variable that each slot stands for in a link.
    pub(super) variables: Vec<Term>,
    /// What to put for a slot if nothing speaks for another term.
    pub(super) defaults: Vec<Term>,
    /// The equations and equivalences among its conjuncts.
    pub(super) equations: Vec<Term>,
}

impl GeneralFormula {
    pub(super) fn new(terms: &mut Terms, formula: Term, variables: Vec<Term>) -> Result<Self> {
        let mut slots = Vec::new();
        for (number, &variable) in (0..).zip(&variables) {
            slots.push((variable, terms.make(Head::Slot(terms.sort(variable), number), &[])?));
        }
        let pattern = put(terms, formula, &slots)?;
        let (mut equations, mut conjuncts) = (Vec::new(), vec![pattern]);
        while let Some(conjunct) = conjuncts.pop() {
            if sides(terms, conjunct).is_some() {
                equations.push(conjunct);
            } else if let (Head::And, parts) = terms.view(conjunct) {
                conjuncts.extend(parts);
            }
        }
        Ok(GeneralFormula { pattern, defaults: variables.clone(), variables, equations })
    }

    /// The same, with other terms for the parameters of the goal.
    pub(super) fn moved(&self, terms: &mut Terms, images: &[(Term, Term)]) -> Result<Self> {
        let mut all = |list: &[Term]| -> Result<Vec<Term>> {
            list.iter().map(|&term| put(terms, term, images)).collect()
        };
        let (defaults, equations) = (all(&self.defaults)?, all(&self.equations)?);
        let (pattern, variables) = (put(terms, self.pattern, images)?, self.variables.clone());
        Ok(GeneralFormula { pattern, variables, defaults, equations })
    }

    pub(super) fn with_defaults(&self, values: &[Option<Term>]) -> SlotValues {
        let chosen = |at: usize| values.get(at).copied().flatten();
        self.defaults.iter().enumerate().map(|(at, &term)| chosen(at).or(Some(term))).collect()
    }

    /// Whether a link can have these values.
    pub(super) fn admits(&self, terms: &Terms, values: &[Option<Term>]) -> bool {
        let is_index = |(&variable, value): (&Term, &Option<Term>)| {
            terms.as_variable(variable).is_some()
                || value.is_none_or(|value| terms.open_part(value).is_none())
        };
        terms.uses_open_links || self.variables.iter().zip(values).all(is_index)
    }

    pub(super) fn at(&self, terms: &mut Terms, values: &[Option<Term>]) -> Result<Term> {
        fill(terms, self.pattern, values)
    }

    /// For a link to a group with so many parameters. Those that have no slot stay.
    pub(super) fn substitution(
        &self,
        terms: &mut Terms,
        values: &[Option<Term>],
        parameters: u32,
    ) -> Result<Box<Substitution>> {
        let indices = (0..parameters).map(|number| terms.make(Head::Parameter(number), &[]));
        let mut by =
            Substitution { indices: indices.collect::<Result<_>>()?, ..Substitution::default() };
        for (&variable, value) in self.variables.iter().zip(values) {
            match (terms.head(variable), *value) {
                (Head::Parameter(number), Some(value)) => by.indices[number as usize] = value,
                (Head::Apply(symbol), Some(value)) if value != variable => {
                    by.terms.push((symbol, value));
                }
                _ => {}
            }
        }
        Ok(Box::new(by))
    }
}

/// A group whose statement has a known formula on its right, and only the context on its left.
#[derive(Clone)]
pub(super) struct ProvedLemma {
    pub(super) known: GeneralFormula,
    pub(super) group: u32,
    /// Whether it says what a function is, and so always rewrites from left to right.
    pub(super) is_closed_form: bool,
}

/// An induction hypothesis at some values. It is quantified over the slots that have none.
#[derive(Clone, PartialEq)]
pub(super) struct HypothesisUse {
    /// The outermost induction has the number 0.
    pub(super) number: usize,
    pub(super) values: SlotValues,
}

/// Free variables that are made once, and used again and again.
#[derive(Default)]
pub(super) struct VariablePool(Vec<((Sort, usize), Term)>);

impl VariablePool {
    pub(super) fn get(&mut self, terms: &mut Terms, sort: Sort, number: usize) -> Result<Term> {
        if let Some(known) = self.0.iter().find(|entry| entry.0 == (sort, number)) {
            return Ok(known.1);
        }
        let stems = if sort == Sort::Nat { ["i", "j", "l"] } else { ["x", "y", "z"] };
        let variable = terms.fresh_variable(stems[number % stems.len()], sort)?;
        self.0.push(((sort, number), variable));
        Ok(variable)
    }
}
