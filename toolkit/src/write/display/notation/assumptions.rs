//! Axioms stand on the left of nearly every sequent, where they hide what changes. One name
//! takes their place.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Role, Sort, Statement, Term};

use super::Notation;
use crate::error::Result;
use crate::terms::Terms;

/// Fewer assumptions are written out.
const FEWEST: usize = 4;

/// The formulas on the left of a statement that hold no parameter.
pub(crate) struct Assumptions {
    formulas: HashSet<Term>,
    stand_in: Term,
}

impl Notation {
    pub(crate) fn assumptions(
        &mut self,
        terms: &mut Terms,
        statement: &Statement,
    ) -> Result<Option<Assumptions>> {
        let (mut list, mut formulas) = (Vec::new(), HashSet::new());
        for &formula in &statement.left {
            if !self.shapes.of(terms, formula)?.has_parameter && formulas.insert(formula) {
                list.push(formula);
            }
        }
        if list.len() < FEWEST {
            return Ok(None);
        } else if !self.stand_ins.contains_key(&list) {
            let symbol = terms.fresh_symbol("assumptions", Role::Uninterpreted, &[], Sort::Prop)?;
            let stand_in = terms.apply(symbol, &[])?;
            self.stand_ins.insert(list.clone(), stand_in);
            self.lists.insert(stand_in, list.clone());
        }
        Ok(Some(Assumptions { formulas, stand_in: self.stand_ins[&list] }))
    }
}

impl Assumptions {
    /// Puts the name for each whole copy of the assumptions, but keeps the formulas that must be seen.
    pub(crate) fn abbreviate(&self, left: &mut Vec<Term>, seen: &[Term]) {
        let mut spare: HashMap<Term, usize> = HashMap::new();
        for &formula in left.iter().filter(|formula| self.formulas.contains(*formula)) {
            *spare.entry(formula).or_default() += 1;
        }
        if spare.len() < self.formulas.len() {
            return;
        }
        for formula in seen {
            spare.entry(*formula).and_modify(|count| *count = count.saturating_sub(1));
        }
        let copies = spare.values().copied().min().unwrap_or(0);
        spare.values_mut().for_each(|count| *count = copies);
        left.retain(|formula| {
            let hidden = spare.get_mut(formula).filter(|count| **count > 0);
            hidden.map(|count| *count -= 1).is_none()
        });
        left.splice(..0, vec![self.stand_in; copies]);
    }
}
