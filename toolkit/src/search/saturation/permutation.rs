//! Drops equations that only reorder and regroup. Where a function is associative and commutative
//! there are very many of them, and the few with three operands do all their work.

use silk_kernel::Side::Right;

use super::Saturation;
use crate::search::bank::{Bank, Id, Root};
use crate::search::clause::Literal;

/// The size of f(f(x, y), z).
const LARGEST_KEPT: u32 = 5;
const LARGEST_READ: u32 = 1000;

/// The functions that the active units say to be commutative, and associative.
#[derive(Default)]
pub(super) struct Laws {
    commutative: Vec<Root>,
    associative: Vec<Root>,
}

impl Laws {
    /// Takes note of the equation s = t.
    pub(super) fn learn(&mut self, bank: &Bank, s: Id, t: Id) {
        let root = bank[s].root;
        let operands = |term: Id| match bank.arguments(term) {
            &[a, b] if bank[term].root == root => Some([a, b]),
            _ => None,
        };
        let are_unknowns = |terms: &[Id]| {
            let mut unknowns = terms.iter().enumerate();
            unknowns.all(|(place, t)| bank.as_variable(*t).is_some() && !terms[..place].contains(t))
        };
        let (Some([a, b]), Some([c, d])) = (operands(s), operands(t)) else { return };
        if (a, b) == (d, c) && are_unknowns(&[a, b]) {
            self.commutative.push(root);
        } else if let (Some([x, y]), Some(right)) = (operands(a), operands(d))
            && (c, right) == (x, [y, b])
            && are_unknowns(&[x, y, b])
        {
            self.associative.push(root);
        }
    }

    fn holds_of(&self, root: Root) -> bool {
        self.commutative.contains(&root) && self.associative.contains(&root)
    }

    /// A number that stays the same when operands are reordered and regrouped.
    fn digest(&self, bank: &mut Bank, term: Id, parent: Option<Root>) -> u64 {
        let root = bank[term].root;
        let mix = |a: u64, b: u64| {
            let product = (a.rotate_left(23) ^ b).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (product ^ (product >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9)
        };
        let own = match root {
            Root::Variable(number, _) => mix(1, number.into()),
            Root::Plus(count) => mix(2, count),
            Root::Function(number) => mix(3, number.into()),
        };
        if !bank.budget.tick() {
            return own;
        }
        let (places, is_sum) = (0..bank.arity(term), self.holds_of(root));
        let parent_of_parts = is_sum.then_some(root);
        let parts = places.map(|place| {
            crate::deeper(|| self.digest(bank, bank.argument(term, place), parent_of_parts))
        });
        if !is_sum {
            return parts.fold(own, mix);
        }
        let sum = parts.fold(0, u64::wrapping_add);
        if parent == Some(root) { sum } else { mix(own, sum) }
    }
}

impl Saturation {
    /// Whether the literal is such an equation. A rare false yes only loses a clause.
    pub(super) fn is_permutation(&self, bank: &mut Bank, literal: Literal) -> bool {
        let Some([s, t]) = self.equality.sides(bank, literal.atom) else { return false };
        literal.side == Right
            && !self.laws.associative.is_empty()
            && bank[s].size == bank[t].size
            && (LARGEST_KEPT + 1..LARGEST_READ).contains(&bank[s].size)
            && self.laws.digest(bank, s, None) == self.laws.digest(bank, t, None)
    }
}
