//! Some terms, compiled to a list that computes their instances in normal form.

use std::slice;

use hashbrown::HashMap;
use silk_kernel::{Head, Role, Symbol, Term};
use smallvec::SmallVec;

use super::inputs::TemplateInput;
use crate::error::Result;
use crate::terms::Terms;
use crate::terms::dense::TermNumbers;

const BYTES_PER_SLOT: usize = 64;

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

/// Evaluates the calls in a recipe, and may use recipes for that.
pub(super) trait CallNormalizer {
    /// The normal form of the symbol over the values in these slots, which are normal.
    fn normal_form(
        &mut self,
        terms: &mut Terms,
        symbol: Symbol,
        slots: &[Slot],
        values: &[Term],
    ) -> Result<Term>;
}

/// How a value is computed from earlier ones.
enum Method {
    /// One of the values that the instance is given. For a schematic variable z, that is z(0).
    Given(u32),
    /// A given schematic variable, at an index.
    Schematic(u32, Slot),
    /// A defined symbol, whose call is normalised.
    Call(Symbol, Box<[Slot]>),
    Node(Head, Box<[Slot]>),
    // The commonest nodes get code of their own.
    Unary(Symbol, Slot),
    Binary(Head, [Slot; 2]),
}

#[derive(Default)]
pub(super) struct Recipe {
    /// For each slot, its value if that is constant, and otherwise any term.
    start: Vec<Term>,
    /// For each slot, the variables that are in its value whatever is given.
    fixed: Vec<Occurrences>,
    /// For the slots that are not constant, ascending.
    methods: Vec<(Slot, Method)>,
    /// What one evaluation counts against the work limit.
    cost: usize,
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

impl Method {
    fn of_node(terms: &Terms, head: Head, children: Vec<Slot>) -> Self {
        match (head, &children[..]) {
            (Head::Apply(symbol), _) if terms.declaration(symbol).role == Role::Defined => {
                Method::Call(symbol, children.into())
            }
            (Head::Apply(symbol), &[child]) => Method::Unary(symbol, child),
            (_, &[first, second]) => Method::Binary(head, [first, second]),
            _ => Method::Node(head, children.into()),
        }
    }

    fn operands(&self) -> &[Slot] {
        match self {
            Method::Given(_) => &[],
            Method::Schematic(_, slot) | Method::Unary(_, slot) => slice::from_ref(slot),
            Method::Call(_, slots) | Method::Node(_, slots) => slots,
            Method::Binary(_, slots) => slots,
        }
    }
}

impl Recipe {
    /// A recipe for the roots, and the slot of each of their subterms. The variables of an equation
    /// are given in their own order.
    pub(super) fn new(
        terms: &mut Terms,
        roots: Vec<Term>,
        given: &HashMap<TemplateInput, u32>,
    ) -> Result<(Recipe, TermNumbers)> {
        let (mut recipe, mut slots) = (Recipe::default(), TermNumbers::default());
        let mut is_constant = Vec::new();
        for term in terms.subterms(roots) {
            let (head, children) = terms.view(term);
            let children: Vec<Slot> = children.iter().map(|child| slots[child]).collect();
            terms.spend(4 + children.len())?;
            terms.keep(BYTES_PER_SLOT + size_of_val(&children[..]))?;
            let input = match head {
                Head::Parameter(number) => Some(TemplateInput::Parameter(number)),
                _ => terms.as_variable(term).map(TemplateInput::Variable),
            };
            let place = match head {
                Head::Slot(_, number) => Some(number),
                _ => input.and_then(|input| given.get(&input)).copied(),
            };
            let (mut value, mut fixed) = (term, Occurrences::default());
            let method = match (place, &children[..]) {
                (Some(given), &[index]) => Some(Method::Schematic(given, index)),
                (Some(given), _) => Some(Method::Given(given)),
                // The statement doesn't mention this parameter, so any value will do.
                _ if matches!(head, Head::Parameter(_)) => {
                    value = terms.numeral(0)?;
                    None
                }
                _ if children.iter().all(|&child| is_constant[child as usize]) => {
                    (value, fixed) = recipe.constant(terms, head, &children)?;
                    None
                }
                _ => {
                    fixed = own_occurrences(terms, head);
                    Some(Method::of_node(terms, head, children))
                }
            };
            let slot = recipe.start.len() as Slot;
            slots.insert(term, slot);
            is_constant.push(method.is_none());
            recipe.start.push(value);
            recipe.fixed.push(fixed);
            recipe.cost += 1 + method.as_ref().map_or(0, |method| method.operands().len());
            recipe.methods.extend(method.map(|method| (slot, method)));
        }
        Ok((recipe, slots))
    }

    fn constant(
        &self,
        terms: &mut Terms,
        head: Head,
        children: &[Slot],
    ) -> Result<(Term, Occurrences)> {
        let values: Vec<Term> = children.iter().map(|&child| self.start[child as usize]).collect();
        let value = terms.make(head, &values)?;
        let below = children.iter().map(|&child| self.fixed[child as usize]);
        let occurrences = below.fold(own_occurrences(terms, head), Occurrences::join);
        Ok((terms.store.normalize(value)?, occurrences))
    }

    /// Adds the value of each slot to `values`.
    pub(super) fn evaluate(
        &self,
        terms: &mut Terms,
        calls: &mut impl CallNormalizer,
        given: &[Term],
        values: &mut Vec<Term>,
    ) -> Result<()> {
        terms.spend(self.cost)?;
        let first = values.len();
        values.extend_from_slice(&self.start);
        let values = &mut values[first..];
        for (slot, method) in &self.methods {
            let value = |slot: Slot| values[slot as usize];
            values[*slot as usize] = match *method {
                Method::Given(place) => given[place as usize],
                Method::Schematic(place, index) => {
                    terms.make(terms.head(given[place as usize]), &[value(index)])?
                }
                Method::Call(symbol, ref slots) => {
                    calls.normal_form(terms, symbol, slots, values)?
                }
                Method::Node(head, ref slots) => node(terms, head, slots, values)?,
                Method::Unary(symbol, a) => terms.store.make(Head::Apply(symbol), &[value(a)])?,
                Method::Binary(head, [a, b]) => terms.store.make(head, &[value(a), value(b)])?,
            };
        }
        Ok(())
    }

    /// Sets `found` to the bounds for the value of each slot.
    pub(super) fn bound(&self, given: &[Occurrences], found: &mut Vec<Occurrences>) {
        found.clone_from(&self.fixed);
        for (slot, method) in &self.methods {
            let own = match *method {
                Method::Given(place) | Method::Schematic(place, _) => given[place as usize],
                _ => found[*slot as usize],
            };
            let below = method.operands().iter().map(|&operand| found[operand as usize]);
            found[*slot as usize] = below.fold(own, Occurrences::join);
        }
    }
}

/// The term with this head over the values in these slots.
#[inline(never)]
pub(super) fn node(terms: &mut Terms, head: Head, slots: &[Slot], values: &[Term]) -> Result<Term> {
    let value = |&slot: &Slot| values[slot as usize];
    match slots {
        [only] => terms.make(head, &[value(only)]),
        _ => terms.make(head, &slots.iter().map(value).collect::<SmallVec<[Term; 8]>>()),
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
