//! A bare `Store` goes on after an error. So each part of a valid proof is tried on one many times:
//! as it is, a little off, and with too little left of its limits.

use silk_certs::Op;
use silk_kernel::{Head, Role, Side, Sort, Store, Term};

use super::checker::any_head;
use super::lower;
use super::mirror::{Halt, Mirror, Result, compare, outcome};
use crate::dice::Dice;
use crate::expr::{Expr, Images, Sequent};
use crate::finding::{Outcome, Property, Stop, Tally, found, require};
use crate::generate::{self, Generator};
use crate::judge::limits;
use crate::script::{Leaf, SORTS, Script, Step, is_binary};
use crate::theory::{Declaration, require_fits};

/// About so many steps of a proof are tried, however long it is.
const STEPS_TRIED: usize = 12;

struct Prober<'a, 'b, 'c> {
    mirror: Mirror<'c, Store>,
    generator: Generator<'a, 'b>,
}

pub(crate) fn to_a_store(dice: &mut Dice, tally: &mut Tally) -> Outcome {
    let (case, generator) = generate::with_generator(dice, false);
    let mut prober = Prober { mirror: Mirror::new(Store::new(limits()), tally), generator };
    outcome(prober.follow(&case.script))
}

/// A loose index or a sum, which an equation may push over an edge.
fn far_argument(dice: &mut Dice, sort: Sort) -> Expr {
    let index = if dice.one_in(4) {
        u32::MAX - 1 - dice.below(3) as u32
    } else {
        dice.edgy_number() as u32
    };
    let base = Expr::leaf(if sort == Sort::Nat && dice.one_in(3) {
        Head::Zero
    } else {
        Head::Bound(sort, index)
    });
    if sort == Sort::Nat && dice.one_in(2) { base.plus(dice.edgy_number()) } else { base }
}

impl Prober<'_, '_, '_> {
    fn follow(&mut self, script: &Script) -> Result<()> {
        self.mirror.reference.open_links = true;
        script.theory.symbols.iter().try_for_each(|symbol| self.introduce(symbol))?;
        for _ in 0..3 {
            if let Some((Step::Rule(op, terms), premise)) = self.generator.doubtful_generalization()
            {
                self.attempt(|this| this.infer(op, &terms, std::slice::from_ref(&premise)))?;
            }
        }
        for step in &script.steps {
            let is_rare = matches!(step, Step::Rule(_, terms) if terms.len() > 1)
                || matches!(step, Step::Leaf(_, Leaf::Link(..) | Leaf::SelfLink(_)));
            if self.generator.dice.below(script.steps.len())
                < STEPS_TRIED * if is_rare { 3 } else { 1 }
            {
                self.try_step(step)?;
            }
            self.mirror.reference.step(step).or(Err(Halt::Refused))?;
        }
        Ok(())
    }

    /// Makes a call, perhaps first with too little left. Returns whether it succeeded.
    fn attempt(&mut self, call: impl Fn(&mut Self) -> Result<()>) -> Result<bool> {
        let (dice, mut tight) = (&mut *self.generator.dice, limits());
        let most = dice.among([4, 40, 250]);
        match dice.below(10) {
            8 => tight.work = dice.below(most) as u64,
            9 => tight.memory = 8 * dice.below(most) as u64,
            _ => {}
        }
        *self.mirror.subject.remaining() = tight;
        let mut result = call(self);
        *self.mirror.subject.remaining() = limits();
        if matches!(result, Err(Halt::RanOut)) && tight != limits() {
            result = call(self);
        }
        match result {
            Ok(()) => Ok(true),
            Err(Halt::Refused) => Ok(false),
            Err(halt) => Err(halt),
        }
    }

    fn introduce(&mut self, symbol: &Declaration) -> Result<()> {
        self.attempt(|this| this.mirror.declare(symbol))?;
        if symbol.role != Role::Defined {
            return Ok(());
        }
        if let Some(sides) = self.generator.dice.pick(&symbol.equations) {
            let side = self.generator.dice.among(sides);
            self.attempt(|this| this.normalize(&side))?;
            self.try_term(&side)?;
        }
        // A changed definition may be admitted. Then the proof goes on as far as it still can.
        for _ in 0..self.generator.dice.among([0, 0, 1, 3]) {
            let mut changed = symbol.clone();
            self.generator.change_declaration(&mut changed);
            if self.attempt(|this| this.mirror.define(&changed))? {
                return Ok(());
            }
        }
        self.attempt(|this| this.mirror.define(symbol))?.then_some(()).ok_or(Halt::Refused)?;
        for _ in 0..symbol.equations.len().min(2) {
            let [left, _] = &symbol.equations[self.generator.dice.below(symbol.equations.len())];
            let redex = left.replace(&mut |part, _| match part.head() {
                Head::Slot(sort, _) => Some(far_argument(self.generator.dice, sort)),
                _ => None,
            });
            self.attempt(|this| this.normalize(&redex))?;
        }
        Ok(())
    }

    fn try_step(&mut self, step: &Step) -> Result<()> {
        let collection = &self.mirror.reference.collection;
        let top = |depth| collection.sequent(depth).cloned().unwrap_or_default();
        let premises = match step {
            Step::Rule(op, _) if is_binary(*op) => vec![top(1), top(0)],
            Step::Rule(..) => vec![top(0)],
            Step::Leaf(_, Leaf::Link(target, _)) => {
                collection.claim(*target).into_iter().cloned().collect()
            }
            Step::Leaf(_, Leaf::SelfLink(_)) => {
                collection.statement().into_iter().cloned().collect()
            }
            _ => vec![],
        };
        if let Some(term) = self.generator.dice.pick(&step.terms()) {
            self.try_term(term)?;
        }
        for round in 0..if premises.is_empty() { 0 } else { 3 } {
            let (mut step, mut premises) = (step.clone(), premises.clone());
            match (round, self.generator.dice.below(premises.len() + 2)) {
                (0, _) => {}
                (_, 0 | 1) => self.generator.change_step(&mut step),
                (_, place) => self.generator.misstate(&mut premises[place - 2]),
            }
            match &step {
                Step::Rule(op, terms) => self.attempt(|this| this.infer(*op, terms, &premises))?,
                Step::Leaf(_, Leaf::Link(_, by) | Leaf::SelfLink(by)) => {
                    self.attempt(|this| this.substitute(&premises[0], by))?
                }
                _ => false,
            };
        }
        Ok(())
    }

    fn try_term(&mut self, term: &Expr) -> Result<()> {
        let changed = if self.generator.dice.one_in(2) {
            self.generator.change_term(term)
        } else {
            term.clone()
        };
        let dice = &mut *self.generator.dice;
        let parts: Vec<&Expr> = changed.parts().collect();
        let [part, other] = [(); 2].map(|()| parts[dice.below(parts.len())]);
        let (head, sort, place) =
            (any_head(dice), dice.among(SORTS), dice.below(part.children().len()));
        match dice.below(8) {
            0 => self.attempt(|this| this.normalize(&changed)),
            1 => self.attempt(|this| this.normalize(part)),
            2 => self.attempt(|this| this.instantiate(&changed, other)),
            3 => self.attempt(|this| this.require_closed(part, sort)),
            4 => self.attempt(|this| this.require_closed(&changed, Sort::Prop)),
            5 => self.attempt(|this| {
                this.mirror.make(head, &[part.clone(), other.clone()][..sort as usize]).map(drop)
            }),
            6 if !part.children().is_empty() => {
                self.attempt(|this| this.make_with_a_foreign_handle(part, place))
            }
            _ => self.attempt(|this| {
                parts
                    .iter()
                    .take(40)
                    .try_for_each(|it| this.mirror.make(it.head(), it.children()).map(drop))
            }),
        }
        .map(drop)
    }

    fn make_with_a_foreign_handle(&mut self, term: &Expr, place: usize) -> Result<()> {
        let mut handles = self.mirror.lower_all(term.children())?;
        handles[place] = self.mirror.unknown_handle(0)?;
        let (store, handle) = (&mut self.mirror.subject, handles[place]);
        let errors =
            [store.view(handle).err(), store.sort(handle).err(), store.normalize(handle).err()];
        Property::Api.require(!errors.contains(&None), "a foreign handle is taken")?;
        let answer = store.make(term.head(), &handles);
        self.mirror.refuses("a term over a foreign handle", answer)
    }

    fn require_closed(&mut self, term: &Expr, sort: Sort) -> Result<()> {
        let handle = self.mirror.lower_all([term])?[0];
        let Mirror { subject, reference, tally, .. } = &mut self.mirror;
        let expected = || reference.rules().require_closed(term, sort);
        compare((&("require_closed", term), tally), subject.require_closed(handle, sort), expected)
            .map(drop)
    }

    fn normalize(&mut self, term: &Expr) -> Result<()> {
        let handle = self.mirror.lower_all([term])?[0];
        let Mirror { subject, reference, tally, .. } = &mut self.mirror;
        let expected = require(!reference.awaits_equations, "a symbol lacks its equations")
            .and_then(|()| reference.theory.normalize(term));
        // The kernel would only take long over it.
        if expected == Err(Stop::TooLarge) {
            return Err(Halt::Refused);
        }
        let (normal, expected) =
            compare((&("normalize", term), tally), subject.normalize(handle), || expected)?;
        self.mirror.require_handle(normal, &expected)
    }

    fn instantiate(&mut self, formula: &Expr, term: &Expr) -> Result<()> {
        let handles = self.mirror.lower_all([formula, term])?;
        let Mirror { subject, reference, tally, .. } = &mut self.mirror;
        let expected = || {
            let sort = if let Head::Forall(it) | Head::Exists(it) = formula.head() {
                Some(it)
            } else {
                None
            };
            let (sort, rules) = (found(sort, "it has no quantifier")?, reference.rules());
            rules.require_closed(formula, Sort::Prop).and(rules.require_closed(term, sort))?;
            let instance = formula.children()[0].instantiate(sort, term);
            require_fits(&instance).map(|()| instance)
        };
        let answer = subject.instantiate(handles[0], handles[1]);
        let (instance, expected) =
            compare((&("instantiate", formula, term), tally), answer, expected)?;
        self.mirror.require_handle(instance, &expected)
    }

    fn substitute(&mut self, target: &Sequent, by: &Images) -> Result<()> {
        let statement =
            lower::statement(target, &self.mirror.lower_all(target.iter().map(|it| &it.1))?);
        let terms = by.indices.iter().chain(by.terms.iter().map(|pair| &pair.1));
        let substitution = lower::substitution(by, &self.mirror.lower_all(terms)?);
        let Mirror { subject, reference, tally, .. } = &mut self.mirror;
        reference.open_links = self.generator.dice.one_in(2);
        let substitute =
            if reference.open_links { Store::substitute_open } else { Store::substitute };
        let answer = substitute(subject, &statement, &substitution);
        let compared =
            compare((&substitution, tally), answer, || reference.rules().link(target, by, false));
        reference.open_links = true;
        let (instance, mut expected) = compared?;
        expected.sort_by_key(|entry| entry.0);
        let has_sides = instance.formulas().map(|it| it.0).eq(expected.iter().map(|it| it.0));
        Property::Api.require(has_sides, "an instance has other sides than its statement")?;
        instance
            .formulas()
            .zip(&expected)
            .try_for_each(|(it, entry)| self.mirror.require_handle(it.1, &entry.1))
    }

    fn infer(&mut self, op: Op, terms: &[Expr], premises: &[Sequent]) -> Result<()> {
        // The rules take it for granted that a premise holds closed formulas.
        let rules = self.mirror.reference.rules();
        if premises.iter().flatten().any(|(_, it)| rules.require_closed(it, Sort::Prop).is_err()) {
            return Err(Halt::Refused);
        }
        let rule = lower::rule(op, &self.mirror.lower_all(terms)?);
        let mut first = self.sequent(&premises[0])?;
        let second = premises.get(1).map(|premise| self.sequent(premise)).transpose()?;
        let Mirror { subject, reference, tally, .. } = &mut self.mirror;
        let expected =
            reference.rules().infer(op, terms, premises[0].clone(), premises.get(1).cloned());
        if expected == Err(Stop::TooLarge) {
            return Err(Halt::Refused);
        }
        let (_, expected) =
            compare((&rule, tally), subject.infer(rule, &mut first, second), || expected)?;

        *self.mirror.subject.remaining() = limits();
        let handles = self.mirror.lower_all(expected.iter().map(|it| &it.1))?;
        let mut expected: Vec<(Side, Term)> = expected.iter().map(|it| it.0).zip(handles).collect();
        let mut conclusion: Vec<_> = first.formulas().collect();
        expected.sort_unstable();
        conclusion.sort_unstable();
        let is_listed = |&(_, it): &(Side, Term)| {
            [Side::Left, Side::Right]
                .into_iter()
                .all(|side| first.contains(side, it) == expected.binary_search(&(side, it)).is_ok())
        };
        let is_right = conclusion == expected && expected.iter().all(is_listed);
        Ok(Property::Api
            .require(is_right, format_args!("{rule:?} gives {conclusion:?}, not {expected:?}"))?)
    }

    /// The kernel's form of a sequent, in any order, and with holes where formulas have been.
    fn sequent(&mut self, sequent: &Sequent) -> Result<silk_kernel::Sequent> {
        let handles = self.mirror.lower_all(sequent.iter().map(|it| &it.1))?;
        let mut formulas: Vec<_> = sequent.iter().map(|it| it.0).zip(handles).collect();
        let dice = &mut *self.generator.dice;
        dice.shuffle(&mut formulas);
        let passing: Vec<_> =
            (0..dice.among([0, 0, 2, 7])).flat_map(|_| dice.pick(&formulas)).collect();
        let mut result: silk_kernel::Sequent = passing.iter().chain(&formulas).copied().collect();
        let removed = passing.iter().try_for_each(|&(side, formula)| result.remove(side, formula));
        Property::Api.require(removed.is_ok(), "a sequent has lost a formula")?;
        Ok(result)
    }
}
