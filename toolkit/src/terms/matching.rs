//! One-way matching: the values that make a pattern equal to a term.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Substitution, Symbol, Term};

use super::Terms;
use crate::error::Result;

/// The values found so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bindings {
    /// For each unknown without arguments, such as a free variable or a parameter.
    pub(crate) terms: HashMap<Term, Term>,
    /// For each unknown schematic variable.
    pub(crate) schematic: HashMap<Symbol, Symbol>,
}

impl Bindings {
    /// Adds the values of these variables, except for those that stay as they are.
    pub(crate) fn add_to<'a>(
        &self,
        terms: &mut Terms,
        by: &mut Substitution,
        variables: impl Iterator<Item = &'a Symbol>,
    ) -> Result<()> {
        for &variable in variables {
            if let Some(&other) = self.schematic.get(&variable) {
                by.schematic.extend((other != variable).then_some((variable, other)));
            } else {
                let term = terms.apply(variable, &[])?;
                let value = self.terms.get(&term).filter(|&&value| value != term);
                by.terms.extend(value.map(|&value| (variable, value)));
            }
        }
        Ok(())
    }
}

impl Terms {
    /// Extends the bindings so that the pattern becomes the target, and says whether that is
    /// possible. Values are closed. If it isn't possible, the bindings may be half extended.
    pub(crate) fn matches(
        &mut self,
        pattern: Term,
        target: Term,
        is_unknown: &dyn Fn(Head) -> bool,
        bindings: &mut Bindings,
    ) -> Result<bool> {
        let (mut pairs, mut seen) = (vec![(pattern, target)], HashSet::new());
        while let Some((pattern, target)) = pairs.pop() {
            self.spend(2)?;
            let (wanted, found) = (self.head(pattern), self.head(target));
            let is_leaf = self.children(pattern).is_empty();
            let fits = match (wanted, found) {
                _ if self.sort(pattern) != self.sort(target) => false,
                _ if is_leaf && is_unknown(wanted) => {
                    self.is_closed(target)
                        && *bindings.terms.entry(pattern).or_insert(target) == target
                }
                (Head::Plus(needed), Head::Plus(count)) if needed < count => {
                    let rest =
                        self.make(Head::Plus(count - needed), &[self.children(target)[0]])?;
                    pairs.push((self.children(pattern)[0], rest));
                    continue;
                }
                (Head::Apply(unknown), Head::Apply(other)) if is_unknown(wanted) => {
                    self.as_variable(target).is_some()
                        && !self.children(target).is_empty()
                        && *bindings.schematic.entry(unknown).or_insert(other) == other
                }
                _ => wanted == found,
            };
            if !fits {
                return Ok(false);
            }
            if !is_leaf && seen.insert((pattern, target)) {
                pairs.extend(
                    self.children(pattern)
                        .iter()
                        .copied()
                        .zip(self.children(target).iter().copied()),
                );
            }
        }
        Ok(true)
    }
}
