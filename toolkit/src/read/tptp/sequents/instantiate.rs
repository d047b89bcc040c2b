//! `instFun`, `instPred` and `instMult`.
//!
//! LK has no such rule. A variable is generalised and then instantiated, which costs one cut. A
//! schematic function or predicate is replaced in the whole proof of the premise.

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Role, Rule, Sequent, Sort, Statement, Symbol, Term};

use super::records::ReadParameter;
use super::sets::{contract_all, cut};
use super::step::{SequentStep, StepChecker};
use crate::error::{Failure, Result};
use crate::proof::{Closure, Derived, Node, NodeId, Signed, map_rule, side_name};
use crate::terms::Terms;

/// A node that is replayed counts as so much work.
const WORK_PER_NODE: usize = 32;

/// λx̄.body
#[derive(Clone)]
pub(super) struct SymbolValue {
    pub(super) parameters: Vec<Term>,
    pub(super) body: Term,
}

impl SymbolValue {
    pub(super) fn at(&self, terms: &mut Terms, arguments: &[Term]) -> Result<Term> {
        if arguments.is_empty() {
            return Ok(self.body);
        }
        let given: HashMap<Term, Term> =
            self.parameters.iter().copied().zip(arguments.iter().copied()).collect();
        terms.map_under_binders(self.body, |terms, part, depth| {
            given.get(&part).map(|&argument| terms.shift(argument, depth)).transpose()
        })
    }
}

type SymbolValues = HashMap<Symbol, SymbolValue>;

impl<'a> StepChecker<'_, 'a> {
    pub(super) fn instantiate(&mut self, step: SequentStep<'_, 'a>) -> Result<Derived> {
        let (order, values) = self.values(&step)?;
        let before: Vec<Signed> = step.premises[0].stated.formulas().collect();
        let after = substitute_all(&mut self.proof.terms, &before, &values)?;
        if let Some(&(side, formula)) = after.iter().find(|&&formula| !step.has(formula)) {
            let (shown, name) = (self.proof.terms.show(formula), step.premises[0].name);
            let stated = self.proof.terms.show_sequent(step.premises[0].stated);
            let failure = step.needs(&format!("{shown} on the {}", side_name(side)));
            return Err(failure.note(format!("premise {name} states {stated}")));
        }

        // The variables in the values of schemata go by new names at first. So they can meet no
        // eigenvariable, and are not mistaken for variables that this step replaces.
        let (mut schemata, mut variables, mut renamed) =
            (SymbolValues::new(), Vec::new(), HashMap::new());
        for symbol in order {
            let SymbolValue { parameters, body } = values[&symbol].clone();
            if self.proof.terms.declaration(symbol).role == Role::Variable {
                variables.push((self.proof.terms.apply(symbol, &[])?, body));
                continue;
            }
            let bound: HashSet<Term> = parameters.iter().copied().collect();
            let mut names = HashMap::new();
            for variable in self.variables_in([body])?.into_iter().filter(|v| !bound.contains(v)) {
                if !renamed.contains_key(&variable) {
                    let fresh = self.proof.terms.fresh_variable("y'", Sort::Ind)?;
                    renamed.insert(variable, fresh);
                    variables.push((fresh, variable));
                }
                names.insert(variable, renamed[&variable]);
            }
            schemata.insert(
                symbol,
                SymbolValue { parameters, body: self.proof.terms.replace(body, &names)? },
            );
        }
        let (mut line, mut stated) = (step.only_line(), before);
        if !schemata.is_empty() {
            let own: Sequent = stated.iter().copied().collect();
            let is_assumed = |f: &Signed| !own.contains(f.0, f.1) && self.granted.contains(&f.1);
            let assumed: Vec<Signed> = line.sequent.formulas().filter(is_assumed).collect();
            let assumed = substitute_all(&mut self.proof.terms, &assumed, &schemata)?;
            stated = substitute_all(&mut self.proof.terms, &stated, &schemata)?;
            line = self.replay(line, &schemata)?;
            line = self.grant_instances(line, assumed, &stated)?;
        }
        self.put_for_variables(line, stated, &variables)
    }

    /// Each value stands between the name that it is for and the names of its parameters.
    fn values(&mut self, step: &SequentStep<'_, 'a>) -> Result<(Vec<Symbol>, SymbolValues)> {
        let mut given = step
            .parameters
            .iter()
            .copied()
            .filter(|p| !matches!(p, ReadParameter::Index(_)))
            .collect::<Vec<_>>();
        let (mut order, mut values) = (Vec::new(), SymbolValues::new());
        let malformed = || {
            step.needs(
                "a name, then its value as `$fot(…)` or `$fof(…)`, then the value's parameters",
            )
        };
        while !given.is_empty() {
            let value =
                given.iter().rposition(|parameter| !matches!(parameter, ReadParameter::Name(_)));
            let triple =
                given.split_off(value.and_then(|at| at.checked_sub(1)).ok_or_else(malformed)?);
            let (expr, sort) = match triple[1] {
                ReadParameter::Term(expr) => (expr, Sort::Ind),
                ReadParameter::Formula(expr) => (expr, Sort::Prop),
                _ => return Err(malformed()),
            };
            let mut parameters = Vec::new();
            for &name in &triple[2..] {
                let (symbol, _) = self.named_symbol(name, 0, Sort::Ind)?.ok_or_else(malformed)?;
                parameters.push(self.proof.terms.apply(symbol, &[])?);
            }
            let named = self.named_symbol(triple[0], parameters.len(), sort)?;
            let (symbol, is_schematic) = named.ok_or_else(malformed)?;
            let value = SymbolValue {
                parameters,
                body: self.formulas.term(&mut self.proof.terms, expr, sort)?,
            };
            let name = self.proof.terms.name(symbol);
            if !is_schematic {
                let message =
                    format!("`{name}` cannot be replaced: it does not start with a capital");
                return Err(Failure::rejected(message));
            } else if values.insert(symbol, value).is_some() {
                return Err(Failure::rejected(format!("`{name}` is given two values")));
            }
            order.push(symbol);
        }
        Ok((order, values))
    }

    /// The same proof with the values for the schemata. The values are closed but for fresh
    /// variables, so every inference stays correct.
    fn replay(&mut self, line: Derived, values: &SymbolValues) -> Result<Derived> {
        let proof = &mut *self.proof;
        let nodes = proof.nodes_under(line.node);
        proof.terms.spend(WORK_PER_NODE * nodes.len())?;
        let used: Vec<Term> = nodes.iter().flat_map(|&id| proof.node(id).terms()).collect();
        let images = substitute(&mut proof.terms, &used, values)?;
        let images: HashMap<Term, Term> = used.into_iter().zip(images).collect();

        let mut moved: HashMap<NodeId, NodeId> = HashMap::new();
        for id in nodes {
            let node = proof.node(id);
            if node.terms().all(|term| images[&term] == term)
                && !node.premises().any(|p| moved.contains_key(&p))
            {
                continue;
            }
            let rule = |rule| map_rule(rule, |term| Ok::<_, Failure>(images[&term]));
            let at = |premise| *moved.get(&premise).unwrap_or(&premise);
            let new = match *node {
                Node::Leaf(Leaf::Axiom(formula)) => Node::Leaf(Leaf::Axiom(images[&formula])),
                Node::Leaf(_) => continue,
                Node::Unary(old, only) => Node::Unary(rule(old)?, at(only)),
                Node::Binary(old, first, second) => Node::Binary(rule(old)?, at(first), at(second)),
            };
            moved.insert(id, proof.add(new)?);
        }
        let held: Vec<Signed> = line.sequent.formulas().collect();
        let sequent = substitute_all(&mut proof.terms, &held, values)?.into_iter().collect();
        contract_all(proof, Derived { node: *moved.get(&line.node).unwrap_or(&line.node), sequent })
    }

    /// An axiom with a schematic symbol holds for all its values. Its instance is now an assumption.
    fn grant_instances(
        &mut self,
        mut line: Derived,
        mut instances: Vec<Signed>,
        stated: &[Signed],
    ) -> Result<Derived> {
        let mut seen: HashSet<Signed> = stated.iter().copied().collect();
        instances.retain(|&instance| seen.insert(instance));
        for (_, mut formula) in instances {
            for variable in self.variables_in([formula])?.into_iter().rev() {
                formula = self.proof.terms.quantify(Head::Forall, variable, formula)?;
                line = self.proof.apply(Rule::ForallLeft(formula, variable), line, None)?;
            }
            self.granted.insert(formula);
        }
        Ok(line)
    }

    fn put_for_variables(
        &mut self,
        line: Derived,
        mut stated: Vec<Signed>,
        pairs: &[(Term, Term)],
    ) -> Result<Derived> {
        let terms = &mut self.proof.terms;
        let (variables, witnesses): (Vec<Term>, Vec<Term>) =
            pairs.iter().copied().filter(|(v, t)| v != t).unzip();
        let value = |&body| SymbolValue { parameters: Vec::new(), body };
        let values =
            variables.iter().filter_map(|&v| terms.as_variable(v)).zip(witnesses.iter().map(value));
        let (values, mut seen) = (values.collect(), HashSet::new());
        stated.retain(|&f| line.sequent.contains(f.0, f.1) && seen.insert(f));
        let images = substitute_all(terms, &stated, &values)?;

        let (mut general, mut instance) = (Statement::default(), Statement::default());
        for (&(side, old), &(_, new)) in stated.iter().zip(&images).filter(|(old, new)| old != new)
        {
            for (sequent, formula) in [(&mut general, old), (&mut instance, new)] {
                if side == Left { &mut sequent.left } else { &mut sequent.right }.push(formula);
            }
        }
        if general == instance {
            return Ok(line);
        }
        let closure = Closure::new(terms, &general, variables)?;
        let lemma = self.generalize(line, &general, &closure)?;
        let line =
            self.assume(&Closure { formula: closure.formula, variables: witnesses }, &instance)?;
        cut(self.proof, lemma, (Right, closure.formula), line)
    }

    /// Puts the closure of a part of a line on its right, in place of that part.
    fn generalize(
        &mut self,
        mut line: Derived,
        part: &Statement,
        closure: &Closure,
    ) -> Result<Derived> {
        let (mut formula, mut rules) = (closure.formula, Vec::new());
        for &variable in &closure.variables {
            rules.push(Rule::ForallRight(formula, variable));
            formula = self.proof.terms.store.instantiate(formula, variable)?;
        }
        let (mut all, mut any) = (formula, formula);
        if !part.left.is_empty() {
            let operands = self.proof.terms.children(formula);
            (all, any) = (operands[0], operands[operands.len() - 1]);
            rules.push(if part.right.is_empty() { Rule::NotRight } else { Rule::ImpliesRight }(
                formula,
            ));
        }
        for (joined, count, rule) in [
            (&mut all, part.left.len(), Rule::AndLeft as fn(_) -> _),
            (&mut any, part.right.len(), Rule::OrRight),
        ] {
            for _ in 1..count {
                rules.push(rule(*joined));
                *joined = self.proof.terms.children(*joined)[0];
            }
        }
        for rule in rules.into_iter().rev() {
            line = self.proof.unary(rule, line)?;
        }
        Ok(line)
    }
}

fn substitute_all(
    terms: &mut Terms,
    formulas: &[Signed],
    values: &SymbolValues,
) -> Result<Vec<Signed>> {
    let (sides, formulas): (Vec<_>, Vec<_>) = formulas.iter().copied().unzip();
    Ok(sides.into_iter().zip(substitute(terms, &formulas, values)?).collect())
}

/// Puts in all the values at once.
pub(super) fn substitute(
    terms: &mut Terms,
    roots: &[Term],
    values: &SymbolValues,
) -> Result<Vec<Term>> {
    terms.map(roots, |terms, term, arguments| {
        terms.spend(4)?;
        let Head::Apply(symbol) = terms.head(term) else { return terms.remake(term, arguments) };
        match values.get(&symbol) {
            None => terms.remake(term, arguments),
            Some(value) => value.at(terms, arguments),
        }
    })
}
