//! Finds out which laws of equality the clauses imply, by a short search for each.

use hashbrown::HashSet;
use silk_kernel::Side::{Left, Right};

use super::bank::{Bank, BankHead, Id, Meaning, Root};
use super::clause::{
    Clause, ClausePremise, ClauseStep, Draft, Literal, Outcome, StepId, Workspace,
};
use super::equality::{EqualityLaws, Equivalence, EquivalenceSteps, symbol};
use super::ground::Grounder;
use super::saturation::{Saturation, Strategy};

/// A law must follow within so many ticks.
const TICKS_PER_LAW: u64 = 40_000;
/// All the laws together may take this fraction of the budget.
const BUDGET_DIVISOR: u64 = 4;
const LARGEST_AXIOM_ATOM: u32 = 24;

/// `preferred` has the roots of the predicates that are called `=`.
pub(super) fn find_laws(
    space: &mut Workspace,
    clauses: &[Clause],
    preferred: &[Root],
) -> EqualityLaws {
    let budget = &space.bank.budget;
    let end = budget.ticks() + budget.ticks_left() / BUDGET_DIVISOR;
    let axioms: Vec<&Clause> = clauses.iter().filter(|c| may_be_axiom(&space.bank, c)).collect();
    let atoms: Vec<Id> = axioms.iter().flat_map(|c| &c.literals).map(|l| l.atom).collect();
    let mut seen = HashSet::new();
    let mut samples = space.bank.subterms(&atoms, |node| !node.is_ground);
    samples.retain(|&term| seen.insert(symbol(&space.bank, term)));
    samples.sort_by_key(|&term| !preferred.contains(&space.bank[term].root));

    let mut finder = Finder { space, axioms, end, equality: EqualityLaws::default() };
    samples.iter().for_each(|&sample| finder.try_equivalence(sample));
    for &sample in &samples {
        for place in 0..finder.space.bank.arity(sample) {
            finder.try_congruence(sample, place);
        }
    }
    finder.equality
}

/// Whether a clause has one conclusion, and says nothing of any particular term.
fn may_be_axiom(bank: &Bank, clause: &Clause) -> bool {
    let is_general = |literal: &Literal| {
        let mut arguments = bank.arguments(literal.atom).iter();
        bank[literal.atom].size <= LARGEST_AXIOM_ATOM
            && arguments.all(|&argument| {
                let is_unknown = |&term: &Id| bank.as_variable(term).is_some();
                !bank[argument].is_ground && bank.arguments(argument).iter().all(is_unknown)
            })
    };
    !clause.unknowns.is_empty()
        && clause.unknowns.iter().all(|&unknown| bank[unknown].kind != BankHead::Index)
        && clause.literals.iter().filter(|literal| literal.side == Right).count() == 1
        && clause.literals.iter().all(is_general)
}

struct Finder<'a> {
    space: &'a mut Workspace,
    axioms: Vec<&'a Clause>,
    end: u64,
    equality: EqualityLaws,
}

impl Finder<'_> {
    fn try_equivalence(&mut self, sample: Id) {
        let bank = &mut self.space.bank;
        let (root, &[first, second]) = (bank[sample].root, bank.arguments(sample)) else { return };
        let kind = bank[first].kind.widened();
        if bank[sample].kind != BankHead::Prop
            || bank.head(sample).is_none()
            || kind != bank[second].kind.widened()
            || self.equality.of_term(bank, first).is_some()
        {
            return;
        }
        let [x, y, z] = [1, 2, 3].map(|number| bank.arbitrary(kind, number));
        let [xx, xy, yx, yz, xz] =
            [[x, x], [x, y], [y, x], [y, z], [x, z]].map(|sides| bank.make(root, &sides));
        if let Some(reflexivity) = self.derive(&[], xx, 1)
            && let Some(symmetry) = self.derive(&[xy], yx, 2)
            && let Some(transitivity) = self.derive(&[xy, yz], xz, 3)
        {
            let steps = Some(EquivalenceSteps { reflexivity, symmetry, transitivity });
            let equivalence = Equivalence { root, kind, steps };
            self.equality.equivalences.push(equivalence);
        }
    }

    fn try_congruence(&mut self, sample: Id, place: usize) -> Option<()> {
        let bank = &mut self.space.bank;
        if self.equality.of_atom(bank, sample).is_some() {
            return None;
        }
        let kinds: Vec<BankHead> = bank.arguments(sample).iter().map(|&a| bank[a].kind).collect();
        let mut constants: Vec<Id> = (kinds.iter().chain([&kinds[place]]).zip(1..))
            .map(|(kind, number)| bank.arbitrary(kind.widened(), number))
            .collect();
        let (new, root) = (constants.pop()?, symbol(bank, sample));
        let before = bank.make(root, &constants);
        let after = bank.with_argument(before, place, new);
        let mut premises = vec![self.equality.equation(bank, constants[place], new)?];
        let conclusion = if bank[sample].kind == BankHead::Prop {
            premises.push(before);
            after
        } else {
            self.equality.equation(bank, before, after)?
        };
        let law = self.derive(&premises, conclusion, constants.len() as u32 + 1)?;
        self.equality.congruences.insert((root, place), law);
        Some(())
    }

    /// Derives a law that is stated for arbitrary constants, numbered from 1. They become the
    /// unknowns of its step.
    fn derive(&mut self, premises: &[Id], conclusion: Id, constants: u32) -> Option<StepId> {
        let space = &mut *self.space;
        if space.bank.budget.ticks() >= self.end {
            return None;
        }
        let assumed = premises.iter().map(|&atom| Literal { side: Right, atom });
        let (mut clauses, mut mask) = (Vec::new(), 0);
        for literal in assumed.chain([Literal { side: Left, atom: conclusion }]) {
            mask |= space.bank[literal.atom].mask;
            let mut draft =
                Draft { literals: vec![literal], is_from_goal: true, ..Draft::default() };
            draft.normalize(&mut space.bank);
            clauses.extend(space.finish(draft, &mut HashSet::new()));
        }
        let is_relevant = |clause: &&&Clause| {
            clause.literals.iter().all(|literal| space.bank[literal.atom].mask & !mask == 0)
        };
        clauses.extend(self.axioms.iter().filter(is_relevant).map(|&clause| clause.clone()));
        space.bank.budget.spend(self.axioms.len() as u64);

        let refutation =
            [Strategy::Backward, Strategy::Forward].into_iter().find_map(|strategy| {
                let until = space.bank.budget.ticks() + TICKS_PER_LAW / 2;
                let mut search = Saturation::new(&clauses, strategy, EqualityLaws::default());
                if let Outcome::Refuted(step) = search.run(space, until) {
                    Some(step)
                } else {
                    None
                }
            })?;
        // The walk stops at the axioms, whose instances become the premises of the law.
        let axioms: HashSet<StepId> = self.axioms.iter().map(|clause| clause.step).collect();
        let mut grounder = Grounder::default();
        grounder.walk(space, &EqualityLaws::default(), vec![(refutation, Vec::new())], &axioms);
        let bank = &mut space.bank;
        let mut thaw = |term| {
            bank.replace(term, &mut |bank, part| match bank.function(part)?.meaning {
                Meaning::Arbitrary(kind, number @ 1..) => Some(bank.variable(number - 1, kind)),
                _ => None,
            })
        };
        let premises = grounder.stops.into_iter().map(|(step, values)| {
            ClausePremise::Instance(step, values.into_iter().map(&mut thaw).collect())
        });
        let step = ClauseStep { numbers: (0..constants).collect(), premises: premises.collect() };
        Some(space.record(step))
    }
}
