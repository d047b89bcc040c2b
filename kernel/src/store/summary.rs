//! What each node caches so that a traversal can skip it.

use crate::{Head, Role, Symbol};

/// A number of quantifiers for each of `Nat` and `Ind`.
pub(crate) type Depth = [u32; 2];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Summary {
    /// How many quantifiers must stand around the term to bind all its indices.
    pub(crate) loose: Depth,
    /// Every free variable of the term has a number below this.
    variables_below: u32,
    /// The bit of every free variable is set. Variables share bits, so only a clear bit is sure.
    variable_bits: u8,
    pub(crate) has_parameter: bool,
    pub(crate) has_slot: bool,
    pub(crate) has_defined: bool,
}

fn bit(variable: Symbol) -> u8 {
    1 << (variable.0 % u8::BITS)
}

impl Summary {
    pub(crate) fn add_child(&mut self, child: &Summary) {
        self.loose = [self.loose[0].max(child.loose[0]), self.loose[1].max(child.loose[1])];
        self.variables_below = self.variables_below.max(child.variables_below);
        self.variable_bits |= child.variable_bits;
        self.has_parameter |= child.has_parameter;
        self.has_slot |= child.has_slot;
        self.has_defined |= child.has_defined;
    }

    /// Completes the summary of the children. The store has checked the head's sort and range.
    pub(crate) fn add_head(&mut self, head: Head, role: Option<Role>) {
        match (head, role) {
            (Head::Parameter(_), _) => self.has_parameter = true,
            (Head::Slot(..), _) => self.has_slot = true,
            (Head::Bound(sort, index), _) => self.loose[sort as usize] = index + 1,
            (Head::Forall(sort) | Head::Exists(sort), _) => {
                self.loose[sort as usize] = self.loose[sort as usize].saturating_sub(1);
            }
            (Head::Apply(variable), Some(Role::Variable)) => {
                self.variables_below = self.variables_below.max(variable.0 + 1);
                self.variable_bits |= bit(variable);
            }
            (_, Some(Role::Defined)) => self.has_defined = true,
            _ => {}
        }
    }

    pub(crate) fn has_variable(&self) -> bool {
        self.variables_below > 0
    }

    pub(crate) fn may_hold(&self, variable: Symbol) -> bool {
        variable.0 < self.variables_below && self.variable_bits & bit(variable) != 0
    }

    /// Whether every index is bound by the term itself, or by `depth` quantifiers around it.
    pub(crate) fn is_bound_at(&self, depth: Depth) -> bool {
        self.loose[0] <= depth[0] && self.loose[1] <= depth[1]
    }
}
