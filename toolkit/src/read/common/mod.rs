//! What the importers of `.lks` and SC-TPTP share.

mod scan;
mod tree;

use std::fmt::Write;

use hashbrown::HashMap;
use silk_certs::is_valid_name;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Side, Statement, Term};

pub(crate) use scan::{Lexicon, Scanner, Token, TokenKind};
pub(crate) use tree::{Expr, Forest, Sides};

use crate::error::{Failure, Result};
use crate::proof::{Derived, Proof};
use crate::terms::Terms;

/// A formula of a copied line counts as so much work, which keeps the copies' memory in bounds.
const WORK_PER_FORMULA: usize = 8;

/// The items `0..count`, each after all that it needs, and otherwise in their own order. The error
/// is an item on a cycle, with the position of the need that closes it.
pub(crate) fn dependency_order<'a>(
    count: usize,
    needs: impl Fn(usize) -> &'a [usize],
) -> std::result::Result<Vec<usize>, (usize, usize)> {
    let (mut is_seen, mut is_placed) = (vec![false; count], vec![false; count]);
    let (mut order, mut stack) = (Vec::new(), Vec::new());
    for first in 0..count {
        if !std::mem::replace(&mut is_seen[first], true) {
            stack.push((first, 0));
        }
        while let Some((item, position)) = stack.pop() {
            let Some(&need) = needs(item).get(position) else {
                is_placed[item] = true;
                order.push(item);
                continue;
            };
            stack.push((item, position + 1));
            if !std::mem::replace(&mut is_seen[need], true) {
                stack.push((need, 0));
            } else if !is_placed[need] {
                return Err((item, position));
            }
        }
    }
    Ok(order)
}

/// The proved lines of a file. The last use of a line takes it, so that a chain of inferences
/// does not cost the width of its sequents.
pub(crate) struct Lines {
    proved: Vec<Option<Derived>>,
    uses_left: Vec<usize>,
}

impl Lines {
    pub(crate) fn new(count: usize, uses: impl Iterator<Item = usize>) -> Self {
        let mut uses_left = vec![0; count];
        uses.for_each(|line| uses_left[line] += 1);
        Lines { proved: vec![None; count], uses_left }
    }

    pub(crate) fn put(&mut self, number: usize, line: Derived) {
        self.proved[number] = (self.uses_left[number] > 0).then_some(line);
    }

    pub(crate) fn take(&mut self, number: usize, terms: &mut Terms) -> Result<Derived> {
        self.uses_left[number] -= 1;
        let line = self.proved[number].take().expect("premises are proved first");
        if self.uses_left[number] > 0 {
            self.proved[number] = Some(copy(&line, terms)?);
        }
        Ok(line)
    }
}

/// A second use of a line, paid for by its width.
pub(crate) fn copy(line: &Derived, terms: &mut Terms) -> Result<Derived> {
    terms.spend(WORK_PER_FORMULA * line.sequent.formulas().count())?;
    Ok(line.clone())
}

/// What a certificate bars from names, and `%`, becomes `%` and the hexadecimal digits of each
/// byte, so different names stay different. The result may still be too long.
pub(crate) fn escaped_name(name: &str) -> String {
    let mut escaped = String::new();
    for character in name.chars() {
        let mut buffer = [0; 4];
        let text = character.encode_utf8(&mut buffer);
        if character != '%' && is_valid_name(text) {
            escaped.push(character);
        } else {
            text.bytes().for_each(|byte| _ = write!(escaped, "%{byte:02X}"));
        }
    }
    escaped
}

pub(crate) fn too_deep(max_depth: u64) -> Failure {
    Failure::declined(format!("this is nested more than {max_depth} deep"))
        .note("--max-depth raises the limit")
}

/// A sequent as one closed formula.
pub(crate) struct Closure {
    pub(crate) formula: Term,
    /// What its quantifiers stand for, from the outside in.
    pub(crate) variables: Vec<Term>,
}

impl Closure {
    /// ∀x̄.(⋀Γ → ⋁Δ), or the shorter form that an empty side allows.
    pub(crate) fn new(terms: &mut Terms, of: &Statement, variables: Vec<Term>) -> Result<Self> {
        let mut join = |head, formulas: &[Term]| -> Result<Option<Term>> {
            let Some((&first, rest)) = formulas.split_first() else { return Ok(None) };
            rest.iter().try_fold(first, |all, &next| terms.make(head, &[all, next])).map(Some)
        };
        let mut formula = match (join(Head::And, &of.left)?, join(Head::Or, &of.right)?) {
            (Some(all), Some(any)) => terms.make(Head::Implies, &[all, any])?,
            (Some(all), None) => terms.make(Head::Not, &[all])?,
            (None, Some(any)) => any,
            (None, None) => terms.make(Head::False, &[])?,
        };
        // All are bound in one pass, since there may be very many.
        let (mut indices, mut counts) = (HashMap::new(), [0; 2]);
        for &variable in variables.iter().rev() {
            let sort = terms.sort(variable);
            indices.insert(variable, (sort, counts[sort as usize]));
            counts[sort as usize] += 1;
        }
        let oldest = variables.iter().copied().min();
        formula =
            terms.map_under_binders(formula, |terms, term, depth| match indices.get(&term) {
                Some(&(sort, index)) => {
                    terms.make(Head::Bound(sort, index + depth[sort as usize]), &[]).map(Some)
                }
                None => Ok(oldest.is_none_or(|oldest| term < oldest).then_some(term)),
            })?;
        for &variable in variables.iter().rev() {
            formula = terms.make(Head::Forall(terms.sort(variable)), &[formula])?;
        }
        Ok(Closure { formula, variables })
    }

    /// Proves the sequent that this is the closure of, with the closure on its left.
    pub(crate) fn assume(&self, proof: &mut Proof, of: &Statement) -> Result<Derived> {
        let all = chain(proof, &of.left, Head::And, Rule::AndRight)?;
        let any = chain(proof, &of.right, Head::Or, Rule::OrLeft)?;
        let line = match (all, any) {
            (Some((all, first)), Some((any, second))) => {
                let implication = proof.terms.make(Head::Implies, &[all, any])?;
                proof.binary(Rule::ImpliesLeft(implication), first, second)?
            }
            (Some((all, line)), None) => {
                let negation = proof.terms.make(Head::Not, &[all])?;
                proof.unary(Rule::NotLeft(negation), line)?
            }
            (None, Some((_, line))) => line,
            (None, None) => proof.leaf(Leaf::False, None)?,
        };
        generalize_left(proof, line, self.formula, &self.variables)
    }
}

/// Γ ⊢ ⋀Γ or ⋁Δ ⊢ Δ, with the joined formula.
fn chain(
    proof: &mut Proof,
    formulas: &[Term],
    head: Head,
    rule: fn(Term) -> Rule,
) -> Result<Option<(Term, Derived)>> {
    let Some((&first, rest)) = formulas.split_first() else { return Ok(None) };
    let (mut joined, mut line) = (first, proof.axiom(first)?);
    for &next in rest {
        joined = proof.terms.make(head, &[joined, next])?;
        let axiom = proof.axiom(next)?;
        line = proof.binary(rule(joined), line, axiom)?;
    }
    Ok(Some((joined, line)))
}

/// From A(t̄), Γ ⊢ Δ to ∀x̄.A(x̄), Γ ⊢ Δ.
pub(crate) fn generalize_left(
    proof: &mut Proof,
    line: Derived,
    mut formula: Term,
    witnesses: &[Term],
) -> Result<Derived> {
    let mut rules = Vec::new();
    for &witness in witnesses {
        rules.push(Rule::ForallLeft(formula, witness));
        formula = proof.terms.store.instantiate(formula, witness)?;
    }
    rules.into_iter().rev().try_fold(line, |line, rule| proof.unary(rule, line))
}

/// The rule that brings ¬, ∧, ∨ or → in on that side.
pub(crate) fn connective_rule(side: Side, head: Head) -> fn(Term) -> Rule {
    match (side, head) {
        (Left, Head::Not) => Rule::NotLeft,
        (Right, Head::Not) => Rule::NotRight,
        (Left, Head::And) => Rule::AndLeft,
        (Right, Head::And) => Rule::AndRight,
        (Left, Head::Or) => Rule::OrLeft,
        (Right, Head::Or) => Rule::OrRight,
        (Left, _) => Rule::ImpliesLeft,
        (Right, _) => Rule::ImpliesRight,
    }
}

/// The rule that brings ∀ or ∃ in on that side.
pub(crate) fn quantifier_rule(side: Side, head: Head) -> fn(Term, Term) -> Rule {
    match (side, head) {
        (Left, Head::Forall(_)) => Rule::ForallLeft,
        (Right, Head::Forall(_)) => Rule::ForallRight,
        (Left, _) => Rule::ExistsLeft,
        (Right, _) => Rule::ExistsRight,
    }
}
