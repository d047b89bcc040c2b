//! Substitution and search. Both cost the size of the DAG, and neither recurses.

use alloc::vec::Vec;
use core::mem;

use hashbrown::{HashMap, HashSet};

use crate::limits::OVERFLOW;
use crate::store::word;
use crate::summary::{Depth, Summary};
use crate::{Error, Head, Result, Sort, Store, Symbol, Term};

/// A traversal starts to remember its results after this many visits. Most end sooner.
const VISITS_BEFORE_MEMO: usize = 32;
const BYTES_PER_ENTRY: usize = 64;

/// What to put in the place of what.
pub(crate) enum Change<'a> {
    /// A closed term, for the one loose index of a closed quantifier's body.
    Instantiate(Term),
    /// For each loose index, the one that means the same under so many more quantifiers.
    Shift(Depth),
    /// Terms, for the variables of an equation.
    Fill(&'a [Term]),
    /// Closed terms for parameters and free variables, and schematic variables for their like.
    Link(&'a [Term], &'a HashMap<Symbol, Image>),
}

#[derive(Clone, Copy)]
pub(crate) enum Image {
    Term(Term),
    Schematic(Symbol),
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Enter(Term, Depth),
    Leave(Term, Depth),
}

/// The stacks of a traversal, kept so that the next one need not allocate.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scratch {
    tasks: Vec<Task>,
    results: Vec<Term>,
}

impl Change<'_> {
    #[inline]
    fn leaves_alone(&self, summary: &Summary, depth: Depth) -> bool {
        match self {
            Change::Instantiate(_) | Change::Shift(_) => summary.is_bound_at(depth),
            Change::Fill(_) => !summary.has_slot,
            Change::Link(_, images) => {
                !summary.has_parameter && (images.is_empty() || !summary.has_variable())
            }
        }
    }

    /// The depth of the children. A link's terms are closed, so it needn't count.
    #[inline]
    fn depth_under(&self, head: Head, mut depth: Depth) -> Depth {
        if let Head::Forall(sort) | Head::Exists(sort) = head {
            depth[sort as usize] += u32::from(!matches!(self, Change::Link(..)));
        }
        depth
    }
}

impl Store {
    /// A(t), from the closed formula ∀x.A(x) or ∃x.A(x) and the closed term t.
    pub fn instantiate(&mut self, quantified: Term, term: Term) -> Result<Term> {
        self.require_closed(quantified, Sort::Prop)?;
        let (Head::Forall(sort) | Head::Exists(sort), &[body]) = self.view(quantified)? else {
            return Err(Error::WrongConnective(quantified));
        };
        self.require_closed(term, sort)?;
        self.changed(body, &Change::Instantiate(term))
    }

    pub(crate) fn changed(&mut self, term: Term, change: &Change) -> Result<Term> {
        let mut terms = [term];
        self.change(&mut terms, change)?;
        Ok(terms[0])
    }

    /// Changes all the terms at once, in place.
    #[inline]
    pub(crate) fn change(&mut self, terms: &mut [Term], change: &Change) -> Result<()> {
        let Scratch { mut tasks, mut results } = mem::take(&mut self.scratch);
        let mut memo: Option<HashMap<(Term, Depth), Term>> = None;
        let mut visits = 0;
        tasks.extend(terms.iter().rev().map(|&term| Task::Enter(term, [0, 0])));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(term, depth) => {
                    self.budget.work(1)?;
                    visits += 1;
                    let node = self.node(term);
                    if change.leaves_alone(&node.summary, depth) {
                        results.push(term);
                    } else if let Some(&known) = memo.as_ref().and_then(|m| m.get(&(term, depth))) {
                        results.push(known);
                    } else {
                        tasks.push(Task::Leave(term, depth));
                        let depth = change.depth_under(node.head, depth);
                        for &child in self.children(term).iter().rev() {
                            tasks.push(Task::Enter(child, depth));
                        }
                    }
                }
                Task::Leave(term, depth) => {
                    let first = results.len() - self.children(term).len();
                    let head = self.node(term).head;
                    let result = self.change_root(head, &results[first..], depth, change)?;
                    results.truncate(first);
                    results.push(result);
                    if visits > VISITS_BEFORE_MEMO {
                        let memo = memo.get_or_insert_default();
                        memo.insert((term, depth), result);
                        self.budget.borrow(BYTES_PER_ENTRY * (memo.len() + tasks.len()))?;
                    }
                }
            }
        }
        terms.copy_from_slice(&results);
        results.clear();
        self.scratch = Scratch { tasks, results };
        Ok(())
    }

    /// The result for one node, whose children are changed already. An index that gets here is loose.
    #[inline]
    fn change_root(&mut self, head: Head, new: &[Term], at: Depth, how: &Change) -> Result<Term> {
        match (how, head) {
            (&Change::Instantiate(term), Head::Bound(..)) => Ok(term),
            (Change::Shift(by), Head::Bound(sort, index)) => {
                let shifted = index.checked_add(by[sort as usize]).ok_or(OVERFLOW)?;
                self.rebuild(Head::Bound(sort, word(shifted as usize)?), &[])
            }
            (Change::Fill(terms), Head::Slot(_, slot)) => match (terms[slot as usize], at) {
                (term, [0, 0]) => Ok(term),
                (term, _) => self.changed(term, &Change::Shift(at)),
            },
            (Change::Link(indices, _), Head::Parameter(number)) => {
                indices.get(number as usize).map_or_else(|| self.rebuild(head, new), |&t| Ok(t))
            }
            (Change::Link(_, images), Head::Apply(symbol)) => match images.get(&symbol) {
                Some(&Image::Term(term)) => Ok(term),
                Some(&Image::Schematic(other)) => self.rebuild(Head::Apply(other), new),
                None => self.rebuild(head, new),
            },
            _ => self.rebuild(head, new),
        }
    }

    /// The distinct subterms of the roots, leaving out each whose summary is not `wanted`.
    pub(crate) fn subterms(
        &mut self,
        roots: impl IntoIterator<Item = Term>,
        wanted: impl Fn(&Summary) -> bool,
    ) -> Result<Vec<Term>> {
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let mut visit = |store: &mut Store, found: &mut Vec<Term>, term| {
            if wanted(&store.node(term).summary) && seen.insert(term) {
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
