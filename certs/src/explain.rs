//! The kernel's errors in a logician's words.

use silk_kernel::{EquationFault, Error, Extension, Limit, Side, Store, Symbol, Term};

use crate::{Printer, spell_name};

/// A formula in a message is cut off after about so many bytes.
pub(crate) const LONGEST_FORMULA: usize = 300;

/// The name of an extension in reports.
pub fn extension_name(extension: Extension) -> &'static str {
    match extension {
        Extension::BaseLink => "base-link",
        Extension::LemmaLink => "lemma-link",
        Extension::FurtherParameters => "further-parameters",
        Extension::Copy => "copy",
        Extension::TruthAxioms => "truth-axioms",
        Extension::Equality => "equality",
        Extension::OpenLink => "open-link",
        _ => "other",
    }
}

/// [`explain`], with terms printed from a store.
pub(crate) fn explain_in(store: &Store, names: &[String], error: Error) -> String {
    let term = |term| {
        let printer = Printer::new(store, names, [term]);
        printer.map_or("?".to_owned(), |printer| printer.with_longest(LONGEST_FORMULA).term(term))
    };
    explain(error, &term, names)
}

/// Says what a kernel error means, given a way to print a term and the name of each symbol.
pub fn explain(error: Error, term: &dyn Fn(Term) -> String, names: &[String]) -> String {
    let name = |symbol: Symbol| match names.get(symbol.0 as usize) {
        Some(name) => spell_name(name).into_owned(),
        None => format!("symbol {}", symbol.0),
    };
    match error {
        Error::NotClosed(t) => format!("{} holds a variable that nothing binds", term(t)),
        Error::Equation(number, fault) => {
            format!("equation {} {}", u64::from(number) + 1, equation_fault(fault))
        }
        Error::Missing(at, t) => {
            format!(
                "the rule needs {} on the {} of its premise, and it is not there",
                term(t),
                side_name(at)
            )
        }
        Error::WrongConnective(t) => format!("this rule cannot introduce {}", term(t)),
        Error::NotAnEigenvariable(t) => {
            format!("the rule needs an eigenvariable, and {} is not a free variable", term(t))
        }
        Error::NotFresh(v) => format!("the eigenvariable {} is free in the conclusion", name(v)),
        Error::NotConvertible(new, old) => {
            format!("{} and {} have different normal forms", term(old), term(new))
        }
        Error::Surplus(at, t) => {
            format!(
                "the case ends with {} on the {}, which its statement lacks",
                term(t),
                side_name(at)
            )
        }
        Error::NotAnIndex(t) => format!(
            "the index of a link is built from parameters, numerals and total functions, and {} \
             is none of these",
            term(t)
        ),
        Error::BadSubstitution(v) => {
            format!("a link replaces {} twice, or it is not a variable of the right kind", name(v))
        }
        Error::NotAnIdentity(t) => format!("the rule needs an identity, and {} is none", term(t)),
        Error::NotReflexive(t) => format!("the two sides of {} are not the same term", term(t)),
        Error::NotAReplacement(t) => {
            format!("{} has neither side of the identity in all the marked places", term(t))
        }
        Error::PatternBesideIdentity(symbol) => format!(
            "{} is defined by a pattern on individuals, which beside identity is an assumption: \
             state its equations as axioms",
            name(symbol)
        ),
        _ => fixed_words(error).to_owned(),
    }
}

pub(crate) fn side_name(side: Side) -> &'static str {
    if side == Side::Left { "left" } else { "right" }
}

fn fixed_words(error: Error) -> &'static str {
    match error {
        Error::Limit(Limit::Work) => "the work limit is reached; --max-work raises it",
        Error::Limit(Limit::Memory) => "the memory limit is reached; --max-memory raises it",
        Error::Limit(_) => "a number is too large: numerals have 64 bits, and indices 32",
        Error::AlreadyFailed => "an earlier step has failed",
        Error::UnknownTerm => "there is no such term",
        Error::UnknownSymbol => "there is no such symbol",
        Error::BadSignature => "no argument is a formula, and a variable is nat, ind or nat -> ind",
        Error::IllSorted => "the sorts or the number of the arguments are wrong",
        Error::DefinitionPending => "a defined symbol has not been given its equations",
        Error::NothingToDefine => "these equations follow no declaration of a defined symbol",
        Error::NoOpenGroup => "there is no such open group",
        Error::NoSuchPair => "the group lacks a premise that the rule needs",
        Error::WrongCase => {
            "the rule does not apply to a pair in this state (open base case, closed base case, \
             or step case)"
        }
        Error::DifferentBases => "the two pairs do not have the same invariant",
        Error::DifferentSequents => "the two pairs to contract hold different sequents",
        Error::NoInvariant => "the base case was closed with no invariant, so no step case follows",
        Error::PairsLeft => "more pairs are left than the rule takes",
        Error::NotAClosedGroup => "a link must go to a group that is already closed",
        Error::SelfLinkInBase => "a self link cannot stand in a base case",
        Error::SelfLinkNotAtN => "a self link must go to the parameter n itself",
        Error::Unfinished => "the proof is unfinished: it needs a group, and every group closed",
        _ => "the kernel refuses this step",
    }
}

fn equation_fault(fault: EquationFault) -> String {
    match fault {
        EquationFault::Overlaps(other) => {
            return format!("overlaps equation {}: some term matches both", u64::from(other) + 1);
        }
        EquationFault::WrongSymbol => "does not define the symbol being defined",
        EquationFault::NotAPattern => {
            "has a left side that is no pattern: use variables, 0, successors and uninterpreted \
             symbols of sort ind"
        }
        EquationFault::NotLinear => "repeats a variable on its left side, or misnumbers them",
        EquationFault::IllSorted => "has sides of different sorts",
        EquationFault::HiddenVariable => {
            "has a variable on its right side that its left side lacks"
        }
        EquationFault::NotDecreasing => {
            "may not terminate: a recursive call is not smaller than its left side"
        }
        _ => "is not admitted",
    }
    .to_owned()
}
