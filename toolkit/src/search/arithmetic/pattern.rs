//! Quantified formulas and statements to link to, with a slot for each term that may be chosen.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::Left;
use silk_kernel::{Head, Leaf, Sort, Statement, Substitution, Symbol, Term};

use super::facts::flipped;
use super::forms::Forms;
use super::order::Relation;
use super::signature::{Operator, is_law};
use crate::error::Result;
use crate::proof::{Parts, Signed, parts};
use crate::search::SearchContext;
use crate::terms::Terms;

/// A set of slots, as bits.
pub(super) type Slots = u32;
/// The bit that stands for a bound variable, which is no slot.
const BOUND: Slots = 1 << 31;
const MOST_SLOTS: usize = 31;

pub(super) enum PatternOrigin {
    Quantifier(Signed),
    /// A group, or else the self link. The slots are its parameters, and then these variables.
    Link(Option<u32>, Vec<Symbol>),
}

/// A part of a pattern that shows what to put for its slots.
pub(super) struct Trigger {
    pub(super) term: Term,
    pub(super) slots: Slots,
    /// For an atomic formula, the truth value under which the instance says something.
    pub(super) truth: Option<bool>,
    /// Whether it is a comparison or a product, which match far too much.
    pub(super) is_weak: bool,
}

pub(super) struct SlotPattern {
    pub(super) origin: PatternOrigin,
    pub(super) sorts: Vec<Sort>,
    /// The sequent that holds for all values. For a quantifier, without the formula itself.
    pub(super) claims: Vec<Signed>,
    pub(super) triggers: Vec<Trigger>,
    /// What each of its instances costs beyond the terms in it.
    pub(super) surcharge: u32,
}

#[derive(Default)]
pub(super) struct Patterns {
    pub(super) all: Vec<Rc<SlotPattern>>,
    /// The links are the first ones.
    links: Option<usize>,
    quantifiers: HashMap<Term, usize>,
    slots: HashMap<Term, Slots>,
    /// By pattern and values, the sequent of an instance, or nothing once it is a fact.
    pub(super) instances: HashMap<(usize, Vec<Term>), Option<Vec<Signed>>>,
}

impl SlotPattern {
    /// Whether it is a lemma, and so need not bear on the goal at all.
    pub(super) fn is_lemma(&self) -> bool {
        matches!(self.origin, PatternOrigin::Link(Some(_), _))
    }
}

pub(super) fn link_at(
    terms: &mut Terms,
    (group, variables): (Option<u32>, &[Symbol]),
    values: &[Term],
) -> Result<Leaf> {
    let (indices, rest) = values.split_at(values.len() - variables.len());
    let mut by = Box::new(Substitution { indices: indices.to_vec(), ..Substitution::default() });
    by.terms = variables.iter().copied().zip(rest.iter().copied()).collect();
    Ok(match group {
        Some(group) => Leaf::Link(group, by),
        None => {
            by.indices.insert(0, terms.make(Head::Parameter(0), &[])?);
            Leaf::SelfLink(by)
        }
    })
}

impl Patterns {
    pub(super) fn slots(&mut self, terms: &Terms, term: Term) -> Slots {
        if let Some(&known) = self.slots.get(&term) {
            return known;
        }
        let slots = match terms.view(term) {
            (Head::Slot(_, number), _) => 1 << number,
            (Head::Bound(..), _) => BOUND,
            (_, children) => {
                crate::deeper(|| children.iter().fold(0, |all, &c| all | self.slots(terms, c)))
            }
        };
        self.slots.insert(term, slots);
        slots
    }

    /// The numbers of the patterns of the links.
    pub(super) fn links(&mut self, forms: &mut Forms, context: &SearchContext) -> Result<usize> {
        if self.links.is_none() {
            if let Some(invariant) = context.invariant {
                self.add_link(forms, None, invariant)?;
            }
            for &group in context.groups.iter().rev() {
                if !is_law(forms.terms(), group) && !forms.budget.is_spent() {
                    let statement = forms.proof.groups[group as usize].statement.clone();
                    self.add_link(forms, Some(group), &statement)?;
                }
            }
        }
        Ok(*self.links.get_or_insert(self.all.len()))
    }

    fn add_link(&mut self, forms: &mut Forms, group: Option<u32>, of: &Statement) -> Result<()> {
        let terms = &mut forms.proof.terms;
        let subterms = terms.subterms(of.formulas().map(|formula| formula.1));
        forms.budget.spend(16 * subterms.len() as u64);
        let after = |&t: &Term| if let Head::Parameter(n) = terms.head(t) { n + 1 } else { 0 };
        let mut unknowns = Vec::new();
        for number in u32::from(group.is_none())..subterms.iter().map(after).max().unwrap_or(0) {
            unknowns.push(terms.make(Head::Parameter(number), &[])?);
        }
        let mut variables = Vec::new();
        for &term in subterms.iter().filter(|&&term| terms.children(term).is_empty()) {
            variables.extend(terms.as_variable(term).inspect(|_| unknowns.push(term)));
        }
        let sorts = Vec::from_iter(unknowns.iter().map(|&unknown| terms.sort(unknown)));
        if sorts.len() > MOST_SLOTS || subterms.is_empty() {
            return Ok(());
        }
        let mut images = HashMap::new();
        for (number, (&unknown, &sort)) in (0..).zip(unknowns.iter().zip(&sorts)) {
            images.insert(unknown, terms.make(Head::Slot(sort, number), &[])?);
        }
        let claims = of.formulas().map(|(side, f)| Ok((side, terms.replace(f, &images)?)));
        let claims = claims.collect::<Result<Vec<Signed>>>()?;
        let surcharge = u32::from(group.is_some_and(|group| group < terms.library.visible));
        if group.is_none() || !self.is_decided(forms, &claims)? {
            let triggers = self.triggers(forms, &claims)?;
            let origin = PatternOrigin::Link(group, variables);
            self.all.push(Rc::new(SlotPattern { origin, sorts, claims, triggers, surcharge }));
        }
        Ok(())
    }

    /// Whether search needs no lemma for this: it is an identity of the ring, or linear.
    fn is_decided(&mut self, forms: &mut Forms, claims: &[Signed]) -> Result<bool> {
        for &(side, claim) in claims {
            if let Some((Relation::Equal, [s, t])) =
                forms.comparison(claim).filter(|_| side != Left)
                && forms.of(s)? == forms.of(t)?
            {
                return Ok(true);
            }
        }
        let terms = forms.terms();
        let has_numeral = |term, places: &[usize]| {
            places.iter().any(|&place| terms.as_numeral(terms.children(term)[place]).is_some())
        };
        let is_linear = |term: Term| match (terms.head(term), forms.operator(term)) {
            (_, Some(Operator::Multiply)) => has_numeral(term, &[0, 1]),
            (_, Some(Operator::Div | Operator::Mod)) => has_numeral(term, &[1]),
            (_, Some(operator)) => operator.is_decided(),
            (head, None) => !matches!(head, Head::Apply(_) | Head::Forall(_) | Head::Exists(_)),
        };
        Ok(terms.subterms(claims.iter().map(|claim| claim.1)).into_iter().all(is_linear))
    }

    /// The pattern of a true ∀ or a false ∃, which takes all such quantifiers at its root.
    pub(super) fn of_quantifier(&mut self, forms: &mut Forms, formula: Signed) -> Result<usize> {
        if let Some(&known) = self.quantifiers.get(&formula.1) {
            return Ok(known);
        }
        let (terms, mut body, mut sorts) = (&mut forms.proof.terms, formula.1, Vec::new());
        while let Some(sort) =
            instantiable(terms, (formula.0, body)).filter(|_| sorts.len() < MOST_SLOTS)
        {
            sorts.push(sort);
            body = terms.children(body)[0];
        }
        let body = terms.map_under_binders(body, |terms, term, depth| match terms.head(term) {
            Head::Bound(sort, index) if index >= depth[sort as usize] => {
                let mut slots = (0..sorts.len()).rev().filter(|&slot| sorts[slot] == sort);
                let slot =
                    slots.nth((index - depth[sort as usize]) as usize).expect("it is closed");
                terms.make(Head::Slot(sort, slot as u32), &[]).map(Some)
            }
            _ => Ok(terms.is_closed(term).then_some(term)),
        })?;
        let claims = vec![flipped((formula.0, body))];
        let (origin, triggers) =
            (PatternOrigin::Quantifier(formula), self.triggers(forms, &claims)?);
        self.quantifiers.insert(formula.1, self.all.len());
        self.all.push(Rc::new(SlotPattern { origin, sorts, claims, triggers, surcharge: 0 }));
        Ok(self.all.len() - 1)
    }

    fn triggers(&mut self, forms: &mut Forms, claims: &[Signed]) -> Result<Vec<Trigger>> {
        let (mut triggers, mut seen, mut pending) = (Vec::new(), HashSet::new(), claims.to_vec());
        while let Some((side, term)) = pending.pop() {
            let (slots, sort) = (self.slots(forms.terms(), term), forms.terms().sort(term));
            if slots & !BOUND == 0 || !seen.insert((side, term)) {
                continue;
            }
            forms.budget.spend(16);
            let (head, children) = forms.terms().view(term);
            match parts(side, (head, children)) {
                Parts::Together(_, parts) => pending.extend(parts),
                Parts::Apart(_, parts) => pending.extend(parts),
                _ if matches!(head, Head::Forall(_) | Head::Exists(_)) => {
                    pending.push((side, children[0]))
                }
                _ => pending.extend(children.iter().map(|&child| (Left, child))),
            }
            let operator = forms.operator(term);
            if slots & BOUND != 0
                || operator == Some(Operator::Add)
                || !matches!(head, Head::Apply(_) | Head::Equals(_))
                || (operator == Some(Operator::Multiply) && forms.of(term)?.degree() < 2)
            {
                continue;
            } else if sort == Sort::Nat && operator != Some(Operator::Multiply) {
                pending.extend(forms.of(term)?.atoms().map(|atom| (Left, atom)));
            }
            let is_weak = matches!(head, Head::Equals(_))
                || matches!(operator, Some(Operator::Multiply | Operator::Less | Operator::AtMost));
            let truth = (sort == Sort::Prop).then_some(side == Left);
            triggers.push(Trigger { term, slots, truth, is_weak });
        }
        Ok(triggers)
    }
}

/// The sort of the variable, if the formula holds of every term.
pub(super) fn instantiable(terms: &Terms, (side, formula): Signed) -> Option<Sort> {
    match (side == Left, terms.head(formula)) {
        (true, Head::Forall(sort)) | (false, Head::Exists(sort)) => Some(sort),
        _ => None,
    }
}
