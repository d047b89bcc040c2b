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

pub(super) const NAMES: &[Kind] = &[Kind::Word, Kind::Number, Kind::Quoted];
