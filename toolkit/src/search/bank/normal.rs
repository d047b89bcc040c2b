//! Normal forms under the equations of defined functions. Defined predicates stay folded.

use super::{Bank, Id, Matcher, Root};

/// One normal form may take this fraction of what is left of the budget.
const FUEL_DIVISOR: u64 = 512;
const LEAST_FUEL: u64 = 1000;

impl Bank {
    /// The normal form, or the term itself if that is too dear, as for `pow2(100)`.
    pub(crate) fn normalize(&mut self, term: Id) -> Id {
        if !self[term].has_defined {
            return term;
        }
        self.fuel = LEAST_FUEL + self.budget.ticks_left() / FUEL_DIVISOR;
        let normal = self.normal_form(term);
        let normal = if self.fuel == 0 { term } else { normal };
        self.nodes[term.index()].normal_form = Some(normal);
        normal
    }

    fn normal_form(&mut self, term: Id) -> Id {
        if let Some(normal) = self[term].normal_form {
            return normal;
        } else if !self[term].has_defined || self.fuel == 0 {
            return term;
        }
        self.fuel = if self.budget.tick() { self.fuel - 1 } else { 0 };
        let mut normal = self.rebuild(term, Bank::normal_form);
        if self[normal].kind != super::Kind::Prop
            && self.fuel > 0
            && let Some(next) = self.unfold(normal)
        {
            normal = crate::deeper(|| self.normal_form(next));
        }
        if self.fuel > 0 {
            self.nodes[term.index()].normal_form = Some(normal);
        }
        normal
    }

    /// The equations of the symbol at the root.
    pub(crate) fn equations(&self, term: Id) -> Vec<(Id, Id)> {
        self.function(term).map_or_else(Vec::new, |function| function.equations.clone())
    }

    /// The right side of the equation that applies at the root, if one does.
    pub(crate) fn unfold(&mut self, term: Id) -> Option<Id> {
        let mut matcher = Matcher::default();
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
