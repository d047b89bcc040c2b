//! A certificate as text, one record a line, and back. `docs/dump.md` describes the text.

mod assemble;
mod notes;
mod write;

pub use assemble::assemble;
pub use write::dump;

/// The first word of a dump.
const HEADER: &str = "certificate";

/// The entry of a table at a number that a certificate holds.
fn entry<T>(table: &[T], number: u64) -> Option<&T> {
    table.get(usize::try_from(number).ok()?)
}

/// The number of the term that a reference means, where `terms` term records came before it.
fn referent(terms: usize, distance: u64) -> Option<usize> {
    terms.checked_sub(1)?.checked_sub(usize::try_from(distance).ok()?)
}
