//! Shows that a witness exists, which takes its variable out of a line.

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Term};

use super::witnesses::Witnesses;
use crate::Options;
use crate::error::Result;
use crate::proof::{Derived, Proof};
use crate::read::tptp::refutations::shapes::{VariablePool, coherence, equal_arguments, filled};
use crate::read::tptp::refutations::steps::{Choice, by_search};

/// The Skolem terms of one step, and what a line may assume of their variables: each one's guard,
/// and for two with one symbol their coherence, with the earlier one first.
pub(super) struct StepWitnesses<'a, 'b> {
    pub(super) proof: &'a mut Proof,
    pub(super) witnesses: &'a mut Witnesses<'b>,
    pub(super) holes: &'a mut VariablePool,
    pub(super) options: &'a Options,
    pub(super) order: &'a [Term],
}

impl StepWitnesses<'_, '_> {
    pub(super) fn image(&mut self, term: Term) -> Result<Term> {
        self.witnesses.image(&mut self.proof.terms, term)
    }

    pub(super) fn guard(&mut self, term: Term) -> Result<Term> {
        self.witnesses.guard(&mut self.proof.terms, term)
    }

    pub(super) fn coherence(&mut self, pair: [Term; 2]) -> Result<Term> {
        let formula = coherence(&mut self.proof.terms, pair)?;
        self.image(formula)
    }

    /// The assumption that a line may make of these two, if they differ.
    fn assumed(&mut self, mut pair: [Term; 2]) -> Result<Option<Term>> {
        pair.sort_by_key(|term| self.order.iter().position(|other| other == term));
        (pair[0] != pair[1]).then(|| self.coherence(pair)).transpose()
    }

    /// Proves the coherence of any two from what may be assumed.
    pub(super) fn coherent(&mut self, pair: [Term; 2]) -> Result<Derived> {
        let (formula, assumed) = (self.coherence(pair)?, self.assumed(pair)?);
        if assumed == Some(formula) {
            return self.proof.axiom(formula);
        }
        self.by_identity(assumed.as_slice(), formula)
    }

    fn by_identity(&mut self, premises: &[Term], goal: Term) -> Result<Derived> {
        by_search(self.proof, premises, &[(Right, goal)], self.options)
    }

    /// The earlier terms whose coherence with this one the line assumes.
    pub(super) fn partners(&mut self, line: &Derived, place: usize) -> Result<Vec<Term>> {
        let (term, mut found) = (self.order[place], Vec::new());
        for &other in &self.order[..place] {
            if self.proof.terms.head(other) == self.proof.terms.head(term)
                && line.sequent.contains(Left, self.coherence([other, term])?)
            {
                found.push(other);
            }
        }
        Ok(found)
    }

    /// Removes what the line assumes of one term. No later term may be left in it.
    ///
    /// Where its arguments are those of a partner, the partner's witness is taken. Otherwise any will do.
    pub(super) fn discharge(&mut self, mut line: Derived, place: usize) -> Result<Derived> {
        let (term, partners) = (self.order[place], self.partners(&line, place)?);
        if partners.is_empty() {
            return self.discharge_guard(line, term);
        }
        let (variable, mut all) = (self.image(term)?, self.guard(term)?);
        let (mut any, mut cases) = (self.proof.axiom(all)?, Vec::new());
        for &partner in &partners {
            let law = self.coherence([partner, term])?;
            let case = equal_arguments(&mut self.proof.terms, [partner, term])?;
            cases.push(self.image(case)?);
            all = self.proof.terms.make(Head::And, &[all, law])?;
            line = self.proof.apply(Rule::AndLeft(all), line, None)?;
            let otherwise = self.proof.axiom(cases[cases.len() - 1])?;
            let otherwise = self.proof.apply(Rule::ImpliesRight(law), otherwise, None)?;
            any = self.proof.join(Rule::AndRight(all), any, otherwise)?;
        }
        let some = self.proof.terms.quantify(Head::Exists, variable, all)?;
        any = self.proof.apply(Rule::ExistsRight(some, variable), any, None)?;
        any = self.discharge_guard(any, term)?;
        for (&partner, &case) in partners.iter().zip(&cases) {
            let (taken, (mut all, mut same)) =
                (self.image(partner)?, self.moved_guard([partner, term], case)?);
            for &other in &partners {
                let law = self.coherence([other, term])?;
                let law = self.proof.terms.replace(law, &HashMap::from([(variable, taken)]))?;
                let premises =
                    Vec::from_iter(self.assumed([partner, other])?.into_iter().chain([case]));
                let holds = self.by_identity(&premises, law)?;
                all = self.proof.terms.make(Head::And, &[all, law])?;
                same = self.proof.join(Rule::AndRight(all), same, holds)?;
            }
            same = self.proof.apply(Rule::ExistsRight(some, taken), same, None)?;
            any = self.proof.cut(any, (Right, case), same)?;
        }
        line = self.proof.apply(Rule::ExistsLeft(some, variable), line, None)?;
        self.proof.cut(line, (Left, some), any)
    }

    fn discharge_guard(&mut self, line: Derived, term: Term) -> Result<Derived> {
        let formula = self.witnesses.witnessed(&mut self.proof.terms, term)?;
        let (formula, variable) = (self.image(formula)?, self.image(term)?);
        self.proof.discharge_witness(line, formula, variable)
    }

    /// The second term's guard for the first one's variable, and its proof from the first one's
    /// guard and the `case` that their arguments are equal.
    fn moved_guard(&mut self, pair: [Term; 2], case: Term) -> Result<(Term, Derived)> {
        let Choice { term, formula } = self.witnesses.choice(&mut self.proof.terms, pair[0])?;
        let terms = &mut self.proof.terms;
        let parameters = terms.children(term).to_vec();
        let mut inner = terms.subterms([formula]);
        inner.retain(|&part| self.witnesses.is_local(terms, part));
        let parts = [parameters.clone(), inner].concat();
        let holes =
            (0..parts.len()).map(|n| self.holes.get(terms, n)).collect::<Result<Vec<_>>>()?;
        let shape = terms.replace(formula, &parts.iter().copied().zip(holes.clone()).collect())?;
        let (shape, witness) = (self.image(shape)?, self.image(pair[0])?);
        let shape = self.proof.terms.witnessing(shape, witness)?;

        let (mut premises, mut values, mut targets) = (vec![case], Vec::new(), Vec::new());
        for (place, &part) in parts.iter().enumerate() {
            let terms = &mut self.proof.terms;
            let [from, to] = pair.map(|term| terms.children(term).to_vec());
            let ends =
                [filled(terms, part, &parameters, &from)?, filled(terms, part, &parameters, &to)?];
            if place >= parameters.len() {
                premises.extend(self.assumed(ends)?);
            }
            values.push(self.image(ends[0])?);
            targets.push(self.image(ends[1])?);
        }
        let mut guard = filled(&mut self.proof.terms, shape, &holes, &values)?;
        let mut line = self.proof.axiom(guard)?;
        for (place, to) in targets.into_iter().enumerate() {
            let (from, terms) =
                (std::mem::replace(&mut values[place], holes[place]), &mut self.proof.terms);
            if from != to {
                let places = filled(terms, shape, &holes, &values)?;
                let places = terms.quantify(Head::Forall, holes[place], places)?;
                let identity = terms.identity(from, to)?;
                guard = terms.store.instantiate(places, to)?;
                line = self.proof.carry_to(line, identity, places, to)?;
                let holds = self.by_identity(&premises, identity)?;
                line = self.proof.cut(line, (Left, identity), holds)?;
            }
            values[place] = to;
        }
        Ok((guard, line))
    }
}
