//! The errors of a buffer, each at a stretch of it.

use std::ops::Range;
use std::path::Path;

use super::buffer::{Buffer, Site};
use super::positions::Position;
use crate::error::{Source, Span};
use crate::read::silk::{Draft, Lexeme, Memory, Review, words};
use crate::read::{certified, checked};
use crate::{Diagnostic, Location};

/// An error of a buffer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// What is at fault. For an error in an import, that is the `import` line.
    pub range: Range<Position>,
    /// The error, as [`crate::read()`] gives it.
    pub error: Diagnostic,
    /// Where an error in an import is.
    pub origin: Option<Site>,
}

/// An `import` line, and the files that are first read for it.
struct ImportLine {
    span: Span,
    path: String,
    files: Vec<String>,
}

impl Buffer {
    /// All its errors, but for that it is empty or states no theorem.
    ///
    /// A lemma that the memory knows is not checked again, and then no certificate is made for the
    /// kernel to verify. So no problems is not yet a verdict.
    pub fn problems(&self, memory: &Memory) -> Vec<Problem> {
        self.review(Review { memory, is_afresh: false, wanted: None })
    }

    /// [`Buffer::problems`] with all the work of [`crate::read()`]. The memory is only filled.
    pub fn problems_afresh(&self, memory: &Memory) -> Vec<Problem> {
        self.review(Review { memory, is_afresh: true, wanted: None })
    }

    fn review(&self, review: Review) -> Vec<Problem> {
        let (bytes, path) = (self.written.text.as_bytes(), self.path.as_deref());
        let (imports, error) = match self.draft().zip(self.source.as_ref()) {
            Some((draft, source)) => (
                import_lines(&draft),
                match draft.check(review).0 {
                    Ok(Some(proof)) => certified(proof, source, &self.options).err(),
                    outcome => outcome.err(),
                },
            ),
            None => (Vec::new(), checked(bytes, path, &self.options).err()),
        };
        let Some(all) = error.filter(|error| !error.only_declares) else { return Vec::new() };
        let own = Source::decode(bytes, path).ok();
        let place = |error: &Diagnostic| {
            let (span, origin) = match (&error.location, &own) {
                (Some(place @ Location::Text { file, .. }), Some(own)) => {
                    if *file == silk_certs::printable(&own.name) {
                        (span_of(place, &own.text), None)
                    } else {
                        let origin = self.site_in(Path::new(file), |text| span_of(place, text));
                        (line_that_imports(&imports, file), origin)
                    }
                }
                _ => (0..0, None),
            };
            Problem { range: self.written.range(&span), error: error.clone(), origin }
        };
        all.errors().iter().map(place).collect()
    }
}

/// The offsets of a place in its decoded text.
fn span_of(place: &Location, text: &str) -> Span {
    let &Location::Text { line, column, end, .. } = place else { return 0..0 };
    let offset = |(line, column): (usize, usize)| {
        let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
        text[start..].char_indices().nth(column - 1).map_or(text.len(), |found| start + found.0)
    };
    offset((line, column))..offset(end)
}

fn import_lines(draft: &Draft) -> Vec<ImportLine> {
    let mut texts = draft.texts();
    let Some(own) = texts.pop() else { return Vec::new() };
    let mut lines = Vec::new();
    for span in own.items.iter().filter(|&span| own.source.text[span.clone()].starts_with("import"))
    {
        let item = words(&own.source.text, span.clone());
        let Some(path) = item.iter().find(|word| word.kind == Lexeme::Path) else { continue };
        let path = own.source.as_written(path.span.start + 1..path.span.end - 1).to_owned();
        // A file comes after those that it imports.
        let last = texts.iter().rposition(|text| Path::new(&text.source.name).ends_with(&path));
        let read = texts.drain(..last.map_or(0, |last| last + 1));
        let files = read.map(|text| text.source.name.clone()).collect();
        lines.push(ImportLine { span: span.clone(), path, files });
    }
    lines
}

fn line_that_imports(lines: &[ImportLine], file: &str) -> Span {
    let line = lines.iter().find(|line| line.files.iter().any(|name| name == file));
    let line = line.or_else(|| lines.iter().find(|line| Path::new(file).ends_with(&line.path)));
    line.or(lines.first()).map_or(0..0, |line| line.span.clone())
}
