//! The text as a stream of tokens.

use std::borrow::Cow;

use silk_certs::spell_name;
use silk_kernel::{Error, Limit};
use unicode_normalization::char::is_combining_mark;

use crate::error::{Failure, Result, Span};
use crate::read::common::{Cursor, Lexer, quoted_length};
use crate::read::text::stray_character;

/// A message quotes at most so many characters of the source.
const LONGEST_EXCERPT: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lexeme {
    Word,
    Backquoted,
    Numeral,
    Path,
    Forall,
    Exists,
    True,
    False,
    By,
    Not,
    And,
    Or,
    Implies,
    Iff,
    Equals,
    Differs,
    Plus,
    Minus,
    Times,
    Power,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Turnstile,
    Assign,
    Colon,
    Comma,
    Dot,
    Open,
    Close,
    OpenBrace,
    CloseBrace,
    OpenSquare,
    CloseSquare,
    /// A character that starts no token. It is an error only where the parser needs a token.
    Stray,
    End,
}

#[derive(Clone)]
pub(super) struct Name<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) span: Span,
}

#[derive(Clone, Copy)]
pub(super) struct SilkLexer;

pub(super) type TokenStream<'a> = Cursor<'a, SilkLexer>;

impl Lexer for SilkLexer {
    type Kind = Lexeme;

    fn line_comments(self) -> &'static [&'static str] {
        &["#"]
    }

    fn first_token(self, text: &str) -> (Lexeme, usize) {
        scan(text)
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\'' || (!c.is_ascii() && is_combining_mark(c))
}

/// The kind and the length of the token that the text starts with.
fn scan(text: &str) -> (Lexeme, usize) {
    let Some(first) = text.chars().next() else { return (Lexeme::End, 0) };
    let kind = match (first, text.as_bytes()) {
        (_, [b'<', b'-', b'>', ..]) => return (Lexeme::Iff, 3),
        (_, [b'-', b'>', ..]) => return (Lexeme::Implies, 2),
        (_, [b'|', b'-', ..]) => return (Lexeme::Turnstile, 2),
        (_, [b'<', b'=', ..]) => return (Lexeme::AtMost, 2),
        (_, [b'>', b'=', ..]) => return (Lexeme::AtLeast, 2),
        (_, [b'!', b'=', ..]) => return (Lexeme::Differs, 2),
        (_, [b':', b'=', ..]) => return (Lexeme::Assign, 2),
        (_, [b'/', b'\\', ..]) => return (Lexeme::And, 2),
        (_, [b'\\', b'/', ..]) => return (Lexeme::Or, 2),
        ('`' | '"', _) => return scan_quotation(text, first),
        _ if is_in_word(first) => return scan_word(text),
        ('∀', _) => Lexeme::Forall,
        ('∃', _) => Lexeme::Exists,
        ('⊤', _) => Lexeme::True,
        ('⊥', _) => Lexeme::False,
        ('~' | '¬', _) => Lexeme::Not,
        ('&' | '∧', _) => Lexeme::And,
        ('|' | '∨', _) => Lexeme::Or,
        ('→', _) => Lexeme::Implies,
        ('↔', _) => Lexeme::Iff,
        ('⊢', _) => Lexeme::Turnstile,
        ('=', _) => Lexeme::Equals,
        ('≠', _) => Lexeme::Differs,
        ('+', _) => Lexeme::Plus,
        ('-' | '−' | '∸', _) => Lexeme::Minus,
        ('*' | '·' | '⋅' | '×', _) => Lexeme::Times,
        ('<', _) => Lexeme::Less,
        ('≤' | '⩽', _) => Lexeme::AtMost,
        ('>', _) => Lexeme::Greater,
        ('≥' | '⩾', _) => Lexeme::AtLeast,
        ('^', _) => Lexeme::Power,
        (':', _) => Lexeme::Colon,
        (',', _) => Lexeme::Comma,
        ('.', _) => Lexeme::Dot,
        ('(', _) => Lexeme::Open,
        (')', _) => Lexeme::Close,
        ('{', _) => Lexeme::OpenBrace,
        ('}', _) => Lexeme::CloseBrace,
        ('[', _) => Lexeme::OpenSquare,
        (']', _) => Lexeme::CloseSquare,
        _ => Lexeme::Stray,
    };
    (kind, first.len_utf8())
}

fn scan_word(text: &str) -> (Lexeme, usize) {
    let word = &text[..text.find(|c| !is_in_word(c)).unwrap_or(text.len())];
    let kind = match word {
        "forall" => Lexeme::Forall,
        "exists" => Lexeme::Exists,
        "true" => Lexeme::True,
        "false" => Lexeme::False,
        "by" => Lexeme::By,
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => Lexeme::Numeral,
        _ => Lexeme::Word,
    };
    (kind, word.len())
}

fn scan_quotation(text: &str, quote: char) -> (Lexeme, usize) {
    let kind = if quote == '`' { Lexeme::Backquoted } else { Lexeme::Path };
    quoted_length(text, None).map_or((Lexeme::Stray, 1), |length| (kind, length))
}

/// The name between backquotes, with each `\u{…}` resolved.
fn unescape(spelling: &str) -> Option<String> {
    let mut pieces = spelling.split('\\');
    let mut name = pieces.next()?.to_owned();
    for piece in pieces {
        let (digits, rest) = piece.strip_prefix("u{")?.split_once('}')?;
        name.push(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?);
        name.push_str(rest);
    }
    Some(name)
}

impl Name<'_> {
    /// The message, with this name for its first `{}`.
    pub(super) fn mention(&self, message: &str) -> String {
        let spelling = match self.text.chars().all(is_in_word) {
            true => Cow::Borrowed(&*self.text),
            false => spell_name(&self.text),
        };
        message.replacen("{}", &excerpt(&spelling), 1)
    }

    /// An error at this name, which it mentions.
    pub(super) fn error(&self, message: &str) -> Failure {
        Failure::rejected(self.mention(message)).at(self.span.clone())
    }
}

fn excerpt(text: &str) -> String {
    let words = text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars()));
    let mut characters = words.skip(1);
    let start: String = characters.by_ref().take(LONGEST_EXCERPT).collect();
    if characters.next().is_some() { start + "…" } else { start }
}

impl<'a> TokenStream<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Cursor::over(text, SilkLexer)
    }

    pub(super) fn kind(&self) -> Lexeme {
        self.next.kind
    }

    /// The text of the next token.
    pub(super) fn spelling(&self) -> &'a str {
        self.next.text
    }

    /// Where the next token starts.
    pub(super) fn position(&self) -> usize {
        self.next.start
    }

    /// A piece of the source for a message.
    pub(super) fn quote(&self, span: &Span) -> String {
        excerpt(&self.text[span.clone()])
    }

    pub(super) fn is_at_name(&self) -> bool {
        matches!(self.next.kind, Lexeme::Word | Lexeme::Backquoted)
    }

    pub(super) fn take(&mut self, kind: Lexeme) -> bool {
        (self.next.kind == kind).then(|| self.advance()).is_some()
    }

    pub(super) fn take_word(&mut self, word: &str) -> bool {
        self.spelling() == word && self.take(Lexeme::Word)
    }

    pub(super) fn expect(&mut self, kind: Lexeme, what: &str) -> Result<()> {
        if self.take(kind) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// The name of a symbol, an abbreviation or a variable.
    pub(super) fn name(&mut self, what: &str) -> Result<Name<'a>> {
        if self.is_at_name() {
            return self.label(what);
        }
        let failure = self.expected(what);
        Err(match self.spelling() {
            word if word.starts_with(char::is_alphabetic) => {
                failure.note(format!("{word} is reserved; as a name it is written `{word}`"))
            }
            _ => failure,
        })
    }

    /// The name of a line or a statement, which may be any word or numeral.
    pub(super) fn label(&mut self, what: &str) -> Result<Name<'a>> {
        let text = match self.next.kind {
            Lexeme::Backquoted => {
                Cow::Owned(unescape(self.between_quotes()?).ok_or_else(|| {
                    Failure::rejected(
                        "a backslash in a name must start a character such as \\u{3b1}",
                    )
                    .at(self.next.span())
                })?)
            }
            _ if self.spelling().starts_with(is_in_word) => Cow::Borrowed(self.spelling()),
            _ => return Err(self.expected(what)),
        };
        Ok(Name { text, span: self.advance().span() })
    }

    /// What the next token, a path or a backquoted name, encloses.
    pub(super) fn between_quotes(&self) -> Result<&'a str> {
        let inside = &self.next.text[1..self.next.text.len() - 1];
        if inside.contains(char::REPLACEMENT_CHARACTER) {
            return Err(stray_character(char::REPLACEMENT_CHARACTER).at(self.next.span()));
        }
        Ok(inside)
    }

    pub(super) fn numeral(&mut self, what: &str) -> Result<u64> {
        let digits = self.spelling();
        self.expect(Lexeme::Numeral, what)?;
        digits.parse().map_err(|_| Failure::from(Error::Limit(Limit::Word)).at(self.last()))
    }

    /// [`TokenStream::expected`], but if the next token is on a later line, then this is at fault.
    pub(super) fn expected_after(&self, span: Span, what: &str) -> Failure {
        if self.text[span.end..self.next.start].contains('\n') && self.next.kind != Lexeme::Stray {
            return Failure::rejected(format!("expected {what} after this")).at(span);
        }
        self.expected(what)
    }

    /// The error for a next token that does not fit.
    pub(super) fn expected(&self, what: &str) -> Failure {
        let found = self.quote(&self.next.span());
        let failure = match (self.next.kind, self.spelling()) {
            (Lexeme::End, _) => {
                let message = format!("expected {what}, but the file ends here");
                return Failure::rejected(message).at(self.last());
            }
            (Lexeme::Stray, "`" | "\"") => {
                Failure::rejected(format!("this {found} is not closed on its line"))
            }
            (Lexeme::Stray, stray) => {
                let stray = stray_character(stray.chars().next().unwrap_or_default());
                stray.note(format!("expected {what}"))
            }
            _ => Failure::rejected(format!("expected {what}, but found '{found}'")),
        };
        failure.at(self.next.span())
    }
}
