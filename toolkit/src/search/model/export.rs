//! Takes a counter-example out of the search's own terms.

use silk_kernel::{Head, Limits, Sort};

use super::circuit::CircuitValue;
use super::evaluate::Evaluator;
use crate::error::Result;
use crate::search::bank::{BankHead, Exporter, Id};
use crate::search::confirm::{Model, TableEntry};
use crate::terms::Terms;

/// The model, in a copy of the terms that has names for its individuals.
pub(super) fn model(
    evaluator: &mut Evaluator,
    terms: &Terms,
    entries: &[(Id, CircuitValue)],
) -> Result<(Terms, Model)> {
    let Evaluator { bank, shape, witnesses, .. } = evaluator;
    let (mut terms, mut exporter) = (terms.clone(), Exporter::default());
    *terms.store.remaining() = Limits::default();
    let mut model = Model {
        plateau: shape.plateau,
        is_equality_identity: shape.is_equality_identity,
        largest_witness: shape.largest,
        ..Model::default()
    };
    for number in 0..shape.individuals.unwrap_or(0) {
        let variable = terms.fresh_variable(&format!("e{number}"), Sort::Ind)?;
        exporter.identify(bank.arbitrary(BankHead::Ind, number), variable);
        model.individuals.get_or_insert_default().push(variable);
    }
    let mut entries = entries.to_vec();
    entries.sort_by_key(|&(entry, _)| {
        (!matches!(bank.head(entry), Some(Head::Parameter(_))), bank[entry].kind == BankHead::Prop)
    });
    let mut term = |id| exporter.term(bank, &mut terms, id);
    for (entry, value) in entries {
        model.facts.push(match value {
            CircuitValue::Truth(value) => (term(entry)?, TableEntry::Truth(value)),
            CircuitValue::Term(value) => (term(entry)?, TableEntry::Term(term(value)?)),
        });
    }
    for &(formula, witness) in witnesses.iter() {
        model.witnesses.insert(term(formula)?, term(witness)?);
    }
    Ok((terms, model))
}
