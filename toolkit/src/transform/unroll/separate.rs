//! Gives the eigenvariables of a case other names than the free variables of its statement.
//! After that, a variable has one value throughout an instance.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use silk_kernel::{Head, Leaf, Role, Substitution, Symbol, Term};

use super::inputs::{TemplateInput, explicit, inputs_of};
use crate::error::Result;
use crate::proof::{self, Node, NodeId, Proof, map_node};
use crate::terms::Terms;

/// The variables that stand for their twins, above the inferences that bind them.
type EigenvariableScope = BTreeSet<Symbol>;

pub(super) fn eigenvariable(terms: &Terms, node: &Node) -> Option<Symbol> {
    let Node::Unary(rule, _) = *node else { return None };
    terms.as_variable(proof::eigenvariable(rule)?)
}

/// A new variable with the signature of this one.
pub(super) fn twin_of(terms: &mut Terms, variable: Symbol) -> Result<Symbol> {
    let declaration = terms.declaration(variable).clone();
    let stem = terms.name(variable).to_owned();
    terms.fresh_symbol(&stem, Role::Variable, &declaration.arguments, declaration.sort)
}

/// The root of a proof of the same sequent, in which no input is an eigenvariable.
pub(super) fn separate(
    proof: &mut Proof,
    group: usize,
    root: NodeId,
    inputs: &[TemplateInput],
) -> Result<NodeId> {
    let mut twins = HashMap::new();
    for id in proof.nodes_under(root) {
        if let Some(variable) = eigenvariable(&proof.terms, proof.node(id))
            && inputs.binary_search(&TemplateInput::Variable(variable)).is_ok()
            && !twins.contains_key(&variable)
        {
            twins.insert(variable, twin_of(&mut proof.terms, variable)?);
        }
    }
    if twins.is_empty() {
        return Ok(root);
    }
    let mut done: HashMap<(NodeId, EigenvariableScope), NodeId> = HashMap::new();
    let mut stack = vec![(root, EigenvariableScope::new())];
    while let Some((id, scope)) = stack.last().cloned() {
        proof.terms.spend(32 * (1 + scope.len()))?;
        let node = proof.node(id).clone();
        let mut inner = scope.clone();
        inner.extend(eigenvariable(&proof.terms, &node).filter(|v| twins.contains_key(v)));
        let premises: Vec<_> = node.premises().map(|premise| (premise, inner.clone())).collect();
        if let Some(missing) = premises.iter().find(|&premise| !done.contains_key(premise)) {
            stack.push(missing.clone());
            continue;
        }
        // The principal formula lacks its own eigenvariable, so the inner scope suits it too.
        let twin = |symbol| if inner.contains(&symbol) { twins[&symbol] } else { symbol };
        let node = match node {
            Node::Leaf(Leaf::Link(target, by)) => {
                Node::Leaf(Leaf::Link(target, rename_link(proof, target as usize, &by, &twin)?))
            }
            Node::Leaf(Leaf::SelfLink(by)) => {
                Node::Leaf(Leaf::SelfLink(rename_link(proof, group, &by, &twin)?))
            }
            other => {
                let premise = |above| done[&(above, inner.clone())];
                map_node(other, |term| rename(&mut proof.terms, term, &twin), premise)?
            }
        };
        done.insert((id, scope), proof.add(node)?);
        stack.pop();
    }
    Ok(done[&(root, EigenvariableScope::new())])
}

/// A variable that the link leaves as it is must be renamed too, so all are listed.
fn rename_link(
    proof: &mut Proof,
    target: usize,
    by: &Substitution,
    twin: &dyn Fn(Symbol) -> Symbol,
) -> Result<Box<Substitution>> {
    let inputs = inputs_of(&proof.terms, &proof.groups[target]);
    let indices = by.indices.iter().map(|&index| rename(&mut proof.terms, index, twin));
    let mut renamed =
        Substitution { indices: indices.collect::<Result<_>>()?, ..Substitution::default() };
    for (&input, value) in inputs.iter().zip(explicit(&mut proof.terms, &inputs, by)?) {
        let TemplateInput::Variable(variable) = input else { continue };
        let value = rename(&mut proof.terms, value, twin)?;
        match proof.terms.as_variable(value) {
            Some(image) if !proof.terms.declaration(variable).arguments.is_empty() => {
                renamed.schematic.push((variable, image))
            }
            _ => renamed.terms.push((variable, value)),
        }
    }
    Ok(Box::new(renamed))
}

fn rename(terms: &mut Terms, root: Term, twin: &dyn Fn(Symbol) -> Symbol) -> Result<Term> {
    let build = |terms: &mut Terms, term, children: &[Term]| match terms.head(term) {
        Head::Apply(symbol) => terms.apply(twin(symbol), children),
        head => terms.make(head, children),
    };
    Ok(terms.map(&[root], build)?[0])
}
