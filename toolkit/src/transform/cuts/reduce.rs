//! One inference of the old proof.
//!
//! Of the two premises of a cut, the *leader* runs first. When it reaches a rule for the cut
//! formula, it waits there and calls the other. When that reaches a rule for the formula too, the
//! two rules give way to cuts on its parts. A leader may call its partner many times.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Side, Term};

use super::branch::{WayDown, number_of};
use super::grow::{Auxiliary, Unfinished};
use super::scopes::Scope;
use super::{Aim, CutTask, Eliminator, NO_WAY, NextStep, Partner, word};
use crate::error::Result;
use crate::proof::{Node, NodeId, Parts, Signed, is_rewrite, is_structural, opposite, parts};
use crate::proof::{principal, terms_of, with_terms};
use crate::transform::unroll::TemplateInput;

/// The side whose rule has the witness, or two premises.
pub(super) fn leading_side(head: Head) -> Side {
    match head {
        Head::Forall(_) | Head::Or | Head::Implies | Head::Not => Left,
        _ => Right,
    }
}

impl CutTask {
    pub(super) fn new(node: NodeId, group: u32, scope: Scope) -> Self {
        let partners = Default::default();
        CutTask { node, group, scope, partners, second_cut: None, is_repeated: false }
    }

    pub(super) fn at(self, node: NodeId) -> Self {
        CutTask { node, ..self }
    }
}

impl Eliminator<'_> {
    pub(super) fn run(&mut self, task: CutTask) -> Result<NextStep> {
        match *self.proof.node(task.node) {
            Node::Leaf(Leaf::Link(group, _)) => self.link(task, group),
            Node::Leaf(Leaf::SelfLink(_)) => self.link(task, task.group),
            Node::Leaf(Leaf::Axiom(formula) | Leaf::Reflexivity(formula)) => {
                let formula = self.value(task, formula)?;
                self.axiom(task, formula)
            }
            Node::Leaf(ref leaf) => {
                let head = if *leaf == Leaf::True { Head::True } else { Head::False };
                let formula = self.proof.terms.make(head, &[])?;
                self.axiom(task, formula)
            }
            Node::Unary(rule, premise) if is_structural(rule) || is_rewrite(rule) => {
                Ok(self.go_to(task.at(premise)))
            }
            Node::Unary(Rule::SubstituteLeft(new, identity, places), premise) => {
                self.replace(task, (Left, new), [identity, places], premise)
            }
            Node::Unary(Rule::SubstituteRight(new, identity, places), premise) => {
                self.replace(task, (Right, new), [identity, places], premise)
            }
            Node::Binary(Rule::Cut(formula), first, second) => {
                let formula = self.value(task, formula)?;
                self.cut((Right, formula), task.at(first), task.at(second))
            }
            Node::Unary(rule, first) => self.logical(task, rule, [first, first]),
            Node::Binary(rule, first, second) => self.logical(task, rule, [first, second]),
        }
    }

    /// A cut between a task that has this formula, and one that has it on the opposite side.
    pub(super) fn cut(
        &mut self,
        formula: Signed,
        task: CutTask,
        other: CutTask,
    ) -> Result<NextStep> {
        let reverse = (opposite(formula.0), formula.1);
        if self.covers(formula) {
            return Ok(self.go_to(task));
        } else if self.covers(reverse) {
            return Ok(self.go_to(other));
        } else if self.aim != Aim::CutFree && self.is_plain(formula.1) {
            let [first, second] = [formula, reverse].map(|side| Auxiliary::cut(side, side.1));
            return self.fork(Rule::Cut(formula.1), [(first, task), (second, other)]);
        }
        let side = leading_side(self.proof.terms.head(formula.1));
        let (leader, other) = if side == formula.0 { (task, other) } else { (other, task) };
        let leader = self.known_leader((side, formula.1))?.unwrap_or(leader);
        let partner = self.wait(other)?;
        if self.proof.terms.uses_open_links || self.aim == Aim::Case {
            self.way_back.unfinished.push(Unfinished::Cut((opposite(side), formula.1), partner));
        }
        let leader = self.with_partner(leader, (side, formula.1), partner)?;
        Ok(self.go_to(leader))
    }

    fn wait(&mut self, task: CutTask) -> Result<Partner> {
        self.proof.terms.keep(size_of::<(CutTask, bool)>())?;
        self.waiting.push((task, false));
        Ok(Partner(word(self.waiting.len() - 1)?))
    }

    pub(super) fn with_partner(
        &mut self,
        task: CutTask,
        formula: Signed,
        partner: Partner,
    ) -> Result<CutTask> {
        let entry = (word(number_of(formula))?, partner);
        let partners = self.partners.with(&mut self.proof.terms, task.partners, entry)?;
        Ok(CutTask { partners, ..task })
    }

    /// A formula that the branch covers needs none.
    pub(super) fn partner(&self, task: CutTask, formula: Signed) -> Option<Partner> {
        self.partners
            .get(task.partners, number_of(formula) as u32)
            .filter(|_| !self.covers(formula))
    }

    /// Runs a waiting task. Its side of the cut formula has this partner, or is covered.
    pub(super) fn call(
        &mut self,
        called: Partner,
        formula: Signed,
        partner: Option<Partner>,
    ) -> Result<NextStep> {
        let (task, was_called) = &mut self.waiting[called.0 as usize];
        let is_repeated = std::mem::replace(was_called, true) || task.is_repeated;
        let task = CutTask { is_repeated, ..*task };
        Ok(NextStep::Enter(match partner {
            Some(partner) => self.with_partner(task, formula, partner)?,
            None => task,
        }))
    }

    fn logical(&mut self, task: CutTask, rule: Rule, premises: [NodeId; 2]) -> Result<NextStep> {
        let (side, formula) = principal(rule).expect("only cut has no principal formula");
        let formula = self.value(task, formula)?;
        match self.partner(task, (side, formula)) {
            None => self.copy(task, rule, (side, formula), premises),
            Some(NO_WAY) => Ok(NextStep::Return(None)),
            Some(partner) if side == leading_side(self.proof.terms.head(formula)) => {
                if let Some(next) = self.try_witness_first(task, (side, formula))? {
                    return Ok(next);
                }
                let leader = self.wait(task)?;
                self.call(partner, (opposite(side), formula), Some(leader))
            }
            Some(leader) => {
                let leader = self.waiting[leader.0 as usize].0;
                self.reduce((opposite(side), formula), leader, rule, task.at(premises[0]))
            }
        }
    }

    /// Both sides of a cut have reached a rule for its formula, which the leader has on this side.
    /// `follower` is the one premise of the other's rule.
    fn reduce(
        &mut self,
        (side, formula): Signed,
        leader: CutTask,
        rule: Rule,
        mut follower: CutTask,
    ) -> Result<NextStep> {
        let by_parts = parts(side, self.proof.terms.view(formula));
        match (self.proof.node(leader.node), by_parts) {
            (&Node::Binary(_, first, second), Parts::Apart(_, [a, b])) => {
                follower.second_cut = Some(((opposite(b.0), b.1), self.wait(leader.at(second))?));
                self.cut(a, leader.at(first), follower)
            }
            (&Node::Unary(_, premise), Parts::Together(_, negated)) => {
                self.cut(negated[0], leader.at(premise), follower)
            }
            (&Node::Unary(_, premise), _) => {
                let (witness, instance) = self.weak_instance(leader, (side, formula))?;
                let follower = self.with_eigenvariable(follower, rule, witness)?;
                self.note_witness((side, formula), witness, instance.formula.1);
                self.cut(instance.formula, leader.at(premise), follower)
            }
            _ => unreachable!("a leader waits at a rule for the formula"),
        }
    }

    /// A rule for a formula that the branch covers. It is left out if it adds nothing.
    fn copy(
        &mut self,
        task: CutTask,
        rule: Rule,
        formula: Signed,
        premises: [NodeId; 2],
    ) -> Result<NextStep> {
        let [mut first, second] = premises.map(|premise| task.at(premise));
        let (mut auxiliaries, mut count) = ([Auxiliary::operand(formula, 0); 2], 1);
        let mut term = formula.1;
        match parts(formula.0, self.proof.terms.view(formula.1)) {
            Parts::Apart(_, [a, _]) if self.covers(a) => return Ok(self.go_to(first)),
            Parts::Apart(_, [_, b]) if self.covers(b) => return Ok(self.go_to(second)),
            Parts::Apart(rule, [a, b]) => {
                let [a, b] = [Auxiliary::operand(a, 0), Auxiliary::operand(b, 1)];
                return self.fork(rule(formula.1), [(a, first), (b, second)]);
            }
            Parts::Together(_, operands) => {
                count = operands.len();
                for (number, operand) in operands.into_iter().enumerate() {
                    auxiliaries[number] = Auxiliary::operand(operand, number as u32);
                }
            }
            _ if matches!(rule, Rule::ForallLeft(..) | Rule::ExistsRight(..)) => {
                (term, auxiliaries[0]) = self.weak_instance(task, formula)?;
            }
            _ => {
                term = self.eigenvariable_for(formula, term_of(rule))?;
                first = self.with_eigenvariable(first, rule, term)?;
                auxiliaries[0] = self.instance(formula, term)?;
            }
        }
        if auxiliaries[..count].iter().all(|auxiliary| self.covers(auxiliary.formula)) {
            return Ok(self.go_to(first));
        }
        self.open((with_terms(rule, formula.1, term), formula), &auxiliaries[..count], first)
    }

    /// The witness and the instance of the weak rule that a task is at.
    pub(super) fn weak_instance(
        &mut self,
        task: CutTask,
        formula: Signed,
    ) -> Result<(Term, Auxiliary)> {
        let Node::Unary(rule, _) = *self.proof.node(task.node) else {
            unreachable!("a quantifier rule has one premise")
        };
        let witness = self.value(task, term_of(rule))?;
        if self.aim != Aim::Expansion {
            return Ok((witness, self.instance(formula, witness)?));
        }
        // No spelling is needed, and the rules above ask for the values of the same terms.
        let old = match self.old_instances.get(task.node.0 as usize, task.node) {
            Some(known) => known,
            None => self.proof.terms.store.instantiate(terms_of(rule).0, term_of(rule))?,
        };
        self.old_instances.insert(task.node.0 as usize, task.node, old);
        let spelling = self.value(task, old)?;
        let descent = WayDown::Instance(witness);
        Ok((witness, Auxiliary { formula: (formula.0, spelling), spelling, descent }))
    }

    fn instance(&mut self, (side, quantified): Signed, term: Term) -> Result<Auxiliary> {
        let spelling = self.proof.terms.store.instantiate(quantified, term)?;
        let formula = (side, self.proof.terms.store.normalize(spelling)?);
        Ok(Auxiliary { formula, spelling, descent: WayDown::Instance(term) })
    }

    fn eigenvariable_for(&mut self, formula: Signed, old: Term) -> Result<Term> {
        let position = self.branch.position(formula).expect("no parts cover a quantified formula");
        if let Some(&known) = self.positions.eigenvariables.get(&position) {
            return Ok(known);
        }
        let terms = &mut self.proof.terms;
        let like = terms.as_variable(old).expect("an eigenvariable is a variable");
        let new = match self.liftings.is_placeholder(old) {
            true => terms.fresh_eigenvariable(formula.1)?,
            false => self.scopes.unused(terms, like, &[]).and_then(|new| terms.apply(new, &[]))?,
        };
        self.positions.eigenvariables.insert(position, new);
        Ok(new)
    }

    /// The premise of a strong quantifier rule, with a value for its eigenvariable.
    fn with_eigenvariable(&mut self, premise: CutTask, rule: Rule, value: Term) -> Result<CutTask> {
        let terms = &mut self.proof.terms;
        let variable = terms.as_variable(term_of(rule)).expect("an eigenvariable is a variable");
        let entry = (TemplateInput::Variable(variable), value);
        Ok(CutTask { scope: self.scopes.with(terms, premise.scope, entry)?, ..premise })
    }
}

/// The witness or the eigenvariable.
fn term_of(rule: Rule) -> Term {
    terms_of(rule).1.expect("a quantifier rule names a term")
}
