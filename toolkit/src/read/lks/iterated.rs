//! `BigAnd` and `BigOr` as defined predicates, and the rules that fold them.
//!
//! Each largest term of the body that is free of the index becomes an argument of its own. So
//! putting a term for a variable or for k never changes which predicate stands for the formula.

use silk_certs::Label;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{
    Equation, Head, Leaf, Role, Rule, Side, Sort, Statement, Substitution, Symbol, Term,
};

use super::link::decline_index;
use super::reader::{Iteration, LksReader};
use super::syntax::Fold;
use crate::error::{Failure, Result};
use crate::proof::{Derived, Proof};
use crate::read::common::Expr;
use crate::terms::Terms;
use crate::{Options, search, try_deeper};

/// Each number below the lower bound takes an equation.
const LARGEST_LOWER_BOUND: u64 = 1000;
/// A note quotes so many characters of a formula.
const LONGEST_QUOTE: usize = 200;

impl LksReader<'_, '_> {
    /// In the body, the index is the loose number 0.
    pub(super) fn iterated(
        &mut self,
        connective: Head,
        [low, high]: [Term; 2],
        body: Term,
        source: Expr,
    ) -> Result<Term> {
        let terms = &mut self.proof.terms;
        let Some(low @ ..=LARGEST_LOWER_BOUND) = terms.as_numeral(low) else {
            return Err(Failure::declined(format!(
                "a lower bound that is not a number up to {LARGEST_LOWER_BOUND} is not supported"
            )));
        };
        let mut arguments = vec![high];
        let body = template(terms, body, [1, 0], &mut arguments)?.expect("it is a formula");
        self.apply_iteration(Iteration { connective, low, body }, &arguments, source)
    }

    fn apply_iteration(&mut self, it: Iteration, arguments: &[Term], source: Expr) -> Result<Term> {
        if !self.iterations.symbols.contains_key(&it) {
            let name = self.unused_name(iteration_name(it.connective));
            let symbol = define(&mut self.proof.terms, &name, it, arguments)?;
            self.iterations.symbols.insert(it, symbol);
            self.iterations.meanings.insert(symbol, (it, source));
        }
        self.proof.terms.apply(self.iterations.symbols[&it], arguments)
    }

    /// No name of the file has a dot, so none can clash with one of these.
    fn unused_name(&mut self, stem: &str) -> String {
        let name = self.proof.terms.fresh_name(stem);
        let is_taken = self.sorts.names.contains(&name[..]);
        if is_taken { self.proof.terms.fresh_name(&format!("{stem}.")) } else { name }
    }

    /// Says what the predicates in these formulas stand for.
    pub(super) fn explain_iterations(&self, failure: Failure, formulas: &[Term]) -> Failure {
        let terms = &self.proof.terms;
        let heads = terms.subterms(formulas.iter().copied()).into_iter().map(|t| terms.head(t));
        let mut symbols: Vec<Symbol> = heads
            .filter_map(|head| if let Head::Apply(symbol) = head { Some(symbol) } else { None })
            .filter(|symbol| self.iterations.meanings.contains_key(symbol))
            .collect();
        symbols.sort();
        symbols.dedup();
        symbols.into_iter().take(8).fold(failure, |failure, symbol| {
            let (Iteration { low, .. }, source) = self.iterations.meanings[&symbol];
            let text = &self.file.text[self.file.forest.span(source).clone()];
            let words = text.split_whitespace().flat_map(|word| word.chars().chain([' ']));
            let quote: String = words.take(LONGEST_QUOTE).collect();
            let name = terms.name(symbol);
            failure.note(format!("{name}(t) runs from {low} to t, as in {}", quote.trim_end()))
        })
    }

    /// From a line with the unfolded formula to one with the iterated formula in its place.
    pub(super) fn fold(
        &mut self,
        line: Derived,
        (side, connective, fold): (Side, Head, Fold),
        [unfolded, folded]: [Term; 2],
        options: &Options,
    ) -> Result<Derived> {
        let meaning = match self.proof.terms.head(folded) {
            Head::Apply(symbol) => self.iterations.meanings.get(&symbol).copied(),
            _ => None,
        };
        let Some((it, source)) = meaning.filter(|(it, _)| it.connective == connective) else {
            let name = iteration_name(connective);
            return Err(Failure::rejected(format!("the second formula must be a `{name}`")));
        };
        let parts = self.parts(it, fold, folded, source)?;
        let terms = &mut self.proof.terms;
        let (expected, swapped) = match parts[..] {
            [a, b] => (terms.make(connective, &[a, b])?, terms.make(connective, &[b, a])?),
            _ => (parts[0], parts[0]),
        };
        let mut is_given = |formula| -> Result<bool> {
            Ok(formula == unfolded
                || terms.store.normalize(formula)? == terms.store.normalize(unfolded)?)
        };
        if !is_given(expected)? && !is_given(swapped)? {
            let failure = Failure::rejected("the first formula is not the unfolding of the second")
                .note(format!("the unfolding is {}", terms.show(expected)))
                .note(format!("the first formula is {}", terms.show(unfolded)));
            return Err(self.explain_iterations(failure, &[expected, unfolded]));
        }
        let line = convert(self.proof, line, side, [unfolded, expected], options)?;
        if fold != Fold::Low
            || self.proof.terms.as_numeral(self.proof.terms.children(folded)[0]).is_some()
        {
            return convert(self.proof, line, side, [expected, folded], options);
        }
        let bridge = self.link_to_low_end(side, folded, options)?;
        cut_in(self.proof, line, side, expected, bridge)
    }

    /// The one or two formulas that the rule makes the iterated one of.
    fn parts(
        &mut self,
        it: Iteration,
        fold: Fold,
        folded: Term,
        source: Expr,
    ) -> Result<Vec<Term>> {
        let terms = &mut self.proof.terms;
        let mut arguments = terms.children(folded).to_vec();
        let (high, low) = (arguments[0], terms.numeral(it.low)?);
        let (base, count) = terms.split_plus(high);
        let fault = match fold {
            Fold::Single if high != low => {
                Some("this rule needs a range whose two bounds are equal")
            }
            Fold::Top if count == 0 => Some("this rule needs an upper bound of the form t + 1"),
            _ => (count < it.low)
                .then_some("this range can be empty, and then it has no end to fold"),
        };
        if let Some(fault) = fault {
            return Err(Failure::rejected(fault));
        }
        let end = member(terms, it, if fold == Fold::Top { high } else { low }, &arguments)?;
        let rest = match fold {
            Fold::Single => return Ok(vec![end]),
            Fold::Low => Iteration { low: it.low + 1, ..it },
            Fold::Top => {
                arguments[0] = terms.make(Head::Plus(count - 1), &[base])?;
                it
            }
        };
        Ok(vec![self.apply_iteration(rest, &arguments, source)?, end])
    }

    /// The definition takes the top end off. That the low end comes off too is proved by induction.
    fn link_to_low_end(&mut self, side: Side, folded: Term, options: &Options) -> Result<Derived> {
        let (Head::Apply(symbol), arguments) = self.proof.terms.view(folded) else {
            unreachable!()
        };
        let (arguments, (it, source)) = (arguments.to_vec(), self.iterations.meanings[&symbol]);
        if !self.iterations.lemmas.contains_key(&(symbol, side)) {
            let terms = &mut self.proof.terms;
            let n = terms.make(Head::Parameter(0), &[])?;
            let mut general = vec![terms.make(Head::Plus(it.low), &[n])?];
            for &argument in &arguments[1..] {
                general.push(terms.fresh_variable("x.", terms.sort(argument))?);
            }
            let whole = terms.apply(symbol, &general)?;
            let parts = self.parts(it, Fold::Low, whole, source)?;
            let split = self.proof.terms.make(it.connective, &parts)?;
            let name =
                format!("{}_low_{}", self.proof.terms.name(symbol), self.iterations.lemmas.len());
            let label = Label { name, parameters: vec![self.sorts.parameter.to_owned()] };
            let group =
                prove_by_induction(self.proof, label, bridge(side, [split, whole]), options)?;
            self.iterations.lemmas.insert((symbol, side), (group, general));
        }
        let ((group, general), terms) =
            (&self.iterations.lemmas[&(symbol, side)], &mut self.proof.terms);
        let (base, count) = terms.split_plus(arguments[0]);
        let indices = vec![terms.make(Head::Plus(count - it.low), &[base])?];
        let variables = general[1..].iter().filter_map(|&variable| terms.as_variable(variable));
        let terms = variables.zip(arguments[1..].iter().copied()).collect();
        let by = Substitution { indices, terms, schematic: Vec::new() };
        self.proof.leaf(Leaf::Link(*group, Box::new(by)), None).map_err(decline_index)
    }
}

fn iteration_name(connective: Head) -> &'static str {
    if connective == Head::And { "BigAnd" } else { "BigOr" }
}

/// The term over slots, or nothing for a term in which no variable of the body occurs.
fn template(
    terms: &mut Terms,
    term: Term,
    depth: [u32; 2],
    arguments: &mut Vec<Term>,
) -> Result<Option<Term>> {
    let (head, children) = (terms.head(term), terms.children(term).to_vec());
    terms.spend(32 * (1 + children.len()))?;
    let mut inner = depth;
    match head {
        Head::Bound(Sort::Nat, index) if index + 1 == depth[0] => {
            return terms.make(Head::Slot(Sort::Nat, 0), &[]).map(Some);
        }
        Head::Bound(sort, index) => return Ok((index < depth[sort as usize]).then_some(term)),
        Head::Forall(sort) | Head::Exists(sort) => inner[sort as usize] += 1,
        _ => {}
    }
    let templates =
        children.iter().map(|&child| try_deeper(|| template(terms, child, inner, arguments)));
    let templates = templates.collect::<Result<Vec<_>>>()?;
    if terms.sort(term) != Sort::Prop && templates.iter().all(Option::is_none) {
        return Ok(None);
    }
    let mut new = Vec::new();
    for (child, template) in children.into_iter().zip(templates) {
        new.push(match template {
            Some(template) => template,
            None => {
                arguments.push(move_outside(terms, child, inner)?);
                terms.make(Head::Slot(terms.sort(child), arguments.len() as u32 - 1), &[])?
            }
        });
    }
    // A schematic variable that is applied to the index can be neither hidden nor passed in.
    if let Some(variable) = terms.as_variable(term) {
        return Err(Failure::declined(format!(
            "the eigenvariable `{}` depends on the index here, which is not supported",
            terms.name(variable)
        )));
    }
    terms.remake(term, &new).map(Some)
}

/// The same term, outside so many quantifiers.
fn move_outside(terms: &mut Terms, term: Term, depth: [u32; 2]) -> Result<Term> {
    let moved = terms.map(&[term], |terms, part, children| match terms.head(part) {
        Head::Bound(sort, index) => {
            terms.make(Head::Bound(sort, index - depth[sort as usize]), &[])
        }
        _ => terms.remake(part, children),
    });
    Ok(moved?[0])
}

fn slots(terms: &mut Terms, arguments: &[Term]) -> Result<Vec<Term>> {
    let slot = |(number, &argument)| terms.make(Head::Slot(terms.sort(argument), number), &[]);
    (0..).zip(arguments).map(slot).collect()
}

/// The body at one index.
fn member(terms: &mut Terms, it: Iteration, index: Term, arguments: &[Term]) -> Result<Term> {
    let values = [index].into_iter().chain(arguments[1..].iter().copied());
    let images = slots(terms, arguments)?.into_iter().zip(values).collect();
    terms.replace(it.body, &images)
}

/// From 0, the first member starts the chain. From a higher bound, the empty range does.
fn define(terms: &mut Terms, name: &str, it: Iteration, arguments: &[Term]) -> Result<Symbol> {
    let sorts: Vec<Sort> = arguments.iter().map(|&argument| terms.sort(argument)).collect();
    let symbol = terms.declare(name, Role::Defined, &sorts, Sort::Prop)?;
    let (mut equations, first_step) = (Vec::new(), it.low.max(1));
    for high in 0..first_step {
        let mut pattern = vec![terms.numeral(high)?];
        pattern.extend(slots(terms, &arguments[1..])?);
        let right = match (it.low, it.connective) {
            (0, _) => member(terms, it, pattern[0], &pattern)?,
            (_, Head::And) => terms.make(Head::True, &[])?,
            _ => terms.make(Head::False, &[])?,
        };
        equations.push(Equation { left: terms.apply(symbol, &pattern)?, right });
    }
    let mut pattern = slots(terms, arguments)?;
    pattern[0] = terms.make(Head::Plus(first_step - 1), &pattern[..1])?;
    let earlier = terms.apply(symbol, &pattern)?;
    pattern[0] = terms.make(Head::Plus(1), &pattern[..1])?;
    let last = member(terms, it, pattern[0], &pattern)?;
    let right = terms.make(it.connective, &[earlier, last])?;
    equations.push(Equation { left: terms.apply(symbol, &pattern)?, right });
    terms.define(symbol, &equations)?;
    Ok(symbol)
}

/// The sequent that lets the new formula replace the old one on that side.
fn bridge(side: Side, [old, new]: [Term; 2]) -> Statement {
    let (left, right) = if side == Left { (new, old) } else { (old, new) };
    Statement { left: vec![left], right: vec![right] }
}

fn cut_in(
    proof: &mut Proof,
    line: Derived,
    side: Side,
    old: Term,
    bridge: Derived,
) -> Result<Derived> {
    let (first, second) = if side == Left { (bridge, line) } else { (line, bridge) };
    proof.binary(Rule::Cut(old), first, second)
}

/// Replaces a formula by one whose normal form is the same, or propositionally equivalent.
fn convert(
    proof: &mut Proof,
    line: Derived,
    side: Side,
    [old, new]: [Term; 2],
    options: &Options,
) -> Result<Derived> {
    if old == new || proof.terms.store.normalize(old)? == proof.terms.store.normalize(new)? {
        return proof.rewrite(line, side, old, new);
    }
    let bridge = prove_unfolded(proof, &bridge(side, [old, new]), options)?;
    cut_in(proof, line, side, old, bridge)
}

/// Proves a sequent whose normal form is a tautology.
fn prove_unfolded(proof: &mut Proof, goal: &Statement, options: &Options) -> Result<Derived> {
    let mut normal = goal.clone();
    for formula in normal.left.iter_mut().chain(&mut normal.right) {
        *formula = proof.terms.store.normalize(*formula)?;
    }
    let mut line = search::tautology(proof, &normal, options)?;
    for ((side, old), (_, new)) in normal.formulas().zip(goal.formulas()) {
        line = proof.rewrite(line, side, old, new)?;
    }
    Ok(line)
}

/// Proves A ⊢ B for all n, where each case unfolds to a tautology.
fn prove_by_induction(
    proof: &mut Proof,
    label: Label,
    claim: Statement,
    options: &Options,
) -> Result<u32> {
    let [base_goal, mut step_goal] = proof.case_goals(&claim)?;
    let base = prove_unfolded(proof, &base_goal, options)?;
    let indices = vec![proof.terms.make(Head::Parameter(0), &[])?];
    let by = Box::new(Substitution { indices, ..Substitution::default() });
    let link = proof.leaf(Leaf::SelfLink(by), Some(&claim))?;
    let hypothesis = proof.terms.make(Head::Implies, &[claim.left[0], claim.right[0]])?;
    let link = proof.unary(Rule::ImpliesRight(hypothesis), link)?;
    step_goal.left.push(hypothesis);
    let step = prove_unfolded(proof, &step_goal, options)?;
    let step = cut_in(proof, link, Right, hypothesis, step)?;
    proof.add_schema(label, claim, base, step)
}
