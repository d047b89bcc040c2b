//! The quantifier rules. The witness or eigenvariable is found by matching.

use silk_certs::spell_name;
use silk_kernel::Side::Left;
use silk_kernel::{Error, Head, Sort, Term};

use super::LineChecker;
use super::goal::{Goal, GoalEntry, LinePremise, misuse, placed};
use super::lk::no_principal;
use crate::error::{Failure, Result};
use crate::proof::{Derived, side_name};
use crate::read::silk::rules::Quantifier;

impl LineChecker<'_> {
    pub(super) fn quantifier(
        &mut self,
        name: &str,
        Quantifier { side, head, rule }: Quantifier,
        goal: &Goal,
        premise: LinePremise,
    ) -> Result<Derived> {
        let heads = [head(Sort::Ind), head(Sort::Nat)];
        let candidates = || goal.with_heads(&self.proof.terms, side, &heads);
        let principal = candidates()
            .find(|&formula| !premise.has((side, formula)) && !goal.axioms.contains(formula));
        let principal = principal.or_else(|| candidates().next());
        let principal = principal.ok_or_else(|| no_principal(name, heads[0], side))?;
        let strays = goal.strays(premise.derived);
        // With nothing to use up, the instance would only be weakened in to be taken out again.
        let Some(&(_, instance)) = strays.first() else { return Ok(premise.derived.clone()) };

        let mut refusal = None;
        for formula in candidates().filter(|_| strays == [(side, instance)]) {
            let Some(witness) = self.witness(formula, instance)? else { continue };
            match self.infer(rule(formula, witness), &[premise]) {
                Err(failure) if is_about_eigenvariable(&failure) => {
                    refusal.get_or_insert((formula, witness));
                }
                outcome => return outcome,
            }
        }
        let message = match refusal {
            Some((formula, witness)) => {
                self.explain_eigenvariable(name, (side, formula), witness, premise, instance)
            }
            None => self.explain_instance(name, (side, principal), premise, &strays)?,
        };
        Err(misuse(&self.proof.terms, message, &[premise]))
    }

    /// The term for which the instance is one of the quantified formula.
    fn witness(&mut self, quantified: Term, instance: Term) -> Result<Option<Term>> {
        let terms = &mut self.proof.terms;
        let (Head::Forall(sort) | Head::Exists(sort), &[body]) = terms.view(quantified) else {
            return Ok(None);
        };
        if body == instance {
            return self.unused_variable(sort).map(Some);
        }
        // Wherever the two differ, the bound variable lies below. So one path is enough to find it.
        let (mut pattern, mut found) = (body, instance);
        while !matches!(terms.head(pattern), Head::Bound(..)) {
            terms.spend(1 + terms.children(pattern).len())?;
            (pattern, found) = match (terms.view(pattern), terms.view(found)) {
                ((Head::Plus(some), &[inner]), (Head::Plus(all), &[base])) if some <= all => {
                    (inner, terms.make(Head::Plus(all - some), &[base])?)
                }
                ((wanted, parts), (head, others)) => {
                    match parts.iter().zip(others).find(|(part, other)| part != other) {
                        Some((&part, &other)) if wanted == head => (part, other),
                        _ => return Ok(None),
                    }
                }
            };
        }
        let fits = terms.sort(found) == sort
            && terms.is_closed(found)
            && terms.store.instantiate(quantified, found)? == instance;
        Ok(fits.then_some(found))
    }

    /// What a quantifier that binds nothing is applied to.
    pub(super) fn unused_variable(&mut self, sort: Sort) -> Result<Term> {
        let known = &mut self.unused_variables[sort as usize];
        match *known {
            Some(variable) => Ok(variable),
            None => Ok(*known.insert(self.proof.terms.fresh_variable("unused", sort)?)),
        }
    }

    fn explain_instance(
        &mut self,
        name: &str,
        (side, formula): GoalEntry,
        premise: LinePremise,
        strays: &[GoalEntry],
    ) -> Result<String> {
        // Of two strays, the first may well be the instance.
        let is_instance = strays[0].0 == side && self.witness(formula, strays[0].1)?.is_some();
        let stray = strays[usize::from(is_instance).min(strays.len() - 1)];
        let terms = &self.proof.terms;
        Ok(format!(
            "to introduce {}, {name} takes one instance of it from the {} of {}, but {}",
            terms.show(formula),
            side_name(side),
            premise.name(),
            premise.surplus(terms, stray)
        ))
    }

    fn explain_eigenvariable(
        &self,
        name: &str,
        (side, formula): GoalEntry,
        witness: Term,
        premise: LinePremise,
        instance: Term,
    ) -> String {
        let terms = &self.proof.terms;
        let Some(variable) = terms.as_variable(witness) else {
            let kind = match terms.view(witness) {
                (Head::Parameter(_), _) => "the parameter",
                (Head::Apply(_), []) => "the constant",
                _ => "the term",
            };
            return format!(
                "{name} needs an eigenvariable, declared with var, to introduce {}, but {} has {kind} {} in its place",
                terms.show(formula),
                premise.name(),
                terms.show(witness)
            );
        };
        let context = premise.derived.sequent.formulas().filter(|&entry| entry != (side, instance));
        let holder =
            self.first_with_variable([(side, formula)].into_iter().chain(context), variable);
        let subject = match terms.children(witness) {
            [] => "it".to_owned(),
            _ => format!("the schematic variable {}", spell_name(terms.name(variable))),
        };
        format!(
            "{name} needs its eigenvariable {} to be fresh, but {subject} is still free in {}",
            terms.show(witness),
            placed(terms, holder.unwrap_or((Left, formula)))
        )
    }

    /// The first of the formulas in which the variable is free.
    pub(super) fn first_with_variable(
        &self,
        entries: impl Iterator<Item = GoalEntry>,
        variable: silk_kernel::Symbol,
    ) -> Option<GoalEntry> {
        let (terms, entries) = (&self.proof.terms, Vec::from_iter(entries));
        let mut holders = hashbrown::HashSet::new();
        for term in terms.subterms(entries.iter().map(|entry| entry.1)) {
            let (head, children) = terms.view(term);
            if head == Head::Apply(variable) || children.iter().any(|child| holders.contains(child))
            {
                holders.insert(term);
            }
        }
        entries.into_iter().find(|entry| holders.contains(&entry.1))
    }
}

fn is_about_eigenvariable(failure: &Failure) -> bool {
    matches!(failure.kernel_error(), Some(Error::NotAnEigenvariable(_) | Error::NotFresh(_)))
}
