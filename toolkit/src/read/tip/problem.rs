//! A problem whose names are resolved and whose sorts are checked.

use crate::error::Span;
use crate::read::common::{Expr, Forest};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SmtSort {
    Bool,
    /// A datatype that is shaped like the naturals, by its number.
    Nat(usize),
    /// An uninterpreted sort, by its number.
    Open(usize),
}

/// The root of a term. Functions and variables go by their numbers, and no two binders share one.
#[derive(Clone, Copy, Debug)]
pub(super) enum SmtOp {
    Variable(usize),
    Call(usize),
    Truth(bool),
    Zero,
    Successor,
    /// The selector of this datatype.
    Predecessor(usize),
    Not,
    And,
    Or,
    Implies,
    /// Of two terms of this sort.
    Equal(SmtSort),
    /// With branches of this sort.
    Ite(SmtSort),
    /// On a number, what it is at 0, and what at the successor of this variable.
    Match(usize, SmtSort),
    /// The value of the variable, and the body.
    Let(usize),
    Forall(usize),
    Exists(usize),
}

pub(super) struct SmtVariable<'a> {
    pub(super) name: &'a str,
    pub(super) sort: SmtSort,
}

pub(super) struct SmtFunction<'a> {
    pub(super) name: &'a str,
    pub(super) span: Span,
    pub(super) arguments: Vec<SmtSort>,
    pub(super) sort: SmtSort,
    /// Its variables and its body, if it is defined.
    pub(super) definition: Option<(Vec<usize>, Expr)>,
    pub(super) is_in_a_definition: bool,
    /// The functions that its body calls.
    pub(super) calls: Vec<usize>,
    /// Itself and those that it calls and that call it, however indirectly.
    pub(super) family: Vec<usize>,
    /// If the family's sorts differ, a member that is on every circle of its calls. The others are
    /// written out in its definition.
    pub(super) hub: Option<usize>,
}

pub(super) struct SmtProblem<'a> {
    pub(super) terms: Forest<SmtOp>,
    pub(super) variables: Vec<SmtVariable<'a>>,
    pub(super) functions: Vec<SmtFunction<'a>>,
    /// For each datatype, the name of its selector.
    pub(super) selectors: Vec<&'a str>,
    pub(super) open_sorts: usize,
    pub(super) assertions: Vec<Expr>,
    /// Without one, the assertions are to be refuted.
    pub(super) conjecture: Option<Expr>,
}
