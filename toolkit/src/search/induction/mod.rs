//! Finds inductions, and the lemmas that they need. `docs/induction.md` says what it finds, and how.
//!
//! | File | Job |
//! |---|---|
//! | `prover`, `known`, `vocabulary`, `pattern` | What the others share |
//! | `evaluate`, `testing` | Trying a formula on small values |
//! | `strategy`, `recursion`, `schemes` | Choosing inductions and cases, and making their schemata |
//! | `simplify`, `close` | Proving a case |
//! | `generalise`, `fuel`, `explore`, `piecewise`, `enumerate`, `interpolate` | Making up lemmas |

mod close;
mod enumerate;
mod evaluate;
mod explore;
mod fuel;
mod generalise;
mod interpolate;
mod known;
mod pattern;
mod piecewise;
mod prover;
mod recursion;
mod schemes;
mod simplify;
mod strategy;
mod testing;
mod vocabulary;

use silk_kernel::{Head, Rule, Sort, Statement, Term};

use super::budget::Budget;
use super::{SearchContext, report};
use crate::error::{Failure, Result};
use crate::proof::{Derived, Proof};
use crate::terms::Terms;
use crate::{Options, Status};
use evaluate::TestEvaluator;
use known::{GeneralFormula, ProvedLemma};
use pattern::{bind, put};
use prover::{Inducer, parameter_names};
use vocabulary::{
    Vocabulary, has_quantifier, is_manageable, is_parameter, parameter_count, unknowns,
};

/// What is done before the goal is tried again.
#[derive(Clone, Copy)]
enum Preparation {
    Nothing,
    Recognise,
    Pieces,
    BorrowRecursion,
    Algebra,
    /// Laws between terms of up to this size.
    Explore(usize),
}

/// Each round with its effort, and by what it divides the ticks that are left.
const ROUNDS: [(Preparation, u32, u64); 12] = [
    (Preparation::Recognise, 0, 2),
    (Preparation::BorrowRecursion, 0, 8),
    (Preparation::Recognise, 1, 4),
    (Preparation::Algebra, 0, 4),
    (Preparation::Pieces, 0, 3),
    (Preparation::Explore(5), 1, 3),
    (Preparation::Algebra, 1, 4),
    (Preparation::Recognise, 1, 3),
    (Preparation::Explore(7), 1, 2),
    (Preparation::Algebra, 1, 4),
    (Preparation::Recognise, 2, 2),
    (Preparation::Nothing, 3, 1),
];

/// By what the budget is divided for ordinary search, before the inductions and after them.
const FIRST_SEARCH_SHARE: u64 = 500;
const LAST_SEARCH_SHARE: u64 = 8;
const MOST_LEMMAS_SHOWN: usize = 12;

/// As [`super::prove`], but it makes up inductions and lemmas, which it adds as groups.
pub(crate) fn prove(
    proof: &mut Proof,
    goal: &Statement,
    context: &SearchContext,
    options: &Options,
) -> Result<Derived> {
    let terms = &mut proof.terms;
    // A fact such as P(a) stays in the formula, where its constant can be generalised.
    let is_general = |formula| context.axioms.contains(&formula) || has_quantifier(terms, formula);
    let is_fixed = |&&formula: &&Term| is_general(formula) && unknowns(terms, [formula]).is_empty();
    let (fixed, varying): (Vec<Term>, Vec<Term>) = goal.left.iter().partition(is_fixed);
    let formula = as_formula(terms, &varying, &goal.right)?;
    if options.paper || !is_manageable(terms, formula) {
        let reason = match options.paper {
            true => "under --paper no induction is looked for, since its proof links to lemmas",
            false => "no induction is looked for, since the goal is too large",
        };
        return super::prove(proof, goal, context, options).map_err(|failure| {
            if failure.status() == Status::Declined { failure.note(reason) } else { failure }
        });
    }
    let mut inducer = Inducer::new(proof, options, fixed, formula, context.groups)?;
    let (body, layers) = without_quantifiers(&mut inducer.proof.terms, formula)?;
    if let Some(values) = inducer.counter_example(body) {
        return Err(report::is_false(&inducer.proof.terms, &context.without_axioms(goal), values));
    }
    if let Some(line) = inducer.ordinary_search(goal, context, FIRST_SEARCH_SHARE)? {
        return Ok(line);
    }
    let Some(mut line) = inducer.in_rounds(body)? else {
        let line = inducer.ordinary_search(goal, context, LAST_SEARCH_SHARE)?;
        return line.ok_or_else(|| inducer.gave_up(&context.without_axioms(goal)));
    };
    for (quantified, variable) in layers.into_iter().rev() {
        line = inducer.proof.unary(Rule::ForallRight(quantified, variable), line)?;
    }
    if !varying.is_empty() || goal.right != [formula] {
        line = inducer.conclude(&Vec::from_iter(goal.formulas()), vec![line])?;
    }
    proof.fit(line, goal)
}

/// The conjunction of the left formulas implies the disjunction of the right ones.
fn as_formula(terms: &mut Terms, left: &[Term], right: &[Term]) -> Result<Term> {
    let mut join = |head, formulas: &[Term]| {
        let mut joined = |(&first, rest): (&Term, &[Term])| {
            rest.iter().try_fold(first, |so_far, &next| terms.make(head, &[so_far, next]))
        };
        formulas.split_first().map(&mut joined).transpose()
    };
    match (join(Head::And, left)?, join(Head::Or, right)?) {
        (Some(left), Some(right)) => terms.make(Head::Implies, &[left, right]),
        (Some(left), None) => terms.make(Head::Not, &[left]),
        (None, Some(right)) => Ok(right),
        (None, None) => terms.make(Head::False, &[]),
    }
}

/// Takes off the outer universal quantifiers, and lists each with the variable that stands for it.
fn without_quantifiers(terms: &mut Terms, mut body: Term) -> Result<(Term, Vec<(Term, Term)>)> {
    let mut layers = Vec::new();
    while let Head::Forall(sort) = terms.head(body) {
        let stem = terms.binder_names.get(&body).map_or("x", String::as_str).to_owned();
        let variable = terms.fresh_variable(&stem, sort)?;
        layers.push((body, variable));
        body = terms.store.instantiate(body, variable)?;
    }
    Ok((body, layers))
}

impl<'a> Inducer<'a> {
    fn new(
        proof: &'a mut Proof,
        options: &'a Options,
        context: Vec<Term>,
        formula: Term,
        groups: &'a [u32],
    ) -> Result<Self> {
        let vocabulary = Vocabulary::of(&proof.terms, &[&context[..], &[formula]].concat());
        let (mut lemmas, mut has_other_groups) = (Vec::new(), false);
        let own = groups.iter().copied().filter(|&group| group >= proof.terms.library.visible);
        let own = Vec::from_iter(own);
        // With these, a sum in an argument shows whether it is a successor.
        let sums = ["zero_add", "succ_add"].map(|name| proof.terms.library.lemma(name));
        for group in sums.into_iter().flatten().chain(own) {
            let (Statement { left, right }, terms) =
                (&proof.groups[group as usize].statement, &mut proof.terms);
            let conditions = Vec::from_iter(left.iter().filter(|&f| !context.contains(f)));
            match right[..] {
                [stated] if conditions.is_empty() && is_manageable(terms, stated) => {
                    let known = GeneralFormula::new(terms, stated, unknowns(terms, [stated]))?;
                    has_other_groups |= known.equations.is_empty();
                    lemmas.push(ProvedLemma { known, group, is_closed_form: false });
                }
                _ => has_other_groups = true,
            }
        }
        Ok(Inducer {
            proof,
            options,
            budget: Budget::new(options),
            calculator: TestEvaluator::new(vocabulary.clone()),
            vocabulary,
            context,
            groups,
            has_other_groups,
            offers_library: false,
            fuelled: Vec::new(),
            first_own_lemma: lemmas.len(),
            lemmas,
            failures: Default::default(),
            stuck: None,
            lemma_variables: Default::default(),
            eigenvariables: Default::default(),
        })
    }

    /// Fails if the goal is false.
    fn ordinary_search(
        &mut self,
        goal: &Statement,
        context: &SearchContext,
        share: u64,
    ) -> Result<Option<Derived>> {
        match self.search(goal, context, share) {
            Err(failure) if failure.status() == Status::Declined && !failure.is_exhaustion() => {
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Under open links, a variable for numbers becomes a parameter, so an induction can be on it.
    fn in_rounds(&mut self, formula: Term) -> Result<Option<Derived>> {
        let terms = &mut self.proof.terms;
        let mut numbers = unknowns(terms, [formula]);
        numbers.retain(|&u| {
            terms.uses_open_links && terms.sort(u) == Sort::Nat && !is_parameter(terms, u)
        });
        let mut images = Vec::new();
        for (number, &variable) in (parameter_count(terms, [formula])..).zip(&numbers) {
            images.push((variable, terms.make(Head::Parameter(number), &[])?));
        }
        let general = put(terms, formula, &images)?;
        self.find_fuelled_functions()?;
        for (preparation, effort, divisor) in ROUNDS {
            if effort > 0 && !std::mem::replace(&mut self.offers_library, true) {
                self.failures.clear();
            }
            self.on_a_share(divisor.max(2), |this| match preparation {
                Preparation::Nothing => Ok(()),
                Preparation::Recognise => this.recognise_functions(effort),
                Preparation::BorrowRecursion => this.borrow_recursion(general),
                Preparation::Pieces => this.recognise_pieces(),
                Preparation::Algebra => this.try_algebra(),
                Preparation::Explore(size) => this.explore(size, 0),
            })?;
            let earlier = self.stuck.take();
            let line = self.on_a_share(divisor, |this| this.establish(general, effort))?;
            self.stuck = self.stuck.or(earlier);
            match line {
                Some(line) if !images.is_empty() => {
                    return self.instance(line, general, formula).map(Some);
                }
                Some(line) => return Ok(Some(line)),
                None => {}
            }
        }
        Ok(None)
    }

    /// Makes a lemma of the line, and links to it.
    fn instance(&mut self, line: Derived, general: Term, formula: Term) -> Result<Derived> {
        let (statement, terms) = (self.sequent(&[], general), &mut self.proof.terms);
        let known = GeneralFormula::new(terms, general, unknowns(terms, [general]))?;
        let mut values = Vec::new();
        bind(terms, known.pattern, formula, &mut values)?;
        let group = self.proof.add_lemma(self.label(&statement, "lemma"), statement, line)?;
        self.proof.groups[group as usize].is_optional = true;
        self.lemmas.push(ProvedLemma { known, group, is_closed_form: false });
        self.link_lemma(self.lemmas.len() - 1, &values)
    }

    fn on_a_share<T>(&mut self, divisor: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let part = self.budget.part(self.budget.ticks_left() / divisor);
        let mut whole = std::mem::replace(&mut self.budget, part);
        let outcome = work(self);
        whole.catch_up(&self.budget);
        if self.budget.is_spent() {
            // What failed for lack of steps may yet succeed.
            self.failures.clear();
        }
        self.budget = whole;
        outcome
    }

    fn gave_up(&mut self, goal: &Statement) -> Failure {
        let (terms, steps) = (&mut self.proof.terms, self.budget.steps());
        let mut failure = Failure::declined(match self.budget.is_spent() {
            true => format!("the search for an induction gave up after {steps} steps"),
            false => "the search for an induction gave up with nothing left to try".to_owned(),
        });
        failure = failure.note(format!("the open goal is {}", terms.show_sequent(goal)));
        let own = &self.lemmas[self.first_own_lemma..];
        let stated =
            |lemma: &ProvedLemma| self.proof.groups[lemma.group as usize].statement.right[0];
        let count = parameter_count(terms, own.iter().map(stated).chain(self.stuck));
        let names = std::mem::replace(&mut terms.parameter_names, parameter_names(count));
        if let Some(case) = self.stuck {
            failure = failure.note(format!("an induction got stuck at {}", terms.show(case)));
        }
        for lemma in own.iter().take(MOST_LEMMAS_SHOWN) {
            failure = failure.note(format!("it proved {}", terms.show(stated(lemma))));
        }
        if own.len() > MOST_LEMMAS_SHOWN {
            failure = failure.note(format!("it proved {} more", own.len() - MOST_LEMMAS_SHOWN));
        }
        terms.parameter_names = names;
        if !terms.library.is_in_force {
            failure = failure.note(
                "it finds more under 'use arithmetic', or 'use equality' and 'use induction'",
            );
        }
        failure.note("state a lemma that it lacks above the goal; --budget allows more steps")
    }
}
