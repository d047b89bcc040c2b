//! The tokens that `.lks` and TPTP have in common, and the errors about them.

use super::cursor::{Cursor, Lexer, TokenOf, quoted_length};
use crate::error::{Failure, Result};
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

pub(crate) type Token<'a> = TokenOf<'a, TokenKind>;
pub(crate) type Scanner<'a> = Cursor<'a, &'static Lexicon>;

/// The tokens of a format, besides numbers and `/* */` comments.
pub(crate) struct Lexicon {
    /// Each comes before those that it starts with.
    pub(crate) signs: &'static [&'static str],
    pub(crate) line_comments: &'static [&'static str],
    pub(crate) quotes: &'static [char],
    /// What a word may start with besides a letter, and what it may go on with besides a digit too.
    pub(crate) word_prefix: char,
    pub(crate) word_marks: &'static [char],
    /// The kind and the length of the token that a text starts with, where a format has its own rule.
    pub(crate) own_tokens: fn(&str) -> Option<(TokenKind, usize)>,
}

impl<'a> Scanner<'a> {
    pub(crate) fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Takes a token of one of these kinds.
    pub(crate) fn take(&mut self, kinds: &[TokenKind], what: &str) -> Result<Token<'a>> {
        if kinds.contains(&self.next.kind) { Ok(self.advance()) } else { Err(self.expected(what)) }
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

impl Lexer for &'static Lexicon {
    type Kind = TokenKind;

    const HAS_BLOCK_COMMENTS: bool = true;
    // A file that ends too soon is shown at its last token, not on an empty line.
    const ENDS_AT_LAST_TOKEN: bool = true;

    fn line_comments(self) -> &'static [&'static str] {
        self.line_comments
    }

    fn first_token(self, text: &str) -> (TokenKind, usize) {
        if let Some(token) = (self.own_tokens)(text) {
            return token;
        }
        let Some(first) = text.chars().next() else { return (TokenKind::End, 0) };
        let stem = text.trim_start_matches(self.word_prefix);
        let is_sign = |sign: &&&str| sign.as_bytes()[0] == first as u8 && text.starts_with(**sign);
        if stem.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            let is_inner = |c: char| c.is_alphanumeric() || self.word_marks.contains(&c);
            (TokenKind::Word, text.len() - stem.trim_start_matches(is_inner).len())
        } else if first.is_ascii_digit() {
            (TokenKind::Number, text.bytes().take_while(u8::is_ascii_digit).count())
        } else if self.quotes.contains(&first) {
            quoted_length(text, Some('\\'))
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
