//! Hash-consing: each term is made once, so that equal terms have equal handles.
//!
//! A proof mostly builds on recent terms. So a term that was made soon after its newest child is
//! found there, with no hashing. Small numerals and constants are filed by their number, and all
//! other terms in a table.

use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::num::NonZeroU32;
use core::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::node::Node;
use crate::limits::word;
use crate::{Head, Result, Sort, Store, Symbol, Term};

/// A node, with its share of the table, the summaries and the normal forms.
const BYTES_PER_TERM: usize = 48;
const BYTES_PER_WIDE_TERM: usize = 64;
/// How many of the nodes after a term are searched for its parents.
const NEARBY: usize = 4;
/// The numerals below this are filed by their number, in a list as long as the largest.
const SMALL_NUMERALS: u64 = 1 << 20;

/// A map to terms from small numbers. It takes memory only up to the largest that has a value.
#[derive(Clone, Debug, Default)]
pub(super) struct ByNumber(Vec<Option<Term>>);

impl ByNumber {
    pub(super) fn get(&self, key: usize) -> Option<Term> {
        *self.0.get(key)?
    }

    pub(super) fn set(&mut self, key: usize, value: Term) {
        self.0.resize(self.0.len().max(key + 1), None);
        self.0[key] = Some(value);
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Terms {
    /// By a term's index.
    pub(super) nodes: Vec<Node>,
    /// Numerals at the even numbers, and constants at the odd ones.
    numbered: ByNumber,
    /// The head of each term that does not fit in a node, and where it has its `arguments`.
    wide: Vec<(Head, Range<usize>)>,
    arguments: Vec<Term>,
    /// Terms keep their hash here, so that the table grows without reading the nodes.
    table: HashTable<(u32, Term)>,
    hasher: DefaultHashBuilder,
}

impl Store {
    #[inline(always)]
    pub(crate) fn head(&self, term: Term) -> Head {
        self.node(term).head().unwrap_or_else(|wide| self.terms.wide[wide].0)
    }

    #[inline(always)]
    pub(crate) fn children(&self, term: Term) -> &[Term] {
        let Terms { wide, arguments, .. } = &self.terms;
        self.node(term).children().unwrap_or_else(|place| &arguments[wide[place].1.clone()])
    }

    pub(super) fn node(&self, term: Term) -> &Node {
        &self.terms.nodes[term.index()]
    }

    /// The term with this head, which has this sort, and these children, which suit it.
    #[inline(always)]
    pub(super) fn intern(&mut self, head: Head, sort: Sort, children: &[Term]) -> Result<Term> {
        let Some(node) = Node::narrow(head, sort, children) else {
            return self.file_in_table(head, sort, children);
        };
        match (head, children) {
            (Head::Apply(Symbol(number)), []) => self.file_at(2 * number as usize + 1, node),
            (Head::Plus(count @ ..SMALL_NUMERALS), &[base]) if self.head(base) == Head::Zero => {
                self.file_at(2 * count as usize, node)
            }
            (_, []) => self.file_in_table(head, sort, children),
            _ => {
                let newest = node.ends[0].max(node.ends[1]);
                for between in 0..NEARBY {
                    match self.term(newest.index() + 1 + between) {
                        None => return self.push(node),
                        Some(term) if *self.node(term) == node => return Ok(term),
                        Some(_) => {}
                    }
                }
                self.file_in_table(head, sort, children)
            }
        }
    }

    fn file_at(&mut self, number: usize, node: Node) -> Result<Term> {
        if let Some(term) = self.terms.numbered.get(number) {
            return Ok(term);
        }
        // The list comes first: nothing may fail between making a term and filing it.
        self.budget.keep(size_of::<Term>() * number.saturating_sub(self.terms.numbered.0.len()))?;
        let term = self.push(node)?;
        self.terms.numbered.set(number, term);
        Ok(term)
    }

    #[inline(never)]
    fn file_in_table(&mut self, head: Head, sort: Sort, children: &[Term]) -> Result<Term> {
        // The table reads both ends of a 64-bit hash.
        let spread = |hash: u32| u64::from(hash) * 0x1_0000_0001;
        let hash = self.terms.hasher.hash_one((head, children)) as u32;
        let is_it = |&(other, term): &_| other == hash && self.view(term) == Ok((head, children));
        if let Some(&(_, term)) = self.terms.table.find(spread(hash), is_it) {
            return Ok(term);
        }
        let narrow = Node::narrow(head, sort, children);
        let node = narrow.map_or_else(|| self.add_wide(head, sort, children), Ok)?;
        let term = self.push(node)?;
        self.terms.table.insert_unique(spread(hash), (hash, term), |entry| spread(entry.0));
        Ok(term)
    }

    fn add_wide(&mut self, head: Head, sort: Sort, children: &[Term]) -> Result<Node> {
        self.budget.keep(BYTES_PER_WIDE_TERM + 2 * size_of_val(children))?;
        let Terms { wide, arguments, .. } = &mut self.terms;
        let place = NonZeroU32::MIN.saturating_add(word(wide.len())?);
        wide.push((head, arguments.len()..arguments.len() + children.len()));
        arguments.extend_from_slice(children);
        Ok(Node::wide(place, sort))
    }

    #[inline(always)]
    fn push(&mut self, node: Node) -> Result<Term> {
        self.budget.keep(BYTES_PER_TERM)?;
        let term = Term(NonZeroU32::MIN.saturating_add(word(self.terms.nodes.len())?));
        self.terms.nodes.push(node);
        self.give_summary(term, node);
        Ok(term)
    }
}
