//! Normal forms under the equations of defined functions. Defined predicates stay folded.

use std::ops::ControlFlow::{Break, Continue};

use smallvec::smallvec;

use super::rebuild::Pending;
use super::{Bank, BankHead, Id, Matcher, Root};

/// One call of a function may take this fraction of what is left of the budget.
const BUDGET_DIVISOR: u64 = 32;
const FEWEST_TICKS: u64 = 5000;

enum Normalizing {
    Enter(Id),
    /// The normal forms of its arguments are on the bank's stack, from this place on.
    Leave(Id, usize),
    /// Its normal form is on top of the bank's stack.
    Record(Id),
}

impl Bank {
    /// The normal form, but that a call which is too dear, such as `pow2(100)`, stays as it is.
    pub(crate) fn normalize(&mut self, term: Id) -> Id {
        self.rebuild_all(
            (term, ()),
            &mut (),
            |bank, (), part| bank.known_normal_form(part.0).map_or(Continue(part), Break),
            |bank, (), part, call| bank.normalize_call(part, call),
        )
    }

    /// `call` is the term with its arguments normalised.
    fn normalize_call(&mut self, term: Id, call: Id) -> Id {
        let until = self.budget.ticks() + FEWEST_TICKS + self.budget.ticks_left() / BUDGET_DIVISOR;
        let normal = self.normal_form(call, until).unwrap_or(call);
        self.nodes[call.index()].normal_form = Some(normal);
        self.nodes[term.index()].normal_form = Some(normal);
        normal
    }

    fn known_normal_form(&self, term: Id) -> Option<Id> {
        if self[term].has_defined { self[term].normal_form } else { Some(term) }
    }

    /// Gives up once the budget has counted so many ticks.
    fn normal_form(&mut self, term: Id, until: u64) -> Option<Id> {
        let mut pending: Pending<_> = smallvec![Normalizing::Enter(term)];
        // From then on, each term that was under way stays as it was.
        let mut has_given_up = false;
        while let Some(task) = pending.pop() {
            match task {
                Normalizing::Enter(term) => match self.known_normal_form(term) {
                    Some(normal) => self.stack.push(normal),
                    None if !self.budget.tick() || self.budget.ticks() > until => {
                        has_given_up = true;
                        self.stack.push(term);
                    }
                    None => {
                        pending.push(Normalizing::Leave(term, self.stack.len()));
                        let arguments = self.arguments(term).iter().rev();
                        pending.extend(arguments.map(|&argument| Normalizing::Enter(argument)));
                    }
                },
                Normalizing::Leave(term, start) => {
                    let call = self.rebuilt(term, start);
                    let known = self.known_normal_form(call);
                    pending.push(Normalizing::Record(term));
                    let is_open = known.is_none() && self[call].kind != BankHead::Prop;
                    match (is_open && !has_given_up).then(|| self.unfold(call)).flatten() {
                        Some(next) => pending.push(Normalizing::Enter(next)),
                        None => self.stack.push(known.unwrap_or(call)),
                    }
                }
                Normalizing::Record(term) if has_given_up => *self.stack.last_mut()? = term,
                Normalizing::Record(term) => {
                    self.nodes[term.index()].normal_form = self.stack.last().copied();
                }
            }
        }
        self.stack.pop().filter(|_| !has_given_up)
    }

    /// The equations of the symbol at the root.
    pub(crate) fn equations(&self, term: Id) -> Vec<(Id, Id)> {
        self.function(term).map_or_else(Vec::new, |function| function.equations.clone())
    }

    /// The equations of all defined functions, as against predicates.
    pub(crate) fn equations_of_functions(&self) -> Vec<(Id, Id)> {
        let functions = self.functions.iter().filter(|function| function.kind != BankHead::Prop);
        functions.flat_map(|function| function.equations.iter().copied()).collect()
    }

    /// Whether some definition has a pattern such as `g(f(x))`, where f is uninterpreted.
    pub(crate) fn has_pattern_over_individuals(&self) -> bool {
        let equations = self.functions.iter().flat_map(|function| &function.equations);
        let mut patterns = equations.flat_map(|equation| self.arguments(equation.0));
        patterns.any(|&pattern| {
            self[pattern].kind == BankHead::Ind && self.as_variable(pattern).is_none()
        })
    }

    /// The right side of the equation that applies at the root, if one does.
    pub(crate) fn unfold(&mut self, term: Id) -> Option<Id> {
        let mut matcher = Matcher::default();
        self.budget.spend(4);
        let equations = self.equations(term);
        let (_, right) = equations.into_iter().find(|e| matcher.matches_anew(self, e.0, term))?;
        Some(self.substitute(right, &|number| matcher.value(number)))
    }

    /// Whether the normal form of some instance of the term might fit the pattern of an equation.
    pub(crate) fn may_fit(&self, pattern: Id, term: Id) -> bool {
        let ((pattern, needed), (term, count)) = (self.split_plus(pattern), self.split_plus(term));
        let is_open = matches!(self[term].root, Root::Variable(..))
            || (!self[term].is_ground && self.function(term).is_some_and(|f| f.is_defined));
        let mut pairs = self.arguments(pattern).iter().zip(self.arguments(term));
        (needed <= count && self.as_variable(pattern).is_some())
            || (needed >= count && is_open)
            || (needed == count
                && self[pattern].root == self[term].root
                && crate::deeper(|| pairs.all(|(&pattern, &term)| self.may_fit(pattern, term))))
    }
}
