//! The calls of a generated proof, with any other calls between them and any handles in them.
//!
//! The calls go to a `Checker`, which must stay failed after an error, or to a bare `Store`, which
//! goes on after errors and must still compute as the harness does.

use silk_certs::{Op, Version};
use silk_kernel::{Base, Checker, Equation, Error, Extension, Head, Leaf, Limits, Result, Role};
use silk_kernel::{Rule, Sequent, Side, Sort, Statement, Step, Store, Substitution, Symbol, Term};

use super::certificate::edgy_number;
use crate::dice::Dice;
use crate::expr::{Expr, Images, same_multiset};
use crate::finding::{Outcome, Property, Tally};
use crate::generate;
use crate::judge::{limits, require_true_theorem};
use crate::read::{Lifter, ROLES, SORTS};
use crate::script::{self, Script, rule_ops};

const FOREIGN_TERMS: u64 = 300;

enum Subject {
    Checker(Box<Checker>),
    Store(Box<Store>),
}

struct Caller<'a, 'b> {
    dice: &'a mut Dice<'b>,
    tally: &'a mut Tally,
    subject: Subject,
    /// One call or handle in so many is a random one.
    calm: usize,
    terms: Vec<Term>,
    foreign: Vec<Term>,
    /// Those that the bare store works on.
    sequents: Vec<Sequent>,
    open_links: bool,
    has_failed: bool,
    outcome: Outcome,
}

pub(super) fn check(dice: &mut Dice, tally: &mut Tally) -> Outcome {
    let mut budget = limits();
    match dice.below(6) {
        4 => budget.work = dice.below(3000) as u64,
        5 => budget.memory = dice.below(30_000) as u64,
        _ => {}
    }
    let (subject, calm) = match dice.one_in(2) {
        true => (Subject::Store(Box::new(Store::new(budget))), dice.among([40, 8, 3])),
        false => (Subject::Checker(Box::new(Checker::new(budget))), dice.among([1000, 250, 20])),
    };
    let mut other = Store::new(limits());
    let foreign =
        (0..FOREIGN_TERMS).flat_map(|k| other.make(Head::Parameter(k as u32), &[])).collect();
    let script = generate::any(dice).script;
    let (terms, sequents, has_failed, outcome) = (vec![], vec![], false, Ok(()));
    let mut caller = Caller {
        dice,
        tally,
        subject,
        calm,
        terms,
        foreign,
        sequents,
        open_links: false,
        has_failed,
        outcome,
    };
    if script.version >= Version::Two {
        caller.allow_open_links();
    }
    caller.follow(&script);

    let Caller { subject, open_links, has_failed, outcome, tally, .. } = caller;
    outcome?;
    let Subject::Checker(checker) = subject else { return Ok(()) };
    let Ok(theorem) = checker.finish() else { return Ok(()) };
    tally.count("calls", "a theorem");
    Property::Api.require(!has_failed, "a checker that has failed gives a theorem")?;
    let is_allowed = open_links || !theorem.extensions().contains(&Extension::OpenLink);
    Property::Api.require(is_allowed, "a checker takes an open link without being told to")?;
    require_true_theorem(&theorem, tally).map(drop)
}

impl Caller<'_, '_> {
    fn follow(&mut self, script: &Script) {
        for it in &script.theory.symbols {
            self.stray();
            self.declare(it.role, &it.arguments, it.sort);
            if it.role == Role::Defined {
                let equation = |[left, right]: &[Expr; 2]| Equation {
                    left: self.lower(left),
                    right: self.lower(right),
                };
                let equations: Vec<Equation> = it.equations.iter().map(equation).collect();
                self.stray();
                self.define(&equations, &it.order);
            }
        }
        for step in &script.steps {
            self.stray();
            if let Some(step) = self.lower_step(step) {
                self.step(&step);
            }
        }
    }

    fn stray(&mut self) {
        if !self.dice.one_in(self.calm) {
            return;
        }
        let (a, b, place) = (self.any_term(), self.any_term(), self.word());
        let sorts: Vec<Sort> = (0..self.dice.below(3)).map(|_| self.dice.among(SORTS)).collect();
        let (role, sort, count) =
            (self.dice.among(ROLES), self.dice.among(SORTS), self.dice.below(3));
        let by = Box::new(Substitution {
            indices: [a, b][..count].to_vec(),
            terms: (0..self.dice.below(2)).map(|_| (Symbol(self.word()), b)).collect(),
            schematic: (0..self.dice.below(2))
                .map(|_| (Symbol(self.word()), Symbol(place)))
                .collect(),
        });
        let statement = Statement { left: vec![a; count], right: vec![b] };
        match self.dice.below(9) {
            8 => self.allow_open_links(),
            0 => self.declare(role, &sorts, sort),
            1 => self.define(&vec![Equation { left: a, right: b }; count], &[place][..count % 2]),
            2 | 3 => {
                let plus = Head::Plus(edgy_number(self.dice));
                let head = self.dice.among([
                    plus,
                    Head::Parameter(place),
                    Head::Bound(sort, place),
                    Head::Slot(sort, place),
                    Head::Apply(Symbol(place)),
                    Head::Not,
                    Head::And,
                    Head::Equals(sort),
                    Head::Forall(sort),
                    Head::Exists(sort),
                ]);
                self.make(head, &[a, b][..count]);
            }
            4 => {
                let op = rule_ops()[self.dice.below(rule_ops().len())];
                let c = self.any_term();
                self.step(&Step::Rho(rule(op, &[a, b, c])));
            }
            5 => {
                let leaf = self.dice.among([
                    Leaf::Axiom(a),
                    Leaf::Reflexivity(a),
                    Leaf::Link(place, by.clone()),
                    Leaf::SelfLink(by),
                ]);
                let place = self.dice.among([Step::Ax1R, Step::Ax2R, Step::AxL]);
                self.step(&place(leaf));
            }
            _ => {
                let base = self.dice.among([Base::Plain, Base::Invariant]);
                let step = self.dice.among([
                    Step::ClBc(Box::new(base(statement))),
                    Step::CcR,
                    Step::CcL,
                    Step::Br,
                    Step::ClLke,
                    Step::ClSc,
                    Step::Copy(place),
                    Step::Shelve,
                    Step::Unshelve(place),
                    Step::Focus(place),
                ]);
                self.step(&step);
            }
        }
    }

    fn word(&mut self) -> u32 {
        edgy_number(self.dice) as u32
    }

    fn any_term(&mut self) -> Term {
        let own = self.dice.pick(&self.terms).filter(|_| !self.dice.one_in(5));
        own.unwrap_or_else(|| self.foreign[self.dice.below(self.foreign.len())])
    }

    fn lower(&mut self, term: &Expr) -> Term {
        let children: Vec<Term> = term.children().iter().map(|child| self.lower(child)).collect();
        self.make(term.head(), &children).unwrap_or_else(|| self.any_term())
    }

    fn lower_step(&mut self, step: &script::Step) -> Option<Step> {
        let mut terms: Vec<Term> = step.terms().into_iter().map(|term| self.lower(term)).collect();
        if !terms.is_empty() && self.dice.one_in(self.calm) {
            let place = self.dice.below(terms.len());
            terms[place] = self.any_term();
        }
        let substitution = |by: &Images| {
            let (indices, images) = terms.split_at(by.indices.len());
            let terms = by.terms.iter().map(|pair| pair.0).zip(images.iter().copied()).collect();
            Box::new(Substitution {
                indices: indices.to_vec(),
                terms,
                schematic: by.schematic.clone(),
            })
        };
        Some(match *step {
            script::Step::Leaf(place, ref leaf) => [Step::Ax1R, Step::Ax2R, Step::AxL]
                [place as usize](match leaf {
                script::Leaf::Axiom(_) => Leaf::Axiom(terms[0]),
                script::Leaf::Reflexivity(_) => Leaf::Reflexivity(terms[0]),
                script::Leaf::True => Leaf::True,
                script::Leaf::False => Leaf::False,
                script::Leaf::Link(group, by) => Leaf::Link(*group, substitution(by)),
                script::Leaf::SelfLink(by) => Leaf::SelfLink(substitution(by)),
            }),
            script::Step::Rule(op, _) => Step::Rho(rule(op, &terms)),
            script::Step::Base(op, ref sequent) => {
                let on =
                    |side| sequent.iter().zip(&terms).filter(move |(entry, _)| entry.0 == side);
                let [left, right] =
                    [Side::Left, Side::Right].map(|side| on(side).map(|it| *it.1).collect());
                let base = if op == Op::ClBc { Base::Invariant } else { Base::Plain };
                Step::ClBc(Box::new(base(Statement { left, right })))
            }
            script::Step::Numbered(Op::Copy, place) => Step::Copy(place),
            script::Step::Numbered(Op::Unshelve, place) => Step::Unshelve(place),
            script::Step::Numbered(_, group) => Step::Focus(group),
            script::Step::Bare(Op::CcR) => Step::CcR,
            script::Step::Bare(Op::CcL) => Step::CcL,
            script::Step::Bare(Op::Br) => Step::Br,
            script::Step::Bare(Op::ClLke) => Step::ClLke,
            script::Step::Bare(Op::ClSc) => Step::ClSc,
            script::Step::Bare(Op::Shelve) => Step::Shelve,
            script::Step::Bare(_) => return None,
        })
    }

    fn allow_open_links(&mut self) {
        self.open_links = true;
        if let Subject::Checker(checker) = &mut self.subject {
            checker.allow_open_links();
        }
    }

    fn declare(&mut self, role: Role, arguments: &[Sort], sort: Sort) {
        let result = match &mut self.subject {
            Subject::Checker(checker) => checker.declare(role, arguments, sort),
            Subject::Store(store) => store.declare(role, arguments, sort),
        };
        self.note(result);
    }

    fn define(&mut self, equations: &[Equation], order: &[u32]) {
        let result = match &mut self.subject {
            Subject::Checker(checker) => checker.define(equations, order),
            Subject::Store(store) => store.define(equations, order),
        };
        // A store can't go on until its symbol has some equations.
        if let (None, Subject::Store(store)) = (self.note(result), &mut self.subject) {
            let result = store.define(&[], &[]);
            self.note(result);
        }
    }

    fn make(&mut self, head: Head, children: &[Term]) -> Option<Term> {
        let result = match &mut self.subject {
            Subject::Checker(checker) => checker.make(head, children),
            Subject::Store(store) => store.make(head, children),
        };
        self.terms.extend(result);
        self.note(result)
    }

    fn step(&mut self, step: &Step) {
        let (a, b) = (self.any_term(), self.any_term());
        let result = match &mut self.subject {
            Subject::Checker(checker) => checker.step(step),
            Subject::Store(store) => {
                let (result, agrees) =
                    compute(store, &mut self.sequents, step, [a, b], self.open_links);
                if agrees == Some(false) {
                    self.outcome = Err(Property::Api
                        .broken(format_args!("the store computes wrongly at {step:?}")));
                }
                self.tally.count(
                    "results of a store",
                    if agrees.is_some() { "compared" } else { "not compared" },
                );
                result
            }
        };
        self.note(result);
    }

    fn note<T>(&mut self, result: Result<T>) -> Option<T> {
        let error = result.as_ref().err().copied();
        match error {
            Some(error) => self.tally.count_variant("calls", error),
            None => self.tally.count("calls", "succeeded"),
        }
        match &mut self.subject {
            Subject::Checker(_) if self.has_failed != (error == Some(Error::AlreadyFailed)) => {
                self.outcome = Err(Property::Api.broken("a checker does not stay failed"));
            }
            Subject::Store(store) if matches!(error, Some(Error::Limit(_))) => {
                let room: &mut Limits = store.remaining();
                (room.work, room.memory) = (room.work + 200, room.memory + 2000);
            }
            _ => {}
        }
        self.has_failed |= error.is_some();
        result.ok()
    }
}

/// Makes the call of a bare store that is nearest to the step. Returns its result, and whether the
/// harness computes the same, where it can tell.
fn compute(
    store: &mut Store,
    sequents: &mut Vec<Sequent>,
    step: &Step,
    [a, b]: [Term; 2],
    open_links: bool,
) -> (Result<()>, Option<bool>) {
    match *step {
        Step::Ax1R(ref leaf) | Step::Ax2R(ref leaf) | Step::AxL(ref leaf) => match leaf {
            Leaf::Link(_, by) | Leaf::SelfLink(by) => {
                let formulas = sequents.iter().flat_map(Sequent::formulas).map(|entry| entry.1);
                let statement = Statement { left: formulas.take(3).collect(), right: vec![] };
                let substitute =
                    if open_links { Store::substitute_open } else { Store::substitute };
                let result = substitute(store, &statement, by);
                let agrees =
                    result.as_ref().ok().and_then(|new| substitutes_to(store, &statement, by, new));
                (result.map(|new| sequents.push(new.formulas().collect())), agrees)
            }
            _ => {
                let formula =
                    if let Leaf::Axiom(it) | Leaf::Reflexivity(it) = *leaf { it } else { a };
                sequents.push(Sequent::from_iter([(Side::Left, formula), (Side::Right, formula)]));
                normalize(store, formula)
            }
        },
        Step::Rho(rule) => {
            let second = (rule.is_binary() != (a == b)).then(|| sequents.pop()).flatten();
            let mut first = sequents.pop().unwrap_or_default();
            let result = store.infer(rule, &mut first, second);
            let is_listed = first.formulas().all(|(side, formula)| first.contains(side, formula));
            sequents.push(first);
            (result, (!is_listed).then_some(false))
        }
        Step::Br | Step::ClLke | Step::ClSc => (store.instantiate(a, b).map(drop), None),
        _ => normalize(store, a),
    }
}

fn normalize(store: &mut Store, term: Term) -> (Result<()>, Option<bool>) {
    let result = store.normalize(term);
    let agrees = result.ok().and_then(|normal| {
        let mut lifter = Lifter::new(store);
        Some(lifter.theory()?.normalize(&lifter.term(term)?)? == lifter.term(normal)?)
    });
    (result.map(drop), agrees)
}

fn substitutes_to(
    store: &Store,
    old: &Statement,
    by: &Substitution,
    new: &Statement,
) -> Option<bool> {
    let mut lifter = Lifter::new(store);
    let indices = by.indices.iter().map(|&index| lifter.term(index)).collect::<Option<_>>()?;
    let terms = by.terms.iter().map(|&(from, to)| Some((from, lifter.term(to)?)));
    let by =
        Images { indices, terms: terms.collect::<Option<_>>()?, schematic: by.schematic.clone() };
    Some(same_multiset(&by.apply(&lifter.sequent(old)?), &lifter.sequent(new)?))
}

/// If there are too few terms, they are used again.
fn rule(op: Op, terms: &[Term]) -> Rule {
    let [formula, other, places] = [0, 1, 2].map(|at| terms[at % terms.len()]);
    match op {
        Op::WeakenLeft => Rule::WeakenLeft(formula),
        Op::WeakenRight => Rule::WeakenRight(formula),
        Op::ContractLeft => Rule::ContractLeft(formula),
        Op::ContractRight => Rule::ContractRight(formula),
        Op::NotLeft => Rule::NotLeft(formula),
        Op::NotRight => Rule::NotRight(formula),
        Op::AndLeft => Rule::AndLeft(formula),
        Op::AndRight => Rule::AndRight(formula),
        Op::OrLeft => Rule::OrLeft(formula),
        Op::OrRight => Rule::OrRight(formula),
        Op::ImpliesLeft => Rule::ImpliesLeft(formula),
        Op::ImpliesRight => Rule::ImpliesRight(formula),
        Op::ForallLeft => Rule::ForallLeft(formula, other),
        Op::ForallRight => Rule::ForallRight(formula, other),
        Op::ExistsLeft => Rule::ExistsLeft(formula, other),
        Op::ExistsRight => Rule::ExistsRight(formula, other),
        Op::RewriteLeft => Rule::RewriteLeft(formula, other),
        Op::RewriteRight => Rule::RewriteRight(formula, other),
        Op::SubstituteLeft => Rule::SubstituteLeft(formula, other, places),
        Op::SubstituteRight => Rule::SubstituteRight(formula, other, places),
        _ => Rule::Cut(formula),
    }
}
