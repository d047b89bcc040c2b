//! How the steps of a certificate move component pairs: each group has a stack and a shelf.
//!
//! The caller chooses what stands for a pair. The kernel has accepted every step that comes here.

use silk_kernel::Step;

pub(crate) struct StackMachine<Pair> {
    groups: Vec<GroupStacks<Pair>>,
    focus: usize,
}

struct GroupStacks<Pair> {
    stack: Vec<Pair>,
    shelf: Vec<Pair>,
}

/// The pairs from which a step makes a new one.
pub(crate) struct Operands<Pair> {
    pub(crate) first: Option<Pair>,
    pub(crate) second: Option<Pair>,
    /// `br` and `copy` leave theirs where it is.
    pub(crate) are_used_up: bool,
}

impl<Pair> Default for StackMachine<Pair> {
    fn default() -> Self {
        StackMachine { groups: Vec::new(), focus: 0 }
    }
}

impl<Pair> GroupStacks<Pair> {
    fn new() -> Self {
        GroupStacks { stack: Vec::new(), shelf: Vec::new() }
    }
}

impl<Pair: Clone> StackMachine<Pair> {
    /// The group that steps act on. Groups count in the order of opening.
    pub(crate) fn focus(&self) -> usize {
        self.focus
    }

    /// Carries out a step that only moves a pair or the focus. For any other, gives its operands,
    /// and the caller pushes the pair that it makes.
    pub(crate) fn take(&mut self, step: &Step) -> Option<Operands<Pair>> {
        if let Step::Ax1R(_) = step {
            self.focus = self.groups.len();
            self.groups.push(GroupStacks::new());
        }
        let GroupStacks { stack, shelf } = &mut self.groups[self.focus];
        let count = match step {
            Step::Focus(number) => {
                self.focus = *number as usize;
                return None;
            }
            Step::Shelve => {
                shelf.extend(stack.pop());
                return None;
            }
            Step::Unshelve(place) => {
                stack.push(shelf[*place as usize].clone());
                return None;
            }
            Step::Br => return Some(Operands::kept(stack.last())),
            Step::Copy(place) => return Some(Operands::kept(shelf.get(*place as usize))),
            Step::Ax1R(_) | Step::Ax2R(_) => 0,
            Step::AxL(_) | Step::ClBc(_) | Step::ClLke | Step::ClSc => 1,
            Step::Rho(rule) => 1 + usize::from(rule.is_binary()),
            Step::CcR | Step::CcL => 2,
            _ => unreachable!("this crate is pinned to one version of the kernel"),
        };
        let mut taken = stack.drain(stack.len() - count..);
        Some(Operands { first: taken.next(), second: taken.next(), are_used_up: true })
    }

    pub(crate) fn push(&mut self, pair: Pair) {
        self.groups[self.focus].stack.push(pair);
    }

    /// Frees the pairs of the group, which has been closed.
    pub(crate) fn close(&mut self) {
        self.groups[self.focus] = GroupStacks::new();
    }
}

impl<Pair: Clone> Operands<Pair> {
    fn kept(pair: Option<&Pair>) -> Self {
        Operands { first: pair.cloned(), second: None, are_used_up: false }
    }
}
