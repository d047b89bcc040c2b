//! Why a call failed. The caller puts it into words.

use crate::{Limit, Side, Symbol, Term};

/// The result of a call to the kernel.
pub type Result<T> = core::result::Result<T, Error>;

/// A broken side condition or, for [`Error::Limit`], no verdict at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A limit was reached. This says nothing about the proof.
    Limit(Limit),
    /// An earlier call failed, which ended the check.
    AlreadyFailed,

    /// The store has no such term.
    UnknownTerm,
    /// The store has no such symbol.
    UnknownSymbol,
    /// No symbol of this role can have this signature.
    BadSignature,
    /// The sorts or the number of the arguments are wrong.
    IllSorted,
    /// The term has a loose index, or a variable of an equation.
    NotClosed(Term),

    /// A defined symbol still waits for its equations.
    DefinitionPending,
    /// No defined symbol waits for equations.
    NothingToDefine,
    /// The equation with this number is not admitted.
    Equation(u32, EquationFault),

    /// The premise lacks this formula.
    Missing(Side, Term),
    /// The principal formula is not of the form that the rule introduces.
    WrongConnective(Term),
    /// What should be an eigenvariable is another kind of term.
    NotAnEigenvariable(Term),
    /// The eigenvariable is free in the conclusion.
    NotFresh(Symbol),
    /// The two formulas have different normal forms.
    NotConvertible(Term, Term),

    /// There is no open group to work on.
    NoOpenGroup,
    /// The group, or its shelf, lacks a pair that the step needs.
    NoSuchPair,
    /// A pair is not in the state that the rule needs.
    WrongCase,
    /// The two pairs have different closed base cases.
    DifferentBases,
    /// The pairs to contract hold different sequents.
    DifferentSequents,
    /// The case has this formula beyond what it must end in.
    Surplus(Side, Term),
    /// The base case was closed with no invariant, so there is no step case.
    NoInvariant,
    /// The group to close has more than one pair.
    PairsLeft,
    /// A link goes to a group that is not closed.
    NotAClosedGroup,
    /// A self link stands in a base case.
    SelfLinkInBase,
    /// A self link goes to another index than n.
    SelfLinkNotAtN,
    /// An index holds this, which is no parameter, numeral or total function, and open links
    /// are not allowed.
    NotAnIndex(Term),
    /// A link replaces this symbol twice, or it is not the right kind of variable.
    BadSubstitution(Symbol),
    /// The proof ends with an open group, or with none at all.
    Unfinished,

    /// The formula is no identity s = t.
    NotAnIdentity(Term),
    /// The two sides of this identity differ.
    NotReflexive(Term),
    /// The principal formula is neither A(s) nor A(t).
    NotAReplacement(Term),
    /// The derivation has an identity, and this symbol has a pattern on individuals.
    PatternBesideIdentity(Symbol),
}

/// What is wrong with an equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EquationFault {
    /// Its left side does not apply the symbol being defined.
    WrongSymbol,
    /// Its left side holds something that is no pattern.
    NotAPattern,
    /// Its left side repeats a variable, or numbers them out of order.
    NotLinear,
    /// Its sides differ in sort.
    IllSorted,
    /// Its right side holds a variable or parameter that its left side does not bind.
    HiddenVariable,
    /// It applies to a term that this earlier equation applies to as well.
    Overlaps(u32),
    /// A recursive call is not smaller.
    NotDecreasing,
}
