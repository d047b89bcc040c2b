//! The symbols that a goal reaches, and what kind each is.

use silk_kernel::{Head, Role, Sort, Symbol, Term};

use crate::terms::Terms;

/// A symbol of the library that the evaluator computes by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Builtin {
    Add,
    Multiply,
    Less,
    AtMost,
    Subtract,
    Min,
    Max,
    Power,
    Factorial,
    Div,
    Mod,
    IfEqual,
    Gcd,
    Divides,
    Prime,
}

/// Those that proofs cope with best come first, and so are preferred in closed forms.
const BUILTINS: [(Builtin, &str); 15] = [
    (Builtin::Add, "+"),
    (Builtin::Multiply, "*"),
    (Builtin::Less, "<"),
    (Builtin::AtMost, "<="),
    (Builtin::Subtract, "-"),
    (Builtin::Min, "min"),
    (Builtin::Max, "max"),
    (Builtin::Power, "^"),
    (Builtin::Factorial, "fact"),
    (Builtin::Div, "div"),
    (Builtin::Mod, "mod"),
    (Builtin::IfEqual, "ifeq"),
    (Builtin::Gcd, "gcd"),
    (Builtin::Divides, "divides"),
    (Builtin::Prime, "prime"),
];

impl Builtin {
    /// Nothing, if the value has more than 64 bits or is dear. True is 1.
    pub(super) fn compute(self, arguments: &[u64]) -> Option<u64> {
        let (a, b) = (arguments[0], arguments.get(1).copied().unwrap_or(0));
        Some(match self {
            Builtin::Add => a.checked_add(b)?,
            Builtin::Multiply => a.checked_mul(b)?,
            Builtin::Less => (a < b).into(),
            Builtin::AtMost => (a <= b).into(),
            Builtin::Subtract => a.saturating_sub(b),
            Builtin::Min => a.min(b),
            Builtin::Max => a.max(b),
            Builtin::Power => a.checked_pow(b.try_into().ok()?)?,
            Builtin::Factorial => (1..=a).try_fold(1, u64::checked_mul)?,
            Builtin::Div => a.checked_div(b).unwrap_or(0),
            Builtin::Mod => a.checked_rem(b).unwrap_or(a),
            Builtin::IfEqual => arguments[if a == b { 2 } else { 3 }],
            Builtin::Gcd => greatest_common_divisor(a.into(), b.into()) as u64,
            Builtin::Divides => b.is_multiple_of(a).into(),
            Builtin::Prime if a >= 1 << 20 => return None,
            Builtin::Prime => (a > 1 && (2..=a.isqrt()).all(|d| !a.is_multiple_of(d))).into(),
        })
    }
}

pub(super) fn greatest_common_divisor(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

#[derive(Clone)]
pub(super) struct Vocabulary {
    /// The library's symbols, if it is in use.
    pub(super) builtins: Vec<(Builtin, Symbol)>,
    /// The other defined symbols, each after those that it calls.
    pub(super) functions: Vec<Symbol>,
    pub(super) uninterpreted: Vec<Symbol>,
}

impl Vocabulary {
    pub(super) fn of(terms: &Terms, formulas: &[Term]) -> Self {
        let library = &terms.library;
        let named = |&(builtin, name): &(Builtin, &str)| {
            library.symbol(name).filter(|_| library.is_in_force).map(|symbol| (builtin, symbol))
        };
        let builtins = BUILTINS.iter().filter_map(named).collect();
        let mut all = Vocabulary { builtins, functions: Vec::new(), uninterpreted: Vec::new() };
        let mut reached = Vec::from_iter(terms.reached_symbols(formulas.iter().copied()));
        reached.sort_by_key(|symbol| symbol.0);
        for symbol in reached {
            let is_of_library = library.symbol("euclid") == Some(symbol);
            match terms.declaration(symbol).role {
                Role::Defined if is_of_library || all.builtin(symbol).is_some() => {}
                Role::Defined => all.functions.push(symbol),
                Role::Uninterpreted => all.uninterpreted.push(symbol),
                _ => {}
            }
        }
        all
    }

    pub(super) fn builtin(&self, symbol: Symbol) -> Option<Builtin> {
        self.builtins.iter().find(|entry| entry.1 == symbol).map(|entry| entry.0)
    }

    pub(super) fn symbol(&self, builtin: Builtin) -> Option<Symbol> {
        self.builtins.iter().find(|entry| entry.0 == builtin).map(|entry| entry.1)
    }

    /// The symbol at the root, if it is defined and not the library's.
    pub(super) fn function(&self, terms: &Terms, term: Term) -> Option<Symbol> {
        defined_root(terms, term).filter(|&symbol| self.builtin(symbol).is_none())
    }
}

pub(super) fn defined_root(terms: &Terms, term: Term) -> Option<Symbol> {
    let Head::Apply(symbol) = terms.head(term) else { return None };
    (terms.declaration(symbol).role == Role::Defined).then_some(symbol)
}

pub(super) fn is_parameter(terms: &Terms, term: Term) -> bool {
    matches!(terms.head(term), Head::Parameter(_))
}

/// The parameters and the free variables, in the order in which they first occur.
pub(super) fn unknowns(terms: &Terms, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let mut parts = terms.subterms(roots);
    parts.retain(|&part| {
        is_parameter(terms, part)
            || terms.as_variable(part).is_some() && terms.children(part).is_empty()
    });
    parts
}

/// One more than the highest number of a parameter.
pub(super) fn parameter_count(terms: &Terms, roots: impl IntoIterator<Item = Term>) -> u32 {
    let count = |part| if let Head::Parameter(number) = terms.head(part) { number + 1 } else { 0 };
    terms.subterms(roots).into_iter().map(count).max().unwrap_or(0)
}

pub(super) fn has_quantifier(terms: &Terms, formula: Term) -> bool {
    let is_quantified =
        |&part: &Term| matches!(terms.head(part), Head::Forall(_) | Head::Exists(_));
    terms.subterms([formula]).iter().any(is_quantified)
}

/// The sides of an identity, or the A and the B of (A → B) ∧ (B → A).
pub(super) fn sides(terms: &Terms, formula: Term) -> Option<[Term; 2]> {
    let (Head::And, &[there, back]) = terms.view(formula) else {
        return terms.as_identity(formula);
    };
    match (terms.view(there), terms.view(back)) {
        ((Head::Implies, &[a, b]), (Head::Implies, &[c, d])) if (a, b) == (d, c) => Some([a, b]),
        _ => None,
    }
}

/// That two terms are equal, or two formulas equivalent.
pub(super) fn equate(terms: &mut Terms, [a, b]: [Term; 2]) -> crate::error::Result<Term> {
    if terms.sort(a) == Sort::Prop { terms.iff(a, b) } else { terms.equation(a, b) }
}

/// How deep the term is, and how large as a tree.
pub(super) fn depth_and_size(terms: &Terms, root: Term) -> (u64, u64) {
    let mut known = hashbrown::HashMap::<Term, (u64, u64)>::new();
    for part in terms.subterms([root]) {
        let below = terms.children(part).iter().map(|child| known[child]);
        let sum = below.fold((1, 1u64), |a, b| (a.0.max(b.0 + 1), a.1.saturating_add(b.1)));
        known.insert(part, sum);
    }
    known[&root]
}

/// Whether the term is small enough for the functions here that recurse on terms.
pub(super) fn is_manageable(terms: &Terms, term: Term) -> bool {
    let (depth, size) = depth_and_size(terms, term);
    depth <= 100 && size <= 20_000
}
