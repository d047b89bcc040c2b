//! `let`: a term or formula with holes, which are filled without capture.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashMap;
use silk_kernel::{Head, Sort, Term};

use super::SilkParser;
use super::scope::Global;
use super::tokens::Lexeme;
use crate::error::{At, Result};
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

impl SilkParser<'_> {
    pub(super) fn abbreviation(&mut self) -> Result<()> {
        let name = self.tokens.name("a name for the abbreviation")?;
        self.scope.reserve_global(&name)?;
        let abbreviation = self.abbreviated()?;
        self.scope.add_global(&name.text, abbreviation).at(&name.span)
    }

    /// A `let` among the equations of a definition. It holds up to their end.
    pub(super) fn inner_abbreviation(&mut self) -> Result<()> {
        let name = self.tokens.name("a name for the abbreviation")?;
        let abbreviation = self.abbreviated()?;
        self.scope.add_inner(&name, abbreviation)
    }

    /// The parameters and the body.
    fn abbreviated(&mut self) -> Result<Global> {
        let holes = self.bracketed(|reader| {
            let parameter = reader.tokens.name("a parameter")?;
            let has_sort = reader.tokens.take(Lexeme::Colon);
            let sort = if has_sort { reader.sort_or_prop()? } else { Sort::Ind };
            let hole = reader.hole(sort)?;
            reader.bind_parameter(parameter, hole)?;
            Ok(hole)
        })?;
        self.tokens.expect(Lexeme::Assign, "':='")?;
        let body = self.expression()?.term;
        Ok(Global::Abbreviation(Rc::new(Abbreviation {
            holes,
            body,
            expansions: RefCell::default(),
        })))
    }

    /// The next parameter. No variable is a formula, so `v = v` stands in for one, with a v that
    /// occurs nowhere else.
    fn hole(&mut self, sort: Sort) -> Result<Term> {
        let number = self.locals.len() as u32;
        if sort != Sort::Prop {
            return self.proof.terms.make(Head::Slot(sort, number), &[]);
        }
        let variable = self.hole(Sort::Nat)?;
        self.equation_between(variable, variable)
    }
}
