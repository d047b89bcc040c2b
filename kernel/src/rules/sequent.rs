//! Sequents as multisets that are edited in place.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::{iter, mem};

use crate::{Error, Result, Term};

/// A side of the turnstile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// The antecedent.
    Left,
    /// The succedent.
    Right,
}

/// A sequent as someone wrote it down. The order of its formulas carries no meaning.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Statement {
    /// The antecedent.
    pub left: Vec<Term>,
    /// The succedent.
    pub right: Vec<Term>,
}

impl Statement {
    /// Every formula, with its side.
    pub fn formulas(&self) -> impl Iterator<Item = (Side, Term)> {
        let left = self.left.iter().map(|&formula| (Side::Left, formula));
        left.chain(self.right.iter().map(|&formula| (Side::Right, formula)))
    }
}

/// A multiset of formulas with their sides. Holding one proves nothing.
#[derive(Clone, Debug, Default)]
pub struct Sequent {
    /// For each side. A narrow sequent fits here, and never allocates.
    few: [[Option<Term>; 4]; 2],
    /// What found no room there, with its multiplicity.
    more: BTreeMap<(Side, Term), usize>,
}

impl Sequent {
    /// A ⊢ A.
    #[inline(always)]
    pub(crate) fn axiom(formula: Term) -> Self {
        Sequent { few: [[Some(formula), None, None, None]; 2], more: BTreeMap::new() }
    }

    /// Every occurrence of a formula, with its side, in no promised order.
    pub fn formulas(&self) -> impl Iterator<Item = (Side, Term)> {
        let more = self.more.iter().flat_map(|(&entry, &count)| iter::repeat_n(entry, count));
        let few =
            |side| self.few[side as usize].iter().flatten().map(move |&formula| (side, formula));
        few(Side::Left).chain(few(Side::Right)).chain(more)
    }

    /// Some of the formulas on that side: all, in a sequent that has always been narrow.
    #[inline(always)]
    pub(crate) fn first_few(&self, side: Side) -> impl Iterator<Item = Term> {
        self.few[side as usize].iter().rev().flatten().copied()
    }

    /// Whether the formula stands on that side.
    pub fn contains(&self, side: Side, formula: Term) -> bool {
        self.few[side as usize].contains(&Some(formula)) || self.more.contains_key(&(side, formula))
    }

    /// Adds one occurrence.
    #[inline(always)]
    pub fn add(&mut self, side: Side, formula: Term) {
        match self.few[side as usize].iter_mut().find(|place| place.is_none()) {
            Some(place) => *place = Some(formula),
            None => self.add_more((side, formula), 1),
        }
    }

    /// Takes one occurrence away.
    #[inline(always)]
    pub fn remove(&mut self, side: Side, formula: Term) -> Result<()> {
        match self.few[side as usize].iter_mut().find(|place| **place == Some(formula)) {
            Some(place) => *place = None,
            None => self.remove_more((side, formula)).ok_or(Error::Missing(side, formula))?,
        }
        Ok(())
    }

    #[cold]
    fn add_more(&mut self, entry: (Side, Term), count: usize) {
        let total = self.more.entry(entry).or_default();
        *total = total.saturating_add(count);
    }

    #[cold]
    fn remove_more(&mut self, entry: (Side, Term)) -> Option<()> {
        match self.more.get_mut(&entry)? {
            1 => _ = self.more.remove(&entry),
            count => *count -= 1,
        }
        Some(())
    }

    /// Adds all of the other sequent, at the cost of the narrower one. Returns that cost.
    #[inline(always)]
    pub(crate) fn join(&mut self, other: &mut Sequent) -> usize {
        for side in [Side::Left, Side::Right] {
            for &formula in other.few[side as usize].iter().flatten() {
                self.add(side, formula);
            }
        }
        if other.more.is_empty() { 0 } else { self.join_more(other) }
    }

    #[cold]
    fn join_more(&mut self, other: &mut Sequent) -> usize {
        if self.more.len() < other.more.len() {
            mem::swap(&mut self.more, &mut other.more);
        }
        other.more.iter().for_each(|(&entry, &count)| self.add_more(entry, count));
        other.more.len()
    }

    /// Checks that this is the multiset of exactly these formulas.
    pub(crate) fn require_equal(mut self, to: impl Iterator<Item = (Side, Term)>) -> Result<()> {
        for (side, formula) in to {
            self.remove(side, formula)?;
        }
        self.formulas().next().map_or(Ok(()), |(side, formula)| Err(Error::Surplus(side, formula)))
    }
}

impl FromIterator<(Side, Term)> for Sequent {
    fn from_iter<I: IntoIterator<Item = (Side, Term)>>(formulas: I) -> Self {
        let mut sequent = Sequent::default();
        formulas.into_iter().for_each(|(side, formula)| sequent.add(side, formula));
        sequent
    }
}
