//! The sequent of a link: an instance of a statement.

use alloc::vec::Vec;

use hashbrown::HashMap;

use crate::limits::require;
use crate::rules::lk::BYTES_PER_FORMULA;
use crate::store::change::{Image, Link};
use crate::{Error, Head, Result, Role, Sort, Statement, Store, Symbol, Term};

/// What a link puts for the parameters and variables of its target, all at once.
/// Whatever it does not mention stays as it is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Substitution {
    /// An index for each parameter, from parameter 0 on.
    pub indices: Vec<Term>,
    /// Terms for free variables.
    pub terms: Vec<(Symbol, Term)>,
    /// Schematic variables for schematic variables.
    pub schematic: Vec<(Symbol, Symbol)>,
}

impl Store {
    /// [`Store::substitute_open`], for indices that evaluate.
    pub fn substitute(&mut self, statement: &Statement, by: &Substitution) -> Result<Statement> {
        match self.open_part(&by.indices)? {
            Some(part) => Err(Error::NotAnIndex(part)),
            None => self.substitute_open(statement, by),
        }
    }

    /// The instance of a statement. Its terms are closed, so nothing is captured.
    pub fn substitute_open(
        &mut self,
        statement: &Statement,
        by: &Substitution,
    ) -> Result<Statement> {
        by.indices.iter().try_for_each(|&index| self.require_closed(index, Sort::Nat))?;
        let mut images = HashMap::new();
        for &(variable, term) in &by.terms {
            self.require_closed(term, self.variable_sort(variable, 0)?)?;
            let earlier = images.insert(variable, Image::Term(term));
            require(earlier.is_none(), Error::BadSubstitution(variable))?;
        }
        for &(variable, other) in &by.schematic {
            self.variable_sort(variable, 1).and(self.variable_sort(other, 1))?;
            let earlier = images.insert(variable, Image::Schematic(other));
            require(earlier.is_none(), Error::BadSubstitution(variable))?;
        }

        let formulas: Vec<Term> = statement.formulas().map(|(_, formula)| formula).collect();
        formulas.iter().try_for_each(|&formula| self.require_closed(formula, Sort::Prop))?;
        self.budget.keep(BYTES_PER_FORMULA * formulas.len())?;
        let mut left = self.change_all(&formulas, &Link { indices: &by.indices, images })?;
        let right = left.split_off(statement.left.len());
        Ok(Statement { left, right })
    }

    /// A part of the indices that is no parameter, 0, successor or total function. If there is
    /// none, they evaluate: their instances are numerals.
    pub(crate) fn open_part(&mut self, indices: &[Term]) -> Result<Option<Term>> {
        indices.iter().try_for_each(|&index| self.require_closed(index, Sort::Nat))?;
        let parts = self.subterms(indices.iter().copied(), |_| true)?;
        Ok(parts.into_iter().find(|&part| match self.head(part) {
            Head::Apply(symbol) => !self.symbols[symbol.0 as usize].total,
            _ => false,
        }))
    }

    fn variable_sort(&self, symbol: Symbol, arity: usize) -> Result<Sort> {
        let declaration = self.declaration(symbol)?;
        let fits = declaration.role == Role::Variable && declaration.arguments.len() == arity;
        require(fits, Error::BadSubstitution(symbol))?;
        Ok(declaration.sort)
    }
}
