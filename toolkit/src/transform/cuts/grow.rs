//! The new proof. An inference is opened on the way up, and is written on the way down only if
//! its premises need what it gave them.

use silk_kernel::Side::Left;
use silk_kernel::{Rule, Term};

use super::branch::{TreePosition, WayDown};
use super::pieces::ProofPiece;
use super::scopes::Scope;
use super::{Aim, CutTask, Eliminator, NO_WAY, NextStep, Partner, WeakRule};
use crate::error::Result;
use crate::proof::{NodeId, Signed, opposite, principal};

/// A formula that an inference takes from a premise.
#[derive(Clone, Copy)]
pub(super) struct Auxiliary {
    /// In normal form.
    pub(super) formula: Signed,
    /// As the rule needs it.
    pub(super) spelling: Term,
    pub(super) descent: WayDown,
}

/// What is left to do when the branch above returns.
pub(super) enum Unfinished {
    Keep(NodeId, Scope),
    /// A rule, the normal form of its principal formula, and whether each auxiliary formula was new
    /// to the branch.
    Unary(Rule, Signed, [Option<(Signed, Term, bool)>; 2]),
    /// The premise that runs first is under way.
    First(Fork),
    Second(Fork),
    /// A cut, whose waiting premise may not need the formula at all.
    Cut(Signed, Partner),
    /// A witness is known from here on. The formula had this one before.
    Witness(Signed, Option<[Term; 2]>),
}

/// The way back to the root. A chain makes it long, so the large parts of forks are kept apart.
#[derive(Default)]
pub(super) struct WayBack {
    pub(super) unfinished: Vec<Unfinished>,
    /// For each [`Unfinished::First`], the premise that runs next.
    waiting: Vec<(Auxiliary, CutTask)>,
    /// For each [`Unfinished::Second`], the premise that has run.
    finished: Vec<Option<ProofPiece>>,
}

impl WayBack {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.unfinished[..])
            + size_of_val(&self.waiting[..])
            + size_of_val(&self.finished[..])
    }
}

/// A rule with two premises, and the auxiliary formula of the one that is under way.
pub(super) struct Fork {
    rule: Rule,
    /// Whether the rule's second premise runs first.
    is_swapped: bool,
    formula: Signed,
    spelling: Term,
}

impl Auxiliary {
    pub(super) fn operand(formula: Signed, number: u32) -> Self {
        Auxiliary { formula, spelling: formula.1, descent: WayDown::Operand(number) }
    }

    /// A cut formula is part of nothing, so it names its own position.
    pub(super) fn cut(formula: Signed, spelling: Term) -> Self {
        let descent = WayDown::Operand(super::branch::number_of(formula) as u32);
        Auxiliary { formula, spelling, descent }
    }
}

impl Eliminator<'_> {
    /// Adds a formula to the branch, and says whether it is new there.
    pub(super) fn assume(
        &mut self,
        formula: Signed,
        above: TreePosition,
        descent: WayDown,
    ) -> Result<bool> {
        if self.branch.has(formula) {
            return Ok(false);
        }
        let position = match self.is_plain(formula.1) {
            true => TreePosition::ANYWHERE,
            false => self.positions.find_or_add(&mut self.proof.terms, above, descent)?,
        };
        self.branch.add(formula, position);
        Ok(true)
    }

    fn position_of(&self, formula: Option<Signed>) -> TreePosition {
        formula.and_then(|formula| self.branch.position(formula)).unwrap_or(TreePosition::ANYWHERE)
    }

    /// The end of the branch, if this formula of it contradicts the others.
    fn closing(&mut self, (side, formula): Signed) -> Result<Option<NextStep>> {
        if !self.covers((opposite(side), formula)) || !self.may_stay_whole(formula) {
            return Ok(None);
        }
        self.close_on(formula).map(Some)
    }

    /// Opens a rule with one premise. The branch has its principal formula.
    pub(super) fn open(
        &mut self,
        (rule, principal): (Rule, Signed),
        auxiliaries: &[Auxiliary],
        premise: CutTask,
    ) -> Result<NextStep> {
        let (above, mut added) = (self.position_of(Some(principal)), [None; 2]);
        for (place, auxiliary) in added.iter_mut().zip(auxiliaries) {
            let is_new = self.assume(auxiliary.formula, above, auxiliary.descent)?;
            *place = Some((auxiliary.formula, auxiliary.spelling, is_new));
        }
        self.way_back.unfinished.push(Unfinished::Unary(rule, principal, added));
        for (formula, ..) in added.into_iter().flatten().filter(|added| added.2) {
            if let Some(next) = self.closing(formula)? {
                return Ok(next);
            }
        }
        Ok(self.go_to(premise))
    }

    /// Opens a rule with two premises. The branch has neither auxiliary formula.
    ///
    /// They run in this order, unless the first supposes something like 4 = 5. The other is then
    /// likely to do without the rule. A premise that closes at once goes first too, so that nothing
    /// is left to run after the other.
    pub(super) fn fork(
        &mut self,
        rule: Rule,
        mut premises: [(Auxiliary, CutTask); 2],
    ) -> Result<NextStep> {
        let terms = &self.proof.terms;
        let [first, (side, second)] = premises.map(|premise| premise.0.formula);
        let is_turned = match self.branch.has((opposite(side), second)) {
            true => self.is_plain(second),
            false => terms.uses_identity && self.branch.doubts(terms, first),
        };
        if is_turned {
            premises.swap(0, 1);
        }
        let [(auxiliary, first), second] = premises;
        let Auxiliary { formula, spelling, .. } = auxiliary;
        let is_swapped = if let Rule::Cut(_) = rule { formula.0 == Left } else { is_turned };
        let fork = Fork { rule, is_swapped, formula, spelling };
        self.way_back.unfinished.push(Unfinished::First(fork));
        self.way_back.waiting.push(second);
        self.start_premise(rule, auxiliary, first)
    }

    fn start_premise(
        &mut self,
        rule: Rule,
        auxiliary: Auxiliary,
        task: CutTask,
    ) -> Result<NextStep> {
        self.assume(auxiliary.formula, self.position_of(principal(rule)), auxiliary.descent)?;
        Ok(match self.closing(auxiliary.formula)? {
            Some(next) => next,
            None if matches!(rule, Rule::Cut(_)) => NextStep::Enter(task),
            None => self.go_to(task),
        })
    }

    /// The next step for a premise. Only one that is shared is worth looking up.
    pub(super) fn go_to(&self, task: CutTask) -> NextStep {
        match task.second_cut.is_some() || self.is_shared(task.node) {
            true => NextStep::Enter(task),
            false => NextStep::Run(task),
        }
    }

    pub(super) fn enter(&mut self, mut task: CutTask) -> Result<NextStep> {
        if let Some((formula, other)) = task.second_cut.take() {
            return self.cut(
                (opposite(formula.0), formula.1),
                self.waiting[other.0 as usize].0,
                task,
            );
        }
        let minds_positions = self.aim == Aim::Expansion;
        if let Some(piece) = self.kept.find((task.node, task.scope), &self.branch, minds_positions)
        {
            return Ok(NextStep::Return(Some(piece)));
        }
        if !self.way_back.waiting.is_empty() {
            self.way_back.unfinished.push(Unfinished::Keep(task.node, task.scope));
        }
        Ok(NextStep::Run(task))
    }

    pub(super) fn resume(
        &mut self,
        unfinished: Unfinished,
        mut piece: Option<ProofPiece>,
    ) -> Result<NextStep> {
        match unfinished {
            Unfinished::Keep(node, scope) => {
                if let Some(piece) = &piece {
                    self.kept.keep(&mut self.proof.terms, (node, scope), piece, &self.branch)?;
                }
            }
            Unfinished::Unary(rule, principal, added) => {
                let mut new = added.iter().flatten().filter(|added| added.2);
                new.clone().for_each(|_| self.branch.retract());
                if let Some(piece) = &mut piece
                    && new.any(|added| piece.needs(added.0))
                {
                    self.conclude(piece, (rule, principal), added)?;
                }
            }
            Unfinished::First(fork) => {
                let (auxiliary, second) =
                    self.way_back.waiting.pop().expect("the fork has left it");
                if self.leave_premise(&fork, &mut piece)? {
                    let Auxiliary { formula, spelling, .. } = auxiliary;
                    let fork = Fork { formula, spelling, ..fork };
                    let rule = fork.rule;
                    self.way_back.unfinished.push(Unfinished::Second(fork));
                    self.way_back.finished.push(piece);
                    return self.start_premise(rule, auxiliary, second);
                }
            }
            Unfinished::Second(fork) => {
                let first = self.way_back.finished.pop().expect("the fork has left it");
                if self.leave_premise(&fork, &mut piece)? {
                    let Some((a, b)) = first.zip(piece) else { return Ok(NextStep::Return(None)) };
                    let (a, b) = if fork.is_swapped { (b, a) } else { (a, b) };
                    let mut joined = a.join(self.proof, fork.rule, b)?;
                    principal(fork.rule)
                        .map_or(Ok(()), |formula| joined.add(self.proof, formula))?;
                    piece = Some(joined);
                }
            }
            Unfinished::Witness(formula, before) => self.forget_witness(formula, before),
            Unfinished::Cut(formula, partner) => {
                if piece.is_none() && !self.waiting[partner.0 as usize].1 {
                    return self.call(partner, formula, Some(NO_WAY));
                }
            }
        }
        Ok(NextStep::Return(piece))
    }

    /// Readies a premise for its rule. Says whether the rule is needed, as far as this one can tell.
    fn leave_premise(&mut self, fork: &Fork, piece: &mut Option<ProofPiece>) -> Result<bool> {
        self.branch.retract();
        let Some(piece) = piece else { return Ok(true) };
        let is_needed = piece.needs(fork.formula);
        if is_needed {
            piece.take(self.proof, fork.formula)?;
            piece.rewrite(self.proof, fork.formula, fork.spelling)?;
        }
        Ok(is_needed)
    }

    fn conclude(
        &mut self,
        piece: &mut ProofPiece,
        (rule, normal): (Rule, Signed),
        added: [Option<(Signed, Term, bool)>; 2],
    ) -> Result<()> {
        for (formula, spelling, is_new) in added.into_iter().flatten() {
            match is_new {
                true => piece.take(self.proof, formula)?,
                false => piece.weaken(self.proof, formula)?,
            }
            piece.rewrite(self.proof, formula, spelling)?;
        }
        if let Rule::SubstituteLeft(new, identity, _) | Rule::SubstituteRight(new, identity, _) =
            rule
        {
            piece.take(self.proof, (Left, identity))?;
            piece.infer(self.proof, rule)?;
            piece.add(self.proof, (Left, identity))?;
            piece.rewrite(self.proof, (normal.0, new), normal.1)?;
        } else {
            piece.infer(self.proof, rule)?;
        }
        if self.aim == Aim::Expansion
            && let Rule::ForallLeft(_, witness) | Rule::ExistsRight(_, witness) = rule
            && let Some(((_, instance), ..)) = added[0]
        {
            let position = self.position_of(Some(normal));
            self.weak_rules.push(WeakRule { node: piece.node, position, witness, instance });
        }
        piece.add(self.proof, normal)
    }
}
