//! Some terms, compiled to a list that computes their instances in normal form.

use std::ops::Range;

use hashbrown::HashMap;
use silk_kernel::{Head, Role, Symbol, Term};

use super::calls::Calls;
use super::template::Input;
use crate::dense::TermNumbers;
use crate::problem::Result;
use crate::terms::Terms;

/// The place of a value in the list.
pub(super) type Slot = u32;

/// Bounds on the variables in a value. Each variable of the schema has versions 0, 1, 2, …, of
/// which 0 is itself.
#[derive(Clone, Copy, Default)]
pub(super) struct Occurrences {
    /// A bit is set for each variable of which a version may occur. Variables share bits.
    bits: u64,
    versions_below: u32,
}

enum Ingredient {
    Constant(Term, Occurrences),
    /// One of the values that the instance is given. For a schematic variable z, that is z(0).
    Given(u32),
    /// A given schematic variable, at an index.
    Schematic(u32, Slot),
    Node {
        head: Head,
        children: Range<u32>,
        is_defined: bool,
    },
}

#[derive(Default)]
pub(super) struct Recipe {
    ingredients: Vec<Ingredient>,
    children: Vec<Slot>,
    /// For each slot, its value if that is constant, and otherwise any term.
    start: Vec<Term>,
    /// The slots that are not constant, ascending.
    varying: Vec<Slot>,
}

impl Occurrences {
    pub(super) fn of(variable: Symbol, version: u32) -> Self {
        Occurrences { bits: 1 << (variable.0 % u64::BITS), versions_below: version + 1 }
    }

    pub(super) fn join(self, other: Self) -> Self {
        Occurrences {
            bits: self.bits | other.bits,
            versions_below: self.versions_below.max(other.versions_below),
        }
    }

    /// A version of the variable that does not occur.
    pub(super) fn unused_version(self, variable: Symbol) -> u32 {
        if self.bits & Occurrences::of(variable, 0).bits == 0 { 0 } else { self.versions_below }
    }
}

impl Recipe {
    /// A recipe for the roots, and the slot of each of their subterms. The variables of an equation
    /// are given in their own order.
    pub(super) fn new(
        terms: &mut Terms,
        roots: Vec<Term>,
        given: &HashMap<Input, u32>,
    ) -> Result<(Recipe, TermNumbers)> {
        let (mut recipe, mut slots) = (Recipe::default(), TermNumbers::default());
        for term in terms.subterms(roots) {
            let (head, children) = terms.view(term);
            let children: Vec<Slot> = children.iter().map(|child| slots[child]).collect();
            terms.spend(4 + children.len())?;
            let input = match head {
                Head::Parameter(number) => Some(Input::Parameter(number)),
                _ => terms.as_variable(term).map(Input::Variable),
            };
            let place = match head {
                Head::Slot(_, number) => Some(number),
                _ => input.and_then(|input| given.get(&input)).copied(),
            };
            let ingredient = match (place, &children[..]) {
                (Some(given), &[index]) => Ingredient::Schematic(given, index),
                (Some(given), _) => Ingredient::Given(given),
                // The statement doesn't mention this parameter, so any value will do.
                _ if matches!(head, Head::Parameter(_)) => {
                    Ingredient::Constant(terms.numeral(0)?, Occurrences::default())
                }
                _ => recipe.node(terms, term, &children)?,
            };
            let slot = recipe.ingredients.len() as Slot;
            slots.insert(term, slot);
            if let Ingredient::Constant(value, _) = ingredient {
                recipe.start.push(value);
            } else {
                recipe.start.push(term);
                recipe.varying.push(slot);
            }
            recipe.ingredients.push(ingredient);
        }
        Ok((recipe, slots))
    }

    fn node(&mut self, terms: &mut Terms, term: Term, children: &[Slot]) -> Result<Ingredient> {
        let head = terms.head(term);
        let constant = |&child: &Slot| match self.ingredients[child as usize] {
            Ingredient::Constant(value, occurrences) => Some((value, occurrences)),
            _ => None,
        };
        if let Some((values, occurrences)) =
            children.iter().map(constant).collect::<Option<(Vec<_>, Vec<_>)>>()
        {
            let value = terms.make(head, &values)?;
            let occurrences =
                occurrences.into_iter().fold(own_occurrences(terms, head), Occurrences::join);
            return Ok(Ingredient::Constant(terms.store.normalize(value)?, occurrences));
        }
        let start = self.children.len() as u32;
        self.children.extend(children);
        let is_defined =
            matches!(head, Head::Apply(symbol) if terms.declaration(symbol).role == Role::Defined);
        Ok(Ingredient::Node { head, children: start..self.children.len() as u32, is_defined })
    }

    /// Adds the value of each slot to `values`.
    pub(super) fn evaluate(
        &self,
        terms: &mut Terms,
        calls: &mut Calls,
        given: &[Term],
        values: &mut Vec<Term>,
    ) -> Result<()> {
        let first = values.len();
        terms.spend(self.ingredients.len() + self.children.len())?;
        values.extend_from_slice(&self.start);
        for &slot in &self.varying {
            values[first + slot as usize] = match &self.ingredients[slot as usize] {
                Ingredient::Constant(value, _) => *value,
                Ingredient::Given(place) => given[*place as usize],
                Ingredient::Schematic(place, index) => terms
                    .make(terms.head(given[*place as usize]), &[values[first + *index as usize]])?,
                Ingredient::Node { head, children, is_defined } => {
                    let value = |slot: Slot| values[first + slot as usize];
                    match (*head, self.children_in(children)) {
                        // The commonest nodes get code of their own.
                        (Head::Apply(symbol), &[a]) if !is_defined => {
                            terms.store.make(Head::Apply(symbol), &[value(a)])?
                        }
                        (head, &[a, b]) if !is_defined => {
                            terms.store.make(head, &[value(a), value(b)])?
                        }
                        (head, children) => {
                            let end = values.len();
                            for &child in children {
                                values.push(values[first + child as usize]);
                            }
                            let value = match head {
                                Head::Apply(symbol) if *is_defined => {
                                    calls.normal_form(terms, symbol, values, end)?
                                }
                                _ => terms.make(head, &values[end..])?,
                            };
                            values.truncate(end);
                            value
                        }
                    }
                }
            };
        }
        Ok(())
    }

    /// Sets `found` to the bounds for the value of each slot.
    pub(super) fn bound(&self, terms: &Terms, given: &[Occurrences], found: &mut Vec<Occurrences>) {
        found.clear();
        for ingredient in &self.ingredients {
            found.push(match ingredient {
                Ingredient::Constant(_, occurrences) => *occurrences,
                Ingredient::Given(place) => given[*place as usize],
                Ingredient::Schematic(place, index) => {
                    given[*place as usize].join(found[*index as usize])
                }
                Ingredient::Node { head, children, .. } => {
                    let children =
                        self.children_in(children).iter().map(|&child| found[child as usize]);
                    children.fold(own_occurrences(terms, *head), Occurrences::join)
                }
            });
        }
    }

    fn children_in(&self, range: &Range<u32>) -> &[Slot] {
        &self.children[range.start as usize..range.end as usize]
    }
}

fn own_occurrences(terms: &Terms, head: Head) -> Occurrences {
    match head {
        Head::Apply(symbol) if terms.declaration(symbol).role == Role::Variable => {
            Occurrences::of(symbol, 0)
        }
        _ => Occurrences::default(),
    }
}
