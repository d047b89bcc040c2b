//! An error on its way out. It is cheap to make, and is put into words only if it is shown.

use std::io;

use silk_kernel::{Error, Limit};

use super::diagnostic::{Diagnostic, Status, gravest};
use super::source::{Source, Span};

pub(crate) type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub(crate) struct Failure(Box<Details>);

#[derive(Debug)]
struct Details {
    cause: Cause,
    span: Option<Span>,
    notes: Vec<String>,
}

#[derive(Debug)]
enum Cause {
    Kernel(Error),
    Words(Status, String),
    /// An error in another file, such as an import.
    Finished(Diagnostic),
    /// Two or more errors, none of which follows from another.
    Several(Vec<Failure>),
}

impl Failure {
    pub(crate) fn rejected(message: impl Into<String>) -> Self {
        Failure::new(Cause::Words(Status::Rejected, message.into()))
    }

    /// The file is in order, and states no theorem.
    pub(crate) fn only_declares(message: &str) -> Self {
        Diagnostic { only_declares: true, ..Diagnostic::new(Status::Rejected, message, &[]) }.into()
    }

    pub(crate) fn is_lack_of_theorem(&self) -> bool {
        matches!(self.0.cause, Cause::Finished(Diagnostic { only_declares: true, .. }))
    }

    pub(crate) fn declined(message: impl Into<String>) -> Self {
        Failure::new(Cause::Words(Status::Declined, message.into()))
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Failure::new(Cause::Words(Status::Usage, message.into()))
    }

    fn new(cause: Cause) -> Self {
        Failure(Box::new(Details { cause, span: None, notes: Vec::new() }))
    }

    /// Fails with all of these, if there are any.
    pub(crate) fn unless_any(failures: Vec<Failure>) -> Result<()> {
        let mut all = Vec::from_iter(failures.into_iter().flat_map(Failure::into_each));
        match all.len() {
            0 | 1 => all.pop().map_or(Ok(()), Err),
            _ => Err(Failure::new(Cause::Several(all))),
        }
    }

    /// The single errors that it stands for.
    pub(crate) fn into_each(self) -> impl Iterator<Item = Failure> {
        let span = self.span();
        let all = if let Cause::Several(all) = self.0.cause { all } else { vec![self] };
        all.into_iter().map(move |one| span.iter().cloned().fold(one, Failure::at))
    }

    pub(crate) fn span(&self) -> Option<Span> {
        self.0.span.clone()
    }

    /// Whether the work or the memory is used up, so that nothing more can be done.
    pub(crate) fn is_exhaustion(&self) -> bool {
        match &self.0.cause {
            Cause::Several(all) => all.iter().any(Failure::is_exhaustion),
            cause => matches!(cause, Cause::Kernel(Error::Limit(Limit::Work | Limit::Memory))),
        }
    }

    /// Places the failure, unless something nearer to it has.
    pub(crate) fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Takes the words of another failure as notes.
    pub(crate) fn because_of(mut self, reason: Failure) -> Self {
        let Diagnostic { message, notes, .. } =
            reason.into_diagnostic(&|error| silk_certs::explain(error, &|_| "…".into(), &[]), None);
        self.0.notes.extend([message].into_iter().chain(notes));
        self
    }

    pub(crate) fn kernel_error(&self) -> Option<Error> {
        if let Cause::Kernel(error) = self.0.cause { Some(error) } else { None }
    }

    /// A caller that tries one thing after another must pass on what is not `Rejected`.
    pub(crate) fn status(&self) -> Status {
        match &self.0.cause {
            Cause::Kernel(Error::Limit(_)) => Status::Declined,
            Cause::Kernel(_) => Status::Rejected,
            Cause::Words(status, _) | Cause::Finished(Diagnostic { status, .. }) => *status,
            Cause::Several(all) => gravest(all.iter().map(Failure::status)),
        }
    }

    /// `explain` has the words for an error of the kernel.
    pub(crate) fn into_diagnostic(
        self,
        explain: &dyn Fn(Error) -> String,
        source: Option<&Source>,
    ) -> Diagnostic {
        let status = self.status();
        let Details { cause, span, notes } = *self.0;
        let message = match cause {
            Cause::Kernel(error) => explain(error),
            Cause::Words(_, message) => message,
            Cause::Finished(diagnostic) => return diagnostic,
            Cause::Several(all) => {
                let placed = all.into_iter().map(|one| span.iter().cloned().fold(one, Failure::at));
                let all = placed.map(|one| one.into_diagnostic(explain, source));
                return Diagnostic::of_all(all.collect()).expect("there are several");
            }
        };
        let diagnostic = Diagnostic::new(status, &message, &notes);
        match source.zip(span) {
            Some((source, span)) => diagnostic.in_source(source, span),
            None => diagnostic,
        }
    }
}

pub(crate) fn too_deep(max_depth: u64) -> Failure {
    Failure::declined(format!("this is nested more than {max_depth} deep"))
        .note("--max-depth raises the limit")
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure::new(Cause::Kernel(error))
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Failure::new(Cause::Finished(diagnostic))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Diagnostic::from(error).into()
    }
}

/// [`Failure::at`], for a result.
pub(crate) trait At<T> {
    fn at(self, span: &Span) -> Result<T>;
}

impl<T, E: Into<Failure>> At<T> for std::result::Result<T, E> {
    fn at(self, span: &Span) -> Result<T> {
        self.map_err(|error| error.into().at(span.clone()))
    }
}
