//! The search for a match: one formula is in focus, and is taken apart against the others.
//!
//! This is Whitman's test for lattices with unknowns for the quantifiers. Each function takes what
//! is left to do as `then`, and says whether all of that succeeded.

use hashbrown::HashSet;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Term};

use super::{Given, Manner};
use crate::deeper;
use crate::error::Result;
use crate::proof::{Parts, Signed, opposite, parts};
use crate::read::tptp::refutations::shapes::{is_quantified, is_strong, under_prefix};
use crate::read::tptp::refutations::steps::unknowns::{SkolemSite, UnknownKind, Unknowns};
use crate::terms::Terms;

/// An instance of a quantifier costs so much fuel.
const FUEL_PER_INSTANCE: u64 = 8;

/// An inference of the match. Those for its premises follow it.
pub(super) enum Inference {
    Axiom(Term),
    /// s = t ⊢ t = s, by its left formula.
    Symmetry(Term),
    Reflexivity(Term),
    Truth(Leaf),
    Connective(Signed),
    Quantifier(Signed, Term),
    /// The term is assumed to be a witness.
    Witness(Signed, Term),
    /// The first premise has the formula on the other side, and the second on this one.
    Cut(Signed),
    /// This instance of a given formula is assumed.
    Instance(usize, Vec<Term>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Focus {
    formula: Signed,
    /// A hash of the way to it from its premise.
    path: u64,
    /// A bit for each given formula that this branch may still use.
    unused: u64,
    may_choose: bool,
}

impl Focus {
    fn part(self, formula: Signed, number: u64) -> Self {
        let path = (self.path ^ (number + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29);
        Focus { formula, path, ..self }
    }

    fn plain(formula: Signed) -> Self {
        Focus { formula, path: 0, unused: 0, may_choose: false }
    }
}

type Then<'k, 'a> = &'k mut dyn FnMut(&mut Tableau<'a>) -> Result<bool>;
type Branch<'k, 'a> = &'k mut dyn FnMut(&mut Tableau<'a>, Then<'_, 'a>) -> Result<bool>;

pub(super) struct Tableau<'a> {
    pub(super) terms: &'a mut Terms,
    pub(super) unknowns: &'a mut Unknowns,
    pub(super) inferences: Vec<Inference>,
    given: &'a [Given],
    manner: Manner,
    /// Goals that have no match, each with the state of the bindings.
    failures: HashSet<(Focus, Vec<Signed>, u64)>,
    /// No alternative is tried until the search is back at the fork with this number.
    unwinding_to: Option<u64>,
    forks: u64,
}

impl<'a> Tableau<'a> {
    pub(super) fn new(
        terms: &'a mut Terms,
        unknowns: &'a mut Unknowns,
        given: &'a [Given],
        manner: Manner,
    ) -> Self {
        let (inferences, failures, unwinding_to, forks) = Default::default();
        Tableau { terms, unknowns, inferences, given, manner, failures, unwinding_to, forks }
    }

    pub(super) fn solve(&mut self, goal: &[Signed]) -> Result<bool> {
        let done: Then<'_, 'a> = &mut |_| Ok(true);
        if let (&[(Right, formula)], []) = (goal, self.given)
            && let (Head::Implies, &[antecedent, consequent]) = self.terms.view(formula)
            && is_strong(self.terms, (Left, antecedent))
        {
            self.inferences.push(Inference::Connective((Right, formula)));
            let focus = Focus { may_choose: true, ..Focus::plain((Left, antecedent)) };
            return self.against(focus, &[(Right, consequent)], done);
        }
        let Some(context) = self.taken_apart(goal)? else { return Ok(true) };
        let unused = u64::MAX.checked_shr(64 - self.given.len() as u32).unwrap_or(0);
        if self.extend(Focus { unused, ..Focus::plain(goal[0]) }, &context, done)? {
            return Ok(true);
        }
        for (place, &formula) in context.iter().enumerate().filter(|_| unused == 0) {
            let others = [&context[..place], &context[place + 1..]].concat();
            if self.attempt(|t| t.step(Focus::plain(formula), &others, done))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries one alternative, and takes back all that it did if it fails.
    fn attempt(&mut self, job: impl FnOnce(&mut Self) -> Result<bool>) -> Result<bool> {
        if self.unwinding_to.is_some() {
            return Ok(false);
        }
        let (mark, inferences) = (self.unknowns.mark(), self.inferences.len());
        let has_succeeded = deeper(|| job(self))?;
        if !has_succeeded {
            self.unknowns.undo(mark);
            self.inferences.truncate(inferences);
        }
        Ok(has_succeeded)
    }

    /// If the first branch has bound nothing that others see, another match for it can't help them.
    fn both(
        &mut self,
        first: Branch<'_, 'a>,
        second: Branch<'_, 'a>,
        then: Then<'_, 'a>,
    ) -> Result<bool> {
        self.forks += 1;
        let (mark, fork) = (self.unknowns.mark(), self.forks);
        let has_succeeded = first(self, &mut |t| {
            let is_final = t.unknowns.is_untouched_between(mark, mark);
            let has_succeeded = t.attempt(|t| second(t, then))?;
            if !has_succeeded && is_final {
                t.unwinding_to.get_or_insert(fork);
            }
            Ok(has_succeeded)
        })?;
        self.unwinding_to.take_if(|to| *to == fork);
        Ok(has_succeeded)
    }

    fn instantiate(&mut self, formula: Signed, kind: UnknownKind) -> Result<Signed> {
        self.unknowns.spend(FUEL_PER_INSTANCE)?;
        let unknown = self.unknowns.add(self.terms, kind)?;
        self.inferences.push(Inference::Quantifier(formula, unknown));
        Ok((formula.0, self.terms.store.instantiate(formula.1, unknown)?))
    }

    /// What the rules with one premise that lose nothing leave. Nothing, if they close the branch.
    fn taken_apart(&mut self, formulas: &[Signed]) -> Result<Option<Vec<Signed>>> {
        let (mut found, mut pending) = (Vec::new(), Vec::from_iter(formulas.iter().rev().copied()));
        while let Some(formula @ (side, term)) = pending.pop() {
            self.unknowns.spend(1)?;
            match parts(side, self.terms.view(term)) {
                Parts::Together(_, operands) => {
                    self.inferences.push(Inference::Connective(formula));
                    pending.extend(operands.into_iter().rev());
                }
                Parts::Axiom(leaf) => {
                    self.inferences.push(Inference::Truth(leaf));
                    return Ok(None);
                }
                Parts::Useless => {}
                _ if is_strong(self.terms, formula) => {
                    pending.push(self.instantiate(formula, UnknownKind::Eigenvariable)?);
                }
                _ => found.push(formula),
            }
        }
        Ok(Some(found))
    }

    fn against(&mut self, focus: Focus, others: &[Signed], then: Then<'_, 'a>) -> Result<bool> {
        if others.contains(&(opposite(focus.formula.0), focus.formula.1)) {
            return self.close(Inference::Axiom(focus.formula.1), then);
        }
        self.attempt(|t| match t.taken_apart(others)? {
            Some(context) => t.step(focus, &context, then),
            None => then(t),
        })
    }

    fn close(&mut self, inference: Inference, then: Then<'_, 'a>) -> Result<bool> {
        self.attempt(|t| {
            t.inferences.push(inference);
            then(t)
        })
    }

    fn step(&mut self, focus: Focus, context: &[Signed], then: Then<'_, 'a>) -> Result<bool> {
        self.unknowns.spend(1 + context.len() as u64 / 4)?;
        if self.terms.head(focus.formula.1) == Head::Not || self.is_atom(focus.formula.1) {
            return self.alternatives(focus, context, then);
        }
        // The path matters only to Skolem terms.
        let path = if self.unknowns.new_symbols.is_empty() { 0 } else { focus.path };
        let key = (Focus { path, ..focus }, context.to_vec(), self.unknowns.mark().stamp);
        if self.failures.contains(&key) {
            return Ok(false);
        }
        let mut has_matched = false;
        let has_succeeded = self.alternatives(focus, context, &mut |t| {
            has_matched = true;
            then(t)
        })?;
        if !has_matched && self.unwinding_to.is_none() {
            self.failures.insert(key);
        }
        Ok(has_succeeded)
    }

    fn is_atom(&self, formula: Term) -> bool {
        matches!(self.terms.head(formula), Head::Apply(_) | Head::Equals(_))
    }

    fn alternatives(
        &mut self,
        focus: Focus,
        context: &[Signed],
        then: Then<'_, 'a>,
    ) -> Result<bool> {
        let (side, formula) = focus.formula;
        if self.as_a_whole(focus.formula, context, then)? {
            return Ok(true);
        } else if is_strong(self.terms, focus.formula) {
            return self.strong(focus, context, then);
        }
        let is_weak = is_quantified(self.terms, formula);
        let operands = parts(side, self.terms.view(formula));
        let must_split = matches!(context, &[(side, only)]
            if matches!(parts(side, self.terms.view(only)), Parts::Apart(..)));
        match operands {
            Parts::Axiom(leaf) => return self.close(Inference::Truth(leaf), then),
            Parts::Together(_, ref only) if only.len() == 1 => {
                return self.inside(focus, only[0], 0, context, then);
            }
            _ if must_split && !(is_weak && self.manner == Manner::SharedInstances) => {}
            Parts::Apart(_, [first, second]) => {
                return self.attempt(|t| {
                    t.inferences.push(Inference::Connective(focus.formula));
                    t.both(
                        &mut |t, then| t.step(focus.part(first, 0), context, then),
                        &mut |t, then| t.step(focus.part(second, 1), context, then),
                        then,
                    )
                });
            }
            Parts::Together(_, operands) => {
                for (operand, number) in operands.into_iter().zip(0..) {
                    if self.inside(focus, operand, number, context, then)? {
                        return Ok(true);
                    }
                }
            }
            _ if is_weak => {
                let instance = |t: &mut Self| {
                    let body = t.instantiate(focus.formula, UnknownKind::Instance)?;
                    t.step(focus.part(body, 0), context, then)
                };
                if self.attempt(instance)? {
                    return Ok(true);
                }
            }
            _ => {}
        }
        for &other in context {
            if !self.is_atom(other.1) && self.attempt(|t| t.turn_to(focus, other, then))? {
                return Ok(true);
            }
        }
        if focus.unused == 0 || !self.is_atom(formula) {
            return Ok(false);
        }
        self.extend(focus, &[&[focus.formula], context].concat(), then)
    }

    fn inside(
        &mut self,
        focus: Focus,
        operand: Signed,
        number: u64,
        context: &[Signed],
        then: Then<'_, 'a>,
    ) -> Result<bool> {
        self.attempt(|t| {
            t.inferences.push(Inference::Connective(focus.formula));
            t.step(focus.part(operand, number), context, then)
        })
    }

    /// Closes the branch with the formula as it is.
    fn as_a_whole(
        &mut self,
        (side, formula): Signed,
        context: &[Signed],
        then: Then<'_, 'a>,
    ) -> Result<bool> {
        let mut by = |t: &mut Self, pairs: &[[Term; 2]], inference| {
            t.attempt(|t| {
                for &[a, b] in pairs {
                    if !t.unknowns.unify(t.terms, a, b)? {
                        return Ok(false);
                    }
                }
                t.close(inference, then)
            })
        };
        let sides = self.terms.as_identity(formula);
        for &(at, other) in context {
            if at == side || self.terms.head(other) != self.terms.head(formula) {
                continue;
            } else if by(self, &[[formula, other]], Inference::Axiom(formula))? {
                return Ok(true);
            } else if let Some(([s, t], [u, v])) = sides.zip(self.terms.as_identity(other)) {
                let left = if side == Left { formula } else { other };
                if by(self, &[[s, v], [t, u]], Inference::Symmetry(left))? {
                    return Ok(true);
                }
            }
        }
        match sides.filter(|_| side == Right) {
            Some(sides) => by(self, &[sides], Inference::Reflexivity(sides[0])),
            None => Ok(false),
        }
    }

    /// Takes one formula of the context apart, and forgets the others.
    fn turn_to(&mut self, focus: Focus, other: Signed, then: Then<'_, 'a>) -> Result<bool> {
        if let Parts::Apart(_, [first, second]) = parts(other.0, self.terms.view(other.1)) {
            self.inferences.push(Inference::Connective(other));
            return self.both(
                &mut |t, then| t.against(focus, &[first], then),
                &mut |t, then| t.against(focus, &[second], then),
                then,
            );
        }
        let body = self.instantiate(other, UnknownKind::Instance)?;
        self.against(focus, &[body], then)
    }

    /// Brings a given formula into focus.
    fn extend(&mut self, from: Focus, context: &[Signed], then: Then<'_, 'a>) -> Result<bool> {
        let is_alone = self.given.len() == 1;
        for number in (0..self.given.len()).filter(|number| from.unused >> number & 1 == 1) {
            let job = |t: &mut Self| {
                let (formula, unused) = (t.enter(number)?, from.unused & !(1 << number));
                t.step(
                    Focus { formula, path: number as u64, unused, may_choose: true },
                    context,
                    then,
                )
            };
            if (is_alone || !self.is_choice_axiom(number)) && self.attempt(job)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn enter(&mut self, number: usize) -> Result<Signed> {
        let (Given { mut formula, by_instance }, mut unknowns) = (self.given[number], Vec::new());
        for _ in 0..by_instance {
            self.unknowns.spend(FUEL_PER_INSTANCE)?;
            let unknown = self.unknowns.add(self.terms, UnknownKind::Instance)?;
            formula = self.terms.store.instantiate(formula, unknown)?;
            unknowns.push(unknown);
        }
        self.inferences.push(Inference::Instance(number, unknowns));
        Ok((Left, formula))
    }

    fn is_choice_axiom(&self, number: usize) -> bool {
        is_choice_axiom(self.terms, self.given[number].formula)
    }

    /// The quantifier in focus gets a witness: from a choice axiom, a new Skolem term, or an
    /// eigenvariable.
    fn strong(&mut self, focus: Focus, context: &[Signed], then: Then<'_, 'a>) -> Result<bool> {
        for number in (0..self.given.len()).filter(|number| focus.unused >> number & 1 == 1) {
            if self.is_choice_axiom(number)
                && self.attempt(|t| t.by_choice_axiom(focus, number, context, then))?
            {
                return Ok(true);
            }
        }
        let is_vacuous = self.terms.is_closed(self.terms.children(focus.formula.1)[0]);
        if focus.may_choose && !is_vacuous && !self.unknowns.new_symbols.is_empty() {
            if self.manner == Manner::Miniscoped
                && let Some(narrow) = super::miniscope::narrowed(self.terms, focus.formula)?
            {
                let (side, wide) = (focus.formula.0, Focus::plain(focus.formula));
                return self.attempt(|t| {
                    t.inferences.push(Inference::Cut((side, narrow)));
                    t.both(
                        &mut |t, then| t.against(wide, &[(opposite(side), narrow)], then),
                        &mut |t, then| t.step(focus.part((side, narrow), 2), context, then),
                        then,
                    )
                });
            } else if self.attempt(|t| t.by_skolem_term(focus, context, then))? {
                return Ok(true);
            }
        }
        self.attempt(|t| {
            let body = t.instantiate(focus.formula, UnknownKind::Eigenvariable)?;
            t.step(focus.part(body, 0), context, then)
        })
    }

    fn by_choice_axiom(
        &mut self,
        focus: Focus,
        number: usize,
        context: &[Signed],
        then: Then<'_, 'a>,
    ) -> Result<bool> {
        let mut axiom = self.enter(number)?;
        while is_quantified(self.terms, axiom.1) {
            axiom = self.instantiate(axiom, UnknownKind::Instance)?;
        }
        let Parts::Apart(_, [antecedent, formula]) = parts(Left, self.terms.view(axiom.1)) else {
            return Ok(false);
        };
        self.inferences.push(Inference::Connective(axiom));
        let next = Focus { formula, unused: focus.unused & !(1 << number), ..focus };
        self.both(
            &mut |t, then| t.against(Focus::plain(focus.formula), &[antecedent], then),
            &mut |t, then| t.step(next, context, then),
            then,
        )
    }

    /// All branches that come to one quantifier of the premise share its witness.
    fn by_skolem_term(
        &mut self,
        focus: Focus,
        context: &[Signed],
        then: Then<'_, 'a>,
    ) -> Result<bool> {
        let Focus { formula, path, .. } = focus;
        let witness = match self.unknowns.sites.iter().find(|site| site.path == path).copied() {
            Some(site) if self.unknowns.unify(self.terms, site.formula, formula.1)? => site.witness,
            None if self.unknowns.sites.len() < self.unknowns.new_symbols.len() => {
                let witness = self.unknowns.add(self.terms, UnknownKind::SkolemTerm)?;
                self.unknowns.add_site(SkolemSite { path, formula: formula.1, witness });
                witness
            }
            _ => return Ok(false),
        };
        self.unknowns.spend(FUEL_PER_INSTANCE)?;
        self.inferences.push(Inference::Witness(formula, witness));
        let body = self.terms.store.instantiate(formula.1, witness)?;
        self.step(focus.part((formula.0, body), 0), context, then)
    }
}

/// Whether the formula is ∀x̄.(∃y.A → B).
pub(super) fn is_choice_axiom(terms: &Terms, formula: Term) -> bool {
    let (head, operands) = terms.view(under_prefix(terms, formula).0);
    head == Head::Implies && is_strong(terms, (Left, operands[0]))
}
