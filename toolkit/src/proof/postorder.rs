//! The order in which the inferences of a case are written: each after its premises, and a
//! shared one only once.

use hashbrown::HashMap;

use super::{NodeId, Proof};
use crate::terms::dense::IndexSet;

/// Places on the shelf count from 0 within the case.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    Infer(NodeId),
    Shelve,
    Copy(u32),
    Unshelve(u32),
}

struct Shared {
    uses_left: u32,
    place: Option<u32>,
}

impl Proof {
    /// A shared node is shelved at its first use, taken back at its last, and copied until then.
    pub(crate) fn moves(&self, root: NodeId) -> Vec<Move> {
        let mut shared = self.shared_nodes(root);
        let (mut moves, mut shelved) = (Vec::new(), 0);
        let mut stack = vec![(root, false)];
        while let Some((id, has_premises_done)) = stack.pop() {
            let entry = shared.get_mut(&id);
            if entry.as_ref().is_none_or(|entry| entry.place.is_none()) {
                if !has_premises_done {
                    stack.push((id, true));
                    stack.extend(self.node(id).premises().rev().map(|premise| (premise, false)));
                    continue;
                }
                moves.push(Move::Infer(id));
            }
            let Some(entry) = entry else { continue };
            let place = *entry.place.get_or_insert_with(|| {
                moves.push(Move::Shelve);
                shelved += 1;
                shelved - 1
            });
            entry.uses_left -= 1;
            moves.push(if entry.uses_left == 0 {
                Move::Unshelve(place)
            } else {
                Move::Copy(place)
            });
        }
        moves
    }

    fn shared_nodes(&self, root: NodeId) -> HashMap<NodeId, Shared> {
        let (mut shared, mut seen) = (HashMap::new(), IndexSet::default());
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            let node = self.node(id);
            // An axiom is as cheap to state again as to copy, and needs no extension.
            if node.is_axiom() {
                continue;
            } else if seen.insert(id.0 as usize) {
                pending.extend(node.premises());
            } else {
                shared.entry(id).or_insert(Shared { uses_left: 1, place: None }).uses_left += 1;
            }
        }
        shared
    }
}
