//! A congruence closure that remembers why it joined two classes.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Term};

use crate::error::Result;
use crate::terms::Terms;

#[derive(Default)]
pub(super) struct Classes {
    pub(super) class: HashMap<Term, Term>,
    members: HashMap<Term, Vec<Term>>,
    /// A forest. Each edge is an equation, or joins two terms whose arguments were joined earlier.
    edges: HashMap<Term, Term>,
}

impl Classes {
    pub(super) fn new(
        terms: &mut Terms,
        roots: &[Term],
        mut pending: Vec<[Term; 2]>,
    ) -> Result<Classes> {
        let (mut classes, mut users) = (Classes::default(), HashMap::<Term, Vec<Term>>::new());
        let mut by_signature = HashMap::new();
        for term in terms.subterms(roots.iter().copied()) {
            terms.spend(32 + terms.children(term).len())?;
            classes.class.insert(term, term);
            classes.members.insert(term, vec![term]);
            for &child in terms.children(term) {
                let of_child = users.entry(child).or_default();
                of_child.extend((of_child.last() != Some(&term)).then_some(term));
            }
            by_signature.insert(classes.signature(terms, term), term);
        }
        // The equations come first, in their order.
        pending.reverse();
        while let Some([mut a, mut b]) = pending.pop() {
            if classes.members[&classes.class[&a]].len() > classes.members[&classes.class[&b]].len()
            {
                (a, b) = (b, a);
            }
            let (small, large) = (classes.class[&a], classes.class[&b]);
            if small == large {
                continue;
            }
            classes.hang(a, b);
            let moved = classes.members.remove(&small).unwrap_or_default();
            classes.class.extend(moved.iter().map(|&member| (member, large)));
            for &user in moved.iter().filter_map(|member| users.get(member)).flatten() {
                terms.spend(8 + terms.children(user).len())?;
                pending.push([
                    user,
                    *by_signature.entry(classes.signature(terms, user)).or_insert(user),
                ]);
            }
            classes.members.entry(large).or_default().extend(moved);
        }
        Ok(classes)
    }

    fn signature(&self, terms: &Terms, term: Term) -> (Head, Vec<Term>) {
        (terms.head(term), terms.children(term).iter().map(|child| self.class[child]).collect())
    }

    /// Makes a term the root of its tree, and hangs it below another.
    fn hang(&mut self, mut term: Term, mut below: Term) {
        while let Some(next) = self.edges.insert(term, below) {
            (term, below) = (next, term);
        }
    }

    /// The terms from s to t along the edges, or none if they were not joined.
    pub(super) fn path(&self, terms: &mut Terms, s: Term, t: Term) -> Result<Vec<Term>> {
        // Both ends climb in turn, so that the cost is the length of the path.
        let (mut trails, mut seen) = ([vec![s], vec![t]], HashSet::<Term>::from_iter([s, t]));
        loop {
            terms.spend(4)?;
            let before = seen.len();
            for end in [0, 1] {
                let Some(&next) = trails[end].last().and_then(|top| self.edges.get(top)) else {
                    continue;
                };
                if !seen.insert(next) {
                    let parts = trails
                        .map(|trail| trail.into_iter().take_while(|&term| term != next).collect());
                    let [from_s, from_t]: [Vec<Term>; 2] = parts;
                    return Ok(from_s
                        .into_iter()
                        .chain([next])
                        .chain(from_t.into_iter().rev())
                        .collect());
                }
                trails[end].push(next);
            }
            if seen.len() == before {
                return Ok(Vec::new());
            }
        }
    }
}
