//! Peano's axioms as derived lines. They rest on helper definitions, which no statement reaches,
//! and on one helper schema. Only that needs induction, so the others hold of any term.

use silk_certs::Label;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Equation, Head, Leaf, Role, Rule, Sort, Statement, Substitution, Symbol, Term};

use super::{Derived, Proof};
use crate::error::Result;
use crate::terms::Terms;

/// A helper with a longer stride is left undefined below its stride.
const MOST_BASE_CASES: u64 = 64;

/// The pattern of a left side, and the right side.
type HelperEquation = (Term, Term);

impl Proof {
    /// s + k = t + k ⊢ s = t.
    pub(crate) fn successor_is_injective(&mut self, [s, t]: [Term; 2], k: u64) -> Result<Derived> {
        let terms = &mut self.terms;
        let minus = minus(terms, k)?;
        let (more_s, more_t) = (plus(terms, s, k)?, plus(terms, t, k)?);
        let (given, wanted) = (terms.identity(more_s, more_t)?, terms.identity(s, t)?);
        let places = self.places(s, |terms, x| {
            let difference = terms.apply(minus, &[x])?;
            terms.identity(s, difference)
        })?;
        self.carry_trivial(s, (given, places), [more_s, more_t], wanted)
    }

    /// A term that is t - 1, and 0 at 0. It is an index if t is one.
    pub(crate) fn predecessor(&mut self, t: Term) -> Result<Term> {
        let minus = minus(&mut self.terms, 1)?;
        self.terms.apply(minus, &[t])
    }

    /// s + 1 = 0 ⊢.
    pub(crate) fn successor_is_not_zero(&mut self, s: Term) -> Result<Derived> {
        let terms = &mut self.terms;
        let (is_zero, zero, successor) = (is_zero(terms)?, terms.numeral(0)?, plus(terms, s, 1)?);
        let (given, truth) = (terms.identity(successor, zero)?, terms.identity(zero, zero)?);
        let absurd = terms.make(Head::Not, &[truth])?;
        let places = self.places(s, |terms, x| terms.apply(is_zero, &[x]))?;
        let line = self.carry_trivial(zero, (given, places), [zero, successor], absurd)?;
        let trivial = self.reflexivity(zero)?;
        let refutation = self.unary(Rule::NotLeft(absurd), trivial)?;
        self.cut(line, (Right, absurd), refutation)
    }

    /// s + k = s ⊢, where k is not 0. A predicate that flips every k numbers tells the two apart.
    pub(crate) fn successor_has_no_cycle(&mut self, s: Term, k: u64) -> Result<Derived> {
        let terms = &mut self.terms;
        let (flips, more) = (flips(terms, k)?, plus(terms, s, k)?);
        let (here, there) = (terms.apply(flips, &[s])?, terms.apply(flips, &[more])?);
        let (given, negation) = (terms.identity(more, s)?, terms.make(Head::Not, &[here])?);
        let places = self.places(s, |terms, x| terms.apply(flips, &[x]))?;
        let mut half = |side, ends, rule| {
            let line = self.leibniz(given, places, ends)?;
            let line = self.rewrite(line, side, there, negation)?;
            let axiom = self.axiom(here)?;
            let other = self.unary(rule, axiom)?;
            self.cut(line, (side, negation), other)
        };
        let fails = half(Right, [s, more], Rule::NotLeft(negation))?;
        let holds = half(Left, [more, s], Rule::NotRight(negation))?;
        self.cut(holds, (Right, here), fails)
    }

    /// ⊢ t = 0, ∃y. t = y + 1. It is a link, so t must be an index unless open links are in use.
    pub(crate) fn zero_or_successor(&mut self, t: Term) -> Result<Derived> {
        let by = Substitution { indices: vec![t], ..Substitution::default() };
        let group = self.schema_of_cases()?;
        self.leaf(Leaf::Link(group, Box::new(by)), None)
    }

    /// A group in progress is added only when it is whole, so this one comes before it.
    fn schema_of_cases(&mut self) -> Result<u32> {
        let terms = &mut self.terms;
        let (n, zero) = (terms.make(Head::Parameter(0), &[])?, terms.numeral(0)?);
        let y = terms.make(Head::Bound(Sort::Nat, 0), &[])?;
        let after_y = plus(terms, y, 1)?;
        let body = terms.identity(n, after_y)?;
        let right = vec![terms.identity(n, zero)?, terms.make(Head::Exists(Sort::Nat), &[body])?];
        let statement = Statement { left: Vec::new(), right };
        if let Some(known) = self.groups.iter().position(|group| group.statement == statement) {
            return Ok(known as u32);
        }
        let [_, step_goal] = self.case_goals(&statement)?;
        let after_n = plus(&mut self.terms, n, 1)?;
        let (base, trivial) = (self.reflexivity(zero)?, self.reflexivity(after_n)?);
        let step = self.unary(Rule::ExistsRight(step_goal.right[1], n), trivial)?;
        let name = self.terms.fresh_name("zero_or_successor");
        let label = Label { name, parameters: vec!["n".to_owned()] };
        let group = self.add_schema(label, statement, base, step)?;
        self.groups[group as usize].is_optional = true;
        Ok(group)
    }

    /// `given` ⊢ `wanted`, where A(from) rewrites to t = t, and A(to) to what is wanted.
    fn carry_trivial(
        &mut self,
        t: Term,
        (given, places): (Term, Term),
        [from, to]: [Term; 2],
        wanted: Term,
    ) -> Result<Derived> {
        let (line, trivial) = (self.reflexivity(t)?, self.terms.identity(t, t)?);
        let store = &mut self.terms.store;
        let (before, after) = (store.instantiate(places, from)?, store.instantiate(places, to)?);
        let line = self.rewrite(line, Right, trivial, before)?;
        let line = self.carry_to(line, given, places, to)?;
        self.rewrite(line, Right, after, wanted)
    }
}

fn plus(terms: &mut Terms, term: Term, count: u64) -> Result<Term> {
    terms.make(Head::Plus(count), &[term])
}

/// The x of an equation.
fn variable(terms: &mut Terms) -> Result<Term> {
    terms.make(Head::Slot(Sort::Nat, 0), &[])
}

/// Takes away a fixed number in one step of rewriting, however large that is.
fn minus(terms: &mut Terms, stride: u64) -> Result<Symbol> {
    helper(terms, &format!("peano_minus{stride}"), Sort::Nat, |terms, _| {
        let (zero, x) = (terms.numeral(0)?, variable(terms)?);
        in_strides(terms, stride, zero, x)
    })
}

/// It has 0 = 0 for ⊤, which would take one more extension.
fn is_zero(terms: &mut Terms) -> Result<Symbol> {
    helper(terms, "PeanoIsZero", Sort::Prop, |terms, _| {
        let (zero, x) = (terms.numeral(0)?, variable(terms)?);
        let (truth, after_x) = (terms.identity(zero, zero)?, plus(terms, x, 1)?);
        Ok(vec![(zero, truth), (after_x, terms.make(Head::Not, &[truth])?)])
    })
}

fn flips(terms: &mut Terms, stride: u64) -> Result<Symbol> {
    helper(terms, &format!("PeanoFlips{stride}"), Sort::Prop, |terms, flips| {
        let (zero, x) = (terms.numeral(0)?, variable(terms)?);
        let (truth, call) = (terms.identity(zero, zero)?, terms.apply(flips, &[x])?);
        let opposite = terms.make(Head::Not, &[call])?;
        in_strides(terms, stride, truth, opposite)
    })
}

/// The equations that give `below` for each number below the stride, and `above` for x + stride.
fn in_strides(
    terms: &mut Terms,
    stride: u64,
    below: Term,
    above: Term,
) -> Result<Vec<HelperEquation>> {
    let (mut equations, x) = (Vec::new(), variable(terms)?);
    for number in 0..if stride <= MOST_BASE_CASES { stride } else { 0 } {
        equations.push((terms.numeral(number)?, below));
    }
    equations.push((plus(terms, x, stride)?, above));
    Ok(equations)
}

/// The symbol on one number with these equations, under the first name that means nothing else.
fn helper(
    terms: &mut Terms,
    stem: &str,
    sort: Sort,
    build: impl Fn(&mut Terms, Symbol) -> Result<Vec<HelperEquation>>,
) -> Result<Symbol> {
    let arguments = [Sort::Nat];
    let equations = |terms: &mut Terms, symbol| -> Result<Vec<Equation>> {
        let equation = |terms: &mut Terms, (pattern, right): HelperEquation| {
            Ok(Equation { left: terms.apply(symbol, &[pattern])?, right })
        };
        build(terms, symbol)?.into_iter().map(|sides| equation(terms, sides)).collect()
    };
    let (mut name, mut attempt) = (stem.to_owned(), 0);
    while let Some(symbol) = terms.lookup(&name) {
        let known = terms.declaration(symbol);
        if (known.role, known.sort) == (Role::Defined, sort) && known.arguments[..] == arguments[..]
        {
            let wanted = equations(terms, symbol)?;
            if terms.declaration(symbol).equations[..] == wanted[..] {
                return Ok(symbol);
            }
        }
        attempt += 1;
        name = format!("{stem}_{attempt}");
    }
    let symbol = terms.declare(&name, Role::Defined, &arguments, sort)?;
    let equations = equations(terms, symbol)?;
    terms.define(symbol, &equations)?;
    Ok(symbol)
}
