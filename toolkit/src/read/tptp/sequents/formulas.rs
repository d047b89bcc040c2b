//! Terms and formulas become the kernel's. One name with two arities is two symbols, as is a
//! function and a predicate of one name.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Sort, Statement, Symbol, Term};

use super::chains::chain_before;
use super::records::{RecordFile, Role};
use crate::error::{At, Failure, Result, too_deep};
use crate::read::common::{Expr, Sides};
pub(super) use crate::read::tptp::symbols::Key;
use crate::read::tptp::syntax::{TptpOp, is_literal, unquoted};
use crate::terms::Terms;
use crate::{Options, try_deeper};

/// The records by name. A name means the latest record before the one that uses it, and failing
/// that, the first one after.
#[derive(Default)]
pub(super) struct RecordNames<'a>(HashMap<Cow<'a, str>, Vec<usize>>);

impl<'a> RecordNames<'a> {
    pub(super) fn add(&mut self, name: Cow<'a, str>, record: usize) {
        self.0.entry(name).or_default().push(record);
    }

    pub(super) fn find(&self, name: &str, user: usize) -> Option<usize> {
        let records = self.0.get(name)?;
        Some(records[records.partition_point(|&record| record < user).saturating_sub(1)])
    }
}

/// What a `let` stands for, and the variables that are free in it.
type Expansion<'a> = (Term, Vec<&'a str>);

pub(super) struct FormulaReader<'f, 'a> {
    pub(super) file: &'f RecordFile<'a>,
    /// The record that is being read.
    pub(super) record: usize,
    /// Whether `a & b & c` is read as `a & (b & c)`.
    pub(super) groups_right: bool,
    symbols: HashMap<Key<'a>, Symbol>,
    lets: RecordNames<'a>,
    /// Nothing, for a `let` that is being read.
    expansions: HashMap<(usize, Sort, bool), Option<Expansion<'a>>>,
    scope: RecordScope<'a>,
    depth: u64,
    max_depth: u64,
}

#[derive(Default)]
struct RecordScope<'a> {
    /// For each bound name, how many quantifiers stand outside its own.
    bound: HashMap<&'a str, Vec<u32>>,
    quantifiers: u32,
    /// The free variables so far, if this is the body of a `let`.
    free: Option<HashSet<&'a str>>,
}

impl<'f, 'a> FormulaReader<'f, 'a> {
    pub(super) fn new(file: &'f RecordFile<'a>, options: &Options) -> Self {
        let mut lets = RecordNames::default();
        for (number, record) in file.records.iter().enumerate().filter(|r| r.1.role == Role::Let) {
            let name = unquoted(record.name.text).trim_start_matches('$').to_owned();
            lets.add(name.into(), number);
        }
        let (groups_right, symbols, expansions, scope) = Default::default();
        let max_depth = options.max_depth;
        FormulaReader {
            file,
            record: 0,
            groups_right,
            symbols,
            lets,
            expansions,
            scope,
            depth: 0,
            max_depth,
        }
    }

    /// Each formula once, since a sequent is a pair of sets.
    pub(super) fn sequent(&mut self, terms: &mut Terms, sides: &Sides) -> Result<Statement> {
        let mut side = |exprs: &[Expr]| -> Result<Vec<Term>> {
            let mut formulas = self.all(terms, exprs, Sort::Prop)?;
            let mut seen = HashSet::with_capacity(formulas.len());
            formulas.retain(|&formula| seen.insert(formula));
            Ok(formulas)
        };
        Ok(Statement { left: side(&sides.left)?, right: side(&sides.right)? })
    }

    fn all(&mut self, terms: &mut Terms, exprs: &[Expr], sort: Sort) -> Result<Vec<Term>> {
        exprs.iter().map(|&expr| self.term(terms, expr, sort)).collect()
    }

    pub(super) fn term(&mut self, terms: &mut Terms, expr: Expr, sort: Sort) -> Result<Term> {
        let span = self.file.forest.span(expr);
        if self.depth > self.max_depth {
            return Err(too_deep(self.max_depth).at(span.clone()));
        }
        self.depth += 1;
        let term = try_deeper(|| self.build(terms, expr, sort)).at(span);
        self.depth -= 1;
        term
    }

    fn build(&mut self, terms: &mut Terms, expr: Expr, sort: Sort) -> Result<Term> {
        let (op, children) = self.file.forest.view(expr);
        match op {
            TptpOp::Apply(name) => self.application(terms, name, children, sort),
            TptpOp::Epsilon => Err(Failure::declined("epsilon terms are beyond first-order LK")),
            _ if sort != Sort::Prop => Err(Failure::rejected("a term belongs here, not a formula")),
            TptpOp::Equals => {
                let sides = self.all(terms, children, Sort::Ind)?;
                let equals = terms.equality(Sort::Ind)?;
                terms.apply(equals, &sides)
            }
            TptpOp::Iff => {
                let sides = self.all(terms, children, sort)?;
                terms.iff(sides[0], sides[1])
            }
            TptpOp::Connective(head @ (Head::And | Head::Or)) if self.groups_right => {
                let forest = &self.file.forest;
                let (mut link, mut rest) = (expr, self.term(terms, children[1], sort)?);
                while let Some(before) = chain_before(self.file, link) {
                    let operand = self.term(terms, forest.view(before).1[1], sort)?;
                    (link, rest) = (before, terms.make(head, &[operand, rest])?);
                }
                let first = self.term(terms, forest.view(link).1[0], sort)?;
                terms.make(head, &[first, rest])
            }
            TptpOp::Connective(head) => {
                let operands = self.all(terms, children, sort)?;
                terms.make(head, &operands)
            }
            TptpOp::Forall(name) | TptpOp::Exists(name) => {
                self.scope.bound.entry(name).or_default().push(self.scope.quantifiers);
                self.scope.quantifiers += 1;
                let body = self.term(terms, children[0], sort)?;
                self.scope.quantifiers -= 1;
                self.scope.bound.get_mut(name).and_then(Vec::pop);
                let quantifier =
                    if op == TptpOp::Forall(name) { Head::Forall } else { Head::Exists };
                let formula = terms.make(quantifier(Sort::Ind), &[body])?;
                terms.binder_names.entry(formula).or_insert_with(|| name.to_owned());
                Ok(formula)
            }
        }
    }

    fn binder_of(&self, name: &str) -> Option<u32> {
        self.scope.bound.get(name)?.last().copied()
    }

    fn application(
        &mut self,
        terms: &mut Terms,
        spelling: &'a str,
        arguments: &[Expr],
        sort: Sort,
    ) -> Result<Term> {
        if let Some(name) = spelling.strip_prefix('$').filter(|name| !name.starts_with('$')) {
            return match self.lets.find(name, self.record) {
                Some(record) if arguments.is_empty() => self.expand(terms, record, sort),
                _ if arguments.is_empty() => {
                    Err(Failure::rejected(format!("no `let` defines `{spelling}`")))
                }
                _ => Err(Failure::declined(format!("`{spelling}(…)` is not supported"))),
            };
        }
        if sort == Sort::Prop && is_literal(spelling) && !spelling.starts_with('$') {
            return Err(Failure::rejected("a formula belongs here, not a term"));
        }
        let key = Key::new(spelling, arguments.len(), sort);
        if let (Some(outside), 0) = (self.binder_of(spelling), key.arity) {
            if sort == Sort::Prop {
                return Err(Failure::declined(
                    "a quantifier over formulas is beyond first-order LK",
                ));
            }
            return terms.make(Head::Bound(sort, self.scope.quantifiers - outside - 1), &[]);
        }
        if let Some(free) = self.scope.free.as_mut().filter(|_| key.is_variable()) {
            free.insert(spelling);
        }
        let symbol = self.symbol(terms, key)?;
        let arguments = self.all(terms, arguments, Sort::Ind)?;
        terms.apply(symbol, &arguments)
    }

    pub(super) fn symbol(&mut self, terms: &mut Terms, key: Key<'a>) -> Result<Symbol> {
        if let Some(&symbol) = self.symbols.get(&key) {
            return Ok(symbol);
        }
        let symbol = key.declare(terms)?;
        self.symbols.insert(key, symbol);
        Ok(symbol)
    }

    /// A constant that has not been met yet will be a variable to the kernel.
    pub(super) fn make_variable(&mut self, terms: &mut Terms, key: Key<'a>) -> Result<()> {
        if !self.symbols.contains_key(&key) {
            let symbol = Key { is_schematic: true, ..key.clone() }.declare(terms)?;
            // No variable can be spelt so.
            terms.spellings.remove(&symbol);
            self.symbols.insert(key, symbol);
        }
        Ok(())
    }

    fn expand(&mut self, terms: &mut Terms, record: usize, sort: Sort) -> Result<Term> {
        let (name, sides) =
            (self.file.records[record].name.text, &self.file.records[record].sequent);
        let reading = (record, sort, self.groups_right);
        if sort == Sort::Prop && self.file.records[record].is_term {
            return Err(Failure::rejected(format!(
                "`{name}` is a term, and a formula belongs here"
            )));
        } else if !self.expansions.contains_key(&reading) {
            let ([], &[body]) = (&sides.left[..], &sides.right[..]) else {
                return Err(Failure::rejected(format!(
                    "`{name}` must stand for a formula or a term"
                )));
            };
            self.expansions.insert(reading, None);
            let inner = RecordScope { free: Some(HashSet::new()), ..RecordScope::default() };
            let outer = (std::mem::replace(&mut self.scope, inner), self.record);
            self.record = record;
            let term = self.term(terms, body, sort)?;
            let mut free = Vec::from_iter(self.scope.free.take().unwrap_or_default());
            free.sort_unstable();
            (self.scope, self.record) = outer;
            self.expansions.insert(reading, Some((term, free)));
        }
        let Some((term, free)) = &self.expansions[&reading] else {
            return Err(Failure::rejected(format!("`{name}` is defined by means of itself")));
        };
        terms.spend(8 * free.len())?;
        if let Some(variable) = free.iter().find(|variable| self.binder_of(variable).is_some()) {
            return Err(Failure::declined(format!(
                "`{variable}` is free in `{name}` and bound here, and SC-TPTP does not say which it means"
            )));
        }
        self.scope.free.iter_mut().for_each(|outer| outer.extend(free));
        Ok(*term)
    }
}
