//! What the symbols and the abbreviations mean.

use silk_kernel::{Equation, Role, Sort};

use super::{BinderScope, Glyph, Glyphs, Notation, sort_sign};
use crate::error::Result;
use crate::terms::Terms;
use crate::write::display::Spelling;
use crate::write::names::ParameterNames;
use crate::write::shape::Atom;

/// The symbols of a proof with their types.
#[derive(Default)]
pub(crate) struct ShownDeclarations {
    pub(crate) uninterpreted: Vec<Glyphs>,
    pub(crate) variables: Vec<Glyphs>,
    /// Each with its equations, as left and right sides.
    pub(crate) defined: Vec<(Glyphs, Vec<[Glyphs; 2]>)>,
}

impl Notation {
    pub(crate) fn declarations(&mut self, terms: &mut Terms) -> Result<ShownDeclarations> {
        let mut declared = ShownDeclarations::default();
        for symbol in self.symbols.clone() {
            let declaration = terms.declaration(symbol).clone();
            let mut typed = vec![self.symbol(terms, symbol), Glyph::Sign(':')];
            for (at, &sort) in declaration.arguments.iter().enumerate() {
                let sign = if at + 1 == declaration.arguments.len() { '→' } else { '×' };
                typed.extend([sort_sign(sort), Glyph::Sign(sign)]);
            }
            typed.push(sort_sign(declaration.sort));
            match declaration.role {
                _ if terms.is_infix_equality(symbol) => {}
                Role::Variable => declared.variables.push(typed),
                Role::Uninterpreted => declared.uninterpreted.push(typed),
                _ => {
                    let equations = declaration.equations.iter().map(|&e| self.equation(terms, e));
                    declared.defined.push((typed, equations.collect::<Result<_>>()?));
                }
            }
        }
        Ok(declared)
    }

    pub(super) fn equation(
        &mut self,
        terms: &mut Terms,
        Equation { left, right }: Equation,
    ) -> Result<[Glyphs; 2]> {
        let atoms = self.shapes.of(terms, left)?.atoms;
        let mut scope = self.scope_for(terms, &atoms)?;
        scope.is_in_full = self.is_small(terms, [left, right])?;
        let mut pattern = Vec::new();
        self.spell_out(terms, left, &mut scope, &mut pattern)?;
        Ok([pattern, self.tokens(terms, right, &mut scope)?])
    }

    /// The name and the meaning of each abbreviation that is new since the last call, by number.
    pub(crate) fn new_abbreviations(&mut self, terms: &mut Terms) -> Result<Vec<[Glyphs; 2]>> {
        let mut definitions = Vec::new();
        while let Some(&term) = self.undefined.get(definitions.len()) {
            let atoms = self.shapes.of(terms, term)?.atoms;
            let (mut scope, mut meaning) = (self.scope_for(terms, &atoms)?, Vec::new());
            match self.lists.get(&term).cloned() {
                Some(formulas) => meaning = self.list(terms, &formulas, &mut scope)?,
                None => self.spell_out(terms, term, &mut scope, &mut meaning)?,
            }
            definitions.push([self.tokens(terms, term, &mut scope)?, meaning]);
        }
        self.undefined.clear();
        Ok(definitions)
    }

    /// A scope with a name for each of these slots and loose indices.
    fn scope_for(&mut self, terms: &mut Terms, atoms: &[Atom]) -> Result<BinderScope> {
        let (mut scope, mut numbers) = (BinderScope::default(), ParameterNames::default());
        for (rank, &atom) in (0..).zip(atoms) {
            match atom {
                Atom::Slot(Sort::Nat, slot) => {
                    let name = numbers
                        .get(rank, |name| !self.symbol_spellings.contains(&Spelling::of(name)));
                    scope.slots.insert(slot, Spelling::of(name).into());
                }
                Atom::Slot(sort, slot) => {
                    let name = self.new_variable(sort, None, &mut scope);
                    scope.slots.insert(slot, name);
                }
                Atom::Bound(sort, index) => {
                    while scope.bound[sort as usize].len() <= index as usize {
                        terms.spend(16)?;
                        let name = self.new_variable(sort, None, &mut scope);
                        scope.bound[sort as usize].push(name);
                    }
                }
                _ => {}
            }
        }
        Ok(scope)
    }
}
