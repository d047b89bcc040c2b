//! A certificate becomes a proof, by watching the kernel check it.

use std::rc::Rc;

use hashbrown::HashMap;
use silk_certs::{Label, Observer, Verified, verify_with};
use silk_kernel::{Base, Extension, Leaf, Limits, Step};

use super::machine::{Operands, StackMachine};
use super::{Body, Group, Node, NodeId, Proof};
use crate::Diagnostic;
use crate::terms::Terms;

/// A component pair, with proofs in the place of sequents.
#[derive(Clone)]
struct LoadedPair {
    base: Option<(NodeId, Rc<Base>)>,
    line: Option<NodeId>,
}

#[derive(Default)]
struct Loader {
    nodes: Vec<Node>,
    groups: Vec<Group>,
    machine: StackMachine<LoadedPair>,
    /// For each closed group, by its place in the order of opening, that in the order of closing.
    closed_as: HashMap<usize, u32>,
    /// The groups that cl_LKE closed though they had an invariant. They claim its base case.
    base_claims: Vec<usize>,
}

impl Proof {
    pub(crate) fn load(
        certificate: &[u8],
        limits: Limits,
    ) -> Result<(Proof, Verified), Diagnostic> {
        let mut loader = Loader::default();
        let verified = verify_with(certificate, limits, &mut loader)?;
        let mut terms = Terms::over(verified.theorem.store().clone(), verified.names.clone());
        *terms.store.remaining() = limits;
        terms.uses_identity = verified.extensions().contains(&Extension::Equality);
        terms.uses_open_links = verified.extensions().contains(&Extension::OpenLink);
        let mut proof = Proof { terms, nodes: loader.nodes, groups: loader.groups };
        for number in loader.base_claims {
            let goals = proof.case_goals(&proof.groups[number].statement.clone());
            let [base, _] = goals.map_err(|failure| failure.diagnose(&proof.terms, None))?;
            proof.groups[number].statement = base;
        }
        Ok((proof, verified))
    }
}

impl Observer for Loader {
    fn step(&mut self, step: &Step) {
        self.follow(step).expect("the kernel has accepted this step");
    }

    fn label(&mut self, label: &Label) {
        self.groups.last_mut().expect("a label follows a close").label = label.clone();
    }
}

impl Loader {
    fn follow(&mut self, step: &Step) -> Option<()> {
        let Some(Operands { first, second, .. }) = self.machine.take(step) else { return Some(()) };
        let pair = match step {
            Step::Ax1R(leaf) | Step::Ax2R(leaf) => LoadedPair { base: None, line: self.leaf(leaf) },
            Step::AxL(leaf) => LoadedPair { line: self.leaf(leaf), ..first? },
            Step::Rho(rule) => {
                let first = first?;
                let node = match second {
                    Some(second) => Node::Binary(*rule, first.line?, second.line?),
                    None => Node::Unary(*rule, first.line?),
                };
                LoadedPair { line: self.add(node), ..first }
            }
            Step::Br => LoadedPair { line: None, ..first? },
            Step::ClBc(base) => {
                LoadedPair { base: Some((first?.line?, Rc::new(*base.clone()))), line: None }
            }
            Step::Copy(_) | Step::CcR | Step::CcL => first?,
            Step::ClLke | Step::ClSc => return self.close(first?),
            _ => return None,
        };
        self.machine.push(pair);
        Some(())
    }

    fn close(&mut self, LoadedPair { base, line }: LoadedPair) -> Option<()> {
        let (base, closed) = base?;
        let statement = match &*closed {
            Base::Plain(statement) => statement.clone(),
            Base::Invariant(statement) => {
                self.base_claims.extend(line.is_none().then_some(self.groups.len()));
                statement.clone()
            }
            _ => return None,
        };
        let body = line.map_or(Body::Lemma(base), |step| Body::Schema { base, step });
        self.machine.close();
        self.closed_as.insert(self.machine.focus(), self.groups.len() as u32);
        self.groups.push(Group { label: Label::default(), statement, body, is_optional: false });
        Some(())
    }

    fn leaf(&mut self, leaf: &Leaf) -> Option<NodeId> {
        self.add(Node::Leaf(match leaf {
            Leaf::Link(target, by) => Leaf::Link(self.closed_as[&(*target as usize)], by.clone()),
            other => other.clone(),
        }))
    }

    fn add(&mut self, node: Node) -> Option<NodeId> {
        self.nodes.push(node);
        Some(NodeId(self.nodes.len() as u32 - 1))
    }
}
