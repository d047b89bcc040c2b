//! Copies terms from one store to another.

use hashbrown::HashMap;
use silk_kernel::{Head, Symbol, Term};

use crate::deeper;
use crate::error::Result;
use crate::terms::Terms;

pub(super) struct TermCopier<'a> {
    from: &'a Terms,
    pub(super) symbols: HashMap<Symbol, Symbol>,
    /// Variables that stand for terms of their own store.
    pub(super) aliases: HashMap<Term, Term>,
    images: HashMap<Term, Term>,
}

/// Gives the other store's symbol for one that has none yet.
pub(super) type Declare<'a> = &'a mut dyn FnMut(&mut Terms, Symbol) -> Result<Symbol>;

impl<'a> TermCopier<'a> {
    pub(super) fn new(from: &'a Terms) -> Self {
        let (symbols, aliases, images) = Default::default();
        TermCopier { from, symbols, aliases, images }
    }

    pub(super) fn copy(&mut self, to: &mut Terms, term: Term, declare: Declare) -> Result<Term> {
        let term = self.aliases.get(&term).copied().unwrap_or(term);
        if let Some(&image) = self.images.get(&term) {
            return Ok(image);
        }
        let (mut head, children) = self.from.view(term);
        if let Head::Apply(symbol) = &mut head {
            if !self.symbols.contains_key(symbol) {
                self.symbols.insert(*symbol, declare(to, *symbol)?);
            }
            *symbol = self.symbols[symbol];
        }
        let children = children.iter().map(|&child| deeper(|| self.copy(to, child, declare)));
        let children = children.collect::<Result<smallvec::SmallVec<[Term; 4]>>>()?;
        let image = to.make(head, &children)?;
        self.images.insert(term, image);
        Ok(image)
    }
}
