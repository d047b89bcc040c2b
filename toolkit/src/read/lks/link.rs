//! `pLink`: the instance of a proof's statement that gives the sequent of the line.

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Error, Head, Leaf, Sequent, Side, Statement, Substitution, Symbol, Term};

use super::LksClaim;
use super::reader::LksReader;
use super::syntax::{LksOp, Schema};
use crate::error::{At, Failure, Result};
use crate::proof::Derived;
use crate::read::common::Expr;
use crate::terms::{Bindings, FormulaPattern, SequentPattern, Terms};

/// The terms of a link whose target has no `given` list, so that their order means nothing.
#[derive(Default)]
struct Listed {
    written: Vec<(Expr, Term)>,
    /// The variables and constants of the target's statement. Each accounts for one term.
    places: Vec<Term>,
}

impl Listed {
    /// A term that is the value of no place, or of none that is left.
    fn stray(&self, terms: &mut Terms, bindings: &Bindings) -> Result<Option<(Expr, Term)>> {
        terms.spend(self.places.len() + self.written.len())?;
        let mut values: HashMap<Term, usize> = HashMap::new();
        for place in &self.places {
            let value = *bindings.terms.get(place).unwrap_or(place);
            *values.entry(terms.store.normalize(value)?).or_default() += 1;
        }
        for &(expr, term) in &self.written {
            match values.get_mut(&terms.store.normalize(term)?) {
                Some(count @ 1..) => *count -= 1,
                _ => return Ok(Some((expr, term))),
            }
        }
        Ok(None)
    }
}

impl LksReader<'_, '_> {
    /// A claim that has no group yet is the one being proved.
    pub(super) fn link(
        &mut self,
        target: &Schema,
        claim: &LksClaim,
        index: Term,
        written: &[Expr],
        mut stated: Statement,
    ) -> Result<Derived> {
        let (name, terms) = (target.name.text, &mut self.proof.terms);
        if claim.group.is_none() && terms.head(index) != Head::Parameter(0) {
            let (parameter, shown) = (self.sorts.parameter, terms.show(index));
            let message =
                format!("`{name}` may link to itself only at {parameter}, not at {shown}");
            let is_smaller = terms.as_numeral(index) == Some(0);
            return Err(if is_smaller {
                Failure::declined(message)
            } else {
                Failure::rejected(message)
            });
        }
        stated.left.extend(&claim.assumptions);
        let mut by = Substitution { indices: vec![index], ..Substitution::default() };
        let instance =
            terms.store.substitute(&claim.statement, &by).map_err(|e| decline_index(e.into()))?;
        let (fixed, listed) = match &target.given {
            _ if written.is_empty() => Default::default(),
            Some(given) => (self.pair(name, given, written, &instance, index)?, Listed::default()),
            None => (Bindings::default(), self.listed(written, &instance, &stated)?),
        };
        let terms = &mut self.proof.terms;
        let bindings = find_variables(terms, &instance, &stated, fixed, &listed)?;
        if let Some((expr, term)) = listed.stray(terms, &bindings)? {
            let term = terms.show(term);
            let message =
                format!("the link's sequent does not put {term} for a variable of `{name}`");
            return Err(Failure::rejected(message).at(self.file.forest.span(expr).clone()));
        }
        let variables = bindings.terms.iter().filter(|(variable, term)| variable != term);
        by.terms =
            variables.filter_map(|(&v, &term)| Some((terms.as_variable(v)?, term))).collect();
        by.schematic = bindings.schematic.into_iter().filter(|(z, y)| z != y).collect();
        by.terms.sort();
        by.schematic.sort();
        let leaf = match claim.group {
            Some(group) => Leaf::Link(group, Box::new(by)),
            None => Leaf::SelfLink(Box::new(by)),
        };
        let line = self.proof.leaf(leaf, Some(&claim.statement))?;
        let at = self.proof.terms.show(index);
        let with = if written.is_empty() { "" } else { " for the link's terms" };
        self.fit(line, &stated, "the link", || {
            format!("this is not what `{name}` proves at {at}{with}")
        })
    }

    /// Gives each variable of a `given` list its term. All else in the list must stay as it is.
    fn pair(
        &mut self,
        name: &str,
        mut given: &[Expr],
        written: &[Expr],
        instance: &Statement,
        index: Term,
    ) -> Result<Bindings> {
        let forest = &self.file.forest;
        if given.len() > written.len()
            && forest.view(given[0]).0 == LksOp::Apply(self.sorts.parameter)
        {
            given = &given[1..];
        }
        if given.len() != written.len() {
            let (wanted, found) = (given.len(), written.len());
            let message = format!("`{name}` is given {wanted} terms, and this link has {found}");
            return Err(Failure::rejected(message));
        }
        let (mut bindings, heads) = (Bindings::default(), self.heads(instance));
        for (&place, &expr) in given.iter().zip(written) {
            let is_function = self.function(place).is_some_and(|f| heads.contains(&Head::Apply(f)));
            let spelling = |expr| &self.file.text[forest.span(expr).clone()];
            let (old, new) = (spelling(place), spelling(expr));
            let (place, term) = (self.term(place)?, self.term(expr)?);
            let terms = &mut self.proof.terms;
            let is_variable =
                terms.as_variable(place).is_some() && terms.children(place).is_empty();
            let wanted = if is_variable && !is_function {
                *bindings.terms.entry(place).or_insert(term)
            } else {
                let parameter = terms.make(Head::Parameter(0), &[])?;
                terms.replace(place, &[(parameter, index)].into_iter().collect())?
            };
            if terms.store.normalize(wanted)? != terms.store.normalize(term)? {
                let is_wrong =
                    (is_variable && !is_function) || terms.head(place) == Head::Parameter(0);
                let [place, wanted, term] = [place, wanted, term].map(|part| terms.show(part));
                return Err(if is_wrong {
                    Failure::rejected(format!("this link puts both {wanted} and {term} for {place}"))
                } else {
                    Failure::declined(format!(
                        "putting `{new}` for `{old}`, which is no first-order variable, is not supported"
                    ))
                })
                .at(forest.span(expr));
            }
        }
        bindings.terms.retain(|&variable, _| heads.contains(&self.proof.terms.head(variable)));
        Ok(bindings)
    }

    fn listed(
        &mut self,
        exprs: &[Expr],
        instance: &Statement,
        stated: &Statement,
    ) -> Result<Listed> {
        let (mut written, heads) = (Vec::new(), self.heads(stated));
        for &expr in exprs {
            if !self.function(expr).is_some_and(|f| heads.contains(&Head::Apply(f))) {
                written.push((expr, self.term(expr)?));
            }
        }
        let terms = &self.proof.terms;
        let mut places = terms.subterms(instance.formulas().map(|formula| formula.1));
        places.retain(|&term| {
            terms.as_variable(term).is_some() || matches!(terms.view(term), (Head::Apply(_), []))
        });
        Ok(Listed { written, places })
    }

    /// The function that a bare name may stand for, as `w` does for `w(k)`.
    fn function(&self, expr: Expr) -> Option<Symbol> {
        let (LksOp::Apply(name), []) = self.file.forest.view(expr) else { return None };
        *self.symbols.get(&(name, 1))?
    }

    fn heads(&self, sequent: &Statement) -> HashSet<Head> {
        let terms = &self.proof.terms;
        let parts = terms.subterms(sequent.formulas().map(|formula| formula.1));
        parts.into_iter().map(|part| terms.head(part)).collect()
    }
}

/// Values for the free variables that make each formula of the instance a stated one. If there are
/// none, or the variables can stay as they are, the result is what was fixed.
fn find_variables(
    terms: &mut Terms,
    instance: &Statement,
    stated: &Statement,
    fixed: Bindings,
    listed: &Listed,
) -> Result<Bindings> {
    let may_stay = fixed.terms.iter().all(|(variable, term)| variable == term)
        && listed.stray(terms, &fixed)?.is_none();
    let mut sides = [instance, stated].map(|sequent| sequent.formulas().collect::<Vec<_>>());
    for is_normal in [false, true] {
        let mut start = fixed.clone();
        if is_normal {
            let formulas = sides.iter_mut().flatten().map(|formula| &mut formula.1);
            for term in formulas.chain(start.terms.values_mut()) {
                *term = terms.store.normalize(*term)?;
            }
        }
        let [patterns, targets] = &sides;
        let present: Sequent = targets.iter().copied().collect();
        if may_stay && patterns.iter().all(|&(side, formula)| present.contains(side, formula)) {
            break;
        }
        let on = |side| targets.iter().filter(|t| t.0 == side).map(|t| t.1).collect::<Vec<_>>();
        let (left, right) = (on(Side::Left), on(Side::Right));
        let mut formulas = Vec::new();
        for &entry in patterns {
            let parts = terms.subterms([entry.1]);
            terms.spend(parts.len())?;
            let variables: BTreeSet<Symbol> =
                parts.into_iter().filter_map(|part| terms.as_variable(part)).collect();
            let variables = variables.into_iter().collect();
            let candidates = [if entry.0 == Side::Left { &left[..] } else { &right[..] }, &[]];
            formulas.push(FormulaPattern { entry, variables, candidates, first: 0 });
        }
        if formulas.iter().any(|formula| !formula.variables.is_empty()) {
            let mut search = SequentPattern::new(terms, formulas, &start);
            let accepts = |terms: &mut Terms, found: &_| Ok(listed.stray(terms, found)?.is_none());
            if search.solve(terms, &mut start, accepts)?.is_none() {
                return Ok(start);
            }
        }
    }
    Ok(fixed)
}

/// A link at a free variable is sound, but a certificate could not be unrolled with it.
pub(super) fn decline_index(failure: Failure) -> Failure {
    match failure.kernel_error() {
        Some(Error::NotAnIndex(_)) => Failure::declined(
            "this needs a link at an index that is not built from the parameter, numbers and total \
             functions, which is not supported",
        ),
        _ => failure,
    }
}
