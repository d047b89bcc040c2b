//! Proposition 1: a proof schema becomes lemmas that use the induction rule.
//!
//! A schema gives three: its base case, its step case with the induction formula in the place of
//! the self link, and the induction itself. A parameter is *rigid* if the bound of an induction
//! depends on it. Any other becomes a free variable, for which a link may put an eigenvariable.
//! A proof that has open links may put one for a parameter too, so there only a bound itself is rigid.

mod invariant;
mod schema;

use std::collections::BTreeSet;

use hashbrown::HashMap;
use silk_certs::{Label, is_valid_name};
use silk_kernel::{Head, Sort, Term};

use super::lines::blocks::{Block, has_open_link, parameters_in};
use super::lines::build::{FormulaSet, LineBuilder, LineReason, SetLine};
use crate::Options;
use crate::error::Result;
use crate::proof::Proof;
use crate::terms::{Bindings, Terms};

struct Translator<'a> {
    builder: LineBuilder<'a>,
    has_open_links: bool,
    lemmas: Vec<Block>,
    /// For each lemma, the rigid parameters of its statement.
    rigid: Vec<BTreeSet<u32>>,
    /// The free variable for a parameter, by its number and the variable's stem.
    variables: HashMap<(u32, String), Term>,
}

/// The lemmas for the last block and those that it needs.
pub(crate) fn lemmas(
    proof: &mut Proof,
    mut blocks: Vec<Block>,
    options: &Options,
) -> Result<Vec<Block>> {
    for block in &mut blocks {
        // Without n in the statement, the base case proves it already.
        if !parameters_in(&mut proof.terms, block.stated_terms())?.contains(&0) {
            block.cases.truncate(1);
        }
    }
    let blocks = needed_by_last(blocks);
    let has_open_links = has_open_link(&proof.terms, &blocks);
    let (lemmas, rigid, variables) = Default::default();
    let mut translator = Translator {
        builder: LineBuilder::new(proof, options),
        has_open_links,
        lemmas,
        rigid,
        variables,
    };
    let (last, mut positions) = (blocks.len() - 1, Vec::new());
    for (at, mut block) in blocks.into_iter().enumerate() {
        for line in block.cases.iter_mut().flatten() {
            if let LineReason::Link { target, indices } = &line.reason {
                let given = |number, _| indices.get(&number).copied();
                line.reason = translator.link(positions[*target], given)?;
            }
        }
        if block.is_schema() {
            block.cases = vec![translator.induction(&block)?];
        }
        if at == last {
            block.declare_all_parameters(translator.terms())?;
            translator.lemmas.push(block);
        } else {
            let Block { label, statement, mut cases, .. } = block;
            positions.push(translator.add_lemma(label, statement, cases.remove(0))?);
        }
    }
    Ok(needed_by_last(translator.lemmas))
}

/// The last block, and those that it links to, however indirectly.
fn needed_by_last(mut blocks: Vec<Block>) -> Vec<Block> {
    let mut needed = vec![false; blocks.len()];
    needed[blocks.len() - 1] = true;
    for (at, block) in blocks.iter_mut().enumerate().rev() {
        if needed[at] {
            link_targets(block).for_each(|target| needed[*target] = true);
        }
    }
    let (mut kept, mut positions) = (Vec::new(), Vec::new());
    for (mut block, is_needed) in blocks.into_iter().zip(needed) {
        positions.push(kept.len());
        link_targets(&mut block).for_each(|target| *target = positions[*target]);
        kept.extend(is_needed.then_some(block));
    }
    kept
}

fn link_targets(block: &mut Block) -> impl Iterator<Item = &mut usize> {
    block.cases.iter_mut().flatten().filter_map(|line| match &mut line.reason {
        LineReason::Link { target, .. } => Some(target),
        _ => None,
    })
}

impl Translator<'_> {
    fn terms(&mut self) -> &mut Terms {
        &mut self.builder.proof.terms
    }

    /// A link to a lemma. `given` has the index for a parameter, by its number or as a term.
    fn link(
        &mut self,
        target: usize,
        given: impl Fn(u32, Term) -> Option<Term>,
    ) -> Result<LineReason> {
        let terms = &mut self.builder.proof.terms;
        terms.spend(self.rigid[target].len())?;
        let indices = self.rigid[target].iter().map(|&number| {
            let parameter = terms.make(Head::Parameter(number), &[])?;
            Ok((number, given(number, parameter).unwrap_or(parameter)))
        });
        Ok(LineReason::Link { target, indices: indices.collect::<Result<_>>()? })
    }

    /// Adds a lemma, with a free variable for each parameter that is not rigid.
    fn add_lemma(
        &mut self,
        label: Label,
        statement: FormulaSet,
        lines: Vec<SetLine>,
    ) -> Result<usize> {
        let rigid = rigid_in(&mut self.builder.proof.terms, &lines, self.has_open_links)?;
        let mut lemma = Block { label, parameters: rigid, statement, cases: vec![lines] };
        let stated = parameters_in(self.terms(), lemma.stated_terms())?;
        self.rigid.push(&stated & &lemma.parameters);

        let mut by = Bindings::default();
        for &number in parameters_in(self.terms(), lemma.terms())?.difference(&lemma.parameters) {
            let parameter = self.terms().make(Head::Parameter(number), &[])?;
            by.terms.insert(parameter, self.variable_for(number, &lemma.label)?);
        }
        let mut places: Vec<&mut Term> = lemma.statement.iter_mut().map(|f| &mut f.1).collect();
        for SetLine { formulas, reason } in lemma.cases.iter_mut().flatten() {
            places.extend(formulas.iter_mut().map(|f| &mut f.1));
            if let LineReason::Link { indices, .. } = reason {
                places.extend(indices.values_mut());
            }
        }
        places.retain(|place| self.terms().has_parameter(**place));
        let formulas: Vec<Term> = places.iter().map(|place| **place).collect();
        for (place, image) in places.into_iter().zip(substitute(self.terms(), &formulas, &by)?) {
            *place = image;
        }
        self.lemmas.push(lemma);
        Ok(self.lemmas.len() - 1)
    }

    /// k for the first parameter, and m' for a further one that is called m.
    fn variable_for(&mut self, number: u32, label: &Label) -> Result<Term> {
        let name = label.parameters.get(number as usize).filter(|name| is_valid_name(name));
        let stem = match number {
            0 => "k".to_owned(),
            _ => format!("{}'", name.map_or("m", |name| name)),
        };
        let key = (number, stem);
        if !self.variables.contains_key(&key) {
            let variable = self.terms().fresh_variable(&key.1, Sort::Nat)?;
            self.variables.insert(key.clone(), variable);
        }
        Ok(self.variables[&key])
    }
}

/// The parameters that the bounds of inductions depend on, here or through links to lemmas.
fn rigid_in(terms: &mut Terms, lines: &[SetLine], has_open_links: bool) -> Result<BTreeSet<u32>> {
    let others = lines.iter().filter(|line| match line.reason {
        LineReason::SelfLink(_) => false,
        LineReason::Link { .. } => !has_open_links,
        _ => true,
    });
    parameters_in(terms, others.flat_map(|line| line.reason.indices()))
}

/// As a link substitutes, but a parameter may get any term.
fn substitute(terms: &mut Terms, roots: &[Term], by: &Bindings) -> Result<Vec<Term>> {
    terms.map(roots, |terms, term, children| {
        let renamed = terms.as_variable(term).and_then(|variable| by.schematic.get(&variable));
        match (by.terms.get(&term), renamed) {
            (Some(&image), _) => Ok(image),
            (_, Some(&other)) => terms.apply(other, children),
            _ => terms.remake(term, children),
        }
    })
}
