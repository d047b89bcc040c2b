//! The proof that was found for one line, as text to put in its place.

use hashbrown::{HashMap, HashSet};
use silk_certs::{Label, spell_name};
use silk_kernel::Side::Left;
use silk_kernel::{Leaf, Role, Sort, Symbol};

use super::printer::compose;
use super::statements::{LineRow, StatementWriter};
use crate::Options;
use crate::error::Result;
use crate::proof::{Body, FoundProof, GivenPart, Group, Node, PartWording};
use crate::terms::{Terms, first_free, is_equality_name};
use crate::transform::lines::blocks::{Block, blocks_around};
use crate::transform::lines::build::LineReason;

/// What the text around the line has.
pub(crate) struct Surroundings<'a> {
    /// The names of the symbols that the line can use.
    pub(crate) symbols: &'a HashSet<String>,
    /// Every word of the text and its imports. No new name or label is one of them.
    pub(crate) words: &'a HashSet<String>,
    /// The label of the i-th new line.
    pub(crate) label: &'a dyn Fn(usize) -> String,
    pub(crate) shows_axioms: bool,
}

pub(crate) struct FoundText {
    /// The declarations, abbreviations and lemmas that the lines need and the text lacks.
    pub(crate) prelude: String,
    /// The last has the reason for the line itself.
    pub(crate) rows: Vec<LineRow>,
}

pub(crate) fn found_text(
    found: &FoundProof,
    around: &Surroundings,
    options: &Options,
) -> Result<FoundText> {
    let mut proof = found.proof.clone();
    *proof.terms.store.remaining() = options.limits;
    // A given part becomes a link to a group that has its sequent, so that its proof is left out.
    let first_given = proof.groups.len();
    for GivenPart { root, sequent, wording } in &found.given {
        let link = Leaf::Link(proof.groups.len() as u32, Box::default());
        proof.nodes[root.0 as usize] = Node::Leaf(link);
        let label = if let PartWording::Link(target, _) = wording { target } else { &found.label };
        let (label, statement) = (label.clone(), sequent.clone());
        proof.groups.push(Group { label, statement, body: Body::Lemma(*root), is_optional: true });
    }
    let own = proof.groups.len();
    let (label, statement) = (found.label.clone(), found.invariant.clone().unwrap_or_default());
    proof.groups.push(Group { label, statement, body: Body::Lemma(found.root), is_optional: true });

    let named: HashSet<usize> = found.named.iter().map(|&group| group as usize).collect();
    let is_given = |group: usize| named.contains(&group) || (first_given..own).contains(&group);
    let mut blocks = blocks_around(&mut proof, is_given, options)?;
    let helpers = Vec::from_iter((0..own).filter(|&at| !blocks[at].cases.is_empty()));
    let wording = |target: usize| Some(&found.given.get(target.checked_sub(first_given)?)?.wording);
    for block in &mut blocks[first_given..own] {
        block.parameters = (0..block.label.parameters.len() as u32).collect();
    }
    for line in &mut blocks[own].cases[0] {
        if let LineReason::Link { target, indices } = &mut line.reason
            && let Some(PartWording::Link(_, written)) = wording(*target)
        {
            *indices = (0..).zip(written.iter().copied()).collect();
        }
    }
    untag(&mut proof.terms, &mut blocks);
    leave_out_axioms(&mut blocks, found, around.shows_axioms);

    let mut names = Vec::from_iter(blocks.iter().map(|block| block.label.name.clone()));
    let mut taken = around.words.clone();
    for &at in &helpers {
        let stem: String = names[at].chars().take(50).collect();
        let spell = |number| if number == 0 { stem.clone() } else { format!("{stem}_{number}") };
        names[at] = first_free(&mut 0, spell, |name| !name.is_empty() && taken.insert(name.into()));
    }
    let terms = &mut proof.terms;
    keep_apart(terms, around, &found.label)?;

    let names = names.iter().map(|name| spell_name(name).into_owned()).collect();
    let writer = StatementWriter::new(terms, &blocks, names)?;
    let lines = &blocks[own].cases[0];
    let written = helpers.iter().flat_map(|&at| blocks[at].terms());
    let written = written.chain(lines.iter().flat_map(|line| line.terms())).chain(writer.indices());
    let written = Vec::from_iter(written);
    let is_new = |symbol| !around.symbols.contains(terms.name(symbol));
    let mut new = terms.symbols_through(written.clone(), is_new);
    new.retain(|&symbol| is_new(symbol));
    let premise = |reason: &LineReason| {
        let LineReason::Link { target, .. } = reason else { return None };
        let PartWording::Premise(label) = wording(*target)? else { return None };
        Some(label.clone())
    };
    let mut rows = Vec::new();
    let prelude = compose(terms, written, helpers.len() + 1, options, |page| {
        page.write_declarations_of(|symbol| new.contains(&symbol))?;
        page.name_parameters(&found.label.parameters);
        page.write_lets()?;
        helpers.iter().try_for_each(|&at| writer.block(page, at))?;
        page.name_parameters(&found.label.parameters);
        rows = writer.rows(page, own, lines, around.label, &premise)?;
        Ok(())
    })?;
    if let Some(label) = premise(&lines[lines.len() - 1].reason) {
        rows = vec![LineRow { claim: String::new(), reason: format!("weaken({label})") }];
    }
    Ok(FoundText { prelude: prelude.trim().to_owned(), rows })
}

/// The text has no name for the one symbol that stands for definitions which use each other.
fn untag(terms: &mut Terms, blocks: &mut [Block]) {
    let old = Vec::from_iter(blocks.iter().flat_map(Block::terms));
    let Some((copy, new)) = terms.untagged(&old) else { return };
    *terms = copy;
    let images: HashMap<_, _> = old.into_iter().zip(new).collect();
    for block in blocks {
        block.statement.iter_mut().for_each(|formula| formula.1 = images[&formula.1]);
        for line in block.cases.iter_mut().flatten() {
            line.formulas.iter_mut().for_each(|formula| formula.1 = images[&formula.1]);
            let indices = match &mut line.reason {
                LineReason::Link { indices, .. } => Vec::from_iter(indices.values_mut()),
                LineReason::SelfLink(by) => Vec::from_iter(&mut by.indices),
                _ => Vec::new(),
            };
            indices.into_iter().for_each(|index| *index = images[index]);
        }
    }
}

fn leave_out_axioms(blocks: &mut [Block], found: &FoundProof, stay_in_lines: bool) {
    let axioms: HashSet<_> = found.axioms.iter().map(|&axiom| (Left, axiom)).collect();
    for block in blocks {
        block.statement.retain(|formula| !axioms.contains(formula));
        for line in block.cases.iter_mut().flatten().filter(|_| !stay_in_lines) {
            line.formulas.retain(|formula| !axioms.contains(formula));
        }
    }
}

/// Sees to it that no symbol that is new to the text, or is made later, is named by a word of it.
fn keep_apart(terms: &mut Terms, around: &Surroundings, label: &Label) -> Result<()> {
    let mut words = Vec::from_iter(around.words.iter().chain(&label.parameters));
    words.retain(|word| silk_certs::is_valid_name(word) && !is_equality_name(word));
    words.sort();
    let clashing: Vec<Symbol> = (words.iter().filter(|word| !around.symbols.contains(**word)))
        .filter_map(|word| terms.lookup(word))
        .collect();
    for word in &words {
        if terms.lookup(word).is_none() {
            terms.declare(word, Role::Variable, &[], Sort::Ind)?;
        }
    }
    for symbol in clashing {
        let old = terms.name(symbol).to_owned();
        let new = terms.fresh_name(&old);
        terms.rename(symbol, &new);
        terms.declare(&old, Role::Variable, &[], Sort::Ind)?;
    }
    Ok(())
}
