//! `pLink`: the instance of a proof's statement that gives the sequent of the line.

use silk_kernel::{Head, Leaf, Sequent, Side, Statement, Substitution, Term};

use super::Claim;
use super::cases::decline_index;
use super::formulas::Reader;
use crate::deeper;
use crate::problem::{Problem, Result};
use crate::proof::Derived;
use crate::terms::{Bindings, Terms};

impl Reader<'_, '_> {
    /// A claim that has no group yet is the one being proved.
    pub(super) fn link(
        &mut self,
        name: &str,
        claim: &Claim,
        index: Term,
        mut stated: Statement,
    ) -> Result<Derived> {
        let terms = &mut self.proof.terms;
        if claim.group.is_none() && terms.head(index) != Head::Parameter(0) {
            let (parameter, index) = (self.sorts.parameter, terms.show(index));
            return Err(Problem::rejected(format!(
                "`{name}` may link to itself only at {parameter}, not at {index}"
            )));
        }
        stated.left.extend(&claim.assumptions);
        let mut by = Substitution { indices: vec![index], ..Substitution::default() };
        let instance =
            terms.store.substitute(&claim.statement, &by).map_err(|e| decline_index(e.into()))?;
        if let Some(bindings) = find_variables(terms, &instance, &stated)? {
            let variables = bindings.terms.iter().filter(|(variable, term)| variable != term);
            by.terms =
                variables.filter_map(|(&v, &term)| Some((terms.as_variable(v)?, term))).collect();
            by.schematic = bindings.schematic.into_iter().filter(|(z, y)| z != y).collect();
            by.terms.sort();
            by.schematic.sort();
        }
        let leaf = match claim.group {
            Some(group) => Leaf::Link(group, Box::new(by)),
            None => Leaf::SelfLink(Box::new(by)),
        };
        let line = self.proof.leaf(leaf, Some(&claim.statement))?;
        let at = self.proof.terms.show(index);
        self.fit(line, &stated, "the link", || format!("this is not what `{name}` proves at {at}"))
    }
}

/// Values for the free variables that make each formula of the instance a stated one. There are
/// none to find if the variables can stay as they are.
fn find_variables(
    terms: &mut Terms,
    instance: &Statement,
    stated: &Statement,
) -> Result<Option<Bindings>> {
    let mut sides = [instance, stated].map(|sequent| sequent.formulas().collect::<Vec<_>>());
    for is_normal in [false, true] {
        if is_normal {
            for (_, formula) in sides.iter_mut().flatten() {
                *formula = terms.store.normalize(*formula)?;
            }
        }
        let [patterns, targets] = &sides;
        let present: Sequent = targets.iter().copied().collect();
        if patterns.iter().all(|&(side, formula)| present.contains(side, formula)) {
            return Ok(None);
        }
        let variables = terms.free_variables(patterns.iter().map(|pattern| pattern.1));
        let variables: hashbrown::HashSet<Head> = variables.into_iter().map(Head::Apply).collect();
        if !variables.is_empty() {
            let is_unknown = |head| variables.contains(&head);
            let found = match_all(terms, patterns, targets, &is_unknown, Bindings::default())?;
            if found.is_some() {
                return Ok(found);
            }
        }
    }
    Ok(None)
}

fn match_all(
    terms: &mut Terms,
    patterns: &[(Side, Term)],
    targets: &[(Side, Term)],
    is_unknown: &dyn Fn(Head) -> bool,
    bindings: Bindings,
) -> Result<Option<Bindings>> {
    let Some((&(side, pattern), rest)) = patterns.split_first() else { return Ok(Some(bindings)) };
    for &(at, target) in targets {
        terms.spend(8 + bindings.terms.len() + bindings.schematic.len())?;
        let mut extended = bindings.clone();
        if at == side && terms.matches(pattern, target, is_unknown, &mut extended)? {
            let found = deeper(|| match_all(terms, rest, targets, is_unknown, extended))?;
            if found.is_some() {
                return Ok(found);
            }
        }
    }
    Ok(None)
}
