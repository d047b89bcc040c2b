//! The calls of a generated proof go to a `Checker`, with other calls between them.

use silk_certs::Version;
use silk_kernel::{Checker, Error, Head, Role, Sort, Symbol};

use super::lower;
use super::mirror::{Halt, Mirror, Result, compare, outcome};
use crate::dice::Dice;
use crate::expr::Expr;
use crate::finding::{Outcome, Property, Tally};
use crate::generate::{self, Generator};
use crate::judge::{SHORT_WORK, limits, require_theorem, require_true_theorem, tight_limits};
use crate::script::{Leaf, Place, ROLES, SORTS, Script, Step};
use crate::theory::Declaration;

/// No one step makes so many terms that it would reach a handle so far ahead.
const OUT_OF_REACH: usize = 15_000;

struct Caller<'a, 'b, 'c> {
    mirror: Mirror<'c, Checker>,
    generator: Generator<'a, 'b>,
    script: &'c Script,
    /// One call in so many is a stray one.
    calm: usize,
}

pub(crate) fn to_a_checker(dice: &mut Dice, tally: &mut Tally) -> Outcome {
    let may_damage = dice.one_in(3);
    let (case, generator) = generate::with_generator(dice, may_damage);
    let (script, dice) = (&case.script, &mut *generator.dice);
    let calls = script.steps.len() + script.theory.symbols.len();
    let mut budget = if dice.one_in(4) { tight_limits(dice, 4 * calls) } else { limits() };
    budget.work = budget.work.min(SHORT_WORK);
    let calm = dice.among([2 * calls, calls, calls / 4 + 2]);
    let mut caller =
        Caller { mirror: Mirror::new(Checker::new(budget), tally), generator, script, calm };
    match caller.follow() {
        Ok(()) => outcome(caller.finish()),
        Err(Halt::Refused | Halt::RanOut) => caller.require_stays_failed(),
        halt => outcome(halt),
    }
}

impl Caller<'_, '_, '_> {
    fn follow(&mut self) -> Result<()> {
        if (self.script.version >= Version::Two) != self.generator.dice.one_in(8) {
            self.allow_open_links();
        }
        for symbol in &self.script.theory.symbols {
            self.mirror.declare(symbol)?;
            if symbol.role == Role::Defined {
                self.stray(self.calm)?;
                self.mirror.define(symbol)?;
            }
        }
        for step in &self.script.steps {
            self.stray(self.calm)?;
            self.step(step)?;
        }
        self.stray(3)
    }

    fn allow_open_links(&mut self) {
        self.mirror.subject.allow_open_links();
        self.mirror.reference.open_links = true;
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        let handles = self.mirror.lower_all(step.terms())?;
        let Some(lowered) = lower::step(step, &handles) else { return Ok(()) };
        let Mirror { subject, reference, tally, .. } = &mut self.mirror;
        compare((&lowered, tally), subject.step(&lowered), || reference.step(step)).map(drop)
    }

    fn stray(&mut self, calm: usize) -> Result<()> {
        let dice = &mut *self.generator.dice;
        if !dice.one_in(calm) {
            return Ok(());
        }
        let Some(mut step) = dice.pick(&self.script.steps) else { return Ok(()) };
        let Some(mut symbol) = dice.pick(&self.script.theory.symbols) else { return Ok(()) };
        match dice.below(10) {
            0 => self.allow_open_links(),
            1 => self.mirror.declare(&symbol)?,
            2 => {
                let arguments: Vec<Sort> = (0..dice.below(3)).map(|_| dice.among(SORTS)).collect();
                self.mirror.declare(&Declaration::new(
                    dice.among(ROLES),
                    &arguments,
                    dice.among(SORTS),
                ))?;
            }
            3 => {
                symbol.equations.truncate(dice.below(3));
                self.mirror.define(&symbol)?;
            }
            4 | 5 => {
                let parts: Vec<Expr> =
                    step.terms().into_iter().flat_map(Expr::parts).cloned().collect();
                let count = dice.below(3);
                let children: Vec<Expr> = (0..count).flat_map(|_| dice.pick(&parts)).collect();
                self.mirror.make(any_head(dice), &children)?;
            }
            6 => self.step(&step)?,
            7 => {
                self.generator.change_step(&mut step);
                self.step(&step)?;
            }
            8 => {
                let place = dice.among([Place::NewGroup, Place::NewPair]);
                self.step(&Step::Leaf(place, Leaf::True))?;
            }
            _ => {
                let mut handles = self.mirror.lower_all(step.terms())?;
                let Some(handle) = handles.iter_mut().nth_back(self.generator.dice.below(3)) else {
                    return Ok(());
                };
                *handle = self.mirror.unknown_handle(OUT_OF_REACH)?;
                let answer = lower::step(&step, &handles).map(|it| self.mirror.subject.step(&it));
                answer
                    .map_or(Ok(()), |it| self.mirror.refuses("a step with a foreign handle", it))?;
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        let Mirror { subject, reference, tally, .. } = self.mirror;
        let answer = subject.finish();
        answer.iter().try_for_each(|theorem| require_true_theorem(theorem, tally))?;
        let (theorem, _) = compare((&"finish", tally), answer, || reference.finish())?;
        tally.count("calls", "a theorem");
        Ok(require_theorem(&theorem, &reference.theory, &reference.collection)?)
    }

    /// Each of these calls could succeed but for the failure.
    fn require_stays_failed(self) -> Outcome {
        let (mut checker, dice) = (self.mirror.subject, self.generator.dice);
        let mut errors = Vec::new();
        for _ in 0..dice.below(3) {
            errors.push(match dice.below(5) {
                0 => checker.declare(Role::Uninterpreted, &[], Sort::Ind).err(),
                1 => checker.define(&[], &[]).err(),
                2 => checker.make(Head::True, &[]).err(),
                3 => checker.step(&silk_kernel::Step::Ax1R(silk_kernel::Leaf::True)).err(),
                _ => {
                    checker.allow_open_links();
                    continue;
                }
            });
        }
        errors.push(checker.finish().err());
        let stays_failed = errors.iter().all(|&error| error == Some(Error::AlreadyFailed));
        Property::Api
            .require(stays_failed, format_args!("a checker that has failed answers {errors:?}"))
    }
}

pub(super) fn any_head(dice: &mut Dice) -> Head {
    let (number, sort) = (dice.edgy_number(), dice.among(SORTS));
    let word = number as u32;
    dice.among([
        Head::Plus(number),
        Head::Parameter(word),
        Head::Bound(sort, word),
        Head::Slot(sort, word),
        Head::Apply(Symbol(word)),
        Head::Zero,
        Head::False,
        Head::Not,
        Head::And,
        Head::Implies,
        Head::Equals(sort),
        Head::Forall(sort),
        Head::Exists(sort),
    ])
}
