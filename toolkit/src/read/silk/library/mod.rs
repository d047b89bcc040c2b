//! The text of the library that `use arithmetic` gives. `docs/arithmetic.md` lists what it has.

use crate::error::Source;

/// Each part may use those before it. They are read as one file. A lemma is proved on its own, so
/// none may be joined by `and schema`.
const TEXT: &str = concat!(
    "use equality use induction\n",
    include_str!("definitions.silk"),
    include_str!("strong.silk"),
    include_str!("core.silk"),
);

pub(super) fn source() -> Source {
    let name = "the library of 'use arithmetic'".to_owned();
    Source { name, path: None, text: TEXT.to_owned(), quotations: Vec::new() }
}
