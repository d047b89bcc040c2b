//! Symbols and their equations: sorts, naive rewriting, and which definitions are admissible.

use silk_kernel::{Head, Role, Sort, Symbol};

use crate::expr::Expr;

/// Visits and nested calls after which normalising gives up.
const FUEL: u32 = 4000;
const DEEPEST_CALL: u32 = 100;

#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    /// Without one, it is named for its role and number.
    pub(crate) name: Option<&'static str>,
    pub(crate) role: Role,
    pub(crate) arguments: Vec<Sort>,
    pub(crate) sort: Sort,
    pub(crate) equations: Vec<[Expr; 2]>,
    pub(crate) order: Vec<u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Theory {
    pub(crate) symbols: Vec<Declaration>,
}

impl Declaration {
    pub(crate) fn new(role: Role, arguments: &[Sort], sort: Sort) -> Self {
        let arguments = arguments.to_vec();
        Declaration { name: None, role, arguments, sort, equations: vec![], order: vec![] }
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

    pub(crate) fn select(&self, wanted: impl Fn(Symbol, &Declaration) -> bool) -> Vec<Symbol> {
        let numbered = (0..).map(Symbol).zip(&self.symbols);
        numbered.filter(|&(symbol, it)| wanted(symbol, it)).map(|(symbol, _)| symbol).collect()
    }

    fn declaration_of(&self, term: &Expr) -> Option<&Declaration> {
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
            let mut values = Vec::new();
            matches(left, term, &mut values).then(|| right.fill(&values))
        })
    }

    /// The normal form, unless it is too dear.
    pub(crate) fn normalize(&self, term: &Expr) -> Option<Expr> {
        self.normalize_within(term, &mut { FUEL }, 0)
    }

    fn normalize_within(&self, term: &Expr, fuel: &mut u32, calls: u32) -> Option<Expr> {
        *fuel = fuel.checked_sub(1).filter(|_| calls < DEEPEST_CALL && !term.is_huge())?;
        let mut children = Vec::with_capacity(term.children().len());
        for child in term.children() {
            children.push(self.normalize_within(child, fuel, calls + 1)?);
        }
        let term = term.with_children(children);
        if term.is_huge() {
            return None;
        }
        match self.unfold(&term) {
            Some(next) => self.normalize_within(&next, fuel, calls + 1),
            None => Some(term),
        }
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

/// The term without its outermost successor, if it has one.
fn predecessor(term: &Expr) -> Option<Expr> {
    let (base, count) = term.split_plus();
    count.checked_sub(1).map(|count| base.plus(count))
}

fn is_subterm(small: &Expr, large: &Expr) -> bool {
    let (base, count) = small.split_plus();
    large.parts().map(Expr::split_plus).any(|part| part.0 == base && part.1 >= count)
}

fn matches(pattern: &Expr, term: &Expr, values: &mut Vec<Expr>) -> bool {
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

/// The proper subterms of a pattern, where k + 1 is one of k + 2.
pub(crate) fn smaller_patterns(pattern: &Expr) -> Vec<Expr> {
    let nearest = predecessor(pattern).map_or_else(|| pattern.children().to_vec(), |p| vec![p]);
    let further: Vec<Expr> = nearest.iter().flat_map(smaller_patterns).collect();
    [nearest, further].concat()
}
