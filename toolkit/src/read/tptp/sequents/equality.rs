//! Equality by its axioms, which become assumptions of the theorem where a step needs them.

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Sort, Symbol, Term};

use super::classes::Classes;
use super::laws::{Law, equate};
use super::sets::cut;
use super::step::StepChecker;
use crate::error::{Result, too_deep};
use crate::proof::{Closure, Derived, Lift};
use crate::read::common::copy;
use crate::try_deeper;

/// What one step may replace by what.
#[derive(Default)]
pub(super) struct Replacement {
    /// Equations and equivalences. A proof has those that it uses on its left.
    pub(super) given: HashSet<Term>,
    /// What follows from the equations, if the step may chain them.
    pub(super) classes: Option<Classes>,
    /// A universal formula, whose instances are given.
    source: Option<Term>,
    /// Whether the two formulas differ in how `&` and `|` are grouped.
    regroups: bool,
    proved: HashMap<[Term; 2], Derived>,
    quantifiers: usize,
    depth: u64,
}

impl Replacement {
    pub(super) fn new(given: HashSet<Term>, classes: Option<Classes>) -> Self {
        Replacement { given, classes, ..Replacement::default() }
    }

    pub(super) fn of_instances(source: Term) -> Self {
        Replacement { source: Some(source), ..Replacement::default() }
    }

    pub(super) fn of_grouping() -> Self {
        Replacement { regroups: true, ..Replacement::default() }
    }
}

impl StepChecker<'_, '_> {
    pub(super) fn local_variable(&mut self, number: usize) -> Result<Term> {
        while self.equality.locals.len() <= number {
            self.equality.locals.push(self.proof.terms.fresh_variable("x'", Sort::Ind)?);
        }
        Ok(self.equality.locals[number])
    }

    pub(super) fn equation_sides(&self, formula: Term) -> Option<[Term; 2]> {
        let (head, sides) = self.proof.terms.view(formula);
        (head == Head::Apply(self.proof.terms.declared_equality(Sort::Ind)?))
            .then(|| [sides[0], sides[1]])
    }

    fn law(&mut self, law: Law, values: &[Term]) -> Result<Derived> {
        if !self.equality.laws.contains_key(&law) {
            let variables = (0..values.len()).map(|number| self.local_variable(number));
            let variables = variables.collect::<Result<Vec<_>>>()?;
            let general = law.instance(&mut self.proof.terms, &variables)?;
            let formula = Closure::new(&mut self.proof.terms, &general, variables)?.formula;
            self.equality.laws.insert(law, formula);
            self.granted.insert(formula);
        }
        self.proof.terms.spend(values.len().saturating_pow(2))?;
        let instance = law.instance(&mut self.proof.terms, values)?;
        let closure = Closure { formula: self.equality.laws[&law], variables: values.to_vec() };
        self.assume(&closure, &instance)
    }

    pub(super) fn reflexivity(&mut self, term: Term) -> Result<Derived> {
        self.law(Law::Reflexivity, &[term])
    }

    /// Proves ⊢ s = t for terms, and A ⊢ B for formulas. The two must differ only by what the
    /// replacement allows.
    pub(super) fn replace(&mut self, by: &mut Replacement, [a, b]: [Term; 2]) -> Result<Derived> {
        let is_formula = self.proof.terms.sort(a) == Sort::Prop;
        if a == b {
            return if is_formula { self.proof.axiom(a) } else { self.reflexivity(a) };
        } else if by.depth > self.options.max_depth {
            return Err(too_deep(self.options.max_depth));
        } else if !by.proved.contains_key(&[a, b]) {
            by.depth += 1;
            let line = try_deeper(|| self.replace_different(by, [a, b]))?;
            by.depth -= 1;
            by.proved.insert([a, b], line);
        }
        copy(&by.proved[&[a, b]], &mut self.proof.terms)
    }

    fn replace_different(&mut self, by: &mut Replacement, [a, b]: [Term; 2]) -> Result<Derived> {
        if let Some(source) = by.source {
            let terms = &mut self.proof.terms;
            let equations = [equate(terms, a, b)?, equate(terms, b, a)?];
            // An instance may have the variable of a quantifier around it, so it goes at once.
            if let Some(used) = self.instance_among(source, equations)? {
                let mut by = Replacement::new(HashSet::from([used.equation]), None);
                let line = self.replace(&mut by, [a, b])?;
                return self.generalize_use(line, &used);
            }
        }
        match self.proof.terms.sort(a) {
            Sort::Prop => self.replace_formula(by, [a, b]),
            _ => self.replace_term(by, [a, b]),
        }
    }

    fn replace_formula(&mut self, by: &mut Replacement, [a, b]: [Term; 2]) -> Result<Derived> {
        let terms = &mut self.proof.terms;
        if let Some(iff) =
            [terms.iff(a, b)?, terms.iff(b, a)?].into_iter().find(|f| by.given.contains(f))
        {
            let implication = terms.make(Head::Implies, &[a, b])?;
            let (first, second) = (self.proof.axiom(a)?, self.proof.axiom(b)?);
            let line = self.proof.join(Rule::ImpliesLeft(implication), first, second)?;
            return self.proof.apply(Rule::AndLeft(iff), line, None);
        }
        let variable = match terms.head(a) {
            Head::Apply(symbol) => return self.replace_arguments(by, symbol, [a, b]),
            Head::And | Head::Or if by.regroups => return self.reassociate(by, [a, b]),
            Head::Forall(_) | Head::Exists(_) => Some(self.local_variable(by.quantifiers)?),
            _ => None,
        };
        let lift = Lift::new(&mut self.proof.terms, [a, b], variable)?;
        by.quantifiers += usize::from(variable.is_some());
        let parts = lift.parts.iter().map(|&pair| self.replace(by, pair)).collect::<Result<_>>()?;
        by.quantifiers -= usize::from(variable.is_some());
        lift.conclude(self.proof, parts)
    }

    fn replace_term(&mut self, by: &mut Replacement, [s, t]: [Term; 2]) -> Result<Derived> {
        let terms = &mut self.proof.terms;
        let (there, back) = (equate(terms, s, t)?, equate(terms, t, s)?);
        if by.given.contains(&there) {
            return self.proof.axiom(there);
        } else if by.given.contains(&back) {
            return self.law(Law::Symmetry, &[t, s]);
        }
        let path =
            by.classes.as_ref().map_or(Ok(Vec::new()), |classes| classes.path(terms, s, t))?;
        if path.len() <= 2 {
            let Head::Apply(symbol) = terms.head(s) else {
                unreachable!("a closed term has a symbol")
            };
            return self.replace_arguments(by, symbol, [s, t]);
        }
        let mut line = self.replace(by, [s, path[1]])?;
        for pair in path[1..].windows(2) {
            let next = self.replace(by, [pair[0], pair[1]])?;
            line = self.chain(line, next, [s, pair[0], pair[1]])?;
        }
        Ok(line)
    }

    /// Joins the proofs for (a, b) and (b, c) into one for (a, c).
    fn chain(&mut self, first: Derived, second: Derived, [a, b, c]: [Term; 3]) -> Result<Derived> {
        if self.proof.terms.sort(a) == Sort::Prop {
            return cut(self.proof, first, (Right, b), second);
        }
        let law = self.law(Law::Transitivity, &[a, b, c])?;
        let line = self.discharge(law, [b, c], second)?;
        self.discharge(line, [a, b], first)
    }

    /// Cuts s = t from the left of a line.
    fn discharge(&mut self, line: Derived, [s, t]: [Term; 2], lemma: Derived) -> Result<Derived> {
        let equation = equate(&mut self.proof.terms, s, t)?;
        if lemma.sequent.contains(Left, equation) {
            return Ok(line);
        }
        cut(self.proof, line, (Left, equation), lemma)
    }

    /// One argument after another.
    fn replace_arguments(
        &mut self,
        by: &mut Replacement,
        symbol: Symbol,
        [a, b]: [Term; 2],
    ) -> Result<Derived> {
        let is_equation = self.equation_sides(a).is_some();
        let (mut arguments, mut reached) = (self.proof.terms.children(a).to_vec(), a);
        let mut line = None;
        for position in 0..arguments.len() {
            let (old, new) = (arguments[position], self.proof.terms.children(b)[position]);
            if old == new {
                continue;
            }
            let (law, values, needed) = match (is_equation, position) {
                (true, 0) => (Law::Transitivity, vec![new, old, arguments[1]], [new, old]),
                (true, _) => (Law::Transitivity, vec![arguments[0], old, new], [old, new]),
                _ => (
                    Law::Congruence(symbol, position),
                    [&arguments[..], &[new]].concat(),
                    [old, new],
                ),
            };
            let (law, lemma) = (self.law(law, &values)?, self.replace(by, needed)?);
            // In s = t ⊢ t = t, what is replaced is also the equation that replaces it.
            let is_itself = equate(&mut self.proof.terms, needed[0], needed[1])? == reached;
            let next = if is_itself { law } else { self.discharge(law, needed, lemma)? };
            arguments[position] = new;
            let before =
                std::mem::replace(&mut reached, self.proof.terms.apply(symbol, &arguments)?);
            line = Some(match line {
                Some(line) => self.chain(line, next, [a, before, reached])?,
                None => next,
            });
        }
        Ok(line.expect("different terms of one symbol differ in an argument"))
    }
}
