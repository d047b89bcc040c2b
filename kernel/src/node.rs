//! A term's root as the store keeps it: a few plain words, which are quick to compare.

use core::num::NonZeroU32;

use crate::{Head, Sort, Symbol, Term};

/// A node holds so many children itself.
const NARROW: usize = 2;
/// Fills the places of the children that a node lacks.
const PADDING: Term = Term(NonZeroU32::MIN);

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub(crate) enum Kind {
    Zero,
    Plus,
    Parameter,
    Bound,
    Slot,
    Apply,
    True,
    False,
    Not,
    And,
    Or,
    Implies,
    ForallNat,
    ForallInd,
    ExistsNat,
    ExistsInd,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub(crate) kind: Kind,
    pub(crate) sort: Sort,
    /// The number of its children, or `NARROW + 1` if they are more than it can hold.
    arity: u8,
    /// The count, index or symbol of its head. In a wide application, the upper half says where
    /// the arguments start in the store's list.
    pub(crate) number: u64,
    children: [Term; NARROW],
    /// A term whose newest child this is. See `Store::intern`.
    pub(crate) parent: Option<Term>,
}

impl Node {
    /// A node with no children yet. The sort must be that of the head.
    #[inline(always)]
    pub(crate) fn new(head: Head, sort: Sort) -> Node {
        let (kind, number) = match head {
            Head::Zero => (Kind::Zero, 0),
            Head::Plus(count) => (Kind::Plus, count),
            Head::Parameter(number) => (Kind::Parameter, number.into()),
            Head::Bound(_, index) => (Kind::Bound, index.into()),
            Head::Slot(_, number) => (Kind::Slot, number.into()),
            Head::Apply(symbol) => (Kind::Apply, symbol.0.into()),
            Head::True => (Kind::True, 0),
            Head::False => (Kind::False, 0),
            Head::Not => (Kind::Not, 0),
            Head::And => (Kind::And, 0),
            Head::Or => (Kind::Or, 0),
            Head::Implies => (Kind::Implies, 0),
            Head::Forall(Sort::Nat) => (Kind::ForallNat, 0),
            Head::Forall(_) => (Kind::ForallInd, 0),
            Head::Exists(Sort::Nat) => (Kind::ExistsNat, 0),
            Head::Exists(_) => (Kind::ExistsInd, 0),
        };
        Node { kind, sort, arity: 0, number, children: [PADDING; NARROW], parent: None }
    }

    #[inline(always)]
    pub(crate) fn head(&self) -> Head {
        let word = self.number as u32;
        match self.kind {
            Kind::Zero => Head::Zero,
            Kind::Plus => Head::Plus(self.number),
            Kind::Parameter => Head::Parameter(word),
            Kind::Bound => Head::Bound(self.sort, word),
            Kind::Slot => Head::Slot(self.sort, word),
            Kind::Apply => Head::Apply(Symbol(word)),
            Kind::True => Head::True,
            Kind::False => Head::False,
            Kind::Not => Head::Not,
            Kind::And => Head::And,
            Kind::Or => Head::Or,
            Kind::Implies => Head::Implies,
            Kind::ForallNat => Head::Forall(Sort::Nat),
            Kind::ForallInd => Head::Forall(Sort::Ind),
            Kind::ExistsNat => Head::Exists(Sort::Nat),
            Kind::ExistsInd => Head::Exists(Sort::Ind),
        }
    }

    /// The symbol that it applies.
    #[inline(always)]
    pub(crate) fn symbol(&self) -> Option<Symbol> {
        (self.kind == Kind::Apply).then_some(Symbol(self.number as u32))
    }

    /// The sort of the variable that it binds.
    #[inline(always)]
    pub(crate) fn binds(&self) -> Option<Sort> {
        match self.kind {
            Kind::ForallNat | Kind::ExistsNat => Some(Sort::Nat),
            Kind::ForallInd | Kind::ExistsInd => Some(Sort::Ind),
            _ => None,
        }
    }

    /// The same head over these children, of which there are at most `NARROW`.
    #[inline(always)]
    pub(crate) fn over(self, children: &[Term]) -> Node {
        let child = |place: usize| children.get(place).copied().unwrap_or(PADDING);
        Node { arity: children.len() as u8, children: [child(0), child(1)], parent: None, ..self }
    }

    /// The same symbol, over arguments that start here in the store's list.
    pub(crate) fn over_wide(self, start: u32) -> Node {
        let number = u64::from(start) << 32 | u64::from(self.number as u32);
        Node { arity: NARROW as u8 + 1, number, ..self.over(&[]) }
    }

    /// Its children or else, for a wide application, where they start in the store's list.
    #[inline(always)]
    pub(crate) fn children(&self) -> Result<&[Term], usize> {
        self.children.get(..self.arity.into()).ok_or((self.number >> 32) as usize)
    }

    /// Two narrow nodes are the same term exactly if their keys are equal. A wide node has the
    /// key of no narrow one, as its symbol differs.
    #[inline(always)]
    pub(crate) fn key(&self) -> (Kind, Sort, u64, Term, Term) {
        (self.kind, self.sort, self.number, self.children[0], self.children[1])
    }
}
