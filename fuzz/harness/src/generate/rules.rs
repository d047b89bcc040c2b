//! Random derivations: a leaf, and then one applicable rule after another.

use silk_certs::Op;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Role, Side, Sort};

use super::derivation::{Derivation, by_side};
use super::terms::Scope;
use super::{Damage, Generator};
use crate::expr::{Expr, Images, Sequent};
use crate::script::{Leaf, Step};

pub(super) fn size(sequent: &Sequent) -> u32 {
    sequent.iter().map(|(_, formula)| formula.size()).sum()
}

impl Generator<'_, '_> {
    /// With an invariant, its leaves may be self links.
    pub(super) fn derivation(&mut self, length: usize, own: Option<&Sequent>) -> Derivation {
        let mut derivation = self.leaf(own);
        self.widen(&mut derivation);
        for _ in 0..self.dice.below(length + 1) {
            if size(&derivation.sequent) < self.scale.large_sequent() {
                self.grow(&mut derivation, length / 3, own);
            }
        }
        self.damage_derivation(&mut derivation);
        derivation
    }

    fn leaf(&mut self, own: Option<&Sequent>) -> Derivation {
        if let Some(invariant) = own.filter(|_| !self.dice.one_in(3)) {
            let mut by = self.images(invariant);
            by.indices.splice(..by.indices.len().min(1), [Expr::parameter(0)]);
            if self.pending.is_some() {
                self.damage_link(&mut by, invariant);
            }
            return Derivation::self_link(invariant, by);
        }
        let target = self.dice.below(self.claims.len());
        match (self.dice.below(16), self.claims.get(target).cloned()) {
            (1, _) => Derivation::initial(self.dice.among([Leaf::True, Leaf::False])),
            (8.., Some(claim)) if size(&claim) < self.scale.large_sequent() => {
                let mut by = self.images(&claim);
                self.damage_link(&mut by, &claim);
                let sequent = by.apply(&claim);
                let mut link = Derivation::leaf(Leaf::Link(target as u32, by), sequent);
                // So that an open index is often an eigenvariable.
                if self.features.open_links
                    && let Some((side, formula)) = self.dice.pick(&link.sequent)
                    && self.dice.one_in(2)
                {
                    self.generalize(&mut link, side, &formula);
                }
                link
            }
            (5, _) if self.features.identity => self.reflexivity(),
            (2..=4, _) => self.computation(),
            _ => Derivation::axiom(&self.formula()),
        }
    }

    /// An axiom on a defined symbol, mostly under quantifiers, with one side rewritten.
    fn computation(&mut self) -> Derivation {
        let defined = self.theory.select(|_, it| !it.equations.is_empty());
        let Some(symbol) = self.dice.pick(&defined) else { return Derivation::initial(Leaf::True) };
        let formula = self.quantified(Scope::OPEN, |this, scope| {
            let redex = this.redex(symbol, scope);
            this.atom_about(redex)
        });
        let (mut derivation, side) = (Derivation::axiom(&formula), self.dice.among([Right, Left]));
        self.rewrite(&mut derivation, side, &formula);
        derivation
    }

    fn images(&mut self, target: &Sequent) -> Images {
        let mut by = Images::default();
        for _ in 0..self.parameters - usize::from(self.dice.one_in(5)) {
            by.indices.push(self.index(2, Scope::OPEN));
        }
        self.add_far_indices(&mut by.indices);
        let variables = |arity| {
            self.theory.select(|_, it| it.role == Role::Variable && it.arguments.len() == arity)
        };
        let (ordinary, schematic) = (variables(0), variables(1));
        for &variable in ordinary.iter().chain(&schematic) {
            let occurs = target.iter().any(|(_, formula)| formula.mentions(Head::Apply(variable)));
            if self.dice.one_in(4) == occurs {
                continue;
            } else if schematic.contains(&variable) {
                by.schematic.extend(self.dice.pick(&schematic).map(|other| (variable, other)));
            } else {
                let sort = self.theory.symbols[variable.0 as usize].sort;
                by.terms.push((variable, self.term(sort, 1, Scope::OPEN)));
            }
        }
        if self.scale.is_wild {
            self.dice.shuffle(&mut by.terms);
        }
        by
    }

    pub(super) fn grow(
        &mut self,
        derivation: &mut Derivation,
        length: usize,
        own: Option<&Sequent>,
    ) {
        let Some((side, formula)) = self.dice.pick(&derivation.sequent) else { return };
        if self.features.identity && self.dice.one_in(4) {
            return self.substitute(derivation, side, &formula);
        }
        match self.dice.below(20) {
            0 => derivation.weaken(side, &self.formula()),
            1 => {
                let op = by_side(side, Op::NotRight, Op::NotLeft);
                derivation.infer(op, &[&formula.under(Head::Not)]);
            }
            2 => {
                if derivation.side(side).iter().filter(|&other| *other == formula).count() < 2 {
                    derivation.weaken(side, &formula);
                }
                derivation.infer(by_side(side, Op::ContractLeft, Op::ContractRight), &[&formula]);
            }
            3..=5 => self.connect(derivation),
            6..=8 => self.branch(derivation, (side, formula), length, own),
            9 | 10 => {
                let term = self.subterm(&formula);
                let (op, sort) =
                    (by_side(side, Op::ForallLeft, Op::ExistsRight), self.theory.sort(&term));
                derivation.quantify(op, &formula, (&term, sort), &mut || !self.dice.one_in(4));
            }
            11..=13 => self.generalize(derivation, side, &formula),
            14..=17 => self.rewrite(derivation, side, &formula),
            18 => self.use_twice(derivation, side, &formula),
            _ => {
                let filler = self.term(Sort::Prop, 0, Scope::OPEN);
                (0..self.dice.below(8)).for_each(|_| derivation.weaken(side, &filler));
            }
        }
    }

    /// ∧:l, ∨:r or →:r.
    fn connect(&mut self, derivation: &mut Derivation) {
        let mut entries = derivation.sequent.clone();
        self.dice.shuffle(&mut entries);
        let (op, formula) = match &entries[..] {
            [(Left, a), (Left, b), ..] => (Op::AndLeft, a.join(Head::And, b)),
            [(Right, a), (Right, b), ..] => (Op::OrRight, a.join(Head::Or, b)),
            [(Left, a), (Right, b), ..] | [(Right, b), (Left, a), ..] => {
                (Op::ImpliesRight, a.join(Head::Implies, b))
            }
            _ => return,
        };
        derivation.infer(op, &[&formula]);
    }

    /// ∧:r, ∨:l, →:l or a cut.
    fn branch(
        &mut self,
        first: &mut Derivation,
        (side, a): (Side, Expr),
        length: usize,
        own: Option<&Sequent>,
    ) {
        if side == Right && self.dice.one_in(3) {
            let mut second = Derivation::axiom(&a);
            (0..length).for_each(|_| self.grow(&mut second, 0, own));
            if !second.side(Left).contains(&a) {
                second.weaken(Left, &a);
            }
            return first.merge(Op::Cut, &a, second);
        }
        let mut second = self.derivation(length, own);
        let (op, formula) = match (side, self.dice.pick(&second.sequent)) {
            (Right, Some((Right, b))) => (Op::AndRight, a.join(Head::And, &b)),
            (Left, Some((Left, b))) => (Op::OrLeft, a.join(Head::Or, &b)),
            (Right, Some((Left, b))) => (Op::ImpliesLeft, a.join(Head::Implies, &b)),
            (Left, Some((Right, b))) => {
                std::mem::swap(first, &mut second);
                (Op::ImpliesLeft, b.join(Head::Implies, &a))
            }
            (_, None) => return,
        };
        if self.dice.one_in(4) {
            // The second premise is built first, and waits on the shelf.
            let early = std::mem::replace(&mut second.steps, vec![Step::Numbered(Op::Unshelve, 0)]);
            first.steps.splice(..0, early.into_iter().chain([Step::Bare(Op::Shelve)]));
        }
        first.merge(op, &formula, second);
    }

    /// A closed term, which occurs in the formula if it can.
    pub(super) fn subterm(&mut self, formula: &Expr) -> Expr {
        let is_term = |part: &&Expr| self.theory.sort(part) != Sort::Prop && part.is_closed();
        let terms: Vec<&Expr> = formula.parts().filter(is_term).collect();
        match self.dice.pick(&terms) {
            Some(term) => {
                let ((base, count), most) = (term.split_plus(), self.dice.among([9, 1]));
                base.plus(count.min(self.number(most)))
            }
            None => {
                let sort = self.sort();
                self.term(sort, 1, Scope::OPEN)
            }
        }
    }

    /// ∀:r or ∃:l, after the other formulas have had the eigenvariable bound by the other two rules.
    pub(super) fn generalize(&mut self, derivation: &mut Derivation, side: Side, formula: &Expr) {
        let is_variable = |part: &&Expr| self.theory.role(part) == Some(Role::Variable);
        let variables: Vec<&Expr> =
            formula.parts().filter(is_variable).filter(|v| v.is_closed()).collect();
        let Some(variable) = self.dice.pick(&variables) else { return };
        let binding = (variable, self.theory.sort(variable));
        let is_careless = self.pending == Some(Damage::StaleEigenvariable);

        let mut attempt = derivation.clone();
        let mut others = derivation.sequent.clone();
        crate::expr::take(&mut others, &[(side, formula.clone())]);
        for (side, other) in others.iter().filter(|(_, other)| other.mentions(variable.head())) {
            if !(is_careless && self.dice.one_in(3)) {
                let op = by_side(*side, Op::ForallLeft, Op::ExistsRight);
                attempt.quantify(op, other, binding, &mut || true);
            }
        }
        let op = by_side(side, Op::ExistsLeft, Op::ForallRight);
        attempt.quantify(op, formula, binding, &mut || !(is_careless && self.dice.one_in(4)));
        let is_fresh = !attempt.sequent.iter().any(|(_, other)| other.mentions(variable.head()));
        if is_fresh || self.strikes(Damage::StaleEigenvariable) {
            *derivation = attempt;
        }
    }

    /// ∀:r or ∃:l with its premise, whose other formulas may hold the eigenvariable anywhere.
    pub(crate) fn doubtful_generalization(&mut self) -> Option<(Step, Sequent)> {
        let variable = self.dice.pick(&self.theory.select(|_, it| it.role == Role::Variable))?;
        let term = self.over(Head::Apply(variable), 1, Scope::OPEN);
        let (sort, side) = (self.theory.sort(&term), self.dice.among([Left, Right]));
        let mut derivation =
            Derivation::leaf(Leaf::True, vec![(side, self.atom_about(term.clone()))]);
        self.widen(&mut derivation);
        let (mut other, is_stale) = (self.formula(), self.dice.one_in(2));
        if is_stale {
            let again = self.over(Head::Apply(variable), 1, Scope::OPEN);
            other =
                self.change_a_part(&other, |this, part, _| match this.theory.sort(part) == sort {
                    true => again.clone(),
                    false => part.clone(),
                });
        }
        derivation.weaken(self.dice.among([Left, Right]), &other);
        let (premise, op) =
            (derivation.sequent.clone(), by_side(side, Op::ExistsLeft, Op::ForallRight));
        derivation.quantify(op, &premise[0].1, (&term, sort), &mut || true);
        Some((derivation.steps.pop()?, premise))
    }

    /// ℰ, to the normal form or by some steps at the outermost places.
    pub(super) fn rewrite(&mut self, derivation: &mut Derivation, side: Side, old: &Expr) {
        let Ok(normal) = self.theory.normalize(old) else { return };
        let mut new = match self.dice.one_in(3) {
            true => old
                .replace(&mut |part, _| self.theory.unfold(part).filter(|_| !self.dice.one_in(4))),
            false => normal,
        };
        if new.size() > self.scale.large_sequent()
            || (new == *old && !self.dice.one_in(8) && self.pending.is_none())
        {
            return;
        }
        if self.strikes(Damage::Rewrite) {
            new = self.near_miss(&new);
        }
        let op = by_side(side, Op::RewriteLeft, Op::RewriteRight);
        derivation.infer(op, &[&new, old]);
        if self.dice.one_in(6) {
            derivation.infer(op, &[old, &new]);
        }
    }

    /// Makes two of the pair, and then contracts them or joins them by ∧:r or ∨:l.
    fn use_twice(&mut self, derivation: &mut Derivation, side: Side, formula: &Expr) {
        let mut twin = derivation.clone();
        if twin.steps.len() > 8 || self.dice.one_in(2) {
            derivation.steps.extend([Step::Bare(Op::Shelve), Step::Numbered(Op::Copy, 0)]);
            twin.steps = vec![Step::Numbered(Op::Unshelve, 0)];
        }
        if self.dice.one_in(2) {
            let (op, head) = by_side(side, (Op::OrLeft, Head::Or), (Op::AndRight, Head::And));
            derivation.merge(op, &formula.join(head, formula), twin);
        } else {
            derivation.steps.extend(twin.steps.into_iter().chain([Step::Bare(Op::CcR)]));
        }
    }
}
