//! Turns the solver's chains into inferences.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Term};

use super::{ClauseOrigin, Encoding};
use crate::error::Result;
use crate::proof::{Derived, Proof, Signed};
use crate::search::lines::absorb;
use crate::search::solver::{Chain, SatLiteral, Solver};

/// With no more learned clauses than this, their lines keep the facts that they rest on.
const FEW_LEARNED: usize = 24;

struct ChainReplay<'a> {
    proof: &'a mut Proof,
    encoding: &'a Encoding,
    solver: &'a Solver,
    lines: HashMap<u32, Derived>,
}

pub(super) fn replay(
    proof: &mut Proof,
    encoding: &Encoding,
    solver: &Solver,
    refutation: &Chain,
) -> Result<Derived> {
    let needed = solver.clauses_under(refutation);
    let is_learned = |clause: &u32| solver.chain(*clause).is_some_and(|c| !c.steps.is_empty());
    let learned: Vec<u32> = needed.iter().copied().filter(is_learned).collect();
    let replay = ChainReplay { proof, encoding, solver, lines: HashMap::new() };
    if learned.len() <= FEW_LEARNED {
        replay.with_facts_last(&learned, refutation)
    } else {
        replay.with_one_context(&needed, refutation)
    }
}

impl ChainReplay<'_> {
    /// Each fact is resolved once, at the end. Without any decision, that is mostly cut-free.
    fn with_facts_last(mut self, learned: &[u32], refutation: &Chain) -> Result<Derived> {
        for &clause in learned {
            let chain = self.solver.chain(clause).expect("it was learned");
            let line = self.follow(chain.start, &chain.steps)?;
            self.lines.insert(clause, line);
        }
        let facts = self.solver.facts().rev().filter_map(|(literal, unit)| {
            match (self.solver.chain(unit), self.encoding.sources.get(unit as usize)) {
                (Some(chain), _) if chain.steps.is_empty() => Some((literal, chain.start)),
                (_, Some(ClauseOrigin::Goal(_))) => None,
                _ => Some((literal, unit)),
            }
        });
        let facts: Vec<_> = facts.collect();
        self.follow(refutation.start, &facts)
    }

    /// The goal is packed into one formula, so that no line has to carry all that it uses.
    fn with_one_context(mut self, needed: &BTreeSet<u32>, refutation: &Chain) -> Result<Derived> {
        let in_goal = |&clause: &u32| match self.encoding.sources.get(clause as usize) {
            Some(&ClauseOrigin::Goal(formula)) => Some((clause, formula)),
            _ => None,
        };
        let used: Vec<_> = needed.iter().filter_map(in_goal).collect();
        let packed = if used.is_empty() { None } else { Some(self.pack(&used)?) };
        for &clause in needed {
            if let Some(chain) = self.solver.chain(clause) {
                let line = self.follow(chain.start, chain.steps.iter().chain(&chain.facts))?;
                self.lines.insert(clause, line);
            }
        }
        let line = self.follow(refutation.start, &refutation.facts)?;
        let Some((context, packing)) = packed else { return Ok(line) };
        self.proof.cut(line, (Left, context), packing)
    }

    /// A conjunction, and a line that proves it from these formulas of the goal. Each of their
    /// unit clauses gets a line that rests on the conjunction.
    fn pack(&mut self, used: &[(u32, Signed)]) -> Result<(Term, Derived)> {
        if let &[(clause, (side, formula))] = used {
            let axiom = self.proof.axiom(formula)?;
            if side == Left {
                self.lines.insert(clause, axiom.clone());
                return Ok((formula, axiom));
            }
            let negation = self.proof.terms.make(Head::Not, &[formula])?;
            self.lines.insert(clause, self.proof.unary(Rule::NotLeft(negation), axiom.clone())?);
            return Ok((negation, self.proof.unary(Rule::NotRight(negation), axiom)?));
        }
        let (first, second) = used.split_at(used.len() / 2);
        let (first_packed, second_packed) = (self.pack(first)?, self.pack(second)?);
        let both = self.proof.terms.make(Head::And, &[first_packed.0, second_packed.0])?;
        for (half, part) in [(first, first_packed.0), (second, second_packed.0)] {
            let axiom = self.proof.axiom(part)?;
            let projection = self.proof.apply(Rule::AndLeft(both), axiom, None)?;
            for (clause, _) in half {
                let line = self.lines.remove(clause).expect("its half has made it");
                self.lines
                    .insert(*clause, self.proof.cut(projection.clone(), (Right, part), line)?);
            }
        }
        Ok((both, self.proof.join(Rule::AndRight(both), first_packed.1, second_packed.1)?))
    }

    fn follow<'s>(
        &mut self,
        start: u32,
        steps: impl IntoIterator<Item = &'s (SatLiteral, u32)>,
    ) -> Result<Derived> {
        let mut line = self.line(start)?;
        for &(literal, clause) in steps {
            let pivot = self.encoding.signed(!literal);
            // A rule takes all its parts at once, so a later step may find nothing left to do.
            if !line.sequent.contains(pivot.0, pivot.1) {
                continue;
            }
            line = match self.encoding.sources.get(clause as usize) {
                Some(&ClauseOrigin::Rule(rule, part)) if part == pivot.1 => {
                    self.proof.apply(rule, line, None)?
                }
                Some(&ClauseOrigin::Connective(whole, _)) if whole.1 != pivot.1 => {
                    absorb(self.proof, line, pivot, whole)?
                }
                _ => {
                    let other = self.line(clause)?;
                    self.proof.cut(line, pivot, other)?
                }
            };
        }
        Ok(line)
    }

    fn line(&mut self, clause: u32) -> Result<Derived> {
        match self.lines.get(&clause) {
            Some(line) => Ok(line.clone()),
            None => self.encoding.line(self.proof, clause),
        }
    }
}

impl Encoding {
    /// The proof of a given clause.
    pub(super) fn line(&self, proof: &mut Proof, clause: u32) -> Result<Derived> {
        match self.sources[clause as usize].clone() {
            ClauseOrigin::Goal((_, formula)) => proof.axiom(formula),
            ClauseOrigin::Axiom(Left) => proof.leaf(Leaf::False, None),
            ClauseOrigin::Axiom(Right) => proof.leaf(Leaf::True, None),
            ClauseOrigin::Line(line) => Ok(*line),
            ClauseOrigin::Rule(rule, part) => {
                let axiom = proof.axiom(part)?;
                proof.apply(rule, axiom, None)
            }
            ClauseOrigin::Connective(whole, part) => {
                let axiom = proof.axiom(part.1)?;
                absorb(proof, axiom, part, whole)
            }
        }
    }
}
