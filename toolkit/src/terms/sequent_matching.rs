//! Finds values for the variables of a sequent that take each of its formulas into another sequent.
//!
//! The formulas are matched in the order given. At a dead end the search jumps back to the last
//! formula that has a part in it, so choices that have nothing to do with it are not tried again.

use std::collections::BTreeSet;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Side, Statement, Substitution, Symbol, Term};

use super::Terms;
use super::matching::Bindings;
use crate::error::Result;

/// Trying a formula counts as so much work, besides that of matching it.
const WORK_PER_ATTEMPT: usize = 8;

/// One formula, and what it may become.
pub(crate) struct FormulaPattern<'a> {
    pub(crate) entry: (Side, Term),
    /// Its free and schematic variables, sorted.
    pub(crate) variables: Rc<[Symbol]>,
    /// Two lists that count as one.
    pub(crate) candidates: [&'a [Term]; 2],
    /// The candidate to try first.
    pub(crate) first: usize,
}

impl FormulaPattern<'_> {
    pub(crate) fn choices(&self) -> usize {
        self.candidates[0].len() + self.candidates[1].len()
    }
}

/// The furthest that a failed search got.
pub(crate) struct DeadEnd {
    /// The formula that found no match.
    pub(crate) entry: (Side, Term),
    /// What had been chosen for its variables by then.
    pub(crate) chosen: Vec<(Symbol, Term)>,
}

type PresenceTest<'a> = &'a dyn Fn((Side, Term)) -> bool;

pub(crate) struct SequentPattern<'a> {
    levels: Vec<MatchLevel<'a>>,
    /// With this, a formula whose variables all have values is looked up, and not matched.
    pub(crate) is_present: Option<PresenceTest<'a>>,
}

struct MatchLevel<'a> {
    formula: FormulaPattern<'a>,
    tried: usize,
    /// The variables that no earlier level has.
    own: Vec<Symbol>,
    /// The earlier levels that bind its other variables.
    parents: BTreeSet<usize>,
    /// The earlier levels that have a part in the dead ends since it was entered.
    conflicts: BTreeSet<usize>,
}

impl<'a> SequentPattern<'a> {
    /// The variables that have a value in `given` keep it.
    pub(crate) fn new(terms: &Terms, formulas: Vec<FormulaPattern<'a>>, given: &Bindings) -> Self {
        let leaves = given.terms.keys().filter(|&&term| terms.children(term).is_empty());
        let mut fixed: HashSet<Symbol> = given.schematic.keys().copied().collect();
        fixed.extend(leaves.filter_map(|&term| terms.as_variable(term)));
        let (mut levels, mut binders) = (Vec::new(), HashMap::new());
        for (number, formula) in formulas.into_iter().enumerate() {
            let (mut own, mut parents) = (Vec::new(), BTreeSet::new());
            for &variable in formula.variables.iter().filter(|&v| !fixed.contains(v)) {
                match *binders.entry(variable).or_insert(number) {
                    binder if binder == number => own.push(variable),
                    binder => _ = parents.insert(binder),
                }
            }
            levels.push(MatchLevel { formula, tried: 0, own, parents, conflicts: BTreeSet::new() });
        }
        SequentPattern { levels, is_present: None }
    }

    /// The variables that the search gives values to.
    pub(crate) fn unknowns(&self) -> impl Iterator<Item = &Symbol> {
        self.levels.iter().flat_map(|level| &level.own)
    }

    /// Completes the bindings to the first match that `accepts` takes, or says where it got stuck.
    /// There is at least one formula, unless `accepts` takes every match.
    pub(crate) fn solve(
        &mut self,
        terms: &mut Terms,
        bindings: &mut Bindings,
        mut accepts: impl FnMut(&mut Terms, &Bindings) -> Result<bool>,
    ) -> Result<Option<DeadEnd>> {
        let (levels, mut at, mut furthest) = (&mut self.levels, 0, None);
        while let Some(level) = levels.get_mut(at) {
            if level.advance(terms, self.is_present, bindings)? {
                if let Some(next) = levels.get_mut(at + 1) {
                    (next.tried, next.conflicts) = (0, next.parents.clone());
                } else if !accepts(terms, bindings)? {
                    // Any choice may be to blame.
                    terms.spend(at)?;
                    let choosers = (0..at).filter(|&earlier| !levels[earlier].own.is_empty());
                    levels[at].conflicts = choosers.collect();
                    continue;
                }
                at += 1;
                continue;
            }
            if furthest.as_ref().is_none_or(|&(known, _)| known < at) {
                let (FormulaPattern { entry, variables, .. }, own) = (&level.formula, &level.own);
                let mut by = Substitution::default();
                let earlier = variables.iter().filter(|v| own.binary_search(v).is_err());
                bindings.add_to(terms, &mut by, earlier)?;
                furthest = Some((at, DeadEnd { entry: *entry, chosen: by.terms }));
            }
            let mut conflicts = std::mem::take(&mut level.conflicts);
            let Some(back) = conflicts.pop_last() else { return Ok(furthest.map(|end| end.1)) };
            terms.spend(WORK_PER_ATTEMPT * conflicts.len())?;
            levels[back].conflicts.extend(conflicts);
            at = back;
        }
        Ok(None)
    }
}

impl MatchLevel<'_> {
    /// Moves on to its next match, and says whether there is one.
    fn advance(
        &mut self,
        terms: &mut Terms,
        is_present: Option<PresenceTest>,
        bindings: &mut Bindings,
    ) -> Result<bool> {
        let FormulaPattern { entry: (side, pattern), ref variables, candidates, first } =
            self.formula;
        if let Some(is_present) = is_present.filter(|_| self.own.is_empty()) {
            if std::mem::replace(&mut self.tried, 1) > 0 {
                return Ok(false);
            }
            terms.spend(WORK_PER_ATTEMPT + variables.len())?;
            let mut by = Substitution::default();
            bindings.add_to(terms, &mut by, variables.iter())?;
            let alone = Statement { left: Vec::new(), right: vec![pattern] };
            return Ok(is_present((side, terms.substitute(&alone, &by)?.right[0])));
        }
        let is_unknown =
            |head| matches!(head, Head::Apply(v) if variables.binary_search(&v).is_ok());
        while self.tried < self.formula.choices() {
            terms.spend(WORK_PER_ATTEMPT + self.own.len())?;
            for &variable in &self.own {
                if terms.declaration(variable).arguments.is_empty() {
                    bindings.terms.remove(&terms.apply(variable, &[])?);
                } else {
                    bindings.schematic.remove(&variable);
                }
            }
            let ([front, back], choice) =
                (candidates, (first + self.tried) % self.formula.choices());
            let candidate = front.get(choice).unwrap_or_else(|| &back[choice - front.len()]);
            self.tried += 1;
            if terms.matches(pattern, *candidate, &is_unknown, bindings)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
