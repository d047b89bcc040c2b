//! Tries one more step after some others. A `Checker` can't go back, so each trial starts a new one.

use silk_kernel::{Checker, Equation, Extension, Head, Term, Theorem};

use super::alphabet::Alphabet;
use crate::calls::lower;
use crate::expr::{Expr, ExprMap};
use crate::finding::{Finding, Property};
use crate::judge::{limits, require_theorem};
use crate::reference::Reference;
use crate::script::Step;

/// The calls that come before any step, which give the same handles in every checker.
#[derive(Default)]
struct Preamble {
    roots: Vec<(Head, Vec<Term>)>,
    handles: ExprMap<Term>,
    equations: Vec<Equation>,
}

/// A step, and the kernel's form of it.
pub(super) type Move = (Step, silk_kernel::Step);

pub(super) struct Bench {
    pub(super) alphabet: Alphabet,
    pub(super) steps: Vec<Move>,
    preamble: Preamble,
}

fn broken(error: silk_kernel::Error) -> Finding {
    Property::Api.broken(format_args!("calls that succeed elsewhere fail with {error:?}"))
}

impl Preamble {
    fn add(&mut self, checker: &mut Checker, term: &Expr) -> Result<Term, Finding> {
        if let Some(&handle) = self.handles.get(term) {
            return Ok(handle);
        }
        let children = term.children().iter().map(|child| self.add(checker, child));
        let children = children.collect::<Result<Vec<_>, _>>()?;
        let handle = checker.make(term.head(), &children).map_err(broken)?;
        self.roots.push((term.head(), children));
        self.handles.insert(term.clone(), handle);
        Ok(handle)
    }
}

impl Bench {
    pub(super) fn new() -> Result<Self, Finding> {
        let mut bench =
            Bench { alphabet: Alphabet::new(), steps: vec![], preamble: Preamble::default() };
        let mut checker = bench.declared().map_err(broken)?;
        let (alphabet, preamble) = (&bench.alphabet, &mut bench.preamble);
        for [left, right] in alphabet.symbols.iter().flat_map(|it| &it.equations) {
            let (left, right) =
                (preamble.add(&mut checker, left)?, preamble.add(&mut checker, right)?);
            preamble.equations.push(Equation { left, right });
        }
        for term in alphabet.terms.iter().chain(&alphabet.formulas) {
            preamble.add(&mut checker, term)?;
        }
        bench.steps = alphabet.steps().into_iter().map(|step| bench.with_lowered(step)).collect();
        Ok(bench)
    }

    pub(super) fn with_lowered(&self, step: Step) -> Move {
        let handles: Vec<Term> = step.terms().iter().map(|&it| self.preamble.handles[it]).collect();
        let lowered = lower::step(&step, &handles).expect("the alphabet has no label");
        (step, lowered)
    }

    /// The reference before any step.
    pub(super) fn reference(&self, open_links: bool) -> Reference {
        let mut reference = Reference { open_links, ..Reference::default() };
        reference.theory.symbols = self.alphabet.symbols.to_vec();
        reference.collection.extensions.insert(Extension::Equality);
        reference
    }

    fn declared(&self) -> silk_kernel::Result<Checker> {
        let mut checker = Checker::new(limits());
        for it in &self.alphabet.symbols {
            checker.declare(it.role, &it.arguments, it.sort)?;
        }
        Ok(checker)
    }

    /// A checker that has taken these steps.
    pub(super) fn after(
        &self,
        steps: &[silk_kernel::Step],
        open_links: bool,
    ) -> Result<Checker, Finding> {
        let replay = || {
            let mut checker = self.declared()?;
            if open_links {
                checker.allow_open_links();
            }
            for (head, children) in &self.preamble.roots {
                checker.make(*head, children)?;
            }
            checker.define(&self.preamble.equations, &[])?;
            steps.iter().try_for_each(|step| checker.step(step)).map(|()| checker)
        };
        replay().map_err(broken)
    }
}

/// Whether the checker takes the last of the steps. It has taken the others, and must do as the
/// reference has done.
pub(super) fn takes(
    checker: &mut Checker,
    steps: &[silk_kernel::Step],
    expected: bool,
) -> Result<bool, Finding> {
    let answer = steps.last().map_or(Ok(()), |step| checker.step(step));
    let detail = format_args!("the last of {steps:?} gives {answer:?}");
    Property::Verdict.require(answer.is_ok() == expected, detail).map(|()| expected)
}

/// The theorem, if the reference has one too.
pub(super) fn finish(checker: Checker, reference: &Reference) -> Result<Option<Theorem>, Finding> {
    let theorem = checker.finish().ok();
    Property::Verdict.require(
        theorem.is_some() == reference.finish().is_ok(),
        "only one of the checkers is finished",
    )?;
    theorem
        .iter()
        .try_for_each(|it| require_theorem(it, &reference.theory, &reference.collection))?;
    Ok(theorem)
}
