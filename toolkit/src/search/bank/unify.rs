//! Syntactic unification and matching. `t + k` is k successors, and an index takes indices only.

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
        let (s, t) = (self.resolve(bank, s), self.resolve(bank, t));
        let are_ground = bank[s.0].is_ground && bank[t.0].is_ground;
        if s == t || are_ground || !bank.budget.tick() {
            return s.0 == t.0;
        }
        crate::deeper(|| match (bank[s.0].root, bank[t.0].root) {
            (Root::Variable(number, kind), _) => self.bind(bank, (number, s.1), kind, t),
            (_, Root::Variable(number, kind)) => self.bind(bank, (number, t.1), kind, s),
            (Root::Plus(a), Root::Plus(b)) => {
                let s = (bank.plus(bank.argument(s.0, 0), a - a.min(b)), s.1);
                let t = (bank.plus(bank.argument(t.0, 0), b - a.min(b)), t.1);
                self.unify(bank, s, t)
            }
            (f, g) => {
                f == g
                    && (0..bank.arity(s.0)).all(|place| {
                        let (a, b) = (bank.argument(s.0, place), bank.argument(t.0, place));
                        self.unify(bank, (a, s.1), (b, t.1))
                    })
            }
        })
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
        let (term, side) = self.resolve(bank, value);
        if bank[term].is_ground {
            return !is_index || bank[term].kind == BankHead::Index;
        } else if let Some(number) = bank.as_variable(term) {
            if is_index {
                self.unknown(number, side).is_restricted = true;
            }
            return (number, side) != unknown;
        }
        (!is_index || bank.function(term).is_none_or(|function| function.is_total))
            && bank.budget.tick()
            && crate::deeper(|| {
                (0..bank.arity(term)).all(|place| {
                    self.admits(bank, unknown, is_index, (bank.argument(term, place), side))
                })
            })
    }

    /// The instance of a term. The unknowns that are left are numbered as they are met.
    pub(crate) fn apply(&mut self, bank: &mut Bank, placed: Placed) -> Id {
        let (term, side) = self.resolve(bank, placed);
        if bank[term].is_ground || !bank.budget.tick() {
            return term;
        }
        let Root::Variable(number, kind) = bank[term].root else {
            return bank.rebuild(term, |bank, argument| self.apply(bank, (argument, side)));
        };
        let count = self.met.len() as u32;
        let unknown = self.unknown(number, side);
        if let Some(renamed) = unknown.renamed {
            return renamed;
        }
        let renamed =
            bank.variable(count, if unknown.is_restricted { BankHead::Index } else { kind });
        unknown.renamed = Some(renamed);
        self.met.push(term);
        renamed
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
                self.matches(bank, bank.argument(pattern, 0), rest)
            }
            (f, g) => {
                f == g
                    && bank.budget.tick()
                    && crate::deeper(|| {
                        (0..bank.arity(pattern)).all(|place| {
                            let part = bank.argument(pattern, place);
                            self.matches(bank, part, bank.argument(target, place))
                        })
                    })
            }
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
        if bank[term].is_ground || !bank.budget.tick() {
            return term;
        }
        match bank.as_variable(term) {
            Some(number) => self.value(number).unwrap_or(term),
            None => bank.rebuild(term, |bank, argument| self.apply(bank, argument)),
        }
    }
}
