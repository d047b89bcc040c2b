//! `refl` and `subst`. The identity of a substitution, and its places, are found by comparing.

use hashbrown::HashMap;
use silk_kernel::Side::Left;
use silk_kernel::{Head, Sort, Term};

use super::LineChecker;
use super::goal::{Goal, GoalEntry, LinePremise, misuse, placed};
use super::law::{LawInstance, as_law};
use crate::error::{Failure, Result};
use crate::proof::{Derived, side_name};
use crate::terms::Terms;

const IDENTITIES: [Head; 2] = [Head::Equals(Sort::Ind), Head::Equals(Sort::Nat)];
const UNIVERSALS: [Head; 2] = [Head::Forall(Sort::Ind), Head::Forall(Sort::Nat)];

/// Two terms that one substitution relates: as it was, and as it is to be.
type Change = [Term; 2];

/// A change in two passes, each a term with a hole at its places. The first puts t for s, and the
/// second, in what that gives, s for t.
type Passes = [Term; 2];

impl LineChecker<'_> {
    pub(super) fn reflexivity(&mut self, goal: &Goal) -> Result<Derived> {
        let terms = &self.proof.terms;
        let mut identities = goal.stated.right.iter().filter_map(|&f| terms.as_identity(f));
        if let Some([term, _]) = identities.clone().find(|[s, t]| s == t) {
            return self.proof.reflexivity(term);
        }
        let found = match identities.next() {
            Some([s, t]) => format!("but {} and {} differ", terms.show(s), terms.show(t)),
            None => "and this line has no identity there".to_owned(),
        };
        Err(Failure::rejected(format!("refl needs t = t on the right, {found}"))
            .note("refl does not compute: rewrite can change a side of t = t afterwards"))
    }

    pub(super) fn substitution(&mut self, goal: &Goal, premise: LinePremise) -> Result<Derived> {
        let strays = goal.strays(premise.derived);
        let terms = &self.proof.terms;
        let is_law = |&formula: &Term| as_law(terms, formula).is_some();
        let laws = UNIVERSALS.iter().flat_map(|&head| goal.axioms.with_head(head));
        let mut sources = Vec::from_iter(goal.with_heads(terms, Left, &IDENTITIES));
        sources.extend(laws.copied().filter(is_law));
        let Some(&first) = sources.first() else {
            let message = "subst needs an identity s = t on the left of this line, or as an \
                           axiom, and there is none";
            return Err(misuse(terms, message.to_owned(), &[premise]));
        };
        let Some(&first_stray) = strays.first() else { return Ok(premise.derived.clone()) };

        // The identity that accounts for the most formulas explains a failure best.
        let mut best = (0, first);
        for &source in &sources {
            for instance in self.identities_from(source, first_stray, goal)? {
                let (identity, mut changes) = (instance.identity, Vec::new());
                for &stray in &strays {
                    let Some(passes) = self.change_into_goal(stray, identity, goal)? else { break };
                    changes.push((stray, passes));
                }
                if changes.len() == strays.len() {
                    let mut line = premise.derived.clone();
                    for (stray, passes) in changes {
                        line = self.substitute(line, stray, identity, passes)?;
                    }
                    return self.close_law(line, &instance);
                } else if changes.len() > best.0 {
                    best = (changes.len(), identity);
                }
            }
        }
        let (terms, stray) = (&self.proof.terms, strays[best.0]);
        let others = if best.0 == 0 && sources.len() > 1 { ", or another identity," } else { "" };
        let message = format!(
            "{} has {}, and subst with {}{others} makes no formula on the {} of this line from it",
            premise.name(),
            placed(terms, stray),
            terms.show(best.1),
            side_name(stray.0)
        );
        Err(misuse(terms, message, &[premise])
            .note("a line uses one identity, and never replaces a term with a bound variable"))
    }

    /// The identity itself or, of an axiom with variables, the instances that may change the formula.
    fn identities_from(
        &mut self,
        source: Term,
        (side, old): GoalEntry,
        goal: &Goal,
    ) -> Result<Vec<LawInstance>> {
        let terms = &mut self.proof.terms;
        if terms.as_identity(source).is_some() {
            return Ok(vec![LawInstance::plain(source)]);
        }
        terms.spend(goal.stated.left.len() + goal.stated.right.len())?;
        let mut instances = Vec::new();
        for new in goal.with_heads(terms, side, &[terms.head(old)]) {
            instances.extend(self.instances_between(source, [old, new])?);
        }
        Ok(instances)
    }

    /// How the identity turns the formula into one that the goal has on the same side.
    fn change_into_goal(
        &mut self,
        (side, old): GoalEntry,
        identity: Term,
        goal: &Goal,
    ) -> Result<Option<Passes>> {
        let terms = &mut self.proof.terms;
        let sides = terms.as_identity(identity).expect("only identities are tried");
        terms.spend(goal.stated.left.len() + goal.stated.right.len())?;
        for new in goal.with_heads(terms, side, &[terms.head(old)]) {
            if let Some(passes) = passes(terms, [old, new], sides)? {
                return Ok(Some(passes));
            }
        }
        Ok(None)
    }

    fn substitute(
        &mut self,
        mut line: Derived,
        (side, mut formula): GoalEntry,
        identity: Term,
        passes: Passes,
    ) -> Result<Derived> {
        let [s, t] = self.proof.terms.as_identity(identity).expect("only identities are tried");
        for (pass, value) in passes.into_iter().zip([t, s]) {
            if pass != formula {
                let terms = &mut self.proof.terms;
                let hole = hole_for(terms, s)?;
                let places = terms.quantify(Head::Forall, hole, pass)?;
                formula = terms.store.instantiate(places, value)?;
                line = self.proof.substitute(line, (side, formula), identity, places)?;
            }
        }
        Ok(line)
    }
}

/// No line holds a slot, so one can mark the places.
fn hole_for(terms: &mut Terms, term: Term) -> Result<Term> {
    terms.make(Head::Slot(terms.sort(term), 0), &[])
}

/// The passes that make the change, if its terms differ only by s for t and t for s. Those two are
/// closed, so a term with a bound variable is neither.
fn passes(terms: &mut Terms, root: Change, [s, t]: [Term; 2]) -> Result<Option<Passes>> {
    let hole = hole_for(terms, s)?;
    let mut found: HashMap<Change, Passes> = HashMap::new();
    let mut stack = vec![(root, false)];
    while let Some((change @ [old, new], has_children_done)) = stack.pop() {
        terms.spend(4)?;
        let parts = terms.children(old).iter().zip(terms.children(new)).map(|(&a, &b)| [a, b]);
        let passes = if has_children_done {
            let [first, second] =
                [0, 1].map(|pass| Vec::from_iter(parts.clone().map(|part| found[&part][pass])));
            [terms.remake(old, &first)?, terms.remake(new, &second)?]
        } else if found.contains_key(&change) {
            continue;
        } else if old == new {
            change
        } else if let Some(count) = successors_above(terms, change, [s, t]) {
            [with_successors(terms, hole, count)?, new]
        } else if let Some(count) = successors_above(terms, change, [t, s]) {
            [old, with_successors(terms, hole, count)?]
        } else if terms.head(old) == terms.head(new) {
            stack.push((change, true));
            stack.extend(parts.map(|part| (part, false)));
            continue;
        } else {
            return Ok(None);
        };
        found.insert(change, passes);
    }
    Ok(Some(found[&root]))
}

/// The k for which the change is from `from + k` to `to + k`. So 2 is found in 5, and n + 1 in n + 3.
fn successors_above(terms: &Terms, [old, new]: Change, [from, to]: Change) -> Option<u64> {
    let above = |whole, part| {
        let ((base, count), (inner, fewer)) = (terms.split_plus(whole), terms.split_plus(part));
        count.checked_sub(fewer).filter(|_| base == inner)
    };
    above(old, from).filter(|&count| above(new, to) == Some(count))
}

/// The term may be an individual, if the count is 0.
fn with_successors(terms: &mut Terms, term: Term, count: u64) -> Result<Term> {
    if count == 0 { Ok(term) } else { terms.make(Head::Plus(count), &[term]) }
}
