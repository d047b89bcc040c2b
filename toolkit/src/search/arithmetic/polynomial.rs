//! Polynomials with integer coefficients. An operation fails where a number or a size gets too large.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use silk_kernel::Term;
use smallvec::SmallVec;

pub(super) const HIGHEST_DEGREE: usize = 64;
const MOST_PRODUCTS: usize = 4096;

/// A product of atoms, in rising order. Multiplying two by a third keeps their order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Monomial(pub(super) SmallVec<[Term; 4]>);

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        self.degree().cmp(&other.degree()).then_with(|| self.0.cmp(&other.0))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Monomial {
    pub(super) fn of(atoms: &[Term]) -> Self {
        let mut atoms = SmallVec::from_slice(atoms);
        atoms.sort_unstable();
        Monomial(atoms)
    }

    pub(super) fn degree(&self) -> usize {
        self.0.len()
    }

    pub(super) fn times(&self, other: &Monomial) -> Monomial {
        let mut atoms = self.0.clone();
        atoms.extend_from_slice(&other.0);
        atoms.sort_unstable();
        Monomial(atoms)
    }

    pub(super) fn over(&self, divisor: &Monomial) -> Option<Monomial> {
        let mut atoms = self.0.clone();
        for atom in &divisor.0 {
            atoms.remove(atoms.iter().position(|other| other == atom)?);
        }
        Some(Monomial(atoms))
    }
}

/// No coefficient is 0, and each fits a numeral.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Polynomial(BTreeMap<Monomial, i128>);

impl Polynomial {
    pub(super) fn single(monomial: Monomial, coefficient: i128) -> Self {
        Polynomial((coefficient != 0).then_some((monomial, coefficient)).into_iter().collect())
    }

    pub(super) fn number(value: impl Into<i128>) -> Self {
        Polynomial::single(Monomial::default(), value.into())
    }

    pub(super) fn atom(atom: Term) -> Self {
        Polynomial::single(Monomial::of(&[atom]), 1)
    }

    /// From the lowest monomial to the highest.
    pub(super) fn summands(&self) -> impl DoubleEndedIterator<Item = (&Monomial, i128)> {
        self.0.iter().map(|(monomial, &coefficient)| (monomial, coefficient))
    }

    /// The monomials besides 1.
    pub(super) fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.0.keys().filter(|monomial| monomial.degree() > 0)
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = Term> {
        self.0.keys().flat_map(|monomial| monomial.0.iter().copied())
    }

    pub(super) fn size(&self) -> usize {
        self.0.len()
    }

    pub(super) fn degree(&self) -> usize {
        self.0.keys().next_back().map_or(0, Monomial::degree)
    }

    pub(super) fn constant(&self) -> i128 {
        self.0.get(&Monomial::default()).copied().unwrap_or(0)
    }

    pub(super) fn as_number(&self) -> Option<i128> {
        (self.degree() == 0).then(|| self.constant())
    }

    /// Whether no coefficient is negative, so that a term can spell it.
    pub(super) fn is_natural(&self) -> bool {
        self.0.values().all(|&coefficient| coefficient > 0)
    }

    pub(super) fn negated(&self) -> Polynomial {
        self.with_coefficients(|coefficient| -coefficient)
    }

    /// The p and the q of p − q, both natural.
    pub(super) fn signed_parts(&self) -> [Polynomial; 2] {
        [1, -1].map(|sign| self.with_coefficients(|coefficient| (sign * coefficient).max(0)))
    }

    pub(super) fn with_coefficients(&self, change: impl Fn(i128) -> i128) -> Polynomial {
        let changed = self.summands().map(|(monomial, old)| (monomial.clone(), change(old)));
        Polynomial(changed.filter(|summand| summand.1 != 0).collect())
    }

    /// Adds `coefficient · factor · other`.
    pub(super) fn add(
        &mut self,
        coefficient: i128,
        factor: &Monomial,
        other: &Polynomial,
    ) -> Option<()> {
        for (monomial, own) in other.summands() {
            let monomial = monomial.times(factor);
            let before = self.0.remove(&monomial).unwrap_or(0);
            let sum = before.checked_add(own.checked_mul(coefficient)?)?;
            if sum.unsigned_abs() > u64::MAX.into() || monomial.degree() > HIGHEST_DEGREE {
                return None;
            } else if sum != 0 {
                self.0.insert(monomial, sum);
            }
        }
        Some(())
    }

    pub(super) fn plus(&self, other: &Polynomial) -> Option<Polynomial> {
        let mut sum = self.clone();
        sum.add(1, &Monomial::default(), other).map(|()| sum)
    }

    pub(super) fn minus(&self, other: &Polynomial) -> Option<Polynomial> {
        let mut difference = self.clone();
        difference.add(-1, &Monomial::default(), other).map(|()| difference)
    }

    pub(super) fn times(&self, other: &Polynomial) -> Option<Polynomial> {
        if self.size().saturating_mul(other.size()) > MOST_PRODUCTS {
            return None;
        }
        let mut product = Polynomial::default();
        for (monomial, coefficient) in other.summands() {
            product.add(coefficient, monomial, self)?;
        }
        Some(product)
    }

    /// The quotient, if the division leaves nothing.
    pub(super) fn over(&self, divisor: &Polynomial) -> Option<Polynomial> {
        let (leading, by) = divisor.summands().next_back()?;
        let (mut rest, mut quotient) = (self.clone(), Polynomial::default());
        while let Some((highest, &coefficient)) = rest.0.last_key_value() {
            let factor = highest.over(leading).filter(|_| coefficient % by == 0)?;
            rest.add(-coefficient / by, &factor, divisor)?;
            quotient.0.insert(factor, coefficient / by);
            if quotient.size() > self.size() + HIGHEST_DEGREE {
                return None;
            }
        }
        Some(quotient)
    }

    /// The c and the r of c · atom + r, where only c may have the atom.
    pub(super) fn split_off(&self, atom: Term) -> [Polynomial; 2] {
        let ([mut with, mut without], atom) = (<[Self; 2]>::default(), Monomial::of(&[atom]));
        for (monomial, coefficient) in self.summands() {
            match monomial.over(&atom) {
                Some(rest) => with.0.insert(rest, coefficient),
                None => without.0.insert(monomial.clone(), coefficient),
            };
        }
        [with, without]
    }

    /// Puts a polynomial without the atom for the atom.
    pub(super) fn with_value(&self, atom: Term, value: &Polynomial) -> Option<Polynomial> {
        if self.atoms().all(|other| other != atom) {
            return Some(self.clone());
        }
        let [with, without] = self.split_off(atom);
        with.with_value(atom, value)?.times(value)?.plus(&without)
    }
}
