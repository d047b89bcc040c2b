//! Going through a case from its leaves to its root, to learn each node's sequent.
//!
//! The caller chooses the form of a sequent, and what goes with it. The last use of a premise
//! takes it, so a chain of inferences edits one sequent and doesn't cost its width at each step.

use std::vec;

use hashbrown::HashMap;

use super::{Node, NodeId, Proof};

/// Each [`Replay::next_node`] is answered by a [`Replay::conclude`].
pub(crate) struct Replay<Line> {
    waiting: vec::IntoIter<(NodeId, Node)>,
    uses: HashMap<NodeId, Uses>,
    /// The lines that have a use left.
    open: HashMap<NodeId, Line>,
}

#[derive(Default)]
struct Uses {
    all: usize,
    made: usize,
}

/// A node, with the lines of its premises.
pub(crate) struct Replayed<Line> {
    pub(crate) id: NodeId,
    pub(crate) node: Node,
    pub(crate) premises: Vec<ReplayedPremise<Line>>,
    /// How often it is a premise itself.
    pub(crate) uses: usize,
}

pub(crate) struct ReplayedPremise<Line> {
    pub(crate) line: Line,
    pub(crate) is_shared: bool,
    /// Any earlier use got a copy of the line.
    pub(crate) is_last_use: bool,
}

impl<Line: Clone> Replay<Line> {
    /// The root and all that it rests on.
    pub(crate) fn under(proof: &Proof, root: NodeId) -> Self {
        let nodes = proof.nodes_under(root).into_iter();
        Replay::over(nodes.map(|id| (id, proof.node(id).clone())).collect())
    }

    /// These nodes, of which each follows its premises.
    pub(crate) fn over(nodes: Vec<(NodeId, Node)>) -> Self {
        let mut uses = HashMap::<NodeId, Uses>::new();
        for premise in nodes.iter().flat_map(|(_, node)| node.premises()) {
            uses.entry(premise).or_default().all += 1;
        }
        Replay { waiting: nodes.into_iter(), uses, open: HashMap::new() }
    }

    pub(crate) fn next_node(&mut self) -> Option<Replayed<Line>> {
        let (id, node) = self.waiting.next()?;
        let premises = node.premises().map(|premise| self.take(premise)).collect();
        let uses = self.uses.get(&id).map_or(0, |uses| uses.all);
        Some(Replayed { id, node, premises, uses })
    }

    /// Keeps a node's line for its conclusions.
    pub(crate) fn conclude(&mut self, id: NodeId, line: Line) {
        self.open.insert(id, line);
    }

    fn take(&mut self, premise: NodeId) -> ReplayedPremise<Line> {
        let uses = self.uses.get_mut(&premise).expect("every use was counted");
        uses.made += 1;
        let is_last_use = uses.made == uses.all;
        let line =
            if is_last_use { self.open.remove(&premise) } else { self.open.get(&premise).cloned() };
        let line = line.expect("a premise comes first");
        ReplayedPremise { line, is_shared: uses.all > 1, is_last_use }
    }
}
