//! The variables that a match makes, and unification that can be undone.

use hashbrown::HashMap;
use silk_kernel::{Symbol, Term};

use crate::deeper;
use crate::error::{Failure, Result};
use crate::read::tptp::refutations::shapes::{VariablePool, as_iff, symbol_of};
use crate::terms::Terms;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum UnknownKind {
    Eigenvariable,
    /// It stands for any term whose eigenvariables are older than itself.
    Instance,
    /// It stands for a term whose symbol is new, and the witness of no other formula.
    SkolemTerm,
}

struct Unknown {
    term: Term,
    kind: UnknownKind,
    /// Only eigenvariables with a lower number may occur in its value.
    level: usize,
    value: Option<Term>,
}

/// An existential quantifier of the premise, by its path, and the unknown that is its witness.
#[derive(Clone, Copy)]
pub(super) struct SkolemSite {
    pub(super) path: u64,
    pub(super) formula: Term,
    pub(super) witness: Term,
}

enum Undo {
    Bound(usize),
    Lowered(usize, usize),
    Site,
}

#[derive(Clone, Copy)]
pub(super) struct UnknownsMark {
    unknowns: usize,
    trail: usize,
    /// No two states of the bindings have the same.
    pub(super) stamp: u64,
}

pub(super) struct Unknowns {
    pub(super) pool: VariablePool,
    pub(super) new_symbols: Vec<Symbol>,
    numbers: HashMap<Term, usize>,
    live: Vec<Unknown>,
    pub(super) sites: Vec<SkolemSite>,
    trail: Vec<Undo>,
    stamp: u64,
    stamps: u64,
    fuel: u64,
}

impl Unknowns {
    pub(super) fn new(pool: VariablePool, new_symbols: Vec<Symbol>, fuel: u64) -> Self {
        let (numbers, live, sites, trail, stamp, stamps) = Default::default();
        Unknowns { pool, new_symbols, numbers, live, sites, trail, stamp, stamps, fuel }
    }

    pub(super) fn spend(&mut self, fuel: u64) -> Result<()> {
        let left = self.fuel.checked_sub(fuel);
        self.fuel = left.ok_or_else(|| Failure::declined("the match ran out of steps"))?;
        Ok(())
    }

    pub(super) fn add(&mut self, terms: &mut Terms, kind: UnknownKind) -> Result<Term> {
        let level = self.live.len();
        let term = self.pool.get(terms, level)?;
        self.numbers.insert(term, level);
        self.live.push(Unknown { term, kind, level, value: None });
        Ok(term)
    }

    pub(super) fn add_site(&mut self, site: SkolemSite) {
        self.sites.push(site);
        self.record(Undo::Site);
    }

    fn record(&mut self, undo: Undo) {
        self.stamps += 1;
        self.stamp = self.stamps;
        self.trail.push(undo);
    }

    pub(super) fn mark(&self) -> UnknownsMark {
        UnknownsMark { unknowns: self.live.len(), trail: self.trail.len(), stamp: self.stamp }
    }

    pub(super) fn undo(&mut self, mark: UnknownsMark) {
        for undo in self.trail.drain(mark.trail..).rev() {
            match undo {
                Undo::Bound(number) => self.live[number].value = None,
                Undo::Lowered(number, level) => self.live[number].level = level,
                Undo::Site => _ = self.sites.pop(),
            }
        }
        self.live.truncate(mark.unknowns);
        self.stamp = mark.stamp;
    }

    /// Whether nothing that was there at the `older` mark has changed since the other.
    pub(super) fn is_untouched_between(&self, older: UnknownsMark, mark: UnknownsMark) -> bool {
        self.trail[mark.trail..].iter().all(|undo| match *undo {
            Undo::Bound(number) | Undo::Lowered(number, _) => number >= older.unknowns,
            Undo::Site => false,
        })
    }

    fn number(&self, term: Term) -> Option<usize> {
        self.numbers.get(&term).copied().filter(|&number| number < self.live.len())
    }

    fn follow(&self, mut term: Term) -> Term {
        while let Some(value) = self.number(term).and_then(|number| self.live[number].value) {
            term = value;
        }
        term
    }

    pub(super) fn is_eigenvariable(&self, term: Term) -> bool {
        self.number(term).is_some_and(|number| self.live[number].kind != UnknownKind::Instance)
    }

    pub(super) fn unify(&mut self, terms: &Terms, a: Term, b: Term) -> Result<bool> {
        self.spend(1)?;
        let (a, b) = (self.follow(a), self.follow(b));
        if a == b {
            return Ok(true);
        }
        // An instance gives way to a Skolem term, and a younger unknown to an older one.
        let rank = |term| {
            let number = self.number(term)?;
            let kind = self.live[number].kind;
            (kind != UnknownKind::Eigenvariable).then_some((kind == UnknownKind::Instance, number))
        };
        match [(rank(a), b), (rank(b), a)].into_iter().max() {
            Some((Some((_, number)), value)) => return self.bind(terms, number, value),
            _ if terms.head(a) != terms.head(b) => return Ok(false),
            _ => {}
        }
        // The second half of an equivalence repeats the first.
        let are_equivalences = as_iff(terms, a).is_some() && as_iff(terms, b).is_some();
        let pairs = terms.children(a).iter().zip(terms.children(b));
        for (&a, &b) in pairs.take(if are_equivalences { 1 } else { usize::MAX }) {
            if !deeper(|| self.unify(terms, a, b))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn bind(&mut self, terms: &Terms, number: usize, value: Term) -> Result<bool> {
        let Unknown { kind, level, .. } = self.live[number];
        if kind == UnknownKind::SkolemTerm {
            let symbol = symbol_of(terms, value);
            let has_it = |site: &SkolemSite| symbol_of(terms, self.follow(site.witness)) == symbol;
            if !symbol.is_some_and(|s| self.new_symbols.contains(&s))
                || self.sites.iter().any(has_it)
            {
                return Ok(false);
            }
        }
        if !terms.is_closed(value) {
            return Ok(false);
        }
        let mut pending = vec![value];
        while let Some(term) = pending.pop() {
            self.spend(1)?;
            let term = self.follow(term);
            pending.extend(terms.children(term));
            let Some(other) = self.number(term) else { continue };
            let Unknown { kind, level: own, .. } = self.live[other];
            if other == number || (kind == UnknownKind::Eigenvariable && other > level) {
                return Ok(false);
            } else if kind == UnknownKind::Instance && own > level {
                self.live[other].level = level;
                self.record(Undo::Lowered(other, own));
            }
        }
        self.live[number].value = Some(value);
        self.record(Undo::Bound(number));
        Ok(true)
    }

    /// The term with the value of each unknown that has one.
    pub(super) fn resolved(
        &self,
        terms: &mut Terms,
        term: Term,
        known: &mut HashMap<Term, Term>,
    ) -> Result<Term> {
        let term = self.follow(term);
        if self.live.first().is_none_or(|oldest| term < oldest.term) {
            return Ok(term);
        } else if let Some(&image) = known.get(&term) {
            return Ok(image);
        }
        let mut children = terms.children(term).to_vec();
        for child in &mut children {
            *child = deeper(|| self.resolved(terms, *child, known))?;
        }
        let image = terms.remake(term, &children)?;
        known.insert(term, image);
        Ok(image)
    }
}
