//! The recursive links of a `case`.
//!
//! Such a link is an instance of a *hypothesis*: the statement of a member at the indices that
//! show it to go down, closed over all else. While a case is checked, a hypothesis stands on the
//! left of the inferences but not of their `Derived`, so that no rule, search or message meets it.

use std::collections::BTreeSet;
use std::rc::Rc;

use hashbrown::HashMap;
use silk_certs::spell_name;
use silk_kernel::Side::Left;
use silk_kernel::{Head, Rule, Sort, Statement, Substitution, Symbol, Term};

use super::LineChecker;
use super::goal::Goal;
use super::waiting::{eigenvariable, replace_all};
use crate::error::{Failure, Result};
use crate::proof::{Closure, Derived, Node, NodeId, map_node, terms_in};
use crate::read::silk::pattern::{CasePattern, indices_of};
use crate::read::silk::script::{Fact, Link, PatternCase, assuming};
use crate::search::SearchContext;
use crate::terms::Terms;

/// The statement of a member as one formula, closed over its parameters and then its variables.
pub(super) struct MemberClosure {
    pub(super) fact: Rc<Fact>,
    formula: Term,
    pub(super) parameters: Vec<Term>,
    /// For each parameter, a variable that no line holds.
    pub(super) eigenvariables: Vec<Term>,
    pub(super) variables: Vec<Term>,
    /// No quantifier binds these, so they stay free.
    schematic: Vec<Symbol>,
}

/// A case, among the members that it may link to.
#[derive(Clone, Copy)]
pub(super) struct CaseLinks<'a> {
    pub(super) members: &'a [MemberClosure],
    pub(super) member: usize,
    pub(super) case: &'a PatternCase,
}

impl MemberClosure {
    pub(super) fn new(terms: &mut Terms, fact: &Rc<Fact>) -> Result<Self> {
        let (mut parameters, mut eigenvariables, mut variables, mut schematic) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (name, number) in fact.label.parameters.iter().zip(0..) {
            parameters.push(terms.make(Head::Parameter(number), &[])?);
            eigenvariables.push(terms.fresh_variable(&format!("{name}'"), Sort::Nat)?);
        }
        for variable in terms.free_variables(fact.stated.formulas().map(|formula| formula.1)) {
            match terms.declaration(variable).arguments[..] {
                [] => variables.push(terms.apply(variable, &[])?),
                _ => schematic.push(variable),
            }
        }
        let bound = [&parameters[..], &variables].concat();
        let (formula, fact) = (Closure::new(terms, &fact.stated, bound)?.formula, Rc::clone(fact));
        Ok(MemberClosure { fact, formula, parameters, eigenvariables, variables, schematic })
    }

    /// The formula with values for its first few quantifiers.
    pub(super) fn at(&self, terms: &mut Terms, values: &[Term]) -> Result<Term> {
        Ok(values.iter().try_fold(self.formula, |f, &value| terms.store.instantiate(f, value))?)
    }
}

impl CaseLinks<'_> {
    /// The member that a link goes to, and how many of its indices it takes to see that it goes down.
    pub(super) fn require_descent(self, terms: &mut Terms, link: &Link) -> Result<(usize, usize)> {
        let is_target = |member: &MemberClosure| Rc::ptr_eq(&member.fact, &link.target);
        let target = self.members.iter().position(is_target).expect("it is a recursive link");
        let (own, indices) = (indices_of(terms, &self.case.patterns)?, &link.given.indices);
        let name = |member: usize| spell_name(&self.members[member].fact.label.name);
        let reason = match own.iter().zip(indices).position(|(own, index)| own != index) {
            None if indices.len() < own.len() => {
                format!("{} has fewer parameters than this case has patterns", name(target))
            }
            None if target < self.member => return Ok((target, own.len())),
            None if target == self.member => "these are the indices of the case itself".to_owned(),
            None => format!(
                "at the same indices a link goes to an earlier member, and {} comes after {}",
                name(target),
                name(self.member)
            ),
            Some(at) => {
                let [(base, above), (other, below)] =
                    [own[at], indices[at]].map(|index| terms.split_plus(index));
                if base == other && below < above {
                    return Ok((target, at + 1));
                }
                format!(
                    "the first index that differs, {}, must be the pattern {} with fewer successors",
                    terms.show(indices[at]),
                    terms.show(own[at])
                )
            }
        };
        let shown = Vec::from_iter(indices.iter().map(|&index| terms.show(index))).join(", ");
        let (target, case) = (name(target), &self.case.title);
        let message = format!("the link to {target}({shown}) does not go down from '{case}'");
        Err(Failure::rejected(message).note(reason))
    }

    /// Each member and start of its indices that the case may link to, the nearest first.
    fn descents(self, terms: &mut Terms) -> Result<Vec<(usize, Vec<Term>)>> {
        let own = indices_of(terms, &self.case.patterns)?;
        let mut found = Vec::from_iter((0..self.member).map(|member| (member, own.clone())));
        for (at, &pattern) in self.case.patterns.iter().enumerate().rev() {
            for offset in (0..pattern.offset).rev() {
                terms.keep(BYTES_PER_DESCENT * self.members.len())?;
                let start =
                    [&own[..at], &[CasePattern { offset, ..pattern }.term(terms, at)?]].concat();
                found.extend((0..self.members.len()).map(|member| (member, start.clone())));
            }
        }
        found.retain(|(member, start)| start.len() <= self.members[*member].parameters.len());
        Ok(found)
    }
}

/// A link that search is offered counts as so much memory.
const BYTES_PER_DESCENT: usize = 1024;

impl LineChecker<'_> {
    /// The instance of a member, from the hypothesis for its first `fixed` indices.
    pub(super) fn use_hypothesis(
        &mut self,
        member: &MemberClosure,
        fixed: usize,
        by: &Substitution,
    ) -> Result<Derived> {
        let terms = &mut self.proof.terms;
        let is_changed = |&&(z, w): &&(Symbol, Symbol)| z != w && member.schematic.contains(&z);
        if let Some(&(variable, _)) = by.schematic.iter().find(is_changed) {
            return Err(stays_free(terms, variable, "a recursive link cannot replace"));
        }
        let values: HashMap<Symbol, Term> = by.terms.iter().copied().collect();
        let value = |&v: &Term| *terms.as_variable(v).and_then(|v| values.get(&v)).unwrap_or(&v);
        let values = member.variables.iter().map(value);
        let variables = by.indices[fixed..].iter().copied().chain(values).collect();
        let formula = member.at(terms, &by.indices[..fixed])?;
        let instance = terms.substitute(&member.fact.stated, by)?;
        let line = Closure { formula, variables }.assume(self.proof, &instance)?;
        let line = self.hide(line, &[formula])?;
        self.note_recursive_link(&line, &member.fact.label, &by.indices);
        Ok(line)
    }

    /// ⊢ `formula`, the member at this start. A proof that is to be written out gets it as a text
    /// would, by a link.
    fn whole_hypothesis(
        &mut self,
        member: &MemberClosure,
        start: &[Term],
        formula: Term,
    ) -> Result<Derived> {
        if !self.has_wanted_line() {
            let axiom = self.proof.axiom(formula)?;
            return self.hide(axiom, &[formula]);
        }
        let further = &member.eigenvariables[start.len()..];
        let by = Substitution { indices: [start, further].concat(), ..Substitution::default() };
        let line = self.use_hypothesis(member, start.len(), &by)?;
        let instance = self.proof.terms.substitute(&member.fact.stated, &by)?;
        let variables = [further, &member.variables].concat();
        Closure { formula, variables }.conclude(self.proof, line, &instance)
    }

    fn hide(&mut self, mut line: Derived, hypotheses: &[Term]) -> Result<Derived> {
        hypotheses.iter().try_for_each(|&formula| line.sequent.remove(Left, formula))?;
        self.hidden.entry(line.node).or_default().extend(hypotheses);
        Ok(line)
    }

    /// Search, with every link that goes down among its lines.
    pub(super) fn search_in_case(
        &mut self,
        goal: &Goal,
        mut lines: Vec<Derived>,
        links: CaseLinks,
    ) -> Result<Derived> {
        let (own, mut whole) =
            (indices_of(&mut self.proof.terms, &links.case.patterns)?, Vec::new());
        for (member, start) in links.descents(&mut self.proof.terms)? {
            let (member, fixed) = (&links.members[member], start.len());
            let formula = member.at(&mut self.proof.terms, &start)?;
            if !member.schematic.is_empty() {
                // Search would vary the z(t) of a line.
                whole.extend((!goal.has((Left, formula))).then_some(formula));
                continue;
            }
            // The instance that changes nothing else serves the methods that don't instantiate.
            let count = member.parameters.len();
            if count <= links.case.names.len() {
                let rest = (fixed..count).map(|at| *own.get(at).unwrap_or(&member.parameters[at]));
                let indices = start.iter().copied().chain(rest).collect();
                let by = Substitution { indices, ..Substitution::default() };
                lines.push(self.use_hypothesis(member, fixed, &by)?);
            }
            if fixed < count || !member.variables.is_empty() {
                lines.push(self.whole_hypothesis(member, &start, formula)?);
            }
        }
        let axioms = &[goal.axioms.all(), &whole].concat();
        let formulas =
            goal.stated.formulas().chain(lines.iter().flat_map(|line| line.sequent.formulas()));
        let library =
            self.proof.terms.library_lemmas_about(formulas.map(|formula| formula.1).collect());
        let groups = &[&self.groups[..], &library].concat();
        let context = SearchContext { lines: &lines, groups, invariant: None, axioms };
        let sequent = assuming(axioms, goal.stated);
        let line = self.search_warily(crate::search::prove, &sequent, &context)?;
        self.hide(line, &whole)
    }

    /// A copy of a case, with these terms replaced, in which each hypothesis stands once.
    pub(super) fn with_hypotheses_shown(
        &mut self,
        end: Derived,
        images: &HashMap<Term, Term>,
    ) -> Result<Derived> {
        let ids = self.proof.nodes_under(end.node);
        let mut old = Vec::from_iter(ids.iter().flat_map(|&id| terms_in(self.proof.node(id))));
        old.extend(end.sequent.formulas().map(|formula| formula.1));
        let new = replace_all(&mut self.proof.terms, &old, images)?;
        let images: HashMap<Term, Term> = old.into_iter().zip(new).collect();

        let mut copies: HashMap<NodeId, (NodeId, BTreeSet<Term>)> = HashMap::new();
        for id in ids {
            let node = self.proof.node(id).clone();
            let mut above = Vec::new();
            node.premises().for_each(|premise| above.extend(&copies[&premise].1));
            self.proof.terms.spend(above.len())?;
            self.require_fresh(&node, &above)?;
            let node = map_node(node, |term| Ok(images[&term]), |premise| copies[&premise].0)?;
            let (mut copy, mut held) = (self.proof.add(node)?, BTreeSet::new());
            for formula in above.into_iter().chain(self.hidden.remove(&id).unwrap_or_default()) {
                if !held.insert(formula) {
                    copy = self.proof.add(Node::Unary(Rule::ContractLeft(formula), copy))?;
                }
            }
            copies.insert(id, (copy, held));
        }
        let (node, held) = &copies[&end.node];
        let Statement { left, right } = end.statement();
        let left = held.iter().copied().chain(left.iter().map(|formula| images[formula])).collect();
        let right = right.iter().map(|formula| images[formula]).collect();
        Ok(Derived { node: *node, sequent: Statement { left, right }.formulas().collect() })
    }

    /// The only variables of a hypothesis are schematic, and an inference below it can't bind them.
    fn require_fresh(&mut self, node: &Node, hypotheses: &[Term]) -> Result<()> {
        let Some(variable) = eigenvariable(&self.proof.terms, node) else { return Ok(()) };
        for &formula in hypotheses {
            if self.variables_of(formula)?.contains(&variable) {
                let what = "below a recursive link, no eigenvariable can be a term of";
                return Err(stays_free(&self.proof.terms, variable, what));
            }
        }
        Ok(())
    }
}

fn stays_free(terms: &Terms, variable: Symbol, what: &str) -> Failure {
    let name = spell_name(terms.name(variable));
    Failure::declined(format!("with 'case' or 'and', {what} the schematic variable {name}"))
        .note("'strong' has no such limit, nor has a schema that stands alone with base and step")
}
