//! The ways in which a case is made large, so that it lands on either side of a threshold.
//!
//! Each case is large in a way or two, or in none. The sizes are no copy of the kernel's constants:
//! they lie around the powers of two, and anywhere between the small ones.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Role, Sort, Symbol};

use super::derivation::Derivation;
use super::terms::Scope;
use super::{Damage, Generator};
use crate::dice::Dice;
use crate::expr::{Expr, deeper};
use crate::script::Script;
use crate::theory::Declaration;

/// The default is the plainest scale, which takes no choices.
#[derive(Default)]
pub(super) struct Scale {
    /// Whether damage may use huge numbers, and a valid case unusual orders.
    pub(super) is_wild: bool,
    /// A case has one fault at most, so brief ones try more faults in the same time.
    is_brief: bool,
    /// These are added to small numbers, so that some agree in their low bits.
    pub(super) numbers: Vec<u64>,
    /// Parameters beyond the first few.
    pub(super) parameters: Vec<u32>,
    /// Idle groups, and idle places on the shelf.
    pub(super) churn: usize,
    arity: usize,
    /// Connectives or quantifiers around a formula, or functions around a term.
    layers: usize,
    /// Formulas in a sequent.
    width: usize,
    equations: usize,
    variables: usize,
    /// Idle symbols.
    gap: usize,
    padding: usize,
    has_long_names: bool,
    /// The function that is applied again and again.
    tower: Option<Symbol>,
}

/// The largest are dear, and so they are rare.
fn magnitude(dice: &mut Dice) -> usize {
    match dice.below(64) {
        0..30 => 3 + dice.below(8),
        30..46 => 10 + dice.below(26),
        46..58 => 31 + dice.below(5),
        58..62 => 62 + dice.below(6),
        62 => 126 + dice.below(5),
        _ => 254 + dice.below(6),
    }
}

/// A little below a power of two, so that the numbers on its two sides agree in their low bits.
fn gap(dice: &mut Dice) -> usize {
    dice.among([8, 8, 16, 32, 32, 64, 256, 256]) - dice.below(5)
}

fn large_number(dice: &mut Dice) -> u64 {
    let edge = match dice.below(32) {
        0..8 => 1 << 24,
        8..14 => 1 << 32,
        14..18 => 0,
        18..21 => 1 << 63,
        21..24 => dice.among([251, 256]),
        24..27 => magnitude(dice) as u64,
        // The kernel keeps a list as long as such a numeral, which takes a while.
        27 if dice.one_in(4) => 1 << 20,
        _ => dice.modulus(),
    };
    edge.wrapping_sub(dice.among([0, 0, 1, 2, 3]))
}

impl Scale {
    pub(super) fn any(dice: &mut Dice) -> Scale {
        let mut scale = Scale { is_wild: true, is_brief: !dice.one_in(8), ..Scale::default() };
        scale.variables = dice.among([0, 0, 2, 3]);
        for _ in 0..dice.among([0, 0, 0, 1, 1, 1, 2, 2]) {
            match dice.below(16) {
                0..3 => scale.numbers.extend((0..=dice.below(2)).map(|_| large_number(dice))),
                3..6 => scale.layers = magnitude(dice),
                6 | 7 => scale.arity = magnitude(dice),
                8 | 9 => scale.width = magnitude(dice).max(magnitude(dice)),
                10 => {
                    let far =
                        if dice.one_in(3) { large_number(dice) } else { magnitude(dice) as u64 };
                    scale.parameters =
                        (0..3).map(|more| (far as u32).saturating_add(more).max(3)).collect();
                }
                11 => scale.equations = magnitude(dice).min(40),
                12 => (scale.variables, scale.gap) = (magnitude(dice).min(12), gap(dice)),
                13 => scale.churn = gap(dice),
                14 => scale.padding = magnitude(dice) * dice.among([1, 8]),
                _ => scale.has_long_names = true,
            }
        }
        scale
    }

    /// A derivation stops growing when its sequent has this many nodes.
    pub(super) fn large_sequent(&self) -> u32 {
        (160 + 6 * self.layers + 4 * self.arity + 4 * self.width) as u32
    }

    /// The bound on the number of groups, of further symbols or of inferences.
    pub(super) fn bound(&self, usual: usize) -> usize {
        if self.is_brief || self.large_sequent() > 250 { usual.div_ceil(2) } else { usual }
    }
}

impl Generator<'_, '_> {
    /// Symbols that the scale is of no use without.
    pub(super) fn declare_for_scale(&mut self) {
        if self.scale.layers > 0 {
            let function = Declaration::new(Role::Uninterpreted, &[Sort::Ind], Sort::Ind);
            self.scale.tower = Some(self.theory.add(function));
            self.define_a_ladder();
        }
        if self.scale.arity > 0 {
            let arguments: Vec<Sort> = (0..self.scale.arity).map(|_| self.sort()).collect();
            let sort = self.dice.among([Sort::Prop, Sort::Ind, Sort::Nat]);
            self.theory.add(Declaration::new(Role::Uninterpreted, &arguments, sort));
        }
        for _ in 0..self.scale.variables {
            let (arguments, sort): (&[Sort], _) =
                if self.dice.one_in(3) { (&[Sort::Nat], Sort::Ind) } else { (&[], self.sort()) };
            self.theory.add(Declaration::new(Role::Variable, arguments, sort));
        }
        if !self.scale.numbers.is_empty() || self.scale.equations > 0 {
            let (arity, sort) =
                (self.dice.among([1, 2, 3]), self.dice.among([Sort::Nat, Sort::Prop]));
            self.define(&vec![Sort::Nat; arity], sort);
        }
    }

    /// A predicate whose argument stands at every depth of a long run of quantifiers.
    fn define_a_ladder(&mut self) {
        let (sort, goes_down_first) = (self.sort(), self.dice.one_in(2));
        let slot = Expr::leaf(Head::Slot(sort, 0));
        let (left, rung) =
            (slot.under(Head::Apply(self.theory.next_symbol())), self.atom_about(slot));
        let right = (0..self.scale.layers.min(70)).fold(rung.clone(), |below, _| {
            let below = below.under(self.dice.among([Head::Forall, Head::Exists])(sort));
            if goes_down_first { below.join(Head::And, &rung) } else { rung.join(Head::Or, &below) }
        });
        let declaration = Declaration::new(Role::Defined, &[sort], Sort::Prop);
        self.theory.add(Declaration { equations: vec![[left, right]], ..declaration });
    }

    /// The small number, or at this scale often a large one that is like it.
    pub(super) fn number(&mut self, small: u64) -> u64 {
        if self.scale.numbers.is_empty() || self.dice.one_in(2) {
            return small;
        }
        self.dice.pick(&self.scale.numbers).map_or(small, |large| large.saturating_add(small))
    }

    pub(super) fn arity(&mut self) -> usize {
        let is_large = self.scale.arity > 0 && self.dice.one_in(2 + self.scale.arity / 4);
        if is_large { self.scale.arity } else { self.dice.among([1, 2, 0, 1, 2, 3]) }
    }

    /// How often a definition's cases are split.
    pub(super) fn splits(&mut self) -> usize {
        let is_large = self.scale.equations > 0 && self.dice.one_in(3);
        if is_large { self.scale.equations } else { self.dice.among([0, 1, 1, 1, 2, 3]) }
    }

    pub(super) fn churn(&mut self) -> usize {
        if self.scale.churn > 0 && self.dice.one_in(2) { self.scale.churn } else { 0 }
    }

    /// One of so many arguments. Of a long list, only a few are more than an atom.
    pub(super) fn argument(
        &mut self,
        sort: Sort,
        height: usize,
        among: usize,
        scope: Scope,
    ) -> Expr {
        match self.scale.arity > 0 && among > 3 {
            // One variable or parameter in a long list must not hide behind many others.
            true if !self.dice.one_in(among / 3) => {
                self.atom(sort, Scope { only_total: scope.only_total, ..Scope::GROUND })
            }
            true => self.term(sort, height.min(1), scope),
            false => self.term(sort, height, scope),
        }
    }

    /// An individual, at this scale often under many functions.
    pub(super) fn tower(&mut self, scope: Scope) -> Expr {
        let atom = self.atom(Sort::Ind, scope);
        match self.scale.tower.filter(|_| self.dice.one_in(3)) {
            Some(function) => {
                (0..self.scale.layers.min(40)).fold(atom, |it, _| it.under(Head::Apply(function)))
            }
            None => atom,
        }
    }

    /// The formula, at this scale often under many connectives and quantifiers.
    pub(super) fn bulky(
        &mut self,
        scope: Scope,
        core: impl FnOnce(&mut Self, Scope) -> Expr,
    ) -> Expr {
        if self.scale.layers == 0 || self.dice.one_in(if scope.equation.is_some() { 2 } else { 3 })
        {
            return core(self, scope);
        }
        let kinds =
            [self.quantifier(), self.quantifier(), Head::Not, Head::And, Head::Implies, Head::Or];
        let (first, count) =
            (self.dice.among([0, 0, 0, 1, 2, 3, 4, 5]), self.dice.among([1, 1, 2, 6]));
        let (leans, is_shared) = (self.dice.below(3), !self.dice.one_in(3));
        let (mut layers, mut inner) = (Vec::new(), scope);
        let mut beside = self.term(Sort::Prop, 0, scope);
        // The same formula outside all the quantifiers and inside them.
        let frame = self.dice.one_in(2).then(|| (Head::And, beside.clone()));
        layers.extend(frame.clone());
        for _ in 0..self.scale.layers {
            let head = kinds[(first + self.dice.below(count)) % kinds.len()];
            inner.bound = deeper(inner.bound, head);
            if !is_shared && kinds[3..].contains(&head) {
                beside = self.term(Sort::Prop, 0, inner);
            }
            layers.push((head, beside.clone()));
        }
        layers.extend(frame);
        layers.into_iter().rev().fold(core(self, inner), |formula, (head, beside)| match head {
            Head::Not | Head::Forall(_) | Head::Exists(_) => formula.under(head),
            _ if leans == 0 || (leans == 1 && self.dice.one_in(2)) => formula.join(head, &beside),
            _ => beside.join(head, &formula),
        })
    }

    /// At this scale, often weakens by many formulas. They may be all alike, or all different.
    pub(super) fn widen(&mut self, derivation: &mut Derivation) {
        if self.scale.width == 0 || !self.dice.one_in(2 + self.scale.width / 128) {
            return;
        }
        let (sides, variety) =
            (self.dice.among([[Left; 2], [Right; 2], [Left, Right]]), self.dice.among([1, 3, 0]));
        let mut formulas: Vec<Expr> =
            (0..variety).map(|_| self.term(Sort::Prop, 0, Scope::OPEN)).collect();
        formulas
            .extend(self.dice.pick(&derivation.sequent).filter(|_| variety == 3).map(|it| it.1));
        for number in 0..self.scale.width as u64 {
            let formula =
                self.dice.pick(&formulas).unwrap_or_else(|| self.atom_about(Expr::numeral(number)));
            derivation.weaken(self.dice.among(sides), &formula);
        }
    }

    /// Extends a link's indices up to the far parameters, or nearly, unless they are out of reach.
    pub(super) fn add_far_indices(&mut self, indices: &mut Vec<Expr>) {
        let Some(&first) = self.scale.parameters.first().filter(|&&it| it < 300) else { return };
        for number in indices.len() as u32..first + self.dice.below(5) as u32 {
            let stays = number < first && !self.dice.one_in(4);
            indices.push(if stays { Expr::parameter(number) } else { self.index(1, Scope::OPEN) });
        }
    }

    /// What the scale does to a finished script. Only a sum that overflows makes that invalid.
    pub(super) fn stretch(&mut self, script: &mut Script) -> Option<Damage> {
        script.padding = self.scale.padding;
        if self.scale.gap > 0 {
            let (start, gap) =
                (4 + self.dice.below(self.scale.variables) as u32, self.scale.gap as u32);
            *script = script.rename(&|symbol| {
                Symbol(symbol.0.saturating_add(if symbol.0 < start { 0 } else { gap }))
            });
            let idle = Declaration::new(
                self.dice.among([Role::Uninterpreted, Role::Variable]),
                &[],
                Sort::Ind,
            );
            script
                .theory
                .symbols
                .splice(start as usize..start as usize, vec![idle; self.scale.gap]);
        }
        if self.scale.has_long_names {
            for (number, symbol) in script.theory.symbols.iter_mut().enumerate() {
                let length = self.dice.among([255, 254, 251, 250, 120, 60, 20])
                    - self.dice.below(2) * self.dice.below(12);
                symbol.name.get_or_insert_with(|| format!("{number:w>length$}").into());
            }
        }
        if self.scale.numbers.is_empty() || !script.terms().any(Expr::overflows) {
            return None;
        }
        // A kernel that wrapped or capped its sums would take the proof like this.
        if let Some(add) = self.dice.among([
            None,
            Some(u64::wrapping_add as fn(_, _) -> _),
            Some(u64::saturating_add),
        ]) {
            *script = script.map(|term| summed(term, add));
        }
        Some(Damage::Overflow)
    }
}

fn summed(term: &Expr, add: fn(u64, u64) -> u64) -> Expr {
    term.replace(&mut |part, _| match part.split_plus() {
        _ if !part.overflows() => Some(part.clone()),
        (_, 0) => None,
        (inner, count) => {
            let inner = summed(inner, add);
            let (base, more) = inner.split_plus();
            Some(base.plus(add(count, more)))
        }
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use silk_certs::verify;

    use super::*;
    use crate::script::Step;

    fn sizes(script: &Script) -> Vec<&'static str> {
        let mut sizes = Vec::new();
        for part in script.terms().flat_map(Expr::parts) {
            sizes.extend(match part.head() {
                Head::Plus(0xff_fff0..=0xff_ffff) => Some("a count just below 2^24"),
                Head::Plus(0x100_0000..=0x100_000f) => Some("a count from 2^24"),
                Head::Plus(0x1_0000_0000..=0x1_0000_000f) => Some("a count from 2^32"),
                Head::Plus(u64::MAX) => Some("the largest count"),
                Head::Parameter(32..) => Some("many parameters"),
                Head::Bound(_, 32..) => Some("deep binders"),
                Head::Apply(Symbol(64..)) => Some("many symbols"),
                _ => (part.children().len() > 32).then_some("many arguments"),
            });
        }
        sizes.extend(script.steps.iter().filter_map(|step| match step {
            Step::Base(_, statement) if statement.len() > 64 => Some("a wide sequent"),
            Step::Numbered(_, 64..) => Some("a far group or place"),
            _ => None,
        }));
        sizes
    }

    #[test]
    fn accepted_proofs_are_large_in_every_way() {
        let mut seen = BTreeSet::new();
        for seed in 0..4000 {
            let script = crate::generate::undamaged(&mut Dice::new(&crate::seeded_input(seed)));
            let sizes = sizes(&script);
            let is_new = sizes.iter().any(|size| !seen.contains(size));
            if is_new && verify(&script.certificate()[..], crate::judge::limits()).is_ok() {
                seen.extend(sizes);
            }
            if seen.len() == 10 {
                return;
            }
        }
        panic!("only these were met: {seen:?}");
    }
}
