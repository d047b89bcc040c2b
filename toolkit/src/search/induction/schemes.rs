//! Inductions and splits into cases. Each becomes a schema, whose parameter 0 is the one chosen.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Statement, Substitution, Term};

use super::known::{GeneralFormula, HypothesisUse};
use super::pattern::put;
use super::prover::{Discharged, Inducer, Obligation};
use super::vocabulary::{parameter_count, unknowns};
use crate::error::Result;
use crate::proof::Derived;

/// A parameter and parameter 0, each for the other.
type Swap = [(Term, Term); 2];

impl Inducer<'_> {
    fn moved(&mut self, task: &Obligation, images: &[(Term, Term)]) -> Result<Obligation> {
        let terms = &mut self.proof.terms;
        let hypotheses = task.hypotheses.iter().map(|known| known.moved(terms, images));
        let hypotheses = hypotheses.collect::<Result<_>>()?;
        Ok(Obligation { formula: put(terms, task.formula, images)?, hypotheses, ..*task })
    }

    /// The task with the parameter in the first place, and its cases for 0 and for n + 1.
    fn cases_on(&mut self, task: &Obligation, parameter: Term) -> Result<(Swap, [Obligation; 3])> {
        let (n, zero) = (self.parameter(0)?, self.proof.terms.numeral(0)?);
        let (swap, next) =
            ([(parameter, n), (n, parameter)], self.proof.terms.make(Head::Plus(1), &[n])?);
        let task = Obligation { depth: task.depth + 1, ..self.moved(task, &swap)? };
        let (base, mut step) = (self.moved(&task, &[(n, zero)])?, self.moved(&task, &[(n, next)])?);
        // A hypothesis is most likely wanted at the predecessor.
        for (known, before) in step.hypotheses.iter_mut().zip(&task.hypotheses) {
            known.defaults.clone_from(&before.defaults);
        }
        Ok((swap, [task, base, step]))
    }

    /// The hypotheses that the cases use become assumptions of the schema, with n - 1 for the n of
    /// the step case. So this needs neither identity nor open links.
    pub(super) fn split(
        &mut self,
        task: &Obligation,
        parameter: Term,
    ) -> Result<Option<Discharged>> {
        let (swap, [task, base, step]) = self.cases_on(task, parameter)?;
        let Some(base) = self.solve(&base)? else { return Ok(None) };
        let Some(step) = self.solve(&step)? else { return Ok(None) };
        let (n, mut uses) = (swap[1].0, base.uses);
        for mut used in step.uses {
            for value in used.values.iter_mut().flatten() {
                if unknowns(&self.proof.terms, [*value]).contains(&n) {
                    let before = self.proof.predecessor(n)?;
                    *value = put(&mut self.proof.terms, *value, &[(n, before)])?;
                }
            }
            uses.extend((!uses.contains(&used)).then_some(used));
        }
        let statement = self.statement_with(&task, &uses)?;
        let [base_goal, step_goal] = self.proof.case_goals(&statement)?;
        let base = self.proof.fit_by_rewriting(base.line, &base_goal)?;
        let step = self.proof.fit_by_rewriting(step.line, &step_goal)?;
        self.link_schema("cases", statement, [base, step], swap, uses).map(Some)
    }

    /// The hypothesis holds for all values of the variables that no outer hypothesis has. An outer
    /// one is assumed for all values of its own, which takes open links.
    pub(super) fn induct(
        &mut self,
        task: &Obligation,
        parameter: Term,
    ) -> Result<Option<Discharged>> {
        let (swap, [task, base, mut step]) = self.cases_on(task, parameter)?;
        let Some(base) = self.solve(&base)? else { return Ok(None) };
        let terms = &mut self.proof.terms;
        let fixed = unknowns(terms, task.hypotheses.iter().map(|known| known.pattern));
        let mut variables = unknowns(terms, [task.formula]);
        variables.retain(|variable| *variable != swap[1].0 && !fixed.contains(variable));
        let own = GeneralFormula::new(terms, task.formula, variables)?;
        step.hypotheses.push(own.clone());
        let Some(step) = self.solve(&step)? else { return Ok(None) };

        let (mut lines, mut uses, mut own_uses) = ([base.line, step.line], Vec::new(), Vec::new());
        for (line, of_case) in lines.iter_mut().zip([base.uses, step.uses]) {
            for HypothesisUse { number, values } in of_case {
                let Some(known) = task.hypotheses.get(number) else {
                    own_uses.push(values);
                    continue;
                };
                let general = HypothesisUse { number, values: vec![None; values.len()] };
                *line = self.generalise_use(line.clone(), known, &values)?;
                uses.extend((!uses.contains(&general)).then_some(general));
            }
        }
        let statement = self.statement_with(&task, &uses)?;
        let [base, mut step] = lines;
        for values in own_uses {
            let formula = self.assumed(&own, &values)?;
            if step.sequent.contains(Left, formula) {
                let given = self.self_link(&statement, &own, &values)?;
                step = self.proof.cut(given, (Right, formula), step)?;
            }
        }
        self.link_schema("induction", statement, [base, step], swap, uses).map(Some)
    }

    /// Whether [`Inducer::induct`] can keep the task's hypotheses.
    pub(super) fn can_induct(&self, task: &Obligation, parameter: Term) -> bool {
        let terms = &self.proof.terms;
        let fixed = unknowns(terms, task.hypotheses.iter().map(|known| known.pattern));
        (terms.uses_open_links || task.hypotheses.is_empty()) && !fixed.contains(&parameter)
    }

    /// Has the hypothesis for all values on the left, in place of its instance.
    fn generalise_use(
        &mut self,
        mut line: Derived,
        known: &GeneralFormula,
        values: &[Option<Term>],
    ) -> Result<Derived> {
        let mut values = values.to_vec();
        for at in 0..values.len() {
            if let Some(value) = values[at].take() {
                let formula = self.assumed(known, &values)?;
                line = self.proof.apply(Rule::ForallLeft(formula, value), line, None)?;
            }
        }
        Ok(line)
    }

    fn self_link(
        &mut self,
        statement: &Statement,
        known: &GeneralFormula,
        values: &[Option<Term>],
    ) -> Result<Derived> {
        let (values, layers) = self.closure(known, values)?;
        let count = parameter_count(&self.proof.terms, statement.formulas().map(|f| f.1));
        let by = known.substitution(&mut self.proof.terms, &values, count.max(1))?;
        let mut line = self.proof.leaf(Leaf::SelfLink(by), Some(statement))?;
        for (formula, variable) in layers {
            line = self.proof.unary(Rule::ForallRight(formula, variable), line)?;
        }
        Ok(line)
    }

    fn statement_with(&mut self, task: &Obligation, uses: &[HypothesisUse]) -> Result<Statement> {
        let assumed =
            uses.iter().map(|used| self.assumed(&task.hypotheses[used.number], &used.values));
        let assumptions = assumed.collect::<Result<Vec<Term>>>()?;
        Ok(self.sequent(&assumptions, task.formula))
    }

    /// Closes the schema, and links to it with the parameters back in their places.
    fn link_schema(
        &mut self,
        word: &str,
        statement: Statement,
        [base, step]: [Derived; 2],
        swap: Swap,
        mut uses: Vec<HypothesisUse>,
    ) -> Result<Discharged> {
        let (label, mut by) = (self.label(&statement, word), Substitution::default());
        let present = unknowns(&self.proof.terms, statement.formulas().map(|formula| formula.1));
        for number in 0..label.parameters.len() as u32 {
            // The caller may have no name for a parameter that does not occur.
            let (parameter, terms) = (self.parameter(number)?, &mut self.proof.terms);
            let is_present = present.contains(&parameter);
            by.indices.push(if is_present {
                put(terms, parameter, &swap)?
            } else {
                terms.numeral(0)?
            });
        }
        for value in uses.iter_mut().flat_map(|used| used.values.iter_mut().flatten()) {
            *value = put(&mut self.proof.terms, *value, &swap)?;
        }
        let group = self.proof.add_schema(label, statement, base, step)?;
        self.proof.groups[group as usize].is_optional = true;
        Ok(Discharged { line: self.proof.leaf(Leaf::Link(group, Box::new(by)), None)?, uses })
    }
}
