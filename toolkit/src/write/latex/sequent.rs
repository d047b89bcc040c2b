//! Sequents that fit a width: on one row, on a few, or with Γ and Δ for their side formulas.

use silk_kernel::{Side, Term};

use super::LatexWriter;
use super::math::Math;
use crate::error::Result;
use crate::write::display::{Glyphs, ShownLine};

/// A sequent that would need more full rows than this has its side formulas named.
const MOST_ROWS: f64 = 3.0;

/// Mathematics on one row or several.
#[derive(Clone)]
pub(super) struct SequentBox {
    pub(super) source: String,
    pub(super) width: f64,
    pub(super) rows: usize,
}

impl SequentBox {
    /// Puts as many of the items on each row as fit.
    pub(super) fn of(items: &[Math], width: f64) -> Self {
        let mut rows = vec![Math::default()];
        for item in items {
            match rows.last_mut() {
                Some(row) if row.width == 0.0 || row.width + item.width <= width => {
                    row.push(&item.source, item.width);
                }
                _ => rows.push(item.clone()),
            }
        }
        let sources: Vec<&str> = rows.iter().map(|row| row.source.trim()).collect();
        let source = match sources[..] {
            [only] => only.to_owned(),
            _ => format!("\\silkrows{{{}}}", sources.join(" \\\\\n  {}")),
        };
        SequentBox {
            source,
            width: rows.iter().map(|row| row.width).fold(0.0, f64::max),
            rows: rows.len(),
        }
    }
}

/// The formulas with commas after them, but for the last.
fn listed(mut items: Vec<Math>) -> Vec<Math> {
    items.iter_mut().rev().skip(1).for_each(|item| item.sign(','));
    items
}

/// (φ, n, x ↦ t), as items that rows may break between.
pub(super) fn link_items(link: &[Glyphs]) -> Vec<Math> {
    let mut items = listed(link.iter().map(|item| Math::of(item)).collect());
    items[0] = Math { source: format!("({}", items[0].source), width: items[0].width + 0.4 };
    items.last_mut().expect("a link has a name").sign(')');
    items
}

impl LatexWriter<'_> {
    /// The sequent, as items that rows may break between. `wanted` are the formulas that the
    /// inferences below it take. Where it is only cited, its principal formula keeps its name.
    pub(super) fn sequent_items(
        &mut self,
        line: &ShownLine,
        wanted: &[(Side, Term)],
        is_cited: bool,
    ) -> Result<Vec<Math>> {
        let mut sides = [Vec::new(), Vec::new()];
        let mut unopened = line.principal.filter(|_| !is_cited && !line.is_structural());
        for (side, formula) in line.sequent.formulas() {
            let tokens = match unopened.take_if(|principal| *principal == (side, formula)) {
                Some(_) => self.notation.principal(&mut self.proof.terms, formula)?,
                None => self.notation.term(&mut self.proof.terms, formula)?,
            };
            sides[side as usize].push((formula, Math::of(&tokens)));
        }
        let width: f64 = sides.iter().flatten().map(|(_, math)| math.width + 0.5).sum();
        let is_wide = width > MOST_ROWS * self.line_width;
        let mut active: Vec<_> = line.principal.iter().chain(wanted).copied().collect();

        let [left, right] = sides;
        let [left, right] = [(Side::Left, left), (Side::Right, right)].map(|(side, formulas)| {
            let is_shown = |(formula, _): &(Term, Math)| {
                let place = active.iter().position(|&active| active == (side, *formula));
                place.map(|place| active.swap_remove(place)).is_some()
            };
            let (shown, rest): (Vec<_>, Vec<_>) = if is_wide && formulas.len() > 2 {
                formulas.into_iter().partition(is_shown)
            } else {
                (formulas, Vec::new())
            };
            let context = (!rest.is_empty())
                .then(|| self.context(side, rest.into_iter().map(|f| f.0).collect()));
            listed(context.into_iter().chain(shown.into_iter().map(|(_, math)| math)).collect())
        });
        let mut turnstile = Math::default();
        turnstile.sign('⊢');
        let mut right = right.into_iter();
        right.next().inspect(|first| turnstile.push(&first.source, first.width));
        Ok(left.into_iter().chain([turnstile]).chain(right).collect())
    }

    /// The name of some side formulas.
    fn context(&mut self, side: Side, formulas: Vec<Term>) -> Math {
        let (known, mut name) = (self.contexts.len(), Math::default());
        let number = *self.contexts.entry((side, formulas.clone())).or_insert(known + 1);
        name.numbered(
            if side == Side::Left { "\\mathbf{\\Gamma}" } else { "\\mathbf{\\Delta}" },
            number,
        );
        if number > known {
            self.undefined_contexts.push((name.clone(), formulas));
        }
        name
    }
}
