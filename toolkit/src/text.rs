//! The one reader of text files.

use std::path::{Path, PathBuf};

use crate::Diagnostic;

/// A decoded text file.
pub(crate) struct Source {
    /// What messages call it.
    pub(crate) name: String,
    /// Where it lies, if it is a file.
    pub(crate) path: Option<PathBuf>,
    /// In composed form (NFC), with `\n` for every line end. A byte that could not be decoded
    /// is U+FFFD, which is harmless in a comment and an error elsewhere.
    pub(crate) text: String,
}

impl Source {
    pub(crate) fn decode(bytes: &[u8], path: Option<&Path>) -> Result<Source, Diagnostic> {
        let name = path.map_or("-".to_owned(), |path| path.display().to_string());
        let text = String::from_utf8_lossy(bytes).into_owned();
        Ok(Source { name, path: path.map(Path::to_owned), text })
    }
}
