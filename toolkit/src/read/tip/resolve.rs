//! Sorts and terms: what each name stands for, and whether the sorts fit.

use hashbrown::HashMap;

use super::problem::{SmtOp, SmtProblem, SmtSort, SmtVariable};
use super::syntax::Commands;
use crate::deeper;
use crate::error::{Failure, Result};
use crate::read::common::Expr;

const BUILT_IN_SORTS: [&str; 7] =
    ["Int", "Real", "String", "RegLan", "Float32", "Float64", "RoundingMode"];
const BUILT_IN_FUNCTIONS: [&str; 14] =
    ["+", "-", "*", "/", "div", "mod", "abs", "<", "<=", ">", ">=", "select", "store", "@"];
pub(super) const CORE_FUNCTIONS: [&str; 10] =
    ["true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite"];

/// What a declared name stands for. Numbers are those of functions or datatypes.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Function(usize),
    Zero(usize),
    Successor(usize),
    Selector(usize),
}

pub(super) struct Resolver<'a> {
    pub(super) text: Commands<'a>,
    pub(super) problem: SmtProblem<'a>,
    pub(super) sorts: HashMap<&'a str, SmtSort>,
    pub(super) names: HashMap<&'a str, Meaning>,
    /// For each name, the variables in scope, the innermost last.
    pub(super) scope: HashMap<&'a str, Vec<usize>>,
    /// In a definition, the functions that it has called so far.
    pub(super) calls: Option<Vec<usize>>,
}

type Typed = (Expr, SmtSort);

impl<'a> Resolver<'a> {
    pub(super) fn sort(&self, expr: Expr) -> Result<SmtSort> {
        if self.text.word(expr).is_none() {
            let name = self.text.head(expr).unwrap_or_default();
            return Err(self.text.unsupported(expr, &format!("the compound sort ({name} …)")));
        }
        let name = self.text.symbol(expr)?;
        self.sorts.get(name).copied().ok_or_else(|| match BUILT_IN_SORTS.contains(&name) {
            true => self.text.unsupported(expr, &format!("the sort {name}")),
            false => self.text.wrong(expr, format!("the sort {name} is not declared")),
        })
    }

    /// New variables for `((x Nat) …)`, which are not in scope yet.
    pub(super) fn sorted_variables(&mut self, list: Expr) -> Result<Vec<usize>> {
        let items = self.text.list(list, "a list of variables with their sorts")?;
        let variable = |item| {
            let [name, sort] = self.text.tuple(item, "a variable and its sort")?;
            Ok(self.variable(self.text.symbol(name)?, self.sort(sort)?))
        };
        items.into_iter().map(variable).collect()
    }

    fn variable(&mut self, name: &'a str, sort: SmtSort) -> usize {
        self.problem.variables.push(SmtVariable { name, sort });
        self.problem.variables.len() - 1
    }

    /// A term with these variables in scope.
    pub(super) fn under(&mut self, variables: &[usize], body: Expr) -> Result<Typed> {
        let names: Vec<&str> = variables.iter().map(|&v| self.problem.variables[v].name).collect();
        for (name, &variable) in names.iter().zip(variables) {
            self.scope.entry(name).or_default().push(variable);
        }
        let body = self.term(body);
        names.iter().for_each(|name| _ = self.scope.entry(name).or_default().pop());
        body
    }

    pub(super) fn of_sort(&self, (term, found): Typed, wanted: SmtSort) -> Result<Expr> {
        if found == wanted {
            return Ok(term);
        }
        let name =
            |sort| self.sorts.iter().filter(|entry| *entry.1 == sort).map(|entry| *entry.0).min();
        let [found, wanted] = [found, wanted].map(|sort| name(sort).unwrap_or_default());
        let message = format!("this term has the sort {found}, and {wanted} is needed");
        Err(Failure::rejected(message).at(self.problem.terms.span(term).clone()))
    }

    fn node(&mut self, op: SmtOp, children: &[Expr], place: Expr) -> Result<Expr> {
        self.problem.terms.add(op, children, self.text.span(place))
    }

    fn term(&mut self, expr: Expr) -> Result<Typed> {
        deeper(|| self.term_here(expr))
    }

    fn term_here(&mut self, expr: Expr) -> Result<Typed> {
        if let Some(word) = self.text.word(expr) {
            if word.starts_with(|c: char| c.is_ascii_digit() || c == '#' || c == '"') {
                return Err(self.text.unsupported(expr, &format!("the built-in constant {word}")));
            }
            let name = self.text.symbol(expr)?;
            return match self.scope.get(name).and_then(|variables| variables.last().copied()) {
                Some(variable) => {
                    let sort = self.problem.variables[variable].sort;
                    Ok((self.node(SmtOp::Variable(variable), &[], expr)?, sort))
                }
                None => self.apply(expr, &[], expr),
            };
        }
        match (self.text.head(expr), &self.text.list(expr, "a term")?[..]) {
            (Some("!"), &[_, term, ..]) => self.term(term),
            (Some("as"), &[_, term, sort]) => {
                let (term, sort) = (self.term(term)?, self.sort(sort)?);
                Ok((self.of_sort(term, sort)?, sort))
            }
            (Some("let"), &[_, bindings, body]) => self.bindings(bindings, body, expr),
            (Some("match"), &[_, number, cases]) => self.cases(number, cases, expr),
            (Some(word @ ("forall" | "exists")), &[_, list, body]) => {
                let quantifier = if word == "forall" { SmtOp::Forall } else { SmtOp::Exists };
                let variables = self.sorted_variables(list)?;
                let body = self.under(&variables, body)?;
                let mut formula = self.of_sort(body, SmtSort::Bool)?;
                for variable in variables.into_iter().rev() {
                    formula = self.node(quantifier(variable), &[formula], expr)?;
                }
                Ok((formula, SmtSort::Bool))
            }
            (Some(word @ ("lambda" | "_")), _) => {
                Err(self.text.unsupported(expr, &format!("a term with `{word}`")))
            }
            (Some(word @ ("!" | "as" | "let" | "match" | "forall" | "exists")), _) => {
                Err(self.text.wrong(expr, format!("`{word}` takes two parts")))
            }
            (_, [function, arguments @ ..]) if !arguments.is_empty() => {
                let arguments: Vec<Typed> =
                    arguments.iter().map(|&argument| self.term(argument)).collect::<Result<_>>()?;
                self.apply(*function, &arguments, expr)
            }
            _ => Err(self.text.expected(expr, "a function and its arguments")),
        }
    }

    fn bindings(&mut self, list: Expr, body: Expr, place: Expr) -> Result<Typed> {
        let (mut variables, mut values) = (Vec::new(), Vec::new());
        for binding in self.text.list(list, "a list of bindings")? {
            let [name, value] = self.text.tuple(binding, "a variable and its value")?;
            let (value, sort) = self.term(value)?;
            variables.push(self.variable(self.text.symbol(name)?, sort));
            values.push(value);
        }
        let (mut term, sort) = self.under(&variables, body)?;
        for (variable, value) in variables.into_iter().zip(values).rev() {
            term = self.node(SmtOp::Let(variable), &[value, term], place)?;
        }
        Ok((term, sort))
    }

    fn cases(&mut self, number: Expr, list: Expr, place: Expr) -> Result<Typed> {
        let (number, sort @ SmtSort::Nat(datatype)) = self.term(number)? else {
            return Err(self.text.expected(number, "a term of a datatype"));
        };
        let (before, mut branches, mut result) = (self.variable("", sort), [None; 2], None);
        for case in self.text.list(list, "a list of cases")? {
            let [pattern, body] = self.text.tuple(case, "a pattern and a term")?;
            let (covers, body) = match self.text.word(pattern) {
                Some(_) => match (self.text.symbol(pattern)?, self.meaning(pattern)) {
                    (_, Some(Meaning::Zero(of))) if of == datatype => (0..1, self.term(body)?),
                    (name, _) => (0..2, self.named(name, (number, sort), body)?),
                },
                None => {
                    let [constructor, name] =
                        self.text.tuple(pattern, "a constructor and a variable")?;
                    if !matches!(self.meaning(constructor), Some(Meaning::Successor(of)) if of == datatype)
                    {
                        return Err(self
                            .text
                            .expected(constructor, "the successor of this datatype"));
                    }
                    let value = self.node(SmtOp::Variable(before), &[], name)?;
                    (1..2, self.named(self.text.symbol(name)?, (value, sort), body)?)
                }
            };
            let body = self.of_sort(body, *result.get_or_insert(body.1))?;
            branches[covers].iter_mut().for_each(|branch| _ = branch.get_or_insert(body));
        }
        let ([Some(at_zero), Some(at_successor)], Some(result)) = (branches, result) else {
            return Err(self.text.wrong(place, "this match lacks a case".to_owned()));
        };
        Ok((
            self.node(SmtOp::Match(before, result), &[number, at_zero, at_successor], place)?,
            result,
        ))
    }

    /// The body, with a name for the value.
    fn named(&mut self, name: &'a str, (value, sort): Typed, body: Expr) -> Result<Typed> {
        let variable = self.variable(name, sort);
        let (term, sort) = self.under(&[variable], body)?;
        Ok((self.node(SmtOp::Let(variable), &[value, term], body)?, sort))
    }

    fn meaning(&self, name: Expr) -> Option<Meaning> {
        self.names.get(self.text.symbol(name).ok()?).copied()
    }

    /// The constructor that `(_ is C)` or `is-C` asks for.
    fn tested(&self, function: Expr) -> Option<Meaning> {
        match self.text.tuple(function, "") {
            Ok([_, is, constructor]) if self.text.word(is) == Some("is") => {
                self.meaning(constructor)
            }
            _ if self.meaning(function).is_some() => None,
            _ => self.names.get(self.text.symbol(function).ok()?.strip_prefix("is-")?).copied(),
        }
    }

    fn apply(&mut self, function: Expr, arguments: &[Typed], place: Expr) -> Result<Typed> {
        if let (Some(tested @ (Meaning::Zero(of) | Meaning::Successor(of))), &[number]) =
            (self.tested(function), arguments)
        {
            let sides =
                [self.of_sort(number, SmtSort::Nat(of))?, self.node(SmtOp::Zero, &[], place)?];
            let mut test = self.node(SmtOp::Equal(number.1), &sides, place)?;
            if let Meaning::Successor(_) = tested {
                test = self.node(SmtOp::Not, &[test], place)?;
            }
            return Ok((test, SmtSort::Bool));
        } else if self.text.word(function).is_none() {
            return Err(self.text.unsupported(function, "an indexed or qualified function"));
        }
        let (name, nat) = (self.text.symbol(function)?, SmtSort::Nat);
        let (op, sorts, sort) = match self.meaning(function) {
            Some(Meaning::Zero(of)) => (SmtOp::Zero, vec![], nat(of)),
            Some(Meaning::Successor(of)) => (SmtOp::Successor, vec![nat(of)], nat(of)),
            Some(Meaning::Selector(of)) => (SmtOp::Predecessor(of), vec![nat(of)], nat(of)),
            Some(Meaning::Function(number)) => {
                let function = &mut self.problem.functions[number];
                function.is_in_a_definition |= self.calls.is_some();
                self.calls.iter_mut().for_each(|calls| calls.push(number));
                (SmtOp::Call(number), function.arguments.clone(), function.sort)
            }
            None => match (name, arguments) {
                ("true" | "false", _) => (SmtOp::Truth(name == "true"), vec![], SmtSort::Bool),
                ("not", _) => (SmtOp::Not, vec![SmtSort::Bool], SmtSort::Bool),
                ("ite", [_, (_, sort), ..]) => {
                    (SmtOp::Ite(*sort), vec![SmtSort::Bool, *sort, *sort], *sort)
                }
                ("and" | "or", [_, ..]) | ("=>" | "xor" | "=" | "distinct", [_, _, ..]) => {
                    return Ok((self.chain(name, arguments, place)?, SmtSort::Bool));
                }
                _ if CORE_FUNCTIONS.contains(&name) => {
                    return Err(self.text.wrong(place, format!("{name} needs more arguments")));
                }
                _ if BUILT_IN_FUNCTIONS.contains(&name) => {
                    return Err(self
                        .text
                        .unsupported(function, &format!("the built-in function {name}")));
                }
                _ => return Err(self.text.wrong(function, format!("{name} is not declared"))),
            },
        };
        if sorts.len() != arguments.len() {
            let counts = format!("{name} takes {} arguments, not {}", sorts.len(), arguments.len());
            return Err(self.text.wrong(place, counts));
        }
        let checked = arguments.iter().zip(sorts).map(|(&term, sort)| self.of_sort(term, sort));
        let children: Vec<Expr> = checked.collect::<Result<_>>()?;
        Ok((self.node(op, &children, place)?, sort))
    }

    /// A function of the core theory that takes any number of arguments.
    fn chain(&mut self, name: &str, arguments: &[Typed], place: Expr) -> Result<Expr> {
        const MOST_DISTINCT: usize = 400;
        let sort = if matches!(name, "=" | "distinct") { arguments[0].1 } else { SmtSort::Bool };
        let terms = arguments.iter().map(|&term| self.of_sort(term, sort));
        let mut terms: Vec<Expr> = terms.collect::<Result<_>>()?;
        if name == "=" {
            let equation = |pair| self.node(SmtOp::Equal(sort), pair, place);
            terms = terms.windows(2).map(equation).collect::<Result<_>>()?;
        } else if name == "distinct" && terms.len() > MOST_DISTINCT {
            return Err(self
                .text
                .unsupported(place, &format!("over {MOST_DISTINCT} distinct terms")));
        } else if name == "distinct" {
            let pairs = (1..terms.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
            let differ = pairs.map(|(a, b)| self.differ([terms[a], terms[b]], sort, place));
            terms = differ.collect::<Result<_>>()?;
        } else if name == "=>" {
            terms.reverse();
        }
        terms[1..].iter().try_fold(terms[0], |so_far, &next| match name {
            "=>" => self.node(SmtOp::Implies, &[next, so_far], place),
            "xor" => self.differ([so_far, next], sort, place),
            "or" => self.node(SmtOp::Or, &[so_far, next], place),
            _ => self.node(SmtOp::And, &[so_far, next], place),
        })
    }

    fn differ(&mut self, sides: [Expr; 2], sort: SmtSort, place: Expr) -> Result<Expr> {
        let equation = self.node(SmtOp::Equal(sort), &sides, place)?;
        self.node(SmtOp::Not, &[equation], place)
    }
}
