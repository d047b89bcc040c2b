//! Normal forms of calls to defined symbols, without storing the terms on the way.
//!
//! One level of a chain mostly needs a call whose recursive calls the level before has just made.
//! So a few equations are applied here, over a small cache of recent results. Whatever else is
//! needed, the kernel normalises.

use std::rc::Rc;

use hashbrown::HashMap;
use silk_kernel::{Head, Symbol, Term};

use super::recipe::{Recipe, Slot};
use crate::problem::Result;
use crate::terms::Terms;

const CACHE_BITS: u32 = 10;
const MOST_ARGUMENTS: usize = 4;
/// How deep calls may nest here. This bounds the call stack.
const DEEPEST: usize = 4;

type Call = (Symbol, [Option<Term>; MOST_ARGUMENTS]);

pub(super) struct Calls {
    recent: Vec<Option<(Call, Term)>>,
    /// The right sides that have been used, each with the slot of its root.
    recipes: HashMap<Term, Rc<(Recipe, Slot)>>,
    depth: usize,
}

impl Calls {
    pub(super) fn new() -> Self {
        Calls { recent: vec![None; 1 << CACHE_BITS], recipes: HashMap::new(), depth: 0 }
    }

    /// The normal form of the symbol over `values[first..]`, which are normal. It may add values.
    pub(super) fn normal_form(
        &mut self,
        terms: &mut Terms,
        symbol: Symbol,
        values: &mut Vec<Term>,
        first: usize,
    ) -> Result<Term> {
        let arguments = &values[first..];
        if arguments.len() > MOST_ARGUMENTS {
            return by_the_kernel(terms, symbol, arguments);
        }
        let call = (symbol, std::array::from_fn(|place| arguments.get(place).copied()));
        let place = place_in_cache(symbol, arguments);
        if let Some((_, normal)) = self.recent[place].filter(|recent| recent.0 == call) {
            return Ok(normal);
        }
        let mut slots = [None; MOST_ARGUMENTS];
        let right =
            if self.depth < DEEPEST { select(terms, symbol, arguments, &mut slots)? } else { None };
        let normal = match right {
            Some(right) => self.evaluate(terms, right, slots, values)?,
            None => by_the_kernel(terms, symbol, arguments)?,
        };
        self.recent[place] = Some((call, normal));
        Ok(normal)
    }

    fn evaluate(
        &mut self,
        terms: &mut Terms,
        right: Term,
        slots: [Option<Term>; MOST_ARGUMENTS],
        values: &mut Vec<Term>,
    ) -> Result<Term> {
        let compiled = match self.recipes.get(&right) {
            Some(compiled) => Rc::clone(compiled),
            None => {
                let (recipe, slots) = Recipe::new(terms, vec![right], &HashMap::new())?;
                Rc::clone(self.recipes.entry(right).or_insert(Rc::new((recipe, slots[&right]))))
            }
        };
        let (recipe, root) = &*compiled;
        // The right side uses no slot that the left side lacks, so any term can fill those.
        let given = slots.map(|slot| slot.unwrap_or(right));
        let first = values.len();
        self.depth += 1;
        let outcome = recipe.evaluate(terms, self, &given, values);
        self.depth -= 1;
        outcome.map(|()| values[first + *root as usize])
    }
}

fn place_in_cache(symbol: Symbol, arguments: &[Term]) -> usize {
    let words = arguments.iter().map(|argument| argument.index() as u64).chain([symbol.0.into()]);
    let hash = words.fold(0, |hash: u64, word| (hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    (hash >> (u64::BITS - CACHE_BITS)) as usize
}

fn by_the_kernel(terms: &mut Terms, symbol: Symbol, arguments: &[Term]) -> Result<Term> {
    let call = terms.apply(symbol, arguments)?;
    Ok(terms.store.normalize(call)?)
}

/// The right side of an equation that applies, with the values of its variables. It finds only
/// equations whose patterns are variables, numerals and `v + k`.
fn select(
    terms: &mut Terms,
    symbol: Symbol,
    arguments: &[Term],
    slots: &mut [Option<Term>; MOST_ARGUMENTS],
) -> Result<Option<Term>> {
    // An argument with a loose index would have to be shifted under the right side's quantifiers.
    if !arguments.iter().all(|&argument| terms.is_closed(argument)) {
        return Ok(None);
    }
    'equations: for number in 0..terms.declaration(symbol).equations.len() {
        terms.spend(1)?;
        let equation = terms.declaration(symbol).equations[number];
        for (place, &argument) in arguments.iter().enumerate() {
            let pattern = terms.children(equation.left)[place];
            let (variable, needed) = terms.split_plus(pattern);
            let Head::Slot(_, slot) = terms.head(variable) else {
                if pattern == argument { continue } else { continue 'equations }
            };
            let value = match (needed, terms.split_plus(argument)) {
                (0, _) => argument,
                (_, (base, count)) if needed <= count => {
                    terms.make(Head::Plus(count - needed), &[base])?
                }
                _ => continue 'equations,
            };
            slots[slot as usize] = Some(value);
        }
        return Ok(Some(equation.right));
    }
    Ok(None)
}
