//! Nothing is declared in `.lks`, so sorts are inferred. A term is an individual unless the file
//! uses it as a number.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Role, Sort};

use super::syntax::{LksFile, LksInference, LksLine, LksOp, LksReason, Rewrite, Schema, SymbolKey};
use crate::error::{Failure, Result};
use crate::read::common::{Expr, Sides};
use crate::try_deeper;

/// A set of places that must have one sort.
type SortClass = usize;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum KnownSort {
    Nothing,
    Term,
    Number,
    Formula,
}

const NUMBERS: SortClass = 0;
const FORMULAS: SortClass = 1;

pub(super) struct InferredSignature {
    pub(super) role: Role,
    pub(super) arguments: Vec<Sort>,
    pub(super) sort: Sort,
}

pub(super) struct Sorts<'a> {
    pub(super) parameter: &'static str,
    pub(super) symbols: HashMap<SymbolKey<'a>, InferredSignature>,
    pub(super) names: HashSet<&'a str>,
    /// For each quantifier, and each variable on the left of a rewrite rule.
    pub(super) binders: HashMap<Expr, Sort>,
    /// The names that occur in a statement or in a rewrite rule.
    pub(super) stated: HashSet<SymbolKey<'a>>,
}

struct Inferrer<'f, 'a> {
    file: &'f LksFile<'a>,
    parents: Vec<SortClass>,
    known: Vec<KnownSort>,
    /// The classes of each symbol's value and then its arguments.
    symbols: HashMap<SymbolKey<'a>, Vec<SortClass>>,
    /// For each proof, the classes of its `given` list.
    given: HashMap<&'a str, Vec<SortClass>>,
    scope: HashMap<&'a str, Vec<SortClass>>,
    binders: Vec<(Expr, SortClass)>,
    eigenvariables: HashSet<SymbolKey<'a>>,
}

pub(super) fn infer<'a>(file: &LksFile<'a>) -> Result<Sorts<'a>> {
    let (symbols, given, scope, binders, eigenvariables) = Default::default();
    let (parents, known) = (vec![NUMBERS, FORMULAS], vec![KnownSort::Number, KnownSort::Formula]);
    let mut inferrer =
        Inferrer { file, parents, known, symbols, given, scope, binders, eigenvariables };
    file.rewrites.iter().try_for_each(|rewrite| inferrer.rewrite(rewrite))?;
    let in_rewrites: HashSet<SymbolKey> = inferrer.symbols.keys().copied().collect();
    file.schemata.iter().try_for_each(|schema| inferrer.header(schema))?;
    let stated = inferrer.symbols.keys().copied().collect();
    file.schemata.iter().flat_map(Schema::lines).try_for_each(|line| inferrer.line(line))?;
    inferrer.finish(&in_rewrites, stated)
}

/// Whether a name without arguments is a variable where it stands in a pattern.
pub(super) fn is_variable_name(name: &str) -> bool {
    !name.starts_with(|c: char| c == 'a' || c.is_ascii_digit())
}

impl<'a> Inferrer<'_, 'a> {
    fn fresh(&mut self, known: KnownSort) -> SortClass {
        self.parents.push(self.parents.len());
        self.known.push(known);
        self.parents.len() - 1
    }

    fn root(&mut self, mut class: SortClass) -> SortClass {
        while self.parents[class] != class {
            self.parents[class] = self.parents[self.parents[class]];
            class = self.parents[class];
        }
        class
    }

    /// Says whether the classes could be joined.
    fn join(&mut self, first: SortClass, second: SortClass) -> bool {
        let (first, second) = (self.root(first), self.root(second));
        let (kept, joined) = (first.min(second), first.max(second));
        let (a, b) = (self.known[kept], self.known[joined]);
        let fits = a == b || a.min(b) == KnownSort::Nothing || a.max(b) != KnownSort::Formula;
        if fits {
            (self.parents[joined], self.known[kept]) = (kept, a.max(b));
        }
        fits
    }

    fn rewrite(&mut self, rewrite: &Rewrite<'a>) -> Result<()> {
        let mut patterns = self.file.forest.view(rewrite.left).1.to_vec();
        while let Some(pattern) = patterns.pop() {
            match self.file.forest.view(pattern) {
                (LksOp::Apply(name), []) if is_variable_name(name) => self.bind(pattern, name),
                (_, children) => patterns.extend(children),
            }
        }
        let class = self.fresh(KnownSort::Nothing);
        self.check(rewrite.left, class)?;
        self.check(rewrite.right, class)?;
        self.scope = HashMap::new();
        Ok(())
    }

    fn bind(&mut self, binder: Expr, name: &'a str) {
        let class = self.fresh(KnownSort::Term);
        self.binders.push((binder, class));
        self.scope.entry(name).or_default().push(class);
    }

    fn header(&mut self, schema: &Schema<'a>) -> Result<()> {
        self.sequent(&schema.statement)?;
        for &term in schema.given.iter().flatten() {
            let class = self.fresh(KnownSort::Term);
            self.check(term, class)?;
            self.given.entry(schema.name.text).or_default().push(class);
        }
        Ok(())
    }

    fn sequent(&mut self, sequent: &Sides) -> Result<()> {
        sequent.formulas().try_for_each(|formula| self.check(formula, FORMULAS))
    }

    fn line(&mut self, line: &LksLine<'a>) -> Result<()> {
        match &line.reason {
            LksReason::Axiom(sequent) | LksReason::Tautology(sequent) => self.sequent(sequent),
            LksReason::Link { target, index, terms, sequent } => {
                self.check(*index, NUMBERS)?;
                // From the end, since `given` may start with the parameter.
                for (back, &term) in terms.iter().rev().enumerate() {
                    let given =
                        self.given.get(target.text).and_then(|all| all.iter().nth_back(back));
                    let class = given.copied().unwrap_or_else(|| self.fresh(KnownSort::Term));
                    self.check(term, class)?;
                }
                self.sequent(sequent)
            }
            LksReason::Inference {
                rule: rule @ (LksInference::Forall(_) | LksInference::Exists(_)),
                arguments,
                ..
            } => {
                let [instance, quantified, term] = [0, 1, 2].map(|position| arguments[position]);
                self.check(instance, FORMULAS)?;
                let outermost = self.binders.len();
                self.check(quantified, FORMULAS)?;
                let class = match self.file.forest.view(quantified).0 {
                    LksOp::Forall(_) | LksOp::Exists(_) => self.binders[outermost].1,
                    _ => self.fresh(KnownSort::Term),
                };
                if let (LksOp::Apply(name), [_]) = self.file.forest.view(term)
                    && rule.has_eigenvariable()
                {
                    self.eigenvariables.insert((name, 1));
                }
                self.check(term, class)
            }
            LksReason::Inference { arguments, .. } => {
                arguments.iter().try_for_each(|&formula| self.check(formula, FORMULAS))
            }
        }
    }

    fn check(&mut self, expr: Expr, wanted: SortClass) -> Result<()> {
        let found = try_deeper(|| self.class_of(expr))?;
        if self.join(found, wanted) {
            return Ok(());
        }
        // GAPT takes a formula as an argument, and one name as a function and as a predicate.
        let failure = match (self.root(wanted), self.file.forest.view(expr)) {
            (FORMULAS, (LksOp::Apply(name), [_, ..])) if name.contains(char::is_alphanumeric) => {
                Failure::declined(format!(
                    "`{name}` as a function and a predicate is not supported"
                ))
            }
            (FORMULAS, _) => {
                Failure::rejected("a formula belongs here, but the file uses this as a term")
            }
            _ => Failure::declined(
                "the file uses this as a formula, and a formula in place of a term is not supported",
            ),
        };
        Err(failure.at(self.file.forest.span(expr).clone()))
    }

    fn class_of(&mut self, expr: Expr) -> Result<SortClass> {
        let (op, children) = self.file.forest.view(expr);
        let (of_children, class) = match op {
            LksOp::Apply(name) => return self.application(name, children),
            LksOp::Numeral(_) | LksOp::Plus(_) => (NUMBERS, NUMBERS),
            LksOp::Equals => (self.fresh(KnownSort::Term), FORMULAS),
            LksOp::Connective(_) => (FORMULAS, FORMULAS),
            LksOp::Forall(name) | LksOp::Exists(name) => {
                self.bind(expr, name);
                return self.end_scope(name, children[0]);
            }
            LksOp::Iterated(_, name) => {
                children[..2].iter().try_for_each(|&bound| self.check(bound, NUMBERS))?;
                self.scope.entry(name).or_default().push(NUMBERS);
                return self.end_scope(name, children[2]);
            }
        };
        children.iter().try_for_each(|&child| self.check(child, of_children))?;
        Ok(class)
    }

    fn end_scope(&mut self, name: &str, body: Expr) -> Result<SortClass> {
        self.check(body, FORMULAS)?;
        self.scope.get_mut(name).and_then(Vec::pop);
        Ok(FORMULAS)
    }

    fn application(&mut self, name: &'a str, arguments: &[Expr]) -> Result<SortClass> {
        if arguments.is_empty()
            && let Some(&class) = self.scope.get(name).and_then(|classes| classes.last())
        {
            return Ok(class);
        }
        let key = (name, arguments.len());
        if !self.symbols.contains_key(&key) {
            let classes = match key {
                ("k", 0) => vec![NUMBERS],
                ("s", 1) | ("+", 2) => vec![self.fresh(KnownSort::Term); 1 + arguments.len()],
                _ => (0..=arguments.len())
                    .map(|place| {
                        self.fresh(if place == 0 { KnownSort::Nothing } else { KnownSort::Term })
                    })
                    .collect(),
            };
            self.symbols.insert(key, classes);
        }
        for (position, &argument) in arguments.iter().enumerate() {
            self.check(argument, self.symbols[&key][1 + position])?;
        }
        Ok(self.symbols[&key][0])
    }

    fn sort(&mut self, class: SortClass) -> Sort {
        match self.root(class) {
            NUMBERS => Sort::Nat,
            FORMULAS => Sort::Prop,
            _ => Sort::Ind,
        }
    }

    fn finish(
        mut self,
        in_rewrites: &HashSet<SymbolKey>,
        stated: HashSet<SymbolKey<'a>>,
    ) -> Result<Sorts<'a>> {
        let symbols = std::mem::take(&mut self.symbols);
        let is_bare = |name| symbols.contains_key(&(name, 0));
        let is_n = !is_bare("k") && is_bare("n") && self.join(symbols[&("n", 0)][0], NUMBERS);
        self.settle_bare_binders(symbols.values().flatten().copied());

        let defined: HashSet<SymbolKey> = self.file.rewrites.iter().map(|rule| rule.key).collect();
        let mut signatures = HashMap::new();
        for (&key @ (name, _), classes) in &symbols {
            let mut arguments: Vec<Sort> = classes.iter().map(|&class| self.sort(class)).collect();
            let sort = arguments.remove(0);
            let is_variable = match arguments[..] {
                _ if sort == Sort::Prop => false,
                [] if !is_variable_name(name) => false,
                [] => !in_rewrites.contains(&key) || name.starts_with(|c| matches!(c, 'u'..='z')),
                [Sort::Nat] => self.eigenvariables.contains(&key),
                _ => false,
            };
            let role = if is_variable { Role::Variable } else { Role::Uninterpreted };
            let role = if defined.contains(&key) { Role::Defined } else { role };
            signatures.insert(key, InferredSignature { role, arguments, sort });
        }
        let binders = std::mem::take(&mut self.binders);
        let binders = binders.iter().map(|&(expr, class)| (expr, self.sort(class))).collect();
        let names = symbols.keys().map(|key| key.0).collect();
        Ok(Sorts {
            parameter: if is_n { "n" } else { "k" },
            symbols: signatures,
            names,
            binders,
            stated,
        })
    }

    /// `Forall x x = x` says nothing of its sort, yet all its copies must agree. Such a variable is
    /// a number if nothing in the file is an individual.
    fn settle_bare_binders(&mut self, mut of_symbols: impl Iterator<Item = SortClass>) {
        let has_individuals = of_symbols.any(|class| self.sort(class) == Sort::Ind);
        let classes: Vec<SortClass> = self.binders.iter().map(|binder| binder.1).collect();
        if !has_individuals && classes.iter().any(|&class| self.sort(class) == Sort::Nat) {
            classes.into_iter().for_each(|class| _ = self.join(class, NUMBERS));
        }
    }
}
