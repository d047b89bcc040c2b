//! An error as its user sees it.

use std::ops::Range;
use std::{fmt, io};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use silk_certs::{Cause, Failure, printable};

use super::source::Source;

/// A report shows at most so many bytes of source, and so many on either side of them.
const LONGEST_SPAN: usize = 600;
const LONGEST_MARGIN: usize = 120;

/// After so many errors in one file, no more are looked for.
pub(crate) const MOST_ERRORS: usize = 100;

/// What kind of error it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The input is wrong or damaged.
    Rejected,
    /// No opinion: a limit, an unsupported feature, or a search that gave up.
    Declined,
    /// The request makes no sense, or a file can't be read or written.
    Usage,
}

/// Where an error lies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// In a text. Lines and columns count from 1.
    #[non_exhaustive]
    Text {
        /// The file, which may be one that the input imports.
        file: String,
        /// The line.
        line: usize,
        /// The column, in characters.
        column: usize,
        /// The line and the column just past the text that is at fault.
        end: (usize, usize),
    },
    /// In a certificate.
    Certificate(silk_certs::Place),
}

/// An error, with its place and its cause. Its texts are safe for a terminal.
///
/// If a file has several errors, the fields are those of the first, but for the status.
/// [`Diagnostic::errors`] has them all, and so has the `Display` form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What kind of error it is. Of several, a rejection outranks the others.
    pub status: Status,
    /// The cause, in one line.
    pub message: String,
    /// More about it: what was found, or what to try.
    pub notes: Vec<String>,
    /// The place.
    pub location: Option<Location>,
    /// All of that with the source line, if the place is in a text.
    pub report: Option<String>,
    /// Nothing is wrong with the file but that it has no theorem: it holds declarations,
    /// definitions or axioms alone.
    pub only_declares: bool,
    /// Empty if this is the only error.
    pub(super) all: Box<[Diagnostic]>,
}

impl Diagnostic {
    pub(crate) fn new(status: Status, message: &str, notes: &[String]) -> Self {
        let notes = notes.iter().map(|note| printable_lines(note)).collect();
        Diagnostic {
            status,
            message: printable(message),
            notes,
            location: None,
            report: None,
            only_declares: false,
            all: Box::default(),
        }
    }

    /// Each error with its own status, in the order of the text, those of imports first. There is
    /// at least one.
    pub fn errors(&self) -> &[Diagnostic] {
        if self.all.is_empty() { std::slice::from_ref(self) } else { &self.all }
    }

    /// One for all of these single errors, if there are any.
    pub(crate) fn of_all(mut all: Vec<Diagnostic>) -> Option<Self> {
        if all.len() < 2 {
            return all.pop();
        }
        let status = gravest(all.iter().map(|error| error.status));
        if all.len() > MOST_ERRORS {
            all.truncate(MOST_ERRORS);
            let message =
                format!("there are more than {MOST_ERRORS} errors, and the rest are left out");
            all.push(Diagnostic::new(status, &message, &[]));
        }
        let first = all[0].clone();
        Some(Diagnostic { status, all: all.into(), ..first })
    }

    pub(crate) fn in_source(mut self, source: &Source, span: Range<usize>) -> Self {
        let text = &source.text[..];
        let start = floor(text, span.start);
        let end = floor(text, span.end.clamp(start, start + LONGEST_SPAN));
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[end..].find('\n').map_or(text.len(), |length| end + length);
        let line = 1 + text[..start].matches('\n').count();
        let column = 1 + text[line_start..start].chars().count();
        let marked = &text[start..floor(text, span.end.max(start))];
        let past = match marked.rsplit_once('\n') {
            Some((_, last)) => (line + marked.matches('\n').count(), 1 + last.chars().count()),
            None => (line, column + marked.chars().count()),
        };

        let first = line_start.max(floor(text, start.saturating_sub(LONGEST_MARGIN)));
        let last = line_end.min(floor(text, end + LONGEST_MARGIN));
        let [before, marked, after] =
            [first..start, start..end, end..last].map(|part| printable_lines(&text[part]));
        let file = printable(&source.name);
        let snippet = Snippet::source(format!("{before}{marked}{after}"))
            .path(&file)
            .line_start(line)
            .annotation(AnnotationKind::Primary.span(before.len()..before.len() + marked.len()));
        let notes = self.notes.iter().map(|note| Level::NOTE.message(note));
        let group = Level::ERROR.primary_title(&self.message).element(snippet).elements(notes);
        self.report = Some(Renderer::plain().render(&[group]));
        self.location = Some(Location::Text { file, line, column, end: past });
        self
    }
}

/// The status of a file with errors of these kinds.
pub(super) fn gravest(statuses: impl Iterator<Item = Status> + Clone) -> Status {
    let occurs = |status: &Status| statuses.clone().any(|other| other == *status);
    [Status::Rejected, Status::Usage].into_iter().find(occurs).unwrap_or(Status::Declined)
}

/// The nearest character boundary that is not past the offset.
fn floor(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
}

fn printable_lines(text: &str) -> String {
    text.replace('\t', " ").split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

impl From<Failure> for Diagnostic {
    fn from(failure: Failure) -> Self {
        let status = match failure.cause {
            Cause::Io(_) => Status::Usage,
            _ if failure.is_declined() => Status::Declined,
            _ => Status::Rejected,
        };
        let location = failure.place.map(Location::Certificate);
        Diagnostic { location, ..Diagnostic::new(status, &failure.cause.to_string(), &[]) }
    }
}

impl From<io::Error> for Diagnostic {
    fn from(error: io::Error) -> Self {
        Diagnostic::new(Status::Usage, &error.to_string(), &[])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let [first, others @ ..] = &self.all[..] {
            write!(f, "{first}")?;
            return others.iter().try_for_each(|error| write!(f, "\n\n{error}"));
        }
        if let Some(report) = &self.report {
            return f.write_str(report);
        }
        if let Some(Location::Certificate(place)) = &self.location {
            write!(f, "record {} (byte {}): ", place.record, place.byte)?;
        }
        f.write_str(&self.message)?;
        self.notes.iter().try_for_each(|note| write!(f, "\n  note: {note}"))
    }
}

impl std::error::Error for Diagnostic {}
