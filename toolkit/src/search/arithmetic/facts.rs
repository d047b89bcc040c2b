//! The provable sequents that a search has gathered, as clauses for the solver. Only those that the
//! refutation rests on get a proof.

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::Left;
use silk_kernel::{Leaf, Side, Sort, Statement, Term};

use super::equal::Equal;
use super::forms::{Forms, Unfolding};
use super::order::Refutation;
use super::ring::Ring;
use crate::error::Result;
use crate::proof::{Derived, Parts, Signed, opposite, parts, quantifier_rule};
use crate::search::bank::Witness;
use crate::search::budget::Budget;
use crate::search::propositional::{Lemma, Verdict, decide};
use crate::search::solver::{Answer, Chain, SatLiteral, Solver};
use crate::terms::Terms;

const TICKS_PER_FORMULA: u64 = 6;
const BYTES_PER_SUBTERM: usize = 64;

/// Why a sequent may be used.
pub(super) enum FactReason {
    /// The goal has its one formula, on the other side.
    Goal,
    /// It is assumed of a new variable, and discharged at the end.
    Witness(Witness),
    Line(Derived),
    Link(Leaf),
    /// It has a formula on both sides, which makes the solver decide that.
    Split,
    /// These have one polynomial.
    Identity([Term; 2]),
    Linear(Refutation),
    /// Two applications of one symbol are alike if their arguments are equal.
    Congruence([Term; 2]),
    Instance(Signed, Vec<Term>),
    /// A call, and what it unfolds to once its arguments are spelt in the usual way.
    Unfolding(Signed, Unfolding),
}

struct KnownSequent {
    formulas: Vec<Signed>,
    reason: FactReason,
}

/// A formula on the left is taken to be true, and one on the right to be false, as in the goal.
#[derive(Default)]
pub(super) struct Facts {
    solver: Solver,
    variables: HashMap<Term, usize>,
    encoded: HashSet<Signed>,
    facts: Vec<KnownSequent>,
    by_clause: HashMap<u32, usize>,
    known: HashSet<Vec<Signed>>,
    /// How far from the goal a term or a formula has first appeared. The goal's are at 0.
    pub(super) depths: HashMap<Term, u32>,
}

pub(super) enum Valuation {
    Refuted(Chain),
    /// Atomic and quantified formulas whose values make every fact true.
    Found(Vec<Signed>),
    OutOfBudget,
}

impl Facts {
    pub(super) fn new() -> Self {
        Facts { solver: Solver::new(0), ..Facts::default() }
    }

    pub(super) fn depth(&self, term: Term) -> u32 {
        self.depths.get(&term).copied().unwrap_or(0)
    }

    /// Adds a sequent that is not empty, and says whether it is new.
    pub(super) fn add(
        &mut self,
        forms: &mut Forms,
        formulas: Vec<Signed>,
        depth: u32,
        reason: FactReason,
    ) -> bool {
        if !self.known.insert(formulas.clone()) {
            return false;
        }
        let mut pending = Vec::from_iter(formulas.iter().map(|formula| formula.1));
        while let Some(term) = pending.pop() {
            if self.depths.try_insert(term, depth).is_ok() {
                forms.budget.keep(BYTES_PER_SUBTERM);
                pending.extend(forms.terms().children(term));
            }
        }
        let mut pending = Vec::from_iter(formulas.iter().map(|&formula| flipped(formula)));
        let clause = pending.iter().map(|&formula| self.literal(formula)).collect();
        self.by_clause.insert(self.solver.next_clause(), self.facts.len());
        self.solver.add(clause);
        self.facts.push(KnownSequent { formulas, reason });
        while let Some(whole) = pending.pop() {
            if !self.encoded.insert(whole) {
                continue;
            }
            let clauses = match parts(whole.0, forms.terms().view(whole.1)) {
                Parts::Together(_, parts) => parts.into_iter().map(|part| vec![part]).collect(),
                Parts::Apart(_, parts) => vec![parts.to_vec()],
                Parts::Axiom(_) => vec![Vec::new()],
                Parts::Useless | Parts::Opaque => Vec::new(),
            };
            for parts in clauses {
                pending.extend(&parts);
                let formulas = parts.into_iter().chain([flipped(whole)]);
                let clause = formulas.map(|formula| self.literal(formula)).collect();
                self.solver.add(clause);
            }
        }
        true
    }

    fn literal(&mut self, (side, formula): Signed) -> SatLiteral {
        let next = self.variables.len();
        let variable = *self.variables.entry(formula).or_insert(next);
        self.solver.reopen(self.variables.len());
        SatLiteral::new(variable, side == Left)
    }

    fn holds(&self, (side, formula): Signed) -> bool {
        self.solver.value(SatLiteral::new(self.variables[&formula], side == Left)) == Some(true)
    }

    pub(super) fn solve(&mut self, terms: &Terms, budget: &mut Budget) -> Valuation {
        match self.solver.solve(budget, u64::MAX) {
            Answer::Refuted(chain) => Valuation::Refuted(chain),
            Answer::Paused => Valuation::OutOfBudget,
            Answer::Satisfied => Valuation::Found(self.relevant(terms, budget)),
        }
    }

    /// Of each choice only one true option matters, if possible one that matters already.
    fn relevant(&self, terms: &Terms, budget: &mut Budget) -> Vec<Signed> {
        let (mut chosen, mut atoms) = (HashSet::new(), Vec::new());
        let choose = |options: &mut dyn Iterator<Item = Signed>, chosen: &HashSet<Signed>| {
            options.filter(|&o| self.holds(o)).min_by_key(|option| !chosen.contains(option))
        };
        // Arithmetic finds its own contradictions again, so those need no care.
        for fact in self.facts.iter().filter(|fact| !matches!(fact.reason, FactReason::Linear(_))) {
            let mut options = fact.formulas.iter().map(|&formula| flipped(formula));
            let mut pending = Vec::from_iter(choose(&mut options, &chosen));
            while let Some(formula) = pending.pop() {
                budget.spend(4 * TICKS_PER_FORMULA);
                if !chosen.insert(formula) {
                    continue;
                }
                match parts(formula.0, terms.view(formula.1)) {
                    Parts::Together(_, parts) => pending.extend(parts.iter().rev()),
                    Parts::Apart(_, parts) => {
                        pending.extend(choose(&mut parts.into_iter(), &chosen))
                    }
                    Parts::Opaque => atoms.push(formula),
                    Parts::Axiom(_) | Parts::Useless => {}
                }
            }
        }
        atoms.sort_by_key(|atom| self.depth(atom.1));
        atoms
    }

    /// A proof of a part of the goal. `invariant` is for the self link.
    pub(super) fn write_out(
        &self,
        forms: &mut Forms,
        refutation: &Chain,
        invariant: Option<&Statement>,
    ) -> Result<Option<Derived>> {
        let (mut goal, mut witnesses, mut lemmas) = (Vec::new(), Vec::new(), Vec::new());
        let mut ring = Ring::new(forms);
        for clause in self.solver.clauses_under(refutation) {
            let Some(&number) = self.by_clause.get(&clause) else { continue };
            let KnownSequent { formulas, reason } = &self.facts[number];
            let line = match reason {
                FactReason::Goal | FactReason::Witness(_) | FactReason::Split => {
                    goal.extend((formulas.len() == 1).then(|| flipped(formulas[0])));
                    if let &FactReason::Witness(witness) = reason {
                        witnesses.push(witness);
                    }
                    continue;
                }
                FactReason::Line(line) => line.clone(),
                FactReason::Link(leaf) => ring.forms.proof.leaf(leaf.clone(), invariant)?,
                &FactReason::Identity([s, t]) => ring.equal(s, t)?.into_line(ring.forms.proof)?,
                FactReason::Linear(refutation) => ring.refute(refutation)?,
                &FactReason::Congruence(pair) => ring.congruence(pair)?,
                FactReason::Instance(formula, values) => ring.instance(*formula, values)?,
                FactReason::Unfolding(atom, unfolding) => ring.unfolding(*atom, unfolding)?,
            };
            lemmas.push(Lemma::Line(line));
        }
        let (proof, mut budget) = (&mut *forms.proof, forms.budget.renewed());
        let Verdict::Proved(line) = decide(proof, &goal, lemmas, &mut budget)? else {
            return Ok(None);
        };
        witnesses
            .into_iter()
            .rev()
            .try_fold(line, |line, w| proof.discharge_witness(line, w.formula, w.variable))
            .map(Some)
    }

    /// Names what a true ∃ or a false ∀ speaks of.
    pub(super) fn add_witness(&mut self, forms: &mut Forms, formula: Term) -> Result<()> {
        let variable = crate::search::lines::eigenvariable(&mut forms.proof.terms, formula)?;
        let witness = Witness { formula, variable };
        let assumed =
            (Side::Right, forms.proof.terms.witnessing(witness.formula, witness.variable)?);
        self.add(forms, vec![assumed], self.depth(formula), FactReason::Witness(witness));
        Ok(())
    }
}

pub(super) fn flipped((side, formula): Signed) -> Signed {
    (opposite(side), formula)
}

/// The places at which two applications differ, each with the identity of the arguments there.
pub(super) fn differences(terms: &mut Terms, [a, b]: [Term; 2]) -> Result<Vec<(usize, Term)>> {
    let pairs = terms.children(a).iter().copied().zip(terms.children(b).iter().copied());
    let pairs = Vec::from_iter(pairs.enumerate().filter(|(_, (s, t))| s != t));
    pairs.into_iter().map(|(place, (s, t))| Ok((place, terms.identity(s, t)?))).collect()
}

impl Ring<'_, '_> {
    fn congruence(&mut self, [a, b]: [Term; 2]) -> Result<Derived> {
        let proof = &mut *self.forms.proof;
        let (mut line, path) = match proof.terms.sort(a) {
            Sort::Prop => ((a, proof.axiom(a)?), Vec::new()),
            _ => ((proof.terms.identity(a, a)?, proof.reflexivity(a)?), vec![1]),
        };
        for (place, identity) in differences(&mut proof.terms, [a, b])? {
            let axiom = proof.axiom(identity)?;
            let step = Equal::by_line(&proof.terms, axiom);
            line = step.carry(proof, line.1, line.0, &[&path[..], &[place]].concat())?;
        }
        Ok(line.1)
    }

    fn instance(&mut self, (side, mut formula): Signed, values: &[Term]) -> Result<Derived> {
        let (proof, mut rules) = (&mut *self.forms.proof, Vec::new());
        for &value in values {
            rules.push(quantifier_rule(side, proof.terms.head(formula))(formula, value));
            formula = proof.terms.store.instantiate(formula, value)?;
        }
        let axiom = proof.axiom(formula)?;
        rules.into_iter().rev().try_fold(axiom, |line, rule| proof.apply(rule, line, None))
    }

    fn unfolding(&mut self, (side, atom): Signed, unfolding: &Unfolding) -> Result<Derived> {
        if self.forms.terms().sort(atom) == Sort::Ind {
            let (start, step) = (self.equal(atom, unfolding.call)?, self.unfolded_term(unfolding)?);
            return start.then(self.forms.proof, &[], step)?.into_line(self.forms.proof);
        }
        let (line, call) = (self.unfolded_formula(unfolding, side)?, unfolding.call);
        if call == atom {
            return Ok(line);
        }
        let respelt =
            if side == Left { self.respell(atom, call) } else { self.respell(call, atom) }?;
        self.forms.proof.cut(line, (side, call), respelt)
    }
}
