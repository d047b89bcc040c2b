//! Proves a step by laying its conclusion over its premises.
//!
//! That is enough for normal forms, clausification, Skolemisation and resolution, and much quicker
//! than search. It knows nothing of identity but reflexivity and symmetry.

mod miniscope;
mod tableau;

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Rule, Symbol, Term};

use self::tableau::{Inference, Tableau, is_choice_axiom};
use super::unknowns::Unknowns;
use crate::deeper;
use crate::error::{Failure, Result};
use crate::proof::{Derived, Parts, Proof, Signed, opposite, parts, quantifier_rule};
use crate::read::tptp::refutations::shapes::{VariablePool, has_quantifier};

/// A step with more premises, besides choice axioms, is left to search.
const MOST_PREMISES: usize = 6;

/// A premise.
#[derive(Clone, Copy)]
pub(crate) struct Given {
    pub(crate) formula: Term,
    /// For so many of its quantifiers the proof assumes an instance, and not the formula.
    pub(crate) by_instance: usize,
}

/// A Skolem term, whose arguments are different variables, and the formula that it is a witness of.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub(crate) term: Term,
    pub(crate) formula: Term,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    /// One instance of a premise serves all conjuncts of the conclusion.
    SharedInstances,
    Plain,
    Miniscoped,
}

pub(crate) struct Match {
    /// Nothing, if an instance that it assumes has one of its eigenvariables.
    pub(crate) line: Option<Derived>,
    /// The numbers of premises, each with terms for its first quantifiers.
    pub(crate) instances: Vec<(usize, Vec<Term>)>,
    /// The line assumes that each is a witness.
    pub(crate) choices: Vec<Choice>,
}

/// Proves a part of the goal from instances of the premises, and may Skolemise with the new symbols.
pub(crate) fn find(
    proof: &mut Proof,
    pool: &mut VariablePool,
    (given, goal): (&[Given], &[Signed]),
    new_symbols: &[Symbol],
) -> Option<Match> {
    let ordinary = given.iter().filter(|g| !is_choice_axiom(&proof.terms, g.formula)).count();
    if given.len() > u64::BITS as usize || ordinary > MOST_PREMISES || goal.is_empty() {
        return None;
    }
    let formulas = given.iter().map(|g| g.formula).chain(goal.iter().map(|f| f.1));
    let size = proof.terms.subterms(formulas).len() as u64;
    let manners: &[(Manner, u64)] = match new_symbols {
        [] if ordinary > 1 => &[(Manner::Plain, 40)],
        [] if !has_quantifier(&proof.terms, given.iter().map(|g| g.formula)) => {
            &[(Manner::Plain, 400)]
        }
        [] => &[(Manner::SharedInstances, 60), (Manner::Plain, 1500)],
        _ => &[
            (Manner::Plain, 300),
            (Manner::Miniscoped, 600),
            (Manner::Plain, 10_000),
            (Manner::Miniscoped, 10_000),
        ],
    };
    // The terms of a try that fails are not held against the next.
    let limits = *proof.terms.store.remaining();
    manners.iter().find_map(|&(manner, fuel)| {
        proof.terms.store.remaining().work = limits.work;
        let mut unknowns = Unknowns::new(pool.clone(), new_symbols.to_vec(), fuel * size.max(40));
        let mut tableau = Tableau::new(&mut proof.terms, &mut unknowns, given, manner);
        let (outcome, inferences) = (tableau.solve(goal), tableau.inferences.into_iter());
        pool.clone_from(&unknowns.pool);
        outcome.ok().filter(|&is_solved| is_solved)?;
        let (known, instances) = Default::default();
        MatchBuilder { proof, unknowns, inferences, known, instances }.finish().ok()
    })
}

struct MatchBuilder<'a> {
    proof: &'a mut Proof,
    unknowns: Unknowns,
    inferences: std::vec::IntoIter<Inference>,
    known: HashMap<Term, Term>,
    instances: Vec<(usize, Vec<Term>)>,
}

impl MatchBuilder<'_> {
    fn finish(mut self) -> Result<Match> {
        let mut choices = Vec::new();
        for site in self.unknowns.sites.clone() {
            let (term, formula) = (self.term(site.witness)?, self.term(site.formula)?);
            let terms = &self.proof.terms;
            if term == site.witness {
                continue;
            }
            let arguments = terms.children(term);
            let variables = terms.free_variables([term]);
            if !arguments
                .iter()
                .map(|&a| terms.as_variable(a))
                .eq(variables.iter().map(|&v| Some(v)))
                || !terms.free_variables([formula]).iter().all(|v| variables.contains(v))
            {
                return Err(Failure::declined("a Skolem term lacks a variable of its formula"));
            }
            choices.push(Choice { term, formula });
        }
        let mut instances = Vec::new();
        for inference in self.inferences.as_slice() {
            if let Inference::Instance(number, unknowns) = inference {
                instances.push((*number, unknowns.clone()));
            }
        }
        for (number, mut terms) in instances {
            terms.iter_mut().try_for_each(|term| self.term(*term).map(|value| *term = value))?;
            if !self.instances.contains(&(number, terms.clone())) {
                self.instances.push((number, terms));
            }
        }
        let inside = self.proof.terms.subterms(self.instances.iter().flat_map(|i| i.1.clone()));
        let is_apart = !inside.into_iter().any(|term| self.unknowns.is_eigenvariable(term));
        let line = if is_apart { Some(self.line()?) } else { None };
        Ok(Match { line, instances: self.instances, choices })
    }

    fn term(&mut self, term: Term) -> Result<Term> {
        self.unknowns.resolved(&mut self.proof.terms, term, &mut self.known)
    }

    fn signed(&mut self, (side, formula): Signed) -> Result<Signed> {
        Ok((side, self.term(formula)?))
    }

    fn line(&mut self) -> Result<Derived> {
        let inference = self.inferences.next().expect("every branch of a match is closed");
        deeper(|| self.infer(inference))
    }

    /// An inference whose premise does without its formulas is left out.
    fn infer(&mut self, inference: Inference) -> Result<Derived> {
        let has = |line: &Derived, (side, formula): Signed| line.sequent.contains(side, formula);
        match inference {
            Inference::Axiom(formula) => self.term(formula).and_then(|f| self.proof.axiom(f)),
            Inference::Reflexivity(term) => self.term(term).and_then(|t| self.proof.reflexivity(t)),
            Inference::Truth(leaf) => self.proof.leaf(leaf, None),
            Inference::Instance(..) => self.line(),
            Inference::Symmetry(identity) => {
                let identity = self.term(identity)?;
                let [s, t] = self.proof.terms.as_identity(identity).expect("it was matched as one");
                if s == t { self.proof.axiom(identity) } else { self.proof.symmetry(s, t) }
            }
            Inference::Cut(formula) => {
                let (formula, first, second) = (self.signed(formula)?, self.line()?, self.line()?);
                match (has(&first, (opposite(formula.0), formula.1)), has(&second, formula)) {
                    (true, true) => self.proof.cut(second, formula, first),
                    (_, true) => Ok(first),
                    _ => Ok(second),
                }
            }
            Inference::Connective(formula) => {
                let ((side, formula), first) = (self.signed(formula)?, self.line()?);
                match parts(side, self.proof.terms.view(formula)) {
                    Parts::Together(rule, parts) if parts.iter().any(|&part| has(&first, part)) => {
                        self.proof.apply(rule(formula), first, None)
                    }
                    Parts::Apart(rule, [a, b]) => match self.line()? {
                        _ if !has(&first, a) => Ok(first),
                        second if !has(&second, b) => Ok(second),
                        second => self.proof.join(rule(formula), first, second),
                    },
                    _ => Ok(first),
                }
            }
            Inference::Quantifier(formula, unknown) | Inference::Witness(formula, unknown) => {
                let ((side, formula), term) = (self.signed(formula)?, self.term(unknown)?);
                let (body, line) =
                    (self.proof.terms.store.instantiate(formula, term)?, self.line()?);
                if !has(&line, (side, body)) {
                    return Ok(line);
                } else if matches!(inference, Inference::Quantifier(..)) || term == unknown {
                    let rule = quantifier_rule(side, self.proof.terms.head(formula));
                    return self.proof.apply(rule(formula, term), line, None);
                }
                let rule = Rule::ImpliesLeft(self.proof.terms.witnessing(formula, term)?);
                let axiom = self.proof.axiom(formula)?;
                match side {
                    Left => self.proof.join(rule, axiom, line),
                    Right => self.proof.join(rule, line, axiom),
                }
            }
        }
    }
}
