//! Terms and formulas become the kernel's.
//!
//! A function can branch on numbers only. So a boolean that is tested inside a term is a number,
//! 0 for false, and [`Reading`] says which of the two is wanted.

use hashbrown::HashMap;
use silk_kernel::{Head, Sort, Symbol, Term};

use super::problem::{SmtOp, SmtProblem, SmtSort};
use super::symbols::{Helper, SmtSymbols, kernel_sort};
use crate::error::Failure;
use crate::read::common::Expr;
use crate::terms::Terms;
use crate::try_deeper;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    Formula,
    Value,
}

/// One of the symbols that a function becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    pub(super) function: usize,
    pub(super) reading: Reading,
    /// A position, and the numeral that stands there in place of an argument.
    pub(super) fixed: Option<(usize, u64)>,
}

/// Why a translation must start again, with more known.
pub(super) enum Stuck {
    /// The equation must be split into two, by whether this variable of its left side is 0.
    Split(Term),
    /// A term tests this formula, which no function computes. The formula around it has two cases.
    Undecided(Term),
    Failed(Failure),
}

impl From<Failure> for Stuck {
    fn from(failure: Failure) -> Self {
        Stuck::Failed(failure)
    }
}

type Attempt<T> = Result<T, Stuck>;

#[derive(Clone, Copy)]
pub(super) enum VariableValue {
    Exactly(Term),
    /// A boolean that ranges over all numbers, of which all but 0 mean true.
    AnyNumber(Term),
    /// That of a `let`, which is translated where it is used.
    Later(Expr),
}

/// What is known while one equation, or the goal, is translated.
#[derive(Default)]
pub(super) struct Environment {
    pub(super) variables: HashMap<usize, VariableValue>,
    /// The variables of the equation's left side.
    pub(super) patterns: Vec<Term>,
    /// What the equation defines, and the position at which its calls are specialised.
    pub(super) defining: Option<(Variant, Option<usize>)>,
    assumed: HashMap<Term, bool>,
    known: HashMap<(Expr, Reading), Term>,
}

pub(super) struct SmtTranslator<'a> {
    pub(super) problem: &'a SmtProblem<'a>,
    pub(super) terms: &'a mut Terms,
    pub(super) symbols: SmtSymbols,
    pub(super) environment: Environment,
    pub(super) variants: HashMap<Variant, Symbol>,
    /// A stand-in for each symbol whose equations are being translated.
    pub(super) stand_ins: HashMap<Variant, Symbol>,
    /// The constants that are parameters of the theorem.
    pub(super) parameters: HashMap<usize, Term>,
    pub(super) quantifies_individuals: bool,
    pub(super) compares_individuals: bool,
}

impl SmtTranslator<'_> {
    pub(super) fn translate(&mut self, expr: Expr, reading: Reading) -> Attempt<Term> {
        if let Some(&known) = self.environment.known.get(&(expr, reading)) {
            return Ok(known);
        }
        self.terms.spend(4)?;
        let term = try_deeper(|| {
            Ok::<_, Failure>(match (self.root(expr, reading), reading) {
                (Err(Stuck::Undecided(test)), Reading::Formula) => self.in_both_cases(expr, test),
                (outcome, _) => outcome,
            })
        })??;
        self.environment.known.insert((expr, reading), term);
        Ok(term)
    }

    fn in_both_cases(&mut self, formula: Expr, test: Term) -> Attempt<Term> {
        let [if_so, if_not] = [true, false].map(|holds| {
            let known = std::mem::take(&mut self.environment.known);
            self.environment.assumed.insert(test, holds);
            let outcome = self.translate(formula, Reading::Formula);
            self.environment.assumed.remove(&test);
            self.environment.known = known;
            outcome
        });
        self.either(test, [if_so?, if_not?])
    }

    fn root(&mut self, expr: Expr, reading: Reading) -> Attempt<Term> {
        use Reading::{Formula, Value};
        let (op, children) = self.problem.terms.view(expr);
        Ok(match (op, children, reading) {
            (SmtOp::Variable(variable), ..) => match self.environment.variables[&variable] {
                VariableValue::Later(value) => self.translate(value, reading)?,
                VariableValue::Exactly(term) if reading == Value => term,
                VariableValue::Exactly(term) | VariableValue::AnyNumber(term) => {
                    self.is_not_zero(term, reading)?
                }
            },
            (SmtOp::Let(variable), &[value, body], _) => {
                self.environment.variables.insert(variable, VariableValue::Later(value));
                self.translate(body, reading)?
            }
            (SmtOp::Call(function), ..) => self.call(expr, function, reading)?,
            (SmtOp::Truth(truth), ..) => self.truth(truth, reading)?,
            (SmtOp::Zero, ..) => self.terms.numeral(0)?,
            (SmtOp::Successor, &[number], _) => {
                let number = self.translate(number, Value)?;
                self.terms.make(Head::Plus(1), &[number])?
            }
            (SmtOp::Predecessor(datatype), &[number], _) => {
                let number = self.translate(number, Value)?;
                self.predecessor(number, datatype)?
            }
            (SmtOp::Match(before, sort), &[number, at_zero, at_successor], _) => {
                let number = self.translate(number, Value)?;
                let branch = |this: &mut Self, is_successor| {
                    if is_successor {
                        let SmtSort::Nat(datatype) = this.problem.variables[before].sort else {
                            unreachable!("a match is on a datatype");
                        };
                        let value = VariableValue::Exactly(this.predecessor(number, datatype)?);
                        this.environment.variables.insert(before, value);
                    }
                    this.translate(if is_successor { at_successor } else { at_zero }, reading)
                };
                let test =
                    if reading == Value { number } else { self.is_not_zero(number, Formula)? };
                self.branch(test, sort, reading, branch)?
            }
            (SmtOp::Ite(sort), &[test, if_so, if_not], _) => {
                let test = self.translate(test, reading)?;
                let branch = |this: &mut Self, holds| {
                    this.translate(if holds { if_so } else { if_not }, reading)
                };
                self.branch(test, sort, reading, branch)?
            }
            (SmtOp::Not, &[a], _) => {
                let a = self.translate(a, reading)?;
                self.negation(a, reading)?
            }
            (SmtOp::And | SmtOp::Or | SmtOp::Implies, &[a, b], _) => {
                self.connective(op, [a, b], reading)?
            }
            (SmtOp::Equal(SmtSort::Bool), &[a, b], Formula) => {
                let (a, b) = (self.translate(a, Formula)?, self.translate(b, Formula)?);
                self.terms.iff(a, b)?
            }
            (SmtOp::Equal(SmtSort::Open(_)) | SmtOp::Forall(_) | SmtOp::Exists(_), _, Value) => {
                self.assumed(expr)?
            }
            (SmtOp::Equal(sort), &[a, b], _) => {
                self.compares_individuals |= matches!(sort, SmtSort::Open(_));
                let sides = [self.translate(a, Value)?, self.translate(b, Value)?];
                self.equal(sides, reading)?
            }
            (SmtOp::Forall(variable), &[body], _) => {
                self.quantified(Head::Forall, variable, body)?
            }
            (SmtOp::Exists(variable), &[body], _) => {
                self.quantified(Head::Exists, variable, body)?
            }
            _ => unreachable!("each root has its number of children"),
        })
    }

    fn call(&mut self, expr: Expr, function: usize, reading: Reading) -> Attempt<Term> {
        let declared = &self.problem.functions[function];
        let is_open_test = declared.definition.is_none() && declared.sort == SmtSort::Bool;
        if let Some(&parameter) = self.parameters.get(&function) {
            return Ok(parameter);
        } else if is_open_test && !declared.is_in_a_definition && reading == Reading::Value {
            return self.assumed(expr);
        }
        let arguments = self.problem.terms.view(expr).1.iter();
        let arguments = arguments.map(|&argument| self.translate(argument, Reading::Value));
        let mut arguments: Vec<Term> = arguments.collect::<Attempt<_>>()?;
        let own = self.environment.defining.map(|(own, _)| own.function);
        if own.is_some() && declared.hub == own && own != Some(function) {
            return self.written_out(function, &arguments, reading);
        }
        // Functions that use each other must have one sort, so among numbers a boolean is one too.
        let is_number = |&member: &usize| self.problem.functions[member].sort != SmtSort::Bool;
        let is_among_numbers = reading == Reading::Formula && declared.family.iter().any(is_number);
        if is_among_numbers || is_open_test && declared.is_in_a_definition {
            let symbol =
                self.variant(Variant { function, reading: Reading::Value, fixed: None })?;
            let number = self.terms.apply(symbol, &arguments)?;
            return self.is_not_zero(number, reading);
        }
        let fixed = match self.environment.defining {
            Some((own, Some(position))) if own.function == function => {
                self.terms.as_numeral(arguments[position]).map(|numeral| (position, numeral))
            }
            _ => None,
        };
        fixed.inspect(|&(position, _)| _ = arguments.remove(position));
        let symbol = self.variant(Variant { function, reading, fixed })?;
        Ok(self.terms.apply(symbol, &arguments)?)
    }

    /// The function's body at these arguments.
    fn written_out(
        &mut self,
        function: usize,
        arguments: &[Term],
        reading: Reading,
    ) -> Attempt<Term> {
        let definition = self.problem.functions[function].definition.as_ref();
        let (variables, body) = definition.expect("it calls others");
        let values = arguments.iter().map(|&argument| VariableValue::Exactly(argument));
        self.environment.variables.extend(variables.iter().copied().zip(values));
        let known = std::mem::take(&mut self.environment.known);
        let outcome = self.translate(*body, reading);
        self.environment.known = known;
        outcome
    }

    /// The value of a formula that no function computes.
    fn assumed(&mut self, formula: Expr) -> Attempt<Term> {
        let test = self.translate(formula, Reading::Formula)?;
        let holds = self.environment.assumed.get(&test).copied().or(self.decided(test));
        self.truth(holds.ok_or(Stuck::Undecided(test))?, Reading::Value)
    }

    fn quantified(
        &mut self,
        quantifier: fn(Sort) -> Head,
        variable: usize,
        body: Expr,
    ) -> Attempt<Term> {
        let declared = &self.problem.variables[variable];
        self.quantifies_individuals |= matches!(declared.sort, SmtSort::Open(_));
        let bound = self.symbols.placeholder(self.terms, variable, kernel_sort(declared.sort))?;
        self.bind(variable, bound);
        let body = self.translate(body, Reading::Formula)?;
        let formula = self.terms.quantify(quantifier, bound, body)?;
        self.terms.binder_names.insert(formula, declared.name.to_owned());
        Ok(formula)
    }

    /// Lets a variable range over all values of a term's sort.
    pub(super) fn bind(&mut self, variable: usize, term: Term) {
        let value = match self.problem.variables[variable].sort {
            SmtSort::Bool => VariableValue::AnyNumber(term),
            _ => VariableValue::Exactly(term),
        };
        self.environment.variables.insert(variable, value);
    }

    fn connective(&mut self, op: SmtOp, [a, b]: [Expr; 2], reading: Reading) -> Attempt<Term> {
        // The value of the first operand that settles the result, and that result.
        let (head, settling, result) = match op {
            SmtOp::And => (Head::And, false, false),
            SmtOp::Or => (Head::Or, true, true),
            _ => (Head::Implies, false, true),
        };
        let a = self.translate(a, reading)?;
        if reading == Reading::Formula && self.decided(a).is_none() {
            let b = self.translate(b, reading)?;
            return Ok(self.terms.make(head, &[a, b])?);
        }
        self.branch(a, SmtSort::Bool, reading, |this, holds| match holds == settling {
            true => this.truth(result, reading),
            false => this.translate(b, reading),
        })
    }

    /// One of two terms, by a test in the same reading. A branch that can't be taken is left out,
    /// so that its calls need not be smaller.
    fn branch(
        &mut self,
        test: Term,
        sort: SmtSort,
        reading: Reading,
        branch: impl Fn(&mut Self, bool) -> Attempt<Term>,
    ) -> Attempt<Term> {
        self.split_on(test)?;
        if let Some(holds) = self.decided(test) {
            return branch(self, holds);
        }
        let [if_so, if_not] = [branch(self, true)?, branch(self, false)?];
        if reading == Reading::Formula {
            return self.either(test, [if_so, if_not]);
        }
        let choice = self.symbols.helper(self.terms, Helper::Choice(kernel_sort(sort)))?;
        Ok(self.terms.apply(choice, &[test, if_so, if_not])?)
    }

    /// (T → A) ∧ (¬T → B).
    fn either(&mut self, test: Term, [if_so, if_not]: [Term; 2]) -> Attempt<Term> {
        let negation = self.negation(test, Reading::Formula)?;
        let first = self.terms.make(Head::Implies, &[test, if_so])?;
        let second = self.terms.make(Head::Implies, &[negation, if_not])?;
        Ok(self.terms.make(Head::And, &[first, second])?)
    }

    fn negation(&mut self, test: Term, reading: Reading) -> Attempt<Term> {
        match (self.terms.view(test), reading, self.decided(test)) {
            ((Head::Not, &[inner]), ..) => Ok(inner),
            (_, Reading::Formula, None) => Ok(self.terms.make(Head::Not, &[test])?),
            _ => {
                self.branch(test, SmtSort::Bool, reading, |this, holds| this.truth(!holds, reading))
            }
        }
    }

    fn equal(&mut self, sides: [Term; 2], reading: Reading) -> Attempt<Term> {
        let [(a, a_count), (b, b_count)] = sides.map(|side| self.terms.split_plus(side));
        let is_below = |base, count, other| self.terms.head(base) == Head::Zero && count < other;
        let differ = is_below(a, a_count, b_count) || is_below(b, b_count, a_count);
        if self.environment.defining.is_some() && (differ || a == b) {
            return self.truth(sides[0] == sides[1], reading);
        } else if reading == Reading::Formula {
            return Ok(self.terms.identity(sides[0], sides[1])?);
        }
        let equal = self.symbols.helper(self.terms, Helper::Equal)?;
        Ok(self.terms.apply(equal, &sides)?)
    }

    fn is_not_zero(&mut self, number: Term, reading: Reading) -> Attempt<Term> {
        self.split_on(number)?;
        if reading == Reading::Value || self.decided(number).is_some() {
            return self
                .branch(number, SmtSort::Bool, reading, |this, holds| this.truth(holds, reading));
        }
        let zero = self.terms.numeral(0)?;
        let is_zero = self.terms.identity(number, zero)?;
        Ok(self.terms.make(Head::Not, &[is_zero])?)
    }

    fn predecessor(&mut self, number: Term, datatype: usize) -> Attempt<Term> {
        self.split_on(number)?;
        if let (base, count @ 1..) = self.terms.split_plus(number) {
            return Ok(self.terms.make(Head::Plus(count - 1), &[base])?);
        }
        let selector = self.symbols.helper(self.terms, Helper::Selector(datatype))?;
        Ok(self.terms.apply(selector, &[number])?)
    }

    fn split_on(&self, term: Term) -> Attempt<()> {
        if self.environment.patterns.contains(&term) { Err(Stuck::Split(term)) } else { Ok(()) }
    }

    /// The truth value of a test in either reading, if its root shows it.
    fn decided(&self, test: Term) -> Option<bool> {
        match self.terms.head(test) {
            Head::True | Head::Plus(_) => Some(true),
            Head::False | Head::Zero => Some(false),
            _ => None,
        }
    }

    fn truth(&mut self, truth: bool, reading: Reading) -> Attempt<Term> {
        Ok(match reading {
            Reading::Formula => {
                self.terms.make(if truth { Head::True } else { Head::False }, &[])?
            }
            Reading::Value => self.terms.numeral(truth.into())?,
        })
    }
}
