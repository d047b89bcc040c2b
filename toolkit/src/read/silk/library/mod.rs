//! The text of the library that `use arithmetic` gives. `docs/arithmetic.md` lists what it has.

use crate::error::{Failure, Source};
use crate::terms::is_inner_lemma;

/// Each part may use those before it. They are read as one file. A lemma is proved on its own, so
/// none may be joined by `and schema`.
const TEXT: &str = concat!(
    "use equality use induction\n",
    include_str!("definitions.silk"),
    include_str!("strong.silk"),
    include_str!("core.silk"),
    include_str!("products.silk"),
    include_str!("powers.silk"),
    include_str!("subtraction.silk"),
    include_str!("extremes.silk"),
    include_str!("division.silk"),
    include_str!("divisibility.silk"),
    include_str!("factorial.silk"),
    include_str!("gcd.silk"),
    include_str!("primes.silk"),
    include_str!("parity.silk"),
);

/// Whether it has an item of such a kind with this name.
pub(super) fn has(kinds: &[&str], name: &str) -> bool {
    TEXT.lines().any(|line| {
        let mut words = line.split([' ', '(']);
        words.next().is_some_and(|kind| kinds.contains(&kind)) && words.next() == Some(name)
    })
}

/// Suggests the library for a name that a file lacks, if it has an item of that kind and name.
pub(super) fn suggest(failure: Failure, kinds: &[&str], name: &str) -> Failure {
    match has(kinds, name) && !is_inner_lemma(name) {
        true => failure.note(format!("'use arithmetic' at the top of the file gives {name}")),
        false => failure,
    }
}

pub(super) fn source() -> Source {
    let name = "the library of 'use arithmetic'".to_owned();
    Source { name, path: None, text: TEXT.to_owned(), quotations: Vec::new() }
}
