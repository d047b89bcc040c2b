//! Problems and derivations as lists of records, with closed formulas and `=` as identity.

mod formulas;
mod framing;
mod skolem_note;
mod sources;

use std::env;
use std::path::{Path, PathBuf};

use silk_kernel::Term;

use self::formulas::{ClosedFormulas, SymbolTable};
use crate::Options;
use crate::error::{At, Failure, Result, Source, Span};
use crate::read::common::Token;
use crate::read::tptp::syntax::{self, Annotated, Language, Syntax, TptpInput, unquoted};
use crate::terms::Terms;

pub(crate) use framing::is_derivation;
pub(super) use sources::{Basis, Citation, ClauseRule, Introduction};

/// Includes that nest deeper, or are more, are declined.
const DEEPEST_INCLUDE: usize = 32;
const MOST_INCLUDES: usize = 4096;

pub(super) struct TstpRecord {
    pub(super) name: String,
    pub(super) role: String,
    pub(super) formula: Term,
    pub(super) basis: Basis,
    /// Of its name, or of the `include` that brought it.
    pub(super) span: Span,
}

impl TstpRecord {
    pub(super) fn is_conjecture(&self) -> bool {
        self.role == "conjecture"
    }
}

/// Reads a problem and then its derivation, which share their symbols.
pub(super) struct RecordLoader<'a> {
    terms: &'a mut Terms,
    options: &'a Options,
    symbols: SymbolTable,
    /// The files that are being read, from the outside in.
    open: Vec<PathBuf>,
    includes: usize,
}

impl<'a> RecordLoader<'a> {
    pub(super) fn new(terms: &'a mut Terms, options: &'a Options) -> Self {
        terms.uses_identity = true;
        let (symbols, open, includes) = Default::default();
        RecordLoader { terms, options, symbols, open, includes }
    }

    /// Every record of a problem is an input, whatever its source says.
    pub(super) fn problem(&mut self, source: &Source) -> Result<Vec<TstpRecord>> {
        self.records(source, &source.text, false)
    }

    pub(super) fn derivation(&mut self, source: &Source) -> Result<Vec<TstpRecord>> {
        self.records(source, &framing::without_surroundings(&source.text), true)
    }

    /// Does a job on another file, whose errors point into that.
    pub(super) fn in_file<T>(
        &mut self,
        path: &Path,
        job: impl FnOnce(&mut Self, &Source) -> Result<T>,
    ) -> Result<T> {
        let bytes = self.options.read_file(path);
        let unread = |error| Failure::usage(format!("cannot read {}: {error}", path.display()));
        let source = Source::decode(&bytes.map_err(unread)?, Some(path))
            .map_err(|error| Failure::usage(format!("{}: {}", path.display(), error.message)))?;
        job(self, &source).map_err(|failure| failure.diagnose(self.terms, Some(&source)).into())
    }

    fn records(&mut self, source: &Source, text: &str, is_proof: bool) -> Result<Vec<TstpRecord>> {
        let (syntax, mut records) = (syntax::parse(text, self.options)?, Vec::new());
        for input in &syntax.inputs {
            match input {
                TptpInput::Annotated(annotated) => {
                    records.push(self.record(&syntax, annotated, is_proof).at(&annotated.span)?);
                }
                TptpInput::Include { file, selection, span } => {
                    let found = self.include(source, file, selection, is_proof).at(span)?;
                    records.extend(found.into_iter().map(|record| record.placed_at(span)));
                }
            }
        }
        Ok(records)
    }

    fn record(
        &mut self,
        syntax: &Syntax,
        record: &Annotated,
        is_proof: bool,
    ) -> Result<TstpRecord> {
        let role = record.role.text;
        let (false, [], &[expr]) =
            (record.language == Language::Fot, &record.sequent.left[..], &record.sequent.right[..])
        else {
            return Err(Failure::declined(
                "TSTP is read with formulas only, not sequents or terms",
            ));
        };
        if matches!(role, "question" | "type" | "logic" | "interpretation" | "let")
            || role.starts_with("fi_")
        {
            let message = format!("the role `{role}` is not supported");
            return Err(Failure::declined(message).at(record.role.span()));
        }
        let mut formulas = ClosedFormulas::new(syntax, self.terms, &mut self.symbols);
        let formula = formulas.read(expr, None)?;
        let basis = match record.source.filter(|_| is_proof) {
            Some(source) => sources::basis(syntax, source, &mut formulas)?,
            None => Basis::Input(None),
        };
        let name = unquoted(record.name.text).into_owned();
        Ok(TstpRecord { name, role: role.to_owned(), formula, basis, span: record.name.span() })
    }

    fn include(
        &mut self,
        source: &Source,
        file: &Token,
        selection: &[Token],
        is_proof: bool,
    ) -> Result<Vec<TstpRecord>> {
        let name = unquoted(file.text);
        let beside = source.path.as_deref().and_then(Path::parent).map(Path::to_owned);
        let folders = [beside, Some(PathBuf::new()), env::var_os("TPTP").map(PathBuf::from)];
        let mut paths = folders.into_iter().flatten().map(|folder| folder.join(&*name));
        let found = paths.find_map(|path| Some((self.options.files.canonical(&path).ok()?, path)));
        let (identity, path) = found.ok_or_else(|| {
            Failure::usage(format!("cannot find the included file {}", file.text))
                .note("it is looked for beside this file, in the working folder, and in $TPTP")
        })?;
        self.includes += 1;
        if self.open.contains(&identity) {
            return Err(Failure::rejected(format!("{} includes itself", file.text)));
        } else if self.open.len() == DEEPEST_INCLUDE || self.includes > MOST_INCLUDES {
            return Err(Failure::declined("there are too many includes, or they nest too deep"));
        }
        self.open.push(identity);
        let mut records =
            self.in_file(&path, |loader, source| loader.records(source, &source.text, is_proof))?;
        self.open.pop();
        let wanted: Vec<_> = selection.iter().map(|name| unquoted(name.text)).collect();
        if let Some(lost) = wanted.iter().find(|name| records.iter().all(|r| r.name != **name)) {
            return Err(Failure::rejected(format!("{} has no formula `{lost}`", file.text)));
        }
        records
            .retain(|record| wanted.is_empty() || wanted.iter().any(|name| record.name == *name));
        Ok(records)
    }
}

impl TstpRecord {
    fn placed_at(mut self, span: &Span) -> Self {
        if let Basis::Derived(derivation) = &mut self.basis {
            derivation.parents.iter_mut().for_each(|parent| parent.span = span.clone());
        }
        TstpRecord { span: span.clone(), ..self }
    }
}
