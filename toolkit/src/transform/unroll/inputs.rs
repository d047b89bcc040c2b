//! What an instance of a group needs values for, and the values that a link gives.

use hashbrown::HashMap;
use silk_kernel::{Head, Substitution, Symbol, Term};

use crate::error::Result;
use crate::proof::{Body, Group};
use crate::terms::Terms;

/// What an instance of a group needs a value for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum TemplateInput {
    Parameter(u32),
    Variable(Symbol),
}

/// The parameters and then the variables of a statement, in order. A schema always has n.
pub(crate) fn inputs_of(terms: &Terms, group: &Group) -> Vec<TemplateInput> {
    let parts = terms.subterms(group.statement.formulas().map(|(_, formula)| formula));
    let input = |term| match terms.head(term) {
        Head::Parameter(number) => Some(TemplateInput::Parameter(number)),
        _ => terms.as_variable(term).map(TemplateInput::Variable),
    };
    let mut inputs: Vec<TemplateInput> = parts.into_iter().filter_map(input).collect();
    inputs.extend(matches!(group.body, Body::Schema { .. }).then_some(TemplateInput::Parameter(0)));
    inputs.sort_unstable();
    inputs.dedup();
    inputs
}

/// The term that stands for a variable: itself, or z(0) for a schematic z.
pub(super) fn token(terms: &mut Terms, variable: Symbol) -> Result<Term> {
    let zero = terms.numeral(0)?;
    let arity = terms.declaration(variable).arguments.len();
    terms.apply(variable, &[zero][..arity])
}

/// The values that are for parameters.
pub(super) fn indices_among(
    inputs: &[TemplateInput],
    values: &[Term],
) -> impl Iterator<Item = Term> {
    let pairs = inputs.iter().zip(values);
    pairs.filter(|pair| matches!(pair.0, TemplateInput::Parameter(_))).map(|pair| *pair.1)
}

/// The link that puts these values for the inputs: the converse of [`explicit`].
pub(super) fn substitution(
    terms: &mut Terms,
    inputs: &[TemplateInput],
    values: &[Term],
) -> Result<Substitution> {
    let mut by = Substitution::default();
    for (&input, &value) in inputs.iter().zip(values) {
        match input {
            TemplateInput::Parameter(number) => {
                // The statement lacks the parameters in between, so any index will do for them.
                let skipped = number as usize - by.indices.len();
                terms.spend(skipped)?;
                terms.keep(skipped.saturating_mul(size_of::<Term>()))?;
                by.indices.resize(number as usize, terms.numeral(0)?);
                by.indices.push(value);
            }
            TemplateInput::Variable(variable) => match terms.as_variable(value) {
                Some(image) if !terms.declaration(variable).arguments.is_empty() => {
                    by.schematic.push((variable, image))
                }
                _ => by.terms.push((variable, value)),
            },
        }
    }
    Ok(by)
}

/// What a link puts for each input of its target.
pub(crate) fn explicit(
    terms: &mut Terms,
    inputs: &[TemplateInput],
    by: &Substitution,
) -> Result<Vec<Term>> {
    terms.spend(4 * inputs.len())?;
    let images: HashMap<Symbol, Term> = by.terms.iter().copied().collect();
    let renamed: HashMap<Symbol, Symbol> = by.schematic.iter().copied().collect();
    let value = |input: &TemplateInput| match *input {
        TemplateInput::Parameter(number) => match by.indices.get(number as usize) {
            Some(&index) => Ok(index),
            None => terms.make(Head::Parameter(number), &[]),
        },
        TemplateInput::Variable(variable) => match images.get(&variable) {
            Some(&image) => Ok(image),
            None => token(terms, *renamed.get(&variable).unwrap_or(&variable)),
        },
    };
    inputs.iter().map(value).collect()
}
