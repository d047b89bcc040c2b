//! The commands of a file, up to its goal. What follows that is not read.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::problem::{SmtFunction, SmtOp, SmtProblem, SmtSort};
use super::resolve::{CORE_FUNCTIONS, Meaning, Resolver};
use super::symbols::kernel_sort;
use super::syntax::Commands;
use crate::error::{Failure, Result};
use crate::read::common::{Expr, Forest};

const KNOWN_COMMANDS: [&str; 13] = [
    "assert",
    "assert-not",
    "prove",
    "declare-sort",
    "define-sort",
    "declare-datatype",
    "declare-datatypes",
    "declare-const",
    "declare-fun",
    "define-const",
    "define-fun",
    "define-fun-rec",
    "define-funs-rec",
];

const MOST_HUBS_TRIED: usize = 16;

pub(super) fn read(text: &str, max_depth: u64) -> Result<SmtProblem<'_>> {
    let problem = SmtProblem {
        terms: Forest::new(max_depth),
        variables: Vec::new(),
        functions: Vec::new(),
        selectors: Vec::new(),
        open_sorts: 0,
        assertions: Vec::new(),
        conjecture: None,
    };
    let mut resolver = Resolver {
        text: Commands::new(text, max_depth),
        problem,
        sorts: HashMap::from([("Bool", SmtSort::Bool)]),
        names: HashMap::new(),
        scope: HashMap::new(),
        calls: None,
    };
    while let Some(command) = resolver.text.next_command()? {
        if matches!(resolver.text.head(command), Some("check-sat" | "exit")) {
            break;
        }
        resolver.command(command)?;
        if resolver.problem.conjecture.is_some() {
            return Ok(resolver.problem);
        }
    }
    with_negated_conjecture(resolver.problem)
}

/// Without `prove`, the last assertion that is a negation denies the conjecture.
fn with_negated_conjecture(mut problem: SmtProblem) -> Result<SmtProblem> {
    if problem.assertions.is_empty() {
        return Err(Failure::rejected("this file has no goal: it has no `prove` and no `assert`"));
    }
    let is_negation = |&term: &Expr| matches!(problem.terms.view(term).0, SmtOp::Not);
    if let Some(place) = problem.assertions.iter().rposition(is_negation) {
        problem.conjecture = Some(problem.terms.view(problem.assertions.remove(place)).1[0]);
    }
    Ok(problem)
}

/// For the functions from `first` on, which were defined by one command.
fn find_families(functions: &mut [SmtFunction], first: usize) {
    let reached_from = |start: usize| {
        let (mut reached, mut pending) = (BTreeSet::from([start]), vec![start]);
        while let Some(caller) = pending.pop() {
            let calls = functions[caller].calls.iter().copied();
            pending.extend(calls.filter(|&called| called >= first && reached.insert(called)));
        }
        reached
    };
    let reached: Vec<BTreeSet<usize>> = (first..functions.len()).map(reached_from).collect();
    for (own, called) in (first..).zip(&reached) {
        let calls_back = |other: &usize| reached[other - first].contains(&own);
        functions[own].family = called.iter().copied().filter(calls_back).collect();
    }
    for own in first..functions.len() {
        let family = functions[own].family.clone();
        let sorts = |&member: &usize| {
            let SmtFunction { arguments, sort, .. } = &functions[member];
            Vec::from_iter(arguments.iter().chain([sort]).copied().map(kernel_sort))
        };
        if family.first() == Some(&own) && family.iter().any(|other| sorts(other) != sorts(&own)) {
            let mut candidates = family.iter().copied().take(MOST_HUBS_TRIED);
            let hub = candidates.find(|&hub| breaks_all_circles(functions, hub));
            family.into_iter().for_each(|member| functions[member].hub = hub);
        }
    }
}

fn breaks_all_circles(functions: &[SmtFunction], hub: usize) -> bool {
    let mut open = BTreeSet::from_iter(functions[hub].family.iter().copied());
    open.remove(&hub);
    loop {
        let before = open.clone();
        open.retain(|&member| functions[member].calls.iter().any(|call| before.contains(call)));
        if open.len() == before.len() {
            return open.is_empty();
        }
    }
}

impl Resolver<'_> {
    fn command(&mut self, command: Expr) -> Result<()> {
        let items = self.text.list(command, "a command")?;
        let word =
            self.text.head(command).ok_or_else(|| self.text.expected(command, "a command"))?;
        let is_polymorphic = |&item: &Expr| self.text.head(item) == Some("par");
        // TIP allows attributes after a command's name, and after the name that it declares.
        match (word, &items[1..]) {
            ("set-logic" | "set-info" | "set-option" | "get-info" | "get-option" | "echo", _) => {}
            ("prove" | "assert-not", &[.., goal]) => {
                self.problem.conjecture = Some(self.goal(goal)?)
            }
            (_, parts) if parts.iter().any(is_polymorphic) => {
                let name = self.text.word(parts[0]).unwrap_or("assertion");
                return Err(self.text.unsupported(command, &format!("the polymorphic {name}")));
            }
            ("assert", &[.., formula]) => {
                let formula = self.formula(formula)?;
                self.problem.assertions.push(formula);
            }
            ("declare-sort", &[name]) => self.open_sort(name)?,
            ("declare-sort", &[name, .., arity]) if self.text.word(arity) == Some("0") => {
                self.open_sort(name)?
            }
            ("define-sort", &[name, parameters, sort])
                if self.text.tuple::<0>(parameters, "").is_ok() =>
            {
                self.add_sort(name, self.sort(sort)?)?;
            }
            ("declare-sort" | "define-sort", &[name, _, ..]) => {
                let what = format!("the sort {}, which has parameters", self.text.symbol(name)?);
                return Err(self.text.unsupported(command, &what));
            }
            ("declare-datatype", &[name, .., constructors]) => {
                self.datatype(name, &self.text.list(constructors, "a list of constructors")?)?;
            }
            ("declare-datatypes", &[names, bodies]) => self.datatypes(names, bodies)?,
            ("declare-const", &[name, .., sort]) => _ = self.declare(name, Vec::new(), sort)?,
            ("declare-fun", &[name, .., arguments, sort]) => {
                let arguments = self.text.list(arguments, "a list of sorts")?;
                let arguments = arguments.into_iter().map(|sort| self.sort(sort));
                self.declare(name, arguments.collect::<Result<_>>()?, sort)?;
            }
            ("define-const", &[name, sort, body]) => self.define(name, Vec::new(), sort, body)?,
            ("define-fun", &[name, .., variables, sort, body]) => {
                let variables = self.sorted_variables(variables)?;
                self.define(name, variables, sort, body)?;
            }
            ("define-fun-rec", &[name, .., variables, sort, body]) => {
                self.define_together(&[[name, variables, sort]], &[body])?;
            }
            ("define-funs-rec", &[heads, bodies]) => self.several_functions(heads, bodies)?,
            _ if KNOWN_COMMANDS.contains(&word) => {
                return Err(self
                    .text
                    .wrong(command, format!("the parts of this `{word}` are wrong")));
            }
            _ => return Err(self.text.unsupported(items[0], &format!("the command `{word}`"))),
        }
        Ok(())
    }

    fn formula(&mut self, text: Expr) -> Result<Expr> {
        let term = self.under(&[], text)?;
        self.of_sort(term, SmtSort::Bool)
    }

    /// The sort variables of `(par (a) F)` are uninterpreted sorts.
    fn goal(&mut self, text: Expr) -> Result<Expr> {
        if self.text.head(text) != Some("par") {
            return self.formula(text);
        }
        let [_, sorts, formula] = self.text.tuple(text, "`par`, sorts and a formula")?;
        self.text
            .list(sorts, "a list of sorts")?
            .into_iter()
            .try_for_each(|name| self.open_sort(name))?;
        self.formula(formula)
    }

    fn open_sort(&mut self, name: Expr) -> Result<()> {
        self.problem.open_sorts += 1;
        self.add_sort(name, SmtSort::Open(self.problem.open_sorts - 1))
    }

    fn add_sort(&mut self, place: Expr, sort: SmtSort) -> Result<()> {
        let name = self.text.symbol(place)?;
        match self.sorts.insert(name, sort) {
            None => Ok(()),
            Some(_) => Err(self.text.wrong(place, format!("the sort {name} is declared twice"))),
        }
    }

    fn add_name(&mut self, place: Expr, meaning: Meaning) -> Result<()> {
        let name = self.text.symbol(place)?;
        if CORE_FUNCTIONS.contains(&name) {
            return Err(self.text.wrong(place, format!("{name} is built in")));
        }
        match self.names.insert(name, meaning) {
            None => Ok(()),
            Some(_) => Err(self.text.wrong(place, format!("{name} is declared twice"))),
        }
    }

    /// Before version 2.6, the first list was empty, and each name stood with its constructors.
    fn datatypes(&mut self, names: Expr, bodies: Expr) -> Result<()> {
        let list = self.text.list(names, "a list of sorts")?;
        let bodies = self.text.list(bodies, "a list of datatypes")?;
        let is_old = list.iter().all(|&name| self.text.word(name).is_some());
        if !is_old && list.len() != bodies.len() {
            return Err(self.text.expected(names, "one sort for each datatype"));
        }
        for (place, &body) in bodies.iter().enumerate() {
            match (is_old, &self.text.list(body, "a list of constructors")?[..]) {
                (true, [name, constructors @ ..]) => self.datatype(*name, constructors)?,
                (true, []) => return Err(self.text.expected(body, "a datatype")),
                (false, constructors) => {
                    let [name, _] = self.text.tuple(list[place], "a sort and its arity")?;
                    self.datatype(name, constructors)?;
                }
            }
        }
        Ok(())
    }

    fn datatype(&mut self, name: Expr, constructors: &[Expr]) -> Result<()> {
        let own = self.text.symbol(name)?;
        let as_zero = |&constructor: &Expr| match self.text.word(constructor) {
            Some(_) => Some(constructor),
            None => self.text.tuple(constructor, "").ok().map(|[name]| name),
        };
        let as_successor = |&constructor: &Expr| {
            let [name, field] = self.text.tuple(constructor, "").ok()?;
            let [selector, sort] = self.text.tuple(field, "").ok()?;
            (self.text.symbol(sort).ok()? == own).then_some((name, selector))
        };
        let (zero, successor) =
            (constructors.iter().find_map(as_zero), constructors.iter().find_map(as_successor));
        let (2, Some(zero), Some((successor, selector))) = (constructors.len(), zero, successor)
        else {
            return Err((self.text.unsupported(name, &format!("the datatype {own}")))
                .note("it takes datatypes shaped like the naturals: a constant and a successor"));
        };
        let number = self.problem.selectors.len();
        self.problem.selectors.push(self.text.symbol(selector)?);
        self.add_sort(name, SmtSort::Nat(number))?;
        self.add_name(zero, Meaning::Zero(number))?;
        self.add_name(successor, Meaning::Successor(number))?;
        self.add_name(selector, Meaning::Selector(number))
    }

    fn declare(&mut self, name: Expr, arguments: Vec<SmtSort>, sort: Expr) -> Result<usize> {
        let number = self.problem.functions.len();
        self.add_name(name, Meaning::Function(number))?;
        let function = SmtFunction {
            name: self.text.symbol(name)?,
            span: self.text.span(name),
            arguments,
            sort: self.sort(sort)?,
            definition: None,
            is_in_a_definition: false,
            calls: Vec::new(),
            family: vec![number],
            hub: None,
        };
        self.problem.functions.push(function);
        Ok(number)
    }

    fn sorts_of(&self, variables: &[usize]) -> Vec<SmtSort> {
        variables.iter().map(|&variable| self.problem.variables[variable].sort).collect()
    }

    /// The body, and the functions that it calls.
    fn body(
        &mut self,
        variables: &[usize],
        body: Expr,
        sort: SmtSort,
    ) -> Result<(Expr, Vec<usize>)> {
        self.calls = Some(Vec::new());
        let body = self.under(variables, body)?;
        Ok((self.of_sort(body, sort)?, self.calls.take().unwrap_or_default()))
    }

    fn define(&mut self, name: Expr, variables: Vec<usize>, sort: Expr, body: Expr) -> Result<()> {
        let (body, _) = self.body(&variables, body, self.sort(sort)?)?;
        let number = self.declare(name, self.sorts_of(&variables), sort)?;
        self.problem.functions[number].definition = Some((variables, body));
        Ok(())
    }

    fn several_functions(&mut self, list: Expr, bodies: Expr) -> Result<()> {
        let head = |head| match self.text.list(head, "a name, variables and a sort")?[..] {
            [name, .., variables, sort] if self.text.word(name) != Some("par") => {
                Ok([name, variables, sort])
            }
            [_, _, _] => Err(self.text.unsupported(head, "a polymorphic function")),
            _ => Err(self.text.expected(head, "a name, variables and a sort")),
        };
        let heads = self.text.list(list, "a list of functions")?.into_iter().map(head);
        let heads: Vec<[Expr; 3]> = heads.collect::<Result<_>>()?;
        let bodies = self.text.list(bodies, "a list of terms")?;
        if heads.len() != bodies.len() {
            return Err(self.text.expected(list, "one function for each body"));
        }
        self.define_together(&heads, &bodies)
    }

    /// Each head has a name, variables and a sort. All the bodies see all the names.
    fn define_together(&mut self, heads: &[[Expr; 3]], bodies: &[Expr]) -> Result<()> {
        let (first, mut declared) = (self.problem.functions.len(), Vec::new());
        for &[name, variables, sort] in heads {
            let variables = self.sorted_variables(variables)?;
            declared.push((self.declare(name, self.sorts_of(&variables), sort)?, variables));
        }
        for ((number, variables), &body) in declared.into_iter().zip(bodies) {
            let (body, calls) = self.body(&variables, body, self.problem.functions[number].sort)?;
            let function = &mut self.problem.functions[number];
            (function.definition, function.calls) = (Some((variables, body)), calls);
        }
        find_families(&mut self.problem.functions, first);
        Ok(())
    }
}
