//! Names that nothing has yet.

use silk_kernel::{Head, Role, Sort, Symbol, Term};

use super::{Terms, is_equality_name};
use crate::error::Result;

/// Leaves room for a number within the longest name that a certificate takes.
const LONGEST_STEM: usize = 200;

/// The first of the names `spell(tried)`, `spell(tried + 1)`, … that `claim` accepts. A caller who
/// keeps `tried` is never offered a number twice, so many names from one stem cost linear time.
pub(crate) fn first_free(
    tried: &mut usize,
    spell: impl Fn(usize) -> String,
    mut claim: impl FnMut(&str) -> bool,
) -> String {
    loop {
        let name = spell(*tried);
        *tried += 1;
        if claim(&name) {
            return name;
        }
    }
}

impl Terms {
    /// The stem if no symbol has that name yet, and otherwise the stem with a number. Beside
    /// identity it is never `=`, which no certificate may have there.
    pub(crate) fn fresh_name(&mut self, stem: &str) -> String {
        let stem: String =
            stem.char_indices().take_while(|c| c.0 < LONGEST_STEM).map(|c| c.1).collect();
        let is_free = |name: &str| {
            !(self.by_name.contains_key(name) || self.uses_identity && is_equality_name(name))
        };
        if is_free(&stem) {
            return stem;
        }
        let tried = self.last_suffix.entry_ref(&stem).or_default();
        first_free(tried, |number| format!("{stem}_{}", number + 1), is_free)
    }

    /// A new symbol. A reader that may still meet declarations picks a stem that its format can't
    /// spell.
    pub(crate) fn fresh_symbol(
        &mut self,
        stem: &str,
        role: Role,
        arguments: &[Sort],
        sort: Sort,
    ) -> Result<Symbol> {
        let name = self.fresh_name(stem);
        self.declare(&name, role, arguments, sort)
    }

    /// A new free variable.
    pub(crate) fn fresh_variable(&mut self, stem: &str, sort: Sort) -> Result<Term> {
        let variable = self.fresh_symbol(stem, Role::Variable, &[], sort)?;
        self.apply(variable, &[])
    }

    /// A new free variable for a quantified formula, named after the one that it binds.
    pub(crate) fn fresh_eigenvariable(&mut self, formula: Term) -> Result<Term> {
        let is_number =
            matches!(self.head(formula), Head::Forall(Sort::Nat) | Head::Exists(Sort::Nat));
        let (stem, sort) = if is_number { ("k", Sort::Nat) } else { ("v", Sort::Ind) };
        let stem = format!("{}0", self.binder_names.get(&formula).map_or(stem, |name| name));
        self.fresh_variable(&stem, sort)
    }
}
