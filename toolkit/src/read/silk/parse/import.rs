//! `import`: the names and results of another file, or of a certificate in the archive.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use hashbrown::HashMap;
use silk_certs::Hash;

use super::scope::{FileScope, Global};
use super::tokens::Lexeme;
use super::uses::Dialect;
use super::{Proofs, SilkParser};
use crate::error::{Failure, Result, Source};
use crate::read::silk::script::{Event, Fact, Import, ScriptFile};
use crate::read::silk::transfer::{Transfer, defined_on_individuals, has_ordinary_equality};
use crate::read::{checked, format};
use crate::terms::Terms;
use crate::{Diagnostic, Files, Format, Location, Options, Status, archive, try_deeper};

/// What all the files of one script share.
pub(super) struct Library {
    pub(super) proofs: Proofs,
    pub(super) imports: Vec<Import>,
    pub(super) arithmetic: Option<(Source, ScriptFile)>,
    /// The names of each import, or nothing while it is being read.
    scopes: HashMap<ImportOrigin, Option<Rc<FileScope>>>,
    /// The files that are being read, each imported by the one before it.
    chain: Vec<String>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum ImportOrigin {
    File(PathBuf),
    Archive(Hash),
    Arithmetic,
}

impl Library {
    pub(super) fn new(main: &Source, proofs: Proofs, files: &Files) -> Self {
        let path = main.path.as_ref().and_then(|path| files.canonical(path).ok());
        let scopes = path.map(|path| (ImportOrigin::File(path), None)).into_iter().collect();
        Library {
            proofs,
            arithmetic: None,
            imports: Vec::new(),
            scopes,
            chain: vec![main.name.clone()],
        }
    }
}

impl SilkParser<'_> {
    pub(super) fn import(&mut self) -> Result<()> {
        let scope = if self.tokens.kind() == Lexeme::Path {
            let plain = self.tokens.between_quotes()?;
            let quoted = self.tokens.advance().span();
            let written = self.source.as_written(quoted.start + 1..quoted.end - 1);
            let exists = |name| self.options.files.canonical(&self.folder().join(name)).is_ok();
            if !exists(written) && exists(plain) {
                let [written, plain] = [written, plain].map(str::escape_default);
                return Err(Failure::usage(format!(
                    "cannot read {written}: there is no such file"
                ))
                .note(format!("a path is opened exactly as written, and {plain} is another")));
            }
            self.import_path(written)?
        } else {
            let what = "a path in double quotes, or the 64 hexadecimal digits of an address";
            let address = self.tokens.spelling().parse().map_err(|_| self.tokens.expected(what))?;
            self.tokens.advance();
            self.once(ImportOrigin::Archive(address), |reader| {
                let bytes = archive::fetch(address, reader.options)
                    .map_err(|failure| unplaced(failure.diagnose(&reader.proof.terms, None)))?;
                reader.import_certificate(&bytes, None, Format::Certificate)
            })?
        };
        self.adopt(&scope.dialect)?;
        self.proof.terms.spend(IMPORT_WORK * scope.size())?;
        self.events.extend(self.scope.include(&scope)?.into_iter().map(Event::Know));
        Ok(())
    }

    fn import_path(&mut self, written: &str) -> Result<Rc<FileScope>> {
        let path = self.folder().join(written);
        let unreadable =
            |error: io::Error| Failure::usage(format!("cannot read {}: {error}", path.display()));
        let canonical = self.options.files.canonical(&path).map_err(unreadable)?;
        self.once(ImportOrigin::File(canonical), |reader| {
            let bytes = reader.options.read_file(&path).map_err(unreadable)?;
            if format::is_certificate(&bytes) {
                return reader.import_certificate(&bytes, Some(&path), Format::Certificate);
            }
            let source = Source::decode(&bytes, Some(&path)).map_err(unplaced)?;
            match format::of_text(&source) {
                Format::Silk => reader.import_text(source),
                other => reader.import_certificate(&bytes, Some(&path), other),
            }
        })
    }

    /// Where this file's imports are looked for: beside the file itself, not beside a link to it.
    fn folder(&self) -> PathBuf {
        let Some(path) = &self.source.path else { return PathBuf::new() };
        let target = self.options.files.link_target(path);
        target.as_ref().unwrap_or(path).parent().map(Path::to_owned).unwrap_or_default()
    }

    /// Reads an import, unless it has been read before.
    fn once(
        &mut self,
        origin: ImportOrigin,
        read: impl FnOnce(&mut Self) -> Result<FileScope>,
    ) -> Result<Rc<FileScope>> {
        match self.library.scopes.get(&origin) {
            Some(Some(scope)) => return Ok(Rc::clone(scope)),
            Some(None) => {
                let failure =
                    Failure::rejected("the imports form a cycle: this file is still being read");
                let (chain, again) = (self.library.chain.join(" imports "), self.tokens.last());
                let note = format!("{chain} imports {}", self.tokens.quote(&again));
                return Err(failure.note(note));
            }
            None => self.library.scopes.insert(origin.clone(), None),
        };
        let scope = Rc::new(read(self)?);
        self.library.scopes.insert(origin, Some(Rc::clone(&scope)));
        Ok(scope)
    }

    /// The names that `use arithmetic` gives.
    pub(super) fn arithmetic(&mut self) -> Result<Rc<FileScope>> {
        self.once(ImportOrigin::Arithmetic, |reader| {
            let source = crate::read::silk::library::source();
            let options =
                Options { max_depth: Options::default().max_depth, ..reader.options.clone() };
            let mut parser = SilkParser::new(&source, reader.proof, &options, reader.library);
            parser.is_arithmetic = true;
            let (file, outcome) = parser.file();
            let terms = &mut reader.proof.terms;
            let scope = outcome.map_err(|failure| failure.diagnose(terms, Some(&source)))?;
            reader.library.arithmetic = Some((source, file));
            Ok(scope.into_library(terms))
        })
    }

    fn import_text(&mut self, source: Source) -> Result<FileScope> {
        self.library.chain.push(source.name.clone());
        let parsed = try_deeper(|| {
            Ok::<_, Failure>(
                SilkParser::new(&source, self.proof, self.options, self.library).file(),
            )
        });
        self.library.chain.pop();
        let (file, outcome) = parsed?;
        let outcome = outcome.map_err(|failure| failure.diagnose(&self.proof.terms, Some(&source)));
        self.library.imports.push(Import::Text(source, file));
        Ok(outcome?)
    }

    fn import_certificate(
        &mut self,
        bytes: &[u8],
        path: Option<&Path>,
        format: Format,
    ) -> Result<FileScope> {
        let options = Options { format: Some(format), ..self.options.clone() };
        let imported = checked(bytes, path, &options).map_err(unplaced)?;
        let (mut scope, mut facts) = (FileScope::default(), Vec::new());
        scope.dialect = self.dialect_of(&imported.proof.terms, path);
        // Two meanings of `=` would else show as a clash of symbols.
        self.adopt(&scope.dialect)?;
        let mut transfer = Transfer::new(imported.proof);
        let terms = &mut self.proof.terms;
        for (name, symbol) in transfer.share_symbols(terms)? {
            scope.add_global(&name, Global::Symbol(symbol))?;
        }
        for (group, label, stated) in transfer.results(terms)? {
            let fact = Fact::result(label, stated);
            scope.add_fact(&fact)?;
            facts.push((group, fact));
        }
        self.library.imports.push(Import::Certificate(Box::new(transfer), facts));
        Ok(scope)
    }

    /// What the import that was just named has, which is no `.silk` file.
    fn dialect_of(&self, terms: &Terms, path: Option<&Path>) -> Dialect {
        let span = self.tokens.last();
        let name = path.map_or_else(|| self.tokens.quote(&span), |path| path.display().to_string());
        let pattern = defined_on_individuals(terms);
        Dialect {
            identity: terms.uses_identity.then(|| name.clone()),
            ordinary_equality: has_ordinary_equality(terms).then_some(name),
            open_links: terms.uses_open_links,
            arithmetic: false,
            individual_pattern: pattern.map(|symbol| self.pattern_refusal(symbol, span)),
        }
    }
}

/// An imported name counts as so much work, which keeps the memory of long chains in bounds.
const IMPORT_WORK: usize = 16;

/// Lets an error that has no place in a text take that of the import.
fn unplaced(diagnostic: Diagnostic) -> Failure {
    if let Some(Location::Text { .. }) = diagnostic.location {
        return diagnostic.into();
    }
    let message = format!("cannot import this: {}", diagnostic.message);
    let failure = match diagnostic.status {
        Status::Rejected => Failure::rejected(message),
        Status::Declined => Failure::declined(message),
        Status::Usage => Failure::usage(message),
    };
    diagnostic.notes.into_iter().fold(failure, Failure::note)
}
