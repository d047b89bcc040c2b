//! `let`: a term or formula with holes, which are filled without capture.

use std::cell::RefCell;

use hashbrown::HashMap;
use silk_kernel::Term;

use crate::error::Result;
use crate::terms::Terms;

/// A node of the body that is built anew counts as so much work, besides the visit to it.
const WORK_PER_COPY: usize = 16;

pub(super) struct Abbreviation {
    /// What stands for each parameter in the body.
    pub(super) holes: Vec<Term>,
    body: Term,
    expansions: RefCell<HashMap<Vec<Term>, Term>>,
}

impl PartialEq for Abbreviation {
    fn eq(&self, other: &Self) -> bool {
        (&self.holes, self.body) == (&other.holes, other.body)
    }
}

impl Abbreviation {
    pub(super) fn new(holes: Vec<Term>, body: Term) -> Self {
        Abbreviation { holes, body, expansions: RefCell::default() }
    }

    /// The arguments have the sorts of the holes, and may hold bound variables.
    pub(super) fn expand(&self, terms: &mut Terms, arguments: &[Term]) -> Result<Term> {
        if arguments == self.holes {
            return Ok(self.body);
        } else if let Some(&known) = self.expansions.borrow().get(arguments) {
            return Ok(known);
        }
        let fillings: HashMap<&Term, &Term> = self.holes.iter().zip(arguments).collect();
        let expansion =
            terms.map_under_binders(self.body, |terms, term, depth| match fillings.get(&term) {
                Some(&&argument) => terms.shift(argument, depth).map(Some),
                None if terms.is_closed(term) => Ok(Some(term)),
                None => terms.spend(WORK_PER_COPY).map(|()| None),
            })?;
        self.expansions.borrow_mut().insert(arguments.to_vec(), expansion);
        Ok(expansion)
    }
}
