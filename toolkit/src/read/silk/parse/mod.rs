//! From text to a script. Terms are built as they are parsed, so there is no syntax tree.

mod abbreviation;
mod declaration;
mod expression;
mod import;
mod mutual;
mod operator;
mod recovery;
mod recursion;
mod scope;
mod statement;
mod tokens;
mod uses;
mod words;

use std::borrow::Cow;

use hashbrown::HashMap;
use silk_kernel::{Sort, Statement};

use super::no_theorem;
use super::script::{Event, Script, ScriptFile};
use crate::Options;
use crate::error::{At, Failure, Result, Source, Span};
use crate::proof::Proof;
use crate::terms::equality_name;
use import::Library;
use scope::{FileScope, Local};
pub(crate) use tokens::Lexeme;
use tokens::TokenStream;
pub(crate) use words::{Word, words};

/// The words that start an item. Anywhere else they are ordinary names.
const ITEMS: [&str; 10] =
    ["const", "var", "fun", "pred", "def", "let", "axiom", "lemma", "schema", "import"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Proofs {
    Read,
    Skip,
}

/// Reads one file.
struct SilkParser<'a> {
    source: &'a Source,
    tokens: TokenStream<'a>,
    proof: &'a mut Proof,
    options: &'a Options,
    library: &'a mut Library,
    scope: FileScope,
    locals: HashMap<Cow<'a, str>, Local>,
    events: Vec<Event>,
    spans: Vec<Span>,
    /// Whether the file is the library of `use arithmetic`.
    is_arithmetic: bool,
}

/// Declares the symbols of the file and its imports. Most errors are part of the script. One that
/// ends the reading comes beside what was read before it.
pub(super) fn script(
    source: &Source,
    proofs: Proofs,
    proof: &mut Proof,
    options: &Options,
) -> (Script, Result<()>) {
    let mut library = Library::new(source, proofs, &options.files);
    let (file, mut outcome) = SilkParser::new(source, proof, options, &mut library).file();
    if outcome.is_ok() && file.events.iter().all(|event| matches!(event, Event::Know(_))) {
        outcome = Err(no_theorem());
    }
    (Script { arithmetic: library.arithmetic, imports: library.imports, file }, outcome.map(drop))
}

impl<'a> SilkParser<'a> {
    fn new(
        source: &'a Source,
        proof: &'a mut Proof,
        options: &'a Options,
        library: &'a mut Library,
    ) -> Self {
        let tokens = TokenStream::new(&source.text);
        let (scope, locals, events) = Default::default();
        SilkParser {
            source,
            tokens,
            proof,
            options,
            library,
            scope,
            locals,
            events,
            spans: Vec::new(),
            is_arithmetic: false,
        }
    }

    fn file(mut self) -> (ScriptFile, Result<FileScope>) {
        let outcome = self.items();
        self.list_unread_items();
        let (uses, items) = (self.scope.dialect.uses(), self.spans);
        let file = ScriptFile { uses, events: self.events, items, watch: None };
        (file, outcome.map(|()| self.scope))
    }

    fn items(&mut self) -> Result<()> {
        self.use_lines()?;
        if !self.proof.terms.uses_identity {
            self.declare_equalities()?;
        }
        self.items_despite_errors()
    }

    fn item(&mut self) -> Result<()> {
        let item = match self.tokens.spelling() {
            "const" => Self::constants,
            "var" => Self::variables,
            "fun" => Self::function,
            "pred" => Self::predicate,
            "def" => Self::definition,
            "let" => Self::abbreviation,
            "axiom" => Self::axiom,
            "lemma" => Self::lemma,
            "schema" => Self::schema,
            "import" => Self::import,
            "use" => {
                let failure = Failure::rejected("'use' lines come before all else in a file");
                return Err(failure.at(self.tokens.advance().span()));
            }
            _ => {
                let unknown = || self.tokens.expected(&format!("one of {}", ITEMS.join(", ")));
                return Err(self.misplaced_recursion().unwrap_or_else(unknown));
            }
        };
        let start = self.tokens.advance().start;
        item(self).at(&self.tokens.since(start))?;
        self.locals = HashMap::new();
        Ok(())
    }

    /// No symbol can be declared in the middle of a definition, so `=` is declared ahead, unless
    /// the file spells out its name and so may have another use for it.
    fn declare_equalities(&mut self) -> Result<()> {
        for sort in [Sort::Ind, Sort::Nat] {
            let (spelling, mut tokens) =
                (format!("`{}`", equality_name(sort)), self.tokens.clone());
            let is_spelled_out = self.source.text.contains(&spelling) && {
                while tokens.kind() != Lexeme::End && tokens.spelling() != spelling {
                    tokens.advance();
                }
                tokens.kind() != Lexeme::End
            };
            if !is_spelled_out {
                self.proof.terms.equality(sort)?;
            }
        }
        Ok(())
    }

    /// One or more things, with commas between them.
    fn list<T>(&mut self, mut one: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut all = vec![one(self)?];
        while self.tokens.take(Lexeme::Comma) {
            all.push(one(self)?);
        }
        Ok(all)
    }

    /// A list in brackets, which may be left out.
    fn bracketed<T>(&mut self, one: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if !self.tokens.take(Lexeme::Open) || self.tokens.take(Lexeme::Close) {
            return Ok(Vec::new());
        }
        let all = self.list(one)?;
        self.tokens.expect(Lexeme::Close, "',' or ')'")?;
        Ok(all)
    }

    /// `is_of_schema` says that a case comes next.
    fn sequent(&mut self, is_of_schema: bool) -> Result<Statement> {
        let formula = |reader: &mut Self| reader.expression_of(Sort::Prop);
        let has_left = self.tokens.kind() != Lexeme::Turnstile;
        let left = if has_left { self.list(formula)? } else { Vec::new() };
        self.tokens.expect(Lexeme::Turnstile, "',' or '|-'")?;
        let has_right = !self.is_past_sequent(is_of_schema);
        let right = if has_right { self.list(formula)? } else { Vec::new() };
        Ok(Statement { left, right })
    }

    /// Whether the right side is empty. A word such as `base` or `fun` may name a predicate too.
    fn is_past_sequent(&self, is_of_schema: bool) -> bool {
        use Lexeme::{Assign, By, CloseBrace, Colon, Comma, End, Open, OpenBrace};
        let word = self.tokens.spelling();
        if is_of_schema && self.is_at_first_case() {
            return true;
        } else if word != "base" && !ITEMS.contains(&word) {
            return matches!(self.tokens.kind(), By | OpenBrace | CloseBrace | End);
        }
        let ahead = self.tokens.ahead();
        match word {
            _ if !self.locals.contains_key(word) && self.scope.global(word).is_none() => true,
            "base" => is_of_schema && matches!(ahead.kind(), OpenBrace | By),
            "import" if ahead.kind() == Lexeme::Path => true,
            _ => {
                ahead.is_at_name() && matches!(ahead.ahead().kind(), Colon | Comma | Open | Assign)
            }
        }
    }
}
