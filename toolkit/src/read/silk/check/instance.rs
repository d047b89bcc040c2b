//! Finds the substitution of a link: one that takes each formula of its target into the line.

use std::collections::BTreeSet;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::Left;
use silk_kernel::{Head, Role, Side, Statement, Substitution, Symbol, Term};

use super::LineChecker;
use super::goal::Goal;
use crate::error::Result;
use crate::terms::{Bindings, DeadEnd, FormulaPattern, SequentPattern};

impl LineChecker<'_> {
    /// Extends what is given, or else returns the formula at which matching got stuck. `pattern`
    /// is `target` at the given indices.
    ///
    /// An open index may hold a variable that the target has too. Only the target's is replaced,
    /// so that goes by another name while it is matched.
    pub(super) fn instance_apart(
        &mut self,
        target: &Statement,
        pattern: &Statement,
        given: &Substitution,
        goal: &Goal,
    ) -> Result<std::result::Result<Substitution, DeadEnd>> {
        let shared = self.proof.terms.free_variables(given.indices.iter().copied());
        if shared.is_empty() {
            return self.instance_within(target, pattern, given, goal);
        }
        let (mut renaming, mut swaps) = (Substitution::default(), HashMap::new());
        for variable in shared {
            let twin = self.twin(variable)?;
            swaps.extend([(variable, twin), (twin, variable)]);
            match self.proof.terms.declaration(variable).arguments[..] {
                [] => renaming.terms.push((variable, self.proof.terms.apply(twin, &[])?)),
                _ => renaming.schematic.push((variable, twin)),
            }
        }
        let swap = |mut by: Substitution| {
            let replaced = by.terms.iter_mut().map(|entry| &mut entry.0);
            for variable in replaced.chain(by.schematic.iter_mut().map(|entry| &mut entry.0)) {
                *variable = swaps.get(variable).copied().unwrap_or(*variable);
            }
            by
        };
        let target = self.proof.terms.substitute(target, &renaming)?;
        let at_indices = Substitution { indices: given.indices.clone(), ..Substitution::default() };
        let pattern = self.proof.terms.substitute(&target, &at_indices)?;
        Ok(self.instance_within(&target, &pattern, &swap(given.clone()), goal)?.map(swap))
    }

    fn twin(&mut self, variable: Symbol) -> Result<Symbol> {
        if let Some(&twin) = self.twins.get(&variable) {
            return Ok(twin);
        }
        let terms = &mut self.proof.terms;
        let (stem, like) = (terms.name(variable).to_owned(), terms.declaration(variable).clone());
        let twin = terms.fresh_symbol(&stem, Role::Variable, &like.arguments, like.sort)?;
        self.twins.insert(variable, twin);
        Ok(twin)
    }

    fn instance_within(
        &mut self,
        target: &Statement,
        pattern: &Statement,
        given: &Substitution,
        goal: &Goal,
    ) -> Result<std::result::Result<Substitution, DeadEnd>> {
        let terms = &mut self.proof.terms;
        if terms.substitute(target, given)?.formulas().all(|entry| goal.has(entry)) {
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
        let has = |entry| goal.has(entry);
        let formulas = self.formula_patterns(target, pattern, &stated, goal)?;
        let terms = &mut self.proof.terms;
        let mut search = SequentPattern::new(terms, formulas, &bindings);
        search.is_present = Some(&has);
        if let Some(stuck) = search.solve(terms, &mut bindings, |_, _| Ok(true))? {
            return Ok(Err(stuck));
        }
        let mut by = given.clone();
        bindings.add_to(terms, &mut by, search.unknowns())?;
        Ok(Ok(by))
    }

    /// The distinct formulas, those with the fewest candidates first.
    fn formula_patterns<'a>(
        &mut self,
        target: &Statement,
        pattern: &Statement,
        stated: &'a HashMap<(Side, Head), Vec<Term>>,
        goal: &'a Goal,
    ) -> Result<Vec<FormulaPattern<'a>>> {
        let (mut formulas, mut seen, mut ranks) = (Vec::new(), HashSet::new(), HashMap::new());
        for ((_, original), entry) in target.formulas().zip(pattern.formulas()) {
            let (side, head) = (entry.0, self.proof.terms.head(entry.1));
            let rank: &mut usize = ranks.entry((side, head)).or_default();
            let first = std::mem::replace(rank, *rank + 1);
            if seen.insert(entry) {
                let axioms = if side == Left { goal.axioms.with_head(head) } else { &[] };
                let candidates = [stated.get(&(side, head)).map_or(&[][..], Vec::as_slice), axioms];
                let variables = self.variables_of(original)?;
                formulas.push(FormulaPattern { entry, variables, candidates, first });
            }
        }
        formulas.sort_by_key(|one| if one.variables.is_empty() { 0 } else { one.choices() });
        Ok(formulas)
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
