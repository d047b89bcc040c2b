//! The library's symbols, and its laws in `core.silk`.

use silk_kernel::{Head, Leaf, Statement, Substitution, Symbol, Term};

use crate::error::{Failure, Result};
use crate::proof::{Derived, Proof};
use crate::terms::Terms;

/// The laws up to this one are all that the procedure needs. It proves the others.
const LAST_BASIC_LAW: &str = "trichotomy";
/// Search knows all that the lemmas up to this one say.
const LAST_LAW: &str = "square_bound";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Multiply,
    Less,
    AtMost,
    Power,
    Subtract,
    Min,
    Max,
    IfEqual,
    Div,
    Mod,
    Factorial,
    Divides,
    Prime,
}

/// Each with its name, and the law that is assumed of every term that it is the root of. Inside
/// the library, a symbol is an ordinary definition until that law is proved.
const OPERATORS: [(Operator, &str, Option<&str>); 14] = [
    (Operator::Add, "+", None),
    (Operator::Multiply, "*", None),
    (Operator::Less, "<", None),
    (Operator::AtMost, "<=", None),
    (Operator::Power, "^", Some("pow_positive")),
    (Operator::Subtract, "-", Some("sub_cases")),
    (Operator::Min, "min", Some("min_cases")),
    (Operator::Max, "max", Some("max_cases")),
    (Operator::IfEqual, "ifeq", Some("ifeq_cases")),
    (Operator::Div, "div", Some("div_mod")),
    (Operator::Mod, "mod", Some("div_mod")),
    (Operator::Factorial, "fact", Some("fact_positive")),
    (Operator::Divides, "divides", None),
    (Operator::Prime, "prime", None),
];

impl Operator {
    pub(super) fn law(self) -> Option<&'static str> {
        OPERATORS[self as usize].2
    }

    /// Whether search never needs its equations.
    pub(super) fn is_decided(self) -> bool {
        !matches!(self, Self::Power | Self::Factorial | Self::Divides | Self::Prime)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Signature([Option<Symbol>; OPERATORS.len()]);

impl Signature {
    /// There is one under `use arithmetic`.
    pub(super) fn of(terms: &Terms) -> Option<Signature> {
        let library = &terms.library;
        library.lemma(LAST_BASIC_LAW)?;
        Some(Signature(OPERATORS.map(|(_, name, law)| {
            library.symbol(name).filter(|_| law.is_none_or(|law| library.lemma(law).is_some()))
        })))
    }

    pub(super) fn operator(&self, head: Head) -> Option<Operator> {
        let Head::Apply(symbol) = head else { return None };
        self.0.iter().position(|&known| known == Some(symbol)).map(|place| OPERATORS[place].0)
    }

    pub(super) fn apply(
        &self,
        terms: &mut Terms,
        operator: Operator,
        to: [Term; 2],
    ) -> Result<Term> {
        terms.apply(self.0[operator as usize].expect("it is basic, or was met in a term"), &to)
    }
}

pub(super) fn is_law(terms: &Terms, group: u32) -> bool {
    terms.library.lemma(LAST_LAW).is_some_and(|last| group <= last)
}

fn group_of(terms: &Terms, law: &str) -> Result<u32> {
    let missing = || Failure::declined(format!("search needs the library's lemma {law}"));
    terms.library.lemma(law).ok_or_else(missing)
}

pub(super) fn at_indices(indices: &[Term]) -> Substitution {
    Substitution { indices: indices.to_vec(), ..Substitution::default() }
}

pub(super) fn state_law(proof: &mut Proof, law: &str, indices: &[Term]) -> Result<Statement> {
    let statement = &proof.groups[group_of(&proof.terms, law)? as usize].statement;
    Ok(proof.terms.substitute(statement, &at_indices(indices))?)
}

pub(super) fn link_law(proof: &mut Proof, law: &str, indices: &[Term]) -> Result<Derived> {
    let group = group_of(&proof.terms, law)?;
    proof.leaf(Leaf::Link(group, Box::new(at_indices(indices))), None)
}

pub(super) fn too_large() -> Failure {
    Failure::declined("the search gave up writing out the proof that it found")
        .note("it needs a numeral of more than 64 bits, or a very long polynomial")
}
