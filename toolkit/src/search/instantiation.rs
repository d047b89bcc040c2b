//! Search by instantiation, for goals that are mostly propositional.
//!
//! Every unknown is given one fixed value, and the solver looks for a model. Where two literals
//! that are true in it clash under a unifier, those instances are added, and the solver goes again.

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::Right;

use super::bank::{Bank, Id, Index};
use super::clause::{Clause, ClausePremise, ClauseStep, Draft, Literal, Outcome, Workspace};
use super::solver::{self, Answer, Solver};

/// A round adds so many instances, and a quarter as many more as there are clauses.
const FEWEST_PER_ROUND: usize = 24;
/// It looks at no more than so many clashes for each that it may add.
const CLASHES_PER_INSTANCE: usize = 16;
/// What an atom weighs more if it has unknowns.
const WEIGHT_OF_OPEN: u64 = 2;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Mode {
    /// Any two literals may clash.
    #[default]
    Unifying,
    /// A clause with unknowns waits for ground literals to match, whatever the model says of it.
    /// That keeps close to the terms of the goal.
    Matching,
}

/// The atom that was chosen from a clause. Its size is the same on every machine.
#[derive(Clone, Copy)]
#[repr(align(8))]
struct Selected {
    clause: u64,
    atom: Id,
}

#[derive(Default)]
pub(super) struct Instantiation {
    mode: Mode,
    /// How many of the clauses are those of the problem.
    given: usize,
    clauses: Vec<Clause>,
    /// The first clauses, with the fixed values for their unknowns.
    ground: Vec<Vec<solver::SatLiteral>>,
    variables: HashMap<Id, usize>,
    seen: HashSet<Box<[Literal]>>,
    /// The solver of this round, if it has been paused.
    solver: Option<Solver>,
}

impl Instantiation {
    pub(super) fn new(clauses: &[Clause], mode: Mode) -> Self {
        let seen = clauses.iter().map(|clause| clause.literals.clone()).collect();
        Instantiation {
            mode,
            given: clauses.len(),
            clauses: clauses.to_vec(),
            seen,
            ..Instantiation::default()
        }
    }

    /// Goes on until the budget has counted so many ticks.
    pub(super) fn run(&mut self, space: &mut Workspace, until: u64) -> Outcome {
        if let Some(empty) = self.clauses.iter().find(|clause| clause.literals.is_empty()) {
            return Outcome::Refuted(empty.step);
        }
        while space.bank.budget.ticks() < until && !space.bank.budget.is_spent() {
            let mut solver = self.solver.take().unwrap_or_else(|| self.new_solver(space));
            match solver.solve(&mut space.bank.budget, until) {
                Answer::Refuted(chain) => {
                    let needed = solver.clauses_under(&chain);
                    let used =
                        needed.iter().filter_map(|&number| self.clauses.get(number as usize));
                    let premises = used.flat_map(|clause| Draft::of(clause).premises);
                    let premises: Box<[ClausePremise]> = premises.collect();
                    return Outcome::Refuted(
                        space.record(ClauseStep { numbers: [].into(), premises }),
                    );
                }
                Answer::Paused => self.solver = Some(solver),
                Answer::Satisfied if self.refine(space, &solver) => {}
                Answer::Satisfied => return Outcome::Exhausted,
            }
        }
        Outcome::Paused
    }

    fn new_solver(&mut self, space: &mut Workspace) -> Solver {
        let bank = &mut space.bank;
        for clause in &self.clauses[self.ground.len()..] {
            let mut literals = Vec::new();
            for literal in &clause.literals {
                let atom = bank.fill(literal.atom, &[]);
                let next = self.variables.len();
                let variable = *self.variables.entry(bank.normalize(atom)).or_insert(next);
                literals.push(solver::SatLiteral::new(variable, literal.side == Right));
            }
            self.ground.push(literals);
        }
        let mut solver = Solver::new(self.variables.len());
        self.ground.iter().for_each(|literals| solver.add(literals.clone()));
        solver
    }

    /// The literals of a clause that may clash.
    fn active(&self, bank: &mut Bank, number: usize, model: &Solver) -> Vec<Literal> {
        let clause = &self.clauses[number];
        if self.mode == Mode::Matching && !clause.unknowns.is_empty() {
            let candidates =
                &clause.literals[..if clause.is_unfolding { 1 } else { clause.literals.len() }];
            let open: Vec<Literal> =
                candidates.iter().copied().filter(|l| !bank[l.atom].is_ground).collect();
            let mut covering = open.clone();
            covering.retain(|literal| bank.template(literal.atom).1.len() == clause.unknowns.len());
            return if covering.is_empty() { open } else { covering };
        }
        let literals = clause.literals.iter().zip(&self.ground[number]);
        let true_ones =
            literals.filter(|pair| model.value(*pair.1) == Some(true)).map(|pair| *pair.0);
        true_ones.max_by_key(|l| (bank[l.atom].is_ground, bank[l.atom].size)).into_iter().collect()
    }

    /// Whether a clash between two clauses counts.
    fn may_clash(&self, first: usize, second: usize) -> bool {
        let guides = |one: usize, other: usize| {
            let Clause { unknowns, literals, .. } = &self.clauses[one];
            unknowns.is_empty() || (literals.len() == 1 && other >= self.given)
        };
        self.mode == Mode::Unifying || guides(first, second) || guides(second, first)
    }

    /// Adds the lightest instances that tell against the model. Says whether there were any.
    fn refine(&mut self, space: &mut Workspace, model: &Solver) -> bool {
        let mut chosen = Vec::new();
        for number in 0..self.clauses.len() {
            let active = self.active(&mut space.bank, number, model);
            chosen.extend(active.into_iter().map(|literal| (number, literal)));
        }
        // Light clauses meet first, so that a round which is cut short has done what matters.
        chosen.sort_by_key(|&(number, _)| weight(space, &self.clauses[number].literals));

        let wanted = FEWEST_PER_ROUND + self.clauses.len() / 4;
        let mut atoms: [Index<Selected>; 2] = Default::default();
        let mut found = Vec::new();
        for (number, Literal { side, atom }) in chosen {
            let clause = &self.clauses[number];
            let mut drafts = space.narrowings(clause, atom);
            let Workspace { bank, unifier, .. } = space;
            for selected in atoms[usize::from(side != Right)].unifiable(bank, atom) {
                let (other, other_atom) = (selected.clause as usize, selected.atom);
                if self.may_clash(number, other)
                    && unifier.unify_anew(bank, (atom, 0), (other_atom, 1))
                {
                    let both = [(clause, 0), (&self.clauses[other], 1)];
                    let open = both.into_iter().filter(|placed| !placed.0.unknowns.is_empty());
                    drafts.extend(open.map(|placed| Draft::unified(bank, unifier, placed)));
                }
            }
            atoms[usize::from(side == Right)].insert(
                bank,
                atom,
                Selected { clause: number as u64, atom },
            );
            for mut draft in drafts {
                draft.normalize(&mut space.bank);
                if draft.tidy() {
                    found.extend(space.finish(draft, &mut self.seen));
                }
            }
            if found.len() > CLASHES_PER_INSTANCE * wanted || space.bank.budget.is_spent() {
                break;
            }
        }
        found.sort_by_key(|clause| weight(space, &clause.literals));
        for clause in found.drain(wanted.min(found.len())..) {
            self.seen.remove(&clause.literals);
        }
        let is_any = !found.is_empty();
        self.clauses.extend(found);
        is_any
    }
}

fn weight(space: &Workspace, literals: &[Literal]) -> u64 {
    let nodes = literals.iter().map(|literal| &space.bank[literal.atom]);
    nodes
        .map(|node| u64::from(node.weight) + if node.is_ground { 0 } else { WEIGHT_OF_OPEN })
        .max()
        .unwrap_or(0)
}
