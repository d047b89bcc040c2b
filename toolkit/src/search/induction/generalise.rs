//! Stronger formulas, which an induction may prove where it can't prove the formula itself.

use silk_kernel::{Head, Sort, Term};

use super::pattern::put;
use super::prover::Inducer;
use super::vocabulary::{depth_and_size, equate, parameter_count, sides, unknowns};
use crate::error::Result;
use crate::terms::Terms;

const MOST_CANDIDATES: usize = 3;
/// A larger formula is no likely lemma.
const LARGEST: u64 = 80;
/// The occurrences of a term are told apart only if they are so few.
const MOST_OCCURRENCES: u32 = 6;

impl Inducer<'_> {
    /// Formulas that pass the tests, each with an instance of it from which the given one follows.
    pub(super) fn generalisations(&mut self, formula: Term) -> Result<Vec<[Term; 2]>> {
        let core = self.core(formula)?;
        if depth_and_size(&self.proof.terms, core).1 > LARGEST {
            return Ok(Vec::new());
        }
        let mut found = Vec::from_iter((core != formula).then_some(core));
        let mut general = core;
        for apart in [false, true] {
            let before = general;
            for part in self.proof.terms.subterms([general]).into_iter().rev() {
                general = self.without(general, part, apart)?.unwrap_or(general);
            }
            found.extend((general != before).then_some(general));
        }
        Ok(found.into_iter().rev().take(MOST_CANDIDATES).map(|general| [general, core]).collect())
    }

    /// Takes off what both sides of an equation have around them, while the rest passes the tests.
    fn core(&mut self, mut formula: Term) -> Result<Term> {
        while let Some([a, b]) = sides(&self.proof.terms, formula) {
            let ((f, left), (g, right)) = (self.proof.terms.view(a), self.proof.terms.view(b));
            let pairs = left.iter().zip(right).filter(|(a, b)| a != b).map(|(&a, &b)| [a, b]);
            let (&[pair], true) = (&Vec::from_iter(pairs)[..], f == g) else { break };
            if !pair.iter().all(|&side| self.proof.terms.is_closed(side))
                || !self.proof.terms.uses_identity
            {
                break;
            }
            let inner = equate(&mut self.proof.terms, pair)?;
            if !self.is_plausible(inner) {
                break;
            }
            formula = inner;
        }
        Ok(formula)
    }

    /// The formula with a new variable for the term: everywhere, or `apart` at some places only.
    fn without(&mut self, formula: Term, part: Term, apart: bool) -> Result<Option<Term>> {
        let terms = &mut self.proof.terms;
        let (sort, present) = (terms.sort(part), unknowns(terms, [formula]));
        let mut count = 0;
        replace_some(terms, formula, [part; 2], 0, &mut count)?;
        let is_useless = if apart { count > MOST_OCCURRENCES } else { present.contains(&part) };
        if sort == Sort::Prop || !terms.is_closed(part) || count == 0 || is_useless {
            return Ok(None);
        }
        let mut variable = terms.make(Head::Parameter(parameter_count(terms, [formula])), &[])?;
        for number in (0..=present.len()).filter(|_| sort != Sort::Nat) {
            variable = self.lemma_variables.get(terms, sort, number)?;
            if !present.contains(&variable) {
                break;
            }
        }
        if !apart {
            let general = put(terms, formula, &[(part, variable)])?;
            return Ok(self.is_plausible(general).then_some(general));
        }
        for places in 1..(1 << count) - 1 {
            let terms = &mut self.proof.terms;
            let general = replace_some(terms, formula, [part, variable], places, &mut 0)?;
            if !self.budget.is_spent() && self.is_plausible(general) {
                return Ok(Some(general));
            }
        }
        Ok(None)
    }
}

/// Replaces the occurrences whose bits are set, and counts all from the left.
fn replace_some(
    terms: &mut Terms,
    root: Term,
    [old, new]: [Term; 2],
    places: u64,
    count: &mut u32,
) -> Result<Term> {
    if root == old {
        *count += 1;
        return Ok(if places.checked_shr(*count - 1).unwrap_or(0) & 1 == 1 { new } else { old });
    }
    let mut children = terms.children(root).to_vec();
    for child in &mut children {
        *child = replace_some(terms, *child, [old, new], places, count)?;
    }
    terms.remake(root, &children)
}
