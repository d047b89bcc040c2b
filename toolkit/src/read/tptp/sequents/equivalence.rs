//! `A <=> B` has several negation normal forms. Two formulas that choose differently are equivalent
//! as propositions, once their quantified parts have been paired in the same way.

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::Left;
use silk_kernel::{Head, Rule, Statement, Term};

use super::sets::cut;
use super::step::StepChecker;
use crate::error::Result;
use crate::proof::{Derived, Lift};
use crate::read::common::copy;
use crate::{Status, search, try_deeper};

/// Comparing two formulas counts as so much work.
const WORK_PER_PAIR: usize = 256;

/// Proofs of A ⊢ B and of B ⊢ A.
type Both = [Derived; 2];

#[derive(Default)]
pub(super) struct Equivalences(HashMap<[Term; 2], Option<Both>>);

impl StepChecker<'_, '_> {
    /// The depth counts the quantifiers that have been opened.
    pub(super) fn prove_equivalent(
        &mut self,
        known: &mut Equivalences,
        pair: [Term; 2],
        depth: usize,
    ) -> Result<Option<Both>> {
        self.proof.terms.spend(WORK_PER_PAIR)?;
        if !known.0.contains_key(&pair) {
            let both = try_deeper(|| self.compare(known, pair, depth))?;
            known.0.insert(pair, both);
        }
        let Some([there, back]) = &known.0[&pair] else { return Ok(None) };
        Ok(Some([copy(there, &mut self.proof.terms)?, copy(back, &mut self.proof.terms)?]))
    }

    fn compare(
        &mut self,
        known: &mut Equivalences,
        [a, b]: [Term; 2],
        depth: usize,
    ) -> Result<Option<Both>> {
        if let Some(both) = self.tautologies(&[], [a, b])? {
            return Ok(Some(both));
        }
        let (mut lemmas, mut distinct) = (Vec::new(), Vec::new());
        'parts: for part in self.outermost_quantified([a, b])? {
            for &other in &distinct {
                if let Some(found) = self.relate(known, [part, other], depth)? {
                    lemmas.extend(found);
                    continue 'parts;
                }
            }
            distinct.push(part);
        }
        if lemmas.is_empty() { Ok(None) } else { self.tautologies(&lemmas, [a, b]) }
    }

    /// Proved implications that make one quantified formula equivalent to another, or to its negation.
    fn relate(
        &mut self,
        known: &mut Equivalences,
        [a, b]: [Term; 2],
        depth: usize,
    ) -> Result<Option<Vec<(Term, Derived)>>> {
        let (variable, terms) = (self.local_variable(depth)?, &mut self.proof.terms);
        let mut twin = b;
        if terms.head(a) != terms.head(b) {
            let body = terms.make(Head::Not, &[terms.children(b)[0]])?;
            twin = terms.make(terms.head(a), &[body])?;
        }
        let lifts = [
            Lift::new(terms, [a, twin], Some(variable))?,
            Lift::new(terms, [twin, a], Some(variable))?,
        ];
        let Some([there, back]) = self.prove_equivalent(known, lifts[0].parts[0], depth + 1)?
        else {
            return Ok(None);
        };
        let mut proved = vec![
            ([a, twin], lifts[0].conclude(self.proof, vec![there])?),
            ([twin, a], lifts[1].conclude(self.proof, vec![back])?),
        ];
        if twin != b {
            let negation = self.proof.terms.make(Head::Not, &[b])?;
            for pair in [[twin, negation], [negation, twin]] {
                proved.push((pair, self.prove_by_duals(pair, depth)?.expect("De Morgan's law")));
            }
        }
        let lemma = |(pair, line): ([Term; 2], Derived)| {
            let implication = self.proof.terms.make(Head::Implies, &pair)?;
            Ok((implication, self.proof.apply(Rule::ImpliesRight(implication), line, None)?))
        };
        proved.into_iter().map(lemma).collect::<Result<_>>().map(Some)
    }

    fn tautologies(
        &mut self,
        lemmas: &[(Term, Derived)],
        [a, b]: [Term; 2],
    ) -> Result<Option<Both>> {
        let mut prove = |from, to| {
            let mut seen = HashSet::new();
            let left = lemmas.iter().map(|lemma| lemma.0).chain([from]);
            let goal =
                Statement { left: left.filter(|&f| seen.insert(f)).collect(), right: vec![to] };
            let mut line = search::tautology(self.proof, &goal, self.options)?;
            for (implication, lemma) in lemmas {
                line = cut(self.proof, line, (Left, *implication), lemma.clone())?;
            }
            Result::Ok(line)
        };
        match prove(b, a).and_then(|back| Ok([prove(a, b)?, back])) {
            Err(failure) if failure.status() == Status::Rejected => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    fn outermost_quantified(&mut self, roots: [Term; 2]) -> Result<Vec<Term>> {
        let terms = &mut self.proof.terms;
        let (mut found, mut seen, mut pending) = (Vec::new(), HashSet::new(), roots.to_vec());
        while let Some(part) = pending.pop() {
            terms.spend(4)?;
            match terms.head(part) {
                _ if !seen.insert(part) => {}
                Head::Forall(_) | Head::Exists(_) => found.push(part),
                Head::Apply(_) => {}
                _ => pending.extend(terms.children(part)),
            }
        }
        Ok(found)
    }
}
