//! An SC-TPTP file as it was written.

use std::borrow::Cow;

use silk_kernel::Head;

use crate::import::{Expr, Forest, Kind, Sides, Token};
use crate::problem::Span;

/// The root of a term or a formula. Which of the two it is follows from where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Op<'a> {
    /// A name as it is spelt, with its arguments.
    Apply(&'a str),
    Equals,
    Iff,
    Connective(Head),
    Forall(&'a str),
    Exists(&'a str),
    Epsilon,
}

pub(super) struct File<'a> {
    pub(super) forest: Forest<Op<'a>>,
    pub(super) records: Vec<Record<'a>>,
}

/// One `fof(…).`
pub(super) struct Record<'a> {
    pub(super) name: Token<'a>,
    pub(super) role: Token<'a>,
    pub(super) sequent: Sides,
    pub(super) inference: Option<Inference<'a>>,
    pub(super) span: Span,
}

pub(super) struct Inference<'a> {
    pub(super) rule: Token<'a>,
    /// In their order, whatever lists and tuples they stand in.
    pub(super) parameters: Vec<Parameter<'a>>,
    pub(super) premises: Vec<Token<'a>>,
    pub(super) span: Span,
}

#[derive(Clone, Copy)]
pub(super) enum Parameter<'a> {
    Index(usize),
    Name(Token<'a>),
    Term(Expr),
    Formula(Expr),
}

/// `'abc'` and `abc` are one name.
pub(super) fn unquoted(spelling: &str) -> Cow<'_, str> {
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
pub(super) fn is_capital(spelling: &str) -> bool {
    spelling.starts_with(char::is_uppercase)
}

pub(super) fn quoted(name: &str) -> String {
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'"))
}

pub(super) fn is_lower_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_lowercase()) && is_alphanumeric(text)
}

fn is_alphanumeric(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Whether this spells a number, a distinct object or a `$$` word.
pub(super) fn is_literal(text: &str) -> bool {
    let is_object = || {
        let inside = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        inside.is_some_and(|s| !s.replace("\\\\", "").replace("\\\"", "").contains(['\\', '"']))
    };
    is_number(text) || is_object() || text.strip_prefix("$$").is_some_and(is_alphanumeric)
}

fn is_number(text: &str) -> bool {
    fn unsigned(text: &str) -> &str {
        text.strip_prefix(['+', '-']).unwrap_or(text)
    }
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

pub(super) const NAMES: &[Kind] = &[Kind::Word, Kind::Number, Kind::Quoted];
