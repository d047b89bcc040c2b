//! Proofs that two terms are equal, and how to chain them.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Leaf, Term};

use super::signature::{at_indices, link_law};
use crate::error::Result;
use crate::proof::{Derived, Proof};
use crate::terms::Terms;

#[derive(Clone)]
pub(super) struct Equal {
    pub(super) from: Term,
    pub(super) to: Term,
    /// A line with an identity of the two on its right, either way round. One term needs none.
    line: Option<(Term, Derived)>,
}

impl Equal {
    pub(super) fn same(term: Term) -> Equal {
        Equal { from: term, to: term, line: None }
    }

    /// The line has one formula on its right, an identity.
    pub(super) fn by_line(terms: &Terms, line: Derived) -> Equal {
        let identity = line.sequent.formulas().find(|f| f.0 == Right).expect("it has one").1;
        let [from, to] = terms.as_identity(identity).expect("it is an identity");
        Equal { from, to, line: Some((identity, line)) }
    }

    pub(super) fn by_law(proof: &mut Proof, law: &str, indices: &[Term]) -> Result<Equal> {
        let line = link_law(proof, law, indices)?;
        Ok(Equal::by_line(&proof.terms, line))
    }

    pub(super) fn by_link(proof: &mut Proof, group: u32, indices: &[Term]) -> Result<Equal> {
        let line = proof.leaf(Leaf::Link(group, Box::new(at_indices(indices))), None)?;
        Ok(Equal::by_line(&proof.terms, line))
    }

    /// By the rewrite rule, which takes as long as the values in the terms are large.
    pub(super) fn by_rewriting(proof: &mut Proof, from: Term, to: Term) -> Result<Equal> {
        let (trivial, wanted) = (proof.terms.identity(to, to)?, proof.terms.identity(from, to)?);
        let line = proof.reflexivity(to)?;
        Ok(Equal { from, to, line: Some((wanted, proof.rewrite(line, Right, trivial, wanted)?)) })
    }

    pub(super) fn reversed(self) -> Equal {
        Equal { from: self.to, to: self.from, line: self.line }
    }

    /// Goes on with a step at a place in the term that has been reached.
    pub(super) fn then(self, proof: &mut Proof, path: &[usize], step: Equal) -> Result<Equal> {
        if step.from == step.to {
            return Ok(self);
        } else if path.is_empty() && self.from == self.to {
            return Ok(step);
        }
        let (from, old) = (self.from, self.to);
        let to = put(&mut proof.terms, old, path, step.to)?;
        let (identity, line) = match self.line {
            Some(line) => line,
            None => (proof.terms.identity(from, from)?, proof.reflexivity(from)?),
        };
        let place = usize::from(proof.terms.children(identity)[0] == from);
        let path = [&[place], path].concat();
        Ok(Equal { from, to, line: Some(step.carry(proof, line, identity, &path)?) })
    }

    /// From a line with the formula on its right to one that has `to` at that place in it.
    pub(super) fn carry(
        self,
        proof: &mut Proof,
        line: Derived,
        formula: Term,
        path: &[usize],
    ) -> Result<(Term, Derived)> {
        let Some((identity, reason)) = self.line.filter(|_| self.from != self.to) else {
            return Ok((formula, line));
        };
        let places = proof.places(self.from, |terms, hole| put(terms, formula, path, hole))?;
        let new = proof.terms.store.instantiate(places, self.to)?;
        let line = proof.substitute(line, (Right, new), identity, places)?;
        Ok((new, proof.cut(line, (Left, identity), reason)?))
    }

    /// ⊢ from = to.
    pub(super) fn into_line(self, proof: &mut Proof) -> Result<Derived> {
        let wanted = proof.terms.identity(self.from, self.to)?;
        match self.line {
            Some((identity, line)) if identity == wanted => Ok(line),
            _ => {
                let trivial = proof.terms.identity(self.from, self.from)?;
                let line = proof.reflexivity(self.from)?;
                Ok(self.carry(proof, line, trivial, &[1])?.1)
            }
        }
    }
}

fn put(terms: &mut Terms, whole: Term, path: &[usize], part: Term) -> Result<Term> {
    let Some((&place, rest)) = path.split_first() else { return Ok(part) };
    let mut children = terms.children(whole).to_vec();
    children[place] = put(terms, children[place], rest, part)?;
    terms.remake(whole, &children)
}
