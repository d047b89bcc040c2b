//! Copies the premise of an induction into a group of its own, where its variable is parameter 0.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;
use silk_kernel::{Head, Leaf, Symbol, Term};

use super::LineChecker;
use super::waiting::{eigenvariable, replace_all};
use crate::error::Result;
use crate::proof::{Node, NodeId, map_node, terms_in};

/// A copied inference counts as so much work.
const WORK_PER_NODE: usize = 16;

/// A node, and the variables to replace in it. From an inference up that has one of them for its
/// eigenvariable, that is another variable, and stays.
type Visit = (NodeId, Vec<Symbol>);

/// The copy of a proof.
pub(super) struct Generalized {
    pub(super) root: NodeId,
    /// What each of its parameters stands for: the variables, then the old parameters that it uses.
    pub(super) origins: Vec<Term>,
    /// The parameter for each of those.
    pub(super) parameters: HashMap<Term, Term>,
}

impl LineChecker<'_> {
    pub(super) fn generalize(&mut self, root: NodeId, variables: &[Symbol]) -> Result<Generalized> {
        let visits = self.visits(self.visit(root, variables))?;
        let mut held: BTreeMap<&[Symbol], Vec<Term>> = BTreeMap::new();
        for ((_, replaced), node) in &visits {
            held.entry(replaced).or_default().extend(terms_in(node));
        }

        let terms = &mut self.proof.terms;
        let parts = terms.subterms(held.values().flatten().copied());
        let number = |part: Term| match terms.head(part) {
            Head::Parameter(number) => Some((number, part)),
            _ => None,
        };
        let old: BTreeSet<(u32, Term)> = parts.into_iter().filter_map(number).collect();
        let mut origins: Vec<Term> =
            variables.iter().map(|&v| terms.apply(v, &[])).collect::<Result<_>>()?;
        origins.extend(old.into_iter().map(|parameter| parameter.1));
        let mut parameters = HashMap::new();
        for (&origin, number) in origins.iter().zip(0..) {
            parameters.insert(origin, terms.make(Head::Parameter(number), &[])?);
        }

        let mut images: HashMap<&[Symbol], HashMap<Term, Term>> = HashMap::new();
        for (replaced, old) in held {
            let mut these = parameters.clone();
            these.retain(|&origin, _| {
                terms.as_variable(origin).is_none_or(|v| replaced.contains(&v))
            });
            let new = replace_all(terms, &old, &these)?;
            images.insert(replaced, old.into_iter().zip(new).collect());
        }
        let (mut copies, mut root) = (HashMap::<Visit, NodeId>::new(), root);
        for (visit, node) in &visits {
            let images = &images[&visit.1[..]];
            let premise = |premise| copies[&self.visit(premise, &visit.1)];
            let copy = map_node(node.clone(), |term| Ok(images[&term]), premise)?;
            root = self.proof.add(copy)?;
            copies.insert(visit.clone(), root);
        }
        Ok(Generalized { root, origins, parameters })
    }

    /// Each visit that the copy needs, after those to its premises, and with its node.
    fn visits(&mut self, root: Visit) -> Result<Vec<(Visit, Node)>> {
        let (mut found, mut seen) = (Vec::new(), hashbrown::HashSet::new());
        let mut stack = vec![(root, false)];
        while let Some((visit, has_premises_done)) = stack.pop() {
            self.proof.terms.spend(WORK_PER_NODE * (1 + visit.1.len()))?;
            if has_premises_done {
                let node = self.spelled_out(&visit)?;
                found.push((visit, node));
            } else if seen.insert(visit.clone()) {
                stack.push((visit.clone(), true));
                let premises = self.proof.node(visit.0).premises().rev();
                stack.extend(premises.map(|premise| (self.visit(premise, &visit.1), false)));
            }
        }
        Ok(found)
    }

    fn visit(&self, node: NodeId, replaced_below: &[Symbol]) -> Visit {
        let bound = eigenvariable(&self.proof.terms, self.proof.node(node));
        (node, replaced_below.iter().copied().filter(|&variable| Some(variable) != bound).collect())
    }

    /// The node. A link says in it that it keeps a parameter or variable which is about to change.
    fn spelled_out(&mut self, (id, replaced): &Visit) -> Result<Node> {
        let mut node = self.proof.node(*id).clone();
        let Node::Leaf(Leaf::Link(target, by)) = &mut node else { return Ok(node) };
        let group = &self.proof.groups[*target as usize];
        let (statement, parameters) = (group.statement.clone(), group.label.parameters.len());
        for number in by.indices.len()..parameters {
            by.indices.push(self.proof.terms.make(Head::Parameter(number as u32), &[])?);
        }
        for (_, formula) in statement.formulas() {
            let free = self.variables_of(formula)?;
            for &variable in replaced.iter().filter(|variable| free.binary_search(variable).is_ok())
            {
                self.proof.terms.spend(by.terms.len())?;
                if by.terms.iter().all(|entry| entry.0 != variable) {
                    by.terms.push((variable, self.proof.terms.apply(variable, &[])?));
                }
            }
        }
        Ok(node)
    }
}
