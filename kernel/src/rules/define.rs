//! Which definitions are admitted: those that terminate, never disagree, and hide no variable.

use alloc::vec;
use alloc::vec::Vec;

use crate::EquationFault::{
    HiddenVariable, IllSorted, NotAPattern, NotDecreasing, NotLinear, Overlaps, WrongSymbol,
};
use crate::limits::{OVERFLOW, require, word};
use crate::{Equation, EquationFault, Error, Head, Result, Role, Sort, Store, Symbol, Term};

impl Store {
    /// Gives the defined symbol that was declared last all its equations.
    ///
    /// Every recursive call must be lexicographically smaller than its left side, where `order`
    /// lists the positions of the arguments to compare.
    pub fn define(&mut self, equations: &[Equation], order: &[u32]) -> Result<()> {
        let symbol = self.pending.ok_or(Error::NothingToDefine)?;
        let arity = self.declaration(symbol)?.arguments.len();
        require(order.iter().all(|&position| (position as usize) < arity), Error::IllSorted)?;
        self.budget.keep(size_of_val(equations) + size_of_val(order))?;
        for (number, &equation) in equations.iter().enumerate() {
            let number = word(number)?;
            let fault = |fault| Error::Equation(number, fault);
            self.check_equation(symbol, equation, order, fault)?;
            for (other, earlier) in (0..number).zip(equations) {
                require(!self.overlap(earlier.left, equation.left)?, fault(Overlaps(other)))?;
            }
        }
        let total = self.is_total(symbol, equations)?;
        let declaration = &mut self.symbols[symbol.0 as usize];
        (declaration.equations, declaration.total) = (equations.to_vec(), total);
        declaration.order = order.to_vec();
        self.pending = None;
        Ok(())
    }

    /// With identity, a pattern on individuals is an assumption in disguise: D(a) := ⊤ and
    /// D(b) := ⊥ would prove that a and b differ.
    pub(crate) fn require_no_individual_patterns(&self) -> Result<()> {
        for (symbol, declaration) in (0..).map(Symbol).zip(&self.symbols) {
            let mut patterns = declaration.equations.iter().flat_map(|e| self.children(e.left));
            let has_one = patterns.any(|&pattern| matches!(self.head(pattern), Head::Apply(_)));
            require(!has_one, Error::PatternBesideIdentity(symbol))?;
        }
        Ok(())
    }

    fn check_equation(
        &mut self,
        symbol: Symbol,
        Equation { left, right }: Equation,
        order: &[u32],
        fault: impl Fn(EquationFault) -> Error,
    ) -> Result<()> {
        require(self.view(left)?.0 == Head::Apply(symbol), fault(WrongSymbol))?;
        require(self.sort(left)? == self.sort(right)?, fault(IllSorted))?;

        let mut slots = Vec::new();
        let mut patterns: Vec<Term> = self.children(left).iter().rev().copied().collect();
        while let Some(pattern) = patterns.pop() {
            self.budget.work(1)?;
            match self.head(pattern) {
                Head::Slot(_, number) => {
                    require(number as usize == slots.len(), fault(NotLinear))?;
                    slots.push(pattern);
                }
                Head::Zero | Head::Plus(_) => {}
                _ => {
                    require(
                        self.role(self.head(pattern)) == Some(Role::Uninterpreted),
                        fault(NotAPattern),
                    )?;
                    require(self.sort(pattern)? == Sort::Ind, fault(NotAPattern))?;
                }
            }
            patterns.extend(self.children(pattern).iter().rev());
        }

        let summary = self.summary(right);
        require(summary.is_bound_at([0, 0]), fault(HiddenVariable))?;
        require(!summary.has_variable() && !summary.has_parameter, fault(HiddenVariable))?;
        for term in self.subterms([right], |_| true)? {
            let head = self.head(term);
            if let Head::Slot(_, number) = head {
                require(slots.get(number as usize) == Some(&term), fault(HiddenVariable))?;
            } else if head == Head::Apply(symbol) {
                require(self.decreases(term, left, order)?, fault(NotDecreasing))?;
            }
        }
        Ok(())
    }

    /// Whether the first argument in which the call differs is a subterm of its pattern.
    fn decreases(&mut self, call: Term, left: Term, order: &[u32]) -> Result<bool> {
        self.budget.work(order.len())?;
        let arguments = |&at: &u32| [call, left].map(|term| self.children(term)[at as usize]);
        let Some([argument, pattern]) = order.iter().map(arguments).find(|[a, b]| a != b) else {
            return Ok(false);
        };
        let (base, count) = self.split_plus(argument);
        Ok(self.subterms([pattern], |_| true)?.into_iter().any(|part| {
            let (part_base, part_count) = self.split_plus(part);
            part_base == base && count <= part_count
        }))
    }

    /// Whether some term matches both linear patterns.
    fn overlap(&mut self, first: Term, second: Term) -> Result<bool> {
        let mut pairs = vec![(first, second)];
        while let Some((first, second)) = pairs.pop() {
            self.budget.work(1)?;
            let ((a, a_count), (b, b_count)) = (self.split_plus(first), self.split_plus(second));
            let takes_any = |term| matches!(self.head(term), Head::Slot(..));
            if (takes_any(a) && a_count <= b_count) || (takes_any(b) && b_count <= a_count) {
                continue;
            }
            if a_count != b_count || self.head(a) != self.head(b) {
                return Ok(false);
            }
            pairs.extend(self.children(a).iter().copied().zip(self.children(b).iter().copied()));
        }
        Ok(true)
    }

    /// Whether the symbol is over `Nat` alone, covers every case, and uses only such symbols.
    fn is_total(&mut self, symbol: Symbol, equations: &[Equation]) -> Result<bool> {
        let declaration = self.declaration(symbol)?;
        let arity = declaration.arguments.len();
        if declaration.sort != Sort::Nat || declaration.arguments.contains(&Sort::Ind) {
            return Ok(false);
        }
        for term in self.subterms(equations.iter().map(|equation| equation.right), |_| true)? {
            if let Head::Apply(used) = self.head(term)
                && used != symbol
                && !self.declaration(used)?.total
            {
                return Ok(false);
            }
        }
        // No pattern tells apart the numbers past the largest in its column. So it is enough to
        // cover a finite box, and as no two equations overlap, to count the points of each.
        let (mut points, mut covered) = (1u128, vec![1u128; equations.len()]);
        for column in 0..arity {
            let patterns = equations.iter().map(|equation| {
                let (base, count) = self.split_plus(self.children(equation.left)[column]);
                (self.head(base) == Head::Zero, u128::from(count))
            });
            let ends = patterns.clone().map(|(exact, count)| count + u128::from(exact));
            let width = ends.max().unwrap_or(0) + 1;
            points = points.checked_mul(width).ok_or(OVERFLOW)?;
            for (covered, (exact, count)) in covered.iter_mut().zip(patterns) {
                *covered *= if exact { 1 } else { width - count };
            }
        }
        Ok(covered.iter().sum::<u128>() == points)
    }
}
