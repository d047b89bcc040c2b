//! Proves one formula from another that has the same connectives down to small parts.
//!
//! An equivalence holds each operand twice, so a tree of inferences for nested ones is exponential.
//! Here each pair of parts is proved once.

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Sort, Term};

use super::matching::{self, Given};
use crate::deeper;
use crate::proof::{Derived, Proof, connective_rule, quantifier_rule};
use crate::read::tptp::refutations::shapes::{VariablePool, as_iff};

/// A match copes with so many equivalences.
const FEW_EQUIVALENCES: usize = 4;

struct ParallelForms<'a> {
    proof: &'a mut Proof,
    pool: &'a mut VariablePool,
    /// One for each depth of quantifiers.
    variables: Vec<Term>,
    proved: HashMap<[Term; 2], Option<Derived>>,
}

/// A part of `from` ⊢ `to`, if `from` has many equivalences and `to` runs parallel to it.
pub(super) fn prove(
    proof: &mut Proof,
    pool: &mut VariablePool,
    [from, to]: [Term; 2],
) -> Option<Derived> {
    let mut forms = ParallelForms { proof, pool, variables: Vec::new(), proved: HashMap::new() };
    if forms.is_small(from) { None } else { forms.line([from, to], 0) }
}

impl ParallelForms<'_> {
    fn is_small(&self, formula: Term) -> bool {
        let terms = &self.proof.terms;
        let equivalences =
            terms.subterms([formula]).into_iter().filter_map(|part| as_iff(terms, part));
        equivalences.count() <= FEW_EQUIVALENCES
    }

    fn line(&mut self, pair @ [from, to]: [Term; 2], depth: usize) -> Option<Derived> {
        if let Some(known) = self.proved.get(&pair) {
            return known.clone();
        }
        let line = if from == to {
            self.proof.axiom(from).ok()
        } else if self.is_small(from) {
            let given = [Given { formula: from, by_instance: 0 }];
            matching::find(self.proof, self.pool, (&given, &[(Right, to)]), &[])
                .and_then(|found| found.line)
        } else {
            deeper(|| self.by_parts(pair, depth))
        };
        self.proved.insert(pair, line.clone());
        line
    }

    fn by_parts(&mut self, [from, to]: [Term; 2], depth: usize) -> Option<Derived> {
        let terms = &mut self.proof.terms;
        let head = Some(terms.head(from)).filter(|&head| head == terms.head(to))?;
        if matches!(head, Head::Forall(_) | Head::Exists(_)) {
            if self.variables.len() == depth {
                self.variables.push(terms.fresh_variable("v", Sort::Ind).ok()?);
            }
            let variable = self.variables[depth];
            let [a, b] = [from, to].map(|formula| terms.store.instantiate(formula, variable).ok());
            let mut rules = [(Left, from), (Right, to)]
                .map(|(side, f)| quantifier_rule(side, head)(f, variable));
            if matches!(head, Head::Exists(_)) {
                rules.reverse();
            }
            let line = self.line([a?, b?], depth + 1)?;
            return rules
                .into_iter()
                .try_fold(line, |line, rule| self.proof.apply(rule, line, None).ok());
        }
        let (a, b) = (terms.children(from).to_vec(), terms.children(to).to_vec());
        let (left, right) = (connective_rule(Left, head)(from), connective_rule(Right, head)(to));
        let (first, [branching, last]) = match head {
            Head::Not => {
                let line = self.line([b[0], a[0]], depth)?;
                let line = self.proof.apply(left, line, None).ok()?;
                return self.proof.apply(right, line, None).ok();
            }
            Head::And => ([a[0], b[0]], [right, left]),
            Head::Or => ([a[0], b[0]], [left, right]),
            Head::Implies => ([b[0], a[0]], [left, right]),
            _ => return None,
        };
        let (first, second) = (self.line(first, depth)?, self.line([a[1], b[1]], depth)?);
        let line = self.proof.join(branching, first, second).ok()?;
        self.proof.apply(last, line, None).ok()
    }
}
