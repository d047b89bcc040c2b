//! Which terms are written with a sign between their operands, and how tightly each holds.

use silk_kernel::{Head, Term};

use crate::terms::Terms;

/// How tightly a term holds together. It gets brackets where its place needs more.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Binding {
    Implies,
    Or,
    And,
    Equals,
    Sum,
    Product,
    Power,
    Unit,
}

/// An arithmetic sign with its own binding, and the least that each operand needs to be bare.
pub(super) type Operation = (char, Binding, [Binding; 2]);

/// `t + 3` is three successors, so the function `+` is not infix before a numeral.
pub(super) fn operation(terms: &Terms, term: Term) -> Option<Operation> {
    use Binding::{Equals, Power, Product, Sum, Unit};
    let (Head::Apply(symbol), operands) = terms.view(term) else { return None };
    Some(match terms.infix_sign(symbol)? {
        "+" if terms.as_numeral(operands[1]).is_some() => return None,
        "+" => ('+', Sum, [Sum, Product]),
        "-" => ('−', Sum, [Sum, Product]),
        "*" => ('·', Product, [Product, Power]),
        "^" => ('↑', Power, [Unit, Power]),
        "<" => ('<', Equals, [Sum, Sum]),
        _ => ('≤', Equals, [Sum, Sum]),
    })
}

pub(super) fn binding(terms: &Terms, term: Term) -> Binding {
    match terms.head(term) {
        Head::Implies => Binding::Implies,
        Head::Or => Binding::Or,
        Head::And => Binding::And,
        Head::Equals(_) => Binding::Equals,
        Head::Not if terms.as_identity(terms.children(term)[0]).is_some() => Binding::Equals,
        Head::Apply(symbol) if terms.is_infix_equality(symbol) => Binding::Equals,
        Head::Plus(_) if terms.as_numeral(term).is_none() => Binding::Sum,
        _ => operation(terms, term).map_or(Binding::Unit, |operation| operation.1),
    }
}
