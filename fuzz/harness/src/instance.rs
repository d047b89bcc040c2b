//! Checks a script one instance at a time, with numerals for its parameters and without the kernel.
//!
//! An instance is an LK proof whose links stand for other instances. So this knows nothing of the
//! conditions that make a schema right for all numbers at once: it only sees that a self link goes
//! down and, unless links may be open, that each index comes to a numeral.

use std::collections::BTreeMap;

use silk_certs::Op;
use silk_kernel::{Head, Role, Side, Sort};

use crate::expr::{Expr, Images, Sequent, map_sequent, same_multiset, take};
use crate::script::{Leaf, Place, Script, Step, shape};
use crate::theory::Theory;

const WIDEST_SEQUENT: usize = 400;

/// Why a check did not get to the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Wrong(&'static str),
    TooLarge,
}

pub(crate) type Result<T> = std::result::Result<T, Stop>;

/// A value for each parameter.
pub(crate) type Values = fn(u32) -> u64;

/// The instances that count as small.
pub(crate) const SMALL: [Values; 3] = [|_| 0, |p| (u64::from(p) + 1) % 3, |p| 2 - u64::from(p) % 3];

/// Numerals that meet no other by chance, as n and 1 do in a small instance. Too dear to compute on.
const DISTANT: Values = |p| 100_003 * (u64::from(p) + 1);

pub(crate) fn require(condition: bool, otherwise: &'static str) -> Result<()> {
    if condition { Ok(()) } else { Err(Stop::Wrong(otherwise)) }
}

pub(crate) fn found<T>(value: Option<T>, otherwise: &'static str) -> Result<T> {
    value.ok_or(Stop::Wrong(otherwise))
}

pub(crate) fn with_values(term: &Expr, values: Values) -> Expr {
    term.replace(&mut |part, _| match part.head() {
        Head::Parameter(number) => Some(Expr::numeral(values(number))),
        _ => None,
    })
}

/// Checks the definitions and the small instances. Returns the claims, in the order of closing.
pub(crate) fn check_instances(script: &Script, open_links: bool) -> Result<Vec<Sequent>> {
    let theory = &script.theory;
    let defined = theory.select(|_, declaration| declaration.role == Role::Defined);
    if let Some(fault) = defined.iter().find_map(|&symbol| theory.fault_in_definition(symbol)) {
        return Err(Stop::Wrong(fault));
    }
    let run = |values, computes| {
        let (groups, claims) = Default::default();
        Machine { theory, values, computes, open_links, groups, focus: 0, claims }
            .run(&script.steps)
    };
    let mut parts = script.steps.iter().flat_map(Step::terms).flat_map(Expr::parts);
    let is_parameter = |part: &Expr| matches!(part.head(), Head::Parameter(_));
    if !parts.any(is_parameter) {
        return run(SMALL[0], true);
    }
    for values in SMALL {
        run(values, true)?;
    }
    run(DISTANT, false)
}

#[derive(Clone)]
struct ClosedBase {
    /// As it was written, with its parameters.
    statement: Sequent,
    is_invariant: bool,
}

#[derive(Clone)]
struct Pair {
    base: Option<ClosedBase>,
    sequent: Option<Sequent>,
}

#[derive(Default)]
struct Group {
    stack: Vec<Pair>,
    shelf: BTreeMap<u32, Pair>,
    shelved: u32,
    claim: Option<Sequent>,
}

struct Machine<'a> {
    theory: &'a Theory,
    values: Values,
    computes: bool,
    open_links: bool,
    groups: Vec<Group>,
    focus: usize,
    claims: Vec<Sequent>,
}

impl Machine<'_> {
    fn run(mut self, steps: &[Step]) -> Result<Vec<Sequent>> {
        steps.iter().try_for_each(|step| self.step(step))?;
        let all_closed = self.claims.len() == self.groups.len();
        require(all_closed && !self.claims.is_empty(), "the proof is unfinished")?;
        Ok(self.claims)
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        match step {
            Step::Leaf(place, leaf) => self.leaf(*place, leaf),
            Step::Rule(op, terms) => self.rule(*op, terms),
            Step::Base(op, statement) => self.close_base(statement, *op == Op::ClBc),
            Step::Bare(op @ (Op::CcR | Op::CcL)) => self.contract(*op == Op::CcL),
            Step::Bare(op @ (Op::ClLke | Op::ClSc)) => self.close(*op == Op::ClSc),
            Step::Bare(Op::Br) => {
                let base = self.group()?.stack.last().and_then(|pair| pair.base.clone());
                self.push(Some(found(base, "br needs a closed base case")?), None)
            }
            Step::Bare(Op::Shelve) => {
                let (pair, group) = (self.pop()?, self.group()?);
                group.shelf.insert(group.shelved, pair);
                group.shelved += 1;
                Ok(())
            }
            Step::Bare(_) => Ok(()),
            Step::Numbered(Op::Focus, group) => {
                self.focus = *group as usize;
                self.group().map(drop)
            }
            Step::Numbered(op, place) => {
                let shelf = &mut self.group()?.shelf;
                let pair =
                    if *op == Op::Copy { shelf.get(place).cloned() } else { shelf.remove(place) };
                let pair = found(pair, "the shelf lacks a pair")?;
                self.push(pair.base, pair.sequent)
            }
        }
    }

    fn leaf(&mut self, place: Place, leaf: &Leaf) -> Result<()> {
        let mut base = None;
        if place == Place::NewGroup {
            self.focus = self.groups.len();
            self.groups.push(Group::default());
        } else if place == Place::StepCase {
            let pair = self.pop()?;
            base = pair.base.filter(|base| base.is_invariant && pair.sequent.is_none());
            require(base.is_some(), "no step case can start here")?;
        }
        let sequent = match leaf {
            Leaf::Link(target, by) => {
                let claim = self.groups.get(*target as usize).and_then(|it| it.claim.as_ref());
                self.link(found(claim, "a link goes to no closed group")?, by, None)?
            }
            Leaf::SelfLink(by) => {
                let own = found(base.as_ref(), "a self link stands in a base case")?;
                self.link(&own.statement, by, Some((self.values)(0)))?
            }
            Leaf::Reflexivity(identity) => {
                let ground = with_values(identity, self.values);
                let is_reflexive = matches!((ground.head(), ground.children()), (Head::Equals(_), [s, t]) if s == t);
                require(is_reflexive, "reflexivity is claimed of no t = t")?;
                vec![(Side::Right, ground)]
            }
            axiom => axiom.axiom_sequent().unwrap_or_default(),
        };
        sequent.iter().try_for_each(|(_, formula)| self.require_closed(formula, Sort::Prop))?;
        self.push(base, Some(self.ground(&sequent)))
    }

    /// A self link has a highest value for its first index.
    fn link(&self, statement: &Sequent, by: &Images, highest: Option<u64>) -> Result<Sequent> {
        for (number, index) in by.indices.iter().enumerate() {
            self.require_closed(index, Sort::Nat)?;
            let highest = highest.filter(|_| number == 0);
            if self.computes && (highest.is_some() || !self.open_links) {
                let value = self.normalize(&with_values(index, self.values))?.as_numeral();
                let value = found(value, "an index comes to no numeral")?;
                require(highest.is_none_or(|it| value <= it), "a self link does not go down")?;
            }
        }
        let variable = |symbol, arity| {
            let declaration = self.theory.get(symbol).filter(|it| it.role == Role::Variable);
            found(
                declaration.filter(|it| it.arguments.len() == arity),
                "a link replaces no variable",
            )
        };
        let mut replaced = Vec::new();
        for (symbol, term) in &by.terms {
            self.require_closed(term, variable(*symbol, 0)?.sort)?;
            replaced.push(symbol);
        }
        for (symbol, other) in &by.schematic {
            variable(*symbol, 1).and(variable(*other, 1))?;
            replaced.push(symbol);
        }
        replaced.sort();
        require(replaced.windows(2).all(|two| two[0] != two[1]), "a variable has two images")?;
        Ok(by.apply(statement))
    }

    fn rule(&mut self, op: Op, terms: &[Expr]) -> Result<()> {
        let terms: Vec<Expr> = terms.iter().map(|term| with_values(term, self.values)).collect();
        self.require_closed(&terms[0], Sort::Prop)?;
        let shape = found(shape(op, &terms), "a rule does not fit its formula")?;
        let second = if shape.auxiliary.len() == 2 { Some(self.pop_partner()?) } else { None };
        let Pair { base, sequent } = self.pop()?;
        let mut conclusion: Sequent = shape.principal;
        for (premise, auxiliary) in [sequent].into_iter().chain(second).zip(&shape.auxiliary) {
            let mut premise = found(premise, "a premise has no sequent")?;
            require(take(&mut premise, auxiliary), "a premise lacks a formula")?;
            conclusion.extend(premise);
        }
        match (op, terms[0].head(), &terms[..]) {
            (Op::RewriteLeft | Op::RewriteRight, _, [new, old]) if self.computes => {
                require(self.normalize(new)? == self.normalize(old)?, "normal forms differ")?;
            }
            (Op::RewriteLeft | Op::RewriteRight, ..) => {}
            (_, _, [_, identity, places]) => {
                self.require_closed(identity, Sort::Prop)?;
                self.require_closed(places, Sort::Prop)?;
            }
            (_, Head::Forall(sort) | Head::Exists(sort), [_, term]) => {
                self.require_closed(term, sort)?;
                let is_fresh = self.theory.role(term) == Some(Role::Variable)
                    && !conclusion.iter().any(|(_, formula)| formula.mentions(term.head()));
                let is_strong = matches!(op, Op::ForallRight | Op::ExistsLeft);
                require(is_fresh || !is_strong, "an eigenvariable is no fresh variable")?;
            }
            _ => {}
        }
        self.push(base, Some(conclusion))
    }

    fn close_base(&mut self, statement: &Sequent, is_invariant: bool) -> Result<()> {
        let base = ClosedBase { statement: statement.clone(), is_invariant };
        let Pair { base: None, sequent: Some(proved) } = self.pop()? else {
            return Err(Stop::Wrong("there is no base case to close"));
        };
        require(same_multiset(&proved, &self.ground(&base.sequent())), "a base case ends wrongly")?;
        self.push(Some(base), None)
    }

    fn contract(&mut self, in_step_case: bool) -> Result<()> {
        let (second, first) = (self.pop_partner()?, self.pop()?);
        let same = match (&first.sequent, &second) {
            (Some(first), Some(second)) => same_multiset(first, second),
            (first, second) => first.is_none() && second.is_none(),
        };
        let suits = in_step_case == (first.base.is_some() && second.is_some());
        require(same && suits, "the pairs do not contract")?;
        self.push(first.base, first.sequent)
    }

    fn close(&mut self, by_induction: bool) -> Result<()> {
        let pair = self.pop()?;
        let claim = match (found(pair.base, "the base case is open")?, pair.sequent) {
            (base, None) if !by_induction => base.sequent(),
            (base, Some(proved)) if by_induction => {
                let next = Images::at(&Expr::parameter(0).plus(1)).apply(&base.statement);
                require(same_multiset(&proved, &self.ground(&next)), "a step case ends wrongly")?;
                base.statement
            }
            _ => return Err(Stop::Wrong("the group cannot close so")),
        };
        let group = self.group()?;
        require(group.stack.is_empty() && group.shelf.is_empty(), "pairs are left")?;
        group.claim = Some(claim.clone());
        self.claims.push(claim);
        Ok(())
    }

    /// The sequent of the top pair, which must have the base case of the next.
    fn pop_partner(&mut self) -> Result<Option<Sequent>> {
        let (second, first) = (self.pop()?, self.pop()?);
        let agree = match (&first.base, &second.base) {
            (Some(a), Some(b)) => {
                a.is_invariant == b.is_invariant
                    && same_multiset(&self.ground(&a.statement), &self.ground(&b.statement))
            }
            (a, b) => a.is_none() && b.is_none(),
        };
        require(agree, "two pairs have different base cases")?;
        self.group()?.stack.push(first);
        Ok(second.sequent)
    }

    fn group(&mut self) -> Result<&mut Group> {
        let group = self.groups.get_mut(self.focus).filter(|group| group.claim.is_none());
        found(group, "no open group is in focus")
    }

    fn pop(&mut self) -> Result<Pair> {
        found(self.group()?.stack.pop(), "the stack is empty")
    }

    fn push(&mut self, base: Option<ClosedBase>, sequent: Option<Sequent>) -> Result<()> {
        if sequent.as_ref().is_some_and(|sequent| sequent.len() > WIDEST_SEQUENT) {
            return Err(Stop::TooLarge);
        }
        self.group()?.stack.push(Pair { base, sequent });
        Ok(())
    }

    fn ground(&self, sequent: &Sequent) -> Sequent {
        map_sequent(sequent, |formula| with_values(formula, self.values))
    }

    fn normalize(&self, term: &Expr) -> Result<Expr> {
        self.theory.normalize(term).ok_or(Stop::TooLarge)
    }

    fn require_closed(&self, term: &Expr, sort: Sort) -> Result<()> {
        if term.is_huge() {
            return Err(Stop::TooLarge);
        }
        require(self.theory.sort(term) == sort && term.is_closed(), "a term is open or ill sorted")
    }
}

impl ClosedBase {
    fn sequent(&self) -> Sequent {
        let at_zero =
            if self.is_invariant { Images::at(&Expr::numeral(0)) } else { Images::default() };
        at_zero.apply(&self.statement)
    }
}
