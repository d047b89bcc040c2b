//! Reads a goal, the given lines and the statements that it may link to.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Statement, Symbol, Term};

use super::SearchContext;
use super::bank::{BankHead, Id};
use super::clause::{Clause, Workspace};
use super::clausify::{Clausifier, InputClause, KnownFormula, Part, is_particular};
use super::peano::{self, PeanoClauses};
use super::split::Subgoal;
use crate::proof::{Proof, Signed, opposite};
use crate::terms::Terms;

#[derive(Clone, Copy)]
pub(super) enum LinkTarget {
    /// One of the given lines.
    Line(usize),
    Group(u32),
    Invariant,
}

/// A sequent that the proof may use, with the unknowns that stand for what it can vary.
pub(super) struct SearchSource {
    pub(super) target: LinkTarget,
    pub(super) indices: Vec<Id>,
    pub(super) variables: Vec<(Symbol, Id)>,
    pub(super) members: Vec<Member>,
}

/// A z(t) that is the only term with its z. It may be an eigenvariable, and so stands for any term.
pub(super) struct Member {
    pub(super) sequence: Symbol,
    pub(super) term: Term,
    /// The t, with the unknowns of the source.
    pub(super) index: Id,
    pub(super) unknown: Id,
}

pub(super) struct Clauses {
    pub(super) sources: Vec<SearchSource>,
    pub(super) inputs: Vec<InputClause>,
    pub(super) clauses: Vec<Clause>,
    pub(super) peano: PeanoClauses,
}

pub(super) fn read(
    space: &mut Workspace,
    proof: &Proof,
    goal: &Subgoal,
    context: &SearchContext,
) -> Clauses {
    let mut clausifier = Clausifier::new(space, proof.terms.uses_identity);
    let formulas: Vec<Signed> = goal.formulas().collect();
    let parts = import(&mut clausifier, &proof.terms, &formulas, &HashMap::new());
    let mut sequents = Vec::new();
    for (place, &(side, formula)) in parts.iter().enumerate() {
        sequents.push(KnownFormula {
            formulas: vec![(opposite(side), formula)],
            source: None,
            is_from_goal: is_particular(clausifier.bank(), side, formula),
            is_redundant: place >= goal.open.len(),
        });
    }
    sequents.sort_by_key(|known| !known.is_from_goal);

    let lines = context.lines.iter().enumerate();
    let lines = lines.map(|(number, line)| (LinkTarget::Line(number), line.statement()));
    let invariant = context.invariant.map(|statement| (LinkTarget::Invariant, statement.clone()));
    let groups = context.groups.iter().map(|&number| {
        (LinkTarget::Group(number), proof.groups[number as usize].statement.clone())
    });
    let (in_goal, mut sources) = (parts.into_iter().collect::<HashSet<Part>>(), Vec::new());
    for (target, statement) in lines.chain(invariant).chain(groups) {
        if clausifier.bank().budget.is_spent() {
            break;
        }
        let (source, unknowns) = generalize(&mut clausifier, &proof.terms, target, &statement);
        let formulas: Vec<Signed> = statement.formulas().collect();
        let mut formulas = import(&mut clausifier, &proof.terms, &formulas, &unknowns);
        formulas.retain(|part| !in_goal.contains(part));
        let is_from_goal = !matches!(target, LinkTarget::Group(_));
        let number = Some(sources.len() as u32);
        sequents.push(KnownFormula { formulas, source: number, is_from_goal, is_redundant: false });
        sources.push(source);
    }
    let (mut inputs, clauses) = clausifier.run(&sequents);
    let peano = match proof.terms.uses_identity {
        true => peano::clauses(space, &mut inputs, &clauses, kind_of_index(&proof.terms)),
        false => PeanoClauses::default(),
    };
    space.bank.is_reading = false;
    Clauses { sources, inputs, clauses, peano }
}

/// What a link may take for a parameter.
fn kind_of_index(terms: &Terms) -> BankHead {
    if terms.uses_open_links { BankHead::Nat } else { BankHead::Index }
}

fn import(
    clausifier: &mut Clausifier,
    terms: &Terms,
    formulas: &[Signed],
    unknowns: &HashMap<Head, Id>,
) -> Vec<Part> {
    let roots: Vec<Term> = formulas.iter().map(|formula| formula.1).collect();
    let copies = clausifier.bank().import(terms, &roots, unknowns);
    formulas.iter().map(|formula| formula.0).zip(copies).collect()
}

/// A link varies every parameter and variable, but a self link keeps n. A line can be closed
/// under quantifiers, which varies its free variables.
fn generalize(
    clausifier: &mut Clausifier,
    terms: &Terms,
    target: LinkTarget,
    statement: &Statement,
) -> (SearchSource, HashMap<Head, Id>) {
    let mut source =
        SearchSource { target, indices: Vec::new(), variables: Vec::new(), members: Vec::new() };
    let mut unknowns = HashMap::new();
    let is_line = matches!(target, LinkTarget::Line(_));
    if matches!(target, LinkTarget::Invariant) {
        let n = clausifier.bank().parameter(0);
        source.indices.push(n);
    }
    let parts = terms.subterms(statement.formulas().map(|formula| formula.1));
    let mut counts: HashMap<Symbol, usize> = HashMap::new();
    parts
        .iter()
        .filter_map(|&term| terms.as_variable(term))
        .for_each(|z| *counts.entry(z).or_default() += 1);
    for term in parts {
        let (head, children) = terms.view(term);
        if let Head::Parameter(number) = head
            && !is_line
        {
            while source.indices.len() <= number as usize {
                source.indices.push(clausifier.unknown(kind_of_index(terms)));
            }
            unknowns.insert(head, source.indices[number as usize]);
        } else if let (Some(sequence), &[index]) = (terms.as_variable(term), children)
            && counts[&sequence] == 1
            && terms.is_closed(index)
            && terms.children(terms.split_plus(index).0).is_empty()
        {
            let index = clausifier.bank().import(terms, &[index], &unknowns)[0];
            let unknown = clausifier.unknown(BankHead::Ind);
            unknowns.insert(head, unknown);
            source.members.push(Member { sequence, term, index, unknown });
        } else if let Some(symbol) = terms.as_variable(term)
            && (children.is_empty() || !is_line)
            && !unknowns.contains_key(&head)
        {
            let kind =
                if children.is_empty() { terms.sort(term).into() } else { BankHead::Sequence };
            let unknown = clausifier.unknown(kind);
            unknowns.insert(head, unknown);
            source.variables.push((symbol, unknown));
        }
    }
    (source, unknowns)
}
