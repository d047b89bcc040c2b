//! Reads off the definitions which parameter an induction, or a split into cases, should be on.

use silk_kernel::{Head, Symbol, Term};

use super::prover::Inducer;
use super::vocabulary::{Builtin, defined_root, is_parameter, unknowns};
use crate::error::Result;
use crate::terms::Terms;

const LONGEST_STRIDE: u64 = 4;

/// A parameter that keeps a call from being unfolded.
#[derive(Clone, Copy)]
pub(super) struct Blocker {
    pub(super) parameter: Term,
    /// Whether the function recurses on that argument, and does not just look at it.
    pub(super) is_recursive: bool,
    /// Whether another argument that the function looks at is 0 or a successor already.
    pub(super) is_urgent: bool,
}

impl Inducer<'_> {
    /// The parameters to try an induction on, the best first.
    pub(super) fn induction_parameters(&self, formula: Term) -> Vec<Term> {
        let terms = &self.proof.terms;
        let mut scores = Vec::from_iter(unknowns(terms, [formula]).into_iter().map(|u| (u, 0u64)));
        for call in terms.subterms([formula]) {
            let Some(symbol) = defined_root(terms, call) else { continue };
            let weight = match self.vocabulary.builtin(symbol) {
                None => 16,
                Some(Builtin::Power | Builtin::Factorial) => 8,
                Some(_) => 0,
            };
            for (rank, &position) in terms.declaration(symbol).order.iter().enumerate() {
                let argument = terms.children(call)[position as usize];
                let (inside, base) = (unknowns(terms, [argument]), terms.split_plus(argument).0);
                for entry in scores.iter_mut().filter(|entry| inside.contains(&entry.0)) {
                    let is_first = rank == 0 && base == entry.0;
                    entry.1 += 1 + if is_first { 4 * weight } else { weight / 2 };
                }
            }
        }
        scores.retain(|entry| is_parameter(terms, entry.0));
        scores.sort_by_key(|entry| std::cmp::Reverse(entry.1));
        // A parameter that no definition recurses on is for axioms such as P(k) → P(k + 1).
        let has_reason = |entry: &&(Term, u64)| entry.1 > 0 || scores[0].1 == 0;
        scores.iter().filter(has_reason).map(|entry| entry.0).collect()
    }

    /// The most that a recursive equation of the formula's functions takes off an argument.
    pub(super) fn stride(&self, formula: Term) -> u64 {
        let (terms, mut stride) = (&self.proof.terms, 1);
        for call in terms.subterms([formula]) {
            let Some(symbol) = self.vocabulary.function(terms, call) else { continue };
            for equation in &terms.declaration(symbol).equations {
                for inner in calls_of(terms, symbol, equation.right) {
                    for (&a, &b) in terms.children(equation.left).iter().zip(terms.children(inner))
                    {
                        let (a, b) = (terms.split_plus(a), terms.split_plus(b));
                        stride = stride.max(if a.0 == b.0 { a.1.saturating_sub(b.1) } else { 0 });
                    }
                }
            }
        }
        stride.min(LONGEST_STRIDE)
    }

    /// What the calls in the formula wait for, the urgent first.
    pub(super) fn blockers(&mut self, formula: Term) -> Result<Vec<Blocker>> {
        let mut found = Vec::new();
        for call in self.proof.terms.subterms([formula]) {
            let Some(symbol) = self.vocabulary.function(&self.proof.terms, call) else { continue };
            if self.has_closed_form(symbol) {
                continue;
            }
            let mut arguments = self.proof.terms.children(call).to_vec();
            for argument in &mut arguments {
                *argument = self.unfolded_argument(*argument)?;
            }
            found.extend(blocker(&self.proof.terms, symbol, &arguments));
        }
        found.sort_by_key(|blocker| !blocker.is_urgent);
        Ok(found)
    }
}

pub(super) fn calls_of(terms: &Terms, symbol: Symbol, root: Term) -> Vec<Term> {
    let mut parts = terms.subterms([root]);
    parts.retain(|&part| terms.head(part) == Head::Apply(symbol));
    parts
}

/// Of the parameters that the equations which may yet apply wait for, the one that most do.
fn blocker(terms: &Terms, symbol: Symbol, arguments: &[Term]) -> Option<Blocker> {
    let declaration = terms.declaration(symbol);
    let (mut waiting, mut is_urgent) = (vec![0; arguments.len()], false);
    for equation in &declaration.equations {
        let (mut open, mut clashes) = (Vec::new(), false);
        for (position, &pattern) in terms.children(equation.left).iter().enumerate() {
            let ((wanted, least), (base, count)) =
                (terms.split_plus(pattern), terms.split_plus(arguments[position]));
            let (is_exact, is_numeral) =
                (terms.head(wanted) == Head::Zero, terms.head(base) == Head::Zero);
            is_urgent |= (is_exact || least > 0) && (is_numeral || count > 0);
            if is_exact && count > least || is_numeral && count < least {
                clashes = true;
            } else if !is_numeral && (is_exact || count < least) {
                open.push(position);
            }
        }
        if !clashes && open.is_empty() {
            return None;
        }
        open.into_iter().filter(|_| !clashes).for_each(|position| waiting[position] += 1);
    }
    let base = |position: usize| terms.split_plus(arguments[position]).0;
    let positions =
        (0..arguments.len()).filter(|&at| waiting[at] > 0 && is_parameter(terms, base(at)));
    let position = positions.rev().max_by_key(|&position| waiting[position])?;
    let is_recursive = declaration.order.contains(&(position as u32));
    Some(Blocker { parameter: base(position), is_recursive, is_urgent })
}
