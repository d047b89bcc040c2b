//! `link`: an instance of an axiom, of an earlier result, or of the schema itself.

use std::rc::Rc;

use silk_certs::spell_name;
use silk_kernel::{Error, Head, Leaf, Role, Statement, Substitution, Term};

use super::goal::{Goal, placed};
use super::waiting::StandIns;
use super::{BlockSetting, LineChecker, RecursiveLinks};
use crate::error::{Failure, Result};
use crate::proof::Derived;
use crate::read::silk::script::{ADD_INDUCTION, Basis, Link};
use crate::terms::DeadEnd;

/// A message shows at most so many values of variables.
const MOST_VALUES: usize = 8;

impl LineChecker<'_> {
    pub(super) fn link(
        &mut self,
        link: &Link,
        goal: &Goal,
        setting: BlockSetting,
    ) -> Result<(Derived, StandIns)> {
        if let Some(recursion) = setting.recursion.filter(|_| link.is_self_link) {
            return Ok((self.recursive_link(link, goal, setting, recursion)?, StandIns::default()));
        }
        let stand_ins = self.stand_ins(&link.given.indices, setting)?;
        if stand_ins.variables.is_empty() {
            return Ok((self.link_at_indices(link, goal, setting)?, stand_ins));
        }
        let mut put_in = |roots: &[Term]| stand_ins.put_in(&mut self.proof.terms, roots);
        let stated =
            Statement { left: put_in(&goal.stated.left)?, right: put_in(&goal.stated.right)? };
        let mut link = link.clone();
        link.given.indices = put_in(&link.given.indices)?;
        for (_, value) in &mut link.given.terms {
            *value = put_in(&[*value])?[0];
        }
        let derived = self.link_at_indices(&link, &Goal::new(&stated, goal.axioms), setting)?;
        Ok((self.take_out(&stand_ins, derived)?, stand_ins))
    }

    fn recursive_link(
        &mut self,
        link: &Link,
        goal: &Goal,
        setting: BlockSetting,
        recursion: RecursiveLinks,
    ) -> Result<Derived> {
        match recursion {
            RecursiveLinks::Strong(target) => {
                let mut link = Link { target: Rc::clone(target), ..link.clone() };
                let n = self.proof.terms.make(Head::Parameter(0), &[])?;
                let below = std::mem::replace(&mut link.given.indices[0], n);
                link.given.indices.push(below);
                self.link_at_indices(&link, goal, setting)
            }
            RecursiveLinks::Cases(links) => {
                let (member, fixed) = links.require_descent(&mut self.proof.terms, link)?;
                if setting.invariant.is_some() {
                    return self.link_at_indices(link, goal, setting);
                }
                let by = self.substitution_of(link, goal)?;
                self.use_hypothesis(&links.members[member], fixed, &by)
            }
        }
    }

    /// Stand-ins for the variables of the indices, if an induction may yet take them away.
    pub(super) fn stand_ins(
        &mut self,
        indices: &[Term],
        setting: BlockSetting,
    ) -> Result<StandIns> {
        if !setting.is_under_induction {
            return Ok(StandIns::default());
        }
        StandIns::for_indices(&mut self.proof.terms, indices, setting.parameters)
    }

    fn link_at_indices(
        &mut self,
        link: &Link,
        goal: &Goal,
        setting: BlockSetting,
    ) -> Result<Derived> {
        let Link { target, is_self_link, given } = link;
        let terms = &mut self.proof.terms;
        if *is_self_link && terms.head(given.indices[0]) != Head::Parameter(0) {
            let (n, found) =
                (spell_name(&target.label.parameters[0]), terms.show(given.indices[0]));
            return Err(Failure::rejected(format!(
                "the step case proves the statement at {n} + 1 from the one at {n}, so a self \
                 link must go to {n}, not to {found}"
            )));
        }
        let by = self.substitution_of(link, goal)?;
        let leaf = match (&target.basis, target.group()) {
            (Basis::Axiom { closure, variables }, _) => {
                return self.use_axiom(*closure, variables, &target.stated, &by);
            }
            (_, Some(group)) => Leaf::Link(group, Box::new(by)),
            (_, None) => Leaf::SelfLink(Box::new(by)),
        };
        self.proof.leaf(leaf, setting.invariant)
    }

    /// What takes the target of the link into the line.
    fn substitution_of(&mut self, link: &Link, goal: &Goal) -> Result<Substitution> {
        let Link { target, given, .. } = link;
        let at_indices = self.at_indices(&target.stated, &given.indices, "the index of a link")?;
        let by = self.instance_apart(&target.stated, &at_indices, given, goal)?;
        by.map_err(|dead_end| self.explain_link(link, &at_indices, dead_end))
    }

    /// The statement with indices for its parameters. `what` says what they are to the user.
    pub(super) fn at_indices(
        &mut self,
        statement: &Statement,
        indices: &[Term],
        what: &str,
    ) -> Result<Statement> {
        let terms = &mut self.proof.terms;
        let by = Substitution { indices: indices.to_vec(), ..Substitution::default() };
        let part = match terms.substitute(statement, &by) {
            Err(Error::NotAnIndex(part)) => part,
            outcome => return Ok(outcome?),
        };
        let Head::Apply(symbol) = terms.head(part) else {
            return Err(Error::NotAnIndex(part).into());
        };
        let name = spell_name(terms.name(symbol));
        let rule = format!("{what} is built from parameters, numerals and total functions");
        let failure = match terms.declaration(symbol).role {
            Role::Variable => Failure::rejected(format!("{rule}, but {name} is a free variable")),
            Role::Defined => Failure::rejected(format!("{rule}, but {name} is not total")).note(
                "a total function is over nat alone, has an equation for every case, and uses \
                 only total functions",
            ),
            _ => Failure::rejected(format!("{rule}, but {name} has no definition")),
        };
        Err(failure.note(ADD_INDUCTION))
    }

    fn explain_link(&self, link: &Link, sequent: &Statement, dead_end: DeadEnd) -> Failure {
        let terms = &self.proof.terms;
        let name = spell_name(&link.target.label.name);
        let (shown, formula) = (terms.show_sequent(sequent), placed(terms, dead_end.entry));
        if terms.free_variables([dead_end.entry.1]).is_empty() {
            return Failure::rejected(format!(
                "the link to {name} gives {shown}, but this line lacks {formula}"
            ));
        }
        let value = |&(variable, term): &(_, _)| {
            format!("{} := {}", spell_name(terms.name(variable)), terms.show(term))
        };
        let chosen = Vec::from_iter(dead_end.chosen.iter().take(MOST_VALUES).map(value)).join(", ");
        let note = match &chosen[..] {
            "" => {
                "a link puts one term for each free variable throughout, and never a bound variable"
                    .to_owned()
            }
            _ => format!("the rest of the link has fixed {chosen}"),
        };
        Failure::rejected(format!(
            "the link to {name} gives an instance of {shown}, but this line has no fitting \
             instance of {formula}"
        ))
        .note(note)
    }
}
