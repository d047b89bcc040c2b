//! Looks for numbers at which a goal is false, by working it out.
//!
//! It computes with ranges. So it can be sure of a quantifier, where the body has one truth value
//! for all numbers from some point on. It knows nothing of individuals.

use hashbrown::HashMap;
use silk_kernel::Side::Left;
use silk_kernel::{Head, Role, Sort, Symbol, Term};

use super::range::Range;
use super::signature::Signature;
use crate::proof::Signed;
use crate::search::budget::Budget;
use crate::search::report;
use crate::terms::Terms;

const TICKS_PER_TERM: u64 = 6;
const TICKS_PER_TABLE: u64 = 40_000;
/// A quantifier is tried at so many numbers at most.
const MOST_INSTANCES: u128 = 1024;

/// A parameter, a variable or an uninterpreted symbol, with its arguments.
type TableKey = (Head, Vec<u128>);
/// A truth value is 0 or 1.
pub(super) type Table = HashMap<TableKey, u128>;

struct Calculator<'a> {
    terms: &'a Terms,
    signature: Signature,
    budget: &'a mut Budget,
    /// The values of the entries, in the order in which they are asked for. Then comes the table.
    choices: &'a [u128],
    table: &'a Table,
    asked: Vec<(TableKey, u128, Sort)>,
    known: HashMap<TableKey, Range>,
}

#[derive(Default)]
struct VariableRanges {
    bound: Vec<Range>,
    slots: Vec<Range>,
}

/// Tries values with a small sum first. Returns the counter-example in words.
pub(super) fn small_counter_example(
    terms: &mut Terms,
    signature: Signature,
    goal: &[Signed],
    budget: &mut Budget,
) -> Option<String> {
    let (mut choices, mut largest_sum, table) = (Vec::new(), 1, Table::new());
    let mut wants_more = false;
    while !budget.is_spent() {
        let mut calculator = Calculator::new(terms, signature, budget, &choices, &table);
        let is_false = calculator.falsifies(goal);
        let mut asked = calculator.asked;
        if is_false {
            return describe(terms, asked);
        }
        while let Some(&(_, last, sort)) = asked.last() {
            let is_at_end = sort == Sort::Prop && last == 1;
            if !is_at_end && asked.iter().map(|entry| entry.1).sum::<u128>() < largest_sum {
                break;
            }
            wants_more |= !is_at_end;
            asked.pop();
        }
        choices = asked.iter().map(|entry| entry.1).collect();
        match choices.last_mut() {
            Some(last) => *last += 1,
            None if std::mem::take(&mut wants_more) => largest_sum += largest_sum.div_ceil(2),
            None => break,
        }
    }
    None
}

/// The counter-example in words, if the table is one. What it lacks is 0.
pub(super) fn counter_example_in(
    terms: &mut Terms,
    signature: Signature,
    goal: &[Signed],
    table: &Table,
    budget: &mut Budget,
) -> Option<String> {
    let mut part = budget.part(TICKS_PER_TABLE);
    let mut calculator = Calculator::new(terms, signature, &mut part, &[], table);
    let asked = calculator.falsifies(goal).then_some(calculator.asked);
    budget.catch_up(&part);
    describe(terms, asked?)
}

fn describe(terms: &mut Terms, mut asked: Vec<(TableKey, u128, Sort)>) -> Option<String> {
    asked.sort_by_key(|((head, arguments), ..)| match *head {
        Head::Parameter(number) => (0, number),
        _ => (1 + arguments.len().min(1), 0),
    });
    let mut facts = Vec::new();
    for ((head, arguments), value, sort) in asked {
        let numerals = arguments.iter().map(|&n| terms.numeral(n.try_into().ok()?).ok());
        let numerals: Vec<Term> = numerals.collect::<Option<_>>()?;
        let entry = terms.make(head, &numerals).ok()?;
        let value = if sort == Sort::Prop { (value == 1).to_string() } else { value.to_string() };
        facts.push(format!("{} is {value}", terms.show(entry)));
    }
    Some(report::counter_example(facts.into_iter(), Vec::new()))
}

impl<'a> Calculator<'a> {
    fn new(
        terms: &'a Terms,
        signature: Signature,
        budget: &'a mut Budget,
        choices: &'a [u128],
        table: &'a Table,
    ) -> Self {
        budget.spend(TICKS_PER_TERM * (4 + choices.len() as u64));
        Calculator {
            terms,
            signature,
            budget,
            choices,
            table,
            asked: Vec::new(),
            known: HashMap::new(),
        }
    }

    fn falsifies(&mut self, goal: &[Signed]) -> bool {
        goal.iter().all(|&(side, formula)| {
            self.value(formula, &mut VariableRanges::default()) == Range::truth(side == Left)
        })
    }

    fn value(&mut self, term: Term, around: &mut VariableRanges) -> Range {
        self.budget.spend(TICKS_PER_TERM);
        let value = match self.budget.is_spent() {
            true => Range::ANY,
            false => crate::deeper(|| self.compute(term, around)),
        };
        if self.terms.sort(term) == Sort::Prop { value.min(Range::truth(true)) } else { value }
    }

    fn compute(&mut self, term: Term, around: &mut VariableRanges) -> Range {
        let (head, children) = self.terms.view(term);
        if self.terms.sort(term) == Sort::Ind {
            return Range::ANY;
        }
        match head {
            Head::Forall(sort) => return self.exists(sort, children[0], true, around).not(),
            Head::Exists(sort) => return self.exists(sort, children[0], false, around),
            Head::And | Head::Or | Head::Implies => {
                let first = self.value(children[0], around);
                let first = if head == Head::Implies { first.not() } else { first };
                if first == Range::truth(head != Head::And) {
                    return first;
                }
                let second = self.value(children[1], around);
                return if head == Head::And { first.min(second) } else { first.max(second) };
            }
            _ => {}
        }
        let values = Vec::from_iter(children.iter().map(|&child| self.value(child, around)));
        if let Some(operator) = self.signature.operator(head) {
            return Range::of_operator(operator, &values, self.budget);
        }
        match head {
            Head::Zero | Head::False => Range::exactly(0),
            Head::True => Range::exactly(1),
            Head::Plus(count) => values[0].plus(Range::exactly(count.into())),
            Head::Not => values[0].not(),
            Head::Equals(_) => values[0].equals(values[1]),
            Head::Bound(_, index) => around.bound[around.bound.len() - 1 - index as usize],
            Head::Slot(_, number) => around.slots[number as usize],
            _ => self.application(term, &values),
        }
    }

    /// Whether the body, or else its negation, holds of something.
    fn exists(
        &mut self,
        sort: Sort,
        body: Term,
        negates: bool,
        around: &mut VariableRanges,
    ) -> Range {
        let mut at = |this: &mut Self, range: Option<Range>| {
            around.bound.extend(range);
            let value = this.value(body, around);
            around.bound.truncate(around.bound.len() - usize::from(range.is_some()));
            if negates { value.not() } else { value }
        };
        if sort == Sort::Ind {
            return at(self, None);
        }
        let mut so_far = Range::truth(false);
        for number in 0..MOST_INSTANCES {
            if number.is_power_of_two() {
                let beyond = at(self, Some(Range::at_least(number)));
                if beyond.exact().is_some() {
                    return so_far.max(beyond);
                }
            }
            so_far = so_far.max(at(self, Some(Range::exactly(number))));
            if so_far == Range::truth(true) || self.budget.is_spent() {
                break;
            }
        }
        so_far.max(Range::ANY)
    }

    fn application(&mut self, term: Term, arguments: &[Range]) -> Range {
        let (head, sort) = (self.terms.head(term), self.terms.sort(term));
        let key =
            arguments.iter().map(|range| range.exact()).collect::<Option<_>>().map(|a| (head, a));
        self.budget.spend(2 * TICKS_PER_TERM);
        if let Some(&known) = key.as_ref().and_then(|key| self.known.get(key)) {
            return known;
        }
        let value = match (head, &key) {
            (Head::Apply(f), _) if self.terms.declaration(f).role == Role::Defined => {
                self.call(f, arguments)
            }
            (_, None) => Range::ANY,
            (_, Some(key)) => {
                let value = self.choices.get(self.asked.len()).or(self.table.get(key));
                let value = value.copied().unwrap_or(0);
                self.asked.push((key.clone(), value, sort));
                Range::exactly(value)
            }
        };
        self.known.extend(key.map(|key| (key, value)));
        value
    }

    fn call(&mut self, symbol: Symbol, arguments: &[Range]) -> Range {
        let terms = self.terms;
        for equation in &terms.declaration(symbol).equations {
            self.budget.spend(TICKS_PER_TERM);
            let mut slots = Vec::new();
            let fits =
                terms.children(equation.left).iter().zip(arguments).all(|(&pattern, range)| {
                    let (base, count) = terms.split_plus(pattern);
                    match terms.head(base) {
                        Head::Slot(..) => {
                            range.less(count.into()).map(|rest| slots.push(rest)).is_some()
                        }
                        head => head == Head::Zero && range.exact() == Some(count.into()),
                    }
                });
            if fits {
                return self
                    .value(equation.right, &mut VariableRanges { bound: Vec::new(), slots });
            }
        }
        Range::ANY
    }
}
