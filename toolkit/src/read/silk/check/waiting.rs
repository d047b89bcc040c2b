//! Links whose index holds the variable of an induction further down.
//!
//! Such a link is no inference yet. It becomes one when the induction turns its variable into a
//! parameter, and until then it waits. With open links it need not wait, but does so while it can,
//! since a link at a parameter can be unrolled.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use silk_kernel::{Head, Rule, Sort, Symbol, Term};

use super::LineChecker;
use crate::error::{Failure, Result};
use crate::proof::{Derived, Node, map_node, terms_in};
use crate::read::silk::script::{ADD_INDUCTION, ScriptLine};
use crate::terms::Terms;

/// The variables that links above a line wait for, each with the position of such a link's line.
pub(super) type Waiting = BTreeMap<Symbol, usize>;

/// Further parameters that stand in for the variables of some indices while a link is checked.
#[derive(Default)]
pub(super) struct StandIns {
    pub(super) variables: Vec<Symbol>,
    parameters: HashMap<Term, Term>,
}

impl StandIns {
    /// `parameters` is how many the lemma or schema has.
    pub(super) fn for_indices(
        terms: &mut Terms,
        indices: &[Term],
        parameters: u32,
    ) -> Result<Self> {
        let mut variables = terms.free_variables(indices.iter().copied());
        variables.retain(|&variable| terms.declaration(variable).sort == Sort::Nat);
        let mut stand_ins = StandIns { variables, parameters: HashMap::new() };
        terms.parameter_names.truncate(parameters as usize);
        for (&variable, number) in stand_ins.variables.iter().zip(parameters..) {
            let parameter = terms.make(Head::Parameter(number), &[])?;
            stand_ins.parameters.insert(terms.apply(variable, &[])?, parameter);
            terms.parameter_names.push(terms.name(variable).to_owned());
        }
        Ok(stand_ins)
    }

    /// Puts the parameters for the variables.
    pub(super) fn put_in(&self, terms: &mut Terms, roots: &[Term]) -> Result<Vec<Term>> {
        replace_all(terms, roots, &self.parameters)
    }
}

pub(super) fn replace_all(
    terms: &mut Terms,
    roots: &[Term],
    images: &HashMap<Term, Term>,
) -> Result<Vec<Term>> {
    if images.is_empty() {
        return Ok(roots.to_vec());
    }
    terms.map(roots, |terms, term, children| {
        images.get(&term).map_or_else(|| terms.remake(term, children), |&image| Ok(image))
    })
}

/// The eigenvariable of an inference that has one.
pub(super) fn eigenvariable(terms: &Terms, node: &Node) -> Option<Symbol> {
    let &Node::Unary(Rule::ForallRight(_, v) | Rule::ExistsLeft(_, v), _) = node else {
        return None;
    };
    terms.as_variable(v)
}

impl LineChecker<'_> {
    /// Puts the variables back into a link that was checked with their stand-ins.
    pub(super) fn take_out(&mut self, stand_ins: &StandIns, link: Derived) -> Result<Derived> {
        if stand_ins.variables.is_empty() {
            return Ok(link);
        }
        let variables =
            stand_ins.parameters.iter().map(|(&v, &parameter)| (parameter, v)).collect();
        let leaf = self.proof.node(link.node).clone();
        let old =
            Vec::from_iter(terms_in(&leaf).into_iter().chain(link.sequent.formulas().map(|f| f.1)));
        let new = replace_all(&mut self.proof.terms, &old, &variables)?;
        let images: HashMap<Term, Term> = old.into_iter().zip(new).collect();
        let node = self.proof.add(map_node(leaf, |term| Ok(images[&term]), |premise| premise)?)?;
        let sequent = link.sequent.formulas().map(|(side, formula)| (side, images[&formula]));
        Ok(Derived { node, sequent: sequent.collect() })
    }

    /// Fails if a link above a line can wait no longer: because no induction is left below, or
    /// because the line's own inferences, from `first_node` on, bind its variable. An open link
    /// just stops waiting.
    pub(super) fn require_patience(
        &self,
        waiting: &mut Waiting,
        lines: &[ScriptLine],
        first_node: usize,
        is_under_induction: bool,
    ) -> Result<()> {
        let terms = &self.proof.terms;
        let mut bound =
            self.proof.nodes[first_node..].iter().filter_map(|n| eigenvariable(terms, n));
        if terms.uses_open_links {
            match is_under_induction {
                true => bound.for_each(|variable| _ = waiting.remove(&variable)),
                false => waiting.clear(),
            }
            return Ok(());
        }
        let overdue = if is_under_induction && !waiting.is_empty() {
            bound.find_map(|variable| waiting.get_key_value(&variable))
        } else {
            waiting.first_key_value()
        };
        let Some((&variable, &link)) = overdue else { return Ok(()) };
        let name = silk_certs::spell_name(terms.name(variable));
        let message = format!(
            "this index holds the free variable {name}, and no induction on {name} takes it away"
        );
        Err(Failure::rejected(message).note(ADD_INDUCTION).at(lines[link].span.clone()))
    }
}
