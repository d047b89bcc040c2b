//! What a record's source says of it. A nest of inferences counts as one step.

use silk_kernel::Term;

use super::formulas::ClosedFormulas;
use super::skolem_note;
use crate::error::{Failure, Result, Span};
use crate::read::common::Expr;
use crate::read::tptp::syntax::{General, RecordOrigin, Syntax, unquoted};

/// The statuses of the SZS ontology that make a formula a consequence of its parents.
const CONSEQUENCES: [&str; 10] =
    ["thm", "eqv", "tac", "wec", "eth", "tau", "wtc", "wth", "cax", "sca"];
/// Those that make its negation one.
const NEGATIONS: [&str; 3] = ["cth", "ceq", "ecs"];
/// Those that say that it does not follow.
const DENIALS: [&str; 4] = ["csa", "noc", "unp", "uns"];

pub(crate) enum Basis {
    /// It is taken from the problem, perhaps with its name there.
    Input(Option<String>),
    Introduced(Introduction),
    Derived(Derivation),
}

pub(crate) enum Introduction {
    ChoiceAxiom,
    /// With the names of the symbols that it declares new.
    Definition(Vec<String>),
    Tautology,
    /// Such as an axiom of a theory.
    Unknown,
}

#[derive(Default)]
pub(crate) struct Derivation {
    pub(crate) parents: Vec<Citation>,
    /// The rules that lead from its first parent to it, each with its other parent. It is a hint,
    /// and empty unless all are known.
    pub(crate) chain: Vec<(ClauseRule, Option<String>)>,
    /// Whether it does nothing but negate its parent.
    pub(crate) is_negation: bool,
    pub(crate) skolemizes: bool,
    /// Whether it may be right and yet not follow: it keeps only satisfiability, in a way of its
    /// own, or rests on a theory.
    pub(crate) may_not_follow: bool,
    /// What the Skolemisation that it spells out makes of its parent.
    pub(crate) spelt_out: Option<Term>,
    /// The symbol that it spells out.
    pub(crate) skolem_name: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ClauseRule {
    /// Resolution or paramodulation, which unify.
    Superposition,
    /// The same by matching, which leaves the clause's variables alone.
    Simplification,
    /// Equality resolution or factoring, with no other parent.
    Shortening,
}

pub(crate) struct Citation {
    pub(crate) name: String,
    pub(crate) is_negated: bool,
    pub(crate) span: Span,
}

pub(super) fn basis<'a>(
    syntax: &Syntax<'a>,
    mut source: Expr,
    formulas: &mut ClosedFormulas<'_, 'a>,
) -> Result<Basis> {
    while let (RecordOrigin::List, &[first, ..]) = syntax.sources.view(source) {
        source = first;
    }
    let term = match syntax.sources.view(source).0 {
        RecordOrigin::Other(term) => term,
        RecordOrigin::List => return Ok(Basis::Input(None)),
        _ => return derivation(syntax, source, formulas).map(Basis::Derived),
    };
    Ok(match (word(syntax, term), syntax.general.view(term).1) {
        (Some("file"), &[_, name]) => {
            let name = word(syntax, name).filter(|&name| name != "unknown");
            Basis::Input(name.map(|name| unquoted(name).into_owned()))
        }
        (Some("introduced"), _) => Basis::Introduced(introduction(syntax, term)),
        (Some("theory"), _) => Basis::Introduced(Introduction::Unknown),
        _ => Basis::Input(None),
    })
}

fn introduction(syntax: &Syntax, term: Expr) -> Introduction {
    let words: Vec<&str> = parts(syntax, term).filter_map(|part| word(syntax, part)).collect();
    let says = |marks: &[&str]| words.iter().any(|w| marks.iter().any(|mark| w.contains(mark)));
    if says(&["choice", "skolem"]) {
        Introduction::ChoiceAxiom
    } else if says(&["definition", "new_symbols"]) {
        let names = new_symbols(syntax, term).into_iter();
        Introduction::Definition(names.map(|name| unquoted(name).into_owned()).collect())
    } else if says(&["tautology", "assumption"]) {
        Introduction::Tautology
    } else {
        Introduction::Unknown
    }
}

fn derivation<'a>(
    syntax: &Syntax<'a>,
    root: Expr,
    formulas: &mut ClosedFormulas<'_, 'a>,
) -> Result<Derivation> {
    let (mut found, mut pending) = (Derivation::default(), vec![(root, false)]);
    while let Some((source, is_negated)) = pending.pop() {
        let span = syntax.sources.span(source).clone();
        match syntax.sources.view(source) {
            (RecordOrigin::Name(name), _) => {
                let name = unquoted(name.text).into_owned();
                found.parents.push(Citation { name, is_negated, span });
            }
            (RecordOrigin::List, items) => pending.extend(items.first().map(|&i| (i, is_negated))),
            (RecordOrigin::Other(term), _) => {
                let theory = syntax.general.view(term).1.first().and_then(|&t| word(syntax, t));
                found.may_not_follow |= theory != Some("equality");
            }
            (RecordOrigin::Inference { rule, info }, parents) => {
                let status =
                    function(syntax, info, "status").and_then(|s| word(syntax, *s.first()?));
                let negates =
                    found.note(&unquoted(rule.text), status).map_err(|f| f.at(span.clone()))?;
                let is_name = |&p: &Expr| matches!(syntax.sources.view(p).0, RecordOrigin::Name(_));
                if negates && !matches!(parents, [parent] if is_name(parent)) {
                    let message = "a negation has one parent, which is the conjecture";
                    return Err(Failure::rejected(message).at(span));
                }
                found.is_negation |= negates && source == root;
                if source == root && found.skolemizes {
                    let declared = new_symbols(syntax, info);
                    let note = function(syntax, info, "skolemize");
                    if let (Some(note), &[parent]) = (note, parents) {
                        let name = note.get(1).and_then(|&term| word(syntax, term));
                        found.skolem_name = name.map(|name| unquoted(name).into_owned());
                        found.spelt_out =
                            skolem_note::result(syntax, note, &declared, parent, formulas)
                                .map_err(|failure| failure.at(span))?;
                    }
                }
                pending.extend(parents.iter().rev().map(|&parent| (parent, negates)));
            }
        }
    }
    found.chain = chain(syntax, root).unwrap_or_default();
    Ok(found)
}

fn chain(syntax: &Syntax, mut source: Expr) -> Option<Vec<(ClauseRule, Option<String>)>> {
    let mut chain = Vec::new();
    while let (RecordOrigin::Inference { rule, .. }, parents) = syntax.sources.view(source) {
        let other = parents.get(1).and_then(|&other| match syntax.sources.view(other).0 {
            RecordOrigin::Name(name) => Some(unquoted(name.text).into_owned()),
            _ => None,
        });
        chain.extend(match (rule.text, other.is_some()) {
            ("spm" | "pm" | "superposition" | "resolution", true) => {
                Some((ClauseRule::Superposition, other))
            }
            ("rw" | "sr" | "csr" | "forward_demodulation" | "backward_demodulation", true) => {
                Some((ClauseRule::Simplification, other))
            }
            ("er" | "ef" | "condense", false) => Some((ClauseRule::Shortening, None)),
            ("cn", false) => None,
            _ => return None,
        });
        source = *parents.first()?;
    }
    chain.reverse();
    Some(chain)
}

impl Derivation {
    /// Takes in one inference of the nest, and says whether it negates its parent.
    fn note(&mut self, rule: &str, status: Option<&str>) -> Result<bool> {
        let is_among = |statuses: &[&str]| status.is_some_and(|status| statuses.contains(&status));
        let wrong = |right| {
            let status = status.unwrap_or_default();
            Err(Failure::rejected(format!("`{rule}` has the status `{status}`, and {right}")))
        };
        if matches!(rule, "negated_conjecture" | "assume_negation" | "negate_conjecture") {
            return if status.is_none() || is_among(&NEGATIONS) {
                Ok(true)
            } else {
                wrong("a negation has `cth`")
            };
        } else if rule.starts_with("skolem") {
            self.skolemizes = true;
            return if status.is_none_or(|status| status == "esa") {
                Ok(false)
            } else {
                wrong("a Skolemisation has `esa`")
            };
        } else if is_among(&DENIALS) {
            return wrong("a step of a refutation follows from its parents");
        }
        self.may_not_follow |=
            status.is_some() && !is_among(&CONSEQUENCES) && !is_among(&NEGATIONS);
        Ok(is_among(&NEGATIONS))
    }
}

/// The term and all within it.
fn parts(syntax: &Syntax, root: Expr) -> impl Iterator<Item = Expr> {
    let mut pending = vec![root];
    std::iter::from_fn(move || {
        let term = pending.pop()?;
        pending.extend(syntax.general.view(term).1.iter().rev());
        Some(term)
    })
}

fn word<'a>(syntax: &Syntax<'a>, term: Expr) -> Option<&'a str> {
    match syntax.general.view(term).0 {
        General::Atom(token) | General::Function(token) => Some(token.text),
        _ => None,
    }
}

/// The arguments of the first function of that name within the term.
fn function<'s>(syntax: &'s Syntax, root: Expr, name: &str) -> Option<&'s [Expr]> {
    let named = parts(syntax, root).filter(|&part| word(syntax, part) == Some(name));
    named.map(|part| syntax.general.view(part).1).find(|arguments| !arguments.is_empty())
}

/// The list in `new_symbols(kind, […])`.
fn new_symbols<'a>(syntax: &Syntax<'a>, root: Expr) -> Vec<&'a str> {
    let list = function(syntax, root, "new_symbols").and_then(|arguments| arguments.get(1));
    let items = list.map_or(&[][..], |&list| syntax.general.view(list).1);
    items.iter().filter_map(|&item| word(syntax, item)).collect()
}
