//! The way into the kernel, and the theorem that comes out.

use alloc::vec::Vec;
use core::mem;

use crate::limits::require;
use crate::rules::silk::Collection;
use crate::{Equation, Error, Extension, Head, Limits, Result, Role, Sort, Statement, Step};
use crate::{Store, Symbol, Term};

/// A derivation in progress. The first error ends it: every later call fails too.
#[derive(Debug)]
pub struct Checker {
    store: Store,
    collection: Collection,
    failed: bool,
}

/// A statement that is true for all values of its parameters and free variables, in every model
/// of the store's equations in which `Nat` is ℕ, and [`Head::Equals`] is identity.
#[derive(Debug)]
pub struct Theorem {
    store: Store,
    group: u32,
    statement: Statement,
    extensions: Vec<Extension>,
}

impl Checker {
    /// The empty collection, over no symbols.
    pub fn new(limits: Limits) -> Self {
        Checker { store: Store::new(limits), collection: Collection::default(), failed: false }
    }

    /// From now on, the index of a link may be any closed term of sort `Nat`.
    pub fn allow_open_links(&mut self) {
        self.collection.allows_open_links = true;
    }

    /// The symbols and terms so far.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// See [`Store::declare`].
    pub fn declare(&mut self, role: Role, arguments: &[Sort], sort: Sort) -> Result<Symbol> {
        self.begin()?;
        let symbol = self.store.declare(role, arguments, sort)?;
        self.succeed(symbol)
    }

    /// See [`Store::define`].
    pub fn define(&mut self, equations: &[Equation], order: &[u32]) -> Result<()> {
        self.begin()?;
        self.store.define(equations, order)?;
        self.succeed(())
    }

    /// See [`Store::make`].
    #[inline(always)]
    pub fn make(&mut self, head: Head, children: &[Term]) -> Result<Term> {
        self.begin()?;
        let extensions = &mut self.collection.extensions;
        match head {
            Head::Parameter(1..) => _ = extensions.insert(Extension::FurtherParameters),
            Head::Equals(_) => _ = extensions.insert(Extension::Equality),
            _ => {}
        }
        let term = self.store.make(head, children)?;
        self.succeed(term)
    }

    /// Applies one step to the collection.
    #[inline(always)]
    pub fn step(&mut self, step: &Step) -> Result<()> {
        self.begin()?;
        require(self.store.pending.is_none(), Error::DefinitionPending)?;
        self.collection.step(&mut self.store, step)?;
        self.succeed(())
    }

    /// The claim of the group that was closed last, if there is one and no group is open.
    pub fn finish(mut self) -> Result<Theorem> {
        self.begin()?;
        require(self.store.pending.is_none(), Error::DefinitionPending)?;
        if self.collection.extensions.contains(&Extension::Equality) {
            self.store.require_no_individual_patterns()?;
        }
        let extensions = mem::take(&mut self.collection.extensions).into_iter().collect();
        let (group, statement) = self.collection.finish()?;
        Ok(Theorem { store: self.store, group, statement, extensions })
    }

    /// Rules edit in place, so a failed one may leave a half-made sequent, which nothing may see.
    /// A call therefore counts as failed until it has succeeded.
    fn begin(&mut self) -> Result<()> {
        require(!mem::replace(&mut self.failed, true), Error::AlreadyFailed)?;
        self.store.budget.work(1)
    }

    fn succeed<T>(&mut self, value: T) -> Result<T> {
        self.failed = false;
        Ok(value)
    }
}

impl Theorem {
    /// What was proved.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// The terms, symbols and definitions that give the statement its meaning.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// The number of the leading group.
    pub fn group(&self) -> u32 {
        self.group
    }

    /// The extensions of the paper's calculus that the derivation used, in order.
    pub fn extensions(&self) -> &[Extension] {
        &self.extensions
    }
}
