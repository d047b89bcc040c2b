//! Theorem 1: each closed group becomes a component of a proof schema, or a lemma.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use silk_certs::Label;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Statement, Term};

use super::lines::{Builder, Formulas, Line, Reason};
use crate::Options;
use crate::problem::Result;
use crate::proof::{Node, NodeId, Proof};
use crate::terms::Terms;

/// A lemma or a schema.
pub(super) struct Block {
    pub(super) label: Label,
    /// The numbers of the parameters that it declares.
    pub(super) parameters: BTreeSet<u32>,
    pub(super) statement: Formulas,
    /// The proof of a lemma, or the base case and the step case of a schema.
    pub(super) cases: Vec<Vec<Line>>,
}

impl Block {
    pub(super) fn is_schema(&self) -> bool {
        self.cases.len() > 1
    }

    pub(super) fn stated_terms(&self) -> impl Iterator<Item = Term> {
        self.statement.iter().map(|&(_, formula)| formula)
    }

    /// Each formula and index, as often as it is written.
    pub(super) fn terms(&self) -> impl Iterator<Item = Term> {
        self.stated_terms().chain(self.cases.iter().flatten().flat_map(Line::terms))
    }

    /// Declares the parameters that occur or have a name, and the one that a schema recurses on.
    pub(super) fn declare_all_parameters(&mut self, terms: &mut Terms) -> Result<()> {
        self.parameters = parameters_in(terms, self.terms())?;
        let named = self.label.parameters.len().max(usize::from(self.is_schema()));
        self.parameters.extend((0..).take(named));
        Ok(())
    }
}

pub(super) fn parameters_in(
    terms: &mut Terms,
    roots: impl IntoIterator<Item = Term>,
) -> Result<BTreeSet<u32>> {
    let parts = terms.subterms(roots);
    terms.spend(parts.len())?;
    let number =
        |part| if let Head::Parameter(number) = terms.head(part) { Some(number) } else { None };
    Ok(parts.into_iter().filter_map(number).collect())
}

/// For each group, whether the proof's certificate has it.
pub(super) fn groups_in_certificate(proof: &Proof) -> Vec<bool> {
    proof.groups_needed_by(|at| at + 1 == proof.groups.len() || !proof.groups[at].is_optional)
}

pub(super) fn blocks(proof: &mut Proof, options: &Options) -> Result<Vec<Block>> {
    let (groups, is_kept) = (proof.groups.clone(), groups_in_certificate(proof));
    let mut reader = Reader { builder: Builder::new(proof, options), positions: Vec::new() };
    let mut blocks = Vec::new();
    for (group, is_kept) in groups.into_iter().zip(is_kept) {
        reader.positions.push(blocks.len());
        if is_kept {
            let cases = group.body.roots().into_iter().map(|r| reader.case(r, &group.statement));
            let mut block = Block {
                cases: cases.collect::<Result<_>>()?,
                label: group.label,
                parameters: BTreeSet::new(),
                statement: group.statement.formulas().collect(),
            };
            block.declare_all_parameters(&mut reader.builder.proof.terms)?;
            blocks.push(block);
        }
    }
    Ok(blocks)
}

struct Reader<'a> {
    builder: Builder<'a>,
    /// For each group so far, where its block stands.
    positions: Vec<usize>,
}

impl Reader<'_> {
    fn case(&mut self, root: NodeId, own: &Statement) -> Result<Vec<Line>> {
        let mut lines = HashMap::new();
        for id in self.builder.proof.nodes_under(root) {
            self.builder.proof.terms.spend(1)?;
            let line = match self.builder.proof.node(id).clone() {
                Node::Leaf(leaf) => self.leaf(leaf, own)?,
                Node::Unary(rule, only) => self.builder.infer(rule, lines[&only], None)?,
                Node::Binary(rule, first, second) => {
                    self.builder.infer(rule, lines[&first], Some(lines[&second]))?
                }
            };
            lines.insert(id, line);
        }
        Ok(self.builder.finish(lines[&root]))
    }

    fn leaf(&mut self, leaf: Leaf, own: &Statement) -> Result<usize> {
        let Proof { terms, groups, .. } = &mut *self.builder.proof;
        let formulas =
            leaf_formulas(terms, &leaf, |link| link.map_or(own, |at| &groups[at].statement))?;
        let reason = match leaf {
            Leaf::Link(target, by) => Reason::Link {
                target: self.positions[target as usize],
                indices: (0..).zip(by.indices).collect(),
            },
            Leaf::SelfLink(by) => Reason::SelfLink(by),
            _ => Reason::Axiom,
        };
        self.builder.add(formulas, reason)
    }
}

/// The sequent of a leaf, with a link's formulas in the order of its target. `statement` gives
/// that of a group or, for no group, the invariant.
pub(super) fn leaf_formulas<'a>(
    terms: &mut Terms,
    leaf: &Leaf,
    statement: impl FnOnce(Option<usize>) -> &'a Statement,
) -> Result<Formulas> {
    let (target, by) = match leaf {
        &Leaf::Axiom(formula) => return Ok(vec![(Left, formula), (Right, formula)]),
        Leaf::True => return Ok(vec![(Right, terms.make(Head::True, &[])?)]),
        Leaf::False => return Ok(vec![(Left, terms.make(Head::False, &[])?)]),
        Leaf::Link(target, by) => (Some(*target as usize), by),
        Leaf::SelfLink(by) => (None, by),
        _ => unreachable!("this crate is pinned to one version of the kernel"),
    };
    Ok(terms.store.substitute(statement(target), by)?.formulas().collect())
}
