//! The facts about identity that a refutation may cite. Each has a short proof for any terms.

use super::bank::{Bank, Id};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum IdentityLaw {
    /// s = t ⊢ A(s) ↔ A(t), for an atom A that has [`Bank::gap`] where the two stand.
    Leibniz([Id; 2], Id),
    /// s + k = t + k ⊢ s = t
    Injective([Id; 2], u64),
    /// s + 1 = 0 ⊢
    NotZero(Id),
    /// s + k = s ⊢
    NoCycle(Id, u64),
    /// ⊢ t = 0, ∃y. t = y + 1
    Cases(Id),
}

impl IdentityLaw {
    /// The law that puts `new` for the subterm of the atom at the path.
    pub(super) fn replacement(bank: &mut Bank, atom: Id, path: &[u32], new: Id) -> Self {
        let old = path.iter().fold(atom, |term, &place| bank.argument(term, place as usize));
        let gap = bank.gap(bank[old].kind);
        IdentityLaw::Leibniz([old, new], bank.put_at(atom, path, gap))
    }

    /// The law that gives s = t ⊢ s + k = t + k.
    pub(super) fn successors(bank: &mut Bank, [s, t]: [Id; 2], k: u64) -> Self {
        let gap = bank.gap(bank[s].kind);
        let sides = [s, gap].map(|side| bank.plus(side, k));
        IdentityLaw::Leibniz([s, t], bank.identity(sides))
    }

    pub(super) fn map(self, mut image: impl FnMut(Id) -> Id) -> Self {
        match self {
            Self::Leibniz(sides, atom) => Self::Leibniz(sides.map(&mut image), image(atom)),
            Self::Injective(sides, k) => Self::Injective(sides.map(image), k),
            Self::NotZero(s) => Self::NotZero(image(s)),
            Self::NoCycle(s, k) => Self::NoCycle(image(s), k),
            Self::Cases(t) => Self::Cases(image(t)),
        }
    }
}
