//! A text that errors point into.

use std::ops::Range;
use std::path::PathBuf;

/// Byte offsets in the text of a [`Source`].
pub(crate) type Span = Range<usize>;

/// A decoded text file.
pub(crate) struct Source {
    /// What messages call it.
    pub(crate) name: String,
    /// Where it lies, if it is a file.
    pub(crate) path: Option<PathBuf>,
    /// In composed form (NFC), with `\n` for every line end and a space for every other blank. A
    /// byte that could not be decoded is U+FFFD, which is harmless in a comment and an error elsewhere.
    pub(crate) text: String,
    /// What stood between two double quotes, where `text` has something else, by its offset there.
    pub(crate) quotations: Vec<(usize, String)>,
}

impl Source {
    /// A text that needs no decoding, and is in no file.
    pub(crate) fn of_plain(text: String) -> Self {
        Source { name: "-".to_owned(), path: None, text, quotations: Vec::new() }
    }

    /// What stands on one line between two double quotes, with its own blanks and accents. Names
    /// of files that differ only in those are names of different files.
    pub(crate) fn as_written(&self, inside: Span) -> &str {
        match self.quotations.binary_search_by_key(&inside.start, |quotation| quotation.0) {
            Ok(found) => &self.quotations[found].1,
            Err(_) => &self.text[inside],
        }
    }
}
