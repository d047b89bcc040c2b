//! The names of a problem's symbols, and the few definitions that its translation adds.
//!
//! The statement hash covers these names and equations, so they follow from the file alone.

use hashbrown::{HashMap, HashSet};
use silk_certs::{EQUALS_IND, EQUALS_NAT};
use silk_kernel::{Equation, Head, Role, Sort, Symbol, Term};

use super::problem::{SmtProblem, SmtSort};
use crate::error::Result;
use crate::proof::escaped_name;
use crate::terms::Terms;

/// No name of the file starts so, once it is escaped.
pub(super) const PLACEHOLDER: &str = "%v";
const LONGEST_STEM: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Helper {
    /// `ite(t, a, b)` is b if t is 0, and otherwise a.
    Choice(Sort),
    /// 1 for equal numbers, and otherwise 0.
    Equal,
    /// The sum, for a measure.
    Sum,
    /// That of a datatype. As in SMT-LIB, it may have any value at 0.
    Selector(usize),
}

pub(super) struct SmtSymbols {
    taken: HashSet<String>,
    pub(super) functions: Vec<String>,
    selectors: Vec<String>,
    helpers: HashMap<Helper, Symbol>,
    placeholders: HashMap<usize, Term>,
}

pub(super) fn kernel_sort(sort: SmtSort) -> Sort {
    if let SmtSort::Open(_) = sort { Sort::Ind } else { Sort::Nat }
}

/// Adds a symbol under exactly this name, which the arithmetic library may have had.
pub(super) fn declare(
    terms: &mut Terms,
    name: &str,
    role: Role,
    arguments: &[Sort],
    sort: Sort,
) -> Result<Symbol> {
    terms.take_name_from_library(name);
    terms.declare(name, role, arguments, sort)
}

impl SmtSymbols {
    pub(super) fn new(problem: &SmtProblem) -> Self {
        let taken = ["", EQUALS_IND, EQUALS_NAT].map(str::to_owned).into_iter().collect();
        let (functions, selectors, helpers, placeholders) = Default::default();
        let mut symbols = SmtSymbols { taken, functions, selectors, helpers, placeholders };
        symbols.functions =
            problem.functions.iter().map(|function| symbols.name(function.name)).collect();
        symbols.selectors = problem.selectors.iter().map(|name| symbols.name(name)).collect();
        symbols
    }

    /// The wish as a certificate can hold it, with a number if that is taken.
    pub(super) fn name(&mut self, wish: &str) -> String {
        let mut name = escaped_name(wish);
        let stem: String = name.chars().take(LONGEST_STEM).collect();
        let mut number = 0;
        while !silk_certs::is_valid_name(&name) || !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }

    /// The free variable that stands for a variable of the file until that is bound.
    pub(super) fn placeholder(
        &mut self,
        terms: &mut Terms,
        variable: usize,
        sort: Sort,
    ) -> Result<Term> {
        if let Some(&known) = self.placeholders.get(&variable) {
            return Ok(known);
        }
        let term = terms.fresh_variable(PLACEHOLDER, sort)?;
        Ok(*self.placeholders.entry(variable).or_insert(term))
    }

    pub(super) fn helper(&mut self, terms: &mut Terms, helper: Helper) -> Result<Symbol> {
        if let Some(&known) = self.helpers.get(&helper) {
            return Ok(known);
        }
        let (name, arguments, sort) = match helper {
            Helper::Choice(Sort::Nat) => (self.name("ite"), vec![Sort::Nat; 3], Sort::Nat),
            Helper::Choice(sort) => (self.name("ite_ind"), vec![Sort::Nat, sort, sort], sort),
            Helper::Equal => (self.name("equal"), vec![Sort::Nat; 2], Sort::Nat),
            Helper::Sum => (self.name("add"), vec![Sort::Nat; 2], Sort::Nat),
            Helper::Selector(of) => (self.selectors[of].clone(), vec![Sort::Nat], Sort::Nat),
        };
        let symbol = declare(terms, &name, Role::Defined, &arguments, sort)?;
        let (zero, one) = (terms.numeral(0)?, terms.numeral(1)?);
        let n = terms.make(Head::Slot(Sort::Nat, 0), &[])?;
        let after_n = terms.make(Head::Plus(1), &[n])?;
        let cases = match helper {
            Helper::Choice(_) => {
                let [a, b, c] = [0, 1, 2].map(|number| terms.make(Head::Slot(sort, number), &[]));
                let (a, b, c) = (a?, b?, c?);
                vec![(vec![zero, a, b], b), (vec![after_n, b, c], b)]
            }
            Helper::Equal => {
                let m = terms.make(Head::Slot(Sort::Nat, 1), &[])?;
                let after_m = terms.make(Head::Plus(1), &[m])?;
                vec![
                    (vec![zero, zero], one),
                    (vec![zero, after_n], zero),
                    (vec![after_n, zero], zero),
                    (vec![after_n, after_m], terms.apply(symbol, &[n, m])?),
                ]
            }
            Helper::Sum => {
                let m = terms.make(Head::Slot(Sort::Nat, 1), &[])?;
                let (after_m, sum) =
                    (terms.make(Head::Plus(1), &[m])?, terms.apply(symbol, &[n, m])?);
                vec![(vec![n, zero], n), (vec![n, after_m], terms.make(Head::Plus(1), &[sum])?)]
            }
            Helper::Selector(_) => vec![(vec![after_n], n)],
        };
        let equations = cases
            .into_iter()
            .map(|(patterns, right)| Ok(Equation { left: terms.apply(symbol, &patterns)?, right }));
        let equations: Vec<Equation> = equations.collect::<Result<_>>()?;
        terms.define(symbol, &equations)?;
        Ok(*self.helpers.entry(helper).or_insert(symbol))
    }
}
