//! Terms and formulas become the kernel's. A symbol is declared where it is first met.

use silk_certs::is_valid_name;
use silk_kernel::{Equation, EquationFault, Error, Head, Role, Sort, Statement, Symbol, Term};

use super::reader::{LksReader, LksScope};
use super::sorts::is_variable_name;
use super::syntax::{LksOp, Rewrite, SymbolKey};
use crate::error::{At, Failure, Result};
use crate::proof::escaped_name;
use crate::read::common::{Expr, Sides};
use crate::try_deeper;

impl<'a> LksReader<'_, 'a> {
    pub(super) fn sequent(&mut self, sides: &Sides) -> Result<Statement> {
        Ok(Statement { left: self.terms(&sides.left)?, right: self.terms(&sides.right)? })
    }

    pub(super) fn terms(&mut self, exprs: &[Expr]) -> Result<Vec<Term>> {
        exprs.iter().map(|&expr| self.term(expr)).collect()
    }

    pub(super) fn term(&mut self, expr: Expr) -> Result<Term> {
        try_deeper(|| self.build(expr)).at(self.file.forest.span(expr))
    }

    fn build(&mut self, expr: Expr) -> Result<Term> {
        let (op, children) = self.file.forest.view(expr);
        match op {
            LksOp::Numeral(value) => self.proof.terms.numeral(value),
            LksOp::Apply(name) => self.application(name, children),
            LksOp::Plus(count) => self.node(Head::Plus(count), children),
            LksOp::Connective(head) => self.node(head, children),
            LksOp::Equals => {
                let (sides, terms) = (self.terms(children)?, &mut self.proof.terms);
                let equals = terms.equality(terms.sort(sides[0]))?;
                terms.apply(equals, &sides)
            }
            LksOp::Forall(name) | LksOp::Exists(name) => {
                let sort = self.sorts.binders[&expr];
                let body = self.under(name, sort, children[0])?;
                let quantifier =
                    if op == LksOp::Forall(name) { Head::Forall } else { Head::Exists };
                let formula = self.proof.terms.make(quantifier(sort), &[body])?;
                self.proof.terms.binder_names.entry(formula).or_insert_with(|| name.to_owned());
                Ok(formula)
            }
            LksOp::Iterated(head, name) => {
                let bounds = self.terms(&children[..2])?;
                self.scope.open_iterations += 1;
                let body = self.under(name, Sort::Nat, children[2])?;
                self.scope.open_iterations -= 1;
                self.iterated(head, [bounds[0], bounds[1]], body, expr)
            }
        }
    }

    fn node(&mut self, head: Head, children: &[Expr]) -> Result<Term> {
        let children = self.terms(children)?;
        self.proof.terms.make(head, &children)
    }

    fn under(&mut self, name: &'a str, sort: Sort, body: Expr) -> Result<Term> {
        self.scope.bound.entry(name).or_default().push((sort, self.scope.depth[sort as usize]));
        self.scope.depth[sort as usize] += 1;
        let body = self.term(body)?;
        self.scope.depth[sort as usize] -= 1;
        self.scope.bound.get_mut(name).and_then(Vec::pop);
        Ok(body)
    }

    fn application(&mut self, name: &'a str, arguments: &[Expr]) -> Result<Term> {
        let (scope, terms) = (&self.scope, &mut self.proof.terms);
        if arguments.is_empty() {
            if let Some(&(sort, outside)) = scope.bound.get(name).and_then(|found| found.last()) {
                return terms
                    .make(Head::Bound(sort, scope.depth[sort as usize] - outside - 1), &[]);
            } else if let Some(&slot) = scope.slots.get(name) {
                return Ok(slot);
            } else if name == self.sorts.parameter {
                return terms.make(Head::Parameter(0), &[]);
            }
        }
        let key = (name, arguments.len());
        let signature = &self.sorts.symbols[&key];
        let (role, sort) = (signature.role, signature.sort);
        if (name, role, &signature.arguments[..], sort)
            == ("s", Role::Uninterpreted, &[Sort::Nat], Sort::Nat)
        {
            return self.node(Head::Plus(1), arguments);
        }
        if let (Role::Variable, &[index], Sort::Nat) = (role, arguments, sort) {
            return self.numeric_eigenvariable(name, index);
        }
        if let Some(symbol) = self.symbol(key)? {
            return self.node(Head::Apply(symbol), arguments);
        } else if self.scope.defining != Some(key) || self.scope.open_iterations > 0 {
            return Err(Failure::declined(format!(
                "the rewrite rules of `{name}` call it through another symbol, which is not supported"
            )));
        }
        // This is the first reading of its own rules, whose result is not kept.
        self.terms(arguments)?;
        let any = if sort == Sort::Prop { Head::True } else { Head::Slot(sort, 0) };
        self.proof.terms.make(any, &[])
    }

    /// A certificate's schematic variables are individuals. Inside a case, a plain one does as well.
    fn numeric_eigenvariable(&mut self, name: &'a str, index: Expr) -> Result<Term> {
        let (index, terms) = (self.term(index)?, &mut self.proof.terms);
        if !terms.is_closed(index) || self.sorts.stated.contains(&(name, 1)) {
            return Err(Failure::declined(format!(
                "the schematic variable `{name}` stands for numbers, which is not supported in a \
                 statement, in a rewrite rule or at a bound index"
            )));
        }
        if !self.numeric_eigenvariables.contains_key(&(name, index)) {
            let stem = escaped_name(&format!("{name}[{}]", terms.show(index).replace(' ', "")));
            self.numeric_eigenvariables
                .insert((name, index), terms.fresh_variable(&stem, Sort::Nat)?);
        }
        Ok(self.numeric_eigenvariables[&(name, index)])
    }

    pub(super) fn symbol(&mut self, key: SymbolKey<'a>) -> Result<Option<Symbol>> {
        if let Some(&known) = self.symbols.get(&key) {
            return Ok(known);
        }
        let signature = &self.sorts.symbols[&key];
        match (signature.role, signature.sort) {
            (Role::Defined, _) => self.define(key),
            (_, Sort::Nat) if key == ("+", 2) => self.define_addition(),
            (role, _) => self.declare(key, role),
        }
        .map(Some)
    }

    fn declare(&mut self, key: SymbolKey<'a>, role: Role) -> Result<Symbol> {
        let (signature, terms) = (&self.sorts.symbols[&key], &mut self.proof.terms);
        let mut name = certificate_name(key.0)?;
        if terms.lookup(&name).is_some() {
            name = certificate_name(&terms.fresh_name(&format!("{name}/{}", key.1)))?;
        }
        let symbol = terms.declare(&name, role, &signature.arguments, signature.sort)?;
        self.symbols.insert(key, Some(symbol));
        Ok(symbol)
    }

    /// `x + y` must agree with `x + 1` when 1 is put for y.
    fn define_addition(&mut self) -> Result<Symbol> {
        let (plus, terms) = (self.declare(("+", 2), Role::Defined)?, &mut self.proof.terms);
        let x = terms.make(Head::Slot(Sort::Nat, 0), &[])?;
        let y = terms.make(Head::Slot(Sort::Nat, 1), &[])?;
        let (zero, next) = (terms.numeral(0)?, terms.make(Head::Plus(1), &[y])?);
        let sum = terms.apply(plus, &[x, y])?;
        let base = Equation { left: terms.apply(plus, &[x, zero])?, right: x };
        let right = terms.make(Head::Plus(1), &[sum])?;
        let step = Equation { left: terms.apply(plus, &[x, next])?, right };
        terms.define(plus, &[base, step])?;
        Ok(plus)
    }

    /// All that the rules use must be declared before their symbol, so they are read twice.
    fn define(&mut self, key: SymbolKey<'a>) -> Result<Symbol> {
        let outer = std::mem::take(&mut self.scope);
        let rules = self.rewrites[&key].clone();
        self.symbols.insert(key, None);
        rules.iter().try_for_each(|rule| self.equation(rule).map(drop))?;
        let symbol = self.declare(key, Role::Defined)?;
        let equations = rules.iter().map(|rule| self.equation(rule)).collect::<Result<Vec<_>>>()?;
        self.scope = outer;
        self.proof.terms.define(symbol, &equations).map_err(|failure| {
            let rule = match failure.kernel_error() {
                Some(Error::Equation(number, _)) => rules[number as usize],
                _ => rules[0],
            };
            let failure = match failure.kernel_error() {
                Some(Error::Equation(_, EquationFault::NotAPattern)) => Failure::declined(
                    "this argument on the left of a rewrite rule is no pattern, which is not supported",
                ),
                _ => failure,
            };
            let forest = &self.file.forest;
            failure.at(forest.span(rule.left).start..forest.span(rule.right).end)
        })?;
        Ok(symbol)
    }

    fn equation(&mut self, rule: &Rewrite<'a>) -> Result<Equation> {
        self.scope = LksScope { defining: Some(rule.key), ..LksScope::default() };
        let forest = &self.file.forest;
        let mut patterns: Vec<Expr> = forest.view(rule.left).1.iter().rev().copied().collect();
        while let Some(pattern) = patterns.pop() {
            match forest.view(pattern) {
                (LksOp::Apply(name), []) if is_variable_name(name) => {
                    let slot =
                        Head::Slot(self.sorts.binders[&pattern], self.scope.slots.len() as u32);
                    if self.scope.slots.insert(name, self.proof.terms.make(slot, &[])?).is_some() {
                        let message =
                            format!("`{name}` twice on the left of a rule is not supported");
                        return Err(Failure::declined(message).at(forest.span(pattern).clone()));
                    }
                }
                (_, children) => patterns.extend(children.iter().rev()),
            }
        }
        Ok(Equation { left: self.term(rule.left)?, right: self.term(rule.right)? })
    }
}

pub(super) fn certificate_name(name: &str) -> Result<String> {
    let name = if name.contains(',') { escaped_name(name) } else { name.to_owned() };
    if is_valid_name(&name) {
        Ok(name)
    } else {
        Err(Failure::declined("a certificate holds only names of up to 255 bytes"))
    }
}
