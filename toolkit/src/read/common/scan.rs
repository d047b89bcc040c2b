//! A cursor over the tokens of a text.

use crate::error::{Failure, Result, Span};
use crate::read::text::stray_character;

/// A message quotes so many characters of a token.
const LONGEST_QUOTE: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Word,
    Number,
    Sign,
    /// With its quotes.
    Quoted,
    /// A quotation or a comment that is never closed.
    Unclosed,
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: TokenKind,
    pub(crate) text: &'a str,
    pub(crate) start: usize,
}

impl Token<'_> {
    pub(crate) fn span(&self) -> Span {
        self.start..self.start + self.text.len()
    }
}

/// The tokens of a format, besides numbers and `/* */` comments.
pub(crate) struct Lexicon {
    /// Each comes before those that it starts with.
    pub(crate) signs: &'static [&'static str],
    pub(crate) line_comments: &'static [&'static str],
    pub(crate) quotes: &'static [char],
    /// What a word may start with besides a letter, and what it may go on with besides a digit too.
    pub(crate) word_prefix: char,
    pub(crate) word_marks: &'static [char],
}

/// The kind and the length of the token that a text starts with, where a format has its own rule.
pub(crate) type OwnTokens = fn(&str) -> Option<(TokenKind, usize)>;

#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    lexicon: &'static Lexicon,
    own_tokens: OwnTokens,
    pub(crate) next: Token<'a>,
    /// Where the token before it ends.
    pub(crate) end: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str, lexicon: &'static Lexicon) -> Self {
        Scanner::with_own_tokens(text, lexicon, |_| None)
    }

    pub(crate) fn with_own_tokens(
        text: &'a str,
        lexicon: &'static Lexicon,
        own_tokens: OwnTokens,
    ) -> Self {
        let next = Token { kind: TokenKind::End, text: "", start: 0 };
        let mut scanner = Scanner { text, lexicon, own_tokens, next, end: 0 };
        scanner.advance();
        scanner
    }

    /// Takes the next token.
    pub(crate) fn advance(&mut self) -> Token<'a> {
        self.end = self.next.span().end;
        let rest = self.lexicon.skip_blanks(&self.text[self.end..]);
        let (kind, length) =
            (self.own_tokens)(rest).unwrap_or_else(|| self.lexicon.first_token(rest));
        // A file that ends too soon is shown at its last token, not on an empty line.
        let start = if kind == TokenKind::End { self.end } else { self.text.len() - rest.len() };
        std::mem::replace(&mut self.next, Token { kind, text: &rest[..length], start })
    }

    /// Passes over the next token and the rest of its line.
    pub(crate) fn skip_line(&mut self) {
        self.next.text = self.text[self.next.start..].lines().next().unwrap_or_default();
        self.advance();
    }

    /// The token after the next.
    pub(crate) fn second(&self) -> Token<'a> {
        let mut ahead = self.clone();
        ahead.advance();
        ahead.next
    }

    pub(crate) fn sees(&self, text: &str) -> bool {
        self.next.text == text
    }

    pub(crate) fn eat(&mut self, text: &str) -> bool {
        let is_there = self.sees(text);
        if is_there {
            self.advance();
        }
        is_there
    }

    pub(crate) fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Takes a token of one of these kinds.
    pub(crate) fn take(&mut self, kinds: &[TokenKind], what: &str) -> Result<Token<'a>> {
        if kinds.contains(&self.next.kind) { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    /// From there to the end of the last token that was taken.
    pub(crate) fn since(&self, start: usize) -> Span {
        start..self.end.max(start)
    }

    pub(crate) fn expected(&self, what: &str) -> Failure {
        let found: String = self.next.text.chars().take(LONGEST_QUOTE).collect();
        match (self.next.kind, found.chars().next()) {
            (_, None) => Failure::rejected(format!("the file is cut short: expected {what}")),
            (TokenKind::Stray, Some(character)) => stray_character(character),
            (TokenKind::Unclosed, _) => {
                Failure::rejected(format!("this `{found}` is never closed"))
            }
            _ => Failure::rejected(format!("expected {what}, found `{found}`")),
        }
        .at(self.next.span())
    }
}

impl Lexicon {
    fn skip_blanks<'a>(&self, mut text: &'a str) -> &'a str {
        loop {
            text = text.trim_ascii_start();
            let Some(first) = text.bytes().next() else { return text };
            let opens = |mark: &&str| mark.as_bytes()[0] == first && text.starts_with(mark);
            if self.line_comments.iter().any(opens) {
                text = &text[text.find('\n').unwrap_or(text.len())..];
            } else if let Some((_, rest)) = text.strip_prefix("/*").and_then(|t| t.split_once("*/"))
            {
                text = rest;
            } else {
                return text;
            }
        }
    }

    fn first_token(&self, text: &str) -> (TokenKind, usize) {
        let Some(first) = text.chars().next() else { return (TokenKind::End, 0) };
        let stem = text.trim_start_matches(self.word_prefix);
        let is_sign = |sign: &&&str| sign.as_bytes()[0] == first as u8 && text.starts_with(**sign);
        if stem.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            let is_inner = |c: char| c.is_alphanumeric() || self.word_marks.contains(&c);
            (TokenKind::Word, text.len() - stem.trim_start_matches(is_inner).len())
        } else if first.is_ascii_digit() {
            (TokenKind::Number, text.bytes().take_while(u8::is_ascii_digit).count())
        } else if self.quotes.contains(&first) {
            quoted_length(text, first)
                .map_or((TokenKind::Unclosed, 1), |length| (TokenKind::Quoted, length))
        } else if text.starts_with("/*") {
            (TokenKind::Unclosed, 2)
        } else if let Some(sign) = self.signs.iter().find(is_sign) {
            (TokenKind::Sign, sign.len())
        } else {
            (TokenKind::Stray, first.len_utf8())
        }
    }
}

/// A quotation ends on its own line, and a backslash escapes the next character.
fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1).take_while(|&(_, c)| c != '\n');
    loop {
        match characters.next()? {
            (offset, character) if character == quote => return Some(offset + 1),
            (_, '\\') => _ = characters.next(),
            _ => {}
        }
    }
}
