//! An expansion as a reader sees it: quantifiers in a row share a line for each instance.

use silk_kernel::{Head, Side, Term};
use smallvec::SmallVec;

use crate::terms::Terms;
use crate::transform::herbrand::{ExpansionKind, ExpansionNode, ExpansionTrees};

/// A row belongs to the last one before it that is less deep.
pub(crate) enum OutlineRow {
    Formula {
        depth: usize,
        side: Side,
        formula: Term,
        is_unused: bool,
    },
    /// Values for the quantifiers that the formula above starts with.
    Instance {
        depth: usize,
        values: SmallVec<[Term; 4]>,
        is_strong: bool,
    },
}

impl OutlineRow {
    pub(crate) fn depth(&self) -> usize {
        let (OutlineRow::Formula { depth, .. } | OutlineRow::Instance { depth, .. }) = self;
        *depth
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = Term> {
        match self {
            OutlineRow::Formula { formula, .. } => std::slice::from_ref(formula),
            OutlineRow::Instance { values, .. } => values,
        }
        .iter()
        .copied()
    }
}

/// What a node passes to its children.
#[derive(Clone, Copy, Default)]
struct RowPlace {
    depth: usize,
    /// How many quantifiers of its run there are so far, and how many are still to come.
    run: (usize, usize),
}

pub(crate) fn outline(terms: &Terms, expansion: &ExpansionTrees) -> Vec<OutlineRow> {
    let (mut rows, mut places) = (Vec::new(), Vec::<RowPlace>::new());
    for (number, node) in (0..).zip(&expansion.nodes) {
        let RowPlace { mut depth, run: (so_far, to_come) } =
            node.parent.map(|parent| places[parent as usize]).unwrap_or_default();
        let has_children = expansion.children(Some(number)).next().is_some();
        if to_come > 0 && has_children {
            places.push(RowPlace { depth, run: (so_far + 1, to_come - 1) });
            continue;
        }
        if let Some(parent) = node.parent.filter(|_| so_far > 0) {
            let above = |node: &&_| parent_of(expansion, node);
            let path = std::iter::successors(Some(node), above).take(so_far);
            let mut values: SmallVec<[Term; 4]> = path.filter_map(|node| node.term).collect();
            values.reverse();
            let is_strong = expansion.nodes[parent as usize].kind == ExpansionKind::Strong;
            rows.push(OutlineRow::Instance { depth, values, is_strong });
            depth += 1;
        }
        let (is_root, length) = (node.parent.is_none(), length_of_run(terms, node.formula));
        if (is_root && node.kind != ExpansionKind::Plain) || (length > 0 && has_children) {
            let (side, formula) = (node.side, node.formula);
            rows.push(OutlineRow::Formula { depth, side, formula, is_unused: false });
            depth += 1;
        }
        places
            .push(RowPlace { depth, run: length.checked_sub(1).map_or((0, 0), |rest| (1, rest)) });
    }
    for number in 0..rows.len() {
        let is_last = rows.get(number + 1).is_none_or(|next| next.depth() == 0);
        if let OutlineRow::Formula { is_unused, .. } = &mut rows[number] {
            *is_unused = is_last;
        }
    }
    rows
}

fn parent_of<'a>(expansion: &'a ExpansionTrees, node: &ExpansionNode) -> Option<&'a ExpansionNode> {
    node.parent.map(|parent| &expansion.nodes[parent as usize])
}

/// How many quantifiers of one kind the formula starts with.
fn length_of_run(terms: &Terms, formula: Term) -> usize {
    let is_universal = |formula| match terms.head(formula) {
        Head::Forall(_) => Some(true),
        Head::Exists(_) => Some(false),
        _ => None,
    };
    let bodies =
        std::iter::successors(Some(formula), |&outer| terms.children(outer).first().copied());
    bodies.map_while(is_universal).take_while(|&kind| Some(kind) == is_universal(formula)).count()
}
