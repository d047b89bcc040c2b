//! The one tokeniser. A language gives it a [`Lexer`], and words its own errors.

use crate::error::Span;

/// What a language's tokens look like, and what may stand between them.
pub(crate) trait Lexer: Copy {
    type Kind: Copy;

    /// Whether `/* */` encloses a comment.
    const HAS_BLOCK_COMMENTS: bool = false;
    /// Whether the end of a line is a token, and not a blank.
    const KEEPS_LINE_ENDS: bool = false;
    /// Whether the empty token that ends a text stands before the last blanks and comments.
    const ENDS_AT_LAST_TOKEN: bool = false;

    /// The marks that start a comment to the end of the line.
    fn line_comments(self) -> &'static [&'static str];

    /// The kind and the length of the token that the text starts with. Only the empty text has an
    /// empty token.
    fn first_token(self, text: &str) -> (Self::Kind, usize);
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TokenOf<'a, Kind> {
    pub(crate) kind: Kind,
    pub(crate) text: &'a str,
    pub(crate) start: usize,
}

impl<Kind> TokenOf<'_, Kind> {
    pub(crate) fn span(&self) -> Span {
        self.start..self.start + self.text.len()
    }
}

/// A place between two tokens of a decoded text, whose only blanks are spaces and line ends.
#[derive(Clone)]
pub(crate) struct Cursor<'a, L: Lexer> {
    pub(crate) text: &'a str,
    lexer: L,
    pub(crate) next: TokenOf<'a, L::Kind>,
    last: Span,
}

impl<'a, L: Lexer> Cursor<'a, L> {
    pub(crate) fn over(text: &'a str, lexer: L) -> Self {
        Cursor { text, lexer, next: token_from(text, 0, lexer), last: 0..0 }
    }

    /// Takes the next token.
    pub(crate) fn advance(&mut self) -> TokenOf<'a, L::Kind> {
        self.last = self.next.span();
        std::mem::replace(&mut self.next, token_from(self.text, self.last.end, self.lexer))
    }

    /// Passes over the next token and the rest of its line.
    pub(crate) fn skip_line(&mut self) {
        self.next.text = self.text[self.next.start..].lines().next().unwrap_or_default();
        self.advance();
    }

    /// The cursor one token further on.
    pub(crate) fn ahead(&self) -> Self {
        let mut ahead = self.clone();
        ahead.advance();
        ahead
    }

    /// The token after the next.
    pub(crate) fn second(&self) -> TokenOf<'a, L::Kind> {
        self.ahead().next
    }

    pub(crate) fn sees(&self, text: &str) -> bool {
        self.next.text == text
    }

    /// Takes the next token if it is this one, and says whether it was.
    pub(crate) fn eat(&mut self, text: &str) -> bool {
        self.sees(text).then(|| self.advance()).is_some()
    }

    /// The place of the token that was taken last.
    pub(crate) fn last(&self) -> Span {
        self.last.clone()
    }

    /// From there to the end of the token that was taken last.
    pub(crate) fn since(&self, start: usize) -> Span {
        start..self.last.end.max(start)
    }
}

fn token_from<L: Lexer>(text: &str, offset: usize, lexer: L) -> TokenOf<'_, L::Kind> {
    let rest = skip_blanks(&text[offset..], lexer);
    let (kind, length) = lexer.first_token(rest);
    let start =
        if rest.is_empty() && L::ENDS_AT_LAST_TOKEN { offset } else { text.len() - rest.len() };
    TokenOf { kind, text: &rest[..length], start }
}

fn skip_blanks<L: Lexer>(mut text: &str, lexer: L) -> &str {
    loop {
        text =
            if L::KEEPS_LINE_ENDS { text.trim_start_matches(' ') } else { text.trim_ascii_start() };
        let Some(first) = text.bytes().next() else { return text };
        let opens = |mark: &&str| mark.as_bytes()[0] == first && text.starts_with(mark);
        if lexer.line_comments().iter().any(opens) {
            text = &text[text.find('\n').unwrap_or(text.len())..];
        } else if L::HAS_BLOCK_COMMENTS
            && let Some((_, rest)) = text.strip_prefix("/*").and_then(|text| text.split_once("*/"))
        {
            text = rest;
        } else {
            return text;
        }
    }
}

/// The length of the quotation that the text starts with, if it is closed on its own line. An
/// `escape` takes the character after it along.
pub(crate) fn quoted_length(text: &str, escape: Option<char>) -> Option<usize> {
    let mut characters = text.char_indices().take_while(|&(_, c)| c != '\n');
    let quote = characters.next()?.1;
    loop {
        match characters.next()? {
            (offset, character) if character == quote => return Some(offset + quote.len_utf8()),
            (_, character) if Some(character) == escape => _ = characters.next(),
            _ => {}
        }
    }
}
