//! Axioms and the rules for identity. Where their formula cannot stay whole, they become proofs
//! of the old kind that take its outermost connective apart.

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Sort, Statement, Term};

use super::branch::WayDown;
use super::grow::Auxiliary;
use super::pieces::ProofPiece;
use super::reduce::leading_side;
use super::{Aim, CutTask, Eliminator, NO_WAY, NextStep};
use crate::error::{Failure, Result};
use crate::proof::{Lift, Node, NodeId, Proof, Signed, opposite};
use crate::search::{self, SearchContext};

/// An identity, and the places at which it turns one formula into another.
type IdentityAt = [Term; 2];

#[derive(Default)]
pub(super) struct Liftings {
    made: HashMap<([Term; 2], Option<IdentityAt>), NodeId>,
    /// For each sort, an eigenvariable and a mark for places. No value holds them.
    placeholders: [[Option<Term>; 2]; 2],
}

impl Liftings {
    pub(super) fn is_placeholder(&self, variable: Term) -> bool {
        self.placeholders.as_flattened().contains(&Some(variable))
    }

    fn placeholder(&mut self, proof: &mut Proof, sort: Sort, number: usize) -> Result<Term> {
        match &mut self.placeholders[sort as usize][number] {
            Some(variable) => Ok(*variable),
            place => Ok(*place.insert(proof.terms.fresh_variable("place", sort)?)),
        }
    }

    /// A ⊢ B from the like for their parts. They are equal, or differ by the replacement.
    fn lift(
        &mut self,
        proof: &mut Proof,
        pair: [Term; 2],
        by: Option<IdentityAt>,
    ) -> Result<NodeId> {
        if let Some(&known) = self.made.get(&(pair, by)) {
            return Ok(known);
        }
        let variable = match proof.terms.head(pair[0]) {
            Head::Forall(sort) | Head::Exists(sort) => Some(self.placeholder(proof, sort, 0)?),
            _ => None,
        };
        let Lift { parts, rules } = Lift::new(&mut proof.terms, pair, variable)?;
        let mut premises = Vec::new();
        for (number, [a, b]) in parts.into_iter().enumerate() {
            let mut node = proof.add(Node::Leaf(Leaf::Axiom(a)))?;
            if let Some([identity, places]) = by {
                let places = self.places_in_part(proof, places, number, variable)?;
                node = proof.add(Node::Unary(Rule::SubstituteRight(b, identity, places), node))?;
            }
            premises.push(node);
        }
        let upper = proof.add(match premises[..] {
            [first, second] => Node::Binary(rules[0], first, second),
            _ => Node::Unary(rules[0], premises[0]),
        })?;
        let root = proof.add(Node::Unary(rules[1], upper))?;
        self.made.insert((pair, by), root);
        Ok(root)
    }

    /// From ∀x.A(x), the same for an operand of A, or for its instance at the variable.
    fn places_in_part(
        &mut self,
        proof: &mut Proof,
        places: Term,
        operand: usize,
        variable: Option<Term>,
    ) -> Result<Term> {
        let (head @ Head::Forall(sort), &[body]) = proof.terms.view(places) else {
            unreachable!("a quantifier marks the places")
        };
        let Some(variable) = variable else {
            return proof.terms.make(head, &[proof.terms.children(body)[operand]]);
        };
        let mark = self.placeholder(proof, sort, 1)?;
        let marked = proof.terms.store.instantiate(places, mark)?;
        let part = proof.terms.store.instantiate(marked, variable)?;
        proof.terms.quantify(Head::Forall, mark, part)
    }
}

fn is_atom(head: Head) -> bool {
    matches!(head, Head::Apply(_) | Head::Equals(_) | Head::True | Head::False)
}

impl Eliminator<'_> {
    /// The task has the formula on both sides.
    pub(super) fn axiom(&mut self, task: CutTask, formula: Term) -> Result<NextStep> {
        let side = leading_side(self.proof.terms.head(formula));
        let reverse = (opposite(side), formula);
        match (self.partner(task, (side, formula)), self.partner(task, reverse)) {
            (Some(NO_WAY), _) | (_, Some(NO_WAY)) => Ok(NextStep::Return(None)),
            (Some(called), leader) => self.call(called, reverse, leader),
            (None, Some(leader)) => Ok(NextStep::Run(self.waiting[leader.0 as usize].0)),
            (None, None) => self.close_on(formula),
        }
    }

    /// The branch covers the formula on both sides.
    pub(super) fn close_on(&mut self, formula: Term) -> Result<NextStep> {
        let head = self.proof.terms.head(formula);
        let has_both = self.branch.has((Left, formula)) && self.branch.has((Right, formula));
        let is_axiom = is_atom(head) || (has_both && self.may_stay_whole(formula));
        let (leaf, side) = match self.proof.terms.view(formula) {
            (Head::True, _) if !has_both => (Leaf::True, Right),
            (Head::False, _) if !has_both => (Leaf::False, Left),
            (Head::Equals(_), &[s, t]) if s == t => (Leaf::Reflexivity(formula), Right),
            _ if is_axiom => {
                return Ok(NextStep::Return(Some(ProofPiece::axiom(self.proof, formula)?)));
            }
            _ => {
                let node = self.liftings.lift(self.proof, [formula; 2], None)?;
                return Ok(NextStep::Enter(CutTask::new(node, 0, self.scopes.literal)));
            }
        };
        let mut piece = ProofPiece::leaf(self.proof, leaf)?;
        piece.add(self.proof, (side, formula))?;
        Ok(NextStep::Return(Some(piece)))
    }

    /// Puts a formula of the task on the branch, by a cut on this spelling of it, and runs the
    /// task again.
    pub(super) fn bring_to_branch(
        &mut self,
        task: CutTask,
        (side, formula): Signed,
        spelling: Term,
    ) -> Result<NextStep> {
        let node = self.proof.add(Node::Leaf(Leaf::Axiom(formula)))?;
        let axiom = CutTask { node, scope: self.scopes.literal, ..task };
        if self.branch.has((opposite(side), formula)) {
            return Ok(NextStep::Run(axiom));
        }
        let [here, there] =
            [side, opposite(side)].map(|at| Auxiliary::cut((at, formula), spelling));
        self.fork(Rule::Cut(spelling), [(here, task), (there, axiom)])
    }

    /// s = t ⊢, as a link to a new lemma, if the successors in s and t keep them apart.
    fn refutation(&mut self, identity: Term) -> Result<Option<ProofPiece>> {
        let terms = &self.proof.terms;
        let sides = terms.as_identity(identity).expect("the kernel has checked the rule");
        let mut sides = sides.map(|side| terms.split_plus(side));
        sides.sort_by_key(|side| side.1);
        let [(s, fewer), (t, more)] = sides;
        if self.aim != Aim::Expansion || fewer == more || (s != t && terms.head(s) != Head::Zero) {
            return Ok(None);
        }
        let goal = Statement { left: vec![identity], right: Vec::new() };
        let context = SearchContext { lines: &[], groups: &[], invariant: None, axioms: &[] };
        let line = search::prove(self.proof, &goal, &context, self.options)?;
        let lemma = self.proof.add_lemma(Default::default(), goal, line)?;
        let mut piece = ProofPiece::leaf(self.proof, Leaf::Link(lemma, Box::default()))?;
        piece.add(self.proof, (Left, identity))?;
        Ok(Some(piece))
    }

    /// =:l or =:r.
    pub(super) fn replace(
        &mut self,
        task: CutTask,
        (side, new): Signed,
        [identity, places]: IdentityAt,
        premise: NodeId,
    ) -> Result<NextStep> {
        let new = self.value(task, new)?;
        let (identity, places) = (self.value(task, identity)?, self.value(task, places)?);
        let terms = &mut self.proof.terms;
        let [s, t] = terms.as_identity(identity).expect("the kernel has checked the rule");
        let (mut to, mut from) =
            (terms.store.instantiate(places, t)?, terms.store.instantiate(places, s)?);
        if terms.store.normalize(to)? != new {
            (to, from) = (from, to);
        }
        let old = terms.store.normalize(from)?;
        let is_of_an_atom = is_atom(terms.head(terms.children(places)[0]));
        if old == new || self.covers((side, old)) {
            return Ok(self.go_to(task.at(premise)));
        } else if self.partner(task, (Left, identity)).is_some() {
            return Ok(NextStep::Return(None));
        }
        let may_stay_whole = self.may_stay_whole(old) && self.may_stay_whole(new);
        if may_stay_whole && self.branch.has((side, new)) {
            let rule = if side == Left { Rule::SubstituteLeft } else { Rule::SubstituteRight };
            let descent = WayDown::Instance(old);
            let auxiliary = Auxiliary { formula: (side, old), spelling: from, descent };
            self.open((rule(to, identity, places), (side, new)), &[auxiliary], task.at(premise))
        } else if may_stay_whole && is_of_an_atom {
            self.bring_to_branch(task, (side, new), to)
        } else if self.aim != Aim::CutFree && self.is_plain(old) && self.is_plain(new) {
            self.bring_to_branch(task, (side, new), new)
        } else if is_of_an_atom && let Some(piece) = self.refutation(identity)? {
            Ok(NextStep::Return(Some(piece)))
        } else if is_of_an_atom {
            Ok(self.give_up(|terms| {
                let [from, to] = [from, to].map(|atom| terms.show(atom));
                Failure::declined(format!(
                    "an identity turns {from} into {to}, and their definition has quantifiers"
                ))
                .note(
                    "the two unfold differently, so the instances of one say nothing of the other",
                )
            }))
        } else {
            let pair = if side == Left { [new, old] } else { [old, new] };
            let node = self.liftings.lift(self.proof, pair, Some([identity, places]))?;
            let lifted = CutTask { node, scope: self.scopes.literal, ..task };
            self.cut((side, old), task.at(premise), lifted)
        }
    }
}
