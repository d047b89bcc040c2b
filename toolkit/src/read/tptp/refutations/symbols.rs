//! The symbols that a derivation brings in: Skolem symbols and defined ones. Each must be new.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Sort, Statement, Symbol, Term};

use super::graph::Refutation;
use super::input::{Basis, Introduction, TstpRecord};
use super::shapes::{
    VariablePool, as_iff, filled, for_all, instance, symbol_of, symbols_in, under_prefix,
};
use crate::deeper;
use crate::error::{At, Failure, Result};
use crate::proof::escaped_name;
use crate::read::common::dependency_order;
use crate::terms::Terms;

/// What a defined symbol stands for, at these variables.
#[derive(Clone)]
pub(super) struct Abbreviated {
    pub(super) parameters: Vec<Term>,
    pub(super) body: Term,
}

pub(super) struct NewSymbols {
    /// For each record, the Skolem symbols that it brings in.
    pub(super) skolems: Vec<Vec<Symbol>>,
    /// For each record, the symbol that it defines.
    pub(super) defined: Vec<Option<Symbol>>,
    pub(super) definitions: HashMap<Symbol, Abbreviated>,
    pub(super) is_skolem: HashSet<Symbol>,
    /// The symbols that bring Skolem terms of their own into a formula. All other Skolem symbols
    /// are constants, with one witness for the whole proof.
    pub(super) is_local: HashSet<Symbol>,
}

impl NewSymbols {
    pub(super) fn find(terms: &mut Terms, graph: &Refutation, theorem: &Statement) -> Result<Self> {
        let old: HashSet<Symbol> =
            symbols_in(terms, theorem.formulas().map(|f| f.1)).into_iter().collect();
        let (definitions, is_skolem, is_local) = Default::default();
        let (skolems, defined) = (Vec::new(), Vec::new());
        let mut found = NewSymbols { skolems, defined, definitions, is_skolem, is_local };
        let (mut introducers, mut pool) = (HashMap::new(), VariablePool::new("P"));
        for (number, record) in graph.records.iter().enumerate() {
            let skolems = skolem_symbols(terms, graph, number, &old);
            let mut defined = None;
            if let Basis::Introduced(Introduction::Definition(names)) = &record.basis {
                let is_new = |terms: &Terms, symbol: Symbol| match &names[..] {
                    [] => !old.contains(&symbol),
                    names => names.iter().any(|name| is_named(terms, symbol, name)),
                };
                let definition = definition(terms, &mut pool, record, is_new).at(&record.span)?;
                defined = definition.as_ref().map(|definition| definition.0);
                found.definitions.extend(definition);
            }
            for &symbol in skolems.iter().chain(&defined) {
                let clash = match introducers.insert(symbol, number) {
                    Some(other) => format!("step `{}` brings it in too", graph.records[other].name),
                    None if old.contains(&symbol) => "the problem has it".to_owned(),
                    None => continue,
                };
                return Err(not_new(terms, record, symbol, &clash));
            }
            if let Basis::Derived(derivation) = &record.basis
                && let Some(result) = derivation.spelt_out
            {
                require_unused(terms, graph, number, result, &skolems)?;
            }
            found.is_skolem.extend(&skolems);
            found.skolems.push(skolems);
            found.defined.push(defined);
        }
        found.classify(terms, graph, &introducers)?;
        Ok(found)
    }

    /// Finds the local symbols, and refuses those that rest on themselves.
    fn classify(
        &mut self,
        terms: &Terms,
        graph: &Refutation,
        introducers: &HashMap<Symbol, usize>,
    ) -> Result<()> {
        let given = |number: usize| match self.defined[number] {
            Some(symbol) => symbols_in(terms, [self.definitions[&symbol].body]),
            None if self.skolems[number].is_empty() => Vec::new(),
            None => symbols_in(terms, skolemized(terms, graph, number)),
        };
        let given: Vec<Vec<Symbol>> = (0..graph.records.len()).map(given).collect();
        let introduced = |symbols: &Vec<Symbol>| -> Vec<usize> {
            symbols.iter().filter_map(|symbol| introducers.get(symbol).copied()).collect()
        };
        let needs: Vec<Vec<usize>> = given.iter().map(introduced).collect();
        let order =
            dependency_order(needs.len(), |number| &needs[number]).map_err(|(number, _)| {
                let record = &graph.records[number];
                let name = &record.name;
                Failure::rejected(format!(
                    "step `{name}` brings in a symbol by means of that symbol"
                ))
                .at(record.span.clone())
            })?;
        for number in order {
            let inherits = given[number].iter().any(|symbol| self.is_local.contains(symbol));
            let is_function = |symbol: &&Symbol| !terms.declaration(**symbol).arguments.is_empty();
            self.is_local
                .extend(self.skolems[number].iter().filter(|s| inherits || is_function(s)));
            self.is_local.extend(self.defined[number].filter(|_| inherits));
        }
        Ok(())
    }

    pub(super) fn is_definition(&self, record: usize) -> bool {
        self.defined.get(record).is_some_and(Option::is_some)
    }

    /// Whether this is a Skolem term that the whole proof does not share.
    pub(super) fn is_local_term(&self, terms: &Terms, term: Term) -> bool {
        symbol_of(terms, term)
            .is_some_and(|s| self.is_local.contains(&s) && self.is_skolem.contains(&s))
    }

    /// The term with what these defined symbols stand for.
    pub(super) fn unfolded(&self, terms: &mut Terms, root: Term, only: &[Symbol]) -> Result<Term> {
        if only.is_empty() {
            return Ok(root);
        }
        let unfold = |terms: &mut Terms, term, children: &[Term]| {
            let Some(symbol) = symbol_of(terms, term).filter(|symbol| only.contains(symbol)) else {
                return terms.remake(term, children);
            };
            let Abbreviated { parameters, body } = &self.definitions[&symbol];
            let body = deeper(|| self.unfolded(terms, *body, only))?;
            filled(terms, body, parameters, children)
        };
        Ok(terms.map(&[root], unfold)?[0])
    }
}

fn is_named(terms: &Terms, symbol: Symbol, name: &str) -> bool {
    let (own, name) = (terms.name(symbol), escaped_name(name));
    own.strip_prefix(&name).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn not_new(terms: &Terms, record: &TstpRecord, symbol: Symbol, reason: &str) -> Failure {
    let (step, symbol) = (&record.name, terms.name(symbol));
    Failure::rejected(format!("step `{step}` brings in `{symbol}`, which is not new: {reason}"))
        .at(record.span.clone())
}

/// The formulas that a step takes existential quantifiers from.
fn skolemized(terms: &Terms, graph: &Refutation, number: usize) -> Vec<Term> {
    let record = &graph.records[number];
    match (&record.basis, terms.view(under_prefix(terms, record.formula).0)) {
        (Basis::Introduced(_), (Head::Implies, &[antecedent, _])) => vec![antecedent],
        (Basis::Introduced(_), _) => vec![record.formula],
        _ => graph.parents[number].iter().map(|&parent| graph.records[parent].formula).collect(),
    }
}

/// The functions that a Skolemisation has and its parents lack.
fn skolem_symbols(
    terms: &Terms,
    graph: &Refutation,
    number: usize,
    old: &HashSet<Symbol>,
) -> Vec<Symbol> {
    let record = &graph.records[number];
    let (result, is_sure) = match &record.basis {
        Basis::Introduced(Introduction::ChoiceAxiom) => (record.formula, true),
        Basis::Derived(step) if step.skolemizes || step.may_not_follow => {
            (step.spelt_out.unwrap_or(record.formula), step.skolemizes)
        }
        _ => return Vec::new(),
    };
    let given = symbols_in(terms, skolemized(terms, graph, number));
    let mut symbols = symbols_in(terms, [result]);
    symbols.retain(|symbol| {
        terms.declaration(*symbol).sort == Sort::Ind
            && !given.contains(symbol)
            && (is_sure || !old.contains(symbol))
    });
    symbols
}

/// A Skolem symbol that is spelt out may occur nowhere above its step.
fn require_unused(
    terms: &Terms,
    graph: &Refutation,
    number: usize,
    result: Term,
    skolems: &[Symbol],
) -> Result<()> {
    let record = &graph.records[number];
    let Basis::Derived(derivation) = &record.basis else { return Ok(()) };
    let is_spelt = |&s: &Symbol| derivation.skolem_name.iter().any(|n| is_named(terms, s, n));
    let spelt = symbols_in(terms, [result]).into_iter().filter(is_spelt);
    let symbols: Vec<Symbol> = spelt.chain(skolems.iter().copied()).collect();
    let ancestry = graph.ancestry(number);
    let above = graph.records.iter().enumerate().filter(|r| ancestry[r.0] && r.0 != number);
    let used = symbols_in(terms, above.map(|r| r.1.formula));
    match symbols.into_iter().find(|symbol| used.contains(symbol)) {
        Some(symbol) => Err(not_new(terms, record, symbol, "a step that it rests on has it")),
        None => Ok(()),
    }
}

/// The symbol that a record defines, and a meaning for it that makes the record true, if any does.
fn definition(
    terms: &mut Terms,
    pool: &mut VariablePool,
    record: &TstpRecord,
    is_new: impl Fn(&Terms, Symbol) -> bool,
) -> Result<Option<(Symbol, Abbreviated)>> {
    let count = under_prefix(terms, record.formula).1;
    let variables = (0..count).map(|number| pool.get(terms, number)).collect::<Result<Vec<_>>>()?;
    let matrix = instance(terms, record.formula, &variables)?;
    let is_head = |terms: &Terms, term: Term| {
        let arguments = terms.children(term);
        let is_own =
            |(place, v): (usize, &Term)| variables.contains(v) && !arguments[..place].contains(v);
        terms.as_variable(term).is_none()
            && symbol_of(terms, term).is_some_and(|symbol| is_new(terms, symbol))
            && arguments.iter().enumerate().all(is_own)
    };
    let Some((head, body, is_negated)) = solved(terms, matrix, is_head)? else { return Ok(None) };
    let parameters = terms.children(head).to_vec();
    let occurring = terms.subterms([body]);
    let is_other = |v: &Term| !parameters.contains(v) && occurring.contains(v);
    let others: Vec<Term> = variables.iter().copied().filter(is_other).collect();
    let body = match terms.sort(body) {
        _ if others.is_empty() => body,
        Sort::Prop => for_all(terms, &others, body)?,
        _ => return Ok(None),
    };
    let body = if is_negated { terms.make(Head::Not, &[body])? } else { body };
    Ok(symbol_of(terms, head).map(|symbol| (symbol, Abbreviated { parameters, body })))
}

/// From an equivalence, an equation, an implication or a clause: a head, a body, and whether the
/// head stands for the negation of that.
fn solved(
    terms: &mut Terms,
    matrix: Term,
    is_head: impl Fn(&Terms, Term) -> bool,
) -> Result<Option<(Term, Term, bool)>> {
    if let Some([a, b]) = as_iff(terms, matrix).or(terms.as_identity(matrix)) {
        for (own, other) in [(a, b), (b, a)] {
            match terms.view(own) {
                _ if is_head(terms, own) => return Ok(Some((own, other, false))),
                (Head::Not, &[atom]) if is_head(terms, atom) => {
                    return Ok(Some((atom, other, true)));
                }
                _ => {}
            }
        }
        return Ok(None);
    }
    // Each disjunct, and whether it stands unnegated. The last head is the defined one.
    let (mut disjuncts, mut pending) = (Vec::new(), vec![(matrix, true)]);
    while let Some((formula, is_positive)) = pending.pop() {
        match (terms.view(formula), is_positive) {
            ((Head::Not, &[a]), _) => pending.push((a, !is_positive)),
            ((Head::Or, &[a, b]), true) => pending.extend([(b, true), (a, true)]),
            ((Head::Implies, &[a, b]), true) => pending.extend([(a, false), (b, true)]),
            _ => disjuncts.push((formula, is_positive)),
        }
    }
    let Some(place) = disjuncts.iter().rposition(|d| is_head(terms, d.0)) else { return Ok(None) };
    let (head, is_positive) = disjuncts.remove(place);
    let literal = |(formula, is_positive)| match is_positive {
        true => Ok(formula),
        false => terms.make(Head::Not, &[formula]),
    };
    let rest = disjuncts.into_iter().map(literal).collect::<Result<Vec<_>>>()?;
    let rest = terms.evaluate(&Statement { left: Vec::new(), right: rest })?;
    Ok(Some((head, rest, is_positive)))
}
