//! Drops the instances that a Herbrand sequent can do without.
//!
//! The clauses say that the sequent is false: each formula on its left *holds* by being true, and
//! each on its right by being false. Each weak instance has a group of clauses to itself.

use silk_kernel::Head;
use silk_kernel::Side::{Left, Right};

use super::expansion::{ExpansionKind, ExpansionTrees};
use crate::Options;
use crate::error::Result;
use crate::proof::{Derived, Parts, Signed, opposite, parts};
use crate::search::minimal::{GroupedClauses, OUTERMOST_GROUP};
use crate::terms::Terms;

const BYTES_PER_CLAUSE: usize = 200;

#[derive(Clone, Copy)]
enum Holding {
    Node(u32),
    Formula(Signed),
    /// A formula that is taken apart even if it has a literal.
    Parts(Signed),
}

/// What it takes for something to hold. The parts are in [`ClauseMaker::parts`].
enum Condition {
    Literal(u32),
    AllParts,
    SomePart,
}

/// How often a formula has come up: never, once, or so often that it has a literal, which is added.
type Occurred = u32;
const NEVER: Occurred = 0;
const ONCE: Occurred = 1;
const AS_LITERAL: Occurred = 2;

/// It must hold if the literal does, or always, and the clauses that say so are of this group.
type Obligation = (Holding, Option<u32>, u32);

struct ClauseMaker<'a> {
    terms: &'a mut Terms,
    expansion: &'a ExpansionTrees,
    /// For each node, the group of the nearest weak instance that it is in.
    groups: &'a [u32],
    clauses: GroupedClauses,
    /// By a term's index and a side. A formula that comes up again gets a literal.
    occurred: Vec<[Occurred; 2]>,
    obligations: Vec<Obligation>,
    parts: Vec<Holding>,
    literals: Vec<u32>,
    /// How many clauses have been counted against the memory limit.
    paid_for: usize,
}

/// The sequent is to follow from the facts.
pub(super) fn drop_the_rest(
    expansion: &mut ExpansionTrees,
    terms: &mut Terms,
    facts: &[Derived],
    options: &Options,
) -> Result<()> {
    let (mut clauses, mut groups) = (GroupedClauses::new(), Vec::new());
    for node in &expansion.nodes {
        let mut group = node.parent.map_or(OUTERMOST_GROUP, |parent| groups[parent as usize]);
        if expansion.is_weak_instance(node) {
            clauses.outer.push(group);
            group = clauses.outer.len() as u32 - 1;
        }
        groups.push(group);
    }
    if clauses.outer.len() == 1 {
        expansion.is_minimal = true;
        return Ok(());
    }
    let (occurred, obligations, parts, literals) = Default::default();
    let mut maker = ClauseMaker {
        terms,
        expansion,
        groups: &groups,
        clauses,
        occurred,
        obligations,
        parts,
        literals,
        paid_for: 0,
    };
    for fact in facts {
        let formulas = fact.sequent.formulas();
        maker
            .parts
            .extend(formulas.map(|(side, formula)| Holding::Formula((opposite(side), formula))));
        maker.clause(OUTERMOST_GROUP)?;
    }
    let roots = expansion.children(None).map(|root| (Holding::Node(root), None, OUTERMOST_GROUP));
    maker.obligations.extend(roots);
    maker.meet_obligations()?;
    let needed = maker.clauses.needed(options);
    maker.terms.give_back(BYTES_PER_CLAUSE * maker.paid_for);
    expansion.retain(|node| needed.is_kept[groups[node] as usize]);
    expansion.is_minimal = needed.is_minimal;
    Ok(())
}

impl ClauseMaker<'_> {
    fn meet_obligations(&mut self) -> Result<()> {
        while let Some((holding, guard, group)) = self.obligations.pop() {
            let group =
                if let Holding::Node(node) = holding { self.groups[node as usize] } else { group };
            match self.condition(holding)? {
                Condition::AllParts => {
                    self.obligations.extend(self.parts.drain(..).map(|part| (part, guard, group)));
                    continue;
                }
                Condition::Literal(literal) => self.literals.push(literal),
                Condition::SomePart => {}
            }
            self.literals.extend(guard.map(|guard| guard ^ 1));
            self.clause(group)?;
        }
        Ok(())
    }

    /// The clause of the literals so far, and of what makes one of the parts hold.
    fn clause(&mut self, group: u32) -> Result<()> {
        while let Some(part) = self.parts.pop() {
            let others = self.parts.len();
            match self.condition(part)? {
                Condition::Literal(literal) => self.literals.push(literal),
                Condition::SomePart => {}
                Condition::AllParts => {
                    let guard = self.new_literal();
                    self.literals.push(guard);
                    let parts = self.parts.drain(others..);
                    self.obligations.extend(parts.map(|part| (part, Some(guard), group)));
                }
            }
        }
        self.terms.keep(BYTES_PER_CLAUSE)?;
        self.paid_for += 1;
        if !self.literals.is_empty() {
            self.clauses.add(&self.literals, group);
        }
        self.literals.clear();
        Ok(())
    }

    fn new_literal(&mut self) -> u32 {
        self.clauses.variables += 1;
        2 * self.clauses.variables - 1
    }

    /// Adds the parts, if it has any.
    fn condition(&mut self, holding: Holding) -> Result<Condition> {
        self.terms.spend(2)?;
        let ((side, formula), may_be_shared) = match holding {
            Holding::Formula(formula) => (formula, true),
            Holding::Parts(formula) => (formula, false),
            Holding::Node(number) => {
                let node = self.expansion.nodes[number as usize];
                if node.kind != ExpansionKind::Plain {
                    self.parts.extend(self.expansion.children(Some(number)).map(Holding::Node));
                    return Ok(match parts(node.side, self.terms.view(node.formula)) {
                        Parts::Apart(..) => Condition::SomePart,
                        _ => Condition::AllParts,
                    });
                }
                ((node.side, node.formula), true)
            }
        };
        if self.occurred.len() <= formula.index() {
            self.occurred.resize(formula.index() + 1, [NEVER; 2]);
        }
        let by_parts = parts(side, self.terms.view(formula));
        let is_compound = matches!(by_parts, Parts::Together(..) | Parts::Apart(..));
        match self.occurred[formula.index()][side as usize] {
            known @ AS_LITERAL.. if may_be_shared => {
                return Ok(Condition::Literal(known - AS_LITERAL));
            }
            _ if !is_compound => return Ok(Condition::Literal(self.atom((side, formula)))),
            NEVER => self.occurred[formula.index()][side as usize] = ONCE,
            ONCE => {
                let literal = self.new_literal();
                self.occurred[formula.index()][side as usize] = AS_LITERAL + literal;
                self.obligations.push((
                    Holding::Parts((side, formula)),
                    Some(literal),
                    OUTERMOST_GROUP,
                ));
                return Ok(Condition::Literal(literal));
            }
            AS_LITERAL.. => {}
        }
        Ok(match by_parts {
            Parts::Together(_, operands) if operands.len() > 1 => {
                self.parts.extend(operands.into_iter().map(Holding::Formula));
                Condition::AllParts
            }
            Parts::Together(_, negated) => {
                self.parts.push(Holding::Formula(negated[0]));
                Condition::SomePart
            }
            Parts::Apart(_, operands) => {
                self.parts.extend(operands.map(Holding::Formula));
                Condition::SomePart
            }
            _ => unreachable!("an atom has a literal"),
        })
    }

    /// The literal of an atom that has none yet.
    fn atom(&mut self, (side, atom): Signed) -> u32 {
        let literal = self.new_literal();
        self.occurred[atom.index()] = [AS_LITERAL + literal, AS_LITERAL + (literal ^ 1)];
        match self.terms.head(atom) {
            Head::True => self.clauses.add(&[literal], OUTERMOST_GROUP),
            Head::False => self.clauses.add(&[literal ^ 1], OUTERMOST_GROUP),
            _ => {}
        }
        match side {
            Left => literal,
            Right => literal ^ 1,
        }
    }
}
