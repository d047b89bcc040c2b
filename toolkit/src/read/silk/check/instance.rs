//! Finds the substitution of a link: one that takes each formula of its target into the line.
//!
//! The formulas are matched in a fixed order. At a dead end the search jumps back to the last
//! formula that has a part in it, so choices that have nothing to do with it are not tried again.

use std::collections::BTreeSet;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::Left;
use silk_kernel::{Head, Side, Statement, Substitution, Symbol, Term};

use super::LineChecker;
use super::goal::{Goal, GoalEntry, statement_of};
use crate::error::Result;
use crate::terms::{Bindings, Terms};

/// Trying a formula counts as so much work, besides that of matching it.
const WORK_PER_ATTEMPT: usize = 8;

/// The furthest that a failed search got.
pub(super) struct DeadEnd {
    /// The formula that found no match.
    pub(super) entry: GoalEntry,
    /// What had been chosen for its variables by then.
    pub(super) chosen: Vec<(Symbol, Term)>,
}

/// One formula of the target.
struct MatchLevel<'a> {
    entry: GoalEntry,
    variables: Rc<[Symbol]>,
    /// The formulas of the line, and the axioms, that have its side and its head.
    candidates: [&'a [Term]; 2],
    /// The candidate to try first: lines tend to keep the order of the target's formulas.
    first: usize,
    tried: usize,
    /// The variables that no earlier level has.
    own: Vec<Symbol>,
    /// The earlier levels that bind its other variables.
    parents: BTreeSet<usize>,
    /// The earlier levels that have a part in the dead ends since it was entered.
    conflicts: BTreeSet<usize>,
}

impl LineChecker<'_> {
    /// Extends what is given, or else returns the formula at which matching got stuck. `pattern`
    /// is `target` at the given indices.
    pub(super) fn instance_within(
        &mut self,
        target: &Statement,
        pattern: &Statement,
        given: &Substitution,
        goal: &Goal,
    ) -> Result<std::result::Result<Substitution, DeadEnd>> {
        let terms = &mut self.proof.terms;
        if terms.store.substitute(target, given)?.formulas().all(|entry| goal.has(entry)) {
            return Ok(Ok(given.clone()));
        }
        let mut bindings = Bindings::default();
        bindings.schematic.extend(given.schematic.iter().copied());
        for &(variable, term) in &given.terms {
            bindings.terms.insert(terms.apply(variable, &[])?, term);
        }
        let mut stated: HashMap<(Side, Head), Vec<Term>> = HashMap::new();
        for (side, formula) in goal.stated.formulas() {
            stated.entry((side, terms.head(formula))).or_default().push(formula);
        }
        let mut levels = self.levels(target, pattern, &stated, goal)?;
        let fixed = given.terms.iter().map(|t| t.0).chain(given.schematic.iter().map(|s| s.0));
        connect(&mut levels, &fixed.collect());

        let terms = &mut self.proof.terms;
        if let Some(stuck) = solve(terms, &mut levels, goal, &mut bindings)? {
            return Ok(Err(stuck));
        }
        let mut by = given.clone();
        extend(terms, &mut by, levels.iter().flat_map(|level| &level.own), &bindings)?;
        Ok(Ok(by))
    }

    /// The distinct formulas, those with the fewest candidates first.
    fn levels<'a>(
        &mut self,
        target: &Statement,
        pattern: &Statement,
        stated: &'a HashMap<(Side, Head), Vec<Term>>,
        goal: &'a Goal,
    ) -> Result<Vec<MatchLevel<'a>>> {
        let (mut levels, mut seen, mut ranks) = (Vec::new(), HashSet::new(), HashMap::new());
        for ((_, original), entry) in target.formulas().zip(pattern.formulas()) {
            let (side, head) = (entry.0, self.proof.terms.head(entry.1));
            let rank: &mut usize = ranks.entry((side, head)).or_default();
            let first = std::mem::replace(rank, *rank + 1);
            if seen.insert(entry) {
                let axioms = if side == Left { goal.axioms.with_head(head) } else { &[] };
                let candidates = [stated.get(&(side, head)).map_or(&[][..], Vec::as_slice), axioms];
                let variables = self.variables_of(original)?;
                let (tried, own, parents, conflicts) = Default::default();
                levels.push(MatchLevel {
                    entry,
                    variables,
                    candidates,
                    first,
                    tried,
                    own,
                    parents,
                    conflicts,
                });
            }
        }
        levels.sort_by_key(|level| if level.variables.is_empty() { 0 } else { level.choices() });
        Ok(levels)
    }

    pub(super) fn variables_of(&mut self, formula: Term) -> Result<Rc<[Symbol]>> {
        let terms = &mut self.proof.terms;
        if !self.variables.contains_key(&formula) {
            let parts = terms.subterms([formula]);
            terms.spend(4 * parts.len())?;
            let variables: BTreeSet<Symbol> =
                parts.into_iter().filter_map(|t| terms.as_variable(t)).collect();
            self.variables.insert(formula, variables.into_iter().collect());
        }
        let variables = Rc::clone(&self.variables[&formula]);
        terms.spend(variables.len())?;
        Ok(variables)
    }
}

/// Works out which level binds each variable that is not fixed.
fn connect(levels: &mut [MatchLevel], fixed: &HashSet<Symbol>) {
    let mut binders = HashMap::new();
    for (number, level) in levels.iter_mut().enumerate() {
        for &variable in level.variables.iter().filter(|&variable| !fixed.contains(variable)) {
            match *binders.entry(variable).or_insert(number) {
                binder if binder == number => level.own.push(variable),
                binder => _ = level.parents.insert(binder),
            }
        }
    }
}

/// Completes the bindings, or returns the furthest formula that found no match.
fn solve(
    terms: &mut Terms,
    levels: &mut [MatchLevel],
    goal: &Goal,
    bindings: &mut Bindings,
) -> Result<Option<DeadEnd>> {
    let (mut at, mut furthest) = (0, None);
    while let Some(level) = levels.get_mut(at) {
        if level.advance(terms, goal, bindings)? {
            at += 1;
            if let Some(next) = levels.get_mut(at) {
                (next.tried, next.conflicts) = (0, next.parents.clone());
            }
            continue;
        }
        if furthest.as_ref().is_none_or(|&(known, _)| known < at) {
            let mut by = Substitution::default();
            let earlier = level.variables.iter().filter(|v| level.own.binary_search(v).is_err());
            extend(terms, &mut by, earlier, bindings)?;
            furthest = Some((at, DeadEnd { entry: level.entry, chosen: by.terms }));
        }
        let mut conflicts = std::mem::take(&mut level.conflicts);
        let Some(back) = conflicts.pop_last() else { return Ok(furthest.map(|end| end.1)) };
        terms.spend(WORK_PER_ATTEMPT * conflicts.len())?;
        levels[back].conflicts.extend(conflicts);
        at = back;
    }
    Ok(None)
}

impl MatchLevel<'_> {
    fn choices(&self) -> usize {
        self.candidates[0].len() + self.candidates[1].len()
    }

    /// Moves on to its next match, and says whether there is one.
    fn advance(&mut self, terms: &mut Terms, goal: &Goal, bindings: &mut Bindings) -> Result<bool> {
        let (side, pattern) = self.entry;
        if self.own.is_empty() {
            terms.spend(WORK_PER_ATTEMPT + self.variables.len())?;
            let mut by = Substitution::default();
            extend(terms, &mut by, self.variables.iter(), bindings)?;
            let instance = terms.store.substitute(&statement_of([(side, pattern)]), &by)?;
            return Ok(instance.formulas().all(|entry| goal.has(entry)));
        }
        let is_unknown =
            |head| matches!(head, Head::Apply(v) if self.variables.binary_search(&v).is_ok());
        while self.tried < self.choices() {
            terms.spend(WORK_PER_ATTEMPT + self.own.len())?;
            for &variable in &self.own {
                if terms.declaration(variable).arguments.is_empty() {
                    bindings.terms.remove(&terms.apply(variable, &[])?);
                } else {
                    bindings.schematic.remove(&variable);
                }
            }
            let ([stated, axioms], choice) =
                (self.candidates, (self.first + self.tried) % self.choices());
            let candidate = stated.get(choice).unwrap_or_else(|| &axioms[choice - stated.len()]);
            self.tried += 1;
            if terms.matches(pattern, *candidate, &is_unknown, bindings)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Adds the values of these variables, except for those that stay as they are.
fn extend<'a>(
    terms: &mut Terms,
    by: &mut Substitution,
    variables: impl Iterator<Item = &'a Symbol>,
    bindings: &Bindings,
) -> Result<()> {
    for &variable in variables {
        if let Some(&other) = bindings.schematic.get(&variable) {
            by.schematic.extend((other != variable).then_some((variable, other)));
        } else {
            let term = terms.apply(variable, &[])?;
            let value = bindings.terms.get(&term).filter(|&&value| value != term);
            by.terms.extend(value.map(|&value| (variable, value)));
        }
    }
    Ok(())
}
