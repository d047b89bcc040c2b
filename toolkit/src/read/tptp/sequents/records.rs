//! What SC-TPTP means by a record: its role, and the inference that proves it.

use super::rule::StepRule;
use crate::Options;
use crate::error::{Failure, Result, Span};
use crate::read::common::{Expr, Forest, Sides, Token, TokenKind};
use crate::read::tptp::syntax::{
    self, Annotated, General, Language, RecordOrigin, Syntax, TptpInput, TptpOp, unquoted,
};

/// Each inference in a list of sources reads the record's sequent again.
const MOST_ALTERNATIVES: usize = 16;

pub(super) struct RecordFile<'a> {
    pub(super) forest: Forest<TptpOp<'a>>,
    pub(super) records: Vec<Record<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Any premise of the problem.
    Axiom,
    Conjecture,
    Step,
    /// A further inference for the step that follows. It is checked, and nothing uses it.
    Alternative,
    Let,
    /// egg's request to simplify, which states nothing.
    Request,
}

pub(super) struct Record<'a> {
    pub(super) name: Token<'a>,
    pub(super) role: Role,
    pub(super) is_term: bool,
    pub(super) sequent: Sides,
    /// Only steps and their alternatives have one.
    pub(super) inference: Option<CitedInference<'a>>,
    /// A part of a step's source that has no meaning here. It may be why the step fails.
    pub(super) unread: Option<Span>,
    pub(super) span: Span,
}

pub(super) struct CitedInference<'a> {
    pub(super) rule: Token<'a>,
    /// In their order, whatever lists and tuples they stand in.
    pub(super) parameters: Vec<ReadParameter<'a>>,
    pub(super) premises: Vec<Token<'a>>,
    pub(super) span: Span,
}

#[derive(Clone, Copy)]
pub(super) enum ReadParameter<'a> {
    Index(usize),
    Name(Token<'a>),
    Term(Expr),
    Formula(Expr),
}

pub(super) fn read<'a>(text: &'a str, options: &Options) -> Result<RecordFile<'a>> {
    let mut syntax = syntax::parse(text, options)?;
    let mut records = Vec::new();
    for input in std::mem::take(&mut syntax.inputs) {
        match input {
            TptpInput::Annotated(annotated) => add_records(&syntax, annotated, &mut records)?,
            TptpInput::Include { file, span, .. } => {
                let message = format!(
                    "`include` is not supported: put the axioms of {} in this file",
                    file.text
                );
                return Err(Failure::declined(message).at(span));
            }
        }
    }
    Ok(RecordFile { forest: syntax.formulas, records })
}

fn add_records<'a>(
    syntax: &Syntax<'a>,
    annotated: Annotated<'a>,
    records: &mut Vec<Record<'a>>,
) -> Result<()> {
    let sources = annotated.source.map_or(Vec::new(), |source| alternatives(syntax, source));
    let inferences: Vec<(Expr, Token)> = sources
        .iter()
        .filter_map(|&source| match syntax.sources.view(source).0 {
            RecordOrigin::Inference { rule, .. } => Some((source, rule)),
            _ => None,
        })
        .collect();
    let role = role(&annotated, !inferences.is_empty())?;
    let Annotated { language, name, sequent, span, .. } = annotated;
    let is_term = language == Language::Fot;
    let mut record = Record { name, role, is_term, sequent, inference: None, unread: None, span };
    if role != Role::Step {
        records.push(record);
        return Ok(());
    } else if let Some(&(source, _)) = inferences.get(MOST_ALTERNATIVES) {
        let message = format!("more than {MOST_ALTERNATIVES} inferences for one step");
        return Err(Failure::declined(message).at(syntax.sources.span(source).clone()));
    }
    // One proof is enough, so an inference by an unknown rule matters only if there is no other.
    let is_known = |(_, rule): &&(Expr, Token)| StepRule::named(&unquoted(rule.text)).is_some();
    let mut known = inferences.iter().filter(is_known);
    (record.inference, record.unread) = match known.next().or(inferences.first()) {
        Some(&(source, _)) => inference(syntax, source),
        None => {
            let claim = sources.iter().find(|&&source| claims_a_proof(syntax, source));
            (None, claim.map(|&source| syntax.sources.span(source).clone()))
        }
    };
    for &(source, _) in known {
        let (inference, unread) = inference(syntax, source);
        let (role, sequent, span) =
            (Role::Alternative, record.sequent.clone(), record.span.clone());
        records.push(Record { name, role, is_term, sequent, inference, unread, span });
    }
    records.push(record);
    Ok(())
}

fn role(annotated: &Annotated, has_inference: bool) -> Result<Role> {
    let (name, role) = (annotated.name.text, annotated.role.text);
    let failure = match role {
        "let" => return Ok(Role::Let),
        "simplify" if !has_inference => return Ok(Role::Request),
        _ if annotated.language == Language::Fot => Failure::rejected(
            "a term states nothing: `fot` has the role `let` or `simplify`, and no inference",
        ),
        "axiom" | "hypothesis" => return Ok(Role::Axiom),
        "conjecture" => return Ok(Role::Conjecture),
        _ if has_inference || role == "plain" => return Ok(Role::Step),
        "definition" | "assumption" | "lemma" | "theorem" | "corollary" | "negated_conjecture" => {
            return Ok(Role::Axiom);
        }
        "question" | "type" | "logic" | "interpretation" | "fi_domain" | "fi_functors"
        | "fi_predicates" => Failure::declined(format!("the role `{role}` is not supported")),
        _ => unproved(name).note(format!("`{role}` is not a role that is assumed, as `axiom` is")),
    };
    Err(failure.at(annotated.role.span()))
}

pub(super) fn unproved(name: &str) -> Failure {
    Failure::rejected(format!("`{name}` has no `inference(…)`, so nothing proves it"))
}

/// The sources that this one lists, however deeply, or else itself.
fn alternatives(syntax: &Syntax, source: Expr) -> Vec<Expr> {
    let (mut found, mut pending) = (Vec::new(), vec![source]);
    while let Some(source) = pending.pop() {
        match syntax.sources.view(source) {
            (RecordOrigin::List, items) => pending.extend(items.iter().rev()),
            _ => found.push(source),
        }
    }
    found
}

/// Whether a source that is no inference still says why the record holds.
fn claims_a_proof(syntax: &Syntax, source: Expr) -> bool {
    match syntax.sources.view(source).0 {
        RecordOrigin::Other(term) => matches!(
            syntax.general.view(term).0,
            General::Function(Token { text: "introduced" | "theory" | "creator", .. })
        ),
        _ => true,
    }
}

/// The inference, if all its parents are names, and the place of what could not be read.
fn inference<'a>(syntax: &Syntax<'a>, source: Expr) -> (Option<CitedInference<'a>>, Option<Span>) {
    let span = syntax.sources.span(source).clone();
    let (RecordOrigin::Inference { rule, info }, parents) = syntax.sources.view(source) else {
        return (None, Some(span));
    };
    let mut premises = Vec::new();
    for &parent in parents {
        let only = <[Expr; 1]>::try_from(alternatives(syntax, parent)).map_or(parent, |one| one[0]);
        premises.push(match syntax.sources.view(only).0 {
            RecordOrigin::Name(name) => name,
            // A record may be named `unknown`.
            RecordOrigin::Other(term)
                if matches!(syntax.general.view(term).0, General::Atom(_)) =>
            {
                Token {
                    kind: TokenKind::Word,
                    text: "unknown",
                    start: syntax.general.span(term).start,
                }
            }
            _ => return (None, Some(syntax.sources.span(parent).clone())),
        });
    }
    let (mut parameters, mut unread, mut pending) = (Vec::new(), None, vec![info]);
    while let Some(term) = pending.pop() {
        match syntax.general.view(term) {
            (General::List | General::Function(Token { text: "param" | "tuple3", .. }), items) => {
                pending.extend(items.iter().rev());
            }
            (General::Atom(Token { kind: TokenKind::Number, text, .. }), _) => {
                // An index that fits nothing is a useless hint, and no more.
                if text.bytes().all(|byte| byte.is_ascii_digit()) {
                    parameters.push(ReadParameter::Index(text.parse().unwrap_or(usize::MAX)));
                }
            }
            (General::Atom(name), _) => parameters.push(ReadParameter::Name(name)),
            (General::Term(expr), _) => parameters.push(ReadParameter::Term(expr)),
            (General::Formula(expr), _) => parameters.push(ReadParameter::Formula(expr)),
            (General::Unread, _) => unread = Some(syntax.general.span(term).clone()),
            (General::Function(_) | General::Pair, _) => {}
        }
    }
    (Some(CitedInference { rule, parameters, premises, span }), unread)
}
