//! Guesses the polynomial that a function is, from the differences of its values.

use std::collections::BTreeMap;

use silk_kernel::{Head, Term};

use super::evaluate::Structure;
use super::prover::Inducer;
use super::vocabulary::{Builtin, greatest_common_divisor};
use crate::error::Result;

/// By the number of arguments, the first degree that is not looked for.
const DEGREES: [u64; 7] = [0, 8, 6, 5, 5, 4, 4];

/// A number for each list of exponents, or for each point.
type Coefficients = BTreeMap<Vec<u64>, i128>;

impl Inducer<'_> {
    /// An equation such as 2 * f(n) + n = n * n, for a call whose arguments are parameters.
    pub(super) fn polynomial_equation(&mut self, call: Term) -> Result<Option<Term>> {
        let variables = self.proof.terms.children(call).to_vec();
        let Some(&degree) = DEGREES.get(variables.len()) else { return Ok(None) };
        let Some(differences) = self.differences(call, degree) else { return Ok(None) };
        let (denominator, coefficients) = expanded(differences, degree);
        let Ok(denominator) = u64::try_from(denominator) else { return Ok(None) };
        let mut sums = [Some(self.product(denominator, vec![call])?), None];
        for (exponents, coefficient) in coefficients.iter().rev() {
            let Ok(size) = u32::try_from(coefficient.unsigned_abs()) else { return Ok(None) };
            let powers = variables.iter().zip(exponents);
            let factors =
                Vec::from_iter(powers.flat_map(|(&v, &count)| (0..count).map(move |_| v)));
            let (sum, is_constant) = (&mut sums[usize::from(*coefficient > 0)], factors.is_empty());
            let summand = self.product(size.into(), factors)?;
            *sum = Some(match *sum {
                Some(sum) if is_constant => {
                    self.proof.terms.make(Head::Plus(size.into()), &[sum])?
                }
                Some(sum) => self.operation(Builtin::Add, [sum, summand])?,
                None => summand,
            });
        }
        let zero = self.proof.terms.numeral(0)?;
        self.proof.terms.identity(sums[0].unwrap_or(zero), sums[1].unwrap_or(zero)).map(Some)
    }

    pub(super) fn operation(&mut self, builtin: Builtin, operands: [Term; 2]) -> Result<Term> {
        let symbol = self.vocabulary.symbol(builtin).expect("the library is in use");
        self.proof.terms.apply(symbol, &operands)
    }

    fn product(&mut self, coefficient: u64, mut factors: Vec<Term>) -> Result<Term> {
        if coefficient != 1 || factors.is_empty() {
            factors.insert(0, self.proof.terms.numeral(coefficient)?);
        }
        factors[1..].iter().try_fold(factors[0], |a, &b| self.operation(Builtin::Multiply, [a, b]))
    }

    /// Newton's forward differences at 0 that are not 0, if all those of this degree are.
    fn differences(&mut self, call: Term, degree: u64) -> Option<Coefficients> {
        let (head, variables) = self.proof.terms.view(call);
        let mut points = vec![Vec::new()];
        for _ in variables {
            let longer = |point: &Vec<u64>| {
                let room = degree - point.iter().sum::<u64>();
                Vec::from_iter((0..=room).map(|value| [&point[..], &[value]].concat()))
            };
            points = points.iter().flat_map(longer).collect();
        }
        self.calculator.enter(Structure { individuals: 1, ..Structure::default() });
        let mut table = Coefficients::new();
        for point in &points {
            let value =
                self.calculator.combine(&self.proof.terms, head, point, &mut self.budget)?;
            table.insert(point.clone(), value.into());
        }
        self.budget.spend(20 * degree * (points.len() * variables.len()) as u64);
        for axis in 0..variables.len() {
            for order in 1..=degree {
                for point in points.iter().rev().filter(|point| point[axis] >= order) {
                    let mut before = point.clone();
                    before[axis] -= 1;
                    table.insert(point.clone(), table[point] - table[&before]);
                }
            }
        }
        table.retain(|_, difference| *difference != 0);
        table.keys().all(|point| point.iter().sum::<u64>() < degree).then_some(table)
    }
}

/// From the coefficients of products of binomials, a denominator and those of monomials.
fn expanded(differences: Coefficients, degree: u64) -> (u128, Coefficients) {
    let factorial = |n: u64| (1..=i128::from(n)).product::<i128>();
    let mut sum = Coefficients::new();
    for (orders, difference) in differences {
        let scale = orders.iter().fold(factorial(degree), |scale, &order| scale / factorial(order));
        let mut monomials = vec![(vec![0; orders.len()], difference * scale)];
        for (axis, &order) in orders.iter().enumerate() {
            for root in 0..i128::from(order) {
                let times_factor = |(exponents, coefficient): (Vec<u64>, i128)| {
                    let mut higher = exponents.clone();
                    higher[axis] += 1;
                    [(higher, coefficient), (exponents, -root * coefficient)]
                };
                monomials = monomials.into_iter().flat_map(times_factor).collect();
            }
        }
        monomials.into_iter().for_each(|(exponents, c)| *sum.entry(exponents).or_default() += c);
    }
    sum.retain(|_, coefficient| *coefficient != 0);
    let denominator = factorial(degree).unsigned_abs();
    let common =
        sum.values().fold(denominator, |d, c| greatest_common_divisor(d, c.unsigned_abs()));
    sum.values_mut().for_each(|coefficient| *coefficient /= common as i128);
    (denominator / common, sum)
}
