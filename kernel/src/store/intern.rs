//! Hash-consing: each term is made once, so that equal terms have equal handles.
//!
//! A term is filed under its newest child, in the first of three places that had room when it was
//! made: the few nodes after that child, its short list of parents, or the table. Narrow numerals
//! and constants are filed by their number instead, and other leaves in the table.
//!
//! A proof mostly builds on recent terms, so all but the table are used in the order of memory.

use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::num::NonZeroU32;
use core::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::store::maps::{Pages, TermMap};
use crate::store::node::Node;
use crate::store::word;
use crate::{Head, Result, Sort, Store, Term};

/// A node, with its share of the lists, the table, the summaries and the normal forms.
const BYTES_PER_TERM: usize = 48;
const BYTES_PER_WIDE_TERM: usize = 64;
const NEARBY: usize = 4;
const MOST_PARENTS: usize = 4;

#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    /// By a term's index.
    nodes: Vec<Node>,
    /// For each term, the last to join its list of parents.
    last_parents: TermMap,
    /// For each term in such a list, the one before it.
    elders: TermMap,
    numerals: Pages,
    /// The symbols with no argument.
    constants: Pages,
    /// The head of each term that does not fit in a node, and where it has its `arguments`.
    wide: Vec<(Head, Range<usize>)>,
    arguments: Vec<Term>,
    /// Terms keep their hash here, so that the table grows without reading the nodes.
    table: HashTable<(u32, Term)>,
    hasher: DefaultHashBuilder,
}

impl Terms {
    #[inline]
    pub(crate) fn at(&self, index: usize) -> Option<Term> {
        self.nodes.get(index).and(NonZeroU32::new((index as u32).wrapping_add(1)).map(Term))
    }

    #[inline(always)]
    pub(crate) fn get(&self, term: Term) -> Option<&Node> {
        self.nodes.get(term.index())
    }

    #[inline(always)]
    pub(crate) fn node(&self, term: Term) -> &Node {
        &self.nodes[term.index()]
    }

    #[inline(always)]
    pub(crate) fn head(&self, node: &Node) -> Head {
        node.head().unwrap_or_else(|wide| self.wide[wide].0)
    }

    #[inline(always)]
    pub(crate) fn children<'a>(&'a self, node: &'a Node) -> &'a [Term] {
        node.children().unwrap_or_else(|wide| &self.arguments[self.wide[wide].1.clone()])
    }
}

/// A term that is sought.
trait Key: Copy {
    fn is(self, terms: &Terms, node: &Node) -> bool;
    fn hash(self, hasher: &DefaultHashBuilder) -> u32;
    /// Called once, when the term is known to be new.
    fn into_node(self, store: &mut Store) -> Result<Node>;
}

impl Key for Node {
    #[inline(always)]
    fn is(self, _: &Terms, node: &Node) -> bool {
        self == *node
    }

    fn hash(self, hasher: &DefaultHashBuilder) -> u32 {
        hasher.hash_one(self) as u32
    }

    #[inline(always)]
    fn into_node(self, _: &mut Store) -> Result<Node> {
        Ok(self)
    }
}

/// A wide term.
impl Key for (Head, Sort, &[Term]) {
    fn is(self, terms: &Terms, node: &Node) -> bool {
        self == (terms.head(node), node.sort(), terms.children(node))
    }

    fn hash(self, hasher: &DefaultHashBuilder) -> u32 {
        hasher.hash_one(self) as u32
    }

    fn into_node(self, store: &mut Store) -> Result<Node> {
        let (head, sort, children) = self;
        store.budget.keep(BYTES_PER_WIDE_TERM + 2 * size_of_val(children))?;
        let Terms { wide, arguments, .. } = &mut store.terms;
        let place = NonZeroU32::MIN.saturating_add(word(wide.len())?);
        wide.push((head, arguments.len()..arguments.len() + children.len()));
        arguments.extend_from_slice(children);
        Ok(Node::wide(place, sort))
    }
}

impl Store {
    /// The term with this head, which has this sort, and these children, which suit it.
    /// It must be no numeral: see [`Store::intern_sum`].
    #[inline(always)]
    pub(crate) fn intern(&mut self, head: Head, sort: Sort, children: &[Term]) -> Result<Term> {
        match Node::narrow(head, sort, children) {
            Some(node) => self.intern_narrow(node),
            None => self.intern_wide(head, sort, children),
        }
    }

    /// `base + count`, where the count is not 0 and the base is no sum.
    pub(crate) fn intern_sum(&mut self, base: Term, count: u64) -> Result<Term> {
        match Node::narrow(Head::Plus(count), Sort::Nat, &[base]) {
            Some(node) if matches!(self.head(base), Head::Zero) => {
                self.file_by_number(node, |terms| &mut terms.numerals)
            }
            _ => self.intern(Head::Plus(count), Sort::Nat, &[base]),
        }
    }

    /// The node must be no numeral.
    #[inline(always)]
    pub(crate) fn intern_narrow(&mut self, node: Node) -> Result<Term> {
        match (node.children(), node.symbol()) {
            (Ok([]), Some(_)) => self.file_by_number(node, |terms| &mut terms.constants),
            (Ok([]), None) => self.file_in_table(node),
            _ => self.file_under(node, node.ends[0].max(node.ends[1])),
        }
    }

    #[cold]
    fn intern_wide(&mut self, head: Head, sort: Sort, children: &[Term]) -> Result<Term> {
        let key = (head, sort, children);
        match children.iter().max() {
            Some(&newest) => self.file_under(key, newest),
            None => self.file_in_table(key),
        }
    }

    #[inline(always)]
    fn file_under(&mut self, key: impl Key, newest: Term) -> Result<Term> {
        for between in 0..NEARBY {
            let Some(term) = self.terms.at(newest.index() + 1 + between) else {
                return self.push(key);
            };
            if key.is(&self.terms, self.terms.node(term)) {
                return Ok(term);
            }
        }
        self.file_in_parents(key, newest)
    }

    #[inline(never)]
    fn file_in_parents(&mut self, key: impl Key, newest: Term) -> Result<Term> {
        let last = self.terms.last_parents.get(newest);
        let mut parent = last;
        for _ in 0..MOST_PARENTS {
            let Some(term) = parent else {
                let term = self.push(key)?;
                self.terms.last_parents.set(newest, term);
                last.into_iter().for_each(|last| self.terms.elders.set(term, last));
                return Ok(term);
            };
            if key.is(&self.terms, self.terms.node(term)) {
                return Ok(term);
            }
            parent = self.terms.elders.get(term);
        }
        self.file_in_table(key)
    }

    #[inline(never)]
    fn file_by_number(
        &mut self,
        node: Node,
        pages: impl Fn(&mut Terms) -> &mut Pages,
    ) -> Result<Term> {
        if let Some(term) = pages(&mut self.terms).get(node.number()) {
            return Ok(term);
        }
        // The page comes first: nothing may fail between making a term and filing it.
        pages(&mut self.terms).place(node.number(), &mut self.budget)?;
        let term = self.push(node)?;
        *pages(&mut self.terms).place(node.number(), &mut self.budget)? = Some(term);
        Ok(term)
    }

    #[inline(never)]
    fn file_in_table(&mut self, key: impl Key) -> Result<Term> {
        // The table reads both ends of a 64-bit hash.
        let spread = |hash: u32| u64::from(hash) * 0x1_0000_0001;
        let (terms, hash) = (&self.terms, key.hash(&self.terms.hasher));
        let is_it = |&(other, term): &(u32, Term)| other == hash && key.is(terms, terms.node(term));
        if let Some(&(_, term)) = terms.table.find(spread(hash), is_it) {
            return Ok(term);
        }
        let term = self.push(key)?;
        self.terms.table.insert_unique(spread(hash), (hash, term), |entry| spread(entry.0));
        Ok(term)
    }

    #[inline(always)]
    fn push(&mut self, key: impl Key) -> Result<Term> {
        self.budget.keep(BYTES_PER_TERM)?;
        let term = Term(NonZeroU32::MIN.saturating_add(word(self.terms.nodes.len())?));
        let node = key.into_node(self)?;
        self.terms.nodes.push(node);
        self.give_summary(term, node);
        Ok(term)
    }
}
