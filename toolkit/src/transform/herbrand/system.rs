//! The Herbrand system of a schema. Each group with quantifiers gets a predicate that is defined as
//! its instances, and becomes two groups: its quantified formulas prove the predicate, and the
//! predicate proves the rest.

use hashbrown::HashMap;
use silk_certs::Label;
use silk_kernel::Side::Left;
use silk_kernel::{Equation, Head, Leaf, Role, Sort, Statement, Symbol, Term};

use super::split::{CaseSplitter, SplitGroup, SplitLine, is_quantified};
use crate::error::{Failure, Result};
use crate::proof::{Body, Derived, Node, NodeId, Proof};
use crate::terms::Terms;
use crate::transform::cuts::{self, Quantified, Quantifiers, group_name};
use crate::transform::unroll::{TemplateInput, inputs_of};
use crate::{Options, Status};

/// What [`system`] has added to a proof.
pub(crate) struct HerbrandSystem {
    pub(crate) predicates: Vec<Symbol>,
    /// That the theorem's quantified formulas prove its predicate, if it has any, and the schema
    /// without quantifiers.
    pub(crate) schemata: Vec<(Label, Statement)>,
}

/// A case without cuts on quantified formulas, and what it has for parameter 0.
type ReducedCase = (NodeId, Term);

struct SystemMaker<'a> {
    proof: &'a mut Proof,
    quantifiers: Quantifiers,
    groups: Vec<Option<SplitGroup>>,
}

/// Makes the schema without quantifiers the theorem of the proof.
pub(super) fn system(proof: &mut Proof, options: &Options) -> Result<HerbrandSystem> {
    let (count, quantifiers) = (proof.groups.len(), Quantifiers::new(&mut proof.terms)?);
    let mut maker = SystemMaker { proof, quantifiers, groups: Vec::new() };
    let (mut is_used, mut cases) = (vec![false; count], vec![None; count]);
    is_used[count - 1] = true;
    for group in (0..count).rev() {
        if is_used[group] {
            let reduced = maker.reduce(group, &mut is_used, options);
            cases[group] = reduced.map_err(|failure| maker.outside_the_class(group, failure))?;
        }
    }
    let mut predicates = Vec::new();
    for (group, cases) in cases.into_iter().enumerate() {
        maker.groups.push(None);
        if let Some(cases) = cases {
            let predicate = maker.split(group, &cases);
            predicates.push(predicate.map_err(|failure| maker.outside_the_class(group, failure))?);
        }
    }
    let tie = maker.groups[count - 1].as_ref().map(|split| split.number as usize);
    for (number, group) in proof.groups.iter_mut().enumerate() {
        group.is_optional = Some(number) != tie;
    }
    let groups = tie.into_iter().chain([proof.groups.len() - 1]).map(|at| &proof.groups[at]);
    let schemata = groups.map(|group| (group.label.clone(), group.statement.clone())).collect();
    Ok(HerbrandSystem { predicates, schemata })
}

impl SystemMaker<'_> {
    fn outside_the_class(&self, group: usize, failure: Failure) -> Failure {
        if failure.status() != Status::Declined || failure.kernel_error().is_some() {
            return failure;
        }
        let cause = failure.diagnose(&self.proof.terms, None).message;
        let name = group_name(self.proof, group);
        Failure::declined(format!("no Herbrand system can be read off: in {name}, {cause}"))
            .note("--at gives the instances at one index")
    }

    /// The quantified formulas of a group's statement, and the others.
    fn statement_in_two(&mut self, group: usize) -> Result<[Statement; 2]> {
        let mut halves = [Statement::default(), Statement::default()];
        for (side, mut formula) in self.proof.groups[group].statement.clone().formulas() {
            let is_plain = !is_quantified(self.proof, &mut self.quantifiers, formula)?;
            if is_plain && self.quantifiers.of(&self.proof.terms, formula) != Quantified::No {
                formula = self.proof.terms.store.normalize(formula)?;
            }
            let half = &mut halves[usize::from(is_plain)];
            (if side == Left { &mut half.left } else { &mut half.right }).push(formula);
        }
        Ok(halves)
    }

    /// The cases of a group, if it has quantifiers. Marks the groups that they link to.
    fn reduce(
        &mut self,
        group: usize,
        is_used: &mut [bool],
        options: &Options,
    ) -> Result<Option<Vec<ReducedCase>>> {
        let Proof { terms, groups, .. } = &mut *self.proof;
        if !self.quantifiers.are_in(terms, &groups[group].statement) {
            return Ok(None);
        }
        terms.parameter_names.clone_from(&groups[group].label.parameters);
        let n = terms.make(Head::Parameter(0), &[])?;
        let indices = match groups[group].body {
            Body::Lemma(_) => vec![n],
            Body::Schema { .. } => vec![terms.numeral(0)?, terms.make(Head::Plus(1), &[n])?],
        };
        let mut cases = Vec::new();
        for index in indices {
            let root = cuts::case(self.proof, (group, index), &mut self.quantifiers, options)?.root;
            for id in self.proof.nodes_under(root) {
                if let Node::Leaf(Leaf::Link(target, _)) = self.proof.node(id) {
                    is_used[*target as usize] = true;
                }
            }
            cases.push((root, index));
        }
        Ok(Some(cases))
    }

    /// Defines the predicate of a group, and adds its two groups.
    fn split(&mut self, group: usize, cases: &[ReducedCase]) -> Result<Symbol> {
        let Label { name, parameters } = self.proof.groups[group].label.clone();
        self.proof.terms.parameter_names.clone_from(&parameters);
        let stem = if name.is_empty() { format!("group{group}") } else { name };
        let (predicate, instances) = self.define(group, cases, &stem)?;

        let lines = self.split_cases(group, cases, instances)?;
        let SplitGroup { tie, rest, .. } = self.groups[group].clone().expect("it was just made");
        let (mut ties, mut rests) = (Vec::new(), Vec::new());
        for SplitLine { tie, rest } in lines {
            ties.push(tie.map_or_else(|| self.proof.leaf(Leaf::True, None), |tie| Ok(tie.1))?);
            rests.push(rest);
        }
        for (suffix, statement, lines) in [("instances", tie, ties), ("herbrand", rest, rests)] {
            let label = Label { name: format!("{stem}_{suffix}"), parameters: parameters.clone() };
            self.close(label, statement, lines)?;
        }
        Ok(predicate)
    }

    fn split_cases(
        &mut self,
        group: usize,
        cases: &[ReducedCase],
        instances: Term,
    ) -> Result<Vec<SplitLine>> {
        let [quantified, mut rest] = self.statement_in_two(group)?;
        let goals = match cases.len() {
            1 => vec![quantified.clone()],
            _ => self.proof.case_goals(&quantified)?.to_vec(),
        };
        let mut tie = quantified;
        tie.right.push(instances);
        rest.left.push(instances);
        let number = self.proof.groups.len() as u32;
        self.groups[group] = Some(SplitGroup { instances, tie, rest, number });
        let mut splitter = CaseSplitter {
            proof: self.proof,
            quantifiers: &mut self.quantifiers,
            groups: &self.groups,
        };
        cases.iter().zip(&goals).map(|(case, goal)| splitter.case(case.0, goal)).collect()
    }

    /// The predicate, and the same over its arguments. Those are known only once the instances
    /// are, so a first split has a stand-in for it.
    fn define(
        &mut self,
        group: usize,
        cases: &[ReducedCase],
        stem: &str,
    ) -> Result<(Symbol, Term)> {
        let (terms, mut arguments) = (&mut self.proof.terms, Vec::new());
        for input in inputs_of(terms, &self.proof.groups[group]) {
            match input {
                TemplateInput::Parameter(number) => {
                    arguments.push(terms.make(Head::Parameter(number), &[])?)
                }
                TemplateInput::Variable(variable)
                    if terms.declaration(variable).arguments.is_empty() =>
                {
                    arguments.push(terms.apply(variable, &[])?);
                }
                TemplateInput::Variable(_) => {}
            }
        }
        let sorts: Vec<Sort> = arguments.iter().map(|&argument| terms.sort(argument)).collect();
        let stand_in = terms.fresh_symbol("stand_in", Role::Uninterpreted, &sorts, Sort::Prop)?;
        let (atom, inputs) = (terms.apply(stand_in, &arguments)?, arguments.len());
        let lines = self.split_cases(group, cases, atom)?;

        let terms = &mut self.proof.terms;
        let truth = terms.make(Head::True, &[])?;
        let bodies: Vec<Term> =
            lines.iter().map(|line| line.tie.as_ref().map_or(truth, |tie| tie.0)).collect();
        for variable in terms.free_variables(bodies.iter().copied()) {
            if !terms.declaration(variable).arguments.is_empty() {
                let name = silk_certs::spell_name(terms.name(variable));
                return Err(Failure::declined(format!(
                    "an instance has the schematic variable {name}"
                )));
            }
            let variable = terms.apply(variable, &[])?;
            arguments.extend((!arguments.contains(&variable)).then_some(variable));
        }
        terms.spend(arguments.len() * arguments.len() / 8)?;
        let sorts: Vec<Sort> = arguments.iter().map(|&argument| terms.sort(argument)).collect();
        let predicate =
            terms.fresh_symbol(&format!("Instances_{stem}"), Role::Defined, &sorts, Sort::Prop)?;

        let mut equations = Vec::new();
        for (&(_, index), body) in cases.iter().zip(bodies) {
            let mut patterns = arguments.clone();
            patterns[..cases.len() - 1].fill(index);
            let left = terms.apply(predicate, &patterns)?;
            let variables = &arguments[usize::from(terms.as_numeral(index).is_some())..];
            let slots: HashMap<Term, u32> = variables.iter().copied().zip(0..).collect();
            let slot = |terms: &mut Terms, term| {
                terms.make(Head::Slot(terms.sort(term), slots[&term]), &[])
            };
            let sides = terms.map(&[left, body], |terms, term, children| {
                if slots.contains_key(&term) {
                    return slot(terms, term);
                } else if terms.head(term) != Head::Apply(stand_in) {
                    return terms.remake(term, children);
                }
                let further = arguments[inputs..].iter().map(|&variable| slot(terms, variable));
                let further: Vec<Term> = further.collect::<Result<_>>()?;
                terms.apply(predicate, &[children, &further].concat())
            })?;
            equations.push(Equation { left: sides[0], right: sides[1] });
        }
        terms.define(predicate, &equations)?;
        Ok((predicate, terms.apply(predicate, &arguments)?))
    }

    fn close(
        &mut self,
        label: Label,
        statement: Statement,
        mut lines: Vec<Derived>,
    ) -> Result<u32> {
        let last = lines.pop().expect("a group has a case");
        let Some(base) = lines.pop() else {
            let line = self.proof.fit_by_rewriting(last, &statement)?;
            return self.proof.add_lemma(label, statement, line);
        };
        let [base_goal, step_goal] = self.proof.case_goals(&statement)?;
        let base = self.proof.fit_by_rewriting(base, &base_goal)?;
        let step = self.proof.fit_by_rewriting(last, &step_goal)?;
        self.proof.add_schema(label, statement, base, step)
    }
}
