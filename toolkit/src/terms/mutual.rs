//! Definitions that use each other, as one symbol with a tag.
//!
//! Statement hashes cover what this makes, so `spec/mutual.md` fixes it for good.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use silk_certs::{is_valid_name, spell_name};
use silk_kernel::{Equation, EquationFault, Error, Head, Role, Sort, Symbol, Term};

use super::Terms;
use super::define::require_same_equations;
use crate::error::{Failure, Result};

/// What stands between the names of the members in that of their tagged symbol.
const JOINER: &str = "&";

/// One of the symbols that are defined together.
#[derive(Clone, Copy)]
pub(crate) struct MutualMember<'a> {
    pub(crate) name: &'a str,
    /// An uninterpreted symbol with its sorts, which the equations have in its place.
    pub(crate) stand_in: Symbol,
}

/// An application of a member on the right side of an equation.
struct MutualCall {
    equation: u32,
    from: usize,
    to: usize,
    /// The call, and the left side.
    terms: (Term, Term),
}

impl Terms {
    /// Declares and defines the members, which must all have the same sorts, and returns their
    /// symbols. One that is already defined alike is reused.
    ///
    /// The equations are as for [`Terms::define`], and each left side applies a stand-in. A faulty
    /// one fails as `Error::Equation`, with its place in the list.
    pub(crate) fn define_together(
        &mut self,
        members: &[MutualMember],
        equations: &[Equation],
    ) -> Result<Vec<Symbol>> {
        let (arguments, sort) = self.common_sorts(members)?;
        if !is_valid_name(&Vec::from_iter(members.iter().map(|member| member.name)).join(JOINER)) {
            return Err(Failure::declined(
                "the names of definitions that use each other are too long together: with one \
                 byte between each two, they may have 255 bytes",
            ));
        }
        let numbers = HashMap::from_iter(members.iter().map(|m| Head::Apply(m.stand_in)).zip(0..));
        let is_level =
            |call: &MutualCall| self.children(call.terms.0) == self.children(call.terms.1);
        let (level, others): (Vec<_>, Vec<_>) =
            self.mutual_calls(&numbers, equations)?.into_iter().partition(is_level);
        let by_tag = members_by_tag(members, &level)?;
        let mut tags = vec![0; members.len()];
        by_tag.iter().zip(0..).for_each(|(&member, tag)| tags[member] = tag);
        let name = Vec::from_iter(by_tag.iter().map(|&member| members[member].name)).join(JOINER);
        // The tag comes last in the order, so it decides only between equal arguments.
        let order =
            self.argument_order(others.iter().map(|c| c.terms).collect(), arguments.len())?;
        let order = Vec::from_iter(order.iter().map(|position| position + 1).chain([0]));

        let with_tag = [&[Sort::Nat], &arguments[..]].concat();
        let tagged = self.define_once(&name, (&with_tag, sort), &order, |terms, tagged| {
            let sides = Vec::from_iter(equations.iter().flat_map(|e| [e.left, e.right]));
            let sides = terms.map(&sides, |terms, term, children| {
                match numbers.get(&terms.head(term)) {
                    Some(&member) => terms.apply_tagged(tagged, tags[member], children),
                    None => terms.remake(term, children),
                }
            })?;
            let pairs = sides.chunks(2).map(|pair| Equation { left: pair[0], right: pair[1] });
            Ok(pairs.chain(terms.for_other_tags(tagged, members.len())?).collect())
        });
        let tagged = tagged.map_err(|failure| match failure.kernel_error() {
            Some(_) => failure,
            None => Failure::rejected(format!(
                "the symbol {} clashes: another file has it, or one that is defined together \
                 with it, with other sorts or equations",
                spell_name(members[0].name)
            )),
        })?;
        let slots = self.slots(&arguments)?;
        let define = |(member, tag): (&MutualMember, u64)| {
            self.define_once(member.name, (&arguments, sort), &[], |terms, symbol| {
                let left = terms.apply(symbol, &slots)?;
                Ok(vec![Equation { left, right: terms.apply_tagged(tagged, tag, &slots)? }])
            })
        };
        members.iter().zip(tags).map(define).collect()
    }

    /// The sorts of the arguments and of the value, which the members must share.
    pub(crate) fn common_sorts(&self, members: &[MutualMember]) -> Result<(Vec<Sort>, Sort)> {
        let sorts = |member: &MutualMember| {
            let declaration = self.declaration(member.stand_in);
            (declaration.arguments.clone(), declaration.sort)
        };
        let Some(odd) = members.iter().find(|&member| sorts(member) != sorts(&members[0])) else {
            return Ok(sorts(&members[0]));
        };
        let [odd, first] = [odd.name, members[0].name].map(spell_name);
        Err(Failure::rejected(format!(
            "{odd} is defined together with {first}, so it needs the same sorts, for its \
             arguments and its value"
        )))
    }

    fn mutual_calls(
        &self,
        numbers: &HashMap<Head, usize>,
        equations: &[Equation],
    ) -> Result<Vec<MutualCall>> {
        let mut calls = Vec::new();
        for (&Equation { left, right }, equation) in equations.iter().zip(0..) {
            let wrong = Error::Equation(equation, EquationFault::WrongSymbol);
            let from = *numbers.get(&self.head(left)).ok_or(wrong)?;
            calls.extend(self.subterms([right]).into_iter().filter_map(|call| {
                let to = *numbers.get(&self.head(call))?;
                Some(MutualCall { equation, from, to, terms: (call, left) })
            }));
        }
        Ok(calls)
    }

    /// Defines a symbol, unless one of this name is there with the same sorts and equations.
    fn define_once(
        &mut self,
        name: &str,
        (arguments, sort): (&[Sort], Sort),
        order: &[u32],
        equations: impl FnOnce(&mut Terms, Symbol) -> Result<Vec<Equation>>,
    ) -> Result<Symbol> {
        let is_alike = |&symbol: &Symbol| {
            let known = self.declaration(symbol);
            (known.role, &known.arguments[..], known.sort) == (Role::Defined, arguments, sort)
        };
        if let Some(symbol) = self.lookup(name).filter(is_alike) {
            let equations = equations(self, symbol)?;
            return require_same_equations(self, symbol, &equations).map(|()| symbol);
        }
        let symbol = self.declare(name, Role::Defined, arguments, sort)?;
        let outcome = equations(self, symbol).and_then(|all| Ok(self.store.define(&all, order)?));
        if outcome.is_err() {
            // The store must be at rest for what is checked next.
            let _ = self.store.define(&[], &[]);
        }
        outcome.map(|()| symbol)
    }

    /// A value for the tags of no member, so that total members make a total symbol.
    fn for_other_tags(&mut self, tagged: Symbol, members: usize) -> Result<Option<Equation>> {
        let declaration = self.declaration(tagged).clone();
        let right = match declaration.sort {
            Sort::Nat => self.numeral(0)?,
            Sort::Prop => self.make(Head::False, &[])?,
            Sort::Ind => return Ok(None),
        };
        let mut patterns = self.slots(&declaration.arguments)?;
        patterns[0] = self.make(Head::Plus(members as u64), &[patterns[0]])?;
        Ok(Some(Equation { left: self.apply(tagged, &patterns)?, right }))
    }

    fn slots(&mut self, sorts: &[Sort]) -> Result<Vec<Term>> {
        sorts.iter().zip(0..).map(|(&sort, at)| self.make(Head::Slot(sort, at), &[])).collect()
    }

    fn apply_tagged(&mut self, tagged: Symbol, tag: u64, arguments: &[Term]) -> Result<Term> {
        let tag = self.numeral(tag)?;
        self.apply(tagged, &[&[tag], arguments].concat())
    }

    /// Whether the second term is the first with tagged symbols in the place of their members.
    pub(crate) fn is_only_tagged(&self, plain: Term, tagged: Term) -> bool {
        self.untagged(&[tagged]).is_some_and(|(_, images)| images == [plain])
    }

    /// For a person: a copy of the terms, and in it the roots with members in the place of their
    /// tagged symbols. There is none if the roots need no change.
    pub(crate) fn untagged(&self, roots: &[Term]) -> Option<(Terms, Vec<Term>)> {
        let is_tagged =
            |term| matches!(self.head(term), Head::Apply(f) if self.name(f).contains(JOINER));
        self.subterms(roots.iter().copied()).into_iter().find(|&term| is_tagged(term))?;
        let mut members = HashMap::new();
        for declaration in self.store.symbols() {
            if let [Equation { left, right }] = declaration.equations[..]
                && let (tagged, [tag, rest @ ..]) = self.view(right)
                && is_tagged(right)
                && rest == self.children(left)
            {
                members.entry((tagged, *tag)).or_insert(self.head(left));
            }
        }
        let mut copy = self.clone();
        let images = copy.map(roots, |terms, term, children| {
            match children.first().and_then(|&tag| members.get(&(terms.head(term), tag))) {
                Some(&member) => terms.make(member, &children[1..]),
                None => terms.remake(term, children),
            }
        });
        images.ok().filter(|images| images != roots).map(|images| (copy, images))
    }
}

/// The next tag goes to the first by name of those whose calls with equal arguments, `level`, all
/// go to members that have theirs.
fn members_by_tag(members: &[MutualMember], level: &[MutualCall]) -> Result<Vec<usize>> {
    let mut waiting = BTreeSet::from_iter(members.iter().map(|member| member.name).zip(0..));
    let (mut open, mut by_tag) = (Vec::from_iter(level), Vec::new());
    while let Some(&(_, first)) = waiting.first() {
        let call_of = |member| open.iter().find(|call| call.from == member);
        let Some(&next) = waiting.iter().find(|entry| call_of(entry.1).is_none()) else {
            // Every member has a call, and after as many calls as members one is on a cycle.
            let calls = std::iter::successors(call_of(first), |call| call_of(call.to));
            let cycle = calls.skip(members.len()).take(members.len());
            let equation = cycle.map(|call| call.equation).min().unwrap_or_default();
            return Err(Error::Equation(equation, EquationFault::NotDecreasing).into());
        };
        waiting.remove(&next);
        open.retain(|call| call.to != next.1);
        by_tag.push(next.1);
    }
    Ok(by_tag)
}
