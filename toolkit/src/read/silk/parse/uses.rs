//! `use` lines, and what can't stand beside identity: the ordinary `=`, and patterns on individuals.

use silk_certs::spell_name;

use super::SilkParser;
use super::tokens::Name;
use crate::Diagnostic;
use crate::error::{At, Failure, Result, Span};
use crate::read::silk::script::Uses;
use crate::terms::is_equality_name;

/// What may follow `use`, and what it gives.
const USES: [(&str, Uses); 3] = [
    ("equality", Uses { identity: true, open_links: false, arithmetic: false }),
    ("induction", Uses { identity: false, open_links: true, arithmetic: false }),
    ("arithmetic", Uses { identity: true, open_links: true, arithmetic: true }),
];

/// What a file and its imports have, as far as they are read. A string names the first file that
/// has the thing.
#[derive(Clone, Default)]
pub(super) struct Dialect {
    pub(super) identity: Option<String>,
    pub(super) ordinary_equality: Option<String>,
    pub(super) open_links: bool,
    pub(super) arithmetic: bool,
    /// The error that the first definition with a pattern on individuals is beside identity.
    pub(super) individual_pattern: Option<Diagnostic>,
}

impl Dialect {
    pub(super) fn uses(&self) -> Uses {
        Uses {
            identity: self.identity.is_some(),
            open_links: self.open_links,
            arithmetic: self.arithmetic,
        }
    }

    fn require_no_pattern_beside_identity(&self) -> Result<()> {
        let (Some(file), Some(refusal)) = (&self.identity, &self.individual_pattern) else {
            return Ok(());
        };
        let mut refusal = refusal.clone();
        refusal.notes.push(format!("'=' is identity in {file}"));
        Err(refusal.into())
    }
}

impl SilkParser<'_> {
    pub(super) fn use_lines(&mut self) -> Result<()> {
        while self.tokens.take_word("use") {
            let known = "equality, induction or arithmetic";
            let name = self.tokens.label(&format!("{known} after 'use'"))?;
            let Some((_, uses)) = USES.iter().find(|entry| entry.0 == name.text) else {
                let failure = name.error("there is no 'use {}'");
                return Err(failure.note(format!("a file can use {known}")));
            };
            if uses.arithmetic {
                self.scope.arithmetic = Some(self.arithmetic().at(&name.span)?);
            }
            let dialect = &mut self.scope.dialect;
            dialect.arithmetic |= uses.arithmetic;
            dialect.open_links |= uses.open_links;
            if uses.identity {
                dialect.identity = Some(self.source.name.clone());
            }
        }
        self.scope.dialect.uses().put_in_force(&mut self.proof.terms);
        Ok(())
    }

    /// Takes on what an import has.
    pub(super) fn adopt(&mut self, import: &Dialect) -> Result<()> {
        let (own, import) = (&mut self.scope.dialect, import.clone());
        own.identity = own.identity.take().or(import.identity);
        own.ordinary_equality = own.ordinary_equality.take().or(import.ordinary_equality);
        own.individual_pattern = own.individual_pattern.take().or(import.individual_pattern);
        own.arithmetic |= import.arithmetic;
        own.open_links |= import.open_links;
        if let (Some(identity), Some(ordinary)) = (&own.identity, &own.ordinary_equality) {
            return Err(Failure::rejected(format!(
                "'=' has two meanings: it is identity in {identity}, and an ordinary predicate \
                 in {ordinary}"
            ))
            .note("in a .silk file, 'use equality' at the top makes it identity"));
        }
        own.uses().put_in_force(&mut self.proof.terms);
        own.require_no_pattern_beside_identity()
    }

    pub(super) fn note_ordinary_equality(&mut self) {
        self.scope.dialect.ordinary_equality.get_or_insert_with(|| self.source.name.clone());
    }

    /// A symbol with the name of the ordinary `=` counts as that.
    pub(super) fn admit_name(&mut self, name: &Name) -> Result<()> {
        if !is_equality_name(&name.text) {
            return Ok(());
        } else if let Some(file) = &self.scope.dialect.identity {
            let failure = name.error("no symbol can be called {} beside identity");
            return Err(failure.note(format!("'=' is identity in {file}")));
        }
        self.note_ordinary_equality();
        Ok(())
    }

    /// Notes that the file's own definition of the symbol has a pattern on individuals here.
    pub(super) fn admit_individual_pattern(&mut self, name: &str, span: Span) -> Result<()> {
        if self.scope.dialect.individual_pattern.is_none() {
            let refusal = self.pattern_refusal(name, span);
            self.scope.dialect.individual_pattern = Some(refusal);
        }
        self.scope.dialect.require_no_pattern_beside_identity()
    }

    pub(super) fn pattern_refusal(&self, name: &str, span: Span) -> Diagnostic {
        let name = spell_name(name);
        let message = format!(
            "{name} is defined by a pattern on individuals, which beside identity is an \
             assumption in disguise"
        );
        let advice = format!("declare {name} with fun or pred, and state its equations as axioms");
        let failure = Failure::rejected(message).note(advice).at(span);
        failure.diagnose(&self.proof.terms, Some(self.source))
    }
}
