//! The rules that a line may name.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Side, Sort, Term};

#[derive(Clone, Copy)]
pub(super) enum LineRule {
    Axiom,
    /// Weakening and contraction, which every line gets anyway.
    Structural,
    Rewrite,
    Cut,
    Connective(Connective),
    Quantifier(Quantifier),
    Reflexivity,
    Substitution,
    Induction,
    Search,
    /// `induction` with no premise.
    FindInduction,
}

#[derive(Clone, Copy)]
pub(super) struct Connective {
    pub(super) side: Side,
    pub(super) head: Head,
    pub(super) rule: fn(Term) -> Rule,
}

#[derive(Clone, Copy)]
pub(super) struct Quantifier {
    pub(super) side: Side,
    pub(super) head: fn(Sort) -> Head,
    pub(super) rule: fn(Term, Term) -> Rule,
}

pub(super) struct NamedRule {
    pub(super) name: &'static str,
    /// How many premises it takes, unless it takes any number.
    pub(super) premises: Option<usize>,
    pub(super) inference: LineRule,
}

pub(super) static RULES: [NamedRule; 21] = [
    rule("ax", 0, LineRule::Axiom),
    rule("andL", 1, connective(Left, Head::And, Rule::AndLeft)),
    rule("andR", 2, connective(Right, Head::And, Rule::AndRight)),
    rule("orL", 2, connective(Left, Head::Or, Rule::OrLeft)),
    rule("orR", 1, connective(Right, Head::Or, Rule::OrRight)),
    rule("impL", 2, connective(Left, Head::Implies, Rule::ImpliesLeft)),
    rule("impR", 1, connective(Right, Head::Implies, Rule::ImpliesRight)),
    rule("notL", 1, connective(Left, Head::Not, Rule::NotLeft)),
    rule("notR", 1, connective(Right, Head::Not, Rule::NotRight)),
    rule("allL", 1, quantifier(Left, Head::Forall, Rule::ForallLeft)),
    rule("allR", 1, quantifier(Right, Head::Forall, Rule::ForallRight)),
    rule("exL", 1, quantifier(Left, Head::Exists, Rule::ExistsLeft)),
    rule("exR", 1, quantifier(Right, Head::Exists, Rule::ExistsRight)),
    rule("cut", 2, LineRule::Cut),
    rule("weaken", 1, LineRule::Structural),
    rule("contract", 1, LineRule::Structural),
    rule("rewrite", 1, LineRule::Rewrite),
    rule("refl", 0, LineRule::Reflexivity),
    rule("subst", 1, LineRule::Substitution),
    rule("induction", 1, LineRule::Induction),
    NamedRule { name: "auto", premises: None, inference: LineRule::Search },
];

pub(super) static FIND_INDUCTION: NamedRule = rule("induction", 0, LineRule::FindInduction);

impl NamedRule {
    pub(super) fn needs_identity(&self) -> bool {
        matches!(self.inference, LineRule::Reflexivity | LineRule::Substitution)
    }
}

const fn rule(name: &'static str, premises: usize, inference: LineRule) -> NamedRule {
    NamedRule { name, premises: Some(premises), inference }
}

const fn connective(side: Side, head: Head, rule: fn(Term) -> Rule) -> LineRule {
    LineRule::Connective(Connective { side, head, rule })
}

const fn quantifier(side: Side, head: fn(Sort) -> Head, rule: fn(Term, Term) -> Rule) -> LineRule {
    LineRule::Quantifier(Quantifier { side, head, rule })
}
