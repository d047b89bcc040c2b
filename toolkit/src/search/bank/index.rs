//! A fingerprint index: terms are filed by what they have at a few fixed positions.

use super::{Bank, Id, Root};

const POSITIONS: [&[usize]; 11] =
    [&[], &[0], &[1], &[2], &[0, 0], &[0, 1], &[1, 0], &[1, 1], &[3], &[0, 0, 0], &[1, 0, 0]];

/// What a term has at a position. A function is `FIRST_FUNCTION` plus its number.
type Feature = u32;
/// The position lies under an unknown or a successor.
const HIDDEN: Feature = 0;
const UNKNOWN: Feature = 1;
const ABSENT: Feature = 2;
const SUCCESSOR: Feature = 3;
const FIRST_FUNCTION: Feature = 4;

const BYTES_PER_BRANCH: usize = 96;

struct IndexBranch<T> {
    /// Sorted by feature.
    children: Vec<(Feature, u32)>,
    entries: Vec<T>,
}

/// An entry is paid for by its size, so it may hold no pointer and no `usize`.
pub(crate) struct Index<T> {
    branches: Vec<IndexBranch<T>>,
}

impl<T> Default for Index<T> {
    fn default() -> Self {
        Index { branches: vec![IndexBranch { children: Vec::new(), entries: Vec::new() }] }
    }
}

fn fingerprint(bank: &Bank, term: Id) -> [Feature; POSITIONS.len()] {
    POSITIONS.map(|path| {
        let mut part = term;
        for &place in path {
            match (bank[part].root, bank.arguments(part).get(place)) {
                (Root::Function(_), Some(&argument)) => part = argument,
                (Root::Function(_), None) => return ABSENT,
                _ => return HIDDEN,
            }
        }
        match bank[part].root {
            Root::Variable(..) => UNKNOWN,
            Root::Plus(_) => SUCCESSOR,
            Root::Function(number) => FIRST_FUNCTION + number,
        }
    })
}

impl<T: Copy> Index<T> {
    pub(crate) fn insert(&mut self, bank: &mut Bank, term: Id, entry: T) {
        let mut branch = 0;
        for feature in fingerprint(bank, term) {
            let next = self.branches.len();
            let children = &mut self.branches[branch].children;
            branch = match children.binary_search_by_key(&feature, |child| child.0) {
                Ok(place) => children[place].1 as usize,
                Err(place) => {
                    children.insert(place, (feature, next as u32));
                    self.branches.push(IndexBranch { children: Vec::new(), entries: Vec::new() });
                    bank.budget.keep(BYTES_PER_BRANCH);
                    next
                }
            };
        }
        bank.budget.keep(4 * size_of::<T>());
        self.branches[branch].entries.push(entry);
    }

    /// The entries whose terms may unify with this one.
    pub(crate) fn unifiable(&self, bank: &mut Bank, term: Id) -> Vec<T> {
        self.find(bank, term, true)
    }

    /// The entries whose terms may have this one as an instance.
    pub(crate) fn more_general(&self, bank: &mut Bank, term: Id) -> Vec<T> {
        self.find(bank, term, false)
    }

    fn find(&self, bank: &mut Bank, term: Id, may_bind: bool) -> Vec<T> {
        let mut found = Vec::new();
        if self.branches.len() > 1 {
            let visits = self.visit(0, &fingerprint(bank, term), may_bind, &mut found);
            bank.budget.spend(3 + visits + found.len() as u64);
        }
        found
    }

    /// Returns how many branches it has visited.
    fn visit(&self, branch: u32, wanted: &[Feature], may_bind: bool, found: &mut Vec<T>) -> u64 {
        let IndexBranch { children, entries } = &self.branches[branch as usize];
        let Some((&feature, rest)) = wanted.split_first() else {
            found.extend(entries);
            return 1;
        };
        let mut visits = 1;
        let is_open = may_bind && feature <= UNKNOWN;
        for &(other, child) in children.iter().take_while(|child| is_open || child.0 <= UNKNOWN) {
            let fits = match (feature, other) {
                (HIDDEN, _) if may_bind => true,
                (_, HIDDEN) => true,
                (HIDDEN | ABSENT, _) | (_, ABSENT) => false,
                _ => true,
            };
            if fits {
                visits += self.visit(child, rest, may_bind, found);
            }
        }
        if feature > UNKNOWN
            && let Ok(place) = children.binary_search_by_key(&feature, |child| child.0)
        {
            visits += self.visit(children[place].1, rest, may_bind, found);
        }
        visits
    }
}
