//! What LaTeX and the web page have in common: a proof as a reader sees it.

mod lines;
mod notation;
mod rows;
mod spelling;

pub(super) use lines::{Merging, ShownInference, ShownLine, component};
pub(super) use notation::{Glyph, Glyphs, Notation};
pub(super) use rows::rows;
pub(super) use spelling::Spelling;

use crate::proof::Body;

/// What a group is called in a heading.
pub(super) fn kind_of(body: Body) -> &'static str {
    match body {
        Body::Lemma(_) => "Lemma",
        Body::Schema { .. } => "Schema",
    }
}
