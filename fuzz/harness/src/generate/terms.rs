//! Well-sorted terms and formulas.

use silk_kernel::{Head, Role, Sort, Symbol};
use smallvec::SmallVec;

use super::Generator;
use super::definitions::{CONSTANT, PREDICATE, RELATION};
use crate::expr::{Depth, Expr, deeper};
use crate::theory::{Declaration, Symbols, smaller_patterns};

/// What a term may be made of.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub(super) bound: Depth,
    pub(super) has_parameters: bool,
    pub(super) has_variables: bool,
    pub(super) has_schematic: bool,
    pub(super) only_total: bool,
    /// The left side of the equation whose right side this is, and its symbol.
    pub(super) equation: Option<(&'a Expr, &'a Declaration)>,
}

impl Scope<'_> {
    pub(super) const GROUND: Self = Scope {
        bound: [0, 0],
        has_parameters: false,
        has_variables: false,
        has_schematic: false,
        only_total: false,
        equation: None,
    };
    pub(super) const INDEX: Self = Scope { has_parameters: true, only_total: true, ..Self::GROUND };
    pub(super) const OPEN: Self =
        Scope { has_parameters: true, has_variables: true, has_schematic: true, ..Self::GROUND };
}

impl Generator<'_, '_> {
    pub(super) fn sort(&mut self) -> Sort {
        self.dice.among([Sort::Ind, Sort::Nat])
    }

    pub(crate) fn formula(&mut self) -> Expr {
        let height = self.dice.among([1, 1, 2, 2, 2, 3, 3, 4]);
        self.bulky(Scope::OPEN, |this, scope| this.term(Sort::Prop, height, scope))
    }

    pub(super) fn term(&mut self, sort: Sort, height: usize, scope: Scope) -> Expr {
        if height > 0
            && self.dice.one_in(3)
            && let Some(call) = self.recursive_call(sort, height, scope)
        {
            return call;
        }
        if sort == Sort::Prop && self.features.identity && self.dice.one_in(5) {
            let compared = self.sort();
            return self.over(Head::Equals(compared), height.min(2) + 1, scope);
        }
        match (sort, if height == 0 { 0 } else { self.dice.below(6) }) {
            (Sort::Prop, 3..) if height > 1 => self.compound(height, scope),
            (Sort::Prop, _) | (_, 3 | 4) => self.application(sort, height, scope),
            (Sort::Nat, 5) => {
                let (term, small) =
                    (self.term(sort, height - 1, scope), self.dice.among([1, 1, 2]));
                term.plus(self.number(small))
            }
            (Sort::Ind, 5) => self.tower(scope),
            _ => self.atom(sort, scope),
        }
    }

    /// An index for a link. Where links may be open, it is often a variable, or any other term.
    pub(super) fn index(&mut self, height: usize, open: Scope) -> Expr {
        if !self.features.open_links || self.dice.one_in(3) {
            return self.term(Sort::Nat, height, Scope::INDEX);
        }
        let variables = self.allowed(Sort::Nat, open, |it| it.role == Role::Variable);
        match self.dice.pick(&variables).filter(|_| self.dice.one_in(2)) {
            Some(variable) => Expr::leaf(Head::Apply(variable)),
            None => self.term(Sort::Nat, height, open),
        }
    }

    fn compound(&mut self, height: usize, scope: Scope) -> Expr {
        let sort = self.sort();
        let (all, some) = (Head::Forall(sort), Head::Exists(sort));
        let constant = self.dice.among([Head::True, Head::False]);
        let head = self.dice.among([
            Head::Not,
            Head::And,
            Head::Or,
            Head::Implies,
            all,
            some,
            all,
            constant,
        ]);
        self.over(head, height, Scope { bound: deeper(scope.bound, head), ..scope })
    }

    /// The body under up to three quantifiers.
    pub(super) fn quantified(
        &mut self,
        scope: Scope,
        body: impl FnOnce(&mut Self, Scope) -> Expr,
    ) -> Expr {
        let mut heads = Vec::new();
        heads.resize_with(self.dice.below(4), || self.quantifier());
        let bound = heads.iter().copied().fold(scope.bound, deeper);
        let body = self.bulky(Scope { bound, ..scope }, body);
        heads.iter().fold(body, |body, &head| body.under(head))
    }

    pub(super) fn quantifier(&mut self) -> Head {
        let quantifier = self.dice.among([Head::Forall, Head::Exists]);
        quantifier(self.sort())
    }

    /// The left side of one of the symbol's equations, with terms for its variables, or a near miss.
    pub(super) fn redex(&mut self, symbol: Symbol, scope: Scope) -> Expr {
        let equation = self.dice.pick(&self.theory.symbols[symbol.0 as usize].equations);
        match equation
            .filter(|[left, _]| left.head() == Head::Apply(symbol) && !self.dice.one_in(4))
        {
            Some([left, _]) => left.replace(&mut |part, _| match part.head() {
                Head::Slot(sort, _) => Some(self.argument(sort, 1, left.children().len(), scope)),
                _ => None,
            }),
            None => self.over(Head::Apply(symbol), 3, scope),
        }
    }

    /// A formula that holds the term, over the symbols that every theory has.
    pub(super) fn atom_about(&self, term: Expr) -> Expr {
        match self.theory.sort(&term) {
            Sort::Prop => term,
            Sort::Ind => term.under(Head::Apply(PREDICATE)),
            Sort::Nat => term.join(Head::Apply(RELATION), &Expr::leaf(Head::Apply(CONSTANT))),
        }
    }

    /// A term with this head.
    pub(super) fn over(&mut self, head: Head, height: usize, scope: Scope) -> Expr {
        let sorts =
            SmallVec::<[Sort; 16]>::from_slice(self.theory.child_sorts(head).unwrap_or_default());
        let child = |&sort| self.argument(sort, height.saturating_sub(1), sorts.len(), scope);
        Expr::new(head, sorts.iter().map(child))
    }

    fn allowed(&self, sort: Sort, scope: Scope, wanted: impl Fn(&Declaration) -> bool) -> Symbols {
        self.theory.select(|symbol, it| {
            let in_scope = || match it.role {
                Role::Variable if it.arguments.is_empty() => scope.has_variables,
                Role::Variable => scope.has_schematic,
                _ => !scope.only_total || self.total.contains(&symbol),
            };
            it.sort == sort && wanted(it) && in_scope()
        })
    }

    fn application(&mut self, sort: Sort, height: usize, scope: Scope) -> Expr {
        let mut symbols =
            self.allowed(sort, scope, |it| it.sort == Sort::Prop || !it.arguments.is_empty());
        symbols.extend(self.allowed(sort, scope, |it| it.role == Role::Defined));
        match self.dice.pick(&symbols) {
            Some(symbol) if sort == Sort::Prop => self.over(Head::Apply(symbol), height + 1, scope),
            Some(symbol) => self.over(Head::Apply(symbol), height, scope),
            None => self.atom(sort, scope),
        }
    }

    pub(super) fn atom(&mut self, sort: Sort, scope: Scope) -> Expr {
        let indices = 0..scope.bound[sort as usize];
        let mut heads: SmallVec<[Head; 12]> =
            indices.map(|index| Head::Bound(sort, index)).collect();
        let left = scope.equation.iter().flat_map(|(left, _)| left.parts()).map(Expr::head);
        heads.extend(left.filter(|&head| matches!(head, Head::Slot(of, _) if of == sort)));
        if heads.is_empty() || self.dice.one_in(4) {
            let constants = self.allowed(sort, scope, |it| it.arguments.is_empty());
            heads = constants.into_iter().map(Head::Apply).collect();
            if sort == Sort::Nat {
                heads.extend([Head::Zero, Head::Plus(1 + self.dice.below(3) as u64)]);
                let parameters = (0..self.parameters as u32).chain([0]);
                let parameters =
                    parameters.chain(self.scale.parameters.iter().copied()).map(Head::Parameter);
                heads.extend(parameters.filter(|_| scope.has_parameters));
            }
        }
        match self.dice.pick(&heads).expect("every theory has a constant of each sort") {
            Head::Plus(small) => Expr::numeral(self.number(small)),
            Head::Zero => Expr::numeral(self.number(0)),
            head => Expr::leaf(head),
        }
    }

    /// A call whose arguments are equal to their patterns up to one that is smaller.
    fn recursive_call(&mut self, sort: Sort, height: usize, scope: Scope) -> Option<Expr> {
        let (left, own) = scope.equation.filter(|(_, own)| own.sort == sort)?;
        let rank = self.dice.below(own.order.len());
        let position = *own.order.get(rank)? as usize;
        let mut smaller = smaller_patterns(&left.children()[position]);
        smaller.retain(|part| self.theory.sort(part) == own.arguments[position]);
        let mut arguments = left.children().to_vec();
        arguments[position] = self.dice.pick(&smaller)?;
        for (position, argument) in (0..).zip(&mut arguments) {
            if !own.order[..=rank].contains(&position) {
                *argument = self.argument(
                    own.arguments[position as usize],
                    height - 1,
                    own.arguments.len(),
                    scope,
                );
            }
        }
        Some(Expr::new(left.head(), arguments))
    }
}
