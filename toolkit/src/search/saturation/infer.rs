//! The inferences between a given clause and the active ones.

use silk_kernel::Side::{Left, Right};

use super::{Direction, Occurrence, Saturation, slot};
use crate::search::bank::{Bank, Id};
use crate::search::clause::{Clause, ClausePremise, Draft, Literal, Workspace};

/// Superposition does not look into a larger term.
const LARGEST_OPENED: u32 = 1000;

impl Saturation {
    /// Indexes one literal of an active clause, and draws every inference on it.
    pub(super) fn infer(&mut self, space: &mut Workspace, number: u32, place: usize) {
        let clause = self.active[number as usize].clause.clone();
        let Literal { side, atom } = clause.literals[place];
        let here = Occurrence { clause: number, literal: place as u32, term: atom };
        for draft in space.narrowings(&clause, atom) {
            self.add(space, draft);
        }
        self.factor(space, &clause, place);
        for term in self.equality.readings(&mut space.bank, atom) {
            self.atoms[slot(side)].insert(&mut space.bank, term, Occurrence { term, ..here });
        }
        for partner in self.atoms[1 - slot(side)].unifiable(&mut space.bank, atom) {
            self.resolve(space, (&clause, place), partner);
        }
        if !self.equality.is_empty() {
            self.infer_by_equality(space, &clause, here);
        }
    }

    fn factor(&mut self, space: &mut Workspace, clause: &Clause, place: usize) {
        let own = clause.literals[place];
        for (other_place, other) in clause.literals.iter().enumerate() {
            if other_place == place || other.side != own.side || clause.unknowns.is_empty() {
                continue;
            }
            for reading in self.equality.readings(&mut space.bank, other.atom) {
                let Workspace { bank, unifier, .. } = space;
                if unifier.unify_anew(bank, (own.atom, 0), (reading, 0)) {
                    let draft = Draft::unified(bank, unifier, (clause, 0));
                    self.add(space, draft);
                }
            }
        }
    }

    fn resolve(&mut self, space: &mut Workspace, (given, place): (&Clause, usize), at: Occurrence) {
        let Workspace { bank, unifier, .. } = space;
        if let Some(other) = self.clause(at)
            && self.may_meet(given, &other)
            && unifier.unify_anew(bank, (given.literals[place].atom, 0), (at.term, 1))
        {
            let mut draft = Draft::default();
            draft.add_unified(bank, unifier, (given, 0), Some(place));
            draft.add_unified(bank, unifier, (&other, 1), Some(at.literal as usize));
            self.add(space, draft);
        }
    }

    fn infer_by_equality(&mut self, space: &mut Workspace, clause: &Clause, here: Occurrence) {
        let (bank, mut parts) = (&mut space.bank, Vec::new());
        let directions = self.directions(bank, here);
        for place in 0..bank.arity(here.term) {
            let argument = bank.argument(here.term, place);
            if directions.is_empty() || directions.iter().any(|way| way.from.term == argument) {
                self.replaceable(bank, here.term, &mut vec![place as u32], &mut parts);
            }
        }
        for (term, path) in parts {
            let into = (Occurrence { term, ..here }, self.paths.len() as u32);
            space.bank.budget.keep(48 + size_of_val(&path[..]));
            self.paths.push(path);
            self.subterms.insert(&mut space.bank, term, into);
            for direction in self.equations.unifiable(&mut space.bank, term) {
                self.superpose(space, direction, into);
            }
        }
        if clause.literals[here.literal as usize].side == Right {
            for direction in directions {
                self.equations.insert(&mut space.bank, direction.from.term, direction);
                for into in self.subterms.unifiable(&mut space.bank, direction.from.term) {
                    self.superpose(space, direction, into);
                }
                self.factor_equations(space, clause, direction);
            }
        } else if let Some([s, t]) = self.equality.sides(&space.bank, here.term)
            && space.unifier.unify_anew(&mut space.bank, (s, 0), (t, 0))
        {
            let draft = Draft::unified(&mut space.bank, &mut space.unifier, (clause, 0));
            self.add(space, draft);
        }
    }

    /// The ways to read an equation that make some instance smaller.
    pub(super) fn directions(&self, bank: &mut Bank, atom: Occurrence) -> Vec<Direction> {
        let Some([s, t]) = self.equality.sides(bank, atom.term) else { return Vec::new() };
        let direction = |term, to, is_oriented| Direction {
            from: Occurrence { term, ..atom },
            to,
            is_oriented,
        };
        if bank.is_greater(s, t) {
            vec![direction(s, t, true)]
        } else if bank.is_greater(t, s) {
            vec![direction(t, s, true)]
        } else {
            vec![direction(s, t, false), direction(t, s, false)]
        }
    }

    /// Collects the argument of `parent` at which the path ends, and its subterms, as far as
    /// equals may be put there.
    pub(super) fn replaceable(
        &self,
        bank: &mut Bank,
        parent: Id,
        path: &mut Vec<u32>,
        found: &mut Vec<(Id, Box<[u32]>)>,
    ) {
        let place = path[path.len() - 1] as usize;
        let term = bank.argument(parent, place);
        if bank.as_variable(term).is_some() || !self.equality.is_congruent(bank, parent, place) {
            return;
        }
        bank.budget.spend(4);
        found.push((term, path[..].into()));
        let opened = if bank[term].size <= LARGEST_OPENED { bank.arity(term) } else { 0 };
        for place in 0..opened as u32 {
            path.push(place);
            crate::deeper(|| self.replaceable(bank, term, path, found));
            path.pop();
        }
    }

    fn superpose(&mut self, space: &mut Workspace, by: Direction, (at, path): (Occurrence, u32)) {
        let Workspace { bank, unifier, .. } = space;
        let (Some(equation), Some(target)) = (self.clause(by.from), self.clause(at)) else {
            return;
        };
        if !self.may_meet(&equation, &target)
            || !unifier.unify_anew(bank, (at.term, 0), (by.from.term, 1))
        {
            return;
        }
        let literal = target.literals[at.literal as usize];
        let atom = unifier.apply(bank, (literal.atom, 0));
        let (old, new) = (unifier.apply(bank, (at.term, 0)), unifier.apply(bank, (by.to, 1)));
        if old == new || (!by.is_oriented && bank.is_greater(new, old)) {
            return;
        }
        let path = self.paths[path as usize].clone();
        if let Some(sides) = self.equality.sides(bank, atom)
            && bank.is_greater(sides[1 - path[0] as usize], sides[path[0] as usize])
        {
            return;
        }
        let mut draft = Draft::default();
        draft.literals.push(literal.with_atom(bank.put_at(atom, &path, new)));
        draft.add_unified(bank, unifier, (&target, 0), Some(at.literal as usize));
        draft.add_unified(bank, unifier, (&equation, 1), Some(by.from.literal as usize));
        draft.premises.push(ClausePremise::Replacement(atom, path, new));
        self.add(space, draft);
    }

    /// From ⊢ s = t, s = u to t = u ⊢ s = u.
    fn factor_equations(&mut self, space: &mut Workspace, clause: &Clause, own: Direction) {
        let place = own.from.literal as usize;
        for (other_place, other) in clause.literals.iter().enumerate() {
            let sides = self.equality.sides(&space.bank, other.atom);
            let Some([a, b]) = sides.filter(|_| other_place != place && other.side == Right) else {
                continue;
            };
            for (s, u) in [(a, b), (b, a)] {
                let Workspace { bank, unifier, .. } = space;
                if !unifier.unify_anew(bank, (own.from.term, 0), (s, 0)) {
                    continue;
                }
                let [s, t, u] = [s, own.to, u].map(|term| unifier.apply(bank, (term, 0)));
                let root = bank[other.atom].root;
                let mut draft = Draft::default();
                draft.add_unified(bank, unifier, (clause, 0), Some(place));
                draft.literals.push(Literal { side: Left, atom: bank.make(root, &[t, u]) });
                draft.premises.push(ClausePremise::Replacement(
                    bank.make(root, &[s, t]),
                    [1].into(),
                    u,
                ));
                self.add(space, draft);
            }
        }
    }
}
