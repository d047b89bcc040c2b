//! LK on lines that hold each formula once.

use hashbrown::HashSet;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Side, Term};

use crate::import::connective_rule;
use crate::problem::Result;
use crate::proof::{Derived, Proof, principal};
use crate::terms::Terms;

/// A formula with its side.
pub(super) type Signed = (Side, Term);

/// A rule with two premises. It costs the width of the narrower one.
pub(super) fn join(
    proof: &mut Proof,
    rule: Rule,
    first: Derived,
    second: Derived,
) -> Result<Derived> {
    let width = first.sequent.formulas().zip(second.sequent.formulas()).count();
    let is_first_narrower = first.sequent.formulas().nth(width).is_none();
    let (read, asked) = if is_first_narrower { (&first, &second) } else { (&second, &first) };
    let taken = proof.auxiliaries(rule)?.concat();
    let is_doubled = |f: &Signed| {
        asked.sequent.contains(f.0, f.1) && !taken.contains(f) && principal(rule) != Some(*f)
    };
    let doubled: Vec<Signed> = read.sequent.formulas().filter(is_doubled).collect();
    let line = proof.apply(rule, first, Some(second))?;
    doubled.into_iter().try_fold(line, |line, (side, formula)| proof.contract(line, side, formula))
}

/// Cuts a formula that `line` has on this side, if it has it, and `other` on the opposite one.
pub(super) fn cut(
    proof: &mut Proof,
    line: Derived,
    (side, formula): Signed,
    other: Derived,
) -> Result<Derived> {
    if !line.sequent.contains(side, formula) {
        return Ok(line);
    }
    let (first, second) = if side == Right { (line, other) } else { (other, line) };
    join(proof, Rule::Cut(formula), first, second)
}

/// Contracts all that the line has twice.
pub(super) fn contract_all(proof: &mut Proof, line: Derived) -> Result<Derived> {
    let mut seen = HashSet::new();
    let repeats: Vec<Signed> = line.sequent.formulas().filter(|&f| !seen.insert(f)).collect();
    proof.terms.spend(4 * seen.len())?;
    repeats.into_iter().try_fold(line, |line, (side, formula)| proof.contract(line, side, formula))
}

/// A and ¬A on one side.
pub(super) fn opposites(proof: &mut Proof, side: Side, formula: Term) -> Result<Derived> {
    let (axiom, negation) = (proof.axiom(formula)?, proof.terms.make(Head::Not, &[formula])?);
    proof.unary(connective_rule(side, Head::Not)(negation), axiom)
}

pub(super) fn negated(terms: &Terms, formula: Term) -> Option<Term> {
    (terms.head(formula) == Head::Not).then(|| terms.children(formula)[0])
}

/// The A and the B of (A → B) ∧ (B → A).
pub(super) fn iff_sides(terms: &Terms, formula: Term) -> Option<[Term; 2]> {
    let (Head::And, &[there, back]) = terms.view(formula) else { return None };
    match (terms.view(there), terms.view(back)) {
        ((Head::Implies, &[a, b]), (Head::Implies, &[c, d])) if (a, b) == (d, c) => Some([a, b]),
        _ => None,
    }
}

/// How A ⊢ B follows from the like for their parts, where both have the same root.
pub(super) struct Lift {
    /// The sequents of the parts.
    pub(super) parts: Vec<[Term; 2]>,
    /// The first rule takes them as its premises.
    pub(super) rules: [Rule; 2],
}

impl Lift {
    /// The variable is for a quantifier, and must be fresh.
    pub(super) fn new(
        terms: &mut Terms,
        [a, b]: [Term; 2],
        variable: Option<Term>,
    ) -> Result<Lift> {
        use Rule::*;
        if let Some(v) = variable {
            let parts = vec![[terms.store.instantiate(a, v)?, terms.store.instantiate(b, v)?]];
            let rules = match terms.head(a) {
                Head::Forall(_) => [ForallLeft(a, v), ForallRight(b, v)],
                _ => [ExistsRight(b, v), ExistsLeft(a, v)],
            };
            return Ok(Lift { parts, rules });
        }
        let (head, pairs) = (terms.head(a), terms.children(a).iter().zip(terms.children(b)));
        let mut parts: Vec<[Term; 2]> = pairs.map(|(&a, &b)| [a, b]).collect();
        if matches!(head, Head::Not | Head::Implies) {
            parts[0].reverse();
        }
        let mut rules = [connective_rule(Left, head)(a), connective_rule(Right, head)(b)];
        if head == Head::And {
            rules.reverse();
        }
        Ok(Lift { parts, rules })
    }

    pub(super) fn conclude(&self, proof: &mut Proof, mut parts: Vec<Derived>) -> Result<Derived> {
        let line = match (parts.remove(0), parts.pop()) {
            (first, Some(second)) => join(proof, self.rules[0], first, second)?,
            (only, None) => proof.apply(self.rules[0], only, None)?,
        };
        proof.apply(self.rules[1], line, None)
    }
}
