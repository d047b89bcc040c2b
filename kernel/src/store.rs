//! The hash-consed store of well-sorted terms.

use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::num::NonZeroU32;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::limits::{Budget, OVERFLOW, require};
use crate::summary::Summary;
use crate::traverse::Scratch;
use crate::{Declaration, Error, Head, Limits, Result, Role, Sort, Symbol, Term};

/// A node, its place in the table and its normal form, with room for vectors to grow.
const BYTES_PER_NODE: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) head: Head,
    pub(crate) summary: Summary,
    /// Where its children lie in `Store::children`.
    span: [u32; 2],
    /// The first nodes whose newest child is this one. Only later ones enter the table, so
    /// that most new terms are made without a visit to it.
    parents: [Option<Term>; 2],
}

/// Symbols, their definitions, and terms.
///
/// A store proves nothing. On its own it lets other programs compute as the kernel does.
#[derive(Clone, Debug)]
pub struct Store {
    nodes: Vec<Node>,
    children: Vec<Term>,
    table: HashTable<(u32, Term)>,
    hasher: DefaultHashBuilder,
    pub(crate) symbols: Vec<Declaration>,
    /// The defined symbol that waits for its equations.
    pub(crate) pending: Option<Symbol>,
    pub(crate) normal_forms: Vec<Option<Term>>,
    pub(crate) scratch: Scratch,
    pub(crate) budget: Budget,
}

impl Store {
    /// An empty store.
    pub fn new(limits: Limits) -> Self {
        Store {
            nodes: Vec::new(),
            children: Vec::new(),
            table: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            symbols: Vec::new(),
            pending: None,
            normal_forms: Vec::new(),
            scratch: Scratch::default(),
            budget: Budget(limits),
        }
    }

    /// What is left of the limits. The owner of a store may top it up.
    pub fn remaining(&mut self) -> &mut Limits {
        &mut self.budget.0
    }

    /// Every symbol so far, by number.
    #[inline]
    pub fn symbols(&self) -> &[Declaration] {
        &self.symbols
    }

    /// The head and the children of a term.
    #[inline]
    pub fn view(&self, term: Term) -> Result<(Head, &[Term])> {
        require(term.index() < self.nodes.len(), Error::UnknownTerm)?;
        Ok((self.node(term).head, self.children(term)))
    }

    /// The sort of a term.
    #[inline]
    pub fn sort(&self, term: Term) -> Result<Sort> {
        Ok(match self.nodes.get(term.index()).ok_or(Error::UnknownTerm)?.head {
            Head::Zero | Head::Plus(_) | Head::Parameter(_) => Sort::Nat,
            Head::Bound(sort, _) | Head::Slot(sort, _) => sort,
            Head::Apply(symbol) => self.declaration(symbol)?.sort,
            _ => Sort::Prop,
        })
    }

    /// Adds a symbol. After a defined one, [`Store::define`] must come before the next.
    pub fn declare(&mut self, role: Role, arguments: &[Sort], sort: Sort) -> Result<Symbol> {
        require(self.pending.is_none(), Error::DefinitionPending)?;
        let suits_a_variable =
            matches!((arguments, sort), ([], Sort::Nat | Sort::Ind) | ([Sort::Nat], Sort::Ind));
        require(role != Role::Variable || suits_a_variable, Error::BadSignature)?;
        require(!arguments.contains(&Sort::Prop), Error::BadSignature)?;
        self.budget.keep(4 * size_of::<Declaration>() + arguments.len())?;

        let symbol = Symbol(word(self.symbols.len())?);
        let (arguments, equations, order) = (arguments.to_vec(), Vec::new(), Vec::new());
        self.symbols.push(Declaration { role, arguments, sort, equations, order, total: false });
        self.pending = (role == Role::Defined).then_some(symbol);
        Ok(symbol)
    }

    /// The term with this head and these children, if it is well sorted.
    #[inline]
    pub fn make(&mut self, head: Head, children: &[Term]) -> Result<Term> {
        let expected: &[Sort] = match head {
            Head::Bound(Sort::Prop, _) | Head::Slot(Sort::Prop, _) => return Err(Error::IllSorted),
            Head::Forall(Sort::Prop) | Head::Exists(Sort::Prop) => return Err(Error::IllSorted),
            Head::Bound(_, u32::MAX) => return Err(OVERFLOW),
            Head::Zero | Head::True | Head::False => &[],
            Head::Parameter(_) | Head::Bound(..) | Head::Slot(..) => &[],
            Head::Plus(_) => &[Sort::Nat],
            Head::Not | Head::Forall(_) | Head::Exists(_) => &[Sort::Prop],
            Head::And | Head::Or | Head::Implies => &[Sort::Prop, Sort::Prop],
            Head::Apply(symbol) => &self.declaration(symbol)?.arguments,
        };
        require(children.len() == expected.len(), Error::IllSorted)?;
        for (&child, &sort) in children.iter().zip(expected) {
            require(self.sort(child)? == sort, Error::IllSorted)?;
        }
        self.rebuild(head, children)
    }

    /// [`Store::make`], for children that are known to suit the head.
    #[inline]
    pub(crate) fn rebuild(&mut self, head: Head, children: &[Term]) -> Result<Term> {
        let Head::Plus(count) = head else { return self.intern(head, children) };
        match self.view(children[0])? {
            _ if count == 0 => Ok(children[0]),
            (Head::Plus(more), &[inner]) => {
                self.intern(Head::Plus(count.checked_add(more).ok_or(OVERFLOW)?), &[inner])
            }
            _ => self.intern(head, children),
        }
    }

    fn intern(&mut self, head: Head, children: &[Term]) -> Result<Term> {
        let is_it = |term| self.node(term).head == head && self.children(term).iter().eq(children);
        if let Some(&newest) = children.iter().max() {
            for (place, parent) in self.node(newest).parents.into_iter().enumerate() {
                let Some(parent) = parent else {
                    let term = self.push(head, children)?;
                    self.nodes[newest.index()].parents[place] = Some(term);
                    return Ok(term);
                };
                if is_it(parent) {
                    return Ok(parent);
                }
            }
        }
        // Entries keep their hash, so that the table grows without reading the nodes.
        let spread = |hash: u32| u64::from(hash) * 0x1_0000_0001;
        let hash = self.hasher.hash_one((head, children)) as u32;
        if let Some(&(_, term)) = self.table.find(spread(hash), |entry| is_it(entry.1)) {
            return Ok(term);
        }
        let term = self.push(head, children)?;
        self.table.insert_unique(spread(hash), (hash, term), |entry| spread(entry.0));
        Ok(term)
    }

    #[inline]
    fn push(&mut self, head: Head, children: &[Term]) -> Result<Term> {
        self.budget.keep(BYTES_PER_NODE + 2 * size_of_val(children))?;
        let term = Term(NonZeroU32::MIN.saturating_add(word(self.nodes.len())?));
        let span = [word(self.children.len())?, word(self.children.len() + children.len())?];
        let mut summary = Summary::default();
        for &child in children {
            summary.add_child(&self.node(child).summary);
            self.children.push(child);
        }
        summary.add_head(head, self.role(head));
        self.nodes.push(Node { head, summary, span, parents: [None; 2] });
        Ok(term)
    }

    /// Checks that the term has this sort, no loose index and no variable of an equation.
    #[inline]
    pub fn require_closed(&self, term: Term, sort: Sort) -> Result<()> {
        require(self.sort(term)? == sort, Error::IllSorted)?;
        let summary = &self.node(term).summary;
        require(summary.is_bound_at([0, 0]) && !summary.has_slot, Error::NotClosed(term))
    }

    #[inline]
    pub(crate) fn declaration(&self, symbol: Symbol) -> Result<&Declaration> {
        self.symbols.get(symbol.0 as usize).ok_or(Error::UnknownSymbol)
    }

    #[inline]
    pub(crate) fn role(&self, head: Head) -> Option<Role> {
        let Head::Apply(symbol) = head else { return None };
        Some(self.symbols[symbol.0 as usize].role)
    }

    #[inline]
    pub(crate) fn node(&self, term: Term) -> &Node {
        &self.nodes[term.index()]
    }

    #[inline]
    pub(crate) fn children(&self, term: Term) -> &[Term] {
        let [start, end] = self.node(term).span;
        &self.children[start as usize..end as usize]
    }
}

/// A count as a 32-bit word, with room to add one.
#[inline]
pub(crate) fn word(count: usize) -> Result<u32> {
    u32::try_from(count).ok().filter(|&count| count != u32::MAX).ok_or(OVERFLOW)
}
