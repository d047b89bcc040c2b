//! What is known of a number: that it lies between two bounds. A truth value is 0 or 1.

use super::signature::Operator;
use crate::search::budget::Budget;

/// As an upper bound it is none, and as a lower bound it may be too low.
const HUGE: u128 = u128::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Range {
    least: u128,
    most: u128,
}

impl Range {
    pub(super) const ANY: Range = Range::at_least(0);

    pub(super) const fn at_least(least: u128) -> Range {
        Range { least, most: HUGE }
    }

    pub(super) fn exactly(number: u128) -> Range {
        Range { least: number, most: number }
    }

    pub(super) fn truth(holds: bool) -> Range {
        Range::exactly(holds.into())
    }

    fn told(is_sure: bool, is_impossible: bool) -> Range {
        Range { least: is_sure.into(), most: (!is_impossible).into() }
    }

    pub(super) fn exact(self) -> Option<u128> {
        (self.least == self.most && self.most != HUGE).then_some(self.least)
    }

    pub(super) fn not(self) -> Range {
        Range::told(self.most == 0, self.least > 0)
    }

    /// For a function that never falls in either argument.
    fn rising(self, other: Range, function: impl Fn(u128, u128) -> u128) -> Range {
        Range { least: function(self.least, other.least), most: function(self.most, other.most) }
    }

    pub(super) fn plus(self, other: Range) -> Range {
        self.rising(other, u128::saturating_add)
    }

    pub(super) fn min(self, other: Range) -> Range {
        self.rising(other, u128::min)
    }

    pub(super) fn max(self, other: Range) -> Range {
        self.rising(other, u128::max)
    }

    fn minus(self, other: Range) -> Range {
        let most = if self.most == HUGE { HUGE } else { self.most.saturating_sub(other.least) };
        Range { least: self.least.saturating_sub(other.most), most }
    }

    /// The number less so much, if it is sure to be at least that.
    pub(super) fn less(self, amount: u128) -> Option<Range> {
        (self.least >= amount).then(|| self.minus(Range::exactly(amount)))
    }

    fn is_below(self, other: Range) -> Range {
        Range::told(self.most < other.least, other.most != HUGE && other.most <= self.least)
    }

    pub(super) fn equals(self, other: Range) -> Range {
        self.is_below(other).max(other.is_below(self)).not()
    }

    pub(super) fn of_operator(
        operator: Operator,
        arguments: &[Range],
        budget: &mut Budget,
    ) -> Range {
        let (a, b) = (arguments[0], arguments.get(1).copied().unwrap_or(Range::ANY));
        let power = |base: u128, n: u128| base.saturating_pow(n.min(128) as u32);
        let factorial = |n: u128, _| (1..=n.min(40)).fold(1, u128::saturating_mul);
        match (operator, a.exact(), b.exact()) {
            (Operator::Add, ..) => a.plus(b),
            (Operator::Multiply, ..) => a.rising(b, u128::saturating_mul),
            (Operator::Less, ..) => a.is_below(b),
            (Operator::AtMost, ..) => b.is_below(a).not(),
            (Operator::Subtract, ..) => a.minus(b),
            (Operator::Min, ..) => a.min(b),
            (Operator::Max, ..) => a.max(b),
            (Operator::Factorial, ..) => a.rising(a, factorial),
            (Operator::Power, _, exponent) if a.least > 0 || exponent.is_some() => {
                a.rising(b, power)
            }
            (Operator::IfEqual, Some(n), Some(m)) => arguments[if n == m { 2 } else { 3 }],
            (Operator::Div, Some(n), Some(d)) => Range::exactly(n.checked_div(d).unwrap_or(0)),
            (Operator::Mod, Some(n), Some(d)) => Range::exactly(n.checked_rem(d).unwrap_or(n)),
            (Operator::Div | Operator::Mod, ..) => Range { least: 0, most: a.most },
            (Operator::Divides, Some(d), Some(n)) => {
                Range::truth(n.checked_rem(d).unwrap_or(n) == 0)
            }
            (Operator::Divides, ..) => Range::told(false, b.least > 0 && b.most < a.least),
            (Operator::Prime, Some(p), _) => {
                let divisor = (2..=p.isqrt()).find(|&d| !budget.tick() || p.is_multiple_of(d));
                if budget.is_spent() {
                    Range::ANY
                } else {
                    Range::truth(p > 1 && divisor.is_none())
                }
            }
            (Operator::Power | Operator::IfEqual | Operator::Prime, ..) => Range::ANY,
        }
    }
}
