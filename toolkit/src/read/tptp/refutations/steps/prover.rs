//! Proves one step, in a store of its own.

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Sort, Symbol, Term};

use super::chains::{self, Instances};
use super::entail::{by_search, entail};
use super::matching::{self, Given, Match};
use super::parallel_forms;
use crate::error::{Failure, Result};
use crate::proof::{Derived, Node, Proof};
use crate::read::tptp::refutations::input::ClauseRule;
use crate::read::tptp::refutations::shapes::{
    VariablePool, coherence, for_all, has_quantifier, instance, symbol_of, under_prefix,
};
use crate::{Options, Status};

/// So many new Skolem terms of a step are tried for a counter-model.
const MOST_REFUTED_TERMS: usize = 8;

/// What a step claims.
#[derive(Clone)]
pub(crate) struct StepClaim {
    pub(crate) premises: Vec<Given>,
    /// The rules that lead from the first premise to it, as far as they are known, each with
    /// the number of its other premise.
    pub(crate) chain: Vec<(ClauseRule, Option<usize>)>,
    /// The conclusion's matrix.
    pub(crate) goal: Term,
    /// Its variables, from the outside in.
    pub(crate) variables: Vec<Term>,
    /// The Skolem symbols that it brings in.
    pub(crate) new_symbols: Vec<Symbol>,
    /// All its Skolem symbols that have arguments.
    pub(crate) functions: Vec<Symbol>,
    /// In each pair the first must entail the second. No proof of that is kept.
    pub(crate) side_claims: Vec<[Term; 2]>,
}

/// A proof of the matrix, in which identity never reaches into a Skolem term.
pub(super) struct StepProof {
    pub(super) found: Match,
    /// Variables of the proof that stand for Skolem terms.
    pub(super) aliases: HashMap<Term, Term>,
    /// The pairs of Skolem terms whose coherence it assumes.
    pub(super) coherent: Vec<[Term; 2]>,
}

pub(super) struct StepProver<'a> {
    pub(super) proof: &'a mut Proof,
    pub(super) claim: &'a StepClaim,
    pub(super) options: &'a Options,
    pub(super) pool: VariablePool,
}

impl StepProver<'_> {
    pub(super) fn prove(&mut self) -> Result<StepProof> {
        let &StepClaim { ref premises, goal, ref new_symbols, ref side_claims, .. } = self.claim;
        for &[from, to] in side_claims.iter().filter(|claim| claim[0] != claim[1]) {
            entail(self.proof, &mut self.pool, (&[from], &[(Right, to)]), self.options)?;
        }
        let (formulas, signed) =
            (Vec::from_iter(premises.iter().map(|p| p.formula)), [(Right, goal)]);
        let is_ground = !has_quantifier(&self.proof.terms, formulas.iter().copied().chain([goal]));
        if let Some(step) = self.by_parallel_forms() {
            return Ok(step);
        }
        // Clause learning does better with many clauses, and with nested equivalences.
        if (!is_ground || premises.len() <= 2)
            && let Some(found) =
                matching::find(self.proof, &mut self.pool, (premises, &signed), new_symbols)
        {
            return Ok(StepProof { found, aliases: HashMap::new(), coherent: Vec::new() });
        }
        let chain = (&premises[..], &self.claim.chain[..]);
        if !is_ground
            && let Some(instances) =
                chains::instances(&mut self.proof.terms, &mut self.pool, chain, goal)
            && let Ok(step) = self.by_instances(instances, goal)
        {
            return Ok(step);
        }
        let line = match by_search(self.proof, &formulas, &signed, self.options) {
            Err(_) if !new_symbols.is_empty() => {
                return Err(self.refute_skolemization(&formulas, goal));
            }
            line => line?,
        };
        let plain = |line, instances| StepProof {
            found: Match { line, instances, choices: Vec::new() },
            aliases: HashMap::new(),
            coherent: Vec::new(),
        };
        if self.skolem_terms(formulas.iter().copied().chain([goal])).is_empty() {
            return Ok(plain(Some(line), (0..premises.len()).map(|n| (n, Vec::new())).collect()));
        }
        let instances = self.instances_in(&line)?;
        Ok(self.by_instances(instances, goal).unwrap_or_else(|_| plain(None, Vec::new())))
    }

    fn by_parallel_forms(&mut self) -> Option<StepProof> {
        let StepClaim { premises, goal, variables, .. } = self.claim;
        let &[Given { mut formula, by_instance: 0 }] = &premises[..] else { return None };
        let mut rules = Vec::new();
        for &variable in variables.iter().take(under_prefix(&self.proof.terms, formula).1) {
            rules.push(Rule::ForallLeft(formula, variable));
            formula = self.proof.terms.store.instantiate(formula, variable).ok()?;
        }
        let line = parallel_forms::prove(self.proof, &mut self.pool, [formula, *goal])?;
        let line = rules
            .into_iter()
            .rev()
            .try_fold(line, |line, rule| self.proof.apply(rule, line, None).ok())?;
        let found =
            Match { line: Some(line), instances: vec![(0, Vec::new())], choices: Vec::new() };
        Some(StepProof { found, aliases: HashMap::new(), coherent: Vec::new() })
    }

    fn skolem_terms(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let terms = &self.proof.terms;
        let mut found = terms.subterms(roots);
        found.retain(|&t| symbol_of(terms, t).is_some_and(|s| self.claim.functions.contains(&s)));
        found
    }

    /// The instances of each premise that a proof takes, for all its leading quantifiers.
    fn instances_in(&mut self, line: &Derived) -> Result<Instances> {
        let mut witnesses = HashMap::<Term, Vec<Term>>::new();
        for id in self.proof.nodes_under(line.node) {
            if let Node::Unary(Rule::ForallLeft(formula, term), _) = *self.proof.node(id) {
                let known = witnesses.entry(formula).or_default();
                if !known.contains(&term) {
                    known.push(term);
                }
            }
        }
        let premises = self.claim.premises.iter().enumerate();
        let mut pending: Vec<_> =
            premises.map(|(number, p)| (number, p.formula, Vec::new())).collect();
        let mut found = Vec::new();
        while let Some((number, formula, terms)) = pending.pop() {
            match witnesses.get(&formula) {
                Some(known) => {
                    for &term in known {
                        let body = self.proof.terms.store.instantiate(formula, term)?;
                        pending.push((number, body, [&terms[..], &[term]].concat()));
                    }
                }
                None if under_prefix(&self.proof.terms, formula).1 == 0 => {
                    found.push((number, terms))
                }
                None => {}
            }
        }
        Ok(found)
    }

    /// Proves the goal from these instances, with a variable for each Skolem term.
    fn by_instances(&mut self, mut instances: Instances, goal: Term) -> Result<StepProof> {
        let mut formulas = vec![goal];
        for (number, witnesses) in &instances {
            formulas.push(instance(
                &mut self.proof.terms,
                self.claim.premises[*number].formula,
                witnesses,
            )?);
        }
        let skolem_terms = self.skolem_terms(formulas.iter().copied());
        let (terms, mut variables) = (&mut self.proof.terms, HashMap::new());
        if !skolem_terms.iter().all(|&term| terms.is_closed(term)) {
            return Err(Failure::declined("a Skolem term stands under a quantifier"));
        }
        for &term in &skolem_terms {
            variables.insert(term, terms.fresh_variable("e", Sort::Ind)?);
        }
        let abstracted = formulas.iter().map(|&formula| terms.replace(formula, &variables));
        let abstracted = abstracted.collect::<Result<Vec<_>>>()?;
        let (goal, mut premises) = ([(Right, abstracted[0])], abstracted[1..].to_vec());
        let mut laws = Vec::new();
        let mut line = match by_search(self.proof, &premises, &goal, self.options) {
            Ok(line) => line,
            Err(_) => {
                let terms = &mut self.proof.terms;
                for (place, &second) in skolem_terms.iter().enumerate() {
                    for &first in &skolem_terms[..place] {
                        if terms.head(first) == terms.head(second) {
                            let law = coherence(terms, [first, second])?;
                            laws.push(([first, second], terms.replace(law, &variables)?));
                        }
                    }
                }
                premises.extend(laws.iter().map(|law| law.1));
                by_search(self.proof, &premises, &goal, self.options)?
            }
        };
        let coherent =
            laws.iter().filter(|law| line.sequent.contains(Left, law.1)).map(|law| law.0).collect();
        for (number, witnesses) in &mut instances {
            let Given { formula, by_instance } = self.claim.premises[*number];
            let (terms, rest) = (&mut self.proof.terms, witnesses.split_off(by_instance));
            let (mut partial, mut rules) = (instance(terms, formula, witnesses)?, Vec::new());
            partial = terms.replace(partial, &variables)?;
            for term in rest {
                let term = terms.replace(term, &variables)?;
                rules.push(Rule::ForallLeft(partial, term));
                partial = terms.store.instantiate(partial, term)?;
            }
            if line.sequent.contains(Left, partial) {
                line = rules
                    .into_iter()
                    .rev()
                    .try_fold(line, |line, rule| self.proof.apply(rule, line, None))?;
            }
        }
        let aliases = variables.into_iter().map(|(term, variable)| (variable, term)).collect();
        Ok(StepProof {
            found: Match { line: Some(line), instances, choices: Vec::new() },
            aliases,
            coherent,
        })
    }

    /// After a right Skolemisation with f(x̄), the premises entail ∀x̄.∃y.∀z̄.∃w̄.M, where y stands
    /// for f(x̄), and w̄ for the other new terms. A counter-model to that shows the step to be wrong.
    fn refute_skolemization(&mut self, premises: &[Term], goal: Term) -> Failure {
        let terms = &self.proof.terms;
        let mut new_terms = terms.subterms([goal]);
        let variables: Vec<Term> =
            new_terms.iter().copied().filter(|&t| terms.as_variable(t).is_some()).collect();
        new_terms
            .retain(|&t| symbol_of(terms, t).is_some_and(|s| self.claim.new_symbols.contains(&s)));
        let is_open = |&term: &Term| !terms.is_closed(term);
        let tried = if new_terms.iter().any(is_open) { 0 } else { MOST_REFUTED_TERMS };
        for &term in new_terms.iter().take(tried) {
            let outcome = self.weakened(goal, term, &new_terms, &variables).and_then(|weak| {
                entail(self.proof, &mut self.pool, (premises, &[(Right, weak)]), self.options)
            });
            match outcome {
                Err(failure)
                    if failure.status() == Status::Rejected && failure.kernel_error().is_none() =>
                {
                    let term = self.proof.terms.show(term);
                    return failure.note(format!("so no function makes {term} a witness"));
                }
                _ => {}
            }
        }
        Failure::declined("no Skolemisation of its parent was found that gives it")
    }

    fn weakened(
        &mut self,
        goal: Term,
        own: Term,
        new_terms: &[Term],
        variables: &[Term],
    ) -> Result<Term> {
        let (terms, mut witnesses) = (&mut self.proof.terms, HashMap::new());
        for &term in new_terms {
            witnesses.insert(term, terms.fresh_variable("y", Sort::Ind)?);
        }
        let inside = terms.subterms([own]);
        let (outer, inner): (Vec<Term>, Vec<Term>) =
            variables.iter().partition(|v| inside.contains(v));
        let mut formula = terms.replace(goal, &witnesses)?;
        for other in new_terms.iter().filter(|&&term| term != own) {
            formula = terms.quantify(Head::Exists, witnesses[other], formula)?;
        }
        formula = for_all(terms, &inner, formula)?;
        formula = terms.quantify(Head::Exists, witnesses[&own], formula)?;
        for_all(terms, &outer, formula)
    }
}
