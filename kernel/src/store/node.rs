//! A term's root as the store keeps it: three plain words, which are quick to compare.
//!
//! A root is narrow if it has at most two children, and any number in its head fits in 24 bits.
//! Otherwise it is wide, and its node only points into a list that the store keeps.

use core::num::NonZeroU32;

use crate::{Head, Sort, Symbol, Term};

/// Stands for the children of a leaf.
const PADDING: Term = Term(NonZeroU32::MIN);
/// The arity of a wide node.
const WIDE: u32 = 3;

// The kinds: one for each head, and one for wide nodes.
const ZERO: u32 = 0;
const PLUS: u32 = 1;
const PARAMETER: u32 = 2;
const BOUND: u32 = 3;
const SLOT: u32 = 4;
const APPLY: u32 = 5;
const TRUE: u32 = 6;
const FALSE: u32 = 7;
const NOT: u32 = 8;
const AND: u32 = 9;
const OR: u32 = 10;
const IMPLIES: u32 = 11;
const FORALL: u32 = 12;
const EXISTS: u32 = 13;
const EQUALS: u32 = 14;
const ELSEWHERE: u32 = 15;

/// Two narrow nodes are the same term exactly if they are equal.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub(super) struct Node {
    /// From the top: 24 bits for the number in its head, 4 for the kind, 2 for the sort, and 2
    /// for the arity.
    shape: u32,
    /// Its first child and its last, which may be the same.
    pub(super) ends: [Term; 2],
}

impl Node {
    /// The node, if the root is narrow. `sort` must be the head's.
    #[inline(always)]
    pub(super) fn narrow(head: Head, sort: Sort, children: &[Term]) -> Option<Node> {
        let (kind, number) = match head {
            Head::Zero => (ZERO, 0),
            Head::Plus(count) => (PLUS, count.try_into().ok()?),
            Head::Parameter(number) => (PARAMETER, number),
            Head::Bound(_, index) => (BOUND, index),
            Head::Slot(_, number) => (SLOT, number),
            Head::Apply(symbol) => (APPLY, symbol.0),
            Head::True => (TRUE, 0),
            Head::False => (FALSE, 0),
            Head::Not => (NOT, 0),
            Head::And => (AND, 0),
            Head::Or => (OR, 0),
            Head::Implies => (IMPLIES, 0),
            Head::Forall(bound) => (FORALL, bound as u32),
            Head::Exists(bound) => (EXISTS, bound as u32),
            Head::Equals(compared) => (EQUALS, compared as u32),
        };
        let fits = number < 1 << 24 && children.len() < WIDE as usize;
        let shape = number << 8 | kind << 4 | (sort as u32) << 2 | children.len() as u32;
        let ends = [children.first(), children.last()].map(|end| *end.unwrap_or(&PADDING));
        fits.then_some(Node { shape, ends })
    }

    /// The node for this place, counted from 1, in the store's list of wide terms.
    pub(super) fn wide(place: NonZeroU32, sort: Sort) -> Node {
        Node { shape: ELSEWHERE << 4 | (sort as u32) << 2 | WIDE, ends: [Term(place); 2] }
    }

    /// Its children or else, for a wide node, its index in the store's list.
    pub(super) fn children(&self) -> Result<&[Term], usize> {
        self.ends.get(..(self.shape & 3) as usize).ok_or(self.ends[0].index())
    }

    /// Its head or else, for a wide node, its index in the store's list.
    #[inline(always)]
    pub(super) fn head(&self) -> Result<Head, usize> {
        let number = self.shape >> 8;
        Ok(match self.shape >> 4 & 15 {
            ZERO => Head::Zero,
            PLUS => Head::Plus(number.into()),
            PARAMETER => Head::Parameter(number),
            BOUND => Head::Bound(self.sort(), number),
            SLOT => Head::Slot(self.sort(), number),
            APPLY => Head::Apply(Symbol(number)),
            TRUE => Head::True,
            FALSE => Head::False,
            NOT => Head::Not,
            AND => Head::And,
            OR => Head::Or,
            IMPLIES => Head::Implies,
            FORALL => Head::Forall(sort(number)),
            EXISTS => Head::Exists(sort(number)),
            EQUALS => Head::Equals(sort(number)),
            _ => return Err(self.ends[0].index()),
        })
    }

    pub(super) fn sort(&self) -> Sort {
        sort(self.shape >> 2)
    }

    pub(super) fn has_sort(&self, sort: Sort) -> bool {
        self.shape >> 2 & 3 == sort as u32
    }

    /// Whether it is a quantifier over this sort.
    pub(super) fn binds(&self, sort: Sort) -> bool {
        matches!(self.shape >> 4 & 15, FORALL | EXISTS) && self.shape >> 8 == sort as u32
    }

    /// Whether both have the same head, if this one is narrow.
    pub(super) fn has_head_of(&self, other: &Node) -> bool {
        self.shape == other.shape
    }
}

fn sort(code: u32) -> Sort {
    match code % 4 {
        0 => Sort::Nat,
        1 => Sort::Ind,
        _ => Sort::Prop,
    }
}
