//! The kernel's store with names, and all that is done to terms: walking, shifting, matching, one
//! step of rewriting, and what counts as equality.

mod define;
pub(crate) mod dense;
mod equality;
mod evaluation;
mod fresh;
mod library;
mod matching;
mod mutual;
mod sequent_matching;
mod show;
mod unfold;
mod walk;

use hashbrown::HashMap;
use silk_certs::{is_valid_name, spell_name};
use silk_kernel::{
    Declaration, Error, Head, Limits, Role, Sort, Statement, Store, Substitution, Symbol, Term,
};

use crate::error::{Failure, Result};

pub(crate) use define::require_same_equations;
pub(crate) use equality::{equality_name, is_equality_name};
pub(crate) use fresh::first_free;
pub(crate) use library::is_inner_lemma;
pub(crate) use matching::Bindings;
pub(crate) use mutual::MutualMember;
pub(crate) use sequent_matching::{DeadEnd, FormulaPattern, SequentPattern};

#[derive(Clone)]
pub(crate) struct Terms {
    pub(crate) store: Store,
    names: Vec<String>,
    by_name: HashMap<String, Symbol>,
    /// For each stem of a fresh name, the last number that was tried.
    last_suffix: HashMap<String, usize>,
    /// By a term's index, whether it has a parameter, as far as that has been asked.
    has_parameter: Vec<bool>,
    /// What the user called the variable of a quantified formula.
    pub(crate) binder_names: HashMap<Term, String>,
    /// How a TPTP file spelt each of its symbols.
    pub(crate) spellings: HashMap<Symbol, String>,
    /// What messages call the parameters.
    pub(crate) parameter_names: Vec<String>,
    /// Whether `s = t` is identity here, and not the ordinary predicate.
    pub(crate) uses_identity: bool,
    /// Whether the index of a link may be any closed term.
    pub(crate) uses_open_links: bool,
    pub(crate) library: library::ArithmeticLibrary,
}

/// Refuses a name that no certificate can hold.
pub(crate) fn require_valid_name(name: &str) -> Result<()> {
    if !is_valid_name(name) {
        return Err(Failure::rejected(format!(
            "{} cannot be a name: a name has 1 to 255 bytes, and no space, bracket, comma, \
                 backquote, control or direction character",
            spell_name(name)
        )));
    }
    Ok(())
}

impl Terms {
    pub(crate) fn new(limits: Limits) -> Self {
        Terms::over(Store::new(limits), Vec::new())
    }

    pub(crate) fn over(store: Store, names: Vec<String>) -> Self {
        let by_name = names.iter().cloned().zip((0..).map(Symbol)).collect();
        let (last_suffix, binder_names, spellings, parameter_names) = Default::default();
        let has_parameter = Vec::new();
        Terms {
            store,
            names,
            by_name,
            last_suffix,
            has_parameter,
            binder_names,
            spellings,
            parameter_names,
            uses_identity: false,
            uses_open_links: false,
            library: Default::default(),
        }
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.0 as usize]
    }

    pub(crate) fn lookup(&self, name: &str) -> Option<Symbol> {
        self.by_name.get(name).copied()
    }

    pub(crate) fn declaration(&self, symbol: Symbol) -> &Declaration {
        &self.store.symbols()[symbol.0 as usize]
    }

    /// Adds a symbol. Between a defined one and [`Terms::define`], no other can be added.
    pub(crate) fn declare(
        &mut self,
        name: &str,
        role: Role,
        arguments: &[Sort],
        sort: Sort,
    ) -> Result<Symbol> {
        require_valid_name(name)?;
        if self.by_name.contains_key(name) {
            return Err(Failure::rejected(format!("{} is declared twice", spell_name(name))));
        }
        let symbol = self.store.declare(role, arguments, sort)?;
        self.names.push(name.to_owned());
        self.by_name.insert(name.to_owned(), symbol);
        Ok(symbol)
    }

    /// Gives the symbol another name, if that is valid and no symbol has it. Says whether it did.
    pub(crate) fn rename(&mut self, symbol: Symbol, name: &str) -> bool {
        let is_free = is_valid_name(name) && !self.by_name.contains_key(name);
        if is_free {
            let old = std::mem::replace(&mut self.names[symbol.0 as usize], name.to_owned());
            self.by_name.remove(&old);
            self.by_name.insert(name.to_owned(), symbol);
        }
        is_free
    }

    #[inline]
    pub(crate) fn view(&self, term: Term) -> (Head, &[Term]) {
        self.store.view(term).expect("the toolkit keeps each term with its store")
    }

    #[inline]
    pub(crate) fn head(&self, term: Term) -> Head {
        self.view(term).0
    }

    #[inline]
    pub(crate) fn children(&self, term: Term) -> &[Term] {
        self.view(term).1
    }

    pub(crate) fn sort(&self, term: Term) -> Sort {
        self.store.sort(term).expect("the toolkit keeps each term with its store")
    }

    /// Whether the term has no loose index and no variable of an equation.
    pub(crate) fn is_closed(&self, term: Term) -> bool {
        self.store.require_closed(term, self.sort(term)).is_ok()
    }

    /// The symbol of a free variable v or of a schematic z(t).
    pub(crate) fn as_variable(&self, term: Term) -> Option<Symbol> {
        let Head::Apply(symbol) = self.head(term) else { return None };
        (self.declaration(symbol).role == Role::Variable).then_some(symbol)
    }

    /// The t and the k of `t + k`. For any other term, itself and 0.
    #[inline(always)]
    pub(crate) fn split_plus(&self, term: Term) -> (Term, u64) {
        match self.view(term) {
            (Head::Plus(count), &[base]) => (base, count),
            _ => (term, 0),
        }
    }

    pub(crate) fn as_numeral(&self, term: Term) -> Option<u64> {
        let (base, count) = self.split_plus(term);
        (self.head(base) == Head::Zero).then_some(count)
    }

    #[inline]
    pub(crate) fn make(&mut self, head: Head, children: &[Term]) -> Result<Term> {
        Ok(self.store.make(head, children)?)
    }

    pub(crate) fn apply(&mut self, symbol: Symbol, arguments: &[Term]) -> Result<Term> {
        self.make(Head::Apply(symbol), arguments)
    }

    pub(crate) fn numeral(&mut self, value: u64) -> Result<Term> {
        let zero = self.make(Head::Zero, &[])?;
        self.make(Head::Plus(value), &[zero])
    }

    /// The sequent of a link, whose indices must evaluate unless open links are in use.
    pub(crate) fn substitute(
        &mut self,
        statement: &Statement,
        by: &Substitution,
    ) -> silk_kernel::Result<Statement> {
        match self.uses_open_links {
            true => self.store.substitute_open(statement, by),
            false => self.store.substitute(statement, by),
        }
    }

    /// A part of the index that keeps it from evaluating: a variable, or a function that is not total.
    pub(crate) fn open_part(&self, index: Term) -> Option<Term> {
        let is_open =
            |&part: &Term| matches!(self.head(part), Head::Apply(f) if !self.declaration(f).total);
        self.subterms([index]).into_iter().find(is_open)
    }

    /// (A → B) ∧ (B → A).
    pub(crate) fn iff(&mut self, a: Term, b: Term) -> Result<Term> {
        let directions = [self.make(Head::Implies, &[a, b])?, self.make(Head::Implies, &[b, a])?];
        self.make(Head::And, &directions)
    }

    /// Counts the toolkit's own work against the work limit.
    pub(crate) fn spend(&mut self, units: usize) -> Result<()> {
        let work = &mut self.store.remaining().work;
        *work = work.checked_sub(units as u64).ok_or(Error::Limit(silk_kernel::Limit::Work))?;
        Ok(())
    }

    /// Undoes [`Terms::keep`], for memory that has been freed.
    pub(crate) fn give_back(&mut self, bytes: usize) {
        let memory = &mut self.store.remaining().memory;
        *memory = memory.saturating_add(bytes as u64);
    }

    /// Counts memory that the toolkit keeps against the memory limit.
    pub(crate) fn keep(&mut self, bytes: usize) -> Result<()> {
        let memory = &mut self.store.remaining().memory;
        *memory =
            memory.checked_sub(bytes as u64).ok_or(Error::Limit(silk_kernel::Limit::Memory))?;
        Ok(())
    }
}
