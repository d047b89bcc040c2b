//! What is tried on a conjecture and on each of its cases, and in which order.

use silk_kernel::{Head, Leaf, Rule, Sort, Term};

use super::known::{GeneralFormula, HypothesisUse, ProvedLemma};
use super::pattern::{bind, put};
use super::prover::{Discharged, Inducer, Obligation};
use super::simplify::{Simplified, Warrant};
use super::vocabulary::{sides, unknowns};
use crate::error::Result;
use crate::proof::{Derived, Node};

/// How many inductions and splits may nest.
const DEEPEST_CASE: u32 = 8;
const MOST_PARAMETERS_TRIED: usize = 3;

impl Inducer<'_> {
    /// Proves a formula that has no hypotheses.
    pub(super) fn establish(&mut self, formula: Term, effort: u32) -> Result<Option<Derived>> {
        let tried = (self.lemmas.len(), effort);
        if self.failures.get(&formula).is_some_and(|known| known.0 == tried.0 && known.1 >= effort)
        {
            return Ok(None);
        }
        if let Some(pair) = self.for_any_fuel(formula)?
            && let Some(line) = self.by_lemma(formula, pair, effort)?
        {
            return Ok(Some(line));
        }
        let state = self.simplify(Simplified::new(formula), &[])?;
        let task = Obligation { formula: state.formula, hypotheses: Vec::new(), effort, depth: 0 };
        if let Some(done) = self.close(&task, &state)? {
            return Ok(Some(done.line));
        }
        let Some(line) = self.by_induction(&task)? else {
            self.failures.insert(formula, tried);
            return Ok(None);
        };
        Ok(Some(self.undo(state, &[], Discharged { line, uses: Vec::new() })?.line))
    }

    fn by_induction(&mut self, task: &Obligation) -> Result<Option<Derived>> {
        let mut parameters = self.induction_parameters(task.formula);
        parameters.truncate(MOST_PARAMETERS_TRIED);
        let stride = self.stride(task.formula);
        for effort in 0..=task.effort {
            for &parameter in &parameters {
                let task = Obligation { effort, ..task.clone() };
                if let Some(done) = self.induct(&task, parameter)? {
                    return Ok(Some(done.line));
                } else if stride > 1
                    && let Some(line) = self.in_strides(task, parameter, stride)?
                {
                    return Ok(Some(line));
                }
            }
            if effort > 0
                && let Some(line) = self.by_generalising(task.formula, effort - 1, false)?
            {
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    /// Proves F(n) ∧ F(n + 1) ∧ …, for a function that recurses from n + 2 to n or further.
    fn in_strides(&mut self, task: Obligation, n: Term, stride: u64) -> Result<Option<Derived>> {
        let (terms, mut formula) = (&mut self.proof.terms, task.formula);
        for count in 1..stride {
            let later = terms.make(Head::Plus(count), &[n])?;
            let conjunct = put(terms, task.formula, &[(n, later)])?;
            formula = terms.make(Head::And, &[formula, conjunct])?;
        }
        let wanted = task.formula;
        let done = self.induct(&Obligation { formula, ..task }, n)?;
        done.map(|done| self.by_connectives(wanted, vec![done.line])).transpose()
    }

    /// Proves a case of an induction.
    pub(super) fn solve(&mut self, task: &Obligation) -> Result<Option<Discharged>> {
        self.budget.spend(1000);
        if self.budget.is_spent() {
            return Ok(None);
        }
        if let (Head::And, &[first, second]) = self.proof.terms.view(task.formula)
            && sides(&self.proof.terms, task.formula).is_none()
        {
            return self.solve_both(task, [first, second]);
        }
        let state = self.simplify(Simplified::new(task.formula), &task.hypotheses)?;
        if let Some(done) = self.close(task, &state)? {
            return Ok(Some(done));
        }
        let blocker = self.blockers(task.formula)?.first().copied();
        if let Some(blocker) = blocker.filter(|b| b.is_urgent && task.depth < DEEPEST_CASE) {
            let done = match blocker.is_recursive && self.can_induct(task, blocker.parameter) {
                true => self.induct(task, blocker.parameter)?,
                false => self.split(task, blocker.parameter)?,
            };
            if done.is_some() || task.depth > 1 {
                return Ok(done);
            }
        }
        let earlier = self.stuck;
        let done = self.when_stuck(&Obligation { formula: state.formula, ..task.clone() })?;
        self.stuck = earlier.or(done.is_none().then_some(state.formula));
        match done {
            Some(done) => self.undo(state, &task.hypotheses, done).map(Some),
            None => Ok(None),
        }
    }

    fn solve_both(&mut self, task: &Obligation, parts: [Term; 2]) -> Result<Option<Discharged>> {
        let [first, second] = parts.map(|formula| Obligation { formula, ..task.clone() });
        let Some(first) = self.solve(&first)? else { return Ok(None) };
        let Some(mut second) = self.solve(&second)? else { return Ok(None) };
        second.uses.retain(|used| !first.uses.contains(used));
        let line = self.proof.join(Rule::AndRight(task.formula), first.line, second.line)?;
        Ok(Some(Discharged { line, uses: [first.uses, second.uses].concat() }))
    }

    fn when_stuck(&mut self, task: &Obligation) -> Result<Option<Discharged>> {
        let Some(effort) = task.effort.checked_sub(1) else { return Ok(None) };
        if let Some(line) = self.by_generalising(task.formula, effort, true)? {
            return Ok(Some(Discharged { line, uses: Vec::new() }));
        }
        // A hypothesis that could not rewrite the case may be a condition of the lemma.
        if let Some(known) = task.hypotheses.last().filter(|known| known.equations.is_empty()) {
            let (number, values) = (task.hypotheses.len() - 1, known.with_defaults(&[]));
            let (mut state, used) =
                (Simplified::new(task.formula), HypothesisUse { number, values });
            self.assume(&mut state, Warrant::Hypothesis(used), &task.hypotheses)?;
            if let Some(line) = self.by_generalising(state.formula, effort, false)? {
                let done = Discharged { line, uses: Vec::new() };
                return self.undo(state, &task.hypotheses, done).map(Some);
            }
        }
        Ok(None)
    }

    /// Proves the formula from a lemma that says more, or else from itself as a lemma.
    fn by_generalising(
        &mut self,
        formula: Term,
        effort: u32,
        or_itself: bool,
    ) -> Result<Option<Derived>> {
        let mut candidates = self.generalisations(formula)?;
        candidates.extend(or_itself.then_some(formula));
        for general in candidates {
            if let Some(line) = self.by_lemma(formula, [general, formula], effort)? {
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    /// Proves the general formula as a lemma, and then the formula from its instance.
    fn by_lemma(
        &mut self,
        formula: Term,
        [general, instance]: [Term; 2],
        effort: u32,
    ) -> Result<Option<Derived>> {
        let Some(lemma) = self.lemma(general, effort, "lemma")? else { return Ok(None) };
        let (pattern, mut values) = (self.lemmas[lemma].known.pattern, Vec::new());
        if !bind(&mut self.proof.terms, pattern, instance, &mut values)?
            || !self.lemmas[lemma].known.admits(&self.proof.terms, &values)
        {
            return Ok(None);
        }
        let line = self.link_lemma(lemma, &values)?;
        if instance == formula {
            Ok(Some(line))
        } else {
            self.by_search(formula, vec![line], false)
        }
    }

    /// Proves the formula as a group that is known from then on. Returns its place among the lemmas.
    pub(super) fn lemma(
        &mut self,
        formula: Term,
        effort: u32,
        word: &str,
    ) -> Result<Option<usize>> {
        let (formula, variables) = self.with_standard_variables(formula)?;
        let mut known = GeneralFormula::new(&mut self.proof.terms, formula, variables)?;
        if let Some(at) = self.lemmas.iter().position(|lemma| lemma.known.pattern == known.pattern)
        {
            return Ok(Some(at));
        }
        let stuck = self.stuck;
        let line = self.establish(formula, effort)?;
        self.stuck = stuck;
        let Some(line) = line else { return Ok(None) };
        let statement = self.sequent(&[], formula);
        let label = self.label(&statement, word);
        let last = self.proof.groups.len().saturating_sub(1);
        let group = match self.proof.node(line.node).clone() {
            // The schema that was just closed is the lemma, with its parameters in another order.
            Node::Leaf(Leaf::Link(group, by))
                if group as usize == last
                    && self.lemmas.iter().all(|lemma| lemma.group != group) =>
            {
                for (number, index) in (0..).zip(&by.indices) {
                    if let Some(at) = known.defaults.iter().position(|variable| variable == index) {
                        known.variables[at] = self.parameter(number)?;
                    }
                }
                self.proof.groups[last].label.name = label.name;
                group
            }
            _ => self.proof.add_lemma(label, statement, line)?,
        };
        self.proof.groups[group as usize].is_optional = true;
        self.lemmas.push(ProvedLemma { known, group, is_closed_form: false });
        Ok(Some(self.lemmas.len() - 1))
    }

    /// The formula with the parameters 0, 1, … for its numbers, and the pool's variables for the rest.
    fn with_standard_variables(&mut self, formula: Term) -> Result<(Term, Vec<Term>)> {
        let (terms, mut images, mut counts) = (&mut self.proof.terms, Vec::new(), [0; 2]);
        for unknown in unknowns(terms, [formula]) {
            let sort = terms.sort(unknown);
            let image = match (sort, counts[sort as usize]) {
                (Sort::Nat, number) => terms.make(Head::Parameter(number), &[])?,
                (_, number) => self.lemma_variables.get(terms, sort, number as usize)?,
            };
            counts[sort as usize] += 1;
            images.push((unknown, image));
        }
        Ok((put(terms, formula, &images)?, images.iter().map(|entry| entry.1).collect()))
    }
}
