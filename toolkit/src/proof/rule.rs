//! The parts of a rule.

use std::convert::Infallible;
use std::mem;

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
        | RewriteLeft(f, _) => Some((Left, f)),
        WeakenRight(f)
        | ContractRight(f)
        | NotRight(f)
        | AndRight(f)
        | OrRight(f)
        | ImpliesRight(f)
        | ForallRight(f, _)
        | ExistsRight(f, _)
        | RewriteRight(f, _) => Some((Right, f)),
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
        _ => unreachable!("this crate is pinned to one version of the kernel"),
    })
}

/// The principal or cut formula of a rule, and its witness, eigenvariable or replaced formula.
pub(crate) fn terms_of(rule: Rule) -> (Term, Option<Term>) {
    let (mut first, mut second) = (None, None);
    let Ok(_) = map_rule::<Infallible>(rule, |term| {
        Ok(*if first.is_none() { &mut first } else { &mut second }.insert(term))
    });
    (first.expect("every rule names a formula"), second)
}

/// The same rule over these terms. Only a rule that has a second term takes it.
#[inline]
pub(crate) fn with_terms(rule: Rule, first: Term, second: Term) -> Rule {
    let mut next = first;
    let Ok(rule) = map_rule::<Infallible>(rule, |_| Ok(mem::replace(&mut next, second)));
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
