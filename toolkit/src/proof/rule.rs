//! The parts of a rule.

use std::convert::Infallible;

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Rule, Side, Term};

/// A formula with its side.
pub(crate) type Signed = (Side, Term);

pub(crate) fn opposite(side: Side) -> Side {
    if side == Left { Right } else { Left }
}

pub(crate) fn side_name(side: Side) -> &'static str {
    if side == Left { "left" } else { "right" }
}

/// The formula that a rule puts into its conclusion. Cut has none.
pub(crate) fn principal(rule: Rule) -> Option<(Side, Term)> {
    use Rule::*;
    match rule {
        WeakenLeft(f)
        | ContractLeft(f)
        | NotLeft(f)
        | AndLeft(f)
        | OrLeft(f)
        | ImpliesLeft(f)
        | ForallLeft(f, _)
        | ExistsLeft(f, _)
        | RewriteLeft(f, _)
        | SubstituteLeft(f, ..) => Some((Left, f)),
        WeakenRight(f)
        | ContractRight(f)
        | NotRight(f)
        | AndRight(f)
        | OrRight(f)
        | ImpliesRight(f)
        | ForallRight(f, _)
        | ExistsRight(f, _)
        | RewriteRight(f, _)
        | SubstituteRight(f, ..) => Some((Right, f)),
        _ => None,
    }
}

/// The same rule over other terms.
pub(crate) fn map_rule<E>(
    rule: Rule,
    mut image: impl FnMut(Term) -> Result<Term, E>,
) -> Result<Rule, E> {
    use Rule::*;
    Ok(match rule {
        WeakenLeft(f) => WeakenLeft(image(f)?),
        WeakenRight(f) => WeakenRight(image(f)?),
        ContractLeft(f) => ContractLeft(image(f)?),
        ContractRight(f) => ContractRight(image(f)?),
        Cut(f) => Cut(image(f)?),
        NotLeft(f) => NotLeft(image(f)?),
        NotRight(f) => NotRight(image(f)?),
        AndLeft(f) => AndLeft(image(f)?),
        AndRight(f) => AndRight(image(f)?),
        OrLeft(f) => OrLeft(image(f)?),
        OrRight(f) => OrRight(image(f)?),
        ImpliesLeft(f) => ImpliesLeft(image(f)?),
        ImpliesRight(f) => ImpliesRight(image(f)?),
        ForallLeft(f, t) => ForallLeft(image(f)?, image(t)?),
        ForallRight(f, t) => ForallRight(image(f)?, image(t)?),
        ExistsLeft(f, t) => ExistsLeft(image(f)?, image(t)?),
        ExistsRight(f, t) => ExistsRight(image(f)?, image(t)?),
        RewriteLeft(new, old) => RewriteLeft(image(new)?, image(old)?),
        RewriteRight(new, old) => RewriteRight(image(new)?, image(old)?),
        SubstituteLeft(new, by, at) => SubstituteLeft(image(new)?, image(by)?, image(at)?),
        SubstituteRight(new, by, at) => SubstituteRight(image(new)?, image(by)?, image(at)?),
        _ => unreachable!("this crate is pinned to one version of the kernel"),
    })
}

/// The terms that a rule names, in order.
pub(crate) fn named_terms(rule: Rule) -> [Option<Term>; 3] {
    let (mut terms, mut count) = ([None; 3], 0);
    let Ok(_) = map_rule::<Infallible>(rule, |term| {
        (terms[count], count) = (Some(term), count + 1);
        Ok(term)
    });
    terms
}

/// The principal or cut formula of a rule, and its witness, eigenvariable, replaced formula or
/// identity.
pub(crate) fn terms_of(rule: Rule) -> (Term, Option<Term>) {
    let [first, second, _] = named_terms(rule);
    (first.expect("every rule names a formula"), second)
}

/// The same rule over these terms. Only a rule that has a second term takes it, and a third stays.
#[inline]
pub(crate) fn with_terms(rule: Rule, first: Term, second: Term) -> Rule {
    let mut terms = [first, second].into_iter();
    let Ok(rule) = map_rule::<Infallible>(rule, |term| Ok(terms.next().unwrap_or(term)));
    rule
}

pub(crate) fn is_structural(rule: Rule) -> bool {
    use Rule::{ContractLeft, ContractRight, WeakenLeft, WeakenRight};
    matches!(rule, WeakenLeft(_) | WeakenRight(_) | ContractLeft(_) | ContractRight(_))
}

pub(crate) fn is_rewrite(rule: Rule) -> bool {
    matches!(rule, Rule::RewriteLeft(..) | Rule::RewriteRight(..))
}

/// The v or the z(t) of ∀:r and ∃:l.
pub(crate) fn eigenvariable(rule: Rule) -> Option<Term> {
    match rule {
        Rule::ForallRight(_, variable) | Rule::ExistsLeft(_, variable) => Some(variable),
        _ => None,
    }
}
