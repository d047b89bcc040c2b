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
    /// A narrow sequent fits here, and never allocates.
    few: [Option<(Side, Term)>; 6],
    /// What found no room there, with its multiplicity.
    more: BTreeMap<(Side, Term), usize>,
}

impl Sequent {
    /// Every occurrence of a formula, with its side, in no promised order.
    pub fn formulas(&self) -> impl Iterator<Item = (Side, Term)> {
        let more = self.more.iter().flat_map(|(&entry, &count)| iter::repeat_n(entry, count));
        self.few.iter().flatten().copied().chain(more)
    }

    /// Whether the formula stands on that side.
    #[inline]
    pub fn contains(&self, side: Side, formula: Term) -> bool {
        self.few.contains(&Some((side, formula))) || self.more.contains_key(&(side, formula))
    }

    /// Adds one occurrence.
    #[inline]
    pub fn add(&mut self, side: Side, formula: Term) {
        match self.few.iter_mut().find(|place| place.is_none()) {
            Some(place) => *place = Some((side, formula)),
            None => *self.more.entry((side, formula)).or_default() += 1,
        }
    }

    /// Takes one occurrence away.
    #[inline]
    pub fn remove(&mut self, side: Side, formula: Term) -> Result<()> {
        let entry = (side, formula);
        if let Some(place) = self.few.iter_mut().find(|place| **place == Some(entry)) {
            *place = None;
        } else if self.more.get(&entry) == Some(&1) {
            self.more.remove(&entry);
        } else {
            *self.more.get_mut(&entry).ok_or(Error::Missing(side, formula))? -= 1;
        }
        Ok(())
    }

    /// Adds all of the other sequent, at the cost of the narrower one. Returns that cost.
    #[inline]
    pub(crate) fn join(&mut self, mut other: Sequent) -> usize {
        for &(side, formula) in other.few.iter().flatten() {
            self.add(side, formula);
        }
        if other.more.is_empty() {
            return 0;
        }
        if self.more.len() < other.more.len() {
            mem::swap(&mut self.more, &mut other.more);
        }
        for (&entry, &count) in &other.more {
            let total = self.more.entry(entry).or_default();
            *total = total.saturating_add(count);
        }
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
    #[inline]
    fn from_iter<I: IntoIterator<Item = (Side, Term)>>(formulas: I) -> Self {
        let mut sequent = Sequent::default();
        formulas.into_iter().for_each(|(side, formula)| sequent.add(side, formula));
        sequent
    }
}
