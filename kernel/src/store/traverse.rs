//! Walks over terms. Each costs the size of the DAG, and uses a bounded part of the call stack.

use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};

use crate::store::change::{Change, Instantiate};
use crate::store::summary::{Depth, Summary};
use crate::{Error, Head, Result, Sort, Store, Term};

/// A change to at most so many nodes, as a tree, needs neither a stack of its own nor a memo.
const SMALL: usize = 24;
const BYTES_PER_ENTRY: usize = 64;

impl Store {
    /// A(t), from the closed formula ∀x.A(x) or ∃x.A(x) and the closed term t.
    pub fn instantiate(&mut self, quantified: Term, term: Term) -> Result<Term> {
        let (_, body) = self.body_for(quantified, term)?;
        self.changed(body, &Instantiate(term))
    }

    /// The sort and the body of a closed quantified formula, if the closed term has that sort.
    #[inline(always)]
    pub(super) fn body_for(&self, quantified: Term, term: Term) -> Result<(Sort, Term)> {
        self.require_closed(quantified, Sort::Prop)?;
        let (Head::Forall(sort) | Head::Exists(sort), &[body]) = self.view(quantified)? else {
            return Err(Error::WrongConnective(quantified));
        };
        self.require_closed(term, sort).and(Ok((sort, body)))
    }

    #[inline(always)]
    pub(crate) fn changed(&mut self, term: Term, change: &impl Change) -> Result<Term> {
        let mut fuel = SMALL;
        let result = self.change_if_small(term, [0, 0], change, &mut fuel);
        self.budget.work(SMALL - fuel)?;
        result.map_or_else(|| Ok(self.change_all(&[term], change)?[0]), Ok)
    }

    /// Gives up, on an error too, where [`Store::change_all`] must take over.
    #[inline(always)]
    fn change_if_small<C: Change>(
        &mut self,
        term: Term,
        depth: Depth,
        change: &C,
        fuel: &mut usize,
    ) -> Option<Term> {
        if change.spares(&self.summary(term), depth) {
            return Some(term);
        }
        self.change_small_root(term, depth, change, fuel)
    }

    fn change_small_root<C: Change>(
        &mut self,
        term: Term,
        depth: Depth,
        change: &C,
        fuel: &mut usize,
    ) -> Option<Term> {
        *fuel = fuel.checked_sub(1)?;
        let inner = self.depth_under::<C>(term, depth);
        let result = match *self.node(term).children().ok()? {
            [] => change.root(self, term, &[], depth),
            [a] => {
                let a = self.change_if_small(a, inner, change, fuel)?;
                change.root(self, term, &[a], depth)
            }
            [a, b, ..] => {
                let a = self.change_if_small(a, inner, change, fuel)?;
                let b = self.change_if_small(b, inner, change, fuel)?;
                change.root(self, term, &[a, b], depth)
            }
        };
        result.ok()
    }

    /// Changes all the terms at once.
    pub(crate) fn change_all<C: Change>(
        &mut self,
        terms: &[Term],
        change: &C,
    ) -> Result<Vec<Term>> {
        let mut memo: HashMap<(Term, Depth), Term> = HashMap::new();
        let mut tasks: Vec<_> = terms.iter().rev().map(|&term| (term, [0, 0], false)).collect();
        let mut results = Vec::new();
        while let Some((term, depth, has_children_done)) = tasks.pop() {
            self.budget.work(1)?;
            self.budget.borrow(BYTES_PER_ENTRY * (memo.len() + tasks.len()))?;
            if has_children_done {
                let first = results.len() - self.children(term).len();
                let result = change.root(self, term, &results[first..], depth)?;
                memo.insert((term, depth), result);
                results.truncate(first);
                results.push(result);
            } else if change.spares(&self.summary(term), depth) {
                results.push(term);
            } else if let Some(&known) = memo.get(&(term, depth)) {
                results.push(known);
            } else {
                let inner = self.depth_under::<C>(term, depth);
                tasks.push((term, depth, true));
                tasks.extend(self.children(term).iter().rev().map(|&child| (child, inner, false)));
            }
        }
        Ok(results)
    }

    #[inline(always)]
    fn depth_under<C: Change>(&self, term: Term, [nat, ind]: Depth) -> Depth {
        let binds = |sort| u32::from(C::COUNTS_DEPTH && self.node(term).binds(sort));
        [nat + binds(Sort::Nat), ind + binds(Sort::Ind)]
    }

    /// The distinct subterms of the roots, leaving out each whose summary is not `wanted`.
    pub(crate) fn subterms(
        &mut self,
        roots: impl IntoIterator<Item = Term>,
        wanted: impl Fn(&Summary) -> bool,
    ) -> Result<Vec<Term>> {
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let mut visit = |store: &mut Store, found: &mut Vec<Term>, term| {
            if wanted(&store.summary(term)) && seen.insert(term) {
                found.push(term);
            }
            store.budget.work(1)
        };
        for root in roots {
            visit(self, &mut found, root)?;
        }
        let mut next = 0;
        while let Some(&parent) = found.get(next) {
            for place in 0..self.children(parent).len() {
                let child = self.children(parent)[place];
                visit(self, &mut found, child)?;
            }
            next += 1;
        }
        Ok(found)
    }
}
