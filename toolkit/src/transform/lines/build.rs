//! The lines of a `.silk` proof. Their sequents are sets, so they need no structural rules.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Leaf, Rule, Side, Substitution, Term};

use crate::Options;
use crate::error::{OutputKind, OutputLimit, Result};
use crate::proof::{Proof, Signed, principal, terms_of};

/// A formula in a sequent takes at least so many bytes of text.
const BYTES_PER_FORMULA: u64 = 3;
/// Lines may yet be dropped, so a count of formulas below this says nothing about the text.
const FEW_FORMULAS: u64 = 1 << 20;
/// A stored formula counts as so much work, which keeps their memory in bounds.
const WORK_PER_FORMULA: usize = 2;

/// A sequent whose formulas keep their places from line to line.
pub(crate) type FormulaSet = Vec<(Side, Term)>;

#[derive(Clone)]
pub(crate) struct SetLine {
    pub(crate) formulas: FormulaSet,
    pub(crate) reason: LineReason,
}

/// Premises are positions among the lines of the case.
#[derive(Clone)]
pub(crate) enum LineReason {
    Axiom,
    Reflexivity,
    Rule(Rule, usize, Option<usize>),
    /// Rewrites in a row.
    Rewrites(Vec<Rule>, usize),
    /// A parameter of the target that has no index here stays as it is.
    Link {
        target: usize,
        indices: BTreeMap<u32, Term>,
    },
    SelfLink(Box<Substitution>),
    Induction {
        premise: usize,
        bound: Term,
    },
}

impl LineReason {
    pub(crate) fn premises(&self) -> impl Iterator<Item = usize> + use<> {
        let premises = match *self {
            LineReason::Rule(_, first, second) => [Some(first), second],
            LineReason::Rewrites(_, premise) | LineReason::Induction { premise, .. } => {
                [Some(premise), None]
            }
            _ => [None, None],
        };
        premises.into_iter().flatten()
    }

    /// The terms that must be indices.
    pub(crate) fn indices(&self) -> Vec<Term> {
        match self {
            LineReason::Link { indices, .. } => indices.values().copied().collect(),
            LineReason::SelfLink(by) => by.indices.clone(),
            &LineReason::Induction { bound, .. } => vec![bound],
            _ => Vec::new(),
        }
    }
}

impl SetLine {
    pub(crate) fn terms(&self) -> impl Iterator<Item = Term> {
        self.formulas.iter().map(|&(_, formula)| formula).chain(self.reason.indices())
    }
}

/// Counts stored formulas, to decline a text that is too long before its sequents fill the memory.
pub(crate) struct Tally {
    formulas: u64,
    limit: OutputLimit,
}

impl Tally {
    pub(crate) fn new(options: &Options) -> Self {
        Tally {
            formulas: 0,
            limit: OutputLimit { bytes: options.max_output, kind: OutputKind::Text },
        }
    }

    pub(crate) fn count(&mut self, proof: &mut Proof, formulas: usize) -> Result<()> {
        self.formulas += formulas as u64;
        if self.formulas > FEW_FORMULAS.max(self.limit.bytes / BYTES_PER_FORMULA) {
            return Err(self.limit.exceeded());
        }
        proof.terms.spend(WORK_PER_FORMULA * (1 + formulas))
    }
}

/// The identity of =:l or =:r, which stands in its premise and in its conclusion.
pub(super) fn identity_of(rule: Rule) -> Option<Signed> {
    match rule {
        Rule::SubstituteLeft(_, identity, _) | Rule::SubstituteRight(_, identity, _) => {
            Some((Side::Left, identity))
        }
        _ => None,
    }
}

/// The auxiliary formulas of each premise, but for an identity, which stays.
pub(super) fn taken_by(proof: &mut Proof, rule: Rule) -> Result<[Vec<Signed>; 2]> {
    let [mut first, second] = proof.auxiliaries(rule)?;
    if let Some(at) = first.iter().position(|&formula| Some(formula) == identity_of(rule)) {
        first.remove(at);
    }
    Ok([first, second])
}

/// The conclusion of a rule, with its principal formula in the place of an auxiliary one. Those
/// may be missing.
pub(crate) fn conclusion(
    proof: &mut Proof,
    rule: Rule,
    premises: [&[(Side, Term)]; 2],
) -> Result<FormulaSet> {
    let mut new = principal(rule);
    let mut formulas = Vec::with_capacity(premises[0].len() + premises[1].len() + 1);
    for (premise, mut auxiliaries) in premises.into_iter().zip(taken_by(proof, rule)?) {
        for &formula in premise {
            match auxiliaries.iter().position(|&auxiliary| auxiliary == formula) {
                None => formulas.push(formula),
                Some(at) => {
                    auxiliaries.swap_remove(at);
                    formulas.extend(new.take_if(|new| new.0 == formula.0));
                }
            }
        }
    }
    formulas.extend(new);
    if let Some(identity) = identity_of(rule).filter(|identity| !formulas.contains(identity)) {
        formulas.insert(0, identity);
    }
    Ok(formulas)
}

/// Builds one case after another.
pub(crate) struct LineBuilder<'a> {
    pub(crate) proof: &'a mut Proof,
    pub(crate) lines: Vec<SetLine>,
    tally: Tally,
}

impl<'a> LineBuilder<'a> {
    pub(crate) fn new(proof: &'a mut Proof, options: &Options) -> Self {
        LineBuilder { proof, lines: Vec::new(), tally: Tally::new(options) }
    }

    pub(crate) fn add(&mut self, mut formulas: FormulaSet, reason: LineReason) -> Result<usize> {
        let mut seen = HashSet::with_capacity(formulas.len());
        formulas.retain(|&formula| seen.insert(formula));
        self.tally.count(self.proof, formulas.len())?;
        self.lines.push(SetLine { formulas, reason });
        Ok(self.lines.len() - 1)
    }

    pub(crate) fn axiom(&mut self, formula: Term) -> Result<usize> {
        let formulas = self.proof.leaf_formulas(&Leaf::Axiom(formula), None)?;
        self.add(formulas, LineReason::Axiom)
    }

    /// A line that holds at most the rule's conclusion. If a premise is one, it is that premise.
    /// The rule is neither structural nor a rewrite.
    pub(crate) fn infer(
        &mut self,
        rule: Rule,
        first: usize,
        second: Option<usize>,
    ) -> Result<usize> {
        let premises =
            [Some(first), second].map(|at| at.map_or(&[][..], |at| &self.lines[at].formulas));
        let formulas = conclusion(self.proof, rule, premises)?;
        let auxiliaries = taken_by(self.proof, rule)?;
        for (line, auxiliaries) in [first].into_iter().chain(second).zip(auxiliaries) {
            let is_used_up = |f| self.lines[line].formulas.contains(f) && !formulas.contains(f);
            if !auxiliaries.iter().any(is_used_up) {
                self.proof.terms.spend(formulas.len())?;
                return Ok(line);
            }
        }
        self.add(formulas, LineReason::Rule(rule, first, second))
    }

    /// One line for all the rewrites, or the premise if they change nothing.
    pub(crate) fn rewrite(&mut self, rules: Vec<Rule>, premise: usize) -> Result<usize> {
        let old_formulas = self.lines[premise].formulas.iter().copied();
        let mut places: HashMap<(Side, Term), usize> = old_formulas.zip(0..).collect();
        self.proof.terms.spend(places.len() + rules.len())?;
        let mut is_changed = false;
        for &rule in &rules {
            if let (Some(new), (_, Some(old))) = (principal(rule), terms_of(rule))
                && let Some(place) = places.remove(&(new.0, old))
            {
                places.entry(new).and_modify(|other| *other = place.min(*other)).or_insert(place);
                is_changed |= old != new.1;
            }
        }
        if !is_changed {
            return Ok(premise);
        }
        let mut formulas: FormulaSet = places.keys().copied().collect();
        formulas.sort_by_cached_key(|formula| places[formula]);
        self.add(formulas, LineReason::Rewrites(rules, premise))
    }

    /// Takes the lines that the root rests on, and the root last. The next case starts afresh.
    pub(crate) fn finish(&mut self, root: usize) -> Vec<SetLine> {
        let mut needed = vec![false; self.lines.len()];
        needed[root] = true;
        for (at, line) in self.lines.iter().enumerate().rev() {
            if needed[at] {
                line.reason.premises().for_each(|premise| needed[premise] = true);
            }
        }
        let (mut kept, mut positions) = (Vec::new(), Vec::new());
        for (mut line, is_needed) in self.lines.drain(..).zip(needed) {
            positions.push(kept.len());
            match &mut line.reason {
                LineReason::Rule(_, first, second) => {
                    (*first, *second) = (positions[*first], second.map(|at| positions[at]));
                }
                LineReason::Rewrites(_, premise) | LineReason::Induction { premise, .. } => {
                    *premise = positions[*premise]
                }
                _ => {}
            }
            kept.extend(is_needed.then_some(line));
        }
        kept
    }
}
