//! Hands a proof straight to the kernel. No certificate is written, and no statement hashed.

use silk_certs::{Label, explain};
use silk_kernel::{Base, Checker, Equation, Error, Leaf, Limits, Result as Checked, Role};
use silk_kernel::{Statement, Step, Term};

use super::write::StepSink;
use super::{Proof, map_rule};
use crate::error::{Failure, Result};
use crate::terms::Terms;

/// Each symbol has the same number in the checker as in the proof.
struct KernelFeed {
    checker: Checker,
    /// By a term's index, its copy in the checker.
    copies: Vec<Option<Term>>,
    pending: Vec<Term>,
    children: Vec<Term>,
}

impl Proof {
    /// Has the kernel check all that the certificate would hold. That is for a result of ours, so
    /// a fault is no verdict on the input.
    pub(crate) fn check(&self, limits: Limits) -> Result<()> {
        self.feed(limits).map_err(|error| match error {
            Error::Limit(_) => error.into(),
            _ => {
                let why = explain(error, &|_| "?".into(), self.terms.names());
                Failure::declined(format!("the result cannot be checked: {why}"))
            }
        })
    }

    fn feed(&self, limits: Limits) -> Checked<()> {
        let (copies, pending, children) = Default::default();
        let mut feed = KernelFeed { checker: Checker::new(limits), copies, pending, children };
        feed.checker.allow_open_links();
        for symbol in self.terms.store.symbols() {
            feed.checker.declare(symbol.role, &symbol.arguments, symbol.sort)?;
            if symbol.role == Role::Defined {
                let mut equations: Vec<Equation> = symbol.equations.to_vec();
                let sides = equations.iter_mut().flat_map(|it| [&mut it.left, &mut it.right]);
                feed.copy_all(&self.terms, sides)?;
                feed.checker.define(&equations, &symbol.order)?;
            }
        }
        self.write_groups(&self.groups_in_certificate(), &mut feed)?;
        feed.checker.finish().map(drop)
    }
}

impl KernelFeed {
    fn known(&self, term: Term) -> Option<Term> {
        self.copies.get(term.index()).copied().flatten()
    }

    fn copy(&mut self, terms: &Terms, root: Term) -> Checked<Term> {
        if let Some(copy) = self.known(root) {
            return Ok(copy);
        }
        self.copies.resize(self.copies.len().max(root.index() + 1), None);
        self.pending.push(root);
        while let Some(&term) = self.pending.last() {
            let ((head, children), waiting) = (terms.view(term), self.pending.len());
            self.children.clear();
            for &child in children {
                match self.known(child) {
                    Some(copy) => self.children.push(copy),
                    None => self.pending.push(child),
                }
            }
            if self.pending.len() == waiting {
                self.copies[term.index()] = Some(self.checker.make(head, &self.children)?);
                self.pending.pop();
            }
        }
        Ok(self.known(root).expect("it came last"))
    }

    fn copy_all<'a>(
        &mut self,
        terms: &Terms,
        places: impl IntoIterator<Item = &'a mut Term>,
    ) -> Checked<()> {
        places.into_iter().try_for_each(|place| self.copy(terms, *place).map(|copy| *place = copy))
    }
}

impl StepSink for KernelFeed {
    type Error = Error;

    fn put(&mut self, terms: &Terms, mut step: Step) -> Checked<()> {
        match &mut step {
            Step::Rho(rule) => *rule = map_rule(*rule, |term| self.copy(terms, term))?,
            Step::Ax1R(leaf) | Step::Ax2R(leaf) | Step::AxL(leaf) => match leaf {
                Leaf::Axiom(term) | Leaf::Reflexivity(term) => *term = self.copy(terms, *term)?,
                Leaf::Link(_, by) | Leaf::SelfLink(by) => {
                    let values = by.terms.iter_mut().map(|entry| &mut entry.1);
                    self.copy_all(terms, by.indices.iter_mut().chain(values))?;
                }
                _ => {}
            },
            Step::ClBc(base) => {
                if let Base::Plain(Statement { left, right })
                | Base::Invariant(Statement { left, right }) = &mut **base
                {
                    self.copy_all(terms, left.iter_mut().chain(right))?;
                }
            }
            _ => {}
        }
        self.checker.step(&step)
    }

    fn name_group(&mut self, _: &Label) -> Checked<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use silk_kernel::{Head, Leaf, Limits, Statement};

    use crate::proof::{Body, Group, Node, Proof};

    #[test]
    fn the_kernel_has_the_last_word() {
        for (head, is_proved) in [(Head::True, true), (Head::False, false)] {
            let mut proof = Proof::new(Limits::default());
            let right = vec![proof.terms.make(head, &[]).unwrap()];
            let body = Body::Lemma(proof.add(Node::Leaf(Leaf::True)).unwrap());
            let (label, statement) = (Default::default(), Statement { left: Vec::new(), right });
            proof.groups.push(Group { label, statement, body, is_optional: false });
            assert_eq!(proof.check(Limits::default()).is_ok(), is_proved);
        }
    }
}
