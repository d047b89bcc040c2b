//! A record's formula becomes the kernel's, closed over its free variables.

use hashbrown::HashMap;
use silk_kernel::{Head, Sort, Symbol, Term};

use crate::deeper;
use crate::error::{At, Failure, Result};
use crate::read::common::Expr;
use crate::read::tptp::symbols::Key;
use crate::read::tptp::syntax::{Syntax, TptpOp, is_capital};
use crate::terms::Terms;

/// By name, whether it is a literal, arity and sort.
#[derive(Default)]
pub(super) struct SymbolTable(HashMap<(String, bool, usize, Sort), Symbol>);

/// A quantifier to leave out, and the function and the variables to put for its own.
pub(super) struct Elimination<'a> {
    pub(super) quantifier: Expr,
    pub(super) function: &'a str,
    pub(super) arguments: Vec<&'a str>,
}

#[derive(Clone)]
enum Meaning {
    /// So many quantifiers stand outside its own.
    Bound(u32),
    Applied(Symbol, Vec<u32>),
}

pub(super) struct ClosedFormulas<'f, 'a> {
    syntax: &'f Syntax<'a>,
    terms: &'f mut Terms,
    symbols: &'f mut SymbolTable,
    scope: HashMap<&'a str, Vec<Meaning>>,
    quantifiers: u32,
    elimination: Option<Elimination<'a>>,
}

impl<'f, 'a> ClosedFormulas<'f, 'a> {
    pub(super) fn new(
        syntax: &'f Syntax<'a>,
        terms: &'f mut Terms,
        symbols: &'f mut SymbolTable,
    ) -> Self {
        let (scope, quantifiers, elimination) = Default::default();
        ClosedFormulas { syntax, terms, symbols, scope, quantifiers, elimination }
    }

    pub(super) fn read(&mut self, expr: Expr, without: Option<Elimination<'a>>) -> Result<Term> {
        let free = free_names(self.syntax, expr);
        let bound = |(&name, level)| (name, vec![Meaning::Bound(level)]);
        self.scope = free.iter().zip(0..).map(bound).collect();
        (self.quantifiers, self.elimination) = (free.len() as u32, without);
        let body = self.term(expr, Sort::Prop)?;
        free.iter().rev().try_fold(body, |body, name| self.bind(Head::Forall, name, body))
    }

    fn bind(&mut self, quantifier: fn(Sort) -> Head, name: &str, body: Term) -> Result<Term> {
        let formula = self.terms.make(quantifier(Sort::Ind), &[body])?;
        self.terms.binder_names.entry(formula).or_insert_with(|| name.to_owned());
        Ok(formula)
    }

    fn all(&mut self, exprs: &[Expr], sort: Sort) -> Result<Vec<Term>> {
        exprs.iter().map(|&expr| self.term(expr, sort)).collect()
    }

    fn term(&mut self, expr: Expr, sort: Sort) -> Result<Term> {
        deeper(|| self.build(expr, sort)).at(self.syntax.formulas.span(expr))
    }

    fn build(&mut self, expr: Expr, sort: Sort) -> Result<Term> {
        let (op, children) = self.syntax.formulas.view(expr);
        match op {
            TptpOp::Apply(name) => self.application(name, children, sort),
            TptpOp::Epsilon => Err(Failure::declined("epsilon terms are beyond first-order LK")),
            _ if sort != Sort::Prop => {
                Err(Failure::declined("a formula as a term is not supported"))
            }
            TptpOp::Equals => {
                let sides = self.all(children, Sort::Ind)?;
                self.terms.identity(sides[0], sides[1])
            }
            TptpOp::Iff => {
                let sides = self.all(children, sort)?;
                self.terms.iff(sides[0], sides[1])
            }
            TptpOp::Connective(head) => {
                let operands = self.all(children, sort)?;
                self.terms.make(head, &operands)
            }
            TptpOp::Forall(name) | TptpOp::Exists(name) => {
                let eliminated = self.elimination.take_if(|e| e.quantifier == expr);
                let meaning = match &eliminated {
                    Some(elimination) => self.skolem_term(elimination)?,
                    None => Meaning::Bound(self.quantifiers),
                };
                let count = u32::from(eliminated.is_none());
                self.scope.entry(name).or_default().push(meaning);
                self.quantifiers += count;
                let body = self.term(children[0], sort)?;
                self.quantifiers -= count;
                self.scope.get_mut(name).and_then(Vec::pop);
                match op {
                    _ if eliminated.is_some() => Ok(body),
                    TptpOp::Forall(_) => self.bind(Head::Forall, name, body),
                    _ => self.bind(Head::Exists, name, body),
                }
            }
        }
    }

    fn skolem_term(&mut self, elimination: &Elimination) -> Result<Meaning> {
        let level = |name: &&str| match self.scope.get(*name)?.last()? {
            Meaning::Bound(level) => Some(*level),
            Meaning::Applied(..) => None,
        };
        let levels: Vec<u32> = elimination.arguments.iter().filter_map(level).collect();
        Ok(Meaning::Applied(self.symbol(elimination.function, levels.len(), Sort::Ind)?, levels))
    }

    fn variable(&mut self, level: u32) -> Result<Term> {
        self.terms.make(Head::Bound(Sort::Ind, self.quantifiers - level - 1), &[])
    }

    fn application(&mut self, spelling: &str, arguments: &[Expr], sort: Sort) -> Result<Term> {
        if is_capital(spelling) {
            let meaning = self.scope.get(spelling).and_then(|meanings| meanings.last());
            return match meaning.filter(|_| arguments.is_empty() && sort == Sort::Ind).cloned() {
                Some(Meaning::Bound(level)) => self.variable(level),
                Some(Meaning::Applied(function, levels)) => {
                    let arguments = levels.into_iter().map(|level| self.variable(level));
                    let arguments = arguments.collect::<Result<Vec<_>>>()?;
                    self.terms.apply(function, &arguments)
                }
                None => Err(Failure::declined(
                    "a variable for a function or a formula is beyond first-order logic",
                )),
            };
        } else if spelling.starts_with('$') && !spelling.starts_with("$$") {
            return Err(Failure::declined(format!("`{spelling}` is not supported")));
        }
        let symbol = self.symbol(spelling, arguments.len(), sort)?;
        let arguments = self.all(arguments, Sort::Ind)?;
        self.terms.apply(symbol, &arguments)
    }

    fn symbol(&mut self, spelling: &str, arity: usize, sort: Sort) -> Result<Symbol> {
        let key = Key::new(spelling, arity, sort);
        let entry = (key.name.to_string(), key.is_literal, arity, sort);
        if let Some(&symbol) = self.symbols.0.get(&entry) {
            return Ok(symbol);
        }
        let symbol = key.declare(self.terms)?;
        self.symbols.0.insert(entry, symbol);
        Ok(symbol)
    }
}

/// The free variables of a formula, in the order in which they first occur.
pub(super) fn free_names<'a>(syntax: &Syntax<'a>, root: Expr) -> Vec<&'a str> {
    let (mut found, mut binders) = (Vec::new(), HashMap::<&str, u32>::new());
    let mut pending = vec![(root, false)];
    while let Some((expr, is_leaving)) = pending.pop() {
        let (op, children) = syntax.formulas.view(expr);
        match op {
            TptpOp::Forall(name) | TptpOp::Exists(name) if is_leaving => {
                *binders.entry(name).or_default() -= 1;
                continue;
            }
            TptpOp::Forall(name) | TptpOp::Exists(name) => {
                *binders.entry(name).or_default() += 1;
                pending.push((expr, true));
            }
            TptpOp::Apply(name) if is_capital(name) => {
                // From here on it counts as bound, so it is found once.
                if let count @ 0 = binders.entry(name).or_default() {
                    *count = 1;
                    found.push(name);
                }
            }
            _ => {}
        }
        pending.extend(children.iter().rev().map(|&child| (child, false)));
    }
    found
}
