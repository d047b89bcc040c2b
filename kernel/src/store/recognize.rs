//! A short cut for the quantifier rules. Their premise holds the instance A(t), which is quicker
//! to recognise than to make. Where this fails, the rule makes it.

use crate::store::intern::Terms;
use crate::store::node::Node;
use crate::{Head, Result, Sort, Store, Term};

/// How many pairs of nodes one search may open. This also bounds its recursion.
const FUEL: usize = 32;

struct Search<'a> {
    terms: &'a Terms,
    witness: Term,
    sort: Sort,
    fuel: usize,
}

impl Store {
    /// What [`Store::instantiate`] gives, if that is a candidate and a quick look shows it.
    #[inline(always)]
    pub(crate) fn recognize(
        &mut self,
        quantified: Term,
        witness: Term,
        candidates: impl Iterator<Item = Term>,
    ) -> Result<Option<Term>> {
        let is_closed = |term, sort| self.require_closed(term, sort).is_ok();
        let Some(sort) = self.terms.get(quantified).and_then(Node::binds) else { return Ok(None) };
        if !is_closed(quantified, Sort::Prop) || !is_closed(witness, sort) {
            return Ok(None);
        }
        let body = self.terms.node(quantified).ends[0];
        let mut search = Search { terms: &self.terms, witness, sort, fuel: FUEL };
        let mut found = None;
        for candidate in candidates {
            if is_closed(candidate, Sort::Prop) && search.fits(body, candidate, 0) {
                found = Some(candidate);
                break;
            }
        }
        self.budget.work(FUEL - search.fuel).and(Ok(found))
    }
}

impl Search<'_> {
    /// Whether `part` of the body becomes `target`, where both lie under `depth` quantifiers of
    /// the sort. It says no, too, at a wide term, and where sums were merged.
    fn fits(&mut self, mut part: Term, mut target: Term, mut depth: u32) -> bool {
        // The target has no loose index, so a part that equals it stays as it is.
        while part != target {
            let (node, other) = (self.terms.node(part), self.terms.node(target));
            if !node.has_head_of(other) || self.fuel == 0 {
                let loose = Node::narrow(Head::Bound(self.sort, depth), self.sort, &[]);
                return target == self.witness && loose.is_some_and(|it| it.has_head_of(node));
            }
            self.fuel -= 1;
            match node.children() {
                Ok([_]) => depth += u32::from(node.binds() == Some(self.sort)),
                Ok(&[first, _]) if self.fits(first, other.ends[0], depth) => {}
                _ => return false,
            }
            (part, target) = (node.ends[1], other.ends[1]);
        }
        true
    }
}
