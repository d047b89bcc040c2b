//! The tokens of a text as a list, for what looks at a text without parsing it.

use std::borrow::Cow;

use super::operator::operator_name;
use super::tokens::{Lexeme, TokenStream};
use crate::error::Span;

pub(crate) struct Word<'a> {
    pub(crate) kind: Lexeme,
    /// The name that it spells. For an operator, that is the name of its symbol.
    pub(crate) text: Cow<'a, str>,
    pub(crate) span: Span,
}

impl Word<'_> {
    /// Whether it is this word, and not between backquotes.
    pub(crate) fn is(&self, keyword: &str) -> bool {
        self.kind == Lexeme::Word && self.text == keyword
    }

    pub(crate) fn is_name(&self) -> bool {
        matches!(self.kind, Lexeme::Word | Lexeme::Backquoted)
    }

    /// The name of the symbol that it stands for, if the file has none of its own for `>` or `>=`.
    pub(crate) fn unflipped(&self) -> &str {
        match self.kind {
            Lexeme::Greater => "<",
            Lexeme::AtLeast => "<=",
            _ => &self.text,
        }
    }
}

/// The tokens in a part of a decoded text.
pub(crate) fn words(text: &str, part: Span) -> Vec<Word<'_>> {
    let (mut tokens, mut all) = (TokenStream::new(&text[part.clone()]), Vec::new());
    while tokens.kind() != Lexeme::End {
        let name = (tokens.kind() == Lexeme::Backquoted).then(|| tokens.clone().label("").ok());
        let token = tokens.advance();
        let text = match name.flatten() {
            Some(name) => name.text,
            None => Cow::Borrowed(operator_name(token.kind).unwrap_or(token.text)),
        };
        let span = part.start + token.start..part.start + token.span().end;
        all.push(Word { kind: token.kind, text, span });
    }
    all
}
