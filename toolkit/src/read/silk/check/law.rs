//! An axiom ∀x̄. l = r, and the instance of it that a `subst` needs.

use silk_kernel::{Head, Rule, Sort, Term};

use super::LineChecker;
use crate::error::Result;
use crate::proof::Derived;
use crate::terms::{Bindings, Terms};

/// An identity, and the ∀:l that lead from it to the formula of the line that gives it.
pub(super) struct LawInstance {
    pub(super) identity: Term,
    closing: Vec<Rule>,
}

impl LawInstance {
    /// An identity that the line has as it is.
    pub(super) fn plain(identity: Term) -> Self {
        LawInstance { identity, closing: Vec::new() }
    }
}

/// The sorts of the variables, from the outermost in, and the two sides.
pub(super) fn as_law(terms: &Terms, mut formula: Term) -> Option<(Vec<Sort>, [Term; 2])> {
    let mut sorts = Vec::new();
    while let (Head::Forall(sort), &[body]) = terms.view(formula) {
        sorts.push(sort);
        formula = body;
    }
    terms.as_identity(formula).map(|sides| (sorts, sides))
}

impl LineChecker<'_> {
    /// The instances of the law that may account for the first place where two formulas differ.
    pub(super) fn instances_between(
        &mut self,
        law: Term,
        mut pair: [Term; 2],
    ) -> Result<Vec<LawInstance>> {
        let Some((sorts, [l, r])) = as_law(&self.proof.terms, law) else { return Ok(Vec::new()) };
        let mut instances = Vec::new();
        loop {
            for sides in [[l, r], [r, l]] {
                if let Some(bindings) = match_under_successors(&mut self.proof.terms, sides, pair)?
                {
                    instances.push(self.instance_at(law, &sorts, &bindings)?);
                }
            }
            let terms = &mut self.proof.terms;
            terms.spend(1 + terms.children(pair[0]).len())?;
            let [(head, parts), (other, others)] = pair.map(|term| terms.view(term));
            match parts.iter().zip(others).find(|(part, other)| part != other) {
                Some((&old, &new)) if head == other => pair = [old, new],
                _ => return Ok(instances),
            }
        }
    }

    fn instance_at(&mut self, law: Term, sorts: &[Sort], values: &Bindings) -> Result<LawInstance> {
        let (mut instance, mut inside) = (LawInstance::plain(law), [0, 0]);
        sorts.iter().for_each(|&sort| inside[sort as usize] += 1);
        for &sort in sorts {
            inside[sort as usize] -= 1;
            let variable = self.proof.terms.make(Head::Bound(sort, inside[sort as usize]), &[])?;
            let value = match values.terms.get(&variable) {
                Some(&value) => value,
                None => self.unused_variable(sort)?,
            };
            instance.closing.push(Rule::ForallLeft(instance.identity, value));
            instance.identity = self.proof.terms.store.instantiate(instance.identity, value)?;
        }
        Ok(instance)
    }

    /// Puts the law for its instance, on the left of the line.
    pub(super) fn close_law(&mut self, line: Derived, instance: &LawInstance) -> Result<Derived> {
        instance
            .closing
            .iter()
            .rev()
            .try_fold(line, |line, &rule| self.proof.apply(rule, line, None))
    }
}

/// Matches both sides of a law, below the successors that both terms have to spare.
fn match_under_successors(
    terms: &mut Terms,
    sides: [Term; 2],
    pair: [Term; 2],
) -> Result<Option<Bindings>> {
    let spare =
        |at: usize| terms.split_plus(pair[at]).1.saturating_sub(terms.split_plus(sides[at]).1);
    let (spare, mut bindings) = (spare(0).min(spare(1)), Bindings::default());
    for (side, mut term) in sides.into_iter().zip(pair) {
        if spare > 0 {
            let (base, count) = terms.split_plus(term);
            term = terms.make(Head::Plus(count - spare), &[base])?;
        }
        if !terms.matches(side, term, &|head| matches!(head, Head::Bound(..)), &mut bindings)? {
            return Ok(None);
        }
    }
    Ok(Some(bindings))
}
