//! What the names of a file stand for.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_certs::spell_name;
use silk_kernel::{Role, Sort, Symbol, Term};

use super::abbreviation::Abbreviation;
use super::recovery::Wreckage;
use super::tokens::Name;
use super::uses::Dialect;
use crate::error::{Failure, Result};
use crate::read::silk::script::{Basis, Fact};
use crate::terms::{Terms, is_inner_lemma};

#[derive(Clone, PartialEq)]
pub(super) enum Global {
    Symbol(Symbol),
    Abbreviation(Rc<Abbreviation>),
}

#[derive(Clone, Copy)]
pub(super) enum Local {
    /// A parameter, or a variable of an equation or an abbreviation.
    Term(Term),
    /// A bound variable, and how many quantifiers of its sort stand around its own.
    Bound(Sort, u32),
}

/// The names that a file declares or imports.
#[derive(Default)]
pub(super) struct FileScope {
    pub(super) dialect: Dialect,
    pub(super) wreckage: Wreckage,
    /// The names of `use arithmetic`, which all others hide.
    pub(super) arithmetic: Option<Rc<FileScope>>,
    globals: BTreeMap<String, Global>,
    /// The abbreviations inside the definition that is being read.
    inner: HashMap<String, Global>,
    facts: Vec<Rc<Fact>>,
    facts_by_name: HashMap<String, Rc<Fact>>,
    /// The closures of the axioms among the facts.
    axioms: HashSet<Term>,
    /// A file may repeat what it imports, but not what it has said itself.
    own_globals: HashSet<String>,
    own_facts: HashSet<String>,
}

impl FileScope {
    pub(super) fn global(&self, name: &str) -> Option<&Global> {
        let own = self.inner.get(name).or_else(|| self.globals.get(name));
        own.or_else(|| self.arithmetic.as_ref()?.global(name))
    }

    /// Whether the file or an import has this symbol or abbreviation, and not just the library.
    pub(super) fn is_own(&self, name: &str) -> bool {
        self.inner.contains_key(name) || self.globals.contains_key(name)
    }

    /// Tells the terms of the library's symbols, and keeps only the defined ones in sight.
    pub(super) fn into_library(mut self, terms: &mut Terms) -> Self {
        self.globals.retain(|name, global| {
            let Global::Symbol(symbol) = *global else { return false };
            let is_defined = terms.declaration(symbol).role == Role::Defined;
            terms.library.add_symbol(name, symbol, is_defined);
            is_defined
        });
        self
    }

    pub(super) fn add_inner(&mut self, name: &Name, abbreviation: Global) -> Result<()> {
        let is_new = self.inner.insert(name.text.to_string(), abbreviation).is_none();
        if is_new { Ok(()) } else { Err(name.error("{} is declared twice")) }
    }

    pub(super) fn forget_inner(&mut self) {
        self.inner = HashMap::new();
    }

    pub(super) fn fact(&self, name: &str) -> Option<&Rc<Fact>> {
        let library = self.arithmetic.as_ref().filter(|_| !is_inner_lemma(name));
        self.facts_by_name.get(name).or_else(|| library?.fact(name))
    }

    pub(super) fn size(&self) -> usize {
        self.globals.len() + self.facts.len()
    }

    /// Notes that the file itself declares a symbol or an abbreviation of this name.
    pub(super) fn reserve_global(&mut self, name: &Name) -> Result<()> {
        let is_new = self.own_globals.insert(name.text.to_string());
        if is_new { Ok(()) } else { Err(name.error("{} is declared twice")) }
    }

    /// Notes that the file itself has a statement of this name.
    pub(super) fn reserve_fact(&mut self, name: &Name) -> Result<()> {
        let is_new = self.own_facts.insert(name.text.to_string());
        if is_new { Ok(()) } else { Err(name.error("two statements are called {}")) }
    }

    pub(super) fn add_global(&mut self, name: &str, global: Global) -> Result<()> {
        if *self.globals.entry(name.to_owned()).or_insert_with(|| global.clone()) == global {
            return Ok(());
        }
        Err(clash(name, "a different symbol or abbreviation"))
    }

    /// Says whether the fact is new.
    pub(super) fn add_fact(&mut self, fact: &Rc<Fact>) -> Result<bool> {
        let name = &fact.label.name;
        match self.facts_by_name.get(name) {
            Some(known)
                if Rc::ptr_eq(known, fact) || known.says_the_same_as(fact, &self.axioms) =>
            {
                Ok(false)
            }
            Some(_) => Err(clash(name, "a different axiom, lemma or schema")),
            None => {
                if let Basis::Axiom { closure, .. } = fact.basis {
                    self.axioms.insert(closure);
                }
                self.facts_by_name.insert(name.clone(), Rc::clone(fact));
                self.facts.push(Rc::clone(fact));
                Ok(true)
            }
        }
    }

    /// Adds all the names of another file, and returns the facts that are new.
    pub(super) fn include(&mut self, other: &FileScope) -> Result<Vec<Rc<Fact>>> {
        self.arithmetic = self.arithmetic.take().or_else(|| other.arithmetic.clone());
        self.wreckage.include(&other.wreckage);
        // A certificate repeats what it uses of the library. That stays the library's.
        let library = self.arithmetic.clone().unwrap_or_default();
        for (name, global) in &other.globals {
            if library.global(name) != Some(global) {
                self.add_global(name, global.clone())?;
            }
        }
        let mut new = Vec::new();
        for fact in &other.facts {
            let known = library.facts_by_name.get(&fact.label.name);
            if !known.is_some_and(|known| known.says_the_same_as(fact, &library.axioms)) {
                new.extend(self.add_fact(fact)?.then(|| Rc::clone(fact)));
            }
        }
        Ok(new)
    }
}

fn clash(name: &str, what: &str) -> Failure {
    let name = spell_name(name);
    Failure::rejected(format!("the name {name} clashes: in another file it stands for {what}"))
}
