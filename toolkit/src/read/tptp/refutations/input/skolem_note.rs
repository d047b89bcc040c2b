//! `skolemize(Y, sk(X))`, by which a step spells out its Skolemisation. It speaks of variables by
//! their names, so it is held against the parent as that was written.

use silk_kernel::{Head, Term};

use super::formulas::{ClosedFormulas, Elimination, free_names};
use crate::deeper;
use crate::error::{Failure, Result};
use crate::read::common::Expr;
use crate::read::tptp::syntax::{General, RecordOrigin, Syntax, TptpInput, TptpOp, unquoted};

/// The parent with the term for the variable. Nothing, where the note has another form, or where
/// several quantifiers fit it.
pub(super) fn result<'a>(
    syntax: &Syntax<'a>,
    note: &[Expr],
    declared: &[&str],
    parent: Expr,
    formulas: &mut ClosedFormulas<'_, 'a>,
) -> Result<Option<Term>> {
    let (&[variable, term], Some(formula)) = (note, formula_of(syntax, parent)) else {
        return Ok(None);
    };
    let (Some((variable, _)), Some((function, arguments))) =
        (application(syntax, variable), application(syntax, term))
    else {
        return Ok(None);
    };
    if !declared.is_empty() && !declared.iter().map(|name| unquoted(name)).eq([unquoted(function)])
    {
        let declared = declared.join("`, `");
        let message =
            format!("the Skolem symbol is `{function}`, but `{declared}` is declared new");
        return Err(Failure::rejected(message));
    }
    let mut sites = Vec::new();
    find(syntax, formula, (variable, true), &mut free_names(syntax, formula), &mut sites);
    let Some((_, first_scope)) = sites.first() else {
        let message = format!("`{variable}` is no existential variable of the parent");
        return Err(Failure::rejected(message));
    };
    let mut given = arguments.clone();
    given.sort_unstable();
    let mut fitting = sites.iter().filter(|site| site.1 == given);
    match (fitting.next(), fitting.next()) {
        (None, _) => Err(Failure::rejected(format!(
            "the Skolem symbol `{function}` has the wrong arguments: the universal variables in \
             scope at `{variable}` are [{}]",
            first_scope.join(", ")
        ))),
        (Some(&(quantifier, _)), None) => {
            formulas.read(formula, Some(Elimination { quantifier, function, arguments })).map(Some)
        }
        _ => Ok(None),
    }
}

fn formula_of(syntax: &Syntax, parent: Expr) -> Option<Expr> {
    let RecordOrigin::Name(name) = syntax.sources.view(parent).0 else { return None };
    syntax.inputs.iter().find_map(|input| match input {
        TptpInput::Annotated(record) if unquoted(record.name.text) == unquoted(name.text) => {
            record.sequent.right.first().copied()
        }
        _ => None,
    })
}

/// The name at the root of a term, and those of its arguments. A compound argument has none.
fn application<'a>(syntax: &Syntax<'a>, term: Expr) -> Option<(&'a str, Vec<&'a str>)> {
    match syntax.general.view(term) {
        (General::Atom(name) | General::Function(name), arguments) => {
            let name_of = |&argument: &Expr| match syntax.general.view(argument).0 {
                General::Atom(name) => name.text,
                _ => "",
            };
            Some((name.text, arguments.iter().map(name_of).collect()))
        }
        _ => None,
    }
}

/// Collects the quantifiers that make the variable existential, each with the sorted names of the
/// universal variables around it. Within an equivalence, a quantifier is of neither kind.
fn find<'a>(
    syntax: &Syntax<'a>,
    expr: Expr,
    (variable, is_positive): (&str, bool),
    scope: &mut Vec<&'a str>,
    sites: &mut Vec<(Expr, Vec<&'a str>)>,
) {
    let (op, children) = syntax.formulas.view(expr);
    let depth = scope.len();
    match op {
        TptpOp::Forall(name) | TptpOp::Exists(name) => {
            if (op == TptpOp::Forall(name)) == is_positive {
                scope.push(name);
            } else if name == variable {
                let mut names = scope.clone();
                names.sort_unstable();
                names.dedup();
                sites.push((expr, names));
            }
        }
        TptpOp::Connective(_) => {}
        _ => return,
    }
    for (position, &child) in children.iter().enumerate() {
        let flips = matches!((op, position), (TptpOp::Connective(Head::Not | Head::Implies), 0));
        deeper(|| find(syntax, child, (variable, is_positive != flips), scope, sites));
    }
    scope.truncate(depth);
}
