//! The rules of SC-TPTP, by name.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Side, Sort};

/// What a logical rule takes apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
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
pub(super) enum Kind {
    Hyp,
    LeftHyp,
    Weaken,
    Cut,
    Logical(Side, Shape),
    /// The rule of that shape on the right, for its negation on the left.
    Negated(Shape),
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

impl Kind {
    /// Older files have shorter names, or a capital first.
    pub(super) fn named(name: &str) -> Option<Kind> {
        let name = name.to_ascii_lowercase();
        let (side, rest) = match (name.strip_prefix("left"), name.strip_prefix("right")) {
            (Some(rest), _) => (Some(Left), rest),
            (_, Some(rest)) => (Some(Right), rest),
            _ => (None, &name[..]),
        };
        let substitute = |side, sort, equations| Kind::Substitute(side, sort, equations);
        Some(match (side, rest) {
            (None, "hyp") => Kind::Hyp,
            (None, "weakening") => Kind::Weaken,
            (None, "cut") => Kind::Cut,
            (None, "congruence") => Kind::Congruence,
            (None, "inst" | "instfun" | "instpred" | "instmult" | "instantiatemult") => {
                Kind::Instantiate
            }
            (None, "instforall") => Kind::InstantiateForall,
            (None, "res") => Kind::Resolve,
            (None, "clausify") => Kind::Clausify,
            (None, "elimeqrefl") => Kind::DropReflexivity(Sort::Ind),
            (None, "elimiffrefl") => Kind::DropReflexivity(Sort::Prop),
            (None, _) => return None,
            (Some(Left), "hyp") => Kind::LeftHyp,
            (Some(Left), "false") => Kind::Logical(Left, Shape::Plain(Head::False)),
            (Some(Right), "true") => Kind::Logical(Right, Shape::Plain(Head::True)),
            (Some(Left), "nottrue") => Kind::Negated(Shape::Plain(Head::True)),
            (Some(Right), "refl") => Kind::Reflexivity(Sort::Ind),
            (Some(Right), "refliff") => Kind::Reflexivity(Sort::Prop),
            (Some(Right), "nnf") => Kind::Nnf,
            (Some(Right), "prenex") => Kind::Prenex,
            (Some(_), "weaken") | (Some(Left), "weakenres") => Kind::Weaken,
            (Some(at), "subst" | "substeq" | "substmulti") => {
                substitute(at, Sort::Ind, Equations::OnTheLeft)
            }
            (Some(at), "substiff") => substitute(at, Sort::Prop, Equations::OnTheLeft),
            (Some(at), "substfun") => Kind::SubstituteSchematic(at, Sort::Ind),
            (Some(at), "substpred") => Kind::SubstituteSchematic(at, Sort::Prop),
            (Some(at), "substeqforalllocal") => substitute(at, Sort::Ind, Equations::Local),
            (Some(at), "substiffforalllocal") => substitute(at, Sort::Prop, Equations::Local),
            (Some(at), "substeqforall") => substitute(at, Sort::Ind, Equations::Lemma),
            (Some(at), "substiffforall") => substitute(at, Sort::Prop, Equations::Lemma),
            (Some(Left), _) if rest.len() > 3 && rest.starts_with("not") => {
                Kind::Negated(Shape::named(&rest[3..])?)
            }
            (Some(at), _) => Kind::Logical(at, Shape::named(rest)?),
        })
    }

    pub(super) fn has_eigenvariable(self) -> bool {
        matches!(
            self,
            Kind::Logical(Left, Shape::Plain(Head::Exists(_)))
                | Kind::Logical(Right, Shape::Plain(Head::Forall(_)))
                | Kind::Negated(Shape::Plain(Head::Forall(_)))
        )
    }

    /// The numbers of premises that it can have.
    pub(super) fn premises(self) -> &'static [usize] {
        use Head::{And, False, Implies, Or, True};
        use {Kind::*, Shape::*};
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

impl Shape {
    fn named(name: &str) -> Option<Shape> {
        Some(Shape::Plain(match name {
            "iff" => return Some(Shape::Iff),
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
            Shape::Iff => "(A <=> B)",
            Shape::Plain(Head::True) => "$true",
            Shape::Plain(Head::False) => "$false",
            Shape::Plain(Head::Not) => "~A",
            Shape::Plain(Head::And) => "(A & B)",
            Shape::Plain(Head::Or) => "(A | B)",
            Shape::Plain(Head::Implies) => "(A => B)",
            Shape::Plain(Head::Forall(_)) => "![X]: A",
            Shape::Plain(_) => "?[X]: A",
        }
    }
}
