//! The language: sorts, symbols and the shapes of terms. A formula is a term of sort `Prop`.

use alloc::vec::Vec;
use core::num::NonZeroU32;

/// The two sorts of the logic, and the sort of its formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    /// ω, the natural numbers.
    Nat,
    /// ι, the individuals.
    Ind,
    /// Formulas. No argument, variable or quantifier has this sort.
    Prop,
}

/// A term or formula. Within one store, equal terms have equal handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(crate) NonZeroU32);

impl Term {
    /// How many terms the store held before this one. A child's index is below its parent's.
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// A function, predicate or variable. Symbols are numbered from 0 as they are declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

/// The root of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Head {
    /// 0.
    Zero,
    /// `t + k`: k ≥ 1 successors of the one child, which is itself no `Plus`.
    Plus(u64),
    /// A parameter. A schema recurses on parameter 0, which the paper calls n.
    Parameter(u32),
    /// A bound variable. The de Bruijn index counts only quantifiers of the same sort, so no
    /// variable can be bound at the wrong sort.
    Bound(Sort, u32),
    /// A variable of an equation. They are numbered from 0 along its left side.
    Slot(Sort, u32),
    /// A symbol and its arguments. Constants and free variables have none.
    Apply(Symbol),
    /// ⊤.
    True,
    /// ⊥.
    False,
    /// ¬A.
    Not,
    /// A ∧ B.
    And,
    /// A ∨ B.
    Or,
    /// A → B.
    Implies,
    /// ∀x.A.
    Forall(Sort),
    /// ∃x.A.
    Exists(Sort),
    /// s = t, for two terms of this sort. It means identity.
    Equals(Sort),
}

/// What gives a symbol its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// The model does.
    Uninterpreted,
    /// It is a free variable or, with one `Nat` argument and the sort `Ind`, a schematic one.
    Variable,
    /// Its equations do.
    Defined,
}

/// One case of a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Equation {
    /// The defined symbol, applied to patterns.
    pub left: Term,
    /// What that rewrites to.
    pub right: Term,
}

/// All that a store knows of a symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declaration {
    /// What kind of symbol it is.
    pub role: Role,
    /// The sorts of its arguments.
    pub arguments: Vec<Sort>,
    /// The sort of its value.
    pub sort: Sort,
    /// Its equations, if it is defined.
    pub equations: Vec<Equation>,
    /// The order of arguments in which its recursive calls decrease.
    pub order: Vec<u32>,
    /// Whether it takes all numerals to numerals, so that a link's index with it evaluates.
    pub total: bool,
}
