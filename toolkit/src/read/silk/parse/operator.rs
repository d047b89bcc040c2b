//! The infix signs: how tightly each binds, and which symbol an arithmetic one stands for.

use std::borrow::Cow;

use super::SilkParser;
use super::scope::Global;
use super::tokens::{Lexeme, Name};
use crate::error::{Failure, Result, Span};
use crate::read::silk::script::ADD_ARITHMETIC;

/// The signs that stand for the symbol of their name.
const OPERATORS: [(Lexeme, &str); 8] = [
    (Lexeme::Plus, "+"),
    (Lexeme::Minus, "-"),
    (Lexeme::Times, "*"),
    (Lexeme::Power, "^"),
    (Lexeme::Less, "<"),
    (Lexeme::AtMost, "<="),
    (Lexeme::Greater, ">"),
    (Lexeme::AtLeast, ">="),
];

/// How tightly a sign holds its operands. A quantifier has 0.
pub(super) fn strength(kind: Lexeme) -> Option<u8> {
    use Lexeme::*;
    Some(match kind {
        Iff => 1,
        Implies => 2,
        Or => 3,
        And => 4,
        Not => 5,
        Equals | Differs | Less | AtMost | Greater | AtLeast => 6,
        Plus | Minus => 7,
        Times => 8,
        Power => 9,
        _ => return None,
    })
}

pub(super) fn operator_name(kind: Lexeme) -> Option<&'static str> {
    OPERATORS.iter().find(|entry| entry.0 == kind).map(|entry| entry.1)
}

pub(super) fn is_operator_name(name: &str) -> bool {
    OPERATORS.iter().any(|entry| entry.1 == name)
}

impl SilkParser<'_> {
    /// What the operator stands for, and whether that takes the operands the other way round.
    pub(super) fn operator(&self, sign: &str, span: Span) -> Result<(Name<'static>, Global, bool)> {
        for (text, is_flipped) in [(sign.to_owned(), false), (sign.replace('>', "<"), true)] {
            if let Some(global) = self.scope.global(&text) {
                return Ok((Name { text: Cow::Owned(text), span }, global.clone(), is_flipped));
            }
        }
        let name = sign.replace('>', "<");
        let mut failure = Failure::rejected(format!(
            "'{sign}' needs a symbol called `{name}`, and there is none"
        ));
        if sign == "+" {
            failure = failure.note("only before a numeral it needs none: 't + 3' is a successor");
        }
        Err(failure.note(ADD_ARITHMETIC).at(span))
    }

    /// Whether the `+` that was just read has a numeral, and no more, on its right.
    pub(super) fn is_at_count(&self) -> bool {
        self.tokens.kind() == Lexeme::Numeral
            && !matches!(self.tokens.second().kind, Lexeme::Times | Lexeme::Power)
    }

    /// Whether `(` or `^3(` after a name that takes no arguments applies it all the same. Otherwise
    /// `^` is a power, and a bracket on a new line starts the next equation of a definition.
    pub(super) fn is_applied(&self, name: &str) -> bool {
        let mut tokens = self.tokens.clone();
        if tokens.take(Lexeme::Power) && !tokens.take(Lexeme::Numeral) {
            return false;
        }
        let is_on_new_line = tokens.text[tokens.last().end..tokens.position()].contains('\n');
        tokens.take(Lexeme::Open)
            && (!is_on_new_line || name == "s" || tokens.kind() == Lexeme::Close)
    }
}
