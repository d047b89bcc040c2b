//! Finds the induction formula of a schema.
//!
//! What the self links change is quantified if it can be. The rest *moves*: rigid parameters, and
//! schematic variables that stand for more than one term. The induction then proves the formula
//! for all the values that they reach, if those are few.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Side, Statement, Substitution, Symbol, Term};

use super::{rigid_in, substitute};
use crate::error::Result;
use crate::proof;
use crate::terms::{Bindings, Terms};
use crate::transform::lines::blocks::{Block, parameters_in};
use crate::transform::lines::build::{FormulaSet, LineReason, SetLine};

pub(super) struct Invariant {
    pub(super) n: Term,
    /// The formulas of the statement that are the same at every level.
    pub(super) context: FormulaSet,
    /// The others.
    pub(super) core: Statement,
    /// What is quantified, innermost first, each with the formula that binds it.
    pub(super) quantified: Vec<(Term, Term)>,
    /// The core as one formula, under those quantifiers.
    pub(super) formula: Term,
    /// The parameters that move, and z(0) for each schematic variable z that does.
    pub(super) moving: Vec<Term>,
}

/// What the self links of a step case do to the statement.
struct Changes {
    /// The distinct subterms of the statement, children first.
    parts: Vec<Term>,
    /// For each parameter and variable of the statement, the other terms that it is given.
    terms: HashMap<Term, Vec<Term>>,
    /// For each schematic variable of the statement, the others that it is renamed to.
    schematic: HashMap<Symbol, Vec<Symbol>>,
}

pub(super) fn bindings(terms: &mut Terms, by: &Substitution) -> Result<Bindings> {
    let mut bindings = Bindings::default();
    for (number, &index) in (0..).zip(&by.indices) {
        bindings.terms.insert(terms.make(Head::Parameter(number), &[])?, index);
    }
    for &(variable, term) in &by.terms {
        bindings.terms.insert(terms.apply(variable, &[])?, term);
    }
    bindings.schematic.extend(by.schematic.iter().copied());
    Ok(bindings)
}

pub(super) fn eigenvariable(terms: &Terms, reason: &LineReason) -> Option<Symbol> {
    let LineReason::Rule(rule, ..) = *reason else { return None };
    terms.as_variable(proof::eigenvariable(rule)?)
}

impl Invariant {
    pub(super) fn of(terms: &mut Terms, schema: &Block, has_open_links: bool) -> Result<Self> {
        let (n, zero) = (terms.make(Head::Parameter(0), &[])?, terms.numeral(0)?);
        let changes = Changes::of(terms, schema)?;
        let rigid = changes.rigid_parameters(terms, schema, has_open_links)?;
        let pinned = changes.pinned_variables(terms);
        // The hypothesis is a side formula from the self link down, so these can't be free in it.
        let eigenvariables = eigenvariables_under_self_links(terms, &schema.cases[1]);

        let (mut general, mut moving, mut varying) = (Vec::new(), Vec::new(), HashSet::new());
        for &part in &changes.parts {
            let variable = terms.as_variable(part);
            let is_changed = changes.terms.contains_key(&part)
                || variable.is_some_and(|z| changes.schematic.contains_key(&z));
            let is_general = (is_changed || variable.is_some_and(|v| eigenvariables.contains(&v)))
                && !rigid.contains(&part)
                && !variable.is_some_and(|z| pinned.contains(&z));
            if is_general {
                general.push(part);
            } else if is_changed {
                moving.push(variable.map_or(Ok(part), |z| terms.apply(z, &[zero]))?);
            }
            let has_varying_part = terms.children(part).iter().any(|c| varying.contains(c));
            if part == n || is_general || is_changed || has_varying_part {
                varying.insert(part);
            }
        }
        moving.sort_unstable();
        moving.dedup();

        let (core, context): (FormulaSet, _) =
            schema.statement.iter().partition(|(_, formula)| varying.contains(formula));
        let side = |side: Side| core.iter().filter(|f| f.0 == side).map(|f| f.1).collect();
        let core = Statement { left: side(Side::Left), right: side(Side::Right) };
        let (mut formula, mut quantified) = (terms.evaluate(&core)?, Vec::new());
        // z(t) goes before the variables of t.
        for term in general.into_iter().rev() {
            formula = terms.quantify(Head::Forall, term, formula)?;
            quantified.push((term, formula));
        }
        Ok(Invariant { n, context, core, quantified, formula, moving })
    }

    pub(super) fn core_under(&self, terms: &mut Terms, by: &Bindings) -> Result<Statement> {
        let formulas: Vec<Term> = self.core.formulas().map(|(_, formula)| formula).collect();
        let mut left = substitute(terms, &formulas, by)?;
        let right = left.split_off(self.core.left.len());
        Ok(Statement { left, right })
    }

    /// Puts the index for n.
    pub(super) fn at(&self, index: Term) -> Bindings {
        Bindings { terms: [(self.n, index)].into_iter().collect(), ..Bindings::default() }
    }

    /// Puts these values for what moves.
    pub(super) fn moved_to(&self, terms: &Terms, values: &[Term]) -> Bindings {
        let mut by = Bindings::default();
        for (&old, &new) in self.moving.iter().zip(values) {
            match terms.as_variable(old).zip(terms.as_variable(new)) {
                Some((old, new)) => by.schematic.extend([(old, new)]),
                None => by.terms.extend([(old, new)]),
            }
        }
        by
    }
}

impl Changes {
    fn of(terms: &mut Terms, schema: &Block) -> Result<Self> {
        let parts = terms.subterms(schema.stated_terms());
        terms.spend(parts.len())?;
        let stated: HashSet<Head> = parts.iter().map(|&part| terms.head(part)).collect();
        let mut changes = Changes { parts, terms: HashMap::new(), schematic: HashMap::new() };
        for line in &schema.cases[1] {
            let LineReason::SelfLink(by) = &line.reason else { continue };
            let by = bindings(terms, by)?;
            for (old, new) in by.terms {
                if old != new && stated.contains(&terms.head(old)) {
                    changes.terms.entry(old).or_default().push(new);
                }
            }
            for (old, new) in by.schematic {
                if old != new && stated.contains(&Head::Apply(old)) {
                    changes.schematic.entry(old).or_default().push(new);
                }
            }
        }
        Ok(changes)
    }

    /// Those that are rigid in a case, and those that a self link makes one of them depend on.
    fn rigid_parameters(
        &self,
        terms: &mut Terms,
        schema: &Block,
        has_open_links: bool,
    ) -> Result<HashSet<Term>> {
        let (mut rigid, mut waiting) = (HashSet::new(), Vec::new());
        for lines in &schema.cases {
            waiting.extend(rigid_in(terms, lines, has_open_links)?);
        }
        while let Some(number) = waiting.pop() {
            let parameter = terms.make(Head::Parameter(number), &[])?;
            if rigid.insert(parameter) {
                let indices = self.terms.get(&parameter).into_iter().flatten().copied();
                waiting.extend(parameters_in(terms, indices)?);
            }
        }
        Ok(rigid)
    }

    /// The schematic variables that no quantifier can stand for: those that make several terms or
    /// an open one, and those that a self link puts for one of these.
    fn pinned_variables(&self, terms: &Terms) -> HashSet<Symbol> {
        let (mut seen, mut pinned, mut waiting) = (HashSet::new(), HashSet::new(), Vec::new());
        for &part in &self.parts {
            let variable = terms.as_variable(part);
            waiting.extend(variable.filter(|&z| !seen.insert(z) || !terms.is_closed(part)));
        }
        while let Some(variable) = waiting.pop() {
            if pinned.insert(variable) {
                waiting.extend(self.schematic.get(&variable).into_iter().flatten());
            }
        }
        pinned
    }
}

fn eigenvariables_under_self_links(terms: &Terms, step: &[SetLine]) -> HashSet<Symbol> {
    let (mut is_under, mut found) = (Vec::<bool>::new(), HashSet::new());
    for SetLine { reason, .. } in step {
        let is_so =
            matches!(reason, LineReason::SelfLink(_)) || reason.premises().any(|p| is_under[p]);
        found.extend(eigenvariable(terms, reason).filter(|_| is_so));
        is_under.push(is_so);
    }
    found
}
