//! A short cut for the quantifier rules. Their premise holds the instance A(t), which is quicker
//! to recognise than to make. Where this fails, the rule makes it.

use crate::{Head, Result, Sort, Store, Term};

/// How many pairs of nodes one search may open. This also bounds its recursion.
const FUEL: usize = 32;

struct Search<'a> {
    store: &'a Store,
    witness: Term,
    sort: Sort,
    fuel: usize,
}

impl Store {
    /// What [`Store::instantiate`] gives. It is quicker if that is one of the candidates.
    #[inline(always)]
    pub(crate) fn instantiate_among(
        &mut self,
        quantified: Term,
        witness: Term,
        candidates: impl Iterator<Item = Term>,
    ) -> Result<Term> {
        let (sort, body) = self.body_for(quantified, witness)?;
        let mut search = Search { store: self, witness, sort, fuel: FUEL };
        let mut found = None;
        for candidate in candidates {
            let is_closed = self.require_closed(candidate, Sort::Prop).is_ok();
            if is_closed && search.fits(body, candidate, 0) {
                found = Some(candidate);
                break;
            }
        }
        self.budget.work(FUEL - search.fuel)?;
        found.map_or_else(|| self.instantiate(quantified, witness), Ok)
    }
}

impl Search<'_> {
    /// Whether `part` of the body becomes `target`, where both lie under `depth` quantifiers of
    /// the sort. It says no, too, at a wide term, and where sums were merged.
    fn fits(&mut self, mut part: Term, mut target: Term, mut depth: u32) -> bool {
        // The target has no loose index, so a part that equals it stays as it is.
        while part != target {
            let (node, other) = (self.store.node(part), self.store.node(target));
            if !node.has_head_of(other) || self.fuel == 0 {
                return target == self.witness && node.head() == Ok(Head::Bound(self.sort, depth));
            }
            self.fuel -= 1;
            match node.children() {
                Ok([_]) => depth += u32::from(node.binds(self.sort)),
                Ok(&[first, _]) if self.fits(first, other.ends[0], depth) => {}
                _ => return false,
            }
            (part, target) = (node.ends[1], other.ends[1]);
        }
        true
    }
}
