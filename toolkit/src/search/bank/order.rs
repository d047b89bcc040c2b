//! The lexicographic path order. Unfolding a definition makes a term smaller in it.

use silk_kernel::Head;

use super::{Bank, BankHead, Id, Meaning, Root};

/// A comparison that takes more visits than this counts as undecided.
const FUEL: u64 = 20_000;

/// Predicates come first, so that atoms are compared by their largest terms.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum PrecedenceClass {
    Name,
    Predicate,
    DefinedPredicate,
    Zero,
    Successor,
    /// The p of t = p + 1, so that p + 1 is put for t.
    Predecessor,
    Parameter,
    Constant,
    Wide,
    /// Above the wider ones, as the inverse of a group should be.
    Unary,
    Witness,
    Defined,
}

impl PrecedenceClass {
    pub(super) fn of(meaning: Meaning, kind: BankHead, arity: usize) -> PrecedenceClass {
        match (meaning, arity) {
            (Meaning::Name(_), _) => PrecedenceClass::Name,
            _ if kind == BankHead::Prop => PrecedenceClass::Predicate,
            (Meaning::Kernel(Head::Zero), _) => PrecedenceClass::Zero,
            (Meaning::Kernel(Head::Parameter(_)), _) => PrecedenceClass::Parameter,
            (_, 0) => PrecedenceClass::Constant,
            (Meaning::Witness(_), _) => PrecedenceClass::Witness,
            (_, 1) => PrecedenceClass::Unary,
            _ => PrecedenceClass::Wide,
        }
    }
}

impl Bank {
    /// Whether the first term is greater than the second in every instance.
    pub(crate) fn is_greater(&mut self, first: Id, second: Id) -> bool {
        self.fuel = FUEL;
        let is_greater = self.exceeds(first, second);
        self.budget.spend(FUEL - self.fuel);
        is_greater && self.fuel > 0
    }

    /// Puts a constant below every other but 0, and so below those that were put there before.
    pub(crate) fn rank_as_predecessor(&mut self, constant: Id) {
        if let Root::Function(number) = self[constant].root {
            self.functions[number as usize].rank =
                (PrecedenceClass::Predecessor, u32::MAX - number);
        }
    }

    fn rank(&self, term: Id) -> (PrecedenceClass, u32) {
        self.function(term).map_or((PrecedenceClass::Successor, 0), |function| function.rank)
    }

    fn exceeds(&mut self, s: Id, t: Id) -> bool {
        if s == t || self.fuel == 0 || (self[s].is_ground && !self[t].is_ground) {
            return false;
        }
        self.fuel -= 1;
        crate::deeper(|| match (self[s].root, self[t].root) {
            (Root::Variable(..), _) => false,
            (_, Root::Variable(..)) => self.has_argument_above(s, t),
            (Root::Plus(a), Root::Plus(b)) => {
                let common = a.min(b);
                let s = self.plus(self.argument(s, 0), a - common);
                let t = self.plus(self.argument(t, 0), b - common);
                self.exceeds(s, t)
            }
            (Root::Function(f), Root::Function(g)) if f == g => self.exceeds_alike(f, s, t),
            _ if self.rank(s) > self.rank(t) => {
                (0..self.arity(t)).all(|place| self.exceeds(s, self.argument(t, place)))
            }
            _ => self.has_argument_above(s, t),
        })
    }

    fn has_argument_above(&mut self, s: Id, t: Id) -> bool {
        (0..self.arity(s)).any(|place| self.is_above(self.argument(s, place), t))
    }

    fn is_above(&mut self, s: Id, t: Id) -> bool {
        s == t || self.exceeds(s, t)
    }

    /// Compares two terms with the same function at their roots.
    fn exceeds_alike(&mut self, function: u32, s: Id, t: Id) -> bool {
        let pair = |bank: &Bank, turn: usize| {
            let order = &bank.functions[function as usize].order;
            let place = order.get(turn).map_or(turn, |&place| place as usize);
            (bank.argument(s, place), bank.argument(t, place))
        };
        let mut turns = 0..self.arity(s);
        let difference = turns.by_ref().map(|turn| pair(self, turn)).find(|(a, b)| a != b);
        if difference.is_some_and(|(a, b)| self.exceeds(a, b)) {
            turns.all(|turn| self.exceeds(s, pair(self, turn).1))
        } else {
            turns.any(|turn| self.is_above(pair(self, turn).0, t))
        }
    }
}
