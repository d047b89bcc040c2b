//! Finds the order of arguments that shows a definition to terminate.

use hashbrown::HashSet;
use silk_certs::spell_name;
use silk_kernel::{Equation, Head, Symbol, Term};

use super::Terms;
use crate::error::{Failure, Result};

/// Two files may define one symbol, if they do so alike.
pub(crate) fn require_same_equations(
    terms: &Terms,
    symbol: Symbol,
    equations: &[Equation],
) -> Result<()> {
    let known = &terms.declaration(symbol).equations;
    let set = |equations: &[Equation]| equations.iter().copied().collect::<HashSet<Equation>>();
    if known.len() == equations.len() && set(known) == set(equations) {
        return Ok(());
    }
    let name = spell_name(terms.name(symbol));
    Err(Failure::rejected(format!(
        "the symbol {name} clashes: two files define it by different equations"
    )))
}

impl Terms {
    /// Gives the defined symbol that was declared last its equations. Their variables are
    /// `Head::Slot`s, numbered from 0 along each left side.
    pub(crate) fn define(&mut self, symbol: Symbol, equations: &[Equation]) -> Result<()> {
        let mut calls = Vec::new();
        for equation in equations.iter().filter(|e| self.head(e.left) == Head::Apply(symbol)) {
            let parts = self.subterms([equation.right]);
            calls.extend(
                parts
                    .iter()
                    .filter(|&&t| self.head(t) == Head::Apply(symbol))
                    .map(|&t| (t, equation.left)),
            );
        }
        let order = self.argument_order(calls, self.declaration(symbol).arguments.len())?;
        Ok(self.store.define(equations, &order)?)
    }

    /// Positions of arguments by which each call is smaller than the left side that it comes with.
    pub(super) fn argument_order(
        &mut self,
        mut calls: Vec<(Term, Term)>,
        arity: usize,
    ) -> Result<Vec<u32>> {
        self.spend(calls.len())?;

        // An argument that never grows can go next, and settles the calls in which it shrinks.
        let mut order = Vec::new();
        let mut unused: Vec<u32> = (0..).take(arity).collect();
        let mut candidate = 0;
        while !calls.is_empty() && candidate < unused.len() {
            let position = unused[candidate] as usize;
            if self.never_grows(&calls, position)? {
                calls.retain(|&(call, left)| {
                    self.children(call)[position] == self.children(left)[position]
                });
                order.push(unused.remove(candidate));
                candidate = 0;
            } else {
                candidate += 1;
            }
        }
        if !calls.is_empty() {
            // There is no such order. With a whole one, the kernel blames a call that does grow.
            order.extend(unused);
        }
        Ok(order)
    }

    fn never_grows(&mut self, calls: &[(Term, Term)], position: usize) -> Result<bool> {
        for &(call, left) in calls {
            let (base, count) = self.split_plus(self.children(call)[position]);
            let parts = self.subterms([self.children(left)[position]]);
            self.spend(4 * parts.len())?;
            if !parts.iter().map(|&part| self.split_plus(part)).any(|p| p.0 == base && count <= p.1)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
