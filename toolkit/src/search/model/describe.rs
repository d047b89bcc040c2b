//! Takes a counter-example out of the search's own terms, and puts it into words.

use silk_kernel::{Head, Limits, Sort};

use super::circuit::CircuitValue;
use super::evaluate::Evaluator;
use crate::error::Result;
use crate::search::bank::{BankHead, Exporter, Id};
use crate::search::confirm::{Model, TableEntry};
use crate::search::report::counter_example;
use crate::terms::Terms;

/// The model, in a copy of the terms that has names for its individuals.
pub(super) fn export(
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

/// `compares_individuals` says whether `=` between individuals has a part in it.
pub(super) fn describe(terms: &Terms, model: &Model, compares_individuals: bool) -> String {
    let facts = model.facts.iter().map(|&(entry, value)| match value {
        TableEntry::Truth(value) => format!("{} is {value}", terms.show(entry)),
        TableEntry::Term(value) => format!("{} is {}", terms.show(entry), terms.show(value)),
    });
    let mut conditions = Vec::new();
    if let Some(individuals) = &model.individuals {
        let names: Vec<String> = individuals.iter().map(|&e| terms.show(e)).collect();
        conditions.push(format!("the individuals are {}", names.join(", ")));
    } else if compares_individuals {
        conditions.push(
            "the individuals are the terms in normal form, over infinitely many constants, and \
             are all different"
                .to_owned(),
        );
    }
    if let Some(plateau) = model.plateau {
        conditions.push(format!(
            "as an argument of an uninterpreted symbol, every number past {plateau} counts as {plateau}"
        ));
    }
    if model.is_equality_identity {
        conditions.push("= is the identity".to_owned());
    }
    counter_example(facts, conditions)
}
