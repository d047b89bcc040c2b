//! Search under `use arithmetic`. `docs/search.md` says what it finds, and how.
//!
//! | File | Job |
//! |---|---|
//! | `engine`, `facts`, `situation` | The loop of truth values, numbers and new facts |
//! | `polynomial`, `forms`, `signature` | Terms as polynomials |
//! | `linear` | Linear inequalities in the integers |
//! | `definitions`, `products`, `multiples`, `instances` | Where further facts come from |
//! | `pattern`, `matching`, `equations` | What to put for a variable |
//! | `equal`, `ring`, `helpers`, `order` | The inferences for all that |
//! | `evaluate`, `range` | Counter-examples |

mod definitions;
mod engine;
mod equal;
mod equations;
mod evaluate;
mod facts;
mod forms;
mod helpers;
mod instances;
mod linear;
mod matching;
mod multiples;
mod order;
mod pattern;
mod polynomial;
mod products;
mod range;
mod ring;
mod signature;
mod situation;

use super::SearchContext;
use super::budget::Budget;
use crate::error::Result;
use crate::proof::{Proof, Signed};
use crate::terms::Terms;
use engine::FactLoop;
pub(crate) use engine::SearchAttempt;
use forms::Forms;
use signature::Signature;

/// What the first look for a counter-example may take, which every true goal pays for.
const TICKS_OF_FIRST_LOOK: u64 = 20_000;

pub(super) fn is_in_force(terms: &Terms) -> bool {
    Signature::of(terms).is_some()
}

/// Whether the library has lemmas among these groups that search does not know by itself.
pub(super) fn has_lemmas(terms: &Terms, groups: &[u32]) -> bool {
    groups.iter().any(|&group| group < terms.library.visible && !signature::is_law(terms, group))
}

/// Proves a part of the goal, or finds numbers at which it is false.
pub(super) fn attempt(
    proof: &mut Proof,
    goal: &[Signed],
    context: &SearchContext,
    budget: &mut Budget,
) -> Result<SearchAttempt> {
    let Some(signature) = Signature::of(&proof.terms) else { return Ok(SearchAttempt::Open) };
    let mut first_look = budget.part(TICKS_OF_FIRST_LOOK.min(budget.ticks_left() / 4));
    let refuted = refute(&mut proof.terms, goal, &mut first_look);
    budget.catch_up(&first_look);
    match refuted {
        SearchAttempt::Open => {
            FactLoop::new(Forms::new(proof, signature, budget), context).run(goal)
        }
        refuted => Ok(refuted),
    }
}

/// Tries small numbers until the budget is spent.
pub(super) fn refute(terms: &mut Terms, goal: &[Signed], budget: &mut Budget) -> SearchAttempt {
    let words = Signature::of(terms)
        .and_then(|signature| evaluate::small_counter_example(terms, signature, goal, budget));
    words.map_or(SearchAttempt::Open, SearchAttempt::False)
}
