//! Axioms, cut, rewriting, and the rules for the connectives.
//!
//! Weakening and contraction are free, so a rule fits a line if its principal formula is there,
//! and its auxiliary formulas are all that the premises have beyond the line.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Error, Head, Leaf, Rule, Side};

use super::LineChecker;
use super::goal::{Goal, GoalEntry, LinePremise, misuse, placed, statement_of};
use crate::error::{Failure, Result};
use crate::proof::{Derived, side_name};
use crate::read::silk::rules::Connective;

/// How many of a line's new formulas a failed rewrite shows in normal form.
const MOST_NORMAL_FORMS: usize = 3;

impl LineChecker<'_> {
    pub(super) fn axiom(&mut self, goal: &Goal) -> Result<Derived> {
        if let Some(&formula) = goal.stated.right.iter().find(|&&formula| goal.has((Left, formula)))
        {
            return self.proof.axiom(formula);
        }
        for (side, head, leaf) in
            [(Right, Head::True, Leaf::True), (Left, Head::False, Leaf::False)]
        {
            if goal.has((side, self.proof.terms.make(head, &[])?)) {
                return self.proof.leaf(leaf, None);
            }
        }
        Err(Failure::rejected(format!(
            "ax needs one formula on both sides, true on the right or false on the left, and {} \
             has none of these",
            self.proof.terms.show_sequent(goal.stated)
        )))
    }

    pub(super) fn structural(
        &self,
        name: &str,
        goal: &Goal,
        premise: LinePremise,
    ) -> Result<Derived> {
        let Some(&stray) = goal.strays(premise.derived).first() else {
            return Ok(premise.derived.clone());
        };
        let terms = &self.proof.terms;
        let message = format!("{name} keeps every formula, but {}", premise.surplus(terms, stray));
        Err(misuse(terms, message, &[premise]))
    }

    pub(super) fn rewrite(&mut self, goal: &Goal, premise: LinePremise) -> Result<Derived> {
        let surplus = |outcome: &Result<Derived>| match outcome.as_ref().err()?.kernel_error()? {
            Error::Surplus(side, formula) => Some((side, formula)),
            _ => None,
        };
        let target = goal.with_axioms_of(premise.derived);
        let mut outcome = self.proof.fit_by_rewriting(premise.derived.clone(), &target);
        if let Some((Left, _)) = surplus(&outcome) {
            outcome = self.proof.fit_by_rewriting(premise.derived.clone(), &goal.with_all_axioms());
        }
        let Some((side, old)) = surplus(&outcome) else { return outcome };

        let terms = &mut self.proof.terms;
        let message = format!(
            "{} has {}, and no formula on the {} of this line has the same normal form",
            premise.name(),
            placed(terms, (side, old)),
            side_name(side)
        );
        let mut failure = Failure::rejected(format!("rewrite does not apply: {message}"));
        let new = goal.stated.formulas().filter(|&entry| entry.0 == side && !premise.has(entry));
        for formula in [old].into_iter().chain(new.map(|entry| entry.1).take(MOST_NORMAL_FORMS)) {
            let normal = terms.store.normalize(formula)?;
            // A member of `and def` prints like the tagged symbol that it unfolds to.
            let is_normal = normal == formula || terms.is_only_tagged(formula, normal);
            let (formula, normal) = (terms.show(formula), terms.show(normal));
            failure = failure.note(match is_normal {
                true => format!("{formula} is in normal form"),
                false => format!("{formula} has the normal form {normal}"),
            });
        }
        Err(failure)
    }

    pub(super) fn cut(&mut self, goal: &Goal, premises: [LinePremise; 2]) -> Result<Derived> {
        let [first, second] = premises;
        let strays = premises.map(|premise| goal.strays(premise.derived));
        let on =
            |side: Side, strays: &[GoalEntry]| strays.iter().find(|s| s.0 == side).map(|s| s.1);
        let mut shared =
            first.line.sequent.right.iter().copied().filter(|&f| second.has((Left, f)));
        let formula = (shared.clone().find(|&f| !goal.has((Right, f)) || !goal.has((Left, f))))
            .or(on(Right, &strays[0]))
            .or(on(Left, &strays[1]))
            .or_else(|| shared.next());
        let taken =
            [Right, Left].map(|side| Vec::from_iter(formula.map(|formula| (side, formula))));
        let Some((at, stray)) = first_unused(&strays, &taken) else {
            // Where the premises offer no formula, any will do: it is weakened into both.
            let formula = formula.map_or_else(|| self.proof.terms.make(Head::True, &[]), Ok)?;
            return self.infer(Rule::Cut(formula), &premises);
        };
        let terms = &self.proof.terms;
        let message = format!(
            "cut removes {} from the right of {} and the left of {}, but {}",
            formula.map_or("one formula".to_owned(), |formula| terms.show(formula)),
            first.name(),
            second.name(),
            premises[at].surplus(terms, stray)
        );
        let failure = misuse(terms, message, &premises);
        let is_swapped =
            matches!((&strays[0][..], &strays[1][..]), ([(Left, a)], [(Right, b)]) if a == b);
        Err(if is_swapped { failure.note(SWAPPED) } else { failure })
    }

    pub(super) fn connective(
        &mut self,
        name: &str,
        Connective { side, head, rule }: Connective,
        goal: &Goal,
        premises: &[LinePremise],
    ) -> Result<Derived> {
        let strays: Vec<_> = premises.iter().map(|premise| goal.strays(premise.derived)).collect();
        // Best is a formula that uses up the strays, then one whose parts are in the premises.
        let mut best = None;
        for formula in goal.with_heads(&self.proof.terms, side, &[head]) {
            self.proof.terms.spend(4)?;
            let taken = self.proof.auxiliaries(rule(formula))?;
            let parts =
                || taken.iter().zip(premises).flat_map(|(t, p)| t.iter().map(|&e| p.has(e)));
            let fault = first_unused(&strays, &taken);
            let is_old = premises.iter().any(|premise| premise.has((side, formula)));
            let rank = (fault.is_some(), parts().filter(|&is_there| !is_there).count(), is_old);
            if best.as_ref().is_none_or(|&(known, _, _)| rank < known) {
                best = Some((rank, formula, fault));
            }
            if !rank.0 && rank.1 == 0 {
                break;
            }
        }
        let (_, formula, fault) = best.ok_or_else(|| no_principal(name, head, side))?;
        let Some((at, stray)) = fault else { return self.infer(rule(formula), premises) };

        let taken = self.proof.auxiliaries(rule(formula))?;
        let terms = &self.proof.terms;
        let parts: Vec<String> = taken[at].iter().map(|&entry| placed(terms, entry)).collect();
        let message = format!(
            "to introduce {}, {name} takes {} from {}, but {}",
            terms.show(formula),
            parts.join(" and "),
            premises[at].name(),
            premises[at].surplus(terms, stray)
        );
        let failure = misuse(terms, message, premises);
        let swapped: Vec<_> = strays.into_iter().rev().collect();
        Err(if first_unused(&swapped, &taken).is_none() { failure.note(SWAPPED) } else { failure })
    }

    /// Applies a rule, once each premise has its auxiliary formulas as often as the rule takes them.
    pub(super) fn infer(&mut self, rule: Rule, premises: &[LinePremise]) -> Result<Derived> {
        let [in_first, in_second] = self.proof.auxiliaries(rule)?;
        let first = self.prepare(premises[0], &in_first)?;
        let Some(&second) = premises.get(1) else { return self.proof.unary(rule, first) };
        let second = self.prepare(second, &in_second)?;
        self.proof.binary(rule, first, second)
    }

    pub(super) fn prepare(&mut self, premise: LinePremise, taken: &[GoalEntry]) -> Result<Derived> {
        let context = premise.derived.sequent.formulas().filter(|entry| !taken.contains(entry));
        self.proof.fit(premise.derived.clone(), &statement_of(context.chain(taken.iter().copied())))
    }
}

const SWAPPED: &str = "the premises fit in the other order";

/// The first stray formula that the rule does not take, with the position of its premise.
fn first_unused(
    strays: &[Vec<GoalEntry>],
    taken: &[Vec<GoalEntry>; 2],
) -> Option<(usize, GoalEntry)> {
    strays.iter().zip(taken).enumerate().find_map(|(at, (strays, taken))| {
        strays.iter().find(|stray| !taken.contains(stray)).map(|&stray| (at, stray))
    })
}

pub(super) fn no_principal(name: &str, head: Head, side: Side) -> Failure {
    let kind = match head {
        Head::Not => "a negation",
        Head::And => "a conjunction",
        Head::Or => "a disjunction",
        Head::Implies => "an implication",
        Head::Forall(_) => "a universal formula",
        _ => "an existential formula",
    };
    let side = side_name(side);
    Failure::rejected(format!(
        "{name} introduces {kind} on the {side}, and this line has none there"
    ))
}
