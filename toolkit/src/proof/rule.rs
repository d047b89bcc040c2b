//! The parts of a rule.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Rule, Side, Term};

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
