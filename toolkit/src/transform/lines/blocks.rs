//! Theorem 1: each closed group becomes a component of a proof schema, or a lemma.

use std::collections::BTreeSet;

use silk_certs::Label;
use silk_kernel::{Head, Leaf, Statement, Term};

use super::build::{FormulaSet, LineBuilder, LineReason, SetLine};
use super::prune::{Planned, plan};
use crate::Options;
use crate::error::Result;
use crate::proof::{NodeId, Proof};
use crate::terms::Terms;
use crate::terms::dense::IndexSet;

/// A lemma or a schema.
pub(crate) struct Block {
    pub(crate) label: Label,
    /// The numbers of the parameters that it declares.
    pub(crate) parameters: BTreeSet<u32>,
    pub(crate) statement: FormulaSet,
    /// The proof of a lemma, or the base case and the step case of a schema.
    pub(crate) cases: Vec<Vec<SetLine>>,
}

impl Block {
    pub(crate) fn is_schema(&self) -> bool {
        self.cases.len() > 1
    }

    pub(crate) fn stated_terms(&self) -> impl Iterator<Item = Term> {
        self.statement.iter().map(|&(_, formula)| formula)
    }

    /// Each formula and index, as often as it is written.
    pub(crate) fn terms(&self) -> impl Iterator<Item = Term> {
        self.stated_terms().chain(self.cases.iter().flatten().flat_map(SetLine::terms))
    }

    /// Declares the parameters that occur or have a name, and the one that a schema recurses on.
    pub(crate) fn declare_all_parameters(&mut self, terms: &mut Terms) -> Result<()> {
        self.parameters = parameters_in(terms, self.terms())?;
        let named = self.label.parameters.len().max(usize::from(self.is_schema()));
        self.parameters.extend((0..).take(named));
        Ok(())
    }
}

/// Whether an index in the blocks does not evaluate.
pub(crate) fn has_open_link(terms: &Terms, blocks: &[Block]) -> bool {
    let lines = blocks.iter().flat_map(|block| block.cases.iter().flatten());
    let parts = terms.subterms(lines.flat_map(|line| line.reason.indices()));
    parts
        .into_iter()
        .any(|part| matches!(terms.head(part), Head::Apply(f) if !terms.declaration(f).total))
}

pub(crate) fn parameters_in(
    terms: &mut Terms,
    roots: impl IntoIterator<Item = Term>,
) -> Result<BTreeSet<u32>> {
    let (mut numbers, mut seen) = (BTreeSet::new(), IndexSet::default());
    let mut waiting: Vec<Term> = roots.into_iter().collect();
    while let Some(term) = waiting.pop() {
        if terms.has_parameter(term) && seen.insert(term.index()) {
            terms.spend(1)?;
            match terms.view(term) {
                (Head::Parameter(number), _) => _ = numbers.insert(number),
                (_, children) => waiting.extend(children),
            }
        }
    }
    Ok(numbers)
}

pub(crate) fn blocks(proof: &mut Proof, options: &Options) -> Result<Vec<Block>> {
    let (groups, is_kept) = (proof.groups.clone(), proof.groups_in_certificate());
    let mut reader =
        BlockBuilder { builder: LineBuilder::new(proof, options), positions: Vec::new() };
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

/// A block for each group. Only the last has its cases, and those that it needs and are not given.
pub(crate) fn blocks_around(
    proof: &mut Proof,
    is_given: impl Fn(usize) -> bool,
    options: &Options,
) -> Result<Vec<Block>> {
    let groups = proof.groups.clone();
    let positions = (0..groups.len()).collect();
    let mut reader = BlockBuilder { builder: LineBuilder::new(proof, options), positions };
    let (mut needed, mut blocks) = (BTreeSet::from([groups.len() - 1]), Vec::new());
    for (number, group) in groups.into_iter().enumerate().rev() {
        let is_written = needed.contains(&number) && !is_given(number);
        let roots = if is_written { group.body.roots() } else { Vec::new() };
        let cases = roots.into_iter().map(|root| reader.case(root, &group.statement));
        let mut block = Block {
            cases: cases.collect::<Result<_>>()?,
            label: group.label,
            parameters: BTreeSet::new(),
            statement: group.statement.formulas().collect(),
        };
        for line in block.cases.iter().flatten() {
            if let LineReason::Link { target, .. } = line.reason {
                needed.insert(target);
            }
        }
        block.declare_all_parameters(&mut reader.builder.proof.terms)?;
        blocks.push(block);
    }
    blocks.reverse();
    Ok(blocks)
}

struct BlockBuilder<'a> {
    builder: LineBuilder<'a>,
    /// For each group so far, where its block stands.
    positions: Vec<usize>,
}

impl BlockBuilder<'_> {
    fn case(&mut self, root: NodeId, own: &Statement) -> Result<Vec<SetLine>> {
        let mut lines: Vec<usize> = Vec::new();
        for planned in plan(self.builder.proof, root, own)? {
            lines.push(match planned {
                Planned::Leaf(leaf) => {
                    let formulas = self.builder.proof.leaf_formulas(&leaf, Some(own))?;
                    self.leaf(leaf, formulas)?
                }
                Planned::Rule(rule, first, second) => {
                    self.builder.infer(rule, lines[first], second.map(|at| lines[at]))?
                }
                Planned::Rewrites(rules, premise) => self.builder.rewrite(rules, lines[premise])?,
            });
        }
        Ok(self.builder.finish(lines[lines.len() - 1]))
    }

    fn leaf(&mut self, leaf: Leaf, formulas: FormulaSet) -> Result<usize> {
        let reason = match leaf {
            Leaf::Link(target, by) => LineReason::Link {
                target: self.positions[target as usize],
                indices: (0..).zip(by.indices).collect(),
            },
            Leaf::SelfLink(by) => LineReason::SelfLink(by),
            Leaf::Reflexivity(_) => LineReason::Reflexivity,
            _ => LineReason::Axiom,
        };
        self.builder.add(formulas, reason)
    }
}
