//! The rule `congruence`: a congruence closure that remembers why it joined two classes.

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Term};

use super::equality::Replacement;
use super::sets::negated;
use super::step::{SequentStep, StepChecker};
use crate::error::Result;
use crate::proof::{Derived, Signed, connective_rule, opposite};
use crate::terms::Terms;

#[derive(Default)]
pub(super) struct Classes {
    class: HashMap<Term, Term>,
    members: HashMap<Term, Vec<Term>>,
    /// A forest. Each edge is an equation, or joins two terms whose arguments were joined earlier.
    edges: HashMap<Term, Term>,
}

impl Classes {
    fn new(terms: &mut Terms, roots: &[Term], mut pending: Vec<[Term; 2]>) -> Result<Classes> {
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

impl StepChecker<'_, '_> {
    pub(super) fn congruence(&mut self, step: &SequentStep) -> Result<Derived> {
        // Each formula without its negations, and the negations from the outside in.
        let mut literals: Vec<(Signed, Vec<Signed>)> = Vec::new();
        for (mut side, mut formula) in step.stated.formulas() {
            let mut negations = Vec::new();
            while let Some(operand) = negated(&self.proof.terms, formula) {
                negations.push((side, formula));
                (side, formula) = (opposite(side), operand);
            }
            self.proof.terms.spend(4 * negations.len())?;
            literals.push(((side, formula), negations));
        }
        let on = |side| {
            literals.iter().map(|literal| literal.0).filter(move |f| f.0 == side).map(|f| f.1)
        };
        let (left, right): (Vec<Term>, Vec<Term>) = (on(Left).collect(), on(Right).collect());
        let given = left.iter().copied().filter(|&f| self.equation_sides(f).is_some()).collect();
        let equations = left.iter().filter_map(|&formula| self.equation_sides(formula)).collect();
        let classes =
            Classes::new(&mut self.proof.terms, &[&left[..], &right].concat(), equations)?;

        let by_class: HashMap<Term, Term> = left.iter().map(|&f| (classes.class[&f], f)).collect();
        let goal = right.iter().find_map(|&formula| match self.equation_sides(formula) {
            Some([s, t]) if classes.class[&s] == classes.class[&t] => Some([s, t]),
            _ => Some([*by_class.get(&classes.class[&formula])?, formula]),
        });
        let missing = "equations on the left that make two opposite formulas, or the two sides of a goal, equal";
        let goal = goal.ok_or_else(|| step.needs(missing))?;
        let mut line = self.replace(&mut Replacement::new(given, Some(classes)), goal)?;
        for ((side, formula), negations) in literals {
            if line.sequent.contains(side, formula) && !step.has((side, formula)) {
                for (side, negation) in negations.into_iter().rev() {
                    line =
                        self.proof.apply(connective_rule(side, Head::Not)(negation), line, None)?;
                }
            }
        }
        Ok(line)
    }
}
