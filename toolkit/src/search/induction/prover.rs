//! What the parts of the prover share.

use hashbrown::HashMap;
use silk_certs::Label;
use silk_kernel::{Head, Leaf, Statement, Symbol, Term};

use super::evaluate::TestEvaluator;
use super::known::{GeneralFormula, HypothesisUse, ProvedLemma, VariablePool};
use super::pattern::{SlotValues, fill};
use super::vocabulary::{Vocabulary, parameter_count};
use crate::Options;
use crate::error::Result;
use crate::proof::{Derived, Proof};
use crate::search::budget::Budget;

pub(super) struct Inducer<'a> {
    pub(super) proof: &'a mut Proof,
    pub(super) options: &'a Options,
    pub(super) budget: Budget,
    pub(super) vocabulary: Vocabulary,
    pub(super) calculator: TestEvaluator,
    /// The axioms, and the goal's quantified assumptions that have no free variable. Every lemma may assume them.
    pub(super) context: Vec<Term>,
    /// The caller's groups.
    pub(super) groups: &'a [u32],
    /// Whether some of those are neither the library's nor among `lemmas`.
    pub(super) has_other_groups: bool,
    /// Whether a case is offered the library's lemmas about its symbols, which closed forms bring in.
    pub(super) offers_library: bool,
    pub(super) fuelled: Vec<FuelledFunction>,
    pub(super) lemmas: Vec<ProvedLemma>,
    /// The lemmas before this one are the caller's.
    pub(super) first_own_lemma: usize,
    /// For a conjecture that was not proved, with how many lemmas and how much effort.
    pub(super) failures: HashMap<Term, (usize, u32)>,
    /// The first case that was not proved, since this was last emptied.
    pub(super) stuck: Option<Term>,
    pub(super) lemma_variables: VariablePool,
    pub(super) eigenvariables: VariablePool,
}

/// A function such as f(n, m) := g(n, m, n + 1), where more *fuel* than n + 1 changes nothing.
#[derive(Clone, Copy)]
pub(super) struct FuelledFunction {
    pub(super) outer: Symbol,
    pub(super) inner: Symbol,
    /// That of the fuel, among the arguments of `inner`.
    pub(super) position: usize,
}

/// A formula to prove.
#[derive(Clone)]
pub(super) struct Obligation {
    pub(super) formula: Term,
    pub(super) hypotheses: Vec<GeneralFormula>,
    /// How deeply lemmas may nest that are made up on the way.
    pub(super) effort: u32,
    /// How many inductions and splits into cases are around it.
    pub(super) depth: u32,
}

/// A line with the formula on its right. Its left has some of the context, and these hypotheses.
pub(super) struct Discharged {
    pub(super) line: Derived,
    pub(super) uses: Vec<HypothesisUse>,
}

/// The first of these stands for parameter 0.
const PARAMETER_NAMES: [&str; 6] = ["n", "m", "k", "p", "q", "r"];

pub(super) fn parameter_names(count: u32) -> Vec<String> {
    let name =
        |at: usize| PARAMETER_NAMES.get(at).map_or(format!("n{at}"), |&name| name.to_owned());
    (0..count as usize).map(name).collect()
}

impl Inducer<'_> {
    pub(super) fn parameter(&mut self, number: u32) -> Result<Term> {
        self.proof.terms.make(Head::Parameter(number), &[])
    }

    /// The context and these assumptions ⊢ the formula.
    pub(super) fn sequent(&self, assumptions: &[Term], formula: Term) -> Statement {
        let mut left = self.context.clone();
        for &assumption in assumptions {
            if !left.contains(&assumption) {
                left.push(assumption);
            }
        }
        Statement { left, right: vec![formula] }
    }

    /// A name that no group has, from the last defined symbol of the formula and the word.
    pub(super) fn label(&self, statement: &Statement, word: &str) -> Label {
        let terms = &self.proof.terms;
        let parts = terms.subterms(statement.right.iter().copied());
        let symbols = parts.iter().filter_map(|&part| self.vocabulary.function(terms, part));
        let subject = symbols.max_by_key(|symbol| symbol.0).map_or("", |symbol| terms.name(symbol));
        let letters = subject.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '_');
        let subject = String::from_iter(letters.skip_while(|c| !c.is_alphabetic()).take(100));
        let stem = if subject.is_empty() { word.to_owned() } else { format!("{subject}_{word}") };
        let spell =
            |number| if number == 0 { stem.clone() } else { format!("{stem}_{}", number + 1) };
        let is_free = |name: &str| self.proof.groups.iter().all(|group| group.label.name != name);
        let count = parameter_count(terms, statement.formulas().map(|formula| formula.1));
        let name = crate::terms::first_free(&mut 0, spell, is_free);
        Label { name, parameters: parameter_names(count) }
    }

    pub(super) fn link_lemma(&mut self, lemma: usize, values: &[Option<Term>]) -> Result<Derived> {
        let ProvedLemma { known, group, .. } = &self.lemmas[lemma];
        let target = &self.proof.groups[*group as usize];
        let count = parameter_count(&self.proof.terms, target.statement.right.iter().copied());
        let count = count.max(target.label.parameters.len() as u32);
        let by = known.substitution(&mut self.proof.terms, values, count)?;
        self.proof.leaf(Leaf::Link(*group, by), None)
    }

    /// The hypothesis with eigenvariables for the slots that have no value. Then the formulas that
    /// come of quantifying over one after another, each with its variable.
    pub(super) fn closure(
        &mut self,
        known: &GeneralFormula,
        values: &[Option<Term>],
    ) -> Result<(SlotValues, Vec<(Term, Term)>)> {
        let (terms, mut all, mut open) = (&mut self.proof.terms, values.to_vec(), Vec::new());
        for (at, value) in all.iter_mut().enumerate().filter(|entry| entry.1.is_none()) {
            let sort = terms.sort(known.variables[at]);
            open.push(*value.insert(self.eigenvariables.get(terms, sort, at)?));
        }
        let (mut formula, mut layers) = (fill(terms, known.pattern, &all)?, Vec::new());
        for variable in open {
            formula = terms.quantify(Head::Forall, variable, formula)?;
            layers.push((formula, variable));
        }
        Ok((all, layers))
    }

    /// The formula that a use of a hypothesis puts on the left.
    pub(super) fn assumed(
        &mut self,
        known: &GeneralFormula,
        values: &[Option<Term>],
    ) -> Result<Term> {
        match self.closure(known, values)?.1.last() {
            Some(layer) => Ok(layer.0),
            None => known.at(&mut self.proof.terms, values),
        }
    }

    pub(super) fn takes_fuel(&self, symbol: Symbol) -> bool {
        self.fuelled.iter().any(|function| function.inner == symbol)
    }

    pub(super) fn has_closed_form(&self, symbol: Symbol) -> bool {
        self.calculator.closed_forms.contains_key(&symbol)
    }
}
