//! Proves each step from its own premises, with Skolem symbols as ordinary ones.
//!
//! Each step is proved in a store of its own, and the results are taken over in the order of the
//! steps. So they are the same on any number of cores.

mod chains;
mod entail;
mod matching;
mod parallel_forms;
mod prover;
mod transfer;
mod unknowns;
mod workers;

use hashbrown::HashMap;
use silk_kernel::{Symbol, Term};

use self::prover::{StepProof, StepProver};
use self::transfer::TermCopier;
use super::shapes::{VariablePool, symbol_of};
use crate::error::{Failure, Result};
use crate::proof::{Node, NodeId, Proof, map_node};
use crate::terms::Terms;
use crate::{Options, Status};

pub(super) use entail::{by_search, entail, not_a_verdict};
pub(super) use matching::{Choice, Given, find as find_match};
pub(super) use prover::StepClaim;

/// So many steps have their stores at once.
const STEPS_PER_BATCH: usize = 128;
/// All steps first get this fraction of the budget, so a hard one can't hide a wrong one for long.
const FIRST_SHARE: u64 = 25;

/// How a step follows, in the terms of the main store.
pub(super) struct Recipe {
    /// Each after its premises, the root last. None, if the step follows, but the proof that was
    /// found takes the quantifiers over a Skolem term apart.
    pub(super) nodes: Vec<(NodeId, Node)>,
    /// The numbers of premises, each with terms for the variables of its Skolem terms.
    pub(super) instances: Vec<(usize, Vec<Term>)>,
    pub(super) choices: Vec<Choice>,
    /// The pairs of Skolem terms whose coherence it assumes.
    pub(super) coherent: Vec<[Term; 2]>,
}

struct ProvedApart {
    proof: Proof,
    /// From the step's symbols to the main store's.
    symbols: HashMap<Symbol, Symbol>,
    step: StepProof,
}

/// A recipe for each claim. `blame` words the failure of one, by its number. The error is the first
/// that it calls a rejection, or else the first.
pub(super) fn prove_all(
    terms: &mut Terms,
    claims: &[StepClaim],
    blame: impl Fn(usize, Failure) -> Failure,
    options: &Options,
) -> Result<Vec<Recipe>> {
    let mut recipes: Vec<Option<Recipe>> = claims.iter().map(|_| None).collect();
    let (mut pool, mut done) = (VariablePool::new("V"), 0);
    let mut open: Vec<usize> = (0..claims.len()).collect();
    let rounds = [(FIRST_SHARE, STEPS_PER_BATCH), (1, 4)];
    for (share, batch_size) in rounds {
        let search_budget = options.search_budget.div_ceil(share);
        let quiet = Options { search_budget, progress: None, ..options.clone() };
        for batch in std::mem::take(&mut open).chunks(batch_size) {
            options.report("proving steps", done, claims.len() as u64);
            let outcomes =
                workers::map_in_parallel(batch, |&n| prove_apart(terms, &claims[n], &quiet));
            let mut first_failure = None;
            for (&number, outcome) in batch.iter().zip(outcomes) {
                terms.store.remaining().work = options.limits.work;
                match outcome.and_then(|proved| proved.into_recipe(terms, &mut pool)) {
                    Ok(recipe) => (recipes[number], done) = (Some(recipe), done + 1),
                    Err(failure) => match blame(number, failure) {
                        failure if failure.status() == Status::Rejected => return Err(failure),
                        failure if share == 1 => _ = first_failure.get_or_insert(failure),
                        _ => open.push(number),
                    },
                }
            }
            first_failure.map_or(Ok(()), Err)?;
        }
    }
    Ok(recipes.into_iter().flatten().collect())
}

fn prove_apart(main: &Terms, claim: &StepClaim, options: &Options) -> Result<ProvedApart> {
    let (mut proof, mut copier) = (Proof::new(options.limits), TermCopier::new(main));
    proof.terms.uses_identity = true;
    let mut declare = |terms: &mut Terms, symbol| {
        let declaration = main.declaration(symbol);
        terms.declare(main.name(symbol), declaration.role, &declaration.arguments, declaration.sort)
    };
    let mut claim = claim.clone();
    let premises = claim.premises.iter_mut().map(|premise| &mut premise.formula);
    for term in premises
        .chain([&mut claim.goal])
        .chain(&mut claim.variables)
        .chain(claim.side_claims.iter_mut().flatten())
    {
        *term = copier.copy(&mut proof.terms, *term, &mut declare)?;
    }
    for symbols in [&mut claim.new_symbols, &mut claim.functions] {
        *symbols =
            symbols.iter().filter_map(|symbol| copier.symbols.get(symbol).copied()).collect();
    }
    let pool = VariablePool::new("U");
    let outcome = StepProver { proof: &mut proof, claim: &claim, options, pool }.prove();
    let step = outcome.map_err(|failure| not_a_verdict(&proof, failure))?;
    let symbols = copier.symbols.into_iter().map(|(main, own)| (own, main)).collect();
    Ok(ProvedApart { proof, symbols, step })
}

impl ProvedApart {
    fn into_recipe(self, main: &mut Terms, pool: &mut VariablePool) -> Result<Recipe> {
        let ProvedApart { proof, symbols, step: StepProof { found, aliases, coherent } } = self;
        let (mut copier, mut variables) = (TermCopier::new(&proof.terms), 0);
        (copier.symbols, copier.aliases) = (symbols, aliases);
        let mut declare = |terms: &mut Terms, _| {
            variables += 1;
            let variable = pool.get(terms, variables - 1)?;
            Ok(symbol_of(terms, variable).expect("a variable has one"))
        };
        let mut copy = |term| copier.copy(main, term, &mut declare);
        let mut nodes = Vec::new();
        for id in found.line.map_or(Vec::new(), |line| proof.nodes_under(line.node)) {
            nodes.push((id, map_node(proof.node(id).clone(), &mut copy, |premise| premise)?));
        }
        let mut recipe =
            Recipe { nodes, instances: found.instances, choices: found.choices, coherent };
        let instances = recipe.instances.iter_mut().flat_map(|instance| &mut instance.1);
        let choices = recipe.choices.iter_mut().flat_map(|c| [&mut c.term, &mut c.formula]);
        for term in instances.chain(choices).chain(recipe.coherent.iter_mut().flatten()) {
            *term = copy(*term)?;
        }
        main.keep(recipe.nodes.len() * size_of::<(NodeId, Node)>())?;
        Ok(recipe)
    }
}
