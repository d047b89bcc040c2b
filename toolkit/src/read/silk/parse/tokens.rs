//! The text as a stream of tokens.

use std::borrow::Cow;

use silk_certs::spell_name;
use silk_kernel::{Error, Limit};
use unicode_normalization::char::is_combining_mark;

use crate::error::{Problem, Result, Span};
use crate::read::text::stray_character;

/// A message quotes at most so many characters of the source.
const LONGEST_EXCERPT: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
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
    Plus,
    Power,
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

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    kind: Kind,
    next: Span,
    last: Span,
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\'' || (!c.is_ascii() && is_combining_mark(c))
}

/// The kind and the length of the token that the text starts with.
fn scan(text: &str) -> (Kind, usize) {
    let Some(first) = text.chars().next() else { return (Kind::End, 0) };
    let kind = match (first, text.as_bytes()) {
        (_, [b'<', b'-', b'>', ..]) => return (Kind::Iff, 3),
        (_, [b'-', b'>', ..]) => return (Kind::Implies, 2),
        (_, [b'|', b'-', ..]) => return (Kind::Turnstile, 2),
        (_, [b':', b'=', ..]) => return (Kind::Assign, 2),
        (_, [b'/', b'\\', ..]) => return (Kind::And, 2),
        (_, [b'\\', b'/', ..]) => return (Kind::Or, 2),
        ('`' | '"', _) => return scan_quotation(text, first),
        _ if is_in_word(first) => return scan_word(text),
        ('∀', _) => Kind::Forall,
        ('∃', _) => Kind::Exists,
        ('⊤', _) => Kind::True,
        ('⊥', _) => Kind::False,
        ('~' | '¬', _) => Kind::Not,
        ('&' | '∧', _) => Kind::And,
        ('|' | '∨', _) => Kind::Or,
        ('→', _) => Kind::Implies,
        ('↔', _) => Kind::Iff,
        ('⊢', _) => Kind::Turnstile,
        ('=', _) => Kind::Equals,
        ('+', _) => Kind::Plus,
        ('^', _) => Kind::Power,
        (':', _) => Kind::Colon,
        (',', _) => Kind::Comma,
        ('.', _) => Kind::Dot,
        ('(', _) => Kind::Open,
        (')', _) => Kind::Close,
        ('{', _) => Kind::OpenBrace,
        ('}', _) => Kind::CloseBrace,
        ('[', _) => Kind::OpenSquare,
        (']', _) => Kind::CloseSquare,
        _ => Kind::Stray,
    };
    (kind, first.len_utf8())
}

fn scan_word(text: &str) -> (Kind, usize) {
    let word = &text[..text.find(|c| !is_in_word(c)).unwrap_or(text.len())];
    let kind = match word {
        "forall" => Kind::Forall,
        "exists" => Kind::Exists,
        "true" => Kind::True,
        "false" => Kind::False,
        "by" => Kind::By,
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => Kind::Numeral,
        _ => Kind::Word,
    };
    (kind, word.len())
}

fn scan_quotation(text: &str, quote: char) -> (Kind, usize) {
    match text[1..].find([quote, '\n']) {
        Some(length) if text[1 + length..].starts_with(quote) => {
            (if quote == '`' { Kind::Backquoted } else { Kind::Path }, length + 2)
        }
        _ => (Kind::Stray, 1),
    }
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
    pub(super) fn error(&self, message: &str) -> Problem {
        Problem::rejected(self.mention(message)).at(self.span.clone())
    }
}

fn excerpt(text: &str) -> String {
    let words = text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars()));
    let mut characters = words.skip(1);
    let start: String = characters.by_ref().take(LONGEST_EXCERPT).collect();
    if characters.next().is_some() { start + "…" } else { start }
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut tokens = Tokens { text, kind: Kind::End, next: 0..0, last: 0..0 };
        tokens.advance();
        tokens
    }

    /// Moves past the next token, and returns its place.
    pub(super) fn advance(&mut self) -> Span {
        let mut rest = self.text[self.next.end..].trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, below)| below.trim_start());
        }
        let (start, (kind, length)) = (self.text.len() - rest.len(), scan(rest));
        self.kind = kind;
        self.last = std::mem::replace(&mut self.next, start..start + length);
        self.last.clone()
    }

    pub(super) fn kind(&self) -> Kind {
        self.kind
    }

    /// The text of the next token.
    pub(super) fn spelling(&self) -> &'a str {
        &self.text[self.next.clone()]
    }

    /// Where the next token starts.
    pub(super) fn position(&self) -> usize {
        self.next.start
    }

    /// The place of the last token.
    pub(super) fn last(&self) -> Span {
        self.last.clone()
    }

    /// From a position to the end of the last token.
    pub(super) fn since(&self, start: usize) -> Span {
        start..self.last.end
    }

    /// A piece of the source for a message.
    pub(super) fn quote(&self, span: &Span) -> String {
        excerpt(&self.text[span.clone()])
    }

    /// The stream from the token after the next on.
    pub(super) fn ahead(&self) -> Self {
        let mut ahead = self.clone();
        ahead.advance();
        ahead
    }

    pub(super) fn is_at_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Backquoted)
    }

    pub(super) fn take(&mut self, kind: Kind) -> bool {
        (self.kind == kind).then(|| self.advance()).is_some()
    }

    pub(super) fn take_word(&mut self, word: &str) -> bool {
        self.spelling() == word && self.take(Kind::Word)
    }

    pub(super) fn expect(&mut self, kind: Kind, what: &str) -> Result<()> {
        if self.take(kind) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// The name of a symbol, an abbreviation or a variable.
    pub(super) fn name(&mut self, what: &str) -> Result<Name<'a>> {
        if self.is_at_name() {
            return self.label(what);
        }
        let problem = self.expected(what);
        Err(match self.spelling() {
            word if word.starts_with(char::is_alphabetic) => {
                problem.note(format!("{word} is reserved; as a name it is written `{word}`"))
            }
            _ => problem,
        })
    }

    /// The name of a line or a statement, which may be any word or numeral.
    pub(super) fn label(&mut self, what: &str) -> Result<Name<'a>> {
        let text = match self.kind {
            Kind::Backquoted => Cow::Owned(unescape(self.between_quotes()?).ok_or_else(|| {
                Problem::rejected("a backslash in a name must start a character such as \\u{3b1}")
                    .at(self.next.clone())
            })?),
            _ if self.spelling().starts_with(is_in_word) => Cow::Borrowed(self.spelling()),
            _ => return Err(self.expected(what)),
        };
        Ok(Name { text, span: self.advance() })
    }

    /// What the next token, a path or a backquoted name, encloses.
    pub(super) fn between_quotes(&self) -> Result<&'a str> {
        let inside = &self.text[self.next.start + 1..self.next.end - 1];
        if inside.contains(char::REPLACEMENT_CHARACTER) {
            return Err(stray_character(char::REPLACEMENT_CHARACTER).at(self.next.clone()));
        }
        Ok(inside)
    }

    pub(super) fn numeral(&mut self, what: &str) -> Result<u64> {
        let digits = self.spelling();
        self.expect(Kind::Numeral, what)?;
        digits.parse().map_err(|_| Problem::from(Error::Limit(Limit::Word)).at(self.last.clone()))
    }

    /// [`Tokens::expected`], but if the next token is on a later line, then this is at fault.
    pub(super) fn expected_after(&self, span: Span, what: &str) -> Problem {
        if self.text[span.end..self.next.start].contains('\n') && self.kind != Kind::Stray {
            return Problem::rejected(format!("expected {what} after this")).at(span);
        }
        self.expected(what)
    }

    /// The error for a next token that does not fit.
    pub(super) fn expected(&self, what: &str) -> Problem {
        let found = self.quote(&self.next);
        let problem = match (self.kind, self.spelling()) {
            (Kind::End, _) => {
                let message = format!("expected {what}, but the file ends here");
                return Problem::rejected(message).at(self.last.clone());
            }
            (Kind::Stray, "`" | "\"") => {
                Problem::rejected(format!("this {found} is not closed on its line"))
            }
            (Kind::Stray, stray) => {
                let stray = stray_character(stray.chars().next().unwrap_or_default());
                stray.note(format!("expected {what}"))
            }
            _ => Problem::rejected(format!("expected {what}, but found '{found}'")),
        };
        problem.at(self.next.clone())
    }
}
