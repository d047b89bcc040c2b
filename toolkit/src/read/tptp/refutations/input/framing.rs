//! Telling a prover's derivation from SC-TPTP, and finding it in the rest of the prover's output.

use std::borrow::Cow;

use crate::read::tptp::sequents::is_sequent_rule;

/// Whether the text has no sequent, and a step by a rule that is none of SC-TPTP's.
pub(crate) fn is_derivation(text: &str) -> bool {
    let text = without_surroundings(text);
    let lines = || text.lines().filter(|line| !line.trim_start().starts_with(['%', '#']));
    let rules = || {
        text.split("inference").skip(1).filter_map(|rest| {
            let rest = rest.trim_start().strip_prefix('(')?;
            Some(rest.split(',').next()?.trim().trim_matches('\''))
        })
    };
    let has_side = |rule: &str| rule.starts_with("left") || rule.starts_with("right");
    ["status(", "file(", "$false"].iter().any(|mark| text.contains(mark))
        && rules().any(|rule| !is_sequent_rule(rule) && !rule.contains("Epsilon"))
        && !rules().any(|rule| has_side(rule) && is_sequent_rule(rule))
        && !lines().any(|line| line.contains("-->"))
}

/// The first proof between `SZS output start` and `SZS output end`, at its own offsets, or else all.
pub(super) fn without_surroundings(text: &str) -> Cow<'_, str> {
    let (mut start, mut offset) = (None, 0);
    for line in text.split_inclusive('\n') {
        let words = line.trim_start_matches(['%', '#', ' ']);
        if start.is_some() && words.starts_with("SZS output end") {
            break;
        }
        offset += line.len();
        let kind = words.strip_prefix("SZS output start").and_then(|k| k.split_whitespace().next());
        if matches!(kind, Some("Proof" | "Refutation" | "CNFRefutation" | "Derivation")) {
            start = start.or(Some(offset));
        }
    }
    // Comments do no harm, and the text is not copied for them.
    let is_clean = |part: &str| {
        let mut starts = part.lines().map(str::trim_start).filter(|line| !line.is_empty());
        starts.all(|line| line.starts_with(['%', '#']))
    };
    match start {
        Some(start) if !is_clean(&text[..start]) || !is_clean(&text[offset..]) => {
            (" ".repeat(start) + &text[start..offset]).into()
        }
        _ => text.into(),
    }
}
