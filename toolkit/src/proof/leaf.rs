//! What a leaf proves.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Statement};

use super::Proof;
use super::rule::Signed;
use crate::error::Result;
use crate::terms::Terms;

/// The sequent of a leaf, with a link's formulas in the order of its target. `statement` gives
/// that of a group or, for no group, the invariant.
pub(crate) fn leaf_formulas<'a, Formulas: FromIterator<Signed>>(
    terms: &mut Terms,
    leaf: &Leaf,
    statement: impl FnOnce(Option<usize>) -> &'a Statement,
) -> Result<Formulas> {
    let (target, by) = match leaf {
        &Leaf::Axiom(formula) => {
            return Ok(Formulas::from_iter([(Left, formula), (Right, formula)]));
        }
        &Leaf::Reflexivity(identity) => return Ok(Formulas::from_iter([(Right, identity)])),
        Leaf::True => return Ok(Formulas::from_iter([(Right, terms.make(Head::True, &[])?)])),
        Leaf::False => return Ok(Formulas::from_iter([(Left, terms.make(Head::False, &[])?)])),
        Leaf::Link(target, by) => (Some(*target as usize), by),
        Leaf::SelfLink(by) => (None, by),
        _ => unreachable!("this crate is pinned to one version of the kernel"),
    };
    Ok(terms.store.substitute_open(statement(target), by)?.formulas().collect())
}

impl Proof {
    /// The sequent of a leaf that has been checked. A self link needs the invariant.
    pub(crate) fn leaf_formulas<Formulas: FromIterator<Signed>>(
        &mut self,
        leaf: &Leaf,
        invariant: Option<&Statement>,
    ) -> Result<Formulas> {
        leaf_formulas(&mut self.terms, leaf, |target| match target {
            Some(group) => &self.groups[group].statement,
            None => invariant.expect("a self link stands in a step case"),
        })
    }
}
