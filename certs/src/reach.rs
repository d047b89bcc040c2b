//! Everything that some terms depend on: their subterms, symbols and definitions.

use std::collections::BTreeSet;

use silk_kernel::{Error, Head, Result, Store, Symbol, Term};

pub(crate) struct Reach<'a> {
    pub(crate) store: &'a Store,
    names: &'a [String],
    /// Children come before their parents.
    pub(crate) terms: Vec<Term>,
    /// By a term's index: one more than its position in `terms`, or 0.
    positions: Vec<u32>,
    pub(crate) symbols: BTreeSet<Symbol>,
    /// The numbers of the parameters, ascending.
    pub(crate) parameters: Vec<u32>,
}

impl<'a> Reach<'a> {
    pub(crate) fn new(
        store: &'a Store,
        names: &'a [String],
        roots: impl IntoIterator<Item = Term>,
    ) -> Result<Self> {
        let mut reach = Reach {
            store,
            names,
            terms: Vec::new(),
            positions: Vec::new(),
            symbols: BTreeSet::new(),
            parameters: Vec::new(),
        };
        let mut roots: Vec<Term> = roots.into_iter().collect();
        let mut stack = Vec::new();
        while let Some(root) = roots.pop() {
            store.view(root)?;
            reach.positions.resize(reach.positions.len().max(root.index() + 1), 0);
            stack.push((root, false));
            while let Some((term, has_children_done)) = stack.pop() {
                let (head, children) = store.view(term)?;
                if has_children_done {
                    reach.add(term, head, &mut roots)?;
                } else if reach.positions[term.index()] == 0 {
                    stack.push((term, true));
                    stack.extend(children.iter().map(|&child| (child, false)));
                }
            }
        }
        reach.parameters.sort_unstable();
        Ok(reach)
    }

    fn add(&mut self, term: Term, head: Head, roots: &mut Vec<Term>) -> Result<()> {
        self.terms.push(term);
        self.positions[term.index()] = self.terms.len() as u32;
        match head {
            Head::Parameter(number) => self.parameters.push(number),
            Head::Apply(symbol) if self.symbols.insert(symbol) => {
                self.names.get(symbol.0 as usize).ok_or(Error::UnknownSymbol)?;
                let equations = &self.store.symbols()[symbol.0 as usize].equations;
                roots.extend(equations.iter().flat_map(|equation| [equation.left, equation.right]));
            }
            _ => {}
        }
        Ok(())
    }

    /// Where the term stands in `terms`, if it is reached.
    #[inline]
    pub(crate) fn position(&self, term: Term) -> Option<usize> {
        (*self.positions.get(term.index())? as usize).checked_sub(1)
    }

    /// What a table that runs beside `terms` holds for a reached term.
    #[inline]
    pub(crate) fn entry<T: Copy>(&self, table: &[T], term: Term) -> T {
        table[self.positions[term.index()] as usize - 1]
    }

    /// The head and the children of a reached term.
    #[inline]
    pub(crate) fn view(&self, term: Term) -> (Head, &'a [Term]) {
        self.store.view(term).expect("a reached term is in the store")
    }

    #[inline]
    pub(crate) fn name(&self, symbol: Symbol) -> &'a str {
        &self.names[symbol.0 as usize]
    }

    /// How many reached parameters have a lower number.
    pub(crate) fn rank(&self, parameter: u32) -> usize {
        self.parameters.partition_point(|&other| other < parameter)
    }
}
