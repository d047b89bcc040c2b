//! The loop: find truth values, look for numbers that fit them, and learn a fact from a failure.
//!
//! Where there are such numbers, it adds facts that rule them out. Each has a cost, which grows with
//! the distance of its terms from the goal, and the cheap ones come first.

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Sort, Term};

use super::equations::KnownEquations;
use super::evaluate::{Table, counter_example_in};
use super::facts::{FactReason, Facts, Valuation, differences, flipped};
use super::forms::Forms;
use super::multiples::Products;
use super::order::Relation;
use super::pattern::Patterns;
use super::polynomial::Monomial;
use super::signature::{Operator, at_indices, state_law};
use super::situation::{Numbers, Situation};
use crate::error::Result;
use crate::proof::{Derived, Signed};
use crate::search::SearchContext;
use crate::search::lines::universal_closure;
use crate::search::solver::Chain;

const HIGHEST_LEVEL: u32 = 64;

/// How a search has ended.
pub(crate) enum SearchAttempt {
    Proved(Derived),
    /// The counter-example, in words.
    False(String),
    Open,
}

enum Ending {
    Refuted(Chain),
    False(String),
    Open,
}

pub(super) struct FactLoop<'a> {
    pub(super) forms: Forms<'a>,
    pub(super) facts: Facts,
    pub(super) products: Products,
    pub(super) patterns: Patterns,
    pub(super) context: &'a SearchContext<'a>,
    /// The terms that have their law, and the formulas that have their witness.
    served: HashSet<Term>,
    /// How often each call has been given other arguments.
    pub(super) respellings: HashMap<Term, u32>,
    /// What a new fact may cost.
    pub(super) level: u32,
    /// The least cost above that which was asked for.
    next_level: Option<u32>,
}

impl<'a> FactLoop<'a> {
    pub(super) fn new(forms: Forms<'a>, context: &'a SearchContext<'a>) -> Self {
        let (products, patterns, served, respellings) = Default::default();
        let facts = Facts::new();
        FactLoop {
            forms,
            facts,
            products,
            patterns,
            context,
            served,
            respellings,
            level: 0,
            next_level: None,
        }
    }

    pub(super) fn run(&mut self, goal: &[Signed]) -> Result<SearchAttempt> {
        for &formula in goal {
            self.add(vec![flipped(formula)], 0, FactReason::Goal);
        }
        for line in self.context.lines {
            let formulas: Vec<Signed> = line.sequent.formulas().collect();
            if formulas.is_empty() {
                return Ok(SearchAttempt::Proved(line.clone()));
            }
            self.add(formulas, 0, FactReason::Line(line.clone()));
            self.add_closure(line, goal)?;
        }
        let work = self.forms.proof.terms.store.remaining().work;
        let ending = self.search(goal);
        // The budget has paid for the work of searching.
        self.forms.proof.terms.store.remaining().work = work;
        Ok(match ending? {
            Ending::Refuted(chain) => self
                .facts
                .write_out(&mut self.forms, &chain, self.context.invariant)?
                .map_or(SearchAttempt::Open, SearchAttempt::Proved),
            Ending::False(words) => SearchAttempt::False(words),
            Ending::Open => SearchAttempt::Open,
        })
    }

    /// A line holds for any values of its variables. Those of the goal are seldom meant so.
    fn add_closure(&mut self, line: &Derived, goal: &[Signed]) -> Result<()> {
        let terms = self.forms.terms();
        let mut variables = terms.subterms(line.sequent.formulas().map(|formula| formula.1));
        variables.retain(|&term| terms.as_variable(term).is_some());
        // A z(k) can't stay while k is bound.
        if variables.is_empty() || variables.iter().any(|&v| !terms.children(v).is_empty()) {
            return Ok(());
        }
        let in_goal = terms.subterms(goal.iter().map(|formula| formula.1));
        let depth = if variables.iter().all(|variable| in_goal.contains(variable)) { 2 } else { 0 };
        if let (line, Some(closure)) =
            universal_closure(self.forms.proof, line.clone(), &variables)?
        {
            self.add(vec![(Right, closure)], depth, FactReason::Line(line));
        }
        Ok(())
    }

    fn search(&mut self, goal: &[Signed]) -> Result<Ending> {
        let mut tested_level = None;
        while !self.forms.budget.is_spent() {
            let literals = match self.facts.solve(&self.forms.proof.terms, self.forms.budget) {
                Valuation::Found(literals) => literals,
                Valuation::OutOfBudget => break,
                Valuation::Refuted(chain) => return Ok(Ending::Refuted(chain)),
            };
            let mut situation = Situation::new(&mut self.forms, &mut self.facts, literals)?;
            if self.add_what_is_due(&situation)? {
                continue;
            }
            let products = self.products.rows(&situation, &self.facts, self.forms.budget);
            match situation.numbers(&mut self.forms, &products, true)? {
                Numbers::Found(values) => situation.values = values,
                Numbers::Unknown => break,
                Numbers::Impossible(refutation) => {
                    let sides = refutation.inequalities();
                    let formulas = sides.map(|i| (if i.holds { Left } else { Right }, i.atom));
                    self.add(formulas.collect(), 0, FactReason::Linear(refutation));
                    continue;
                }
            }
            if self.separate(&mut situation)? || self.add_congruences(&mut situation)? {
                continue;
            }
            if tested_level.replace(self.level) != Some(self.level)
                && let Some(words) = self.counter_example(goal, &mut situation)?
            {
                return Ok(Ending::False(words));
            }
            if !self.extend(&mut situation)? {
                break;
            }
        }
        Ok(Ending::Open)
    }

    pub(super) fn add(&mut self, formulas: Vec<Signed>, depth: u32, reason: FactReason) -> bool {
        self.facts.add(&mut self.forms, formulas, depth, reason)
    }

    pub(super) fn add_law(&mut self, law: &str, indices: &[Term], depth: u32) -> Result<bool> {
        let Some(group) = self.forms.terms().library.lemma(law) else { return Ok(false) };
        let formulas = state_law(self.forms.proof, law, indices)?.formulas().collect();
        let link = Leaf::Link(group, Box::new(at_indices(indices)));
        Ok(self.add(formulas, depth, FactReason::Link(link)))
    }

    /// For two atomic formulas, the first implies the second.
    pub(super) fn add_congruence(&mut self, [a, b]: [Term; 2], depth: u32) -> Result<bool> {
        let terms = &mut self.forms.proof.terms;
        let mut formulas = Vec::from_iter(differences(terms, [a, b])?.iter().map(|d| (Left, d.1)));
        match terms.sort(a) {
            Sort::Prop => formulas.extend([(Left, a), (Right, b)]),
            _ => formulas.push((Right, terms.identity(a, b)?)),
        }
        Ok(self.add(formulas, depth, FactReason::Congruence([a, b])))
    }

    pub(super) fn affords(&mut self, cost: u32) -> bool {
        if cost > self.level && self.next_level.is_none_or(|next| cost < next) {
            self.next_level = Some(cost);
        }
        cost <= self.level
    }

    /// Witnesses, identities of the ring, and the law of each of the library's functions.
    fn add_what_is_due(&mut self, situation: &Situation) -> Result<bool> {
        let mut has_added = false;
        for &(side, formula) in &situation.literals {
            match (side, self.forms.terms().head(formula), self.forms.comparison(formula)) {
                (Left, Head::Exists(_), _) | (Right, Head::Forall(_), _)
                    if self.served.insert(formula) =>
                {
                    self.facts.add_witness(&mut self.forms, formula)?;
                    has_added = true;
                }
                (Right, _, Some((Relation::Equal, [s, t])))
                    if self.forms.of(s)? == self.forms.of(t)? =>
                {
                    return Ok(self.add(vec![(Right, formula)], 0, FactReason::Identity([s, t])));
                }
                _ => {}
            }
        }
        for &term in &situation.terms {
            if let Some(law) = self.forms.operator(term).and_then(Operator::law)
                && self.served.insert(term)
                && self.forms.step(term)?.next().is_none()
            {
                let arguments = self.forms.terms().children(term).to_vec();
                has_added |= self.add_law(law, &arguments, self.facts.depth(term))?;
            }
        }
        Ok(has_added)
    }

    /// Looks at the false identities whose sides have come out equal.
    fn separate(&mut self, situation: &mut Situation) -> Result<bool> {
        let mut has_added = false;
        for (side, formula) in situation.literals.clone() {
            let (Right, Some([s, t])) = (side, self.forms.terms().as_identity(formula)) else {
                continue;
            };
            let depth = self.facts.depth(formula);
            if self.forms.terms().sort(s) == Sort::Ind {
                if let Some(line) = situation.individuals.prove(self.forms.proof, s, t)? {
                    let formulas = line.sequent.formulas().collect();
                    has_added |= self.add(formulas, depth, FactReason::Line(line));
                }
            } else if situation.value(&mut self.forms, s)? == situation.value(&mut self.forms, t)? {
                has_added |= self.add_law("trichotomy", &[s, t], depth)?;
            }
        }
        Ok(has_added)
    }

    fn add_congruences(&mut self, situation: &mut Situation) -> Result<bool> {
        let mut has_added = false;
        for [a, b] in situation.clashes(&mut self.forms)? {
            has_added |=
                self.add_congruence([a, b], self.facts.depth(a).max(self.facts.depth(b)))?;
        }
        Ok(has_added)
    }

    /// Raises the level until there is something to add. Says whether there was.
    fn extend(&mut self, situation: &mut Situation) -> Result<bool> {
        let equations = KnownEquations::of(situation, self.forms.budget);
        while !self.forms.budget.is_spent() {
            self.next_level = None;
            if self.unfold(situation, &equations)?
                || self.multiply(situation, false)?
                || (self.instantiate(situation, &equations)? | self.multiply(situation, true)?)
                || (self.split_calls(situation)? | self.split_factors(situation)?)
            {
                return Ok(true);
            }
            match self.next_level {
                Some(level @ ..=HIGHEST_LEVEL) => self.level = level,
                _ => break,
            }
        }
        Ok(false)
    }

    /// The numbers of the situation may falsify the goal itself. Small ones are tried first.
    fn counter_example(
        &mut self,
        goal: &[Signed],
        situation: &mut Situation,
    ) -> Result<Option<String>> {
        let mut small =
            Situation::new(&mut self.forms, &mut self.facts, situation.literals.clone())?;
        if let Numbers::Found(values) = small.numbers(&mut self.forms, &[], false)? {
            small.values = values;
        }
        for situation in [&mut small, situation] {
            let mut table: Table = HashMap::new();
            let atoms = situation.literals.iter().map(|literal| literal.1);
            for term in Vec::from_iter(atoms.chain(situation.terms.iter().copied())) {
                let truth = situation.truths.get(&term).map(|&holds| i128::from(holds));
                let value = truth.or_else(|| situation.values.get(&Monomial::of(&[term])).copied());
                if let (Some(value), Head::Apply(_) | Head::Parameter(_)) =
                    (value, self.forms.terms().head(term))
                    && let Some((head, arguments)) = situation.entry(&mut self.forms, term)?
                {
                    let arguments = arguments.into_iter().map(i128::unsigned_abs).collect();
                    table.entry((head, arguments)).or_insert(value.unsigned_abs());
                }
            }
            let Forms { proof, budget, signature, .. } = &mut self.forms;
            if let Some(words) =
                counter_example_in(&mut proof.terms, *signature, goal, &table, budget)
            {
                return Ok(Some(words));
            }
        }
        Ok(None)
    }
}
