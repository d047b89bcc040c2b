//! Substitution in formulas, which may be large DAGs, and its converse.

use std::ops::ControlFlow::{Break, Continue};

use hashbrown::HashMap;
use silk_kernel::{Head, Sort};

use super::{Bank, BankHead, Id};

impl Bank {
    /// Builds a term again from the root down. Where `visit` gives an image, that is taken.
    pub(crate) fn replace(
        &mut self,
        term: Id,
        visit: &mut dyn FnMut(&mut Bank, Id) -> Option<Id>,
    ) -> Id {
        self.rebuild_all(
            (term, ()),
            &mut HashMap::new(),
            |bank, done, part| {
                bank.budget.spend(2);
                let image = done.get(&part.0).copied().or_else(|| visit(bank, part.0));
                image.map_or(Continue(part), Break)
            },
            |_, done, part, image| {
                done.insert(part, image);
                image
            },
        )
    }

    /// Puts for each unknown its value, or anything if it has none.
    pub(crate) fn substitute(&mut self, term: Id, value: &dyn Fn(u32) -> Option<Id>) -> Id {
        self.replace(term, &mut |bank, part| match bank.as_variable(part) {
            Some(number) => Some(value(number).unwrap_or_else(|| bank.anything(bank[part].kind))),
            None => bank[part].is_ground.then_some(part),
        })
    }

    /// Puts the values for the unknowns 0, 1 and so on.
    pub(crate) fn fill(&mut self, template: Id, values: &[Id]) -> Id {
        self.substitute(template, &|number| values.get(number as usize).copied())
    }

    /// The formula with its unknowns numbered from 0, and what they were.
    pub(crate) fn template(&mut self, formula: Id) -> (Id, Vec<Id>) {
        let (mut values, mut holes) = (Vec::new(), HashMap::new());
        let template = self.replace(formula, &mut |bank, part| match bank.as_variable(part) {
            Some(_) => Some(*holes.entry(part).or_insert_with(|| bank.hole(part, &mut values))),
            None => bank[part].is_ground.then_some(part),
        });
        (template, values)
    }

    /// The same with a hole for each term in which no variable is bound. It reads the formula as
    /// a tree. Formulas that can unify mostly have the same skeleton.
    pub(crate) fn skeleton(&mut self, formula: Id, values: &mut Vec<Id>) -> Id {
        if self[formula].kind == BankHead::Prop || self[formula].has_bound {
            self.rebuild(formula, |bank, argument| bank.skeleton(argument, values))
        } else {
            self.hole(formula, values)
        }
    }

    fn hole(&mut self, value: Id, values: &mut Vec<Id>) -> Id {
        values.push(value);
        self.variable(values.len() as u32 - 1, self[value].kind.widened())
    }

    /// Whether the formula starts with ∀, and the sort, if it starts with a quantifier.
    pub(crate) fn quantifier(&self, formula: Id) -> Option<(bool, Sort)> {
        match self.head(formula)? {
            Head::Forall(sort) => Some((true, sort)),
            Head::Exists(sort) => Some((false, sort)),
            _ => None,
        }
    }

    /// A(t), from ∀x.A(x) or ∃x.A(x).
    pub(crate) fn instantiate(&mut self, quantified: Id, value: Id) -> Id {
        let (_, sort) = self.quantifier(quantified).expect("the caller has seen the quantifier");
        self.put(self.argument(quantified, 0), (sort, 0), value, &mut HashMap::new())
    }

    fn put(
        &mut self,
        term: Id,
        (sort, depth): (Sort, u32),
        value: Id,
        done: &mut HashMap<(Id, u32), Id>,
    ) -> Id {
        self.budget.spend(2);
        if !self[term].has_bound {
            return term;
        } else if self.head(term) == Some(Head::Bound(sort, depth)) {
            return value;
        } else if let Some(&image) = done.get(&(term, depth)) {
            return image;
        }
        let inner = depth + u32::from(self.quantifier(term).is_some_and(|found| found.1 == sort));
        let image = self.rebuild(term, |bank, part| bank.put(part, (sort, inner), value, done));
        done.insert((term, depth), image);
        image
    }
}
