//! Where a file has `a & b & c` or `a | b | c` with no brackets.

use silk_kernel::Head;

use super::records::{ReadParameter, RecordFile, Role};
use crate::read::common::Expr;
use crate::read::tptp::syntax::TptpOp;

/// The `a & b` of `a & b & c`. A bracket around it would start before it does.
pub(super) fn chain_before(file: &RecordFile, expr: Expr) -> Option<Expr> {
    let forest = &file.forest;
    let (op @ TptpOp::Connective(Head::And | Head::Or), &[first, _]) = forest.view(expr) else {
        return None;
    };
    let is_bare = forest.span(first).start == forest.span(expr).start;
    (forest.view(first).0 == op && is_bare).then_some(first)
}

/// For each record, whether the grouping may matter to it.
pub(super) fn records_with_chains(file: &RecordFile) -> Vec<bool> {
    let mut found = Vec::new();
    for record in &file.records {
        let mut pending: Vec<Expr> = record.sequent.formulas().collect();
        for parameter in record.inference.iter().flat_map(|inference| &inference.parameters) {
            if let ReadParameter::Term(expr) | ReadParameter::Formula(expr) = *parameter {
                pending.push(expr);
            }
        }
        while let Some(expr) = pending.pop_if(|expr| chain_before(file, *expr).is_none()) {
            pending.extend(file.forest.view(expr).1);
        }
        if record.role == Role::Let && !pending.is_empty() {
            return vec![true; file.records.len()];
        }
        found.push(!pending.is_empty());
    }
    found
}
