//! Everything that some terms depend on: their subterms, symbols and definitions.

use silk_kernel::{Error, Head, Result, Store, Symbol, Term};

use crate::name::LONGEST;

pub(crate) struct Reach<'a> {
    pub(crate) store: &'a Store,
    names: &'a [String],
    /// By a term's index: how many roots and reached terms refer to it, up to 255.
    uses: Vec<u8>,
    /// The terms with more than one use, ascending.
    pub(crate) shared: Vec<Term>,
    /// Ascending.
    pub(crate) symbols: Vec<Symbol>,
    /// The numbers of the parameters, ascending.
    pub(crate) parameters: Vec<u32>,
    pub(crate) has_identity: bool,
}

impl<'a> Reach<'a> {
    pub(crate) fn new(
        store: &'a Store,
        names: &'a [String],
        roots: impl IntoIterator<Item = Term>,
    ) -> Result<Self> {
        let (mut uses, mut shared, mut symbols, mut parameters) = (vec![], vec![], vec![], vec![]);
        let mut is_reached = vec![false; store.symbols().len()];
        let mut stack: Vec<Term> = roots.into_iter().collect();
        let (mut only_child, mut has_identity) = (None, false);
        while let Some(term) = only_child.take().or_else(|| stack.pop()) {
            let (head, children) = store.view(term)?;
            if uses.len() <= term.index() {
                uses.resize(term.index() + 1, 0u8);
            }
            uses[term.index()] = uses[term.index()].saturating_add(1);
            if uses[term.index()] > 1 {
                shared.extend((uses[term.index()] == 2).then_some(term));
                continue;
            }
            match *children {
                [child] => only_child = Some(child),
                _ => stack.extend(children),
            }
            match head {
                Head::Parameter(number) => parameters.push(number),
                Head::Equals(_) => has_identity = true,
                Head::Apply(symbol) if !is_reached[symbol.0 as usize] => {
                    let name = names.get(symbol.0 as usize).filter(|name| name.len() <= LONGEST);
                    name.ok_or(Error::UnknownSymbol)?;
                    is_reached[symbol.0 as usize] = true;
                    symbols.push(symbol);
                    let equations = &store.symbols()[symbol.0 as usize].equations;
                    stack.extend(
                        equations.iter().flat_map(|equation| [equation.left, equation.right]),
                    );
                }
                _ => {}
            }
        }
        shared.sort();
        symbols.sort();
        parameters.sort();
        Ok(Reach { store, names, uses, shared, symbols, parameters, has_identity })
    }

    /// The reached terms, ascending, so children come before their parents.
    pub(crate) fn terms(&self) -> impl Iterator<Item = Term> {
        let indices = self.uses.iter().enumerate().filter(|&(_, &uses)| uses > 0);
        indices.filter_map(|(index, _)| self.store.term(index))
    }

    /// Whether the terms have more than so many nodes, as trees. It costs no more than that.
    pub(crate) fn exceeds(&self, roots: &[Term], mut nodes: usize) -> bool {
        let mut lists = vec![roots];
        while let Some(terms) = lists.pop() {
            let Some(left) = nodes.checked_sub(terms.len()) else { return true };
            nodes = left;
            lists.extend(terms.iter().map(|&term| self.view(term).1));
        }
        false
    }

    /// 0 for a term that is not reached.
    #[inline]
    pub(crate) fn uses(&self, term: Term) -> u8 {
        self.uses.get(term.index()).copied().unwrap_or(0)
    }

    /// A table with a place for the index of every reached term.
    pub(crate) fn table<T: Clone + Default>(&self) -> Vec<T> {
        vec![T::default(); self.uses.len()]
    }

    /// The head and the children of a reached term.
    #[inline(always)]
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
