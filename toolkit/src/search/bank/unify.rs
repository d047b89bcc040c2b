//! Syntactic unification and matching. `t + k` is k successors, and an index takes indices only.

use std::ops::ControlFlow::{self, Break, Continue};

use smallvec::smallvec;

use super::rebuild::Pending;
use super::{Bank, BankHead, Id, Root};

/// A term, and which of two clauses its unknowns belong to.
type Placed = (Id, usize);

#[derive(Clone, Copy, Default)]
struct Unknown {
    value: Option<Placed>,
    /// Whether it stands within an index, and so must become one.
    is_restricted: bool,
    /// What it is called in the result.
    renamed: Option<Id>,
}

#[derive(Default)]
pub(crate) struct Unifier {
    unknowns: Vec<Unknown>,
    touched: Vec<usize>,
    /// The unknowns that [`Unifier::apply`] has met, in order, under their old names.
    pub(crate) met: Vec<Id>,
}

impl Unifier {
    pub(crate) fn clear(&mut self) {
        self.touched.drain(..).for_each(|slot| self.unknowns[slot] = Unknown::default());
        self.met.clear();
    }

    fn unknown(&mut self, number: u32, side: usize) -> &mut Unknown {
        let slot = 2 * number as usize + side;
        if self.unknowns.len() <= slot {
            self.unknowns.resize(slot + 1, Unknown::default());
        }
        self.touched.push(slot);
        &mut self.unknowns[slot]
    }

    #[inline]
    fn resolve(&self, bank: &Bank, mut placed: Placed) -> Placed {
        while let Some(number) = bank.as_variable(placed.0)
            && let Some(unknown) = self.unknowns.get(2 * number as usize + placed.1)
            && let Some(value) = unknown.value
        {
            placed = value;
        }
        placed
    }

    /// Forgets all, and unifies.
    pub(crate) fn unify_anew(&mut self, bank: &mut Bank, s: Placed, t: Placed) -> bool {
        self.clear();
        self.unify(bank, s, t)
    }

    pub(crate) fn unify(&mut self, bank: &mut Bank, s: Placed, t: Placed) -> bool {
        let mut pending: Pending<_> = smallvec![(s, t)];
        while let Some((s, t)) = pending.pop() {
            if !self.unify_roots(bank, s, t, &mut pending) {
                return false;
            }
        }
        true
    }

    #[inline]
    fn unify_roots(
        &mut self,
        bank: &mut Bank,
        s: Placed,
        t: Placed,
        pending: &mut Pending<(Placed, Placed)>,
    ) -> bool {
        let (s, t) = (self.resolve(bank, s), self.resolve(bank, t));
        let are_ground = bank[s.0].is_ground && bank[t.0].is_ground;
        if s == t || are_ground || !bank.budget.tick() {
            return s.0 == t.0;
        }
        match (bank[s.0].root, bank[t.0].root) {
            (Root::Variable(number, kind), _) => return self.bind(bank, (number, s.1), kind, t),
            (_, Root::Variable(number, kind)) => return self.bind(bank, (number, t.1), kind, s),
            (Root::Plus(a), Root::Plus(b)) => {
                let s = (bank.plus(bank.argument(s.0, 0), a - a.min(b)), s.1);
                let t = (bank.plus(bank.argument(t.0, 0), b - a.min(b)), t.1);
                pending.push((s, t));
            }
            (f, g) if f == g => {
                let pairs = bank.arguments(s.0).iter().zip(bank.arguments(t.0)).rev();
                pairs.for_each(|(&a, &b)| pending.push(((a, s.1), (b, t.1))));
            }
            _ => return false,
        }
        true
    }

    fn bind(
        &mut self,
        bank: &mut Bank,
        unknown: (u32, usize),
        kind: BankHead,
        value: Placed,
    ) -> bool {
        let is_index = kind == BankHead::Index || self.unknown(unknown.0, unknown.1).is_restricted;
        let fits = kind.widened() == bank[value.0].kind.widened()
            && self.admits(bank, unknown, is_index, value);
        if fits {
            self.unknown(unknown.0, unknown.1).value = Some(value);
        }
        fits
    }

    /// Whether the unknown is absent from the value, and that can be an index if it has to.
    fn admits(
        &mut self,
        bank: &mut Bank,
        unknown: (u32, usize),
        is_index: bool,
        value: Placed,
    ) -> bool {
        let mut pending: Pending<_> = smallvec![value];
        while let Some(part) = pending.pop() {
            let (term, side) = self.resolve(bank, part);
            let fits = if bank[term].is_ground {
                !is_index || bank[term].kind == BankHead::Index
            } else if let Some(number) = bank.as_variable(term) {
                if is_index {
                    self.unknown(number, side).is_restricted = true;
                }
                (number, side) != unknown
            } else {
                bank.arguments(term).iter().rev().for_each(|&part| pending.push((part, side)));
                (!is_index || bank.function(term).is_none_or(|function| function.is_total))
                    && bank.budget.tick()
            };
            if !fits {
                return false;
            }
        }
        true
    }

    /// The instance of a term. The unknowns that are left are numbered as they are met.
    pub(crate) fn apply(&mut self, bank: &mut Bank, placed: Placed) -> Id {
        bank.rebuild_all(placed, self, |bank, own, part| own.image(bank, part), |_, _, _, new| new)
    }

    #[inline]
    fn image(&mut self, bank: &mut Bank, placed: Placed) -> ControlFlow<Id, Placed> {
        let (term, side) = self.resolve(bank, placed);
        if bank[term].is_ground || !bank.budget.tick() {
            return Break(term);
        }
        let Root::Variable(number, kind) = bank[term].root else { return Continue((term, side)) };
        let count = self.met.len() as u32;
        let unknown = self.unknown(number, side);
        if let Some(renamed) = unknown.renamed {
            return Break(renamed);
        }
        let renamed =
            bank.variable(count, if unknown.is_restricted { BankHead::Index } else { kind });
        unknown.renamed = Some(renamed);
        self.met.push(term);
        Break(renamed)
    }
}

/// Binds the unknowns of patterns. Those of the targets count as constants.
#[derive(Default)]
pub(crate) struct Matcher {
    values: Vec<Option<Id>>,
    trail: Vec<u32>,
}

impl Matcher {
    pub(crate) fn value(&self, number: u32) -> Option<Id> {
        *self.values.get(number as usize)?
    }

    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(crate) fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|number| self.values[number as usize] = None);
    }

    /// Forgets all, and matches.
    pub(crate) fn matches_anew(&mut self, bank: &mut Bank, pattern: Id, target: Id) -> bool {
        self.undo(0);
        self.matches(bank, pattern, target)
    }

    pub(crate) fn matches(&mut self, bank: &mut Bank, pattern: Id, target: Id) -> bool {
        let (mut next, mut pending) = (Some((pattern, target)), Pending::new());
        while let Some((pattern, target)) = next {
            if !self.matches_root(bank, pattern, target, &mut pending) {
                return false;
            }
            next = pending.pop();
        }
        true
    }

    #[inline]
    fn matches_root(
        &mut self,
        bank: &mut Bank,
        pattern: Id,
        target: Id,
        pending: &mut Pending<(Id, Id)>,
    ) -> bool {
        let (wanted, found) = (&bank[pattern], &bank[target]);
        if wanted.is_ground || wanted.mask & !found.mask != 0 {
            return pattern == target;
        }
        match (wanted.root, found.root) {
            (Root::Variable(number, kind), _) => {
                (kind == found.kind || kind == found.kind.widened()) && self.bind(number, target)
            }
            (Root::Plus(needed), Root::Plus(count)) if needed < count => {
                let rest = bank.plus(bank.argument(target, 0), count - needed);
                pending.push((bank.argument(pattern, 0), rest));
                true
            }
            (f, g) if f == g && bank.budget.tick() => {
                let pairs = bank.arguments(pattern).iter().zip(bank.arguments(target)).rev();
                pairs.for_each(|(&part, &against)| pending.push((part, against)));
                true
            }
            _ => false,
        }
    }

    fn bind(&mut self, number: u32, target: Id) -> bool {
        if self.values.len() <= number as usize {
            self.values.resize(number as usize + 1, None);
        }
        let value = self.values[number as usize].get_or_insert_with(|| {
            self.trail.push(number);
            target
        });
        *value == target
    }

    /// The instance of a term whose unknowns are all bound.
    pub(crate) fn apply(&self, bank: &mut Bank, term: Id) -> Id {
        let enter = |bank: &mut Bank, _: &mut (), (part, ()): (Id, ())| {
            if bank[part].is_ground || !bank.budget.tick() {
                return Break(part);
            }
            match bank.as_variable(part) {
                Some(number) => Break(self.value(number).unwrap_or(part)),
                None => Continue((part, ())),
            }
        };
        bank.rebuild_all((term, ()), &mut (), enter, |_, _, _, new| new)
    }
}
