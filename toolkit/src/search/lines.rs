//! Inferences on sequents that are kept as sets.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Error, Head, Leaf, Role, Rule, Side, Sort, Statement, Symbol, Term};

use crate::error::Result;
use crate::proof::{Derived, Proof, Signed};
use crate::terms::Terms;

pub(super) fn statement(formulas: &[Signed]) -> Statement {
    let side = |wanted| formulas.iter().filter(|f| f.0 == wanted).map(|f| f.1).collect();
    Statement { left: side(Left), right: side(Right) }
}

/// What the rule for a connective needs in its premises.
pub(super) enum Parts<T> {
    /// All of these in one premise.
    Together(fn(Term) -> Rule, Vec<(Side, T)>),
    /// One in each of two premises.
    Apart(fn(Term) -> Rule, [(Side, T); 2]),
    /// It is ⊥ on the left or ⊤ on the right.
    Axiom(Leaf),
    /// It is ⊤ on the left or ⊥ on the right.
    Useless,
    /// It is an atom, or has a quantifier at its root.
    Opaque,
}

pub(super) fn parts<T: Copy>(side: Side, (head, children): (Head, &[T])) -> Parts<T> {
    match (side, head, children) {
        (Left, Head::Not, &[a]) => Parts::Together(Rule::NotLeft, vec![(Right, a)]),
        (Right, Head::Not, &[a]) => Parts::Together(Rule::NotRight, vec![(Left, a)]),
        (Left, Head::And, &[a, b]) => Parts::Together(Rule::AndLeft, vec![(Left, a), (Left, b)]),
        (Right, Head::Or, &[a, b]) => Parts::Together(Rule::OrRight, vec![(Right, a), (Right, b)]),
        (Right, Head::Implies, &[a, b]) => {
            Parts::Together(Rule::ImpliesRight, vec![(Left, a), (Right, b)])
        }
        (Right, Head::And, &[a, b]) => Parts::Apart(Rule::AndRight, [(Right, a), (Right, b)]),
        (Left, Head::Or, &[a, b]) => Parts::Apart(Rule::OrLeft, [(Left, a), (Left, b)]),
        (Left, Head::Implies, &[a, b]) => Parts::Apart(Rule::ImpliesLeft, [(Right, a), (Left, b)]),
        (Left, Head::False, _) => Parts::Axiom(Leaf::False),
        (Right, Head::True, _) => Parts::Axiom(Leaf::True),
        (_, Head::True | Head::False, _) => Parts::Useless,
        _ => Parts::Opaque,
    }
}

/// A new variable for a quantified formula.
pub(super) fn eigenvariable(terms: &mut Terms, quantified: Term) -> Result<Term> {
    let (Head::Forall(sort) | Head::Exists(sort)) = terms.head(quantified) else {
        return Err(Error::WrongConnective(quantified).into());
    };
    let stem = terms.binder_names.get(&quantified).map_or("v", String::as_str).to_owned();
    terms.fresh_variable(&stem, sort)
}

/// A new schematic variable.
pub(super) fn fresh_sequence(terms: &mut Terms) -> Result<Symbol> {
    terms.fresh_symbol("z", Role::Variable, &[Sort::Nat], Sort::Ind)
}

/// The rule that puts `new` for `old`.
pub(super) fn rewrite(side: Side, new: Term, old: Term) -> Rule {
    if side == Left { Rule::RewriteLeft(new, old) } else { Rule::RewriteRight(new, old) }
}

/// Puts a formula for one of its parts in a line. If its rule has another premise, that is an
/// axiom, which leaves the other part on the opposite side.
pub(super) fn absorb(
    proof: &mut Proof,
    line: Derived,
    part: Signed,
    (side, formula): Signed,
) -> Result<Derived> {
    match parts(side, proof.terms.view(formula)) {
        Parts::Together(rule, _) => proof.apply(rule(formula), line, None),
        Parts::Apart(rule, [first, second]) if first == second => {
            proof.join(rule(formula), line.clone(), line)
        }
        Parts::Apart(rule, [first, second]) if first == part => {
            let other = proof.axiom(second.1)?;
            proof.join(rule(formula), line, other)
        }
        Parts::Apart(rule, [first, _]) => {
            let other = proof.axiom(first.1)?;
            proof.join(rule(formula), other, line)
        }
        _ => unreachable!("only a connective has parts"),
    }
}
