//! The hash-consed store of well-sorted terms.

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};
use core::num::NonZeroU32;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::limits::{Budget, OVERFLOW, require};
use crate::node::{Kind, Node};
use crate::summary::Summary;
use crate::{Declaration, Error, Head, Limits, Result, Role, Sort, Symbol, Term};

/// A node, with its share of the table, the summaries and the normal forms.
const BYTES_PER_NODE: usize = 48;

/// Symbols, their definitions, and terms.
///
/// A store proves nothing. On its own it lets other programs compute as the kernel does.
#[derive(Clone, Debug)]
pub struct Store {
    nodes: Vec<Node>,
    /// The children of wide applications.
    arguments: Vec<Term>,
    /// By a term's index. The terms past its end have the default summary.
    summaries: Vec<Summary>,
    table: HashTable<(u32, Term)>,
    hasher: DefaultHashBuilder,
    pub(crate) symbols: Vec<Declaration>,
    /// The defined symbol that waits for its equations.
    pub(crate) pending: Option<Symbol>,
    pub(crate) normal_forms: Vec<Option<Term>>,
    pub(crate) budget: Budget,
}

impl Store {
    /// An empty store.
    pub fn new(limits: Limits) -> Self {
        Store {
            nodes: Vec::new(),
            arguments: Vec::new(),
            summaries: Vec::new(),
            table: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            symbols: Vec::new(),
            pending: None,
            normal_forms: Vec::new(),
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
    #[inline(always)]
    pub fn view(&self, term: Term) -> Result<(Head, &[Term])> {
        require(term.index() < self.nodes.len(), Error::UnknownTerm)?;
        Ok((self.head(term), self.children(term)))
    }

    /// The sort of a term.
    #[inline]
    pub fn sort(&self, term: Term) -> Result<Sort> {
        Ok(self.nodes.get(term.index()).ok_or(Error::UnknownTerm)?.sort)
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
        use Sort::{Nat, Prop};
        let (expected, sort): (&[Sort], Sort) = match head {
            Head::Bound(Prop, _) | Head::Slot(Prop, _) => return Err(Error::IllSorted),
            Head::Forall(Prop) | Head::Exists(Prop) => return Err(Error::IllSorted),
            Head::Bound(_, u32::MAX) => return Err(OVERFLOW),
            Head::Zero | Head::Parameter(_) => (&[], Nat),
            Head::Plus(_) => (&[Nat], Nat),
            Head::Bound(sort, _) | Head::Slot(sort, _) => (&[], sort),
            Head::True | Head::False => (&[], Prop),
            Head::Not | Head::Forall(_) | Head::Exists(_) => (&[Prop], Prop),
            Head::And | Head::Or | Head::Implies => (&[Prop, Prop], Prop),
            Head::Apply(symbol) => self.declaration(symbol).map(|d| (&d.arguments[..], d.sort))?,
        };
        require(children.len() == expected.len(), Error::IllSorted)?;
        for (&child, &sort) in children.iter().zip(expected) {
            require(self.sort(child)? == sort, Error::IllSorted)?;
        }
        self.rebuild(Node::new(head, sort), children)
    }

    /// The term with the head of this node, over children that are known to suit it.
    #[inline(always)]
    pub(crate) fn rebuild(&mut self, root: Node, children: &[Term]) -> Result<Term> {
        match *children {
            [term] if root.kind == Kind::Plus => self.plus(term, root.number),
            [a] => self.intern(root.over(&[a]), a),
            [a, b] => self.intern(root.over(&[a, b]), a.max(b)),
            [] => self.intern_in_table(root.over(&[])),
            _ => self.intern_wide(root, children),
        }
    }

    /// `term + count`, with sums merged, so that each number has one spelling.
    pub(crate) fn plus(&mut self, term: Term, count: u64) -> Result<Term> {
        let (base, more) = self.split_plus(term);
        match count.checked_add(more).ok_or(OVERFLOW)? {
            0 => Ok(base),
            sum => self.intern(Node::new(Head::Plus(sum), Sort::Nat).over(&[base]), base),
        }
    }

    /// The t and the k of `t + k`. For any other term, itself and 0.
    pub(crate) fn split_plus(&self, term: Term) -> (Term, u64) {
        match self.head(term) {
            Head::Plus(count) => (self.children(term)[0], count),
            _ => (term, 0),
        }
    }

    /// Each term is filed under its newest child, in the first of three places that was free when
    /// it was made: the very next node, that child's `parent`, or the table. The first two lie
    /// beside the child in memory, and most terms never reach the third.
    #[inline(always)]
    fn intern(&mut self, node: Node, newest: Term) -> Result<Term> {
        let next = Term(newest.0.saturating_add(1));
        match (self.nodes.get(next.index()), self.node(newest).parent) {
            (None, _) => self.push(node),
            (Some(found), _) if found.key() == node.key() => Ok(next),
            (_, Some(parent)) if self.node(parent).key() == node.key() => Ok(parent),
            (_, Some(_)) => self.intern_in_table(node),
            (_, None) => {
                let term = self.push(node)?;
                self.nodes[newest.index()].parent = Some(term);
                Ok(term)
            }
        }
    }

    #[inline(never)]
    fn intern_in_table(&mut self, node: Node) -> Result<Term> {
        let is_it = |store: &Store, term| store.node(term).key() == node.key();
        self.find_or_enter(node.key(), is_it, |store| store.push(node))
    }

    #[inline(never)]
    fn intern_wide(&mut self, root: Node, children: &[Term]) -> Result<Term> {
        let key = (root.head(), children);
        self.find_or_enter(
            key,
            |store, term| store.view(term) == Ok(key),
            |store| {
                store.budget.keep(2 * size_of_val(children))?;
                let node = root.over_wide(word(store.arguments.len())?);
                store.arguments.extend_from_slice(children);
                store.push(node)
            },
        )
    }

    fn find_or_enter(
        &mut self,
        key: impl Hash,
        is_it: impl Fn(&Store, Term) -> bool,
        make: impl FnOnce(&mut Store) -> Result<Term>,
    ) -> Result<Term> {
        // Entries keep their hash, so that the table grows without reading the nodes.
        let spread = |hash: u32| u64::from(hash) * 0x1_0000_0001;
        let hash = self.hasher.hash_one(key) as u32;
        if let Some(entry) = self.table.find(spread(hash), |entry| is_it(self, entry.1)) {
            return Ok(entry.1);
        }
        let term = make(self)?;
        self.table.insert_unique(spread(hash), (hash, term), |entry| spread(entry.0));
        Ok(term)
    }

    #[inline(always)]
    fn push(&mut self, node: Node) -> Result<Term> {
        self.budget.keep(BYTES_PER_NODE)?;
        let term = Term(NonZeroU32::MIN.saturating_add(word(self.nodes.len())?));
        self.nodes.push(node);
        let is_plain = match (node.kind, self.role(&node)) {
            (Kind::Parameter | Kind::Bound | Kind::Slot, _) => false,
            (_, role) => role.is_none_or(|role| role == Role::Uninterpreted),
        };
        let has_summary = |child: &Term| child.index() < self.summaries.len();
        if !is_plain || self.children(term).iter().any(has_summary) {
            self.summarize(term);
        }
        Ok(term)
    }

    fn summarize(&mut self, term: Term) {
        let mut summary = Summary::default();
        for &child in self.children(term) {
            summary.add_child(&self.summary(child));
        }
        summary.add_head(self.head(term), self.role(self.node(term)));
        if summary != Summary::default() {
            self.summaries.resize(term.index(), Summary::default());
            self.summaries.push(summary);
        }
    }

    /// Checks that the term has this sort, no loose index and no variable of an equation.
    #[inline(always)]
    pub fn require_closed(&self, term: Term, sort: Sort) -> Result<()> {
        require(self.sort(term)? == sort, Error::IllSorted)?;
        let summary = self.summary(term);
        require(summary.is_bound_at([0, 0]) && !summary.has_slot, Error::NotClosed(term))
    }

    #[inline]
    pub(crate) fn declaration(&self, symbol: Symbol) -> Result<&Declaration> {
        self.symbols.get(symbol.0 as usize).ok_or(Error::UnknownSymbol)
    }

    #[inline(always)]
    pub(crate) fn role(&self, node: &Node) -> Option<Role> {
        Some(self.symbols[node.symbol()?.0 as usize].role)
    }

    #[inline(always)]
    pub(crate) fn node(&self, term: Term) -> &Node {
        &self.nodes[term.index()]
    }

    #[inline(always)]
    pub(crate) fn head(&self, term: Term) -> Head {
        self.node(term).head()
    }

    #[inline(always)]
    pub(crate) fn children(&self, term: Term) -> &[Term] {
        let node = self.node(term);
        node.children().unwrap_or_else(|start| {
            let arity = self.symbols[node.number as u32 as usize].arguments.len();
            &self.arguments[start..start + arity]
        })
    }

    #[inline]
    pub(crate) fn summary(&self, term: Term) -> Summary {
        self.summaries.get(term.index()).copied().unwrap_or_default()
    }
}

/// A count as a 32-bit word, with room to add one.
#[inline]
pub(crate) fn word(count: usize) -> Result<u32> {
    u32::try_from(count).ok().filter(|&count| count != u32::MAX).ok_or(OVERFLOW)
}
