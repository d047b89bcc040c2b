//! The derivation as a graph, and all that can be wrong with it before any step is proved.

use hashbrown::HashMap;
use silk_kernel::{Head, Term};

use super::input::{Basis, Citation, TstpRecord};
use crate::error::{At, Failure, Result};
use crate::read::common::dependency_order;
use crate::terms::Terms;

pub(super) struct Refutation {
    pub(super) records: Vec<TstpRecord>,
    /// For each record, without repeats.
    pub(super) parents: Vec<Vec<usize>>,
    /// Each record comes after its parents.
    pub(super) order: Vec<usize>,
    /// The record that states `$false`.
    pub(super) root: usize,
}

impl Refutation {
    pub(super) fn new(terms: &Terms, records: Vec<TstpRecord>) -> Result<Self> {
        let mut numbers = HashMap::<&str, usize>::new();
        for (number, record) in records.iter().enumerate() {
            let first = &records[*numbers.entry(&record.name).or_insert(number)];
            let are_inputs = [first, record].iter().all(|r| matches!(r.basis, Basis::Input(_)));
            let is_repeat =
                are_inputs && (first.formula, &first.role) == (record.formula, &record.role);
            if first.span != record.span && !is_repeat {
                let message = format!("two records are named `{}`", record.name);
                return Err(Failure::rejected(message).at(record.span.clone()));
            }
        }
        let mut parents = Vec::new();
        for record in &records {
            let mut found = Vec::new();
            for citation in citations(record) {
                let parent = cited(&records, &numbers, record, citation).at(&citation.span)?;
                if !found.contains(&parent) {
                    found.push(parent);
                }
            }
            if record.is_conjecture() && !matches!(record.basis, Basis::Input(_)) {
                let message = format!("step `{}` derives a conjecture", record.name);
                return Err(Failure::declined(message).at(record.span.clone()));
            }
            parents.push(found);
        }
        drop(numbers);
        let order = dependency_order(records.len(), |number| &parents[number]);
        let order = order.map_err(|(number, position)| {
            let (step, parent) = (&records[number], &records[parents[number][position]].name);
            let name = &step.name;
            Failure::rejected(format!(
                "step `{name}` is on a cycle: its parent `{parent}` rests on it"
            ))
            .at(step.span.clone())
        })?;
        let is_root = |&number: &usize| {
            !records[number].is_conjecture() && is_contradiction(terms, records[number].formula)
        };
        let root = order.iter().copied().find(is_root).ok_or_else(|| match order.last() {
            Some(&last) => Failure::rejected(format!(
                "no step derives `$false`: the derivation ends with `{}`",
                records[last].name
            ))
            .at(records[last].span.clone()),
            None => Failure::rejected("there is no derivation in this file"),
        })?;
        Ok(Refutation { records, parents, order, root })
    }

    /// For each record, whether this one is it or rests on it.
    pub(super) fn ancestry(&self, number: usize) -> Vec<bool> {
        let (mut is_ancestor, mut pending) = (vec![false; self.records.len()], vec![number]);
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut is_ancestor[next], true) {
                pending.extend(&self.parents[next]);
            }
        }
        is_ancestor
    }
}

fn citations(record: &TstpRecord) -> &[Citation] {
    if let Basis::Derived(derivation) = &record.basis { &derivation.parents } else { &[] }
}

fn cited(
    records: &[TstpRecord],
    numbers: &HashMap<&str, usize>,
    step: &TstpRecord,
    Citation { name, is_negated, .. }: &Citation,
) -> Result<usize> {
    let fault = match numbers.get(&name[..]) {
        None => format!("has the parent `{name}`, and no record has that name"),
        Some(&parent) if records[parent].is_conjecture() == *is_negated => return Ok(parent),
        Some(_) if *is_negated => format!("negates `{name}`, which is not the conjecture"),
        Some(_) => format!("assumes the conjecture `{name}`, which may only be negated"),
    };
    Err(Failure::rejected(format!("step `{}` {fault}", step.name)))
}

fn is_contradiction(terms: &Terms, formula: Term) -> bool {
    match terms.view(formula) {
        (Head::Not, &[operand]) => terms.head(operand) == Head::True,
        (head, _) => head == Head::False,
    }
}
