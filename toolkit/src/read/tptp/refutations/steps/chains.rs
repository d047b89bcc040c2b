//! Follows a nest of inferences on clauses, to learn which instances of its premises it takes.
//!
//! A nest names its rules and premises, but neither positions nor the clauses in between. So each
//! rule is applied in every way, and the results that look most like the conclusion are kept.

use std::hash::{DefaultHasher, Hash, Hasher};

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Term};

use super::matching::Given;
use super::unknowns::{UnknownKind, Unknowns, UnknownsMark};
use crate::deeper;
use crate::error::Result;
use crate::proof::{Parts, Signed, parts};
use crate::read::tptp::refutations::input::ClauseRule;
use crate::read::tptp::refutations::shapes::{VariablePool, instance, under_prefix};
use crate::terms::Terms;

/// So many clauses are kept after each rule, in one try after another.
const WIDTHS: [usize; 3] = [4, 32, 400];
/// For each rule, and each clause that is kept.
const FUEL: u64 = 20_000;

/// The numbers of premises, each with terms for all its leading quantifiers.
pub(super) type Instances = Vec<(usize, Vec<Term>)>;

#[derive(Clone)]
struct Candidate {
    literals: Vec<Signed>,
    instances: Instances,
}

struct ChainFollower<'a> {
    terms: &'a mut Terms,
    unknowns: Unknowns,
    premises: &'a [Given],
    goal: Vec<Signed>,
    /// Of each term, a hash that does not tell variables apart.
    outlines: HashMap<Term, u64>,
}

/// The chain starts from the first premise. Each rule has the number of its other premise.
pub(super) fn instances(
    terms: &mut Terms,
    pool: &mut VariablePool,
    (premises, chain): (&[Given], &[(ClauseRule, Option<usize>)]),
    goal: Term,
) -> Option<Instances> {
    let goal = literals(terms, goal);
    WIDTHS.into_iter().filter(|_| !chain.is_empty()).find_map(|width| {
        let unknowns = Unknowns::new(pool.clone(), Vec::new(), FUEL * (width * chain.len()) as u64);
        let (goal, outlines) = (goal.clone(), HashMap::new());
        let mut follower = ChainFollower { terms, unknowns, premises, goal, outlines };
        let found = follower.follow(chain, width);
        *pool = follower.unknowns.pool;
        // Where no clause was dropped, a wider try would find no more.
        match found {
            Ok((None, true)) => None,
            Ok((found, _)) => Some(found),
            Err(_) => Some(None),
        }
    })?
}

fn literals(terms: &Terms, clause: Term) -> Vec<Signed> {
    let (mut found, mut pending) = (Vec::new(), vec![(Right, clause)]);
    while let Some((side, formula)) = pending.pop() {
        match parts(side, terms.view(formula)) {
            Parts::Together(_, operands) => pending.extend(operands.into_iter().rev()),
            Parts::Useless => {}
            _ => found.push((side, formula)),
        }
    }
    found
}

impl ChainFollower<'_> {
    /// Also says whether any clause was dropped.
    fn follow(
        &mut self,
        chain: &[(ClauseRule, Option<usize>)],
        width: usize,
    ) -> Result<(Option<Instances>, bool)> {
        let inside = self.terms.subterms(self.goal.iter().map(|literal| literal.1));
        let wanted: HashSet<u64> = inside.into_iter().map(|term| self.outline(term)).collect();
        let (mut kept, mut has_dropped) = (vec![self.premise(0)?], false);
        for &(rule, premise) in chain {
            let (older, mut next) = (self.unknowns.mark(), Vec::new());
            let other = premise.map(|premise| self.premise(premise)).transpose()?;
            for clause in &kept {
                match (rule, &other) {
                    (ClauseRule::Superposition, Some(other)) => {
                        self.combine(clause, other, None, &mut next)?
                    }
                    (_, Some(other)) => self.combine(clause, other, Some(older), &mut next)?,
                    (_, None) => self.shorten(clause, &mut next)?,
                }
            }
            // All occurrences of a term are rewritten at once, so a rule may have nothing left to do.
            next.extend(kept.into_iter().filter(|_| rule != ClauseRule::Superposition));
            let mut seen = HashSet::new();
            next.retain(|clause| seen.insert(clause.literals.clone()));
            next.sort_by_cached_key(|clause| {
                let inside = self.terms.subterms(clause.literals.iter().map(|literal| literal.1));
                inside.into_iter().filter(|&term| !wanted.contains(&self.outline(term))).count()
            });
            has_dropped |= next.len() > width;
            next.truncate(width);
            kept = next;
        }
        for clause in kept {
            let goal = self.goal.clone();
            if self.embed(&clause.literals, &goal)? {
                return Ok((Some(self.resolved(clause)?.instances), has_dropped));
            }
        }
        Ok((None, has_dropped))
    }

    fn outline(&mut self, term: Term) -> u64 {
        if let Some(&outline) = self.outlines.get(&term) {
            return outline;
        }
        let (head, children) = (self.terms.head(term), self.terms.children(term).to_vec());
        let mut children: Vec<u64> =
            children.into_iter().map(|child| deeper(|| self.outline(child))).collect();
        if matches!(head, Head::Equals(_)) {
            children.sort_unstable();
        }
        let is_opaque = self.terms.as_variable(term).is_some();
        let symbol =
            if let (Head::Apply(symbol), false) = (head, is_opaque) { symbol.0 } else { u32::MAX };
        let mut hasher = DefaultHasher::new();
        (symbol, children).hash(&mut hasher);
        *self.outlines.entry(term).or_insert(hasher.finish())
    }

    fn premise(&mut self, number: usize) -> Result<Candidate> {
        let formula = self.premises[number].formula;
        let unknowns = (0..under_prefix(self.terms, formula).1)
            .map(|_| self.unknowns.add(self.terms, UnknownKind::Instance))
            .collect::<Result<Vec<_>>>()?;
        let matrix = instance(self.terms, formula, &unknowns)?;
        Ok(Candidate {
            literals: literals(self.terms, matrix),
            instances: vec![(number, unknowns)],
        })
    }

    /// With the values of the unknowns, and without literals that are repeated or plainly false.
    fn resolved(&mut self, mut clause: Candidate) -> Result<Candidate> {
        let (mut known, mut seen) = (HashMap::new(), HashSet::new());
        let atoms = clause.literals.iter_mut().map(|literal| &mut literal.1);
        for term in atoms.chain(clause.instances.iter_mut().flat_map(|instance| &mut instance.1)) {
            *term = self.unknowns.resolved(self.terms, *term, &mut known)?;
        }
        self.unknowns.spend(known.len() as u64)?;
        clause.literals.retain(|&(side, atom)| {
            seen.insert((side, atom))
                && (side == Right || self.terms.as_identity(atom).is_none_or(|[s, t]| s != t))
        });
        Ok(clause)
    }

    /// The atom, and an identity also the other way round.
    fn turns(&mut self, atom: Term) -> Result<Vec<Term>> {
        match self.terms.as_identity(atom) {
            Some([s, t]) => Ok(vec![atom, self.terms.identity(t, s)?]),
            None => Ok(vec![atom]),
        }
    }

    /// Equality resolution and factoring.
    fn shorten(&mut self, clause: &Candidate, results: &mut Vec<Candidate>) -> Result<()> {
        let mut pairs = Vec::new();
        for (place, &(side, atom)) in clause.literals.iter().enumerate() {
            pairs.extend(self.terms.as_identity(atom).filter(|_| side == Left));
            let earlier = clause.literals[..place].iter().filter(|other| other.0 == side);
            pairs.extend(earlier.map(|other| [atom, other.1]));
        }
        for [a, b] in pairs {
            let mark = self.unknowns.mark();
            if self.unknowns.unify(self.terms, a, b)? {
                results.push(self.resolved(clause.clone())?);
            }
            self.unknowns.undo(mark);
        }
        Ok(())
    }

    /// Resolves the clause with the other, and rewrites it by the other's equations. The unknowns
    /// that are older than `fixed` get no values.
    fn combine(
        &mut self,
        clause: &Candidate,
        other: &Candidate,
        fixed: Option<UnknownsMark>,
        results: &mut Vec<Candidate>,
    ) -> Result<()> {
        let mut inside = self.terms.subterms(clause.literals.iter().map(|literal| literal.1));
        inside.retain(|&term| self.terms.as_variable(term).is_none());
        for (place, &(side, atom)) in other.literals.iter().enumerate() {
            let rest = [&other.literals[..place], &other.literals[place + 1..]].concat();
            for turned in self.turns(atom)? {
                let against = clause.literals.iter().filter(|literal| literal.0 != side);
                let mut sites: Vec<_> = against.map(|literal| (turned, literal.1, None)).collect();
                if let Some([from, to]) = self.terms.as_identity(turned).filter(|_| side == Right) {
                    let is_variable = self.terms.as_variable(from).is_some();
                    let fits = |term: &&Term| match is_variable {
                        true => fixed.is_none() && self.terms.sort(**term) == self.terms.sort(from),
                        false => self.terms.head(**term) == self.terms.head(from),
                    };
                    sites.extend(inside.iter().filter(fits).map(|&term| (from, term, Some(to))));
                }
                for (pattern, site, replacement) in sites {
                    let mark = self.unknowns.mark();
                    if self.unknowns.unify(self.terms, pattern, site)?
                        && (fixed.is_none() || self.embed(&rest, &clause.literals)?)
                        && fixed.is_none_or(|older| self.unknowns.is_untouched_between(older, mark))
                    {
                        let mut result = clause.clone();
                        match replacement {
                            Some(to) => self.rewrite(&mut result, [site, to])?,
                            None => {
                                result.literals.retain(|&(at, atom)| at == side || atom != site)
                            }
                        }
                        result.literals.extend(&rest);
                        result.instances.extend(other.instances.iter().cloned());
                        results.push(self.resolved(result)?);
                    }
                    self.unknowns.undo(mark);
                }
            }
        }
        Ok(())
    }

    fn rewrite(&mut self, clause: &mut Candidate, [from, to]: [Term; 2]) -> Result<()> {
        let mut known = HashMap::new();
        let images = HashMap::from([(self.unknowns.resolved(self.terms, from, &mut known)?, to)]);
        for (_, atom) in &mut clause.literals {
            *atom = self.unknowns.resolved(self.terms, *atom, &mut known)?;
            *atom = self.terms.replace(*atom, &images)?;
        }
        Ok(())
    }

    /// Gives values to the unknowns that put each of the literals among the others.
    fn embed(&mut self, literals: &[Signed], others: &[Signed]) -> Result<bool> {
        let Some((&(side, atom), rest)) = literals.split_first() else { return Ok(true) };
        for turned in self.turns(atom)? {
            for other in others.iter().filter(|other| other.0 == side) {
                let mark = self.unknowns.mark();
                if self.unknowns.unify(self.terms, turned, other.1)?
                    && deeper(|| self.embed(rest, others))?
                {
                    return Ok(true);
                }
                self.unknowns.undo(mark);
            }
        }
        Ok(false)
    }
}
