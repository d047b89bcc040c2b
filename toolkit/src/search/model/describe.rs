//! Puts a counter-example into words.

use silk_kernel::{Head, Limits, Sort};

use super::circuit::Value;
use super::evaluate::Evaluator;
use crate::problem::Result;
use crate::search::bank::{Exporter, Id, Kind};
use crate::search::report::counter_example;
use crate::terms::Terms;

pub(super) fn describe(
    evaluator: &mut Evaluator,
    terms: &Terms,
    entries: &[(Id, Value)],
) -> Result<String> {
    let Evaluator { bank, shape, .. } = evaluator;
    let (mut terms, mut exporter) = (terms.clone(), Exporter::default());
    *terms.store.remaining() = Limits::default();
    let mut individuals = Vec::new();
    for number in 0..shape.individuals.unwrap_or(0) {
        let variable = terms.fresh_variable(&format!("e{number}"), Sort::Ind)?;
        exporter.identify(bank.arbitrary(Kind::Ind, number), variable);
        individuals.push(terms.show(variable));
    }
    let mut entries = entries.to_vec();
    entries.sort_by_key(|&(entry, _)| {
        (!matches!(bank.head(entry), Some(Head::Parameter(_))), bank[entry].kind == Kind::Prop)
    });
    let mut facts = Vec::new();
    for (entry, value) in entries {
        let entry = exporter.term(bank, &mut terms, entry)?;
        facts.push(match value {
            Value::Truth(value) => (entry, Err(value)),
            Value::Term(value) => (entry, Ok(exporter.term(bank, &mut terms, value)?)),
        });
    }
    let mut text = counter_example(facts.into_iter().map(|(entry, value)| {
        let value = value.map_or_else(|truth| truth.to_string(), |term| terms.show(term));
        format!("{} is {value}", terms.show(entry))
    }));
    if !individuals.is_empty() {
        text += &format!("; the individuals are {}", individuals.join(", "));
    }
    if let Some(plateau) = shape.plateau {
        text += &format!(
            "; as an argument of an uninterpreted symbol, every number past {plateau} counts as {plateau}"
        );
    }
    if shape.is_equality_identity {
        text += "; = is the identity";
    }
    Ok(text)
}
