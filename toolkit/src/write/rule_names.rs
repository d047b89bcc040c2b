//! What each format calls each rule.

use silk_kernel::Rule;

/// A name is missing where the format has no step of its own for the rule.
pub(super) struct RuleNames {
    pub(super) paper: &'static str,
    pub(super) silk: Option<&'static str>,
    pub(super) sc_tptp: Option<&'static str>,
    /// A lemma of `coq/rules.v`.
    pub(super) coq: Option<&'static str>,
}

impl RuleNames {
    pub(super) fn of(rule: Rule) -> Self {
        let [paper, silk, sc_tptp, coq] = match rule {
            Rule::WeakenLeft(_) => ["w:l", "", "leftWeaken", ""],
            Rule::WeakenRight(_) => ["w:r", "", "rightWeaken", ""],
            Rule::ContractLeft(_) => ["c:l", "", "", ""],
            Rule::ContractRight(_) => ["c:r", "", "", ""],
            Rule::Cut(_) => ["cut", "cut", "cut", "cut_on"],
            Rule::NotLeft(_) => ["¬:l", "notL", "leftNot", "not_l"],
            Rule::NotRight(_) => ["¬:r", "notR", "rightNot", "not_r"],
            Rule::AndLeft(_) => ["∧:l", "andL", "leftAnd", "and_l"],
            Rule::AndRight(_) => ["∧:r", "andR", "rightAnd", "and_r"],
            Rule::OrLeft(_) => ["∨:l", "orL", "leftOr", "or_l"],
            Rule::OrRight(_) => ["∨:r", "orR", "rightOr", "or_r"],
            Rule::ImpliesLeft(_) => ["→:l", "impL", "leftImplies", "imp_l"],
            Rule::ImpliesRight(_) => ["→:r", "impR", "rightImplies", "imp_r"],
            Rule::ForallLeft(..) => ["∀:l", "allL", "leftForall", "all_l"],
            Rule::ForallRight(..) => ["∀:r", "allR", "rightForall", "all_r"],
            Rule::ExistsLeft(..) => ["∃:l", "exL", "leftExists", "ex_l"],
            Rule::ExistsRight(..) => ["∃:r", "exR", "rightExists", "ex_r"],
            Rule::RewriteLeft(..) => ["ℰ", "rewrite", "", "rewrite_l"],
            Rule::RewriteRight(..) => ["ℰ", "rewrite", "", "rewrite_r"],
            Rule::SubstituteLeft(..) => ["=:l", "subst", "leftSubst", "subst_l"],
            Rule::SubstituteRight(..) => ["=:r", "subst", "rightSubst", "subst_r"],
            _ => unreachable!("this crate is pinned to one version of the kernel"),
        };
        let [silk, sc_tptp, coq] =
            [silk, sc_tptp, coq].map(|name| (!name.is_empty()).then_some(name));
        RuleNames { paper, silk, sc_tptp, coq }
    }
}
