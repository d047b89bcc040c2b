//! What the parameters and variables of a case stand for. Nothing is substituted into a proof: a
//! term gets its value when an inference needs it.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Role, Sort, Symbol, Term};

use super::maps::{SharedMap, SharedMaps};
use crate::error::Result;
use crate::terms::Terms;
use crate::terms::dense::NumberedMap;
use crate::transform::unroll::TemplateInput;

/// Values for some parameters and variables. Scopes that were made alike are equal.
pub(super) type Scope = SharedMap;

/// A scope with this key leaves alone what it has no value for.
const IS_LITERAL: u32 = u32::MAX;
const BYTES_PER_SCOPE: usize = 32;

/// The last value that a term had, and the scope in which it had it, unless any will do.
type LastValue = Option<(Option<Scope>, Term)>;

pub(super) struct Scopes {
    maps: SharedMaps<Term>,
    known: NumberedMap<(Scope, u32, Term), Scope>,
    /// The scope for terms that are values already.
    pub(super) literal: Scope,
    /// By a term's index.
    last_values: Vec<LastValue>,
    /// The variables that have a meaning in the result.
    taken: HashSet<Symbol>,
    /// For a variable of a case that its statement lacks, the one that stands for it.
    strays: HashMap<Symbol, Symbol>,
    pending: Vec<Term>,
    children: Vec<Term>,
}

fn key_of(input: TemplateInput) -> u32 {
    match input {
        TemplateInput::Parameter(number) => number.wrapping_mul(2),
        TemplateInput::Variable(symbol) => 2 * symbol.0 + 1,
    }
}

/// The value of a schematic variable that stands for z. Any closed term t means z(k) := t for all k.
pub(super) fn schematic_value(terms: &mut Terms, variable: Symbol) -> Result<Term> {
    let any_index = terms.make(Head::Slot(Sort::Nat, 0), &[])?;
    terms.apply(variable, &[any_index])
}

impl Scopes {
    pub(super) fn new(terms: &mut Terms, taken: HashSet<Symbol>) -> Result<Self> {
        let (mut maps, zero) = (SharedMaps::new(), terms.numeral(0)?);
        let literal = maps.with(terms, Scope::default(), (IS_LITERAL, zero))?;
        let (known, last_values, strays, pending, children) = Default::default();
        Ok(Scopes { maps, known, literal, last_values, taken, strays, pending, children })
    }

    pub(super) fn with(
        &mut self,
        terms: &mut Terms,
        scope: Scope,
        (input, value): (TemplateInput, Term),
    ) -> Result<Scope> {
        let key = key_of(input);
        if let Some(known) = self.known.get(value.index(), (scope, key, value)) {
            return Ok(known);
        }
        terms.keep(BYTES_PER_SCOPE)?;
        let new = self.maps.with(terms, scope, (key, value))?;
        self.known.insert(value.index(), (scope, key, value), new);
        Ok(new)
    }

    /// The variable itself, if the result has no other use for it yet, and otherwise a new one.
    pub(super) fn unused(
        &mut self,
        terms: &mut Terms,
        like: Symbol,
        arguments: &[Sort],
    ) -> Result<Symbol> {
        let declaration = terms.declaration(like);
        if declaration.arguments == arguments && self.taken.insert(like) {
            return Ok(like);
        }
        let (stem, sort) = (terms.name(like).to_owned(), declaration.sort);
        terms.fresh_symbol(&stem, Role::Variable, arguments, sort)
    }

    /// The normal form of a term with the scope's values in it.
    pub(super) fn value(&mut self, terms: &mut Terms, scope: Scope, root: Term) -> Result<Term> {
        if self.last_values.len() <= root.index() {
            terms.keep((root.index() + 1 - self.last_values.len()) * size_of::<LastValue>())?;
            self.last_values.resize(root.index() + 1, None);
        }
        let known = |last: LastValue| last.filter(|last| last.0.is_none_or(|s| s == scope));
        self.pending.clear();
        let mut term = root;
        loop {
            if let Some((_, value)) = known(self.last_values[term.index()]) {
                match self.pending.pop() {
                    Some(next) => term = next,
                    None => return Ok(value),
                }
                continue;
            }
            self.children.clear();
            self.pending.push(term);
            let (before, mut depends) = (self.pending.len(), false);
            for &child in terms.children(term) {
                match known(self.last_values[child.index()]) {
                    Some((in_scope, value)) => {
                        self.children.push(value);
                        depends |= in_scope.is_some();
                    }
                    None => self.pending.push(child),
                }
            }
            terms.spend(1 + self.children.len())?;
            if self.pending.len() == before {
                let (value, is_input) = self.at_the_root(terms, scope, term)?;
                let in_scope = (depends || is_input).then_some(scope);
                self.last_values[term.index()] = Some((in_scope, value));
            }
            term = self.pending.pop().expect("the term itself is there");
        }
    }

    /// The value of a term, given those of its children, and whether the scope was asked for it.
    fn at_the_root(&mut self, terms: &mut Terms, scope: Scope, term: Term) -> Result<(Term, bool)> {
        let head = terms.head(term);
        let value = match head {
            Head::Parameter(number) => {
                return match self.maps.get(scope, key_of(TemplateInput::Parameter(number))) {
                    Some(value) => Ok((value, true)),
                    None if self.maps.get(scope, IS_LITERAL).is_some() => Ok((term, true)),
                    None => Ok((terms.numeral(0)?, true)),
                };
            }
            Head::Apply(symbol) if terms.declaration(symbol).role == Role::Variable => {
                let value = self.of_variable(terms, scope, symbol)?;
                return match self.children.is_empty() || terms.is_closed(value) {
                    true => Ok((value, true)),
                    false => Ok((terms.make(terms.head(value), &self.children)?, true)),
                };
            }
            Head::Forall(_) | Head::Exists(_) => terms.remake(term, &self.children)?,
            _ => terms.make(head, &self.children)?,
        };
        Ok((terms.store.normalize(value)?, false))
    }

    /// Any value will do for a variable that has none. A number becomes 0, at which links unroll.
    pub(super) fn of_variable(
        &mut self,
        terms: &mut Terms,
        scope: Scope,
        variable: Symbol,
    ) -> Result<Term> {
        if let Some(value) = self.maps.get(scope, key_of(TemplateInput::Variable(variable))) {
            return Ok(value);
        }
        let arguments = terms.declaration(variable).arguments.clone();
        let image = if self.maps.get(scope, IS_LITERAL).is_some() {
            variable
        } else if terms.declaration(variable).sort == Sort::Nat {
            return terms.numeral(0);
        } else if let Some(&image) = self.strays.get(&variable) {
            image
        } else {
            let image = self.unused(terms, variable, &arguments)?;
            self.strays.insert(variable, image);
            image
        };
        if arguments.is_empty() { terms.apply(image, &[]) } else { schematic_value(terms, image) }
    }
}
