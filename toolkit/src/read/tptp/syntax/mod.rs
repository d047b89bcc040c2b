//! The first-order part of TPTP's grammar (`SyntaxBNF`, version 9), with SC-TPTP's additions.
//!
//! This layer gives no meaning to roles, rules or sources. Names in angle brackets are productions.

mod annotations;
mod formula;
mod inputs;
mod words;

use silk_kernel::Head;

use crate::error::Span;
use crate::read::common::{Expr, Forest, Sides, Token};

pub(crate) use inputs::parse;
pub(crate) use words::{is_capital, is_literal, is_lower_word, quoted, unquoted};

/// `<TPTP_file>`
pub(crate) struct Syntax<'a> {
    pub(crate) formulas: Forest<TptpOp<'a>>,
    pub(crate) sources: Forest<RecordOrigin<'a>>,
    pub(crate) general: Forest<General<'a>>,
    pub(crate) inputs: Vec<TptpInput<'a>>,
}

pub(crate) enum TptpInput<'a> {
    Annotated(Annotated<'a>),
    /// An empty selection takes every formula.
    Include {
        file: Token<'a>,
        selection: Vec<Token<'a>>,
        span: Span,
    },
}

/// One `fof(…).`, `cnf(…).` or `fot(…).`
pub(crate) struct Annotated<'a> {
    pub(crate) language: Language,
    pub(crate) name: Token<'a>,
    /// Without its subrole.
    pub(crate) role: Token<'a>,
    /// A formula or a term stands alone on the right.
    pub(crate) sequent: Sides,
    pub(crate) source: Option<Expr>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Language {
    Fof,
    Cnf,
    /// SC-TPTP's annotated terms.
    Fot,
}

/// The root of a term or a formula. Which of the two it is follows from where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TptpOp<'a> {
    /// A name as it is spelt, with its arguments.
    Apply(&'a str),
    Equals,
    Iff,
    Connective(Head),
    Forall(&'a str),
    Exists(&'a str),
    Epsilon,
}

/// The root of a `<source>`.
#[derive(Clone, Copy)]
pub(crate) enum RecordOrigin<'a> {
    /// Another record.
    Name(Token<'a>),
    /// Its children are its parents, and `info` is a general term.
    Inference { rule: Token<'a>, info: Expr },
    /// Its children are alternatives.
    List,
    /// `unknown`, or a general term such as `file(…)`, `introduced(…)` or `theory(…)`.
    Other(Expr),
}

/// The root of a `<general_term>`.
#[derive(Clone, Copy)]
pub(crate) enum General<'a> {
    /// A word, a variable, a number or a distinct object.
    Atom(Token<'a>),
    Function(Token<'a>),
    List,
    /// `a:b`
    Pair,
    /// `$fot(…)`
    Term(Expr),
    /// `$fof(…)` or `$cnf(…)`
    Formula(Expr),
    /// `$thf(…)`, `$tff(…)`, or `$fof(…)` with a sequent.
    Unread,
}
