//! Makes each call to a `Checker` or a `Store`, and then to the reference.

use std::fmt::Debug;
use std::sync::LazyLock;

use silk_kernel::{Checker, Equation, Error, Head, Limit, Role, Sort, Store, Symbol, Term};
use smallvec::SmallVec;

use crate::expr::{Expr, ExprMap};
use crate::finding::{self, Finding, Outcome, Property, Stop, Tally};
use crate::judge::limits;
use crate::lift::Lifter;
use crate::reference::Reference;
use crate::theory::Declaration;

pub(super) type Handles = SmallVec<[Term; 4]>;

/// Why a call gave nothing.
pub(super) enum Halt {
    /// By both.
    Refused,
    /// The kernel reached a limit, so the reference was not asked.
    RanOut,
    /// The reference has no opinion, and can follow no further.
    TooLarge,
    Broken(Finding),
}

pub(super) type Result<T> = std::result::Result<T, Halt>;

/// The calls that a `Checker` and a `Store` share.
pub(super) trait Subject {
    fn store(&self) -> &Store;
    fn declare(
        &mut self,
        role: Role,
        arguments: &[Sort],
        sort: Sort,
    ) -> silk_kernel::Result<Symbol>;
    fn define(&mut self, equations: &[Equation], order: &[u32]) -> silk_kernel::Result<()>;
    fn make(&mut self, head: Head, children: &[Term]) -> silk_kernel::Result<Term>;
}

macro_rules! subject {
    ($subject:ty, $store:expr) => {
        impl Subject for $subject {
            fn store(&self) -> &Store {
                $store(self)
            }

            fn declare(
                &mut self,
                role: Role,
                arguments: &[Sort],
                sort: Sort,
            ) -> silk_kernel::Result<Symbol> {
                <$subject>::declare(self, role, arguments, sort)
            }

            fn define(&mut self, equations: &[Equation], order: &[u32]) -> silk_kernel::Result<()> {
                <$subject>::define(self, equations, order)
            }

            fn make(&mut self, head: Head, children: &[Term]) -> silk_kernel::Result<Term> {
                <$subject>::make(self, head, children)
            }
        }
    };
}

subject!(Checker, Checker::store);
subject!(Store, std::convert::identity);

pub(super) struct Mirror<'a, S> {
    pub(super) subject: S,
    pub(super) reference: Reference,
    pub(super) tally: &'a mut Tally,
    handles: ExprMap<Term>,
    lifter: Lifter,
}

impl From<Finding> for Halt {
    fn from(finding: Finding) -> Self {
        Halt::Broken(finding)
    }
}

/// Only a finding is a failure of the case.
pub(super) fn outcome(result: Result<()>) -> Outcome {
    if let Err(Halt::Broken(finding)) = result { Err(finding) } else { Ok(()) }
}

/// Holds what the kernel has answered against what the reference answers.
pub(super) fn compare<T, U>(
    (call, tally): (&dyn Debug, &mut Tally),
    answer: silk_kernel::Result<T>,
    reference: impl FnOnce() -> finding::Result<U>,
) -> Result<(T, U)> {
    match answer {
        Ok(_) => tally.count("calls", "succeeded"),
        Err(error) => tally.count_variant("calls", error),
    }
    if let Err(Error::Limit(Limit::Work | Limit::Memory)) = answer {
        return Err(Halt::RanOut);
    }
    match (answer, reference()) {
        (Ok(answer), Ok(expected)) => Ok((answer, expected)),
        (_, Err(Stop::TooLarge)) => Err(Halt::TooLarge),
        (Err(_), Err(_)) => Err(Halt::Refused),
        (answer, expected) => {
            let (answer, expected) = (answer.err(), expected.err());
            Err(Property::Api
                .broken(format_args!("{call:?} fails with {answer:?}, not {expected:?}"))
                .into())
        }
    }
}

/// A handle of another store, with this index or the nearest that it has.
fn foreign(index: usize) -> Term {
    static TERMS: LazyLock<Vec<Term>> = LazyLock::new(|| {
        let mut store = Store::new(limits());
        let zero = Vec::from_iter(store.make(Head::Zero, &[]));
        (0..20_000).flat_map(|number| store.make(Head::Plus(number), &zero)).collect()
    });
    TERMS[index.min(TERMS.len() - 1)]
}

impl<'a, S: Subject> Mirror<'a, S> {
    pub(super) fn new(subject: S, tally: &'a mut Tally) -> Self {
        let (reference, handles, lifter) = Default::default();
        Mirror { subject, reference, tally, handles, lifter }
    }

    pub(super) fn declare(&mut self, it: &Declaration) -> Result<()> {
        let answer = self.subject.declare(it.role, &it.arguments, it.sort);
        let reference = || self.reference.declare(it.role, &it.arguments, it.sort);
        let (symbol, expected) = compare((it, self.tally), answer, reference)?;
        Ok(Property::Api.require(symbol == expected, "a symbol gets the wrong number")?)
    }

    pub(super) fn define(&mut self, it: &Declaration) -> Result<()> {
        let sides = self.lower_all(it.equations.iter().flatten())?;
        let equations: Vec<_> =
            sides.chunks(2).map(|it| Equation { left: it[0], right: it[1] }).collect();
        let answer = self.subject.define(&equations, &it.order);
        let reference = || self.reference.define(it.equations.clone(), it.order.clone());
        compare((it, self.tally), answer, reference)?;
        let total = self.subject.store().symbols().last().map(|it| it.total);
        let expected = self.reference.theory.symbols.last().map(|it| it.total);
        Ok(Property::Api.require(total == expected, format_args!("{it:?} is total: {total:?}"))?)
    }

    pub(super) fn lower_all<'e>(
        &mut self,
        terms: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Handles> {
        let mut handles = Handles::new();
        for term in terms {
            handles.push(match self.handles.get(term) {
                Some(&handle) => handle,
                None => self.make(term.head(), term.children())?,
            });
        }
        Ok(handles)
    }

    /// Makes the root even if it was made before.
    pub(super) fn make(&mut self, head: Head, children: &[Expr]) -> Result<Term> {
        let handles = self.lower_all(children)?;
        let answer = self.subject.make(head, &handles);
        let reference = || self.reference.make(head, children.into());
        let (handle, term) = compare((&head, self.tally), answer, reference)?;
        self.require_handle(handle, &term).map(|()| handle)
    }

    /// The handle must stand for the term, and no other one may.
    pub(super) fn require_handle(&mut self, handle: Term, term: &Expr) -> Result<()> {
        let store = self.subject.store();
        let is_right = self.lifter.term(store, handle).as_ref() == Some(term)
            && store.sort(handle) == Ok(self.reference.theory.sort(term))
            && store.term(handle.index()) == Some(handle);
        Property::Api.require(is_right, format_args!("{handle:?} is not {term:?}"))?;
        let is_first = *self.handles.entry(term.clone()).or_insert(handle) == handle;
        Ok(Property::Api.require(is_first, format_args!("{term:?} has two handles"))?)
    }

    /// A handle that is so far past the last of this store. None is, if the store is huge.
    pub(super) fn unknown_handle(&self, distance: usize) -> Result<Term> {
        let store = self.subject.store();
        let count = (self.handles.len()..).find(|&index| store.term(index).is_none()).unwrap_or(0);
        Some(foreign(count + distance))
            .filter(|it| it.index() == count + distance)
            .ok_or(Halt::TooLarge)
    }

    /// A call that has no counterpart in the reference, and must fail.
    pub(super) fn refuses<T>(&mut self, call: &str, answer: silk_kernel::Result<T>) -> Result<()> {
        compare((&call, self.tally), answer, || Err::<(), _>(Stop::Wrong("it makes no sense")))
            .map(drop)
    }
}
