//! Symbols and their equations: sorts, naive rewriting, and which definitions are admissible.

use std::rc::Rc;

use silk_kernel::{Head, Role, Sort, Symbol};
use smallvec::SmallVec;

use crate::expr::{Expr, Exprs};
use crate::finding::{Result, Stop};

/// Visits and nested calls after which normalising gives up.
const FUEL: u32 = 4000;
const DEEPEST_CALL: u32 = 100;

pub(crate) type Symbols = SmallVec<[Symbol; 12]>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Declaration {
    /// Without one, it is named for its role and number.
    pub(crate) name: Option<Rc<str>>,
    pub(crate) role: Role,
    pub(crate) arguments: Vec<Sort>,
    pub(crate) sort: Sort,
    pub(crate) equations: Vec<[Expr; 2]>,
    pub(crate) order: Vec<u32>,
    /// Whether it may stand in an index that has to evaluate.
    pub(crate) total: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Theory {
    pub(crate) symbols: Vec<Declaration>,
}

impl Declaration {
    pub(crate) fn new(role: Role, arguments: &[Sort], sort: Sort) -> Self {
        let arguments = arguments.to_vec();
        let (equations, order) = (vec![], vec![]);
        Declaration { name: None, role, arguments, sort, equations, order, total: false }
    }
}

impl Theory {
    pub(crate) fn get(&self, symbol: Symbol) -> Option<&Declaration> {
        self.symbols.get(symbol.0 as usize)
    }

    pub(crate) fn next_symbol(&self) -> Symbol {
        Symbol(self.symbols.len() as u32)
    }

    pub(crate) fn add(&mut self, declaration: Declaration) -> Symbol {
        let symbol = self.next_symbol();
        self.symbols.push(declaration);
        symbol
    }

    pub(crate) fn select(&self, wanted: impl Fn(Symbol, &Declaration) -> bool) -> Symbols {
        let mut symbols = Symbols::new();
        for (number, it) in self.symbols.iter().enumerate() {
            if wanted(Symbol(number as u32), it) {
                symbols.push(Symbol(number as u32));
            }
        }
        symbols
    }

    pub(crate) fn declaration_of(&self, term: &Expr) -> Option<&Declaration> {
        let Head::Apply(symbol) = term.head() else { return None };
        self.get(symbol)
    }

    pub(crate) fn role(&self, term: &Expr) -> Option<Role> {
        self.declaration_of(term).map(|declaration| declaration.role)
    }

    /// The sort that the head gives a term.
    pub(crate) fn sort(&self, term: &Expr) -> Sort {
        match term.head() {
            Head::Zero | Head::Plus(_) | Head::Parameter(_) => Sort::Nat,
            Head::Bound(sort, _) | Head::Slot(sort, _) => sort,
            _ => self.declaration_of(term).map_or(Sort::Prop, |declaration| declaration.sort),
        }
    }

    /// The sorts that the children of this head must have, unless nothing may have the head.
    pub(crate) fn child_sorts(&self, head: Head) -> Option<&[Sort]> {
        Some(match head {
            Head::Bound(Sort::Prop, _) | Head::Slot(Sort::Prop, _) => return None,
            Head::Forall(Sort::Prop) | Head::Exists(Sort::Prop) => return None,
            Head::Equals(Sort::Prop) => return None,
            Head::Equals(Sort::Nat) => &[Sort::Nat; 2],
            Head::Equals(Sort::Ind) => &[Sort::Ind; 2],
            Head::Apply(symbol) => &self.get(symbol)?.arguments,
            Head::Plus(_) => &[Sort::Nat],
            Head::Not | Head::Forall(_) | Head::Exists(_) => &[Sort::Prop],
            Head::And | Head::Or | Head::Implies => &[Sort::Prop; 2],
            _ => &[],
        })
    }

    /// Whether some left side has an argument of sort `ind` that is no slot.
    pub(crate) fn has_pattern_on_individuals(&self) -> bool {
        let equations = self.symbols.iter().flat_map(|it| &it.equations);
        let mut patterns = equations.flat_map(|[left, _]| left.children());
        patterns.any(|it| self.sort(it) == Sort::Ind && !matches!(it.head(), Head::Slot(..)))
    }

    /// One step of rewriting at the root.
    pub(crate) fn unfold(&self, term: &Expr) -> Option<Expr> {
        self.declaration_of(term)?.equations.iter().find_map(|[left, right]| {
            let mut values = Exprs::new();
            matches(left, term, &mut values).then(|| right.fill(&values))
        })
    }

    /// The normal form, unless it is too dear.
    pub(crate) fn normalize(&self, term: &Expr) -> Result<Expr> {
        self.normalize_within(term, &mut { FUEL }, DEEPEST_CALL + term.height().saturating_sub(30))
    }

    fn normalize_within(&self, term: &Expr, fuel: &mut u32, calls: u32) -> Result<Expr> {
        *fuel = fuel.checked_sub(1).filter(|_| calls > 0).ok_or(Stop::TooLarge)?;
        require_fits(term)?;
        let mut children = Exprs::new();
        for child in term.children() {
            children.push(self.normalize_within(child, fuel, calls - 1)?);
        }
        let term = term.with_children(children);
        require_fits(&term)?;
        match self.unfold(&term) {
            Some(next) => self.normalize_within(&next, fuel, calls - 1),
            None => Ok(term),
        }
    }

    /// Whether a symbol with admissible equations takes all numerals to numerals.
    pub(crate) fn is_total(&self, symbol: Symbol) -> Result<bool> {
        let Declaration { arguments, sort, equations, .. } = &self.symbols[symbol.0 as usize];
        let is_total = |part: &Expr| {
            part.head() == Head::Apply(symbol)
                || self.declaration_of(part).is_none_or(|it| it.total)
        };
        if *sort != Sort::Nat
            || arguments.contains(&Sort::Ind)
            || !equations.iter().flat_map(|[_, right]| right.parts()).all(is_total)
        {
            return Ok(false);
        }
        let rows: Vec<&[Expr]> = equations.iter().map(|[left, _]| left.children()).collect();
        // The kernel counts the tuples that the patterns can tell apart, in 128 bits.
        (0..arguments.len()).try_fold(1u128, |tuples, column| {
            let ends = rows.iter().map(|row| {
                u128::from(row[column].split_plus().1)
                    + u128::from(row[column].as_numeral().is_some())
            });
            tuples.checked_mul(ends.max().unwrap_or(0) + 1).ok_or(Stop::Overflow)
        })?;
        covers(&rows, &mut { FUEL })
    }

    /// Why the equations of this symbol are not admissible, if they aren't.
    pub(crate) fn fault_in_definition(&self, symbol: Symbol) -> Option<&'static str> {
        let Declaration { arguments, equations, order, .. } = self.get(symbol)?;
        if order.iter().any(|&position| position as usize >= arguments.len()) {
            return Some("an order names no argument");
        }
        equations.iter().enumerate().find_map(|(number, [left, right])| {
            let overlaps = equations[..number].iter().any(|[other, _]| unify(left, other));
            let fault = self.fault_in_equation(symbol, left, right, order);
            fault.or(overlaps.then_some("two equations overlap"))
        })
    }

    fn fault_in_equation(
        &self,
        symbol: Symbol,
        left: &Expr,
        right: &Expr,
        order: &[u32],
    ) -> Option<&'static str> {
        let is_pattern = |part: &Expr| {
            matches!(part.head(), Head::Zero | Head::Plus(_) | Head::Slot(..))
                || (self.role(part) == Some(Role::Uninterpreted) && self.sort(part) == Sort::Ind)
        };
        let is_hidden = |part: &Expr| match part.head() {
            Head::Slot(..) => !left.mentions(part.head()),
            Head::Parameter(_) => true,
            _ => self.role(part) == Some(Role::Variable),
        };
        let is_smaller = |call: &Expr| {
            let mut pairs =
                order.iter().map(|&at| [call, left].map(|t| &t.children()[at as usize]));
            let differing = pairs.find(|[argument, pattern]| argument != pattern);
            differing.is_some_and(|[argument, pattern]| is_subterm(argument, pattern))
        };
        let slots = left.parts().filter_map(|part| match part.head() {
            Head::Slot(_, number) => Some(number),
            _ => None,
        });
        if left.head() != Head::Apply(symbol) || self.sort(left) != self.sort(right) {
            Some("an equation is for another symbol or sort")
        } else if !left.parts().skip(1).all(is_pattern) || slots.zip(0..).any(|(a, b)| a != b) {
            Some("a left side is no linear pattern")
        } else if right.has_loose_index() || right.parts().any(is_hidden) {
            Some("a right side hides a variable")
        } else if !right.parts().filter(|part| part.head() == left.head()).all(is_smaller) {
            Some("a recursive call is not smaller")
        } else {
            None
        }
    }
}

pub(crate) fn require_fits(term: &Expr) -> Result<()> {
    match term {
        _ if term.overflows() => Err(Stop::Overflow),
        _ if term.is_huge() => Err(Stop::TooLarge),
        _ => Ok(()),
    }
}

/// Whether each tuple of numbers fits one of these rows of patterns. In a column, it is enough to
/// try 0, and the numbers at which some pattern starts or stops to fit.
fn covers(rows: &[&[Expr]], fuel: &mut u32) -> Result<bool> {
    *fuel = fuel.checked_sub(1).ok_or(Stop::TooLarge)?;
    if rows.first().is_none_or(|row| row.is_empty()) {
        return Ok(!rows.is_empty());
    }
    let bounds = |row: &[Expr]| {
        let least = u128::from(row[0].split_plus().1);
        least..if row[0].as_numeral().is_some() { least + 1 } else { u128::MAX }
    };
    let edges = rows.iter().flat_map(|row| [bounds(row).start, bounds(row).end]);
    let mut numbers: Vec<u128> = edges.filter(|&edge| edge != u128::MAX).chain([0]).collect();
    numbers.sort();
    numbers.dedup();
    for number in numbers {
        let fitting = rows.iter().filter(|row| bounds(row).contains(&number));
        if !covers(&fitting.map(|row| &row[1..]).collect::<Vec<_>>(), fuel)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn is_subterm(small: &Expr, large: &Expr) -> bool {
    let (base, count) = small.split_plus();
    large.parts().map(Expr::split_plus).any(|part| part.0 == base && part.1 >= count)
}

fn matches(pattern: &Expr, term: &Expr, values: &mut Exprs) -> bool {
    match (pattern.split_plus(), term.split_plus()) {
        ((inner, needed @ 1..), (base, count)) => {
            count >= needed && matches(inner, &base.plus(count - needed), values)
        }
        _ if matches!(pattern.head(), Head::Slot(..)) => {
            values.push(term.clone());
            true
        }
        _ => {
            let mut pairs = pattern.children().iter().zip(term.children());
            pattern.head() == term.head() && pairs.all(|(p, t)| matches(p, t, values))
        }
    }
}

/// Whether two linear patterns have a common instance.
fn unify(first: &Expr, second: &Expr) -> bool {
    let ((a, a_count), (b, b_count)) = (first.split_plus(), second.split_plus());
    let shared = a_count.min(b_count);
    let (a, b) = (a.plus(a_count - shared), b.plus(b_count - shared));
    [&a, &b].iter().any(|side| matches!(side.head(), Head::Slot(..)))
        || (a.head() == b.head() && a.children().iter().zip(b.children()).all(|(a, b)| unify(a, b)))
}

/// Proper subterms of a pattern, where k + 1 is one of k + 2. Of a long run, only its ends.
pub(crate) fn smaller_patterns(pattern: &Expr) -> Vec<Expr> {
    let nearest = match pattern.split_plus() {
        (_, 0) => pattern.children().to_vec(),
        (base, count @ ..16) => vec![base.plus(count - 1)],
        (base, count) => return vec![base.plus(count - 1), base.plus(1), base.clone()],
    };
    let further: Vec<Expr> = nearest.iter().flat_map(smaller_patterns).collect();
    [nearest, further].concat()
}
