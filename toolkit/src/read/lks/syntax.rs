//! An `.lks` file as it was written.

use silk_kernel::{Head, Side};

use crate::error::Span;
use crate::read::common::{Expr, Forest, Sides, Token};

/// The root of a term or a formula. Which of the two it is comes out when sorts are inferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LksOp<'a> {
    Numeral(u64),
    /// A name or an infix sign, with its arguments.
    Apply(&'a str),
    /// `t + 3`.
    Plus(u64),
    Equals,
    Connective(Head),
    Forall(&'a str),
    Exists(&'a str),
    /// `BigAnd` or `BigOr` with its index. The children are the two bounds and the body.
    Iterated(Head, &'a str),
}

/// A name and its number of arguments. One name at two arities is two symbols.
pub(super) type SymbolKey<'a> = (&'a str, usize);

pub(super) struct LksFile<'a> {
    pub(super) text: &'a str,
    pub(super) forest: Forest<LksOp<'a>>,
    pub(super) rewrites: Vec<Rewrite<'a>>,
    pub(super) schemata: Vec<Schema<'a>>,
}

pub(super) struct Rewrite<'a> {
    pub(super) key: SymbolKey<'a>,
    pub(super) left: Expr,
    pub(super) right: Expr,
}

pub(super) struct Schema<'a> {
    pub(super) name: Token<'a>,
    /// What the terms of a link to it stand for, if it says.
    pub(super) given: Option<Vec<Expr>>,
    pub(super) statement: Sides,
    /// The base case and the step case, or nothing if the file only states the claim.
    pub(super) cases: Vec<LksCase<'a>>,
}

impl<'a> Schema<'a> {
    pub(super) fn lines(&self) -> impl Iterator<Item = &LksLine<'a>> {
        self.cases.iter().flat_map(|case| &case.lines)
    }
}

pub(super) struct LksCase<'a> {
    /// `base` or `step`.
    pub(super) keyword: Token<'a>,
    pub(super) lines: Vec<LksLine<'a>>,
}

pub(super) struct LksLine<'a> {
    pub(super) label: &'a str,
    pub(super) span: Span,
    pub(super) rule_name: &'a str,
    pub(super) reason: LksReason<'a>,
}

impl<'a> LksLine<'a> {
    pub(super) fn premises(&self) -> &[Token<'a>] {
        if let LksReason::Inference { premises, .. } = &self.reason { premises } else { &[] }
    }
}

pub(super) enum LksReason<'a> {
    Axiom(Sides),
    Tautology(Sides),
    Link { target: Token<'a>, index: Expr, terms: Vec<Expr>, sequent: Sides },
    Inference { rule: LksInference, premises: Vec<Token<'a>>, arguments: Vec<Expr> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LksInference {
    Weaken(Side),
    Contract(Side),
    Cut,
    /// The rule for a connective, which takes the operands.
    Connective(Side, Head),
    /// The same, from a premise that holds only the operand at this position.
    Half(Side, Head, usize),
    Forall(Side),
    Exists(Side),
    /// `arrowL` and `arrowR`.
    Normalize(Side),
    /// From one formula to another with the same normal form.
    Rewrite(Side),
    /// To a `BigAnd` or a `BigOr`.
    Fold(Side, Head, Fold),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fold {
    Top,
    Low,
    Single,
}

impl LksInference {
    pub(super) fn named(name: &str) -> Option<LksInference> {
        use LksInference::*;
        if name == "cut" {
            return Some(Cut);
        }
        let (stem, number) = name.split_at(name.rfind(['L', 'R'])?);
        let side = if number.starts_with('L') { Side::Left } else { Side::Right };
        let head = if stem.starts_with("and") { Head::And } else { Head::Or };
        Some(match (stem, side, &number[1..]) {
            ("weak", _, "") => Weaken(side),
            ("contr", _, "") => Contract(side),
            ("neg", _, "") => Connective(side, Head::Not),
            ("imp", _, "") => Connective(side, Head::Implies),
            ("and" | "or", _, "") => Connective(side, head),
            ("and", Side::Left, "1") | ("or", Side::Right, "1") => Half(side, head, 0),
            ("and", Side::Left, "2") | ("or", Side::Right, "2") => Half(side, head, 1),
            ("all", _, "") => Forall(side),
            ("ex", _, "") => Exists(side),
            ("arrow", _, "") => Normalize(side),
            ("fold", _, "") | ("termDef", _, "1") => Rewrite(side),
            ("andEq" | "orEq", _, "1") => Fold(side, head, self::Fold::Top),
            ("andEq" | "orEq", _, "2") => Fold(side, head, self::Fold::Low),
            ("andEq" | "orEq", _, "3") => Fold(side, head, self::Fold::Single),
            _ => return None,
        })
    }

    /// How many premises it takes, and how many formulas and terms after them.
    pub(super) fn arity(self) -> (usize, usize) {
        use LksInference::*;
        match self {
            Cut => (2, 1),
            Weaken(_) | Contract(_) | Normalize(_) | Connective(_, Head::Not) => (1, 1),
            Connective(Side::Right, Head::And) => (2, 2),
            Connective(Side::Left, Head::Or | Head::Implies) => (2, 2),
            Connective(..) | Half(..) | Rewrite(_) | Fold(..) => (1, 2),
            Forall(_) | Exists(_) => (1, 3),
        }
    }

    pub(super) fn has_eigenvariable(self) -> bool {
        matches!(self, LksInference::Forall(Side::Right) | LksInference::Exists(Side::Left))
    }
}
