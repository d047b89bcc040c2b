//! Shows that a recursion ends by a measure, where the kernel sees no descent.
//!
//! It compares sizes and searches for nothing, so the statement follows from the file alone.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Equation, Head, Sort, Symbol, Term};

use super::symbols::PLACEHOLDER;
use crate::error::Result;
use crate::terms::Terms;

/// How often the variables of an equation may be split into 0 and a successor.
const MOST_SPLITS: u32 = 4;
const MOST_ARGUMENTS: usize = 8;

/// A term that is no successor, plus a number.
type Size = (Term, u64);

/// The positions of one or two arguments whose sum is smaller in each call that the value rests on.
pub(super) fn find(
    terms: &mut Terms,
    function: Symbol,
    equations: &[Equation],
) -> Result<Option<Vec<usize>>> {
    let sorts = &terms.declaration(function).arguments;
    let numbers = (0..sorts.len()).filter(|&at| sorts[at] == Sort::Nat).take(MOST_ARGUMENTS);
    let numbers = Vec::from_iter(numbers);
    let mut measures = Vec::from_iter(numbers.iter().map(|&at| vec![at]));
    for (count, &second) in numbers.iter().enumerate() {
        measures.extend(numbers[..count].iter().map(|&first| vec![first, second]));
    }
    let mut check = DescentCheck { terms, function, bounds: HashMap::new() };
    let cases = equations.iter().map(|&equation| check.with_variables(equation));
    let cases = cases.collect::<Result<Vec<Equation>>>()?;
    'measures: for measure in measures {
        for &case in &cases {
            if !check.descends(case, &measure, MOST_SPLITS)? {
                continue 'measures;
            }
        }
        return Ok(Some(measure));
    }
    Ok(None)
}

struct DescentCheck<'a> {
    terms: &'a mut Terms,
    function: Symbol,
    /// Whether a function is never above its argument at this position.
    bounds: HashMap<(Symbol, usize), bool>,
}

impl DescentCheck<'_> {
    /// Free variables stand for the slots, so that the sides can be normalised.
    fn with_variables(&mut self, equation: Equation) -> Result<Equation> {
        let mut images = HashMap::new();
        for part in self.terms.subterms([equation.left]) {
            if let Head::Slot(sort, _) = self.terms.head(part) {
                images.insert(part, self.terms.fresh_variable(PLACEHOLDER, sort)?);
            }
        }
        self.replaced(equation, &images)
    }

    fn replaced(&mut self, case: Equation, images: &HashMap<Term, Term>) -> Result<Equation> {
        let left = self.terms.replace(case.left, images)?;
        Ok(Equation { left, right: self.terms.replace(case.right, images)? })
    }

    /// Normalising drops the branches that a case does not take, and shows the size of an argument.
    fn descends(&mut self, case: Equation, measure: &[usize], splits: u32) -> Result<bool> {
        let case = Equation { right: self.terms.store.normalize(case.right)?, ..case };
        let mut is_smaller = true;
        for call in self.live_calls(case.right) {
            is_smaller = is_smaller && self.is_smaller(call, case.left, measure)?;
        }
        if is_smaller || splits == 0 {
            return Ok(is_smaller);
        }
        // The variable with the fewest successors goes first, so that each has its turn.
        let sizes = measure.iter().map(|&at| self.terms.children(case.left)[at]);
        let sizes = sizes.map(|argument| self.terms.split_plus(argument));
        let open = sizes.filter(|size| self.terms.head(size.0) != Head::Zero);
        let Some((variable, _)) = open.min_by_key(|size| size.1) else { return Ok(false) };
        for image in [self.terms.numeral(0)?, self.terms.make(Head::Plus(1), &[variable])?] {
            let part = self.replaced(case, &HashMap::from([(variable, image)]))?;
            if !self.descends(part, measure, splits - 1)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The calls, but for those in an operand of a connective whose first operand settles it.
    fn live_calls(&self, root: Term) -> Vec<Term> {
        let parts = self.terms.subterms([root]);
        let mut truths = HashMap::<Term, bool>::new();
        for &part in &parts {
            let (head, children) = self.terms.view(part);
            let of = |at: usize| truths.get(&children[at]).copied();
            let truth = match head {
                Head::True | Head::False => Some(head == Head::True),
                Head::Not => of(0).map(|truth| !truth),
                Head::And | Head::Or | Head::Implies => match of(0) {
                    Some(first) if first == (head == Head::Or) => Some(head != Head::And),
                    first => first.and(of(1)),
                },
                _ => None,
            };
            truths.extend(truth.map(|truth| (part, truth)));
        }
        let (mut live, mut calls) = (HashSet::<Term>::from([root]), Vec::new());
        for &part in parts.iter().rev() {
            if live.contains(&part) && !truths.contains_key(&part) {
                let (head, children) = self.terms.view(part);
                live.extend(children.iter().copied());
                calls.extend((head == Head::Apply(self.function)).then_some(part));
            }
        }
        calls
    }

    /// Whether each measured argument has a bound by a variable of its own, with fewer successors in all.
    fn is_smaller(&mut self, call: Term, left: Term, measure: &[usize]) -> Result<bool> {
        let before = measure.iter().map(|&at| self.terms.split_plus(self.terms.children(left)[at]));
        let before = Vec::from_iter(before);
        let room: u128 = before.iter().map(|size| u128::from(size.1)).sum();
        for order in [[0, 1], [1, 0]].iter().take(measure.len()) {
            let mut taken = Some(0);
            for (&at, &other) in measure.iter().zip(order) {
                let excess = self.excess(self.terms.children(call)[at], before[other].0)?;
                taken = taken.zip(excess).map(|(sum, more)| sum + u128::from(more));
            }
            if taken.is_some_and(|taken| taken < room) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A number c for which the term is at most `base` + c.
    fn excess(&mut self, term: Term, base: Term) -> Result<Option<u64>> {
        self.terms.spend(4)?;
        let (inner, count): Size = self.terms.split_plus(term);
        let symbol = match self.terms.head(inner) {
            head if inner == base || head == Head::Zero => return Ok(Some(count)),
            Head::Apply(symbol) => symbol,
            _ => return Ok(None),
        };
        let mut least = None;
        for (at, argument) in self.terms.children(inner).to_vec().into_iter().enumerate() {
            if crate::deeper(|| self.is_bounded(symbol, at))? {
                let excess = crate::deeper(|| self.excess(argument, base))?;
                least = least.into_iter().chain(excess).min();
            }
        }
        Ok(least.and_then(|least| least.checked_add(count)))
    }

    /// By induction on the function's own recursion, so its calls of itself may be assumed bounded.
    fn is_bounded(&mut self, symbol: Symbol, position: usize) -> Result<bool> {
        if let Some(&known) = self.bounds.get(&(symbol, position)) {
            return Ok(known);
        } else if !self.terms.declaration(symbol).total {
            return Ok(false);
        }
        // What is found under the assumption holds only if the assumption does.
        let known = self.bounds.clone();
        self.terms.spend(known.len())?;
        self.bounds.insert((symbol, position), true);
        for Equation { left, right } in self.terms.declaration(symbol).equations.clone() {
            let (base, count) = self.terms.split_plus(self.terms.children(left)[position]);
            if self.excess(right, base)?.is_none_or(|excess| excess > count) {
                self.bounds = known;
                self.bounds.insert((symbol, position), false);
                return Ok(false);
            }
        }
        Ok(true)
    }
}
