//! Subsumption, and the resolution steps whose result subsumes a premise.

use super::Saturation;
use crate::search::bank::Bank;
use crate::search::clause::{Draft, Literal, Workspace};

/// One test gives up after trying so many pairs of literals.
const MOST_PAIRS: u32 = 2000;

/// The mask and the size of a clause. One that subsumes it has no more of either.
pub(super) fn signature(bank: &Bank, literals: &[Literal]) -> (u64, u64) {
    let nodes = literals.iter().map(|literal| &bank[literal.atom]);
    nodes.fold((0, 0), |(mask, size), node| (mask | node.mask, size + u64::from(node.size)))
}

/// An attempt to map the literals of one clause to distinct literals of another.
struct Embedding<'a> {
    targets: &'a [Literal],
    is_taken: Vec<bool>,
    /// The one target, if any, that is met with its sign turned.
    turned: Option<usize>,
    pairs_left: u32,
}

impl Saturation {
    /// Drops the literals that an active clause resolves away. Says whether none subsumes it.
    pub(super) fn simplify_by_active(&self, space: &mut Workspace, draft: &mut Draft) -> bool {
        let (mask, size) = signature(&space.bank, &draft.literals);
        let wide = if draft.literals.len() > 1 { &self.wide[..] } else { &[] };
        space.bank.budget.spend(wide.len() as u64 / 4);
        for other in wide.iter().map(|&number| &self.active[number as usize]) {
            if other.mask == 0 || other.mask & !mask != 0 || other.size > size {
                continue;
            }
            match self.embed(space, &other.clause.literals, &draft.literals) {
                None => {}
                Some(None) => return false,
                Some(Some(place)) => {
                    draft.literals.remove(place);
                    draft.cite_matched(&mut space.bank, &space.matcher, &other.clause);
                }
            }
        }
        true
    }

    /// Removes the active clauses that the newest one subsumes, and sends back those it shortens.
    pub(super) fn simplify_others(&mut self, space: &mut Workspace, newest: u32) {
        let own = &self.active[newest as usize];
        let (clause, mask, size) = (own.clause.clone(), own.mask, own.size);
        // No other unit is an instance of a ground one.
        let is_ground_unit = clause.literals.len() == 1 && clause.unknowns.is_empty();
        let count = if is_ground_unit { self.wide.len() } else { newest as usize };
        space.bank.budget.spend(count as u64 / 4);
        for place in 0..count {
            let number = if is_ground_unit { self.wide[place] as usize } else { place };
            let other = &self.active[number];
            if other.mask == 0 || mask & !other.mask != 0 || size > other.size {
                continue;
            }
            let Some(turned) = self.embed(space, &clause.literals, &other.clause.literals) else {
                continue;
            };
            self.active[number].mask = 0;
            if let Some(place) = turned {
                let mut draft = Draft::of(&self.active[number].clause);
                draft.literals.remove(place);
                draft.cite_matched(&mut space.bank, &space.matcher, &clause);
                self.add(space, draft);
            }
        }
    }

    /// Whether an instance of the patterns is among the targets, and if one sign had to be turned
    /// for that, where. The matcher then has the instance.
    fn embed(
        &self,
        space: &mut Workspace,
        patterns: &[Literal],
        targets: &[Literal],
    ) -> Option<Option<usize>> {
        space.bank.budget.spend(2);
        if patterns.len() > targets.len() {
            return None;
        }
        space.matcher.undo(0);
        let is_taken = vec![false; targets.len()];
        let mut embedding = Embedding { targets, is_taken, turned: None, pairs_left: MOST_PAIRS };
        let is_found = self.extend(space, patterns, &mut embedding);
        space.bank.budget.spend(u64::from(MOST_PAIRS - embedding.pairs_left));
        is_found.then_some(embedding.turned)
    }

    fn extend(&self, space: &mut Workspace, patterns: &[Literal], so_far: &mut Embedding) -> bool {
        let Some((pattern, rest)) = patterns.split_first() else { return true };
        for (place, target) in so_far.targets.iter().enumerate() {
            let Some(pairs_left) = so_far.pairs_left.checked_sub(1) else { return false };
            so_far.pairs_left = pairs_left;
            let (turns, turned) = (target.side != pattern.side, so_far.turned);
            if so_far.is_taken[place]
                || (turns && turned.is_some())
                || space.bank[pattern.atom].root != space.bank[target.atom].root
            {
                continue;
            }
            so_far.is_taken[place] = true;
            so_far.turned = if turns { Some(place) } else { turned };
            for reading in self.equality.readings(&mut space.bank, target.atom) {
                let mark = space.matcher.mark();
                if space.matcher.matches(&mut space.bank, pattern.atom, reading)
                    && self.extend(space, rest, so_far)
                {
                    return true;
                }
                space.matcher.undo(mark);
            }
            (so_far.is_taken[place], so_far.turned) = (false, turned);
        }
        false
    }
}
