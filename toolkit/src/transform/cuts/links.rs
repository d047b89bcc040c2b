//! A link is unrolled when it is reached, unless it may stay.

use std::rc::Rc;

use silk_kernel::{Head, Leaf, Statement, Substitution, Term};

use super::pieces::ProofPiece;
use super::scopes::Scope;
use super::{Aim, CutTask, Eliminator, NO_WAY, NextStep, group_name, too_many_steps};
use crate::error::{Failure, Result};
use crate::proof::{Body, Node, NodeId, Signed};
use crate::transform::unroll::{TemplateInput, explicit, inputs_of};

/// The parameters of a link that stays are listed from 0, so they must not be numbered higher.
const MOST_INDICES: usize = 1 << 20;

/// What is known of a group once a link has reached it.
pub(super) struct ReachedGroup {
    inputs: Vec<TemplateInput>,
    has_quantifiers: bool,
    links_to_itself: bool,
}

impl Eliminator<'_> {
    pub(super) fn is_shared(&self, node: NodeId) -> bool {
        self.uses.get(node.0 as usize).is_some_and(|&uses| uses > 1)
    }

    fn target(&mut self, group: u32) -> Result<Rc<ReachedGroup>> {
        if let Some(known) = &self.targets[group as usize] {
            return Ok(Rc::clone(known));
        }
        let (proof, mut links_to_itself) = (&mut *self.proof, false);
        let of = &proof.groups[group as usize];
        let inputs = inputs_of(&proof.terms, of);
        let has_quantifiers = self.quantifiers.are_in(&proof.terms, &of.statement);
        for root in of.body.roots() {
            let nodes = proof.nodes_under(root);
            proof.terms.spend(nodes.len())?;
            self.uses.resize(self.uses.len().max(root.0 as usize + 1), 0);
            for node in nodes.into_iter().map(|id| proof.node(id)) {
                links_to_itself |= matches!(node, Node::Leaf(Leaf::SelfLink(_)));
                for premise in node.premises() {
                    let uses = &mut self.uses[premise.0 as usize];
                    *uses = uses.saturating_add(1);
                }
            }
        }
        let target = Rc::new(ReachedGroup { inputs, has_quantifiers, links_to_itself });
        Ok(Rc::clone(self.targets[group as usize].insert(target)))
    }

    /// Declines at once an index that takes a step for each of too many levels.
    pub(super) fn require_few_levels(&mut self, group: u32, values: &[Term]) -> Result<()> {
        let target = self.target(group)?;
        let unrolls =
            target.links_to_itself && (target.has_quantifiers || self.aim != Aim::Expansion);
        match unrolls && self.proof.terms.split_plus(values[0]).1 > self.options.max_inferences {
            true => Err(too_many_steps(self.options)),
            false => Ok(()),
        }
    }

    fn scope_of(&mut self, group: u32, values: &[Term]) -> Result<Scope> {
        let target = self.target(group)?;
        let mut entries = target.inputs.iter().copied().zip(values.iter().copied());
        entries.try_fold(Scope::default(), |scope, entry| {
            self.scopes.with(&mut self.proof.terms, scope, entry)
        })
    }

    /// The statement of a group in normal form, with these values for its inputs.
    pub(super) fn statement_of(&mut self, group: u32, values: &[Term]) -> Result<Statement> {
        let scope = self.scope_of(group, values)?;
        let mut statement = self.proof.groups[group as usize].statement.clone();
        for formula in statement.left.iter_mut().chain(&mut statement.right) {
            *formula = self.scopes.value(&mut self.proof.terms, scope, *formula)?;
        }
        Ok(statement)
    }

    pub(super) fn link(&mut self, task: CutTask, group: u32) -> Result<NextStep> {
        let target = self.target(group)?;
        let proof = &mut *self.proof;
        if !self.link_terms.contains_key(&task.node) {
            let Node::Leaf(Leaf::Link(_, by) | Leaf::SelfLink(by)) =
                &proof.nodes[task.node.0 as usize]
            else {
                unreachable!("the task is at a link")
            };
            self.link_terms.insert(task.node, explicit(&mut proof.terms, &target.inputs, by)?);
        }
        let (terms, mut values) = (&mut proof.terms, smallvec::SmallVec::<[Term; 4]>::new());
        for (&input, &term) in target.inputs.iter().zip(&self.link_terms[&task.node]) {
            values.push(match (input, terms.as_variable(term)) {
                (TemplateInput::Variable(variable), Some(image))
                    if !terms.declaration(variable).arguments.is_empty() =>
                {
                    self.scopes.of_variable(terms, task.scope, image)?
                }
                _ => self.scopes.value(terms, task.scope, term)?,
            });
        }
        self.follow_link(group, &values, Some(task))
    }

    /// The link to a group with these values for its inputs. Only the theorem's has no task.
    pub(super) fn follow_link(
        &mut self,
        group: u32,
        values: &[Term],
        from: Option<CutTask>,
    ) -> Result<NextStep> {
        let has_quantifiers = self.target(group)?.has_quantifiers;
        if (self.aim == Aim::Case || (self.aim == Aim::Expansion && !has_quantifiers))
            && let Some(next) = self.keep_link(group, values, from)?
        {
            return Ok(next);
        }
        let Some(mut task) = self.unrolled(group, values)?.filter(|_| self.aim != Aim::Case) else {
            if self.aim == Aim::Expansion
                && let Some(next) = self.keep_link(group, values, from)?
            {
                return Ok(next);
            }
            return self.give_up_at_link(group, values);
        };
        task.is_repeated = from.is_some_and(|from| from.is_repeated);
        if let Some(from) = from.filter(|from| !from.partners.is_empty()) {
            for formula in self.statement_of(group, values)?.formulas() {
                if let Some(partner) = self.partner(from, formula) {
                    task = self.with_partner(task, formula, partner)?;
                }
            }
        }
        Ok(NextStep::Enter(task))
    }

    /// The case that the values choose, unless the index is neither 0 nor a successor.
    pub(super) fn unrolled(&mut self, group: u32, values: &[Term]) -> Result<Option<CutTask>> {
        let mut values = smallvec::SmallVec::<[Term; 4]>::from(values);
        let terms = &mut self.proof.terms;
        let node = match self.proof.groups[group as usize].body {
            Body::Lemma(root) => root,
            Body::Schema { base, step } => match terms.split_plus(values[0]) {
                (rest, count @ 1..) => {
                    values[0] = terms.make(Head::Plus(count - 1), &[rest])?;
                    step
                }
                (index, _) if terms.head(index) == Head::Zero => base,
                _ => return Ok(None),
            },
        };
        let scope = self.scope_of(group, &values)?;
        Ok(Some(CutTask::new(node, group, scope)))
    }

    fn give_up_at_link(&mut self, group: u32, values: &[Term]) -> Result<NextStep> {
        let name = group_name(self.proof, group as usize);
        if self.aim != Aim::Case {
            return Ok(self.give_up(|terms| {
                let index = terms.show(values[0]);
                Failure::declined(format!(
                    "{name} is needed at the index {index}, which never evaluates"
                ))
                .note("no reduction removes this induction, as nothing gives its variable a value")
            }));
        }
        let statement = self.statement_of(group, values)?;
        let formulas: Vec<Signed> = statement.formulas().filter(|&f| !self.branch.has(f)).collect();
        let cut = formulas.into_iter().find(|formula| !self.is_plain(formula.1));
        Ok(self.give_up(|terms| {
            Failure::declined(match cut {
                Some((_, formula)) => format!(
                    "the cut on {} has quantifiers, and rests on the link to {name}",
                    terms.show(formula)
                ),
                None => format!("the link to {name} has a schematic eigenvariable"),
            })
        }))
    }

    /// Makes the link a leaf of the new proof, if all its formulas can be put on the branch.
    fn keep_link(
        &mut self,
        group: u32,
        values: &[Term],
        from: Option<CutTask>,
    ) -> Result<Option<NextStep>> {
        let Some(by) = self.substitution(group, values)? else { return Ok(None) };
        let normal: Vec<Signed> = self.statement_of(group, values)?.formulas().collect();
        for &formula in &normal {
            let may_stay = self.aim == Aim::Case && self.branch.has(formula);
            if !may_stay && !self.is_plain(formula.1) {
                return Ok(None);
            }
        }
        if let Some(&missing) = normal.iter().find(|&&formula| !self.branch.has(formula)) {
            let task = from.expect("the branch has the formulas of the theorem");
            if self.partner(task, missing) == Some(NO_WAY) {
                return Ok(Some(NextStep::Return(None)));
            }
            return self.bring_to_branch(task, missing, missing.1).map(Some);
        }
        let statement = &self.proof.groups[group as usize].statement;
        let spelled = self.proof.terms.store.substitute_open(statement, &by)?;
        let is_self_link = self.aim == Aim::Case && from.is_some_and(|from| from.group == group);
        let by = Box::new(by);
        let leaf = if is_self_link { Leaf::SelfLink(by) } else { Leaf::Link(group, by) };
        let mut piece = ProofPiece::leaf(self.proof, leaf)?;
        for (old, formula) in spelled.formulas().zip(normal) {
            piece.rewrite(self.proof, old, formula.1)?;
            piece.add(self.proof, formula)?;
        }
        Ok(Some(NextStep::Return(Some(piece))))
    }

    /// There is none if a schematic variable stands for a term.
    fn substitution(&mut self, group: u32, values: &[Term]) -> Result<Option<Substitution>> {
        let (target, mut by) = (self.target(group)?, Substitution::default());
        let terms = &mut self.proof.terms;
        for (&input, &value) in target.inputs.iter().zip(values) {
            match (input, terms.as_variable(value)) {
                (TemplateInput::Parameter(number), _) if number as usize >= MOST_INDICES => {
                    return Ok(None);
                }
                (TemplateInput::Parameter(number), _) => {
                    terms.spend(number as usize - by.indices.len())?;
                    by.indices.resize(number as usize, terms.numeral(0)?);
                    by.indices.push(value);
                }
                (TemplateInput::Variable(variable), Some(image)) if !terms.is_closed(value) => {
                    by.schematic.push((variable, image));
                }
                (TemplateInput::Variable(variable), _) => {
                    if !terms.declaration(variable).arguments.is_empty() {
                        return Ok(None);
                    }
                    by.terms.push((variable, value));
                }
            }
        }
        Ok(Some(by))
    }
}
