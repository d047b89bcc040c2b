//! TPTP's tokens, and what their spelling says.

use std::borrow::Cow;

use crate::error::{Failure, Result};
use crate::read::common::{Lexicon, Scanner, Token, TokenKind};
use crate::read::text::stray_character;

static LEXICON: Lexicon = Lexicon {
    signs: &[
        "(", ")", ",", "[", "]", ":", "~|", "~&", "~", "&", "|", "=>", "=", "!=", "!", "?", "<=>",
        "<~>", "<=", "-->", ".", "#", "-", "*", "/",
    ],
    line_comments: &["%"],
    quotes: &['\'', '"'],
    word_prefix: '$',
    word_marks: &['_'],
    own_tokens: number_or_dollar_word,
};

/// The classes of the tokens that name something.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Word {
    Lower,
    Upper,
    Quoted,
    /// `$word`
    Defined,
    /// `$$word`
    System,
    Integer,
    /// A rational or a real.
    Fraction,
    Distinct,
}

impl Word {
    /// `<atomic_word>`
    pub(super) const ATOMIC: &[Word] = &[Word::Lower, Word::Quoted];
    pub(super) const ALL: &[Word] = {
        use Word::*;
        &[Lower, Upper, Quoted, Defined, System, Integer, Fraction, Distinct]
    };

    pub(super) fn of(token: Token) -> Option<Word> {
        Some(match (token.kind, token.text.as_bytes()) {
            (TokenKind::Word, [b'$', b'$', ..]) => Word::System,
            (TokenKind::Word, [b'$', ..]) => Word::Defined,
            (TokenKind::Word, [b'a'..=b'z', ..]) => Word::Lower,
            (TokenKind::Word, [b'A'..=b'Z', ..]) => Word::Upper,
            (TokenKind::Quoted, [b'"', ..]) => Word::Distinct,
            (TokenKind::Quoted, _) => Word::Quoted,
            (TokenKind::Number, _) if token.text.contains(['/', '.', 'e', 'E']) => Word::Fraction,
            (TokenKind::Number, _) => Word::Integer,
            _ => return None,
        })
    }

    /// `<defined_term>`
    pub(super) fn is_defined_term(self) -> bool {
        matches!(self, Word::Integer | Word::Fraction | Word::Distinct)
    }
}

pub(super) fn scanner(text: &str) -> Scanner<'_> {
    Scanner::over(text, &LEXICON)
}

/// A misspelt number is taken whole, so that [`check`] can name it.
fn number_or_dollar_word(text: &str) -> Option<(TokenKind, usize)> {
    fn after_digits(text: &str) -> Option<&str> {
        let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
        (rest.len() < text.len()).then_some(rest)
    }
    if let Some(stem) = text.strip_prefix("$$").or(text.strip_prefix('$')) {
        let rest = stem.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        return Some((TokenKind::Word, text.len() - rest.len()));
    }
    let rest = after_digits(unsigned(text))?;
    let rest = rest.strip_prefix(['.', '/']).and_then(after_digits).unwrap_or(rest);
    let rest = rest.strip_prefix(['e', 'E']).map(unsigned).and_then(after_digits).unwrap_or(rest);
    Some((TokenKind::Number, text.len() - rest.len()))
}

/// Refuses a token that the grammar has no such spelling for. Quotes may hold Unicode, as egg's do.
pub(super) fn check(token: Token) -> Result<()> {
    let text = token.text;
    let failure = match token.kind {
        TokenKind::Number if !is_number(text) => Failure::rejected("this is not a number in TPTP")
            .note("a number has no leading zero, and a rational is an integer over a positive one"),
        TokenKind::Word if text.starts_with('_') || !text.is_ascii() => {
            Failure::rejected("a word starts with a letter, and has ASCII letters, digits and `_`")
                .note("any other name stands in single quotes")
        }
        TokenKind::Quoted if text == "''" => Failure::rejected("a name cannot be empty"),
        TokenKind::Quoted if !is_well_escaped(text) => Failure::rejected(
            "between quotes, a backslash stands only before that quote or another backslash",
        ),
        TokenKind::Quoted => match text.chars().find(|c| c.is_control()) {
            Some(control) => stray_character(control),
            None => return Ok(()),
        },
        _ => return Ok(()),
    };
    Err(failure.at(token.span()))
}

/// Names that were not decoded could not be told apart.
pub(super) fn in_unicode(name: Token) -> Result<Token> {
    if name.kind == TokenKind::Quoted && name.text.contains(char::REPLACEMENT_CHARACTER) {
        return Err(stray_character(char::REPLACEMENT_CHARACTER).at(name.span()));
    }
    Ok(name)
}

/// Whether the text ends at the first unescaped copy of the quote that it starts with.
fn is_well_escaped(text: &str) -> bool {
    let mut characters = text.chars();
    let quote = characters.next();
    while let Some(character) = characters.next() {
        if Some(character) == quote {
            return characters.next().is_none();
        } else if character == '\\' && ![quote, Some('\\')].contains(&characters.next()) {
            return false;
        }
    }
    false
}

/// `'abc'` and `abc` are one name.
pub(crate) fn unquoted(spelling: &str) -> Cow<'_, str> {
    let Some(inside) = spelling.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) else {
        return spelling.into();
    };
    if !inside.contains('\\') {
        return inside.into();
    }
    let (mut name, mut characters) = (String::new(), inside.chars().peekable());
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|&next| character == '\\' && matches!(next, '\\' | '\''));
        name.push(escaped.unwrap_or(character));
    }
    name.into()
}

/// Variables, and the schematic functions and predicates, start with a capital.
pub(crate) fn is_capital(spelling: &str) -> bool {
    spelling.starts_with(char::is_uppercase)
}

pub(crate) fn quoted(name: &str) -> String {
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'"))
}

pub(crate) fn is_lower_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_lowercase()) && is_alphanumeric(text)
}

fn is_alphanumeric(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Whether this spells a number, a distinct object or a `$$` word.
pub(crate) fn is_literal(text: &str) -> bool {
    is_number(text)
        || (text.starts_with('"') && is_well_escaped(text))
        || text.strip_prefix("$$").is_some_and(is_alphanumeric)
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// `<number>`
pub(super) fn is_number(text: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let is_decimal = |text: &str| is_digits(text) && (text == "0" || !text.starts_with('0'));
    let text = unsigned(text);
    if let Some((above, below)) = text.split_once('/') {
        return is_decimal(above) && is_decimal(below) && below != "0";
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    is_decimal(whole) && is_digits(fraction) && is_digits(unsigned(exponent))
}
