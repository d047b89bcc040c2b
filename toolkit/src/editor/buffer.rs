//! A text in an editor.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::positions::{ColumnUnit, Position, WrittenText, floor};
use crate::error::{Source, Span};
use crate::read::as_text;
use crate::read::silk::Draft;
use crate::read::text::to_unicode;
use crate::{Format, Options};

/// One version of a text, saved or not. However broken it is, every question gets an answer.
pub struct Buffer {
    pub(super) written: WrittenText,
    pub(super) path: Option<PathBuf>,
    pub(super) options: Options,
    /// Nothing, unless it is a `.silk` text.
    pub(super) source: Option<Source>,
}

/// A stretch of the buffer or of another file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Site {
    /// The file, unless it is the buffer itself.
    pub file: Option<PathBuf>,
    /// The stretch.
    pub range: Range<Position>,
}

impl Buffer {
    /// The path is where its imports are looked for, in [`Options::files`].
    pub fn new(text: &str, path: Option<&Path>, unit: ColumnUnit, options: &Options) -> Self {
        let source = match as_text(text.as_bytes(), path, options) {
            Ok(Some((source, format))) => (format == Format::Silk).then_some(source),
            _ => text.trim().is_empty().then(|| Source::of_plain(String::new())),
        };
        let (written, path) = (WrittenText::new(text.to_owned(), unit), path.map(Path::to_owned));
        Buffer { written, path, options: options.clone(), source }
    }

    pub(super) fn draft(&self) -> Option<Draft<'_>> {
        self.source.as_ref().map(|source| Draft::read(source, &self.options))
    }

    pub(super) fn decoded(&self) -> &str {
        self.source.as_ref().map_or("", |source| &source.text)
    }

    pub(super) fn offset(&self, position: Position) -> usize {
        floor(self.decoded(), self.written.offset(position))
    }

    /// A place in an imported text. `span` finds it in the decoded form.
    pub(super) fn site_in(&self, file: &Path, span: impl FnOnce(&str) -> Span) -> Option<Site> {
        let bytes = self.options.files.read(file).ok()?;
        let span = span(&Source::decode(&bytes, None).ok()?.text);
        let range =
            WrittenText::new(to_unicode(&bytes).into_owned(), self.written.unit()).range(&span);
        Some(Site { file: Some(file.to_owned()), range })
    }
}
