//! Evaluates a sequent in a counter-example, before that is printed.
//!
//! It works on the kernel's terms and on the facts as they print, and shares no code with the
//! search for models. What the facts leave open has no value, so they hold for any choice of it.

mod law;
#[cfg(test)]
mod tests;

use hashbrown::HashMap;
use silk_kernel::{Head, Role, Side, Sort, Statement, Term};

use crate::terms::Terms;

/// The value of an entry of a table.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TableEntry {
    Truth(bool),
    Term(Term),
}

/// A counter-example.
#[derive(Default)]
pub(super) struct Model {
    /// Parameters, and symbols applied to values, each with its value.
    pub(super) facts: Vec<(Term, TableEntry)>,
    /// Without a list, they are the ground terms in normal form.
    pub(super) individuals: Option<Vec<Term>>,
    /// The number from which on every table stays the same, if there is one.
    pub(super) plateau: Option<u64>,
    pub(super) is_equality_identity: bool,
    /// Where to look for a witness: among the numbers up to this, or at this term for a formula.
    /// Both are only hints.
    pub(super) largest_witness: u64,
    pub(super) witnesses: HashMap<Term, Term>,
}

struct Evaluation<'a> {
    terms: &'a mut Terms,
    model: &'a Model,
    table: HashMap<Term, TableEntry>,
    values: HashMap<Term, Option<Term>>,
    verdicts: HashMap<(Term, bool), bool>,
}

/// Whether the goal is surely false in the model, and each of the lines surely true.
pub(super) fn refutes(
    terms: &mut Terms,
    model: &Model,
    goal: &Statement,
    lines: &[Statement],
) -> bool {
    let table: HashMap<Term, TableEntry> = model.facts.iter().copied().collect();
    if model.facts.iter().any(|(term, entry)| table[term] != *entry) {
        return false;
    }
    let (values, verdicts) = Default::default();
    let mut evaluation = Evaluation { terms, model, table, values, verdicts };
    goal.formulas().all(|(side, formula)| evaluation.is(formula, side == Side::Left))
        && lines.iter().all(|line| {
            line.formulas().any(|(side, formula)| evaluation.is(formula, side == Side::Right))
        })
}

/// Whether these truth values make the goal false by its connectives alone.
pub(super) fn falsifies(terms: &Terms, values: &[(Term, bool)], goal: &Statement) -> bool {
    let mut truths: HashMap<Term, bool> = values.iter().copied().collect();
    for formula in terms.subterms(goal.formulas().map(|entry| entry.1)) {
        let (head, parts) = terms.view(formula);
        let part = |place: usize| truths.get(&parts[place]).copied();
        let either = |a: Option<bool>, b: Option<bool>| match (a, b) {
            (Some(true), _) | (_, Some(true)) => Some(true),
            _ => a.and(b),
        };
        let not = |a: Option<bool>| a.map(|a| !a);
        let truth = match head {
            Head::True | Head::False => Some(head == Head::True),
            Head::Not => not(part(0)),
            Head::And => not(either(not(part(0)), not(part(1)))),
            Head::Or => either(part(0), part(1)),
            Head::Implies => either(not(part(0)), part(1)),
            _ => None,
        };
        truths.extend(truth.map(|truth| (formula, truth)));
    }
    goal.formulas().all(|(side, formula)| truths.get(&formula) == Some(&(side == Side::Left)))
}

impl Evaluation<'_> {
    /// Whether a closed formula surely has this truth value.
    fn is(&mut self, formula: Term, truth: bool) -> bool {
        if let Some(&verdict) = self.verdicts.get(&(formula, truth)) {
            return verdict;
        }
        let verdict = crate::deeper(|| self.decide(formula, truth)) == Some(true);
        self.verdicts.insert((formula, truth), verdict);
        verdict
    }

    fn decide(&mut self, formula: Term, truth: bool) -> Option<bool> {
        self.terms.spend(1).ok()?;
        let (head, parts) = (self.terms.head(formula), self.terms.children(formula).to_vec());
        Some(match head {
            Head::True | Head::False => truth == (head == Head::True),
            Head::Not => self.is(parts[0], !truth),
            Head::And | Head::Or | Head::Implies => {
                let first = self.is(parts[0], truth != (head == Head::Implies));
                match truth == (head == Head::And) {
                    true => first && self.is(parts[1], truth),
                    false => first || self.is(parts[1], truth),
                }
            }
            Head::Forall(sort) | Head::Exists(sort) if truth == (head == Head::Forall(sort)) => {
                self.is_law(formula, truth) || self.is_always(formula, sort, truth)?
            }
            Head::Forall(sort) | Head::Exists(sort) => self.is_once(formula, sort, truth),
            _ => {
                let atom = self.with_values(formula)?;
                if self.is_identity(atom) {
                    let sides = self.terms.children(atom);
                    return Some(truth == (sides[0] == sides[1]));
                }
                match self.unfold(atom)? {
                    Some(body) => self.is(body, truth),
                    None => {
                        let place = self.place_in_table(atom)?;
                        self.table.get(&place) == Some(&TableEntry::Truth(truth))
                    }
                }
            }
        })
    }

    fn is_at(&mut self, quantified: Term, value: Term, truth: bool) -> bool {
        self.terms.store.instantiate(quantified, value).is_ok_and(|body| self.is(body, truth))
    }

    fn is_at_number(&mut self, quantified: Term, number: u64, truth: bool) -> Option<bool> {
        let numeral = self.terms.numeral(number).ok()?;
        Some(self.is_at(quantified, numeral, truth))
    }

    fn is_always(&mut self, quantified: Term, sort: Sort, truth: bool) -> Option<bool> {
        let model = self.model;
        if sort == Sort::Ind {
            let individuals = model.individuals.as_ref()?;
            return Some(individuals.iter().all(|&e| self.is_at(quantified, e, truth)));
        }
        // Past the plateau nothing changes, if the number is only ever an argument of a table.
        let (plateau, k) = (model.plateau?, self.terms.fresh_variable("k", Sort::Nat).ok()?);
        let body = self.terms.store.instantiate(quantified, k).ok()?;
        let is_misused = |term: Term| {
            self.terms.children(term).iter().any(|&child| self.terms.split_plus(child).0 == k)
                && (self.is_identity(term) || self.is_defined(term))
        };
        if self.terms.subterms([body]).into_iter().any(is_misused) {
            return None;
        }
        Some((0..=plateau).all(|number| self.is_at_number(quantified, number, truth) == Some(true)))
    }

    fn is_once(&mut self, quantified: Term, sort: Sort, truth: bool) -> bool {
        let model = self.model;
        match (sort, &model.individuals) {
            (Sort::Nat, _) => (0..=model.largest_witness)
                .map_while(|number| self.is_at_number(quantified, number, truth))
                .any(|holds| holds),
            (_, Some(all)) => all.iter().any(|&e| self.is_at(quantified, e, truth)),
            (_, None) => {
                model.witnesses.get(&quantified).is_some_and(|&e| self.is_at(quantified, e, truth))
            }
        }
    }

    /// A numeral or an individual.
    fn value(&mut self, term: Term) -> Option<Term> {
        if let Some(&value) = self.values.get(&term) {
            return value;
        }
        let value = crate::deeper(|| self.compute(term));
        self.values.insert(term, value);
        value
    }

    fn compute(&mut self, term: Term) -> Option<Term> {
        let individuals = self.model.individuals.as_ref();
        if individuals.is_some_and(|all| all.contains(&term)) {
            return Some(term);
        }
        let term = self.with_values(term)?;
        if self.terms.as_numeral(term).is_some() {
            return Some(term);
        } else if let Some(body) = self.unfold(term)? {
            return self.value(body);
        }
        let place = self.place_in_table(term)?;
        match (self.table.get(&place), self.terms.sort(term), individuals) {
            (None, Sort::Ind, None) => Some(place),
            (Some(&TableEntry::Term(value)), Sort::Ind, Some(all)) if all.contains(&value) => {
                Some(value)
            }
            (Some(&TableEntry::Term(value)), Sort::Nat, _) => {
                self.terms.as_numeral(value).map(|_| value)
            }
            _ => None,
        }
    }

    fn with_values(&mut self, term: Term) -> Option<Term> {
        let arguments = self.terms.children(term).to_vec();
        let values: Option<Vec<Term>> = arguments.into_iter().map(|t| self.value(t)).collect();
        self.terms.remake(term, &values?).ok()
    }

    /// The right side of the equation that applies to a call on values, if one does. Whether a
    /// pattern such as `f(x)` applies is known only where each individual is one term.
    fn unfold(&mut self, call: Term) -> Option<Option<Term>> {
        let Head::Apply(symbol) = self.terms.head(call) else { return Some(None) };
        if let Some(value) = self.calculate(call) {
            return Some(Some(value));
        }
        let are_terms = self.model.individuals.is_none() && self.model.plateau.is_none();
        for equation in self.terms.declaration(symbol).equations.clone() {
            let is_constructor = |&term: &Term| matches!(self.terms.head(term), Head::Apply(_));
            if !are_terms && self.terms.children(equation.left).iter().any(is_constructor) {
                return None;
            }
            if let Some(values) = self.terms.match_equation(equation.left, call).ok()? {
                return self.terms.fill_slots(equation.right, &values).ok().map(Some);
            }
        }
        Some(None)
    }

    /// The library's operators on numerals, whose equations would count in ones.
    fn calculate(&mut self, call: Term) -> Option<Term> {
        let (Head::Apply(symbol), &[a, b]) = self.terms.view(call) else { return None };
        let (a, b) = (self.terms.as_numeral(a)?, self.terms.as_numeral(b)?);
        let is = |name| self.terms.library.symbol(name) == Some(symbol);
        if is("<") || is("<=") {
            let holds = a < b || a == b && is("<=");
            return self.terms.make(if holds { Head::True } else { Head::False }, &[]).ok();
        }
        let results =
            [("+", a.checked_add(b)), ("*", a.checked_mul(b)), ("-", Some(a.saturating_sub(b)))];
        let value = results.into_iter().find(|result| is(result.0))?.1?;
        self.terms.numeral(value).ok()
    }

    fn place_in_table(&mut self, call: Term) -> Option<Term> {
        let Some(plateau) = self.model.plateau.filter(|_| !self.is_defined(call)) else {
            return Some(call);
        };
        let last = self.terms.numeral(plateau).ok()?;
        let capped = |&t: &Term| if self.terms.as_numeral(t) > Some(plateau) { last } else { t };
        let arguments: Vec<Term> = self.terms.children(call).iter().map(capped).collect();
        self.terms.remake(call, &arguments).ok()
    }

    fn is_defined(&self, term: Term) -> bool {
        matches!(self.terms.head(term), Head::Apply(f) if self.terms.declaration(f).role == Role::Defined)
    }

    fn is_identity(&self, atom: Term) -> bool {
        self.terms.as_identity(atom).is_some()
            || self.model.is_equality_identity
                && matches!(self.terms.head(atom), Head::Apply(symbol) if self.terms.is_equality(symbol))
    }
}
