//! Inferences on sequents that are kept as sets.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Error, Head, Role, Rule, Side, Sort, Statement, Symbol, Term};

use crate::error::Result;
use crate::proof::{Derived, Parts, Proof, Signed, parts};
use crate::terms::Terms;

pub(super) fn statement(formulas: &[Signed]) -> Statement {
    let side = |wanted| formulas.iter().filter(|f| f.0 == wanted).map(|f| f.1).collect();
    Statement { left: side(Left), right: side(Right) }
}

/// A new variable for a quantified formula.
pub(super) fn eigenvariable(terms: &mut Terms, quantified: Term) -> Result<Term> {
    let (Head::Forall(sort) | Head::Exists(sort)) = terms.head(quantified) else {
        return Err(Error::WrongConnective(quantified).into());
    };
    let stem = terms.binder_names.get(&quantified).map_or("v", String::as_str).to_owned();
    // A counter-example should call it as the goal does, though the library has such a variable.
    if terms.lookup(&stem).is_some_and(|holder| terms.declaration(holder).role == Role::Variable) {
        terms.take_name_from_library(&stem);
    }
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

/// The line as one formula on its right, with a quantifier for each of the variables.
pub(super) fn universal_closure(
    proof: &mut Proof,
    mut line: Derived,
    variables: &[Term],
) -> Result<(Derived, Option<Term>)> {
    let formulas: Vec<Signed> = line.sequent.formulas().collect();
    // It starts from a formula and not from ⊥, which would take an axiom to remove.
    let Some((&(side, mut closure), others)) = formulas.split_first() else {
        return Ok((line, None));
    };
    if side == Left {
        closure = proof.terms.make(Head::Not, &[closure])?;
        line = proof.apply(Rule::NotRight(closure), line, None)?;
    }
    for &(side, formula) in others {
        let (head, rule): (_, fn(Term) -> Rule) = if side == Left {
            (Head::Implies, Rule::ImpliesRight)
        } else {
            (Head::Or, Rule::OrRight)
        };
        closure = proof.terms.make(head, &[formula, closure])?;
        line = proof.apply(rule(closure), line, None)?;
    }
    for &variable in variables.iter().rev() {
        closure = proof.terms.quantify(Head::Forall, variable, closure)?;
        line = proof.apply(Rule::ForallRight(closure, variable), line, None)?;
    }
    Ok((line, Some(closure)))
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
