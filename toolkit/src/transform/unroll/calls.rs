//! Normal forms of calls to defined symbols, without storing the terms on the way.
//!
//! One level of a chain mostly needs a call whose recursive calls the level before has just made.
//! So a few equations are applied here, over a small cache of recent results. Whatever else is
//! needed, the kernel normalises.

use std::array;
use std::cell::OnceCell;
use std::rc::Rc;

use hashbrown::HashMap;
use silk_kernel::{Head, Symbol, Term};

use super::recipe::{CallNormalizer, Recipe, Slot, node};
use crate::error::Result;
use crate::terms::Terms;

const CACHE_BITS: u32 = 10;
const MOST_ARGUMENTS: usize = 4;
/// How deep calls may nest here. This bounds the call stack.
const DEEPEST: usize = 4;

/// The arguments of a call, padded with copies of the first.
type Arguments = [Term; MOST_ARGUMENTS];

enum Pattern {
    /// `v + k`, where the variable has this number and k may be 0.
    AtLeast(u32, u64),
    /// Any other pattern matches here only as it stands.
    Exactly(Term),
}

struct Equation {
    patterns: Vec<Pattern>,
    right: Term,
    /// With the slot of the root. It waits for the first use, as compiling it normalises.
    recipe: OnceCell<(Recipe, Slot)>,
}

pub(super) struct Calls {
    recent: Vec<Option<(Symbol, Arguments, Term)>>,
    /// By the number of a symbol that has been called.
    definitions: Vec<Option<Rc<[Equation]>>>,
    /// Room for the values of each further level of nesting. When none is left, the kernel goes on.
    spare: Vec<Vec<Term>>,
}

impl CallNormalizer for Calls {
    #[inline(never)]
    fn normal_form(
        &mut self,
        terms: &mut Terms,
        symbol: Symbol,
        slots: &[Slot],
        values: &[Term],
    ) -> Result<Term> {
        if !(1..=MOST_ARGUMENTS).contains(&slots.len()) {
            return by_the_kernel(terms, symbol, slots, values);
        }
        let arguments = array::from_fn(|i| values[*slots.get(i).unwrap_or(&slots[0]) as usize]);
        let place = place_in_cache(symbol, arguments);
        if let Some((other, others, normal)) = self.recent[place]
            && other == symbol
            && others.into_iter().zip(arguments).all(|(a, b)| a == b)
        {
            return Ok(normal);
        }
        let normal = match self.by_an_equation(terms, symbol, &arguments[..slots.len()])? {
            Some(normal) => normal,
            None => by_the_kernel(terms, symbol, slots, values)?,
        };
        self.recent[place] = Some((symbol, arguments, normal));
        Ok(normal)
    }
}

impl Calls {
    pub(super) fn new() -> Self {
        let (recent, spare) = (vec![None; 1 << CACHE_BITS], vec![Vec::new(); DEEPEST]);
        Calls { recent, definitions: Vec::new(), spare }
    }

    #[inline(never)]
    fn by_an_equation(
        &mut self,
        terms: &mut Terms,
        symbol: Symbol,
        arguments: &[Term],
    ) -> Result<Option<Term>> {
        // An argument with a loose index would have to be shifted under the right side's quantifiers.
        if self.spare.is_empty() || !arguments.iter().all(|&argument| terms.is_closed(argument)) {
            return Ok(None);
        }
        // The right side uses no variable that the left side lacks, so any term can fill those.
        let mut given = [arguments[0]; MOST_ARGUMENTS];
        for equation in self.definition(terms, symbol)?.iter() {
            if equation.applies(terms, arguments, &mut given)? {
                let (recipe, root) = equation.recipe(terms)?;
                let mut values = self.spare.pop().unwrap_or_default();
                values.clear();
                recipe.evaluate(terms, self, &given, &mut values)?;
                let normal = values[*root as usize];
                self.spare.push(values);
                return Ok(Some(normal));
            }
        }
        Ok(None)
    }

    fn definition(&mut self, terms: &mut Terms, symbol: Symbol) -> Result<Rc<[Equation]>> {
        let number = symbol.0 as usize;
        if let Some(Some(known)) = self.definitions.get(number) {
            return Ok(Rc::clone(known));
        }
        terms.spend(MOST_ARGUMENTS * terms.declaration(symbol).equations.len())?;
        let equations = terms.declaration(symbol).equations.iter();
        let equations = equations.map(|equation| Equation::new(terms, equation)).collect();
        self.definitions.resize(self.definitions.len().max(number + 1), None);
        Ok(Rc::clone(self.definitions[number].insert(equations)))
    }
}

impl Equation {
    fn new(terms: &Terms, equation: &silk_kernel::Equation) -> Self {
        let pattern = |&pattern: &Term| {
            let (base, count) = terms.split_plus(pattern);
            match terms.head(base) {
                Head::Slot(_, variable) => Pattern::AtLeast(variable, count),
                _ => Pattern::Exactly(pattern),
            }
        };
        let patterns = terms.children(equation.left).iter().map(pattern).collect();
        Equation { patterns, right: equation.right, recipe: OnceCell::new() }
    }

    /// Whether the arguments match. If so, `given` has the values of its variables.
    fn applies(
        &self,
        terms: &mut Terms,
        arguments: &[Term],
        given: &mut Arguments,
    ) -> Result<bool> {
        terms.spend(1)?;
        for (pattern, &argument) in self.patterns.iter().zip(arguments) {
            match *pattern {
                Pattern::Exactly(term) if term == argument => {}
                Pattern::Exactly(_) => return Ok(false),
                Pattern::AtLeast(variable, 0) => given[variable as usize] = argument,
                Pattern::AtLeast(variable, least) => {
                    let (base, count) = terms.split_plus(argument);
                    let Some(rest) = count.checked_sub(least) else { return Ok(false) };
                    given[variable as usize] = terms.store.make(Head::Plus(rest), &[base])?;
                }
            }
        }
        Ok(true)
    }

    fn recipe(&self, terms: &mut Terms) -> Result<&(Recipe, Slot)> {
        if let Some(compiled) = self.recipe.get() {
            return Ok(compiled);
        }
        let (recipe, slots) = Recipe::new(terms, vec![self.right], &HashMap::new())?;
        Ok(self.recipe.get_or_init(|| (recipe, slots[&self.right])))
    }
}

fn place_in_cache(symbol: Symbol, arguments: Arguments) -> usize {
    let mix = |mixed: u64, argument: &Term| mixed.rotate_left(13) ^ argument.index() as u64;
    let hash = arguments.iter().fold(symbol.0.into(), mix).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (hash >> (u64::BITS - CACHE_BITS)) as usize
}

fn by_the_kernel(
    terms: &mut Terms,
    symbol: Symbol,
    slots: &[Slot],
    values: &[Term],
) -> Result<Term> {
    let call = node(terms, Head::Apply(symbol), slots, values)?;
    Ok(terms.store.normalize(call)?)
}
