//! Keeping to the paper's calculus, which has no `copy` and few links.

use hashbrown::HashMap;
use silk_kernel::{Head, Leaf};

use super::{Body, Node, NodeId, Proof};
use crate::Options;
use crate::error::{Failure, Result};

impl Proof {
    /// Whether the paper's calculus allows a step case to link to this group, given the answer
    /// for each earlier one: it is a schema, and writing it out takes no extension.
    pub(crate) fn is_schema_of_the_paper(&self, group: usize, earlier: &[bool]) -> bool {
        let Body::Schema { base, step } = self.groups[group].body else { return false };
        let mut used = Vec::from_iter(self.groups[group].statement.formulas().map(|f| f.1));
        for (root, is_step_case) in [(base, false), (step, true)] {
            for node in self.nodes_under(root).into_iter().map(|id| self.node(id)) {
                match node {
                    Node::Leaf(Leaf::True | Leaf::False) => return false,
                    Node::Leaf(Leaf::Link(to, _)) if !is_step_case || !earlier[*to as usize] => {
                        return false;
                    }
                    Node::Leaf(Leaf::Link(_, by) | Leaf::SelfLink(by)) => {
                        used.extend(by.indices.iter().chain(by.terms.iter().map(|t| &t.1)));
                    }
                    _ => used.extend(node.terms()),
                }
            }
        }
        let is_further = |&term: &_| matches!(self.terms.head(term), Head::Parameter(1..));
        !self.terms.subterms(used).iter().any(is_further)
    }

    /// Repeats the proof of a line for each of its uses, so that the certificate needs no `copy`.
    pub(crate) fn unshare(&mut self, options: &Options) -> Result<()> {
        let needed = self.groups_in_certificate();
        let mut room = options.max_inferences;
        for group in (0..needed.len()).filter(|&group| needed[group]) {
            let mut tree = |proof: &mut Proof, root| proof.tree(root, &mut room);
            self.groups[group].body = match self.groups[group].body {
                Body::Lemma(root) => Body::Lemma(tree(self, root)?),
                Body::Schema { base, step } => {
                    Body::Schema { base: tree(self, base)?, step: tree(self, step)? }
                }
            };
        }
        Ok(())
    }

    /// `room` is how many inferences may still be added.
    fn tree(&mut self, root: NodeId, room: &mut u64) -> Result<NodeId> {
        let mut sizes: HashMap<NodeId, u64> = HashMap::new();
        for id in self.nodes_under(root) {
            let above = self.node(id).premises().map(|premise| sizes[&premise]);
            sizes.insert(id, above.fold(1, u64::saturating_add));
        }
        if sizes[&root] == sizes.len() as u64 {
            return Ok(root);
        }
        *room = room.checked_sub(sizes[&root]).ok_or_else(|| {
            Failure::declined("without `copy`, the proof has too many inferences")
                .note("under --paper, a line is proved again for each use")
                .note("--max-inferences raises the limit")
        })?;
        let (mut pending, mut done) = (vec![(root, false)], Vec::new());
        while let Some((id, has_premises_done)) = pending.pop() {
            if !has_premises_done {
                pending.push((id, true));
                pending.extend(self.node(id).premises().rev().map(|premise| (premise, false)));
                continue;
            }
            let mut take = || done.pop().expect("premises come first");
            let node = match *self.node(id) {
                Node::Leaf(ref leaf) => Node::Leaf(leaf.clone()),
                Node::Unary(rule, _) => Node::Unary(rule, take()),
                Node::Binary(rule, ..) => {
                    let second = take();
                    Node::Binary(rule, take(), second)
                }
            };
            done.push(self.add(node)?);
        }
        Ok(done[0])
    }
}
