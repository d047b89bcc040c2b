//! TSTP: the refutations that first-order provers print. `docs/tstp.md` says what is read, and why
//! the construction works.
//!
//! | In this order | Job |
//! |---|---|
//! | `input`, `problem` | The records, and the theorem |
//! | `graph`, `symbols` | What can be wrong before any step is proved |
//! | `opening`, `claims` | What each step claims |
//! | `steps` | A proof of each claim, on all cores |
//! | `assembly` | One LK proof, without Skolem symbols and defined ones |

mod assembly;
mod claims;
mod graph;
mod input;
mod opening;
mod problem;
mod shapes;
mod steps;
mod symbols;

use silk_certs::{Claim, Hash, Label};
use silk_kernel::Side::Left;
use silk_kernel::{Head, Rule, Statement};

use self::claims::Claims;
use self::graph::Refutation;
use self::input::{Basis, RecordLoader, TstpRecord};
use self::problem::Problem;
use self::symbols::NewSymbols;
use crate::error::{Failure, Result, Source};
use crate::proof::{Derived, Proof};
use crate::terms::Terms;
use crate::{Options, Status};

pub(crate) use input::is_derivation;

pub(crate) const FROM_LEAVES: &str =
    "the theorem is made of the derivation's own leaves; --problem FILE holds them to a problem";

/// The roles of formulas that a problem can assume.
const INPUT_ROLES: [&str; 9] = [
    "axiom",
    "hypothesis",
    "definition",
    "assumption",
    "lemma",
    "theorem",
    "corollary",
    "conjecture",
    "negated_conjecture",
];

/// Adds the theorem that the derivation proves to an empty proof.
pub(crate) fn read(source: &Source, proof: &mut Proof, options: &Options) -> Result<()> {
    let (problem, records) = load(source, &mut proof.terms, options)?;
    let graph = Refutation::new(&proof.terms, records)?;
    let symbols = NewSymbols::find(&mut proof.terms, &graph, &problem.statement)?;
    let claims = Claims::new(proof, &graph, &problem, &symbols)?;
    let blame = |number: usize, failure| claims.obligations[number].blame(&graph, failure);
    let recipes = steps::prove_all(&mut proof.terms, &claims.steps, blame, options)?;
    // Every step follows, so nothing that fails from here on is the derivation's fault.
    let line = assembly::assemble(proof, (&graph, &symbols), &claims, recipes, options);
    line.and_then(|line| conclude(proof, problem, line)).map_err(|failure| match failure.status() {
        Status::Rejected => {
            Failure::declined("every step follows, but they could not be joined in LK")
                .because_of(steps::not_a_verdict(proof, failure))
        }
        _ => failure,
    })
}

/// The theorem that a proof of the derivation or the problem has.
pub(crate) fn statement(
    source: &Source,
    proof: &mut Proof,
    options: &Options,
) -> Result<(Label, Statement)> {
    if options.problem.is_none() && !is_derivation(&source.text) {
        return goal(source, &mut proof.terms, options);
    }
    let (problem, _) = load(source, &mut proof.terms, options)?;
    Ok((problem.label, problem.statement))
}

/// A bare problem as its axioms ⊢ its conjecture, with `=` as identity. The terms must be empty.
pub(crate) fn goal(
    source: &Source,
    terms: &mut Terms,
    options: &Options,
) -> Result<(Label, Statement)> {
    let problem = read_problem(&mut RecordLoader::new(terms, options), source)?;
    Ok((problem.label, problem.statement))
}

/// A note, if the text is a bare problem whose hash for TSTP is not the one that it has in SC-TPTP.
pub(crate) fn other_hash(source: &Source, as_sequents: Hash, options: &Options) -> Option<String> {
    if source.text.contains("inference") {
        return None;
    }
    let mut terms = Terms::new(options.limits);
    let (_, statement) = goal(source, &mut terms, options).ok()?;
    let hash = Claim::new(&terms.store, terms.names(), &statement).ok()?.hash();
    (hash != as_sequents).then(|| {
        format!("this is for a proof in SC-TPTP; a TSTP derivation, where = is identity, proves {hash}, as --from tstp shows")
    })
}

fn read_problem(loader: &mut RecordLoader, source: &Source) -> Result<Problem> {
    let records = loader.problem(source)?;
    if records.is_empty() {
        return Err(Failure::rejected("there is no problem in this file"));
    }
    Problem::new(&records)
}

/// The problem is read first, so that the names of its symbols do not depend on the derivation.
fn load(
    source: &Source,
    terms: &mut Terms,
    options: &Options,
) -> Result<(Problem, Vec<TstpRecord>)> {
    let mut loader = RecordLoader::new(terms, options);
    let problem =
        options.problem.as_ref().map(|path| loader.in_file(path, read_problem)).transpose()?;
    let mut records = loader.derivation(source)?;
    if let Some(problem) = problem {
        return Ok((problem, records));
    }
    for record in &mut records {
        let Basis::Input(name) = &mut record.basis else { continue };
        if !INPUT_ROLES.contains(&&record.role[..]) {
            let (name, role) = (&record.name, &record.role);
            return Err(Failure::rejected(format!(
                "step `{name}` has no inference, so nothing proves it"
            ))
            .note(format!("`{role}` is not a role that is assumed, as `axiom` is"))
            .at(record.span.clone()));
        }
        *name = Some(record.name.clone());
    }
    let leaves = records.iter().filter(|record| matches!(record.basis, Basis::Input(_)));
    Ok((Problem::new(leaves)?, records))
}

/// Moves the negated conjecture to the right.
fn conclude(proof: &mut Proof, problem: Problem, mut line: Derived) -> Result<()> {
    if let [conjecture] = problem.statement.right[..] {
        let negation = proof.terms.make(Head::Not, &[conjecture])?;
        let axiom = proof.axiom(conjecture)?;
        let either = proof.unary(Rule::NotRight(negation), axiom)?;
        line = proof.cut(line, (Left, negation), either)?;
    }
    proof.add_lemma(problem.label, problem.statement, line).map(drop)
}
