//! The rules of SC-TPTP, by name.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Side, Sort};

/// What a logical rule takes apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RuleShape {
    Plain(Head),
    Iff,
}

/// Where a substitution gets its equations from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Equations {
    OnTheLeft,
    /// They are instances of a formula on the left.
    Local,
    /// They are instances of a formula that a second premise proves.
    Lemma,
}

/// Where a rule has a sort, `Ind` is for `=` and `Prop` for `<=>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StepRule {
    Hyp,
    LeftHyp,
    Weaken,
    Cut,
    Logical(Side, RuleShape),
    /// The rule of that shape on the right, for its negation on the left.
    Negated(RuleShape),
    Reflexivity(Sort),
    DropReflexivity(Sort),
    Substitute(Side, Sort, Equations),
    /// At a hole that takes arguments.
    SubstituteSchematic(Side, Sort),
    Congruence,
    Instantiate,
    InstantiateForall,
    Resolve,
    Clausify,
    Nnf,
    Prenex,
}

impl StepRule {
    /// Older files have shorter names, or a capital first.
    pub(super) fn named(name: &str) -> Option<StepRule> {
        let name = name.to_ascii_lowercase();
        let (side, rest) = match (name.strip_prefix("left"), name.strip_prefix("right")) {
            (Some(rest), _) => (Some(Left), rest),
            (_, Some(rest)) => (Some(Right), rest),
            _ => (None, &name[..]),
        };
        let substitute = |side, sort, equations| StepRule::Substitute(side, sort, equations);
        Some(match (side, rest) {
            (None, "hyp") => StepRule::Hyp,
            (None, "weakening") => StepRule::Weaken,
            (None, "cut") => StepRule::Cut,
            (None, "congruence") => StepRule::Congruence,
            (None, "inst" | "instfun" | "instpred" | "instmult" | "instantiatemult") => {
                StepRule::Instantiate
            }
            (None, "instforall") => StepRule::InstantiateForall,
            (None, "res") => StepRule::Resolve,
            (None, "clausify") => StepRule::Clausify,
            (None, "elimeqrefl") => StepRule::DropReflexivity(Sort::Ind),
            (None, "elimiffrefl") => StepRule::DropReflexivity(Sort::Prop),
            (None, _) => return None,
            (Some(Left), "hyp") => StepRule::LeftHyp,
            (Some(Left), "false") => StepRule::Logical(Left, RuleShape::Plain(Head::False)),
            (Some(Right), "true") => StepRule::Logical(Right, RuleShape::Plain(Head::True)),
            (Some(Left), "nottrue") => StepRule::Negated(RuleShape::Plain(Head::True)),
            (Some(Right), "refl") => StepRule::Reflexivity(Sort::Ind),
            (Some(Right), "refliff") => StepRule::Reflexivity(Sort::Prop),
            (Some(Right), "nnf") => StepRule::Nnf,
            (Some(Right), "prenex") => StepRule::Prenex,
            (Some(_), "weaken") | (Some(Left), "weakenres") => StepRule::Weaken,
            (Some(at), "subst" | "substeq" | "substmulti") => {
                substitute(at, Sort::Ind, Equations::OnTheLeft)
            }
            (Some(at), "substiff") => substitute(at, Sort::Prop, Equations::OnTheLeft),
            (Some(at), "substfun") => StepRule::SubstituteSchematic(at, Sort::Ind),
            (Some(at), "substpred") => StepRule::SubstituteSchematic(at, Sort::Prop),
            (Some(at), "substeqforalllocal") => substitute(at, Sort::Ind, Equations::Local),
            (Some(at), "substiffforalllocal") => substitute(at, Sort::Prop, Equations::Local),
            (Some(at), "substeqforall") => substitute(at, Sort::Ind, Equations::Lemma),
            (Some(at), "substiffforall") => substitute(at, Sort::Prop, Equations::Lemma),
            (Some(Left), _) if rest.len() > 3 && rest.starts_with("not") => {
                StepRule::Negated(RuleShape::named(&rest[3..])?)
            }
            (Some(at), _) => StepRule::Logical(at, RuleShape::named(rest)?),
        })
    }

    pub(super) fn has_eigenvariable(self) -> bool {
        matches!(
            self,
            StepRule::Logical(Left, RuleShape::Plain(Head::Exists(_)))
                | StepRule::Logical(Right, RuleShape::Plain(Head::Forall(_)))
                | StepRule::Negated(RuleShape::Plain(Head::Forall(_)))
        )
    }

    /// The numbers of premises that it can have.
    pub(super) fn premises(self) -> &'static [usize] {
        use Head::{And, False, Implies, Or, True};
        use {RuleShape::*, StepRule::*};
        match self {
            Hyp | LeftHyp | Reflexivity(_) | Congruence | Clausify => &[0],
            Logical(_, Plain(True | False)) | Negated(Plain(True)) => &[0],
            Logical(Left, Iff) => &[1, 2],
            Logical(Left, Plain(Or | Implies)) | Logical(Right, Plain(And) | Iff) => &[2],
            Negated(Plain(And) | Iff) | Cut | Resolve | Substitute(_, _, Equations::Lemma) => &[2],
            _ => &[1],
        }
    }
}

impl RuleShape {
    fn named(name: &str) -> Option<RuleShape> {
        Some(RuleShape::Plain(match name {
            "iff" => return Some(RuleShape::Iff),
            "not" => Head::Not,
            "and" => Head::And,
            "or" => Head::Or,
            "implies" | "imp" | "imp1" | "imp2" => Head::Implies,
            "forall" | "all" => Head::Forall(Sort::Ind),
            "exists" | "ex" => Head::Exists(Sort::Ind),
            _ => return None,
        }))
    }

    pub(super) fn example(self) -> &'static str {
        match self {
            RuleShape::Iff => "(A <=> B)",
            RuleShape::Plain(Head::True) => "$true",
            RuleShape::Plain(Head::False) => "$false",
            RuleShape::Plain(Head::Not) => "~A",
            RuleShape::Plain(Head::And) => "(A & B)",
            RuleShape::Plain(Head::Or) => "(A | B)",
            RuleShape::Plain(Head::Implies) => "(A => B)",
            RuleShape::Plain(Head::Forall(_)) => "![X]: A",
            RuleShape::Plain(_) => "?[X]: A",
        }
    }
}
