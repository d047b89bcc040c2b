//! Formulas without the derivation's own symbols.
//!
//! A defined symbol is replaced by what it stands for. A Skolem term becomes a variable e, under
//! the *guard* ∃y.A(y) → A(e), which says that e is a witness if there is one.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Sort, Symbol, Term};

use crate::deeper;
use crate::error::{Failure, Result};
use crate::read::tptp::refutations::shapes::{
    VariablePool, filled, for_all, is_quantified, symbol_of,
};
use crate::read::tptp::refutations::steps::Choice;
use crate::read::tptp::refutations::symbols::NewSymbols;
use crate::terms::Terms;

pub(super) struct Witnesses<'a> {
    symbols: &'a NewSymbols,
    choices: HashMap<Symbol, Choice>,
    expansions: HashMap<Term, Term>,
    /// The Skolem constants that the whole proof shares, each after those of its guard.
    pub(super) constants: Vec<Term>,
    constant_variables: HashMap<Term, Term>,
    /// The variables of this step's Skolem terms, and the images that have been made with them.
    images: HashMap<Term, Term>,
    pool: VariablePool,
}

impl<'a> Witnesses<'a> {
    pub(super) fn new(
        terms: &mut Terms,
        symbols: &'a NewSymbols,
        choices: impl Iterator<Item = Choice>,
    ) -> Result<Self> {
        let choices = choices.filter_map(|c| Some((symbol_of(terms, c.term)?, c))).collect();
        let (expansions, constants, constant_variables, images) = Default::default();
        let pool = VariablePool::new("W");
        let mut this =
            Witnesses { symbols, choices, expansions, constants, constant_variables, images, pool };
        let shared = symbols.skolems.iter().flatten().filter(|s| !symbols.is_local.contains(*s));
        let shared = shared.map(|&symbol| terms.apply(symbol, &[])).collect::<Result<Vec<_>>>()?;
        let mut order = SkolemOrder::default();
        this.collect(terms, &shared, &|_, term| shared.contains(&term), &mut order)?;
        for &constant in &order.terms {
            let name = symbol_of(terms, constant).map_or("w", |s| terms.name(s)).to_owned();
            this.constant_variables.insert(constant, terms.fresh_variable(&name, Sort::Ind)?);
        }
        this.constants = order.terms;
        Ok(this)
    }

    /// The Skolem term at its own variables, and what it is a witness of.
    pub(super) fn choice(&mut self, terms: &mut Terms, term: Term) -> Result<Choice> {
        match symbol_of(terms, term).and_then(|symbol| self.choices.get(&symbol)).copied() {
            Some(Choice { term, formula }) => {
                Ok(Choice { term, formula: self.claimed(terms, formula)? })
            }
            // Its step did without it, so anything will do.
            None => {
                let truth = terms.make(Head::True, &[])?;
                Ok(Choice { term, formula: terms.make(Head::Exists(Sort::Ind), &[truth])? })
            }
        }
    }

    /// What a Skolem term is a witness of.
    pub(super) fn witnessed(&mut self, terms: &mut Terms, term: Term) -> Result<Term> {
        let Choice { term: general, formula } = self.choice(terms, term)?;
        let (holes, arguments) = (terms.children(general).to_vec(), terms.children(term).to_vec());
        filled(terms, formula, &holes, &arguments)
    }

    pub(super) fn guard(&mut self, terms: &mut Terms, term: Term) -> Result<Term> {
        let formula = self.witnessed(terms, term)?;
        let guard = terms.witnessing(formula, term)?;
        self.image(terms, guard)
    }

    /// The term without defined symbols.
    pub(super) fn expanded(&mut self, terms: &mut Terms, term: Term) -> Result<Term> {
        if self.symbols.definitions.is_empty() {
            return Ok(term);
        } else if let Some(&image) = self.expansions.get(&term) {
            return Ok(image);
        }
        let mut children = terms.children(term).to_vec();
        for child in &mut children {
            *child = deeper(|| self.expanded(terms, *child))?;
        }
        let image = match symbol_of(terms, term).and_then(|s| self.symbols.definitions.get(&s)) {
            Some(definition) => {
                let body = deeper(|| self.claimed(terms, definition.body))?;
                filled(terms, body, &definition.parameters, &children)?
            }
            None => terms.remake(term, &children)?,
        };
        self.expansions.insert(term, image);
        Ok(image)
    }

    /// [`Witnesses::expanded`], and without Skolem terms that hold a bound variable.
    pub(super) fn claimed(&mut self, terms: &mut Terms, term: Term) -> Result<Term> {
        let term = self.expanded(terms, term)?;
        if !self.has_bound_skolem_term(terms, [term]) {
            return Ok(term);
        }
        let head = terms.head(term);
        if !is_quantified(terms, term) {
            let mut children = terms.children(term).to_vec();
            for child in &mut children {
                *child = deeper(|| self.claimed(terms, *child))?;
            }
            return terms.remake(term, &children);
        }
        let (mut body, mut variables) = (term, Vec::new());
        while terms.head(body) == head {
            variables.push(terms.fresh_variable("x", Sort::Ind)?);
            body = terms.store.instantiate(body, variables[variables.len() - 1])?;
        }
        body = deeper(|| self.claimed(terms, body))?;
        let mut own = self.skolem_terms(terms, &[body])?;
        own.retain(|&term| terms.subterms([term]).iter().any(|part| variables.contains(part)));
        let (mut images, mut witnesses) = (HashMap::new(), Vec::new());
        for &term in own.iter().rev() {
            let formula = self.witnessed(terms, term)?;
            let guard = terms.witnessing(formula, term)?;
            body = terms.make(Head::Implies, &[guard, body])?;
            witnesses.insert(0, terms.fresh_variable("w", Sort::Ind)?);
            images.insert(term, witnesses[0]);
        }
        body = terms.replace(body, &images)?;
        body = for_all(terms, &witnesses, body)?;
        let quantifier = if matches!(head, Head::Forall(_)) { Head::Forall } else { Head::Exists };
        variables
            .iter()
            .rev()
            .try_fold(body, |body, &variable| terms.quantify(quantifier, variable, body))
    }

    pub(super) fn has_bound_skolem_term(
        &self,
        terms: &Terms,
        roots: impl IntoIterator<Item = Term>,
    ) -> bool {
        let is_bound = |term| self.is_local(terms, term) && !terms.is_closed(term);
        !self.symbols.is_local.is_empty() && terms.subterms(roots).into_iter().any(is_bound)
    }

    pub(super) fn is_local(&self, terms: &Terms, term: Term) -> bool {
        self.symbols.is_local_term(terms, term)
    }

    /// The local Skolem terms of the roots and of their guards, each after those of its own guard.
    /// Those of the first root come first.
    pub(super) fn skolem_terms(&mut self, terms: &mut Terms, roots: &[Term]) -> Result<Vec<Term>> {
        let (symbols, mut order) = (self.symbols, SkolemOrder::default());
        if !symbols.is_local.is_empty() {
            let is_wanted =
                |terms: &Terms, t| symbols.is_local_term(terms, t) && terms.is_closed(t);
            self.collect(terms, roots, &is_wanted, &mut order)?;
        }
        Ok(order.terms)
    }

    fn collect(
        &mut self,
        terms: &mut Terms,
        roots: &[Term],
        is_wanted: &dyn Fn(&Terms, Term) -> bool,
        order: &mut SkolemOrder,
    ) -> Result<()> {
        for term in terms.subterms(roots.iter().copied()) {
            if !is_wanted(terms, term) || order.placed.contains(&term) {
                continue;
            } else if order.depth > self.symbols.is_skolem.len() {
                return Err(Failure::declined(
                    "a Skolem symbol is a witness of a formula that has it",
                ));
            }
            let formula = self.witnessed(terms, term)?;
            order.depth += 1;
            deeper(|| self.collect(terms, &[formula], is_wanted, order))?;
            order.depth -= 1;
            order.placed.insert(term);
            order.terms.push(term);
        }
        Ok(())
    }

    /// Starts a step that has these local Skolem terms.
    pub(super) fn begin(&mut self, terms: &mut Terms, skolem_terms: &[Term]) -> Result<()> {
        self.images = self.constant_variables.clone();
        for (number, &term) in skolem_terms.iter().enumerate() {
            self.images.insert(term, self.pool.get(terms, number)?);
        }
        Ok(())
    }

    /// The term with a variable for each Skolem term.
    pub(super) fn image(&mut self, terms: &mut Terms, term: Term) -> Result<Term> {
        if let Some(&image) = self.images.get(&term) {
            return Ok(image);
        } else if self.symbols.is_skolem.is_empty() {
            return Ok(term);
        }
        let mut children = smallvec::SmallVec::<[Term; 4]>::from_slice(terms.children(term));
        for child in &mut children {
            *child = deeper(|| self.image(terms, *child))?;
        }
        let image = terms.remake(term, &children)?;
        self.images.insert(term, image);
        Ok(image)
    }
}

#[derive(Default)]
struct SkolemOrder {
    terms: Vec<Term>,
    placed: HashSet<Term>,
    depth: usize,
}
