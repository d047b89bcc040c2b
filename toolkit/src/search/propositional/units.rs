//! Turns a refutation by unit propagation into inferences. It is one line that grows at the cost
//! of each step alone. Its inferences are not checked as they are added.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Leaf, Rule};

use super::{ClauseOrigin, Encoding};
use crate::error::Result;
use crate::proof::{Derived, Node, NodeId, Parts, Proof, Signed, opposite, parts};
use crate::search::propagation::UnitRefutation;

struct GrowingLine<'a> {
    proof: &'a mut Proof,
    node: NodeId,
    /// By a term's index and a side, whether the line has the formula. It has none twice.
    held: Vec<[bool; 2]>,
}

pub(super) fn replay(
    proof: &mut Proof,
    encoding: &Encoding,
    refutation: &UnitRefutation,
) -> Result<Derived> {
    let start = encoding.line(proof, refutation.conflict)?;
    let count = encoding.formulas.iter().max().map_or(0, |newest| newest.index() + 1);
    let mut line = GrowingLine { proof, node: start.node, held: vec![[false; 2]; count] };
    start.sequent.formulas().try_for_each(|formula| line.add(formula))?;
    for &(literal, clause) in refutation.trail.iter().rev() {
        let pivot = encoding.signed(!literal);
        match encoding.sources[clause as usize] {
            _ if !*line.has(pivot) => {}
            ClauseOrigin::Goal(_) => {}
            ClauseOrigin::Connective(whole, _) if whole.1 != pivot.1 => {
                line.absorb(pivot, whole)?
            }
            _ => {
                let other = encoding.line(line.proof, clause)?;
                line.cut(pivot, other)?;
            }
        }
    }
    let all = encoding.formulas.iter().flat_map(|&formula| [(Left, formula), (Right, formula)]);
    Ok(Derived { sequent: all.filter(|&formula| *line.has(formula)).collect(), node: line.node })
}

impl GrowingLine<'_> {
    fn has(&mut self, (side, formula): Signed) -> &mut bool {
        &mut self.held[formula.index()][side as usize]
    }

    fn infer(&mut self, node: Node) -> Result<()> {
        self.proof.add(node).map(|node| self.node = node)
    }

    /// Accounts for a formula that the last inference has brought in.
    fn add(&mut self, formula: Signed) -> Result<()> {
        let rule = if formula.0 == Left { Rule::ContractLeft } else { Rule::ContractRight };
        match std::mem::replace(self.has(formula), true) {
            true => self.infer(Node::Unary(rule(formula.1), self.node)),
            false => Ok(()),
        }
    }

    /// Gives up a formula for the next inference to take.
    fn take(&mut self, formula: Signed) -> Result<()> {
        let rule = if formula.0 == Left { Rule::WeakenLeft } else { Rule::WeakenRight };
        match std::mem::take(self.has(formula)) {
            true => Ok(()),
            false => self.infer(Node::Unary(rule(formula.1), self.node)),
        }
    }

    /// Puts a formula for one of its parts. If its rule has another premise, that is an axiom.
    fn absorb(&mut self, part: Signed, whole: Signed) -> Result<()> {
        match parts(whole.0, self.proof.terms.view(whole.1)) {
            Parts::Together(rule, operands) => {
                operands.into_iter().try_for_each(|operand| self.take(operand))?;
                self.infer(Node::Unary(rule(whole.1), self.node))?;
            }
            Parts::Apart(rule, [first, second]) => {
                self.take(part)?;
                let (side, other) = if part == first { second } else { first };
                let axiom = self.proof.add(Node::Leaf(Leaf::Axiom(other)))?;
                let (a, b) = if part == first { (self.node, axiom) } else { (axiom, self.node) };
                self.infer(Node::Binary(rule(whole.1), a, b))?;
                self.add((opposite(side), other))?;
            }
            _ => unreachable!("only a connective has parts"),
        }
        self.add(whole)
    }

    fn cut(&mut self, (side, formula): Signed, mut other: Derived) -> Result<()> {
        self.take((side, formula))?;
        other.sequent.remove(opposite(side), formula)?;
        let (a, b) = if side == Right { (self.node, other.node) } else { (other.node, self.node) };
        self.infer(Node::Binary(Rule::Cut(formula), a, b))?;
        other.sequent.formulas().try_for_each(|formula| self.add(formula))
    }
}
