//! The rules of SiLK, over groups of pairs.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use silk_certs::Op;
use silk_kernel::Extension;

use super::rules::Rules;
use crate::expr::{Expr, Images, Sequent, same_multiset};
use crate::finding::{Result, Stop, found, require};
use crate::script::{Leaf, Place, Step, is_binary};

struct ClosedBase {
    /// As it was written, with its parameters.
    statement: Sequent,
    is_invariant: bool,
}

#[derive(Clone)]
struct Pair {
    base: Option<Rc<ClosedBase>>,
    sequent: Option<Sequent>,
}

#[derive(Clone, Default)]
struct Group {
    stack: Vec<Pair>,
    shelf: BTreeMap<u32, Pair>,
    shelved: u32,
    claim: Option<Sequent>,
    is_lemma: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Collection {
    groups: Vec<Group>,
    focus: usize,
    leading: usize,
    pub(crate) extensions: BTreeSet<Extension>,
}

impl Collection {
    pub(super) fn uses(&mut self, extension: Extension) {
        self.extensions.insert(extension);
    }

    pub(crate) fn finish(&self) -> Result<(u32, &Sequent)> {
        let claim = self.claim(self.leading as u32);
        let claim = claim.filter(|_| self.claims().count() == self.groups.len());
        Ok((self.leading as u32, found(claim, "the proof is unfinished")?))
    }

    pub(crate) fn claim(&self, group: u32) -> Option<&Sequent> {
        self.groups.get(group as usize)?.claim.as_ref()
    }

    pub(crate) fn claims(&self) -> impl Iterator<Item = &Sequent> {
        self.groups.iter().filter_map(|group| group.claim.as_ref())
    }

    /// The sequent of the pair that so many others lie on.
    pub(crate) fn sequent(&self, depth: usize) -> Option<&Sequent> {
        self.groups.get(self.focus)?.stack.iter().nth_back(depth)?.sequent.as_ref()
    }

    /// What the top pair's base case was closed with.
    pub(crate) fn statement(&self) -> Option<&Sequent> {
        Some(&self.groups.get(self.focus)?.stack.last()?.base.as_ref()?.statement)
    }

    /// How many pairs the group in focus has on its stack and its shelf.
    pub(crate) fn pairs(&self) -> usize {
        self.groups.get(self.focus).map_or(0, |group| group.stack.len() + group.shelf.len())
    }

    /// No fewer steps can close every group.
    pub(crate) fn least_steps_left(&self) -> usize {
        let open = self.groups.iter().enumerate().filter(|(_, group)| group.claim.is_none());
        let steps = open.map(|(number, Group { stack, shelf, .. })| {
            let lacks_base = stack.iter().chain(shelf.values()).all(|pair| pair.base.is_none());
            stack.len()
                + 2 * shelf.len()
                + usize::from(lacks_base)
                + usize::from(number != self.focus)
        });
        steps.sum()
    }

    pub(crate) fn step(&mut self, rules: &mut Rules, step: &Step) -> Result<()> {
        match step {
            Step::Leaf(place, leaf) => self.leaf(rules, *place, leaf),
            Step::Rule(op, terms) => self.rule(rules, *op, terms),
            Step::Base(op, statement) => self.close_base(rules, statement, *op == Op::ClBc),
            Step::Bare(op @ (Op::CcR | Op::CcL)) => self.contract(rules, *op == Op::CcL),
            Step::Bare(op @ (Op::ClLke | Op::ClSc)) => self.close(rules, *op == Op::ClSc),
            Step::Bare(Op::Br) => {
                let base = self.group()?.stack.last().and_then(|pair| pair.base.clone());
                self.push(Some(found(base, "br needs a closed base case")?), None)
            }
            Step::Bare(Op::Shelve) => {
                let (pair, group) = (self.pop()?, self.group()?);
                group.shelf.insert(group.shelved, pair);
                group.shelved += 1;
                Ok(())
            }
            Step::Bare(_) => Ok(()),
            Step::Numbered(Op::Focus, group) => {
                self.focus = *group as usize;
                self.group().map(drop)
            }
            Step::Numbered(op, place) => {
                self.extensions.extend((*op == Op::Copy).then_some(Extension::Copy));
                let shelf = &mut self.group()?.shelf;
                let pair =
                    if *op == Op::Copy { shelf.get(place).cloned() } else { shelf.remove(place) };
                let pair = found(pair, "the shelf lacks a pair")?;
                self.push(pair.base, pair.sequent)
            }
        }
    }

    fn leaf(&mut self, rules: &mut Rules, place: Place, leaf: &Leaf) -> Result<()> {
        let mut base = None;
        if place == Place::NewGroup {
            self.focus = self.groups.len();
            self.groups.push(Group::default());
        } else if place == Place::StepCase {
            let pair = self.pop()?;
            base = pair.base.filter(|base| base.is_invariant && pair.sequent.is_none());
            require(base.is_some(), "no step case can start here")?;
        }
        let sequent = match leaf {
            Leaf::Link(target, by) => {
                let claim = found(self.claim(*target), "a link goes to no closed group")?;
                let sequent = rules.link(claim, by, false)?;
                let is_lemma = self.groups[*target as usize].is_lemma;
                self.extensions.extend(is_lemma.then_some(Extension::LemmaLink));
                self.extensions.extend(base.is_none().then_some(Extension::BaseLink));
                sequent
            }
            Leaf::SelfLink(by) => {
                let own = found(base.as_ref(), "a self link stands in a base case")?;
                rules.link(&own.statement, by, true)?
            }
            axiom => rules.axiom(axiom)?,
        };
        match leaf {
            Leaf::True | Leaf::False => self.uses(Extension::TruthAxioms),
            Leaf::Link(_, by) | Leaf::SelfLink(by) if !rules.evaluate(&by.indices) => {
                self.uses(Extension::OpenLink);
            }
            _ => {}
        }
        self.push(base, Some(sequent))
    }

    fn rule(&mut self, rules: &mut Rules, op: Op, terms: &[Expr]) -> Result<()> {
        const EMPTY: &str = "a premise has no sequent";
        let second =
            if is_binary(op) { Some(found(self.pop_partner(rules)?, EMPTY)?) } else { None };
        let Pair { base, sequent } = self.pop()?;
        self.push(base, Some(rules.infer(op, terms, found(sequent, EMPTY)?, second)?))
    }

    fn close_base(
        &mut self,
        rules: &mut Rules,
        statement: &Sequent,
        is_invariant: bool,
    ) -> Result<()> {
        let base = ClosedBase { statement: statement.clone(), is_invariant };
        let Pair { base: None, sequent: Some(proved) } = self.pop()? else {
            return Err(Stop::Wrong("there is no base case to close"));
        };
        require(
            same_multiset(&proved, &rules.ground(base.sequent())?),
            "a base case ends wrongly",
        )?;
        self.push(Some(Rc::new(base)), None)
    }

    fn contract(&mut self, rules: &mut Rules, in_step_case: bool) -> Result<()> {
        let (second, first) = (self.pop_partner(rules)?, self.pop()?);
        let same = match (&first.sequent, &second) {
            (Some(first), Some(second)) => same_multiset(first, second),
            (first, second) => first.is_none() && second.is_none(),
        };
        let suits = in_step_case == (first.base.is_some() && second.is_some());
        require(same && suits, "the pairs do not contract")?;
        self.push(first.base, first.sequent)
    }

    fn close(&mut self, rules: &mut Rules, by_induction: bool) -> Result<()> {
        let pair = self.pop()?;
        let claim = match (found(pair.base, "the base case is open")?, pair.sequent) {
            (base, None) if !by_induction => base.sequent(),
            (base, Some(proved)) if by_induction => {
                let next = Images::at(&Expr::parameter(0).plus(1)).apply(&base.statement);
                require(same_multiset(&proved, &rules.ground(next)?), "a step case ends wrongly")?;
                base.statement.clone()
            }
            _ => return Err(Stop::Wrong("the group cannot close so")),
        };
        let group = self.group()?;
        require(group.stack.is_empty() && group.shelf.is_empty(), "pairs are left")?;
        (group.claim, group.is_lemma) = (Some(claim), !by_induction);
        self.leading = self.focus;
        Ok(())
    }

    /// The sequent of the top pair, which must have the base case of the next.
    fn pop_partner(&mut self, rules: &mut Rules) -> Result<Option<Sequent>> {
        let (second, first) = (self.pop()?, self.pop()?);
        let agree = match (&first.base, &second.base) {
            (Some(a), Some(b)) => {
                let [first, second] = [a, b].map(|base| rules.ground(base.statement.clone()));
                a.is_invariant == b.is_invariant && same_multiset(&first?, &second?)
            }
            (a, b) => a.is_none() && b.is_none(),
        };
        require(agree, "two pairs have different base cases")?;
        self.group()?.stack.push(first);
        Ok(second.sequent)
    }

    fn group(&mut self) -> Result<&mut Group> {
        let group = self.groups.get_mut(self.focus).filter(|group| group.claim.is_none());
        found(group, "no open group is in focus")
    }

    fn pop(&mut self) -> Result<Pair> {
        found(self.group()?.stack.pop(), "the stack is empty")
    }

    fn push(&mut self, base: Option<Rc<ClosedBase>>, sequent: Option<Sequent>) -> Result<()> {
        self.group()?.stack.push(Pair { base, sequent });
        Ok(())
    }
}

impl ClosedBase {
    fn sequent(&self) -> Sequent {
        match self.is_invariant {
            true => Images::at(&Expr::numeral(0)).apply(&self.statement),
            false => self.statement.clone(),
        }
    }
}
