//! Simplifies by the active unit clauses.

use silk_kernel::Side::{Left, Right};

use super::successor::{Cancelled, cancel};
use super::{Direction, Occurrence, Saturation, slot};
use crate::search::bank::{Bank, Id};
use crate::search::clause::{Clause, ClausePremise, Draft, Literal, Workspace};
use crate::search::law::IdentityLaw;

/// A term gets so many rewrites in one go. They end anyway, unless a normal form is too dear.
const MOST_REWRITES: usize = 5000;

/// An instance s = t of the rule in an active clause, which puts t + `excess` for s + `excess`.
struct Redex {
    rule: u32,
    sides: [Id; 2],
    excess: u64,
}

impl Saturation {
    /// Says whether the draft is worth keeping.
    pub(super) fn simplify(&mut self, space: &mut Workspace, draft: &mut Draft) -> bool {
        draft.normalize(&mut space.bank);
        for mut literal in std::mem::take(&mut draft.literals) {
            if self.rules_version > 0 {
                literal.atom = self.rewrite(space, literal.atom, draft);
            }
            let bank = &mut space.bank;
            if self.equality.is_identity() {
                match cancel(bank, literal, draft) {
                    Cancelled::True => return false,
                    Cancelled::False => continue,
                    Cancelled::Open(rest) => literal = rest,
                }
            }
            match self.equality.sides(bank, literal.atom) {
                Some([s, t]) if s == t && literal.side == Right => return false,
                Some([s, t]) if s == t => continue,
                Some([s, t]) if (bank[s].size, s) < (bank[t].size, t) => {
                    literal.atom = bank.make(bank[literal.atom].root, &[t, s]);
                }
                _ => {}
            }
            if self.is_permutation(bank, literal) || self.follows_from_unit(space, literal) {
                return false;
            } else if let Some(unit) = self.unit_for(space, literal.negated()) {
                let unit = &self.active[unit.clause as usize].clause;
                draft.cite_matched(&mut space.bank, &space.matcher, unit);
            } else {
                draft.literals.push(literal);
            }
        }
        draft.tidy()
    }

    /// A unit clause that has the literal as an instance. The matcher then has that instance.
    fn unit_for(&self, space: &mut Workspace, literal: Literal) -> Option<Occurrence> {
        let Workspace { bank, matcher, .. } = space;
        let units = self.units[slot(literal.side)].more_general(bank, literal.atom);
        self.ground_units.get(&literal).copied().into_iter().chain(units).find(|unit| {
            self.active[unit.clause as usize].mask != 0
                && matcher.matches_anew(bank, unit.term, literal.atom)
        })
    }

    /// Whether the literal is an instance of a unit clause or, if it is an equation, such an
    /// instance within the same context on both sides.
    fn follows_from_unit(&self, space: &mut Workspace, mut literal: Literal) -> bool {
        while self.unit_for(space, literal).is_none() {
            let bank = &mut space.bank;
            let sides = self.equality.sides(bank, literal.atom).filter(|_| literal.side == Right);
            let Some([s, t]) = sides.filter(|&[s, t]| bank[s].root == bank[t].root) else {
                return false;
            };
            let mut places =
                (0..bank.arity(s)).filter(|&p| bank.argument(s, p) != bank.argument(t, p));
            let (Some(place), None) = (places.next(), places.next()) else { return false };
            let (inner_s, inner_t) = (bank.argument(s, place), bank.argument(t, place));
            match self.equality.equation(bank, inner_s, inner_t) {
                Some(atom) if self.equality.is_congruent(bank, s, place) => literal.atom = atom,
                _ => return false,
            }
        }
        true
    }

    fn rewrite(&mut self, space: &mut Workspace, mut atom: Id, draft: &mut Draft) -> Id {
        for _ in 0..MOST_REWRITES {
            let mut path = Vec::new();
            let Some(Redex { rule, sides, excess }) = self.redex_within(space, atom, &mut path)
            else {
                break;
            };
            let (bank, clause) = (&mut space.bank, &self.active[rule as usize].clause);
            draft.cite_matched(bank, &space.matcher, clause);
            if excess > 0 {
                draft
                    .premises
                    .push(ClausePremise::Law(IdentityLaw::successors(bank, sides, excess)));
            }
            let new = bank.plus(sides[1], excess);
            let rewritten = bank.put_at(atom, &path, new);
            draft.premises.push(ClausePremise::Replacement(atom, path.into(), new));
            atom = bank.normalize(rewritten);
            bank.budget.spend(16);
        }
        atom
    }

    /// A rule that applies to a proper subterm. The path
    /// then leads to that subterm, and the matcher has the instance of the rule.
    fn redex_within(
        &mut self,
        space: &mut Workspace,
        parent: Id,
        path: &mut Vec<u32>,
    ) -> Option<Redex> {
        for place in 0..space.bank.arity(parent) {
            let term = space.bank.argument(parent, place);
            if !space.bank.budget.tick()
                || space.bank.as_variable(term).is_some()
                || self.irreducible_at.get(term.index()) == Some(&self.rules_version)
                || !self.equality.is_congruent(&space.bank, parent, place)
            {
                continue;
            }
            path.push(place as u32);
            let within = crate::deeper(|| self.redex_within(space, term, path));
            if let Some(redex) = within.or_else(|| self.redex(space, term)) {
                return Some(redex);
            }
            path.pop();
            if self.irreducible_at.len() <= term.index() {
                self.irreducible_at.resize(term.index() + 1, 0);
            }
            self.irreducible_at[term.index()] = self.rules_version;
        }
        None
    }

    fn redex(&self, space: &mut Workspace, term: Id) -> Option<Redex> {
        let (base, count) = space.bank.split_plus(term);
        self.redex_at(space, term, 0).or_else(|| {
            self.rule_counts.iter().filter(|&&k| k < count).find_map(|&k| {
                let part = space.bank.plus(base, k);
                self.redex_at(space, part, count - k)
            })
        })
    }

    fn redex_at(&self, space: &mut Workspace, term: Id, excess: u64) -> Option<Redex> {
        let rules = self.rules.more_general(&mut space.bank, term);
        let mut live = rules.into_iter().filter(|r| self.active[r.from.clause as usize].mask != 0);
        live.find_map(|rule| {
            let sides = [term, apply_rule(space, rule, term)?];
            Some(Redex { rule: rule.from.clause, sides, excess })
        })
    }

    /// Files an active clause among the units and the rewrite rules, if it is one.
    pub(super) fn index_for_simplifying(&mut self, space: &mut Workspace, number: u32) {
        let clause = self.active[number as usize].clause.clone();
        let (&[Literal { side, atom }], bank) = (&clause.literals[..], &mut space.bank) else {
            return;
        };
        let here = Occurrence { clause: number, literal: 0, term: atom };
        for term in self.equality.readings(bank, atom) {
            if let Some([s, t]) = self.equality.sides(bank, term)
                && side == Right
            {
                self.laws.learn(bank, s, t);
            }
            let reading = Occurrence { term, ..here };
            if bank[atom].is_ground {
                bank.budget.keep(4 * size_of::<Occurrence>());
                self.ground_units.insert(Literal { side, atom: term }, reading);
            } else {
                self.units[slot(side)].insert(bank, term, reading);
            }
        }
        let mut rules = if side == Right { self.directions(bank, here) } else { Vec::new() };
        rules.retain(|rule| bank.template(rule.from.term).1.len() == clause.unknowns.len());
        for &rule in &rules {
            self.rules.insert(bank, rule.from.term, rule);
            self.rules_version += 1;
            let (_, count) = bank.split_plus(rule.from.term);
            if self.equality.is_identity() && count > 0 && !self.rule_counts.contains(&count) {
                self.rule_counts.push(count);
            }
        }
        for rule in rules {
            self.rewrite_others(space, rule);
        }
    }

    /// Sends back every other active clause to which a new rule applies.
    fn rewrite_others(&mut self, space: &mut Workspace, rule: Direction) {
        let mask = space.bank[rule.from.term].mask;
        space.bank.budget.spend(u64::from(rule.from.clause) / 4);
        for number in 0..rule.from.clause as usize {
            let other = &self.active[number];
            if other.mask == 0 || mask & !other.mask != 0 {
                continue;
            }
            let clause = other.clause.clone();
            if clause.literals.iter().any(|literal| self.applies_within(space, rule, literal.atom))
            {
                self.active[number].mask = 0;
                self.add(space, Draft::of(&clause));
            }
        }
    }

    fn applies_within(&self, space: &mut Workspace, rule: Direction, parent: Id) -> bool {
        (0..space.bank.arity(parent)).any(|place| {
            let (bank, term) = (&space.bank, space.bank.argument(parent, place));
            bank[term].size >= bank[rule.from.term].size
                && bank[rule.from.term].mask & !bank[term].mask == 0
                && bank.as_variable(term).is_none()
                && self.equality.is_congruent(bank, parent, place)
                && space.bank.budget.tick()
                && (apply_rule(space, rule, term).is_some()
                    || self.applies_under_successors(space, rule, term)
                    || crate::deeper(|| self.applies_within(space, rule, term)))
        })
    }

    fn applies_under_successors(&self, space: &mut Workspace, rule: Direction, term: Id) -> bool {
        let [(base, count), (_, k)] = [term, rule.from.term].map(|t| space.bank.split_plus(t));
        self.equality.is_identity() && (1..count).contains(&k) && {
            let part = space.bank.plus(base, k);
            apply_rule(space, rule, part).is_some()
        }
    }

    /// The clause with t for x, if it has x = t on the left and that loses nothing.
    pub(super) fn without_assignment(
        &self,
        space: &mut Workspace,
        clause: &Clause,
    ) -> Option<Draft> {
        if clause.is_unfolding && self.equality.is_identity() {
            return None;
        }
        let Workspace { bank, unifier, .. } = space;
        for literal in clause.literals.iter().filter(|literal| literal.side == Left) {
            let Some([s, t]) = self.equality.sides(bank, literal.atom) else { continue };
            for (x, value) in [(s, t), (t, s)] {
                if bank.as_variable(x).is_some()
                    && bank[x].kind == bank[x].kind.widened()
                    && clause.literals.iter().all(|l| self.is_replaceable_in(bank, x, l.atom))
                    && unifier.unify_anew(bank, (x, 0), (value, 0))
                {
                    return Some(Draft::unified(bank, unifier, (clause, 0)));
                }
            }
        }
        None
    }

    /// Whether an equal may be put for the unknown wherever it occurs in the term.
    fn is_replaceable_in(&self, bank: &mut Bank, unknown: Id, term: Id) -> bool {
        let mut fixed = Vec::new();
        for parent in bank.subterms(&[term], |node| !node.is_ground) {
            let places = 0..bank.arity(parent);
            let places = places.filter(|&place| !self.equality.is_congruent(bank, parent, place));
            fixed.extend(places.map(|place| bank.argument(parent, place)));
        }
        !bank.subterms(&fixed, |node| !node.is_ground).contains(&unknown)
    }
}

/// What the rule puts for the term, if it applies at the root and makes it smaller.
fn apply_rule(space: &mut Workspace, rule: Direction, term: Id) -> Option<Id> {
    let Workspace { bank, matcher, .. } = space;
    let new =
        matcher.matches_anew(bank, rule.from.term, term).then(|| matcher.apply(bank, rule.to));
    new.filter(|&new| rule.is_oriented || bank.is_greater(term, new))
}
