//! Finished parts of the new proof. Each has just the formulas that it needs, and each of them once.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Leaf, Rule, Sequent, Side, Term};

use super::branch::{Branch, TreePosition};
use super::scopes::Scope;
use crate::error::Result;
use crate::proof::{Node, NodeId, Proof, Signed};
use crate::terms::Terms;
use crate::terms::dense::NumberedMap;

/// A piece with more formulas is not kept for later.
const WIDEST_KEPT: u32 = 256;
/// So many of the latest pieces for one inference are tried.
const MOST_TRIED: usize = 16;

pub(super) struct ProofPiece {
    pub(super) node: NodeId,
    formulas: Sequent,
    width: u32,
}

/// The pieces that earlier visits to an inference have given.
#[derive(Default)]
pub(super) struct KeptPieces {
    latest: NumberedMap<(NodeId, Scope), u32>,
    kept: Vec<KeptPiece>,
    formulas: Vec<(Signed, TreePosition)>,
}

#[derive(Clone, Copy)]
struct KeptPiece {
    node: NodeId,
    first_formula: u32,
    width: u32,
    earlier: Option<u32>,
}

fn by_side<T>(side: Side, left: T, right: T) -> T {
    if side == Left { left } else { right }
}

impl ProofPiece {
    /// The caller adds its formulas.
    pub(super) fn leaf(proof: &mut Proof, leaf: Leaf) -> Result<Self> {
        Ok(ProofPiece {
            node: proof.add(Node::Leaf(leaf))?,
            formulas: Sequent::default(),
            width: 0,
        })
    }

    pub(super) fn axiom(proof: &mut Proof, formula: Term) -> Result<Self> {
        let mut piece = ProofPiece::leaf(proof, Leaf::Axiom(formula))?;
        piece.add(proof, (Left, formula))?;
        piece.add(proof, (Right, formula))?;
        Ok(piece)
    }

    pub(super) fn needs(&self, (side, formula): Signed) -> bool {
        self.formulas.contains(side, formula)
    }

    /// Adds an inference. The caller accounts for its formulas.
    pub(super) fn infer(&mut self, proof: &mut Proof, rule: Rule) -> Result<()> {
        self.node = proof.add(Node::Unary(rule, self.node))?;
        Ok(())
    }

    /// Accounts for a formula that the last inference has brought in.
    pub(super) fn add(&mut self, proof: &mut Proof, (side, formula): Signed) -> Result<()> {
        if self.needs((side, formula)) {
            let rule = by_side(side, Rule::ContractLeft(formula), Rule::ContractRight(formula));
            return self.infer(proof, rule);
        }
        self.formulas.add(side, formula);
        self.width += 1;
        Ok(())
    }

    /// Gives up a formula for the next inference to take.
    pub(super) fn take(&mut self, proof: &mut Proof, (side, formula): Signed) -> Result<()> {
        if self.formulas.remove(side, formula).is_err() {
            return self.weaken(proof, (side, formula));
        }
        self.width -= 1;
        Ok(())
    }

    /// Brings in a formula for the next inference to take.
    pub(super) fn weaken(&mut self, proof: &mut Proof, (side, formula): Signed) -> Result<()> {
        self.infer(proof, by_side(side, Rule::WeakenLeft(formula), Rule::WeakenRight(formula)))
    }

    /// Spells a formula that is not accounted for in another way.
    pub(super) fn rewrite(
        &mut self,
        proof: &mut Proof,
        (side, old): Signed,
        new: Term,
    ) -> Result<()> {
        let rule = by_side(side, Rule::RewriteLeft(new, old), Rule::RewriteRight(new, old));
        if old == new { Ok(()) } else { self.infer(proof, rule) }
    }

    /// A rule with two premises, at the cost of the narrower one.
    pub(super) fn join(self, proof: &mut Proof, rule: Rule, second: ProofPiece) -> Result<Self> {
        let node = proof.add(Node::Binary(rule, self.node, second.node))?;
        let (mut wide, narrow) =
            if self.width < second.width { (second, self) } else { (self, second) };
        wide.node = node;
        proof.terms.spend(narrow.width as usize)?;
        narrow.formulas.formulas().try_for_each(|formula| wide.add(proof, formula))?;
        Ok(wide)
    }
}

impl KeptPieces {
    /// What has been counted against the memory limit.
    pub(super) fn bytes(&self) -> usize {
        2 * size_of_val(&self.kept[..]) + size_of_val(&self.formulas[..])
    }

    /// The piece rests on the branch, as it is now.
    pub(super) fn keep(
        &mut self,
        terms: &mut Terms,
        inference: (NodeId, Scope),
        piece: &ProofPiece,
        branch: &Branch,
    ) -> Result<()> {
        if piece.width > WIDEST_KEPT {
            return Ok(());
        }
        let mut first_formula = super::word(self.formulas.len())?;
        match self.kept.last() {
            Some(last) if last.node == piece.node && self.fits(last, branch, true) => {
                first_formula = last.first_formula;
            }
            _ => {
                terms.keep(piece.width as usize * size_of::<(Signed, TreePosition)>())?;
                let placed = |f| (f, branch.position(f).expect("a piece rests on the branch"));
                self.formulas.extend(piece.formulas.formulas().map(placed));
            }
        }
        terms.keep(2 * size_of::<KeptPiece>())?;
        let earlier =
            self.latest.insert(inference.1.number(), inference, super::word(self.kept.len())?);
        self.kept.push(KeptPiece { node: piece.node, first_formula, width: piece.width, earlier });
        Ok(())
    }

    /// A piece that the branch has all formulas of, and if that matters, at the same positions.
    pub(super) fn find(
        &self,
        inference: (NodeId, Scope),
        branch: &Branch,
        minds_positions: bool,
    ) -> Option<ProofPiece> {
        let latest = &self.kept[self.latest.get(inference.1.number(), inference)? as usize];
        let earlier = |piece: &&KeptPiece| piece.earlier.map(|place| &self.kept[place as usize]);
        let mut tried = std::iter::successors(Some(latest), earlier).take(MOST_TRIED);
        let found = tried.find(|piece| self.fits(piece, branch, minds_positions))?;
        let formulas = self.formulas_of(found).iter().map(|entry| entry.0).collect();
        Some(ProofPiece { node: found.node, formulas, width: found.width })
    }

    fn formulas_of(&self, piece: &KeptPiece) -> &[(Signed, TreePosition)] {
        &self.formulas[piece.first_formula as usize..][..piece.width as usize]
    }

    fn fits(&self, piece: &KeptPiece, branch: &Branch, minds_positions: bool) -> bool {
        self.formulas_of(piece).iter().all(|&(formula, then)| {
            branch.position(formula).is_some_and(|now| now == then || !minds_positions)
        })
    }
}
