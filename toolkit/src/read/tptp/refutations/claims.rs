//! What each record claims, and how the failure to prove that is put into words.

use silk_kernel::Side::Right;
use silk_kernel::{Head, Symbol, Term};

use super::graph::Refutation;
use super::input::{Basis, Introduction, TstpRecord};
use super::opening::{Opened, Reach};
use super::problem::Problem;
use super::shapes::{VariablePool, symbols_in, under_prefix};
use super::steps::{Given, StepClaim, find_match};
use super::symbols::NewSymbols;
use crate::Status;
use crate::error::{At, Failure, Result};
use crate::proof::Proof;
use crate::read::tptp::syntax::is_literal;

/// A line that has to be proved.
pub(super) struct Obligation {
    /// The number of its record, and of its line.
    pub(super) record: usize,
    /// Lines, in the order of its claim's premises.
    pub(super) premises: Vec<usize>,
    /// Whether a counter-model shows the step to be wrong.
    must_follow: bool,
}

/// The conjecture stands here as its negation.
pub(super) struct Claims {
    /// One for each record, and then the problem's formulas that leaves only restate.
    pub(super) lines: Vec<Opened>,
    /// Each comes after those of its premises.
    pub(super) obligations: Vec<Obligation>,
    pub(super) steps: Vec<StepClaim>,
}

struct ClaimMaker<'a> {
    proof: &'a mut Proof,
    graph: &'a Refutation,
    problem: &'a Problem,
    symbols: &'a NewSymbols,
    pool: VariablePool,
    claims: Claims,
}

impl Claims {
    pub(super) fn new(
        proof: &mut Proof,
        graph: &Refutation,
        problem: &Problem,
        symbols: &NewSymbols,
    ) -> Result<Self> {
        let claims = Claims { lines: Vec::new(), obligations: Vec::new(), steps: Vec::new() };
        let pool = VariablePool::new("X");
        let mut maker = ClaimMaker { proof, graph, problem, symbols, pool, claims };
        for record in &graph.records {
            maker.add_line(record, record.formula).at(&record.span)?;
        }
        for &number in &graph.order {
            maker.add_claim(number).at(&graph.records[number].span)?;
        }
        Ok(maker.claims)
    }
}

impl Obligation {
    pub(super) fn blame(&self, graph: &Refutation, failure: Failure) -> Failure {
        let record = &graph.records[self.record];
        let name = &record.name;
        let claim = match &record.basis {
            Basis::Input(_) => format!("the leaf `{name}` is the problem's formula"),
            Basis::Introduced(_) => format!("step `{name}` may be introduced"),
            Basis::Derived(step) if step.is_negation => {
                format!("step `{name}` negates the conjecture")
            }
            Basis::Derived(_) => format!("step `{name}` follows from its parents"),
        };
        let verdict = match (&record.basis, failure.status() == Status::Rejected) {
            (_, false) => Failure::declined(format!("could neither prove nor refute that {claim}")),
            _ if !self.must_follow => Failure::declined(format!("could not prove that {claim}"))
                .note("it may rest on a theory, or keep only satisfiability in a way that is not supported"),
            (Basis::Input(_), _) => Failure::rejected(format!("the leaf `{name}` is not the problem's formula")),
            (Basis::Introduced(_), _) => Failure::rejected(format!("step `{name}` introduces an assumption")),
            (Basis::Derived(step), _) => Failure::rejected(match (step.is_negation, step.skolemizes) {
                (true, _) => format!("step `{name}` is not the negation of the conjecture"),
                (_, true) => format!("step `{name}` is no Skolemisation of its parent"),
                _ => format!("step `{name}` does not follow from its parents"),
            }),
        };
        verdict.because_of(failure).at(record.span.clone())
    }
}

impl ClaimMaker<'_> {
    fn add_line(&mut self, record: &TstpRecord, mut formula: Term) -> Result<usize> {
        let terms = &mut self.proof.terms;
        if record.is_conjecture() {
            formula = terms.make(Head::Not, &[formula])?;
        }
        let reach = match record.basis {
            Basis::Derived(_) => Reach::Deep,
            _ => Reach::Prefix,
        };
        self.claims.lines.push(Opened::new(terms, &mut self.pool, self.symbols, formula, reach)?);
        Ok(self.claims.lines.len() - 1)
    }

    /// The formula of the problem that a leaf stands for.
    fn original(&mut self, leaf: &TstpRecord, name: Option<&str>) -> Result<Term> {
        let originals = self.problem.originals(&self.proof.terms, leaf, name)?;
        if let [only] = originals[..] {
            return Ok(only);
        }
        let mut pool = VariablePool::new("U");
        let mut matches = |formula, to| {
            let given = [Given { formula, by_instance: 0 }];
            find_match(self.proof, &mut pool, (&given, &[(Right, to)]), &[]).is_some()
        };
        let is_it = |&other: &Term| matches(other, leaf.formula) && matches(leaf.formula, other);
        Ok(originals.iter().copied().find(is_it).unwrap_or(originals[0]))
    }

    fn add_claim(&mut self, number: usize) -> Result<()> {
        let (graph, symbols) = (self.graph, self.symbols);
        let (record, mut premises) = (&graph.records[number], graph.parents[number].clone());
        let (own, mut side_claims) = (self.claims.lines[number].closed, Vec::new());
        let must_follow = match &record.basis {
            Basis::Input(name) => {
                let original = self.original(record, name.as_deref())?;
                if original == record.formula {
                    return Ok(());
                }
                premises.push(self.add_line(record, original)?);
                side_claims.push([own, self.claims.lines[premises[0]].closed]);
                true
            }
            Basis::Introduced(kind) => self.is_understood(number, kind),
            Basis::Derived(step) => {
                if step.is_negation {
                    side_claims.push([own, self.claims.lines[premises[0]].closed]);
                } else if let Some(result) = step.spelt_out {
                    side_claims.extend([[record.formula, result], [result, record.formula]]);
                }
                !step.may_not_follow
            }
        };
        // Folding by a definition that goes one way only holds of what the symbol stands for.
        let mut unfolded: Vec<Symbol> = symbols.defined[number].into_iter().collect();
        if premises.iter().any(|&premise| !symbols.is_definition(premise)) {
            unfolded.extend(premises.iter().filter_map(|&premise| *symbols.defined.get(premise)?));
            premises.retain(|&premise| !symbols.is_definition(premise));
        }
        let (terms, lines) = (&mut self.proof.terms, &self.claims.lines);
        let mut given = Vec::new();
        for line in premises.iter().map(|&premise| &lines[premise]) {
            let formula = symbols.unfolded(terms, line.closed, &unfolded)?;
            given.push(Given { formula, by_instance: line.in_skolem_terms });
        }
        let goal = symbols.unfolded(terms, lines[number].matrix, &unfolded)?;
        let mut functions = symbols_in(terms, given.iter().map(|g| g.formula).chain([goal]));
        // TPTP takes numbers and distinct objects to differ, and the theorem does not.
        let is_interpreted = |s: &Symbol| terms.spellings.get(s).is_some_and(|s| is_literal(s));
        let must_follow =
            must_follow && (!side_claims.is_empty() || !functions.iter().any(is_interpreted));
        functions.retain(|s| {
            symbols.is_skolem.contains(s) && !terms.declaration(*s).arguments.is_empty()
        });
        let new_symbols = symbols.skolems[number].clone();
        let mut chain = Vec::new();
        if let (Basis::Derived(step), []) = (&record.basis, &unfolded[..]) {
            let place =
                |name: &String| premises.iter().position(|&p| graph.records[p].name == *name);
            chain.extend(
                step.chain.iter().map(|(rule, other)| (*rule, other.as_ref().and_then(place))),
            );
        }
        self.claims.steps.push(StepClaim {
            premises: given,
            chain,
            goal,
            variables: lines[number].variables.clone(),
            new_symbols,
            functions,
            side_claims,
        });
        self.claims.obligations.push(Obligation { record: number, premises, must_follow });
        Ok(())
    }

    /// Whether an introduced formula has a form of which we know all the right uses.
    fn is_understood(&self, number: usize, kind: &Introduction) -> bool {
        let (terms, formula) = (&self.proof.terms, self.graph.records[number].formula);
        match kind {
            Introduction::Tautology => true,
            Introduction::ChoiceAxiom => {
                terms.head(under_prefix(terms, formula).0) == Head::Implies
            }
            Introduction::Definition(_) => {
                let old = symbols_in(terms, self.problem.statement.formulas().map(|f| f.1));
                self.symbols.is_definition(number)
                    || symbols_in(terms, [formula]).iter().all(|symbol| old.contains(symbol))
            }
            Introduction::Unknown => false,
        }
    }
}
