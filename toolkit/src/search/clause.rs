//! Clauses, and the record of which instances of the problem each of them rests on.

use hashbrown::HashSet;
use silk_kernel::Side;

use super::bank::{Bank, Id, Matcher, Unifier};
use super::law::IdentityLaw;
use crate::proof::opposite;

/// A clause is a sequent of atoms, so a negative literal is one on the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Literal {
    pub(super) side: Side,
    pub(super) atom: Id,
}

impl Literal {
    pub(super) fn negated(self) -> Literal {
        Literal { side: opposite(self.side), ..self }
    }

    pub(super) fn with_atom(self, atom: Id) -> Literal {
        Literal { atom, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct StepId(u32);

#[derive(Clone)]
pub(super) struct Clause {
    pub(super) literals: Box<[Literal]>,
    /// Its unknowns, which are numbered from 0.
    pub(super) unknowns: Box<[Id]>,
    pub(super) step: StepId,
    /// Whether it rests on what is to be shown, and not just on general facts.
    pub(super) is_from_goal: bool,
    /// Whether it unfolds its first literal, by an equation or by an axiom that acts as one.
    pub(super) is_unfolding: bool,
}

/// What a clause rests on. Its terms have the unknowns of the clause's draft.
#[derive(Clone)]
pub(super) enum ClausePremise {
    /// A clause of the problem, by its number.
    Input(u32),
    /// A clause, with a value for each unknown.
    Instance(StepId, Box<[Id]>),
    /// The axioms of equality that put the second term for the subterm of the atom at the path.
    Replacement(Id, Box<[u32]>, Id),
    Law(IdentityLaw),
}

/// A clause in the making. It follows from its premises by propositional logic.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) literals: Vec<Literal>,
    pub(super) premises: Vec<ClausePremise>,
    pub(super) is_from_goal: bool,
}

impl Draft {
    /// A draft that says just what the clause does.
    pub(super) fn of(clause: &Clause) -> Draft {
        Draft {
            literals: clause.literals.to_vec(),
            premises: vec![ClausePremise::Instance(clause.step, clause.unknowns.clone())],
            is_from_goal: clause.is_from_goal,
        }
    }

    /// Takes in the instance of a clause, but for one literal.
    pub(super) fn add_unified(
        &mut self,
        bank: &mut Bank,
        unifier: &mut Unifier,
        (clause, side): (&Clause, usize),
        left_out: Option<usize>,
    ) {
        for (place, literal) in clause.literals.iter().enumerate() {
            if Some(place) != left_out {
                self.literals.push(literal.with_atom(unifier.apply(bank, (literal.atom, side))));
            }
        }
        let values = clause.unknowns.iter().map(|&unknown| unifier.apply(bank, (unknown, side)));
        self.premises.push(ClausePremise::Instance(clause.step, values.collect()));
        self.is_from_goal |= clause.is_from_goal;
        bank.budget.spend(16);
    }

    /// The instance of a clause.
    pub(super) fn unified(bank: &mut Bank, unifier: &mut Unifier, of: (&Clause, usize)) -> Draft {
        let mut draft = Draft::default();
        draft.add_unified(bank, unifier, of, None);
        draft
    }

    /// Notes that the instance of a clause has been used to simplify this one.
    pub(super) fn cite_matched(&mut self, bank: &mut Bank, matcher: &Matcher, clause: &Clause) {
        let values = clause.unknowns.iter().map(|&unknown| matcher.apply(bank, unknown));
        self.premises.push(ClausePremise::Instance(clause.step, values.collect()));
        self.is_from_goal |= clause.is_from_goal;
    }

    pub(super) fn normalize(&mut self, bank: &mut Bank) {
        self.literals.iter_mut().for_each(|literal| literal.atom = bank.normalize(literal.atom));
    }

    /// Drops repeated literals, and says whether the clause is no tautology.
    pub(super) fn tidy(&mut self) -> bool {
        let mut sorted = self.literals.clone();
        sorted.sort_unstable_by_key(|literal| (literal.atom, literal.side));
        sorted.dedup();
        if sorted.len() < self.literals.len() {
            let mut seen = HashSet::new();
            self.literals.retain(|&literal| seen.insert(literal));
        }
        sorted.windows(2).all(|pair| pair[0].atom != pair[1].atom)
    }
}

pub(super) struct ClauseStep {
    /// For each unknown of the clause, its number in the draft.
    pub(super) numbers: Box<[u32]>,
    pub(super) premises: Box<[ClausePremise]>,
}

/// All that the strategies share.
pub(super) struct Workspace {
    pub(super) bank: Bank,
    pub(super) unifier: Unifier,
    pub(super) matcher: Matcher,
    renamer: Unifier,
    steps: Vec<ClauseStep>,
}

impl Workspace {
    pub(super) fn new(bank: Bank) -> Self {
        let (unifier, matcher, renamer, steps) = Default::default();
        Workspace { bank, unifier, matcher, renamer, steps }
    }

    pub(super) fn step(&self, id: StepId) -> &ClauseStep {
        &self.steps[id.0 as usize]
    }

    /// Records a draft, unless `seen` has its literals already, up to the names of the unknowns.
    pub(super) fn finish(
        &mut self,
        draft: Draft,
        seen: &mut HashSet<Box<[Literal]>>,
    ) -> Option<Clause> {
        let Workspace { bank, renamer, .. } = self;
        renamer.clear();
        let renamed = |literal: &Literal| literal.with_atom(renamer.apply(bank, (literal.atom, 0)));
        let literals: Box<[Literal]> = draft.literals.iter().map(renamed).collect();
        if !seen.insert(literals.clone()) {
            return None;
        }
        let met = renamer.met.clone();
        let unknowns = met.iter().map(|&unknown| renamer.apply(bank, (unknown, 0))).collect();
        let numbers = met.iter().filter_map(|&unknown| bank.as_variable(unknown)).collect();
        let size = |premise: &ClausePremise| match premise {
            ClausePremise::Input(_) | ClausePremise::Law(_) => 32,
            ClausePremise::Instance(_, values) => 56 + size_of_val(&values[..]),
            ClausePremise::Replacement(_, path, _) => 56 + size_of_val(&path[..]),
        };
        let bytes = draft.premises.iter().map(size).sum::<usize>() + 8 * met.len();
        bank.budget.keep(280 + 2 * size_of_val(&literals[..]) + bytes);
        let step = self.record(ClauseStep { numbers, premises: draft.premises.into() });
        Some(Clause {
            literals,
            unknowns,
            step,
            is_from_goal: draft.is_from_goal,
            is_unfolding: false,
        })
    }

    pub(super) fn record(&mut self, step: ClauseStep) -> StepId {
        self.steps.push(step);
        StepId(self.steps.len() as u32 - 1)
    }

    /// The instances of a clause in which an equation applies to a subterm of the atom.
    pub(super) fn narrowings(&mut self, clause: &Clause, atom: Id) -> Vec<Draft> {
        let Workspace { bank, unifier, .. } = self;
        let mut drafts = Vec::new();
        if bank[atom].has_defined {
            let arguments = bank.arguments(atom).to_vec();
            for term in bank.subterms(&arguments, |node| node.has_defined && !node.is_ground) {
                for (pattern, _) in bank.equations(term) {
                    if unifier.unify_anew(bank, (term, 0), (pattern, 1)) {
                        drafts.push(Draft::unified(bank, unifier, (clause, 0)));
                    }
                }
            }
        }
        drafts
    }
}

/// How a strategy's turn has ended.
pub(super) enum Outcome {
    /// The step of the empty clause.
    Refuted(StepId),
    /// It has nothing left to try.
    Exhausted,
    Paused,
}
