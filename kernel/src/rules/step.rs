//! The steps of a SiLK derivation.

use alloc::boxed::Box;

use crate::{Rule, Statement, Substitution, Term};

/// A sequent with no premise.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Leaf {
    /// A ⊢ A.
    Axiom(Term),
    /// ⊢ ⊤.
    True,
    /// ⊥ ⊢.
    False,
    /// ↷: an instance of the statement of a closed group.
    Link(u32, Box<Substitution>),
    /// ↻: an instance of the pair's own invariant. Its first index must be n.
    SelfLink(Box<Substitution>),
    /// ⊢ t = t, given as that formula.
    Reflexivity(Term),
}

/// What cl_bc fixes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Base {
    /// The base sequent itself. No step case can follow.
    Plain(Statement),
    /// The invariant, of which the base sequent is the instance at n = 0.
    Invariant(Statement),
}

/// A rule of SiLK, or a move that chooses where the next rule applies.
///
/// One group is in focus. Its pairs lie on a stack and a shelf, and rules work on the top of the
/// stack. Where a rule takes two pairs, the top one is the second.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// Ax₁:r opens a group and puts it in focus. Groups are numbered from 0 as they are opened.
    Ax1R(Leaf),
    /// Ax₂:r adds a pair to the group.
    Ax2R(Leaf),
    /// Ax:l starts a step case. With a link for its leaf, this is ↻ or ↷.
    AxL(Leaf),
    /// ρ₁ᵇᶜ, ρ₂ᵇᶜ, ρ₁ˢᶜ or ρ₂ˢᶜ, by the rule's arity and the case that its premises are in.
    Rho(Rule),
    /// c_c:r contracts two equal pairs that have no step case.
    CcR,
    /// c_c:l contracts two equal pairs that have a step case.
    CcL,
    /// br adds a pair with the same closed base case, and no step case yet.
    Br,
    /// cl_bc closes a base case.
    ClBc(Box<Base>),
    /// cl_LKE closes the group, and claims its base sequent.
    ClLke,
    /// cl_sc closes the group, and claims its invariant.
    ClSc,
    /// Puts a copy of the pair at this place of the shelf on the stack.
    Copy(u32),
    /// A move: the top pair goes to the shelf. A group numbers these from 0, and reuses none.
    Shelve,
    /// A move: the pair at this place of the shelf goes back on the stack.
    Unshelve(u32),
    /// A move: this open group comes into focus.
    Focus(u32),
}

/// Something that the paper's calculus does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Extension {
    /// A link in a base case.
    BaseLink,
    /// A link to a group that cl_LKE closed.
    LemmaLink,
    /// A parameter other than n.
    FurtherParameters,
    /// [`Step::Copy`].
    Copy,
    /// The axiom ⊢ ⊤ or ⊥ ⊢.
    TruthAxioms,
    /// An identity s = t.
    Equality,
    /// A link at an index that does not evaluate, such as an eigenvariable.
    OpenLink,
}
