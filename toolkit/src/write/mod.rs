//! From a proof to text, for a person or for another tool.
//!
//! | Module | Job |
//! |---|---|
//! | `silk`, `coq`, `latex`, `html`, `tptp` | One format each |
//! | `derivation`, `formula` | The paper's SiLK derivation, and its evaluation function |
//! | `analysis` | The instances of quantifiers, and clause sets |
//! | `display` | A proof as a reader sees it, for LaTeX and the web page |
//! | `names`, `rule_names` | What groups, variables and rules are called |
//! | `survey`, `shape` | The symbols that a proof uses, and the terms that are worth a name |
//! | `output` | Text that stays within the caller's limit |

mod analysis;
mod coq;
mod derivation;
mod display;
mod formula;
mod html;
mod latex;
mod names;
mod output;
mod rule_names;
mod shape;
mod silk;
mod survey;
mod tptp;

pub(crate) use {
    analysis::{clauses_text, expansion_json, instances_text, system_json, system_text},
    coq::to_coq,
    derivation::write as derivation,
    formula::write as formula,
    html::to_html,
    latex::to_latex,
    silk::{FoundText, Surroundings, aligned_rows, found_text, lkie_text, schema_text},
    tptp::{clauses_tptp, to_sc_tptp},
};
