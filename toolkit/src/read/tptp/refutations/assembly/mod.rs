//! Joins the proofs of the steps into one LK proof, without the derivation's own symbols.
//!
//! A line ∀x̄.M(x̄, f(t̄)) is claimed as ∀x̄.∀e.(guard(t̄, e) → M(x̄, e)): it holds whichever witness
//! is chosen. Each step proves its own claim from those of its premises, and is cut in once. So
//! the proof grows with the number of steps, and not with how often a line is used.

mod discharge;
mod witnesses;

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Term};

use self::discharge::StepWitnesses;
use self::witnesses::Witnesses;
use super::claims::{Claims, Obligation};
use super::graph::Refutation;
use super::opening::Opened;
use super::shapes::{VariablePool, filled, for_all};
use super::steps::{Recipe, by_search, entail, not_a_verdict};
use super::symbols::NewSymbols;
use crate::Options;
use crate::error::{Failure, Result};
use crate::proof::{Derived, Node, Proof, Replay, Signed, map_node};

/// A line without Skolem terms.
struct Guarded {
    formula: Term,
    /// The terms that it has variables for, in the line's own variables.
    skolem_terms: Vec<Term>,
    /// After the guards, it assumes the coherence of these pairs.
    coherent: Vec<[Term; 2]>,
}

/// A [`Guarded`] line, at the terms that a step takes it at.
struct GuardedInstance {
    formula: Term,
    arguments: Vec<Term>,
    skolem_terms: Vec<Term>,
    coherent: Vec<[Term; 2]>,
}

struct Assembler<'a> {
    proof: &'a mut Proof,
    lines: &'a [Opened],
    symbols: &'a NewSymbols,
    options: &'a Options,
    witnesses: Witnesses<'a>,
    guarded: HashMap<usize, Guarded>,
    holes: VariablePool,
    unknowns: VariablePool,
}

/// Proves the empty sequent from the problem's axioms and the negation of its conjecture.
pub(super) fn assemble(
    proof: &mut Proof,
    (graph, symbols): (&Refutation, &NewSymbols),
    claims: &Claims,
    recipes: Vec<Recipe>,
    options: &Options,
) -> Result<Derived> {
    let choices = recipes.iter().flat_map(|recipe| recipe.choices.iter().copied());
    let witnesses = Witnesses::new(&mut proof.terms, symbols, choices)?;
    let (holes, unknowns) = (VariablePool::new("H"), VariablePool::new("U"));
    let quiet = &Options { progress: None, ..options.clone() };
    let (lines, guarded) = (&claims.lines[..], HashMap::new());
    let mut assembler =
        Assembler { proof, lines, symbols, options: quiet, witnesses, guarded, holes, unknowns };
    let (is_needed, mut steps) = (graph.ancestry(graph.root), Vec::new());
    for (done, (step, recipe)) in claims.obligations.iter().zip(recipes).enumerate() {
        if !is_needed[step.record] {
            continue;
        }
        options.report("joining steps", done as u64, claims.obligations.len() as u64);
        assembler.proof.terms.store.remaining().work = options.limits.work;
        let line = assembler.step(step, recipe).map_err(|failure| {
            let record = &graph.records[step.record];
            Failure::declined(format!(
                "step `{}` follows, but could not be built in LK",
                record.name
            ))
            .because_of(not_a_verdict(assembler.proof, failure))
            .at(record.span.clone())
        })?;
        steps.push((assembler.guarded[&step.record].formula, line));
    }
    let Assembler { proof, mut witnesses, mut holes, .. } = assembler;
    let mut line = by_search(proof, &[lines[graph.root].closed], &[], options)?;
    for (formula, step) in steps.into_iter().rev() {
        if line.sequent.contains(Left, formula) {
            line = proof.cut(line, (Left, formula), step)?;
        }
    }
    witnesses.begin(&mut proof.terms, &[])?;
    let order = &witnesses.constants.clone();
    let mut constants =
        StepWitnesses { proof, witnesses: &mut witnesses, holes: &mut holes, options, order };
    (0..order.len()).rev().try_fold(line, |line, place| constants.discharge(line, place))
}

impl Assembler<'_> {
    /// Proves the step's claim from those of its premises, and the guards of the shared constants.
    fn step(&mut self, step: &Obligation, mut recipe: Recipe) -> Result<Derived> {
        let (opened, terms) = (&self.lines[step.record], &mut self.proof.terms);
        let matrix = self.witnesses.claimed(terms, opened.matrix)?;
        let own = self.witnesses.skolem_terms(terms, &[matrix])?;
        let is_portable = !recipe.nodes.is_empty()
            && !self
                .witnesses
                .has_bound_skolem_term(terms, recipe.nodes.iter().flat_map(|n| n.1.terms()));
        let (mut roots, mut instances) = (vec![matrix], Vec::new());
        if is_portable {
            for (_, node) in &mut recipe.nodes {
                *node =
                    map_node(node.clone(), |term| self.witnesses.expanded(terms, term), |id| id)?;
                roots.extend(node.terms());
            }
            for (number, arguments) in std::mem::take(&mut recipe.instances) {
                instances.push(self.instance(step.premises[number], arguments)?);
            }
            for instance in &instances {
                roots.extend(instance.arguments.iter().chain(&instance.skolem_terms));
            }
        } else {
            let guarded = step.premises.iter().filter_map(|premise| self.guarded.get(premise));
            let skolem_terms = guarded.flat_map(|guarded| &guarded.skolem_terms);
            roots.extend(skolem_terms.filter(|&&term| terms.free_variables([term]).is_empty()));
        }
        let premises =
            step.premises.iter().filter(|&&premise| !self.symbols.is_definition(premise));
        let premises: Vec<Term> = premises.map(|&premise| self.formula(premise)).collect();

        let Assembler { proof, witnesses, holes, options, unknowns, .. } = self;
        let order = &witnesses.skolem_terms(&mut proof.terms, &roots)?;
        witnesses.begin(&mut proof.terms, order)?;
        let mut local = StepWitnesses { proof, witnesses, holes, options, order };
        let matrix = local.image(matrix)?;
        let mut line = if is_portable {
            local.replay(recipe, &instances)?
        } else {
            let guards = order.iter().map(|&term| local.guard(term).map(|guard| (Left, guard)));
            let mut goal: Vec<Signed> = guards.collect::<Result<_>>()?;
            goal.insert(0, (Right, matrix));
            entail(local.proof, unknowns, (&premises, &goal), options)?
        };
        for place in (own.len()..order.len()).rev() {
            line = local.discharge(line, place)?;
        }
        let (guarded, line) = local.close(line, opened, matrix, own)?;
        self.guarded.insert(step.record, guarded);
        Ok(line)
    }

    fn formula(&self, line: usize) -> Term {
        self.guarded.get(&line).map_or(self.lines[line].closed, |guarded| guarded.formula)
    }

    fn instance(&mut self, line: usize, mut arguments: Vec<Term>) -> Result<GuardedInstance> {
        let (formula, terms) = (self.formula(line), &mut self.proof.terms);
        for argument in &mut arguments {
            *argument = self.witnesses.expanded(terms, *argument)?;
        }
        let guarded = self.guarded.get(&line).map(|g| (g.skolem_terms.clone(), g.coherent.clone()));
        let (mut skolem_terms, mut coherent) = guarded.unwrap_or_default();
        for term in skolem_terms.iter_mut().chain(coherent.iter_mut().flatten()) {
            *term =
                filled(terms, *term, &self.lines[line].variables[..arguments.len()], &arguments)?;
        }
        Ok(GuardedInstance { formula, arguments, skolem_terms, coherent })
    }
}

impl StepWitnesses<'_, '_> {
    /// The recipe's proof with variables for its Skolem terms, from the claims of its premises.
    fn replay(&mut self, recipe: Recipe, instances: &[GuardedInstance]) -> Result<Derived> {
        let (mut replay, mut root) = (Replay::<Derived>::over(recipe.nodes), None);
        while let Some(next) = replay.next_node() {
            let node = map_node(next.node, |term| self.image(term), |id| id)?;
            let mut premises = next.premises.into_iter().map(|premise| premise.line);
            let line = match (node, premises.next(), premises.next()) {
                (Node::Leaf(leaf), ..) => self.proof.leaf(leaf, None)?,
                (Node::Unary(rule, _), Some(only), _) => self.proof.unary(rule, only)?,
                (Node::Binary(rule, ..), Some(first), Some(second)) => {
                    self.proof.binary(rule, first, second)?
                }
                _ => unreachable!("a replay gives each premise"),
            };
            if next.uses == 0 { root = Some(line) } else { replay.conclude(next.id, line) }
        }
        let mut line = root.expect("a recipe has a root");
        for pair in recipe.coherent {
            let mut expanded = |term| self.witnesses.expanded(&mut self.proof.terms, term);
            let pair = [expanded(pair[0])?, expanded(pair[1])?];
            let (law, holds) = (self.coherence(pair)?, self.coherent(pair)?);
            line = self.proof.cut(line, (Left, law), holds)?;
        }
        instances.iter().try_fold(line, |line, instance| self.generalize(line, instance))
    }

    /// Puts a premise's claim for its instance, on the left.
    fn generalize(&mut self, mut line: Derived, instance: &GuardedInstance) -> Result<Derived> {
        let (mut formula, mut quantifiers, mut implications) =
            (instance.formula, Vec::new(), Vec::new());
        for &term in instance.arguments.iter().chain(&instance.skolem_terms) {
            let term = self.image(term)?;
            quantifiers.push(Rule::ForallLeft(formula, term));
            formula = self.proof.terms.store.instantiate(formula, term)?;
        }
        for pair in
            instance.skolem_terms.iter().map(|_| None).chain(instance.coherent.iter().map(Some))
        {
            implications.push((formula, pair));
            formula = self.proof.terms.children(formula)[1];
        }
        if !line.sequent.contains(Left, formula) {
            return Ok(line);
        }
        for (implication, pair) in implications.into_iter().rev() {
            let antecedent = match pair {
                Some(&pair) => self.coherent(pair)?,
                None => self.proof.axiom(self.proof.terms.children(implication)[0])?,
            };
            line = self.proof.join(Rule::ImpliesLeft(implication), antecedent, line)?;
        }
        quantifiers
            .into_iter()
            .rev()
            .try_fold(line, |line, rule| self.proof.apply(rule, line, None))
    }

    /// From the matrix on the right, and what is assumed of its own Skolem terms, to its claim.
    fn close(
        &mut self,
        mut line: Derived,
        opened: &Opened,
        matrix: Term,
        own: Vec<Term>,
    ) -> Result<(Guarded, Derived)> {
        let (outer, inner) = opened.variables.split_at(opened.in_skolem_terms);
        let (mut variables, mut assumptions, mut coherent) =
            (outer.to_vec(), Vec::new(), Vec::new());
        for (place, &term) in own.iter().enumerate() {
            variables.push(self.image(term)?);
            assumptions.push(self.guard(term)?);
            coherent.extend(self.partners(&line, place)?.into_iter().map(|other| [other, term]));
        }
        for &pair in &coherent {
            assumptions.push(self.coherence(pair)?);
        }
        let mut formula;
        (formula, line) = self.for_all(line, inner, matrix)?;
        for &assumption in assumptions.iter().rev() {
            formula = self.proof.terms.make(Head::Implies, &[assumption, formula])?;
            line = self.proof.apply(Rule::ImpliesRight(formula), line, None)?;
        }
        (formula, line) = self.for_all(line, &variables, formula)?;
        Ok((Guarded { formula, skolem_terms: own, coherent }, line))
    }

    fn for_all(
        &mut self,
        line: Derived,
        variables: &[Term],
        body: Term,
    ) -> Result<(Term, Derived)> {
        let closed = for_all(&mut self.proof.terms, variables, body)?;
        let (mut formula, mut rules) = (closed, Vec::new());
        for &variable in variables {
            rules.push(Rule::ForallRight(formula, variable));
            formula = self.proof.terms.store.instantiate(formula, variable)?;
        }
        let line = rules
            .into_iter()
            .rev()
            .try_fold(line, |line, rule| self.proof.apply(rule, line, None))?;
        Ok((closed, line))
    }
}
