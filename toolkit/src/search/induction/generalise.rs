//! Stronger formulas, which an induction may prove where it can't prove the formula itself.

use silk_kernel::{Head, Sort, Term};

use super::pattern::put;
use super::prover::Inducer;
use super::vocabulary::{depth_and_size, parameter_count, unknowns};
use crate::error::Result;
use crate::terms::Terms;

/// A larger formula is no likely lemma.
const LARGEST: u64 = 80;
/// The occurrences of a term are told apart only if they are so few.
const MOST_OCCURRENCES: u32 = 6;

impl Inducer<'_> {
    /// Formulas that pass the tests and have this one as an instance, the most general first.
    pub(super) fn generalisations(&mut self, formula: Term) -> Result<Vec<Term>> {
        let (mut found, mut general) = (Vec::new(), formula);
        if depth_and_size(&self.proof.terms, formula).1 > LARGEST {
            return Ok(found);
        }
        for apart in [false, true] {
            let before = general;
            for part in self.proof.terms.subterms([general]).into_iter().rev() {
                general = self.without(general, part, apart)?.unwrap_or(general);
            }
            found.extend((general != before).then_some(general));
        }
        found.reverse();
        Ok(found)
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
