//! Work and memory are counted, so that every check ends.

use crate::{Error, Result};

/// How much one check may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Units of work. A unit is one step, or one visit to a term.
    pub work: u64,
    /// Bytes, by the kernel's own generous estimate.
    pub memory: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { work: 100_000_000, memory: 1 << 30 }
    }
}

/// What ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::work`].
    Work,
    /// [`Limits::memory`].
    Memory,
    /// A machine word: 64 bits for a numeral, 32 for a handle or an index.
    Word,
}

pub(crate) const OVERFLOW: Error = Error::Limit(Limit::Word);

/// What is left of the limits.
#[derive(Clone, Debug)]
pub(crate) struct Budget(pub(crate) Limits);

impl Budget {
    pub(crate) fn work(&mut self, units: usize) -> Result<()> {
        self.0.work = self.0.work.checked_sub(units as u64).ok_or(Error::Limit(Limit::Work))?;
        Ok(())
    }

    /// Pays for memory that is kept.
    pub(crate) fn keep(&mut self, bytes: usize) -> Result<()> {
        self.borrow(bytes)?;
        self.0.memory -= bytes as u64;
        Ok(())
    }

    /// Checks that there is room for memory that will be given back.
    pub(crate) fn borrow(&self, bytes: usize) -> Result<()> {
        require(bytes as u64 <= self.0.memory, Error::Limit(Limit::Memory))
    }
}

pub(crate) fn require(condition: bool, otherwise: Error) -> Result<()> {
    if condition { Ok(()) } else { Err(otherwise) }
}

/// A count as a 32-bit word, with room to add one.
pub(crate) fn word(count: usize) -> Result<u32> {
    u32::try_from(count).ok().filter(|&count| count != u32::MAX).ok_or(OVERFLOW)
}
