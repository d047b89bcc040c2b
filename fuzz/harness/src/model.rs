//! Truth in small models. This neither substitutes nor rewrites: it evaluates in an environment.
//!
//! In each model, `nat` is ℕ, and `ind` is the free algebra of the uninterpreted functions over a
//! few atoms, so that every equation with patterns can hold. Each individual has one of a few
//! colours. All that the equations leave open is a pseudo-random function of the arguments' colours,
//! where the numbers from some point on share one colour.
//!
//! So a quantifier has only finitely many cases to try, some of which stand for infinitely many
//! values. Where a pattern would tell those values apart, the answer is unknown.
//!
//! Beside identity there is no pattern on individuals, so nothing tells apart two of one colour.
//! Then the colours themselves are the individuals, and identity compares those.

use std::rc::Rc;

use silk_kernel::{Head, Role, Side, Sort, Symbol};
use smallvec::SmallVec;

use crate::dice::mix;
use crate::expr::{Expr, Sequent};
use crate::theory::Theory;

const MODELS: u64 = 12;
/// Visits and nested calls after which an evaluation answers unknown.
const FUEL: u32 = 2000;
const DEEPEST_CALL: u32 = 120;
/// After it has run out in so many models, the others are not tried.
const DEAR_MODELS: u32 = 2;

/// `None` is unknown. Any other answer holds for every value that the arguments stand for.
pub(crate) type Truth = Option<bool>;

#[derive(Clone)]
enum Value {
    Truth(bool),
    Exactly(u64),
    AtLeast(u64),
    /// An individual of this colour that no function makes.
    Atom(u64),
    /// Every individual of this colour.
    AnyOf(u64),
    Built(u64, Symbol, Rc<[Value]>),
}

type Values = SmallVec<[Value; 3]>;

#[derive(Default)]
struct Environment {
    /// For each sort, the innermost last.
    bound: [Values; 2],
    slots: Values,
}

struct Model<'a> {
    theory: &'a Theory,
    /// Without a pattern on individuals, it does not matter how one was built.
    has_patterns: bool,
    seed: u64,
    colours: u64,
    /// The numbers from this one on share a colour.
    many: u64,
    fuel: u32,
    calls: u32,
}

/// The truth of a sequent in each model, which also gives values to its parameters and free
/// variables.
pub(crate) fn truths(theory: &Theory, sequent: &Sequent) -> impl Iterator<Item = Truth> {
    let (has_patterns, mut dear_models) = (theory.has_pattern_on_individuals(), 0);
    (0..MODELS).map(move |number| {
        let (colours, many) = (2 + u64::from(number % 4 == 3), 1 + number % 3);
        let (seed, fuel) = (mix(0, number), if dear_models < DEAR_MODELS { FUEL } else { 0 });
        let mut model = Model { theory, has_patterns, seed, colours, many, fuel, calls: 0 };
        let answer = any(sequent.iter().map(|(side, formula)| {
            let holds = model.formula(formula, &mut Environment::default())?;
            Some(holds == (*side == Side::Right))
        }));
        dear_models += u32::from(model.fuel == 0);
        answer
    })
}

/// Kleene's disjunction.
fn any(answers: impl IntoIterator<Item = Truth>) -> Truth {
    let mut result = Some(false);
    for answer in answers {
        match answer {
            Some(true) => return answer,
            Some(false) => {}
            None => result = None,
        }
    }
    result
}

fn not(answer: Truth) -> Truth {
    answer.map(|holds| !holds)
}

fn all(answers: impl IntoIterator<Item = Truth>) -> Truth {
    not(any(answers.into_iter().map(not)))
}

impl Model<'_> {
    fn formula(&mut self, formula: &Expr, environment: &mut Environment) -> Truth {
        let Value::Truth(holds) = self.value(formula, environment)? else { return None };
        Some(holds)
    }

    fn value(&mut self, term: &Expr, environment: &mut Environment) -> Option<Value> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| self.calls < DEEPEST_CALL)?;
        self.calls += 1;
        let value = match term.head() {
            Head::Zero => Some(Value::Exactly(0)),
            Head::Parameter(number) => Some(Value::Exactly(mix(self.seed, number.into()) % 4)),
            Head::Bound(sort, index) => {
                environment.bound[sort as usize].iter().nth_back(index as usize).cloned()
            }
            Head::Slot(_, number) => environment.slots.get(number as usize).cloned(),
            Head::Plus(count) => match self.value(&term.children()[0], environment) {
                Some(Value::Exactly(k)) => k.checked_add(count).map(Value::Exactly),
                Some(Value::AtLeast(k)) => k.checked_add(count).map(Value::AtLeast),
                _ => None,
            },
            Head::Apply(symbol) => {
                let mut arguments = Values::new();
                let known = term.children().iter().try_for_each(|child| {
                    self.value(child, environment).map(|value| arguments.push(value))
                });
                known.and_then(|()| self.apply(symbol, &arguments))
            }
            _ => self.compound(term, environment).map(Value::Truth),
        };
        self.calls -= 1;
        value
    }

    fn compound(&mut self, formula: &Expr, environment: &mut Environment) -> Truth {
        let (head, children) = (formula.head(), formula.children());
        if let Head::Forall(sort) | Head::Exists(sort) = head {
            let is_vacuous = !children[0].reaches_past(sort, [0, 0]);
            let cases =
                self.cases(sort).take(if is_vacuous { 1 } else { usize::MAX }).map(|case| {
                    environment.bound[sort as usize].push(case);
                    let answer = self.formula(&children[0], environment);
                    environment.bound[sort as usize].pop();
                    answer
                });
            return if head == Head::Forall(sort) { all(cases) } else { any(cases) };
        }
        if let (Head::Equals(_), [s, t]) = (head, children) {
            return if s == t { Some(true) } else { self.identity(s, t, environment) };
        }
        let mut operands = children.iter().map(|child| self.formula(child, environment));
        match head {
            Head::True | Head::And => all(operands),
            Head::False | Head::Or => any(operands),
            Head::Not => not(operands.next()?),
            Head::Implies => any([not(operands.next()?)].into_iter().chain(operands)),
            _ => None,
        }
    }

    fn identity(&mut self, s: &Expr, t: &Expr, environment: &mut Environment) -> Truth {
        match (self.value(s, environment)?, self.value(t, environment)?) {
            (Value::Exactly(j), Value::Exactly(k)) => Some(j == k),
            (Value::Exactly(k), Value::AtLeast(least))
            | (Value::AtLeast(least), Value::Exactly(k)) => (k < least).then_some(false),
            (Value::AtLeast(_), _) => None,
            (a, b) => Some(self.colour(&a)? == self.colour(&b)?),
        }
    }

    /// Together they stand for the whole sort, and each for something.
    fn cases(&self, sort: Sort) -> impl Iterator<Item = Value> + use<> {
        let many = self.many;
        (0..if sort == Sort::Nat { many + 1 } else { self.colours }).map(move |case| match sort {
            Sort::Nat if case < many => Value::Exactly(case),
            Sort::Nat => Value::AtLeast(many),
            _ => Value::AnyOf(case),
        })
    }

    fn apply(&mut self, symbol: Symbol, arguments: &[Value]) -> Option<Value> {
        let declaration = self.theory.get(symbol)?;
        let mut none_applies = true;
        for [left, right] in &declaration.equations {
            let mut environment = Environment::default();
            match fit_all(left.children(), arguments, &mut environment.slots) {
                Some(true) => return self.value(right, &mut environment),
                answer => none_applies &= answer.is_some(),
            }
        }
        let mut roll = none_applies.then(|| mix(!self.seed, symbol.0.into()))?;
        for argument in arguments {
            roll = mix(roll, self.colour(argument)?);
        }
        Some(match (declaration.sort, declaration.role) {
            // Some predicates mostly hold and some mostly fail, so that quantifiers go both ways.
            (Sort::Prop, _) => {
                Value::Truth(roll % 6 < 1 + 2 * (mix(symbol.0.into(), self.seed) % 3))
            }
            (Sort::Nat, _) => Value::Exactly(roll % 4),
            (_, Role::Uninterpreted) if self.has_patterns => {
                Value::Built(roll % self.colours, symbol, arguments.into())
            }
            _ => Value::Atom(roll % self.colours),
        })
    }

    fn colour(&self, value: &Value) -> Option<u64> {
        match *value {
            Value::Exactly(k) => Some(k.min(self.many)),
            Value::AtLeast(k) => (k >= self.many).then_some(self.many),
            Value::Atom(colour) | Value::AnyOf(colour) | Value::Built(colour, ..) => Some(colour),
            Value::Truth(_) => None,
        }
    }
}

fn fit_all(patterns: &[Expr], values: &[Value], slots: &mut Values) -> Truth {
    all(patterns.iter().zip(values).map(|(pattern, value)| fit(pattern, value, slots)))
}

fn fit(pattern: &Expr, value: &Value, slots: &mut Values) -> Truth {
    let inner = pattern.children();
    match (pattern.head(), value) {
        (Head::Slot(..), _) => {
            slots.push(value.clone());
            Some(true)
        }
        (Head::Zero, &Value::Exactly(k)) => Some(k == 0),
        (Head::Zero, Value::AtLeast(1..)) | (Head::Apply(_), Value::Atom(_)) => Some(false),
        (Head::Plus(count), &Value::Exactly(k)) => match k.checked_sub(count) {
            Some(rest) => fit(&inner[0], &Value::Exactly(rest), slots),
            None => Some(false),
        },
        (Head::Plus(count), &Value::AtLeast(k)) => {
            fit(&inner[0], &Value::AtLeast(k.checked_sub(count)?), slots)
        }
        (Head::Apply(wanted), Value::Built(_, symbol, arguments)) => {
            if wanted == *symbol {
                fit_all(inner, arguments, slots)
            } else {
                Some(false)
            }
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::Declaration;

    fn apply(symbol: u32, arguments: &[Expr]) -> Expr {
        Expr::new(Head::Apply(Symbol(symbol)), arguments.to_vec())
    }

    /// P(nat); f(ind); Q(ind); g(f(x)) := x; Even(0) := ⊤, Even(k + 1) := ¬Even(k).
    fn theory() -> Theory {
        let mut theory = Theory::default();
        theory.add(Declaration::new(Role::Uninterpreted, &[Sort::Nat], Sort::Prop));
        theory.add(Declaration::new(Role::Uninterpreted, &[Sort::Ind], Sort::Ind));
        theory.add(Declaration::new(Role::Uninterpreted, &[Sort::Ind], Sort::Prop));
        let [x, k] = [Sort::Ind, Sort::Nat].map(|sort| Expr::leaf(Head::Slot(sort, 0)));
        let equations = vec![[apply(3, &[x.under(Head::Apply(Symbol(1)))]), x]];
        theory.add(Declaration {
            equations,
            ..Declaration::new(Role::Defined, &[Sort::Ind], Sort::Ind)
        });
        let equations = vec![
            [apply(4, &[Expr::numeral(0)]), Expr::leaf(Head::True)],
            [apply(4, &[k.plus(1)]), apply(4, &[k]).under(Head::Not)],
        ];
        theory.add(Declaration {
            equations,
            ..Declaration::new(Role::Defined, &[Sort::Nat], Sort::Prop)
        });
        theory
    }

    /// The different answers that the models give.
    fn answers(formula: Expr) -> Vec<Truth> {
        let sequent = vec![(Side::Right, formula)];
        let mut answers: Vec<Truth> = truths(&theory(), &sequent).collect();
        answers.sort();
        answers.dedup();
        answers
    }

    #[test]
    fn induction_holds_and_a_step_of_two_does_not() {
        let (k, p) = (Expr::leaf(Head::Bound(Sort::Nat, 0)), |t: Expr| apply(0, &[t]));
        let induction = |stride| {
            let step = p(k.clone()).join(Head::Implies, &p(k.plus(stride)));
            let premises =
                p(Expr::numeral(0)).join(Head::And, &step.under(Head::Forall(Sort::Nat)));
            premises.join(Head::Implies, &p(k.clone()).under(Head::Forall(Sort::Nat)))
        };
        assert_eq!(answers(induction(1)), [Some(true)]);
        assert_eq!(answers(induction(2)), [Some(false), Some(true)]);
    }

    #[test]
    fn a_pattern_on_individuals_holds() {
        let x = [Expr::leaf(Head::Bound(Sort::Ind, 0))];
        let there_and_back = apply(2, &[apply(3, &[apply(1, &x)])]);
        let law = there_and_back.join(Head::Implies, &apply(2, &x));
        assert_eq!(answers(law.under(Head::Forall(Sort::Ind))), [Some(true)]);
    }

    #[test]
    fn identity_is_identity_on_both_sorts() {
        let equals = |sort, s: &Expr, t: &Expr| s.join(Head::Equals(sort), t);
        let [k, two, three] =
            [Expr::leaf(Head::Bound(Sort::Nat, 0)), Expr::numeral(2), Expr::numeral(3)];
        // These two share a colour in most models.
        assert_eq!(answers(equals(Sort::Nat, &two, &three)), [Some(false)]);
        let is_zero = equals(Sort::Nat, &k.plus(1), &Expr::numeral(0));
        assert_eq!(answers(is_zero.under(Head::Exists(Sort::Nat))), [Some(false)]);
        assert_eq!(
            answers(equals(Sort::Nat, &k, &k.plus(1)).under(Head::Exists(Sort::Nat))),
            [None]
        );

        let [x, y] = [0, 1].map(|index| [Expr::leaf(Head::Bound(Sort::Ind, index))]);
        let for_both = |body: Expr| {
            answers(body.under(Head::Forall(Sort::Ind)).under(Head::Forall(Sort::Ind)))
        };
        let same = equals(Sort::Ind, &x[0], &y[0]);
        let same_images = equals(Sort::Ind, &apply(1, &x), &apply(1, &y));
        assert_eq!(for_both(same.clone()), [Some(false)]);
        assert_eq!(for_both(same.join(Head::Implies, &same_images)), [Some(true)]);
        assert_eq!(for_both(same_images.join(Head::Implies, &same)), [Some(false), Some(true)]);
    }

    #[test]
    fn what_needs_every_number_is_unknown() {
        let even = apply(4, &[Expr::leaf(Head::Bound(Sort::Nat, 0))]);
        let excluded_middle = even.join(Head::Or, &even.under(Head::Not));
        assert_eq!(answers(excluded_middle.under(Head::Forall(Sort::Nat))), [None]);
        assert_eq!(answers(even.under(Head::Exists(Sort::Nat))), [Some(true)]);
        assert_eq!(answers(apply(4, &[Expr::numeral(3)])), [Some(false)]);
    }
}
