//! The instances of the theorem's quantifiers, beside the formulas that they come from.

use silk_kernel::{Head, Side, Statement, Term};

use super::{BinderScope, Glyph, Glyphs, Notation};
use crate::error::Result;
use crate::proof::Proof;
use crate::terms::Terms;
use crate::transform::herbrand::{ExpansionTrees, FoundInstances, HerbrandSystem};
use crate::write::analysis::{OutlineRow, outline};

/// `silk herbrand` prints the rest.
const MOST_ROWS: usize = 200;

/// A line. It belongs to the last one before it that is less deep.
pub(crate) struct ShownInstance {
    pub(crate) depth: usize,
    /// A formula or a sequent, or else pairs with the sign between the two halves of each.
    pub(crate) whole: Glyphs,
    pub(crate) pairs: Vec<[Glyphs; 2]>,
    pub(crate) is_definition: bool,
    pub(crate) remark: String,
}

impl ShownInstance {
    fn new(depth: usize, whole: Glyphs, remark: &str) -> Self {
        let remark = remark.to_owned();
        ShownInstance { depth, whole, pairs: Vec::new(), is_definition: false, remark }
    }
}

impl Notation {
    pub(crate) fn instances(
        &mut self,
        proof: &mut Proof,
        found: &FoundInstances,
    ) -> Result<Vec<ShownInstance>> {
        self.enter(&proof.theorem().label);
        match found {
            FoundInstances::AtOneIndex(trees) => self.expansion(&mut proof.terms, trees),
            FoundInstances::ForAll(system) => self.system(&mut proof.terms, system),
        }
    }

    fn expansion(
        &mut self,
        terms: &mut Terms,
        trees: &ExpansionTrees,
    ) -> Result<Vec<ShownInstance>> {
        let (rows, mut shown) = (outline(terms, trees), Vec::new());
        // At each depth, the variables of the last formula.
        let mut variables: Vec<Vec<Glyph>> = Vec::new();
        for row in rows.iter().take(MOST_ROWS) {
            shown.push(match *row {
                OutlineRow::Formula { depth, side, formula, is_unused } => {
                    let (mut whole, names) = self.with_variables(terms, formula)?;
                    variables.resize(depth, Vec::new());
                    variables.push(names);
                    if depth == 0 {
                        whole.insert(
                            if side == Side::Left { whole.len() } else { 0 },
                            Glyph::Sign('⊢'),
                        );
                    }
                    ShownInstance::new(depth, whole, if is_unused { "no instances" } else { "" })
                }
                OutlineRow::Instance { depth, ref values, is_strong } => {
                    let mut line = ShownInstance::new(
                        depth,
                        Vec::new(),
                        if is_strong { "eigenvariable" } else { "" },
                    );
                    for (name, &value) in variables[depth - 1].iter().zip(values) {
                        line.pairs.push([vec![name.clone()], self.term(terms, value)?]);
                    }
                    line
                }
            });
        }
        if let Some(more @ 1..) = rows.len().checked_sub(MOST_ROWS) {
            let remark = format!("silk herbrand prints {more} more lines");
            shown.push(ShownInstance::new(0, vec![Glyph::Sign('…')], &remark));
        }
        Ok(shown)
    }

    /// A formula, and the variables of the quantifiers that it starts with.
    fn with_variables(
        &mut self,
        terms: &mut Terms,
        mut formula: Term,
    ) -> Result<(Glyphs, Vec<Glyph>)> {
        let is_in_full = self.is_small(terms, [formula])?;
        let mut scope = BinderScope { is_in_full, ..BinderScope::default() };
        let (mut glyphs, mut names) = (Vec::new(), Vec::new());
        while let (Head::Forall(_) | Head::Exists(_), &[body]) = terms.view(formula) {
            names.push(Glyph::Name(self.bind(terms, formula, &mut scope, &mut glyphs)));
            formula = body;
        }
        self.write(terms, formula, |_| names.is_empty(), &mut scope, &mut glyphs)?;
        Ok((glyphs, names))
    }

    fn system(&mut self, terms: &mut Terms, system: &HerbrandSystem) -> Result<Vec<ShownInstance>> {
        let mut sequent = |statement: &Statement| self.theorem(terms, statement);
        let sequents = system.schemata.iter().map(|schema| sequent(&schema.1));
        let mut shown: Vec<ShownInstance> =
            sequents.map(|whole| Ok(ShownInstance::new(0, whole?, ""))).collect::<Result<_>>()?;
        for &predicate in system.predicates.iter().rev() {
            for equation in terms.declaration(predicate).equations.clone() {
                let pairs = vec![self.equation(terms, equation)?];
                let line = ShownInstance::new(1, Vec::new(), "");
                shown.push(ShownInstance { pairs, is_definition: true, ..line });
            }
        }
        Ok(shown)
    }
}
