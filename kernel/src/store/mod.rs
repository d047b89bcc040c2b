//! The store of symbols and well-sorted terms.

pub(crate) mod change;
mod intern;
mod node;
mod normalize;
mod recognize;
mod summary;
pub(crate) mod term;
mod traverse;

use alloc::vec::Vec;
use core::array;
use core::num::NonZeroU32;

use crate::limits::{Budget, OVERFLOW, require, word};
use crate::store::intern::{ByNumber, Terms};
use crate::store::node::Node;
use crate::store::normalize::Scratch;
use crate::store::summary::Summary;
use crate::{Declaration, Error, Head, Limits, Result, Role, Sort, Symbol, Term};

/// Symbols, their definitions, and terms.
///
/// A store proves nothing. On its own it lets other programs compute as the kernel does.
#[derive(Clone, Debug)]
pub struct Store {
    terms: Terms,
    /// By a term's index. The terms past its end have the default summary.
    summaries: Vec<Summary>,
    pub(crate) symbols: Vec<Declaration>,
    /// The defined symbol that waits for its equations.
    pub(crate) pending: Option<Symbol>,
    /// By a term's index.
    normal_forms: ByNumber,
    scratch: Scratch,
    pub(crate) budget: Budget,
}

impl Store {
    /// An empty store.
    pub fn new(limits: Limits) -> Self {
        Store {
            terms: Terms::default(),
            summaries: Vec::new(),
            symbols: Vec::new(),
            pending: None,
            normal_forms: ByNumber::default(),
            scratch: Scratch::default(),
            budget: Budget(limits),
        }
    }

    /// What is left of the limits. The owner of a store may top it up.
    pub fn remaining(&mut self) -> &mut Limits {
        &mut self.budget.0
    }

    /// Every symbol so far, by number.
    pub fn symbols(&self) -> &[Declaration] {
        &self.symbols
    }

    /// The term with this [`Term::index`], if there are so many.
    pub fn term(&self, index: usize) -> Option<Term> {
        self.terms.nodes.get(index).and(NonZeroU32::new((index as u32).wrapping_add(1)).map(Term))
    }

    /// The head and the children of a term.
    #[inline(always)]
    pub fn view(&self, term: Term) -> Result<(Head, &[Term])> {
        self.terms.nodes.get(term.index()).ok_or(Error::UnknownTerm)?;
        Ok((self.head(term), self.children(term)))
    }

    /// The children of a formula, whose head must be this connective or quantifier.
    #[inline(always)]
    pub(crate) fn operands<const N: usize>(&self, formula: Term, head: Head) -> Result<[Term; N]> {
        let node = self.terms.nodes.get(formula.index()).ok_or(Error::UnknownTerm)?;
        let children = array::from_fn(|place| node.ends[place]);
        let fits = Node::narrow(head, Sort::Prop, &children) == Some(*node);
        require(fits, Error::WrongConnective(formula)).and(Ok(children))
    }

    /// The sort of a term.
    pub fn sort(&self, term: Term) -> Result<Sort> {
        Ok(self.terms.nodes.get(term.index()).ok_or(Error::UnknownTerm)?.sort())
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
    #[inline(always)]
    pub fn make(&mut self, head: Head, children: &[Term]) -> Result<Term> {
        use Sort::{Ind, Nat, Prop};
        let (expected, sort): (&[Sort], Sort) = match head {
            Head::Bound(Prop, _) | Head::Slot(Prop, _) => return Err(Error::IllSorted),
            Head::Forall(Prop) | Head::Exists(Prop) => return Err(Error::IllSorted),
            Head::Equals(Prop) => return Err(Error::IllSorted),
            Head::Bound(_, u32::MAX) => return Err(OVERFLOW),
            Head::Zero | Head::Parameter(_) => (&[], Nat),
            Head::Plus(_) => (&[Nat], Nat),
            Head::Bound(sort, _) | Head::Slot(sort, _) => (&[], sort),
            Head::True | Head::False => (&[], Prop),
            Head::Not | Head::Forall(_) | Head::Exists(_) => (&[Prop], Prop),
            Head::And | Head::Or | Head::Implies => (&[Prop, Prop], Prop),
            Head::Equals(Nat) => (&[Nat, Nat], Prop),
            Head::Equals(Ind) => (&[Ind, Ind], Prop),
            Head::Apply(symbol) => self.declaration(symbol).map(|d| (&d.arguments[..], d.sort))?,
        };
        require(children.len() == expected.len(), Error::IllSorted)?;
        for (&child, &sort) in children.iter().zip(expected) {
            self.require_sort(child, sort)?;
        }
        match head {
            Head::Plus(count) => self.plus(children[0], count),
            _ => self.intern(head, sort, children),
        }
    }

    /// The head of this term over other children, which have the sorts of its own.
    #[inline(always)]
    pub(crate) fn rebuild(&mut self, term: Term, children: &[Term]) -> Result<Term> {
        match self.head(term) {
            Head::Plus(count) => self.plus(children[0], count),
            head => self.intern(head, self.node(term).sort(), children),
        }
    }

    /// `term + count`, with sums merged, so that each number has one spelling.
    pub(crate) fn plus(&mut self, term: Term, count: u64) -> Result<Term> {
        let (base, more) = self.split_plus(term);
        match count.checked_add(more).ok_or(OVERFLOW)? {
            0 => Ok(base),
            sum => self.intern(Head::Plus(sum), Sort::Nat, &[base]),
        }
    }

    /// The t and the k of `t + k`. For any other term, itself and 0.
    #[inline(always)]
    pub(crate) fn split_plus(&self, term: Term) -> (Term, u64) {
        match self.head(term) {
            Head::Plus(count) => (self.children(term)[0], count),
            _ => (term, 0),
        }
    }

    /// Most new terms have the default summary, which is not stored.
    #[inline(always)]
    fn give_summary(&mut self, term: Term, node: Node) {
        let is_plain = match node.head() {
            Ok(head @ Head::Apply(_)) => self.role(head) == Some(Role::Uninterpreted),
            _ => matches!(node.children(), Ok([_, ..])),
        };
        if !is_plain || node.ends[0].min(node.ends[1]).index() < self.summaries.len() {
            self.summarize(term);
        }
    }

    fn summarize(&mut self, term: Term) {
        let mut summary = Summary::default();
        for &child in self.children(term) {
            summary.add_child(&self.summary(child));
        }
        let head = self.head(term);
        summary.add_head(head, self.role(head));
        if summary != Summary::default() {
            self.summaries.resize(term.index(), Summary::default());
            self.summaries.push(summary);
        }
    }

    /// Checks that the term has this sort, no loose index and no variable of an equation.
    #[inline(always)]
    pub fn require_closed(&self, term: Term, sort: Sort) -> Result<()> {
        self.require_sort(term, sort)?;
        let summary = self.summary(term);
        require(summary.is_bound_at([0, 0]) && !summary.has_slot, Error::NotClosed(term))
    }

    fn require_sort(&self, term: Term, sort: Sort) -> Result<()> {
        let node = self.terms.nodes.get(term.index()).ok_or(Error::UnknownTerm)?;
        require(node.has_sort(sort), Error::IllSorted)
    }

    pub(crate) fn declaration(&self, symbol: Symbol) -> Result<&Declaration> {
        self.symbols.get(symbol.0 as usize).ok_or(Error::UnknownSymbol)
    }

    pub(crate) fn role(&self, head: Head) -> Option<Role> {
        let Head::Apply(symbol) = head else { return None };
        Some(self.symbols[symbol.0 as usize].role)
    }

    pub(crate) fn summary(&self, term: Term) -> Summary {
        self.summaries.get(term.index()).copied().unwrap_or_default()
    }
}
