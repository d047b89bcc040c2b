//! The patterns of a `case`, and how those of a schema divide up the tuples of numbers.

use silk_certs::spell_name;
use silk_kernel::{Head, Term};

use crate::deeper;
use crate::error::Result;
use crate::terms::Terms;

/// The numeral `offset`, or a variable plus `offset`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct CasePattern {
    pub(super) has_variable: bool,
    pub(super) offset: u64,
}

impl CasePattern {
    pub(super) const fn numeral(offset: u64) -> Self {
        CasePattern { has_variable: false, offset }
    }

    pub(super) const fn at_least(offset: u64) -> Self {
        CasePattern { has_variable: true, offset }
    }

    /// Whether it matches every number that the other does.
    pub(super) fn covers(self, other: CasePattern) -> bool {
        if self.has_variable { self.offset <= other.offset } else { self == other }
    }

    /// The term, with this parameter for its variable.
    pub(super) fn term(self, terms: &mut Terms, parameter: usize) -> Result<Term> {
        let head = if self.has_variable { Head::Parameter(parameter as u32) } else { Head::Zero };
        let base = terms.make(head, &[])?;
        terms.make(Head::Plus(self.offset), &[base])
    }
}

/// The indices that a case proves its schema at.
pub(super) fn indices_of(terms: &mut Terms, patterns: &[CasePattern]) -> Result<Vec<Term>> {
    patterns.iter().enumerate().map(|(at, pattern)| pattern.term(terms, at)).collect()
}

/// `n + 1, 0`.
pub(super) fn show_patterns(patterns: &[CasePattern], names: &[String]) -> String {
    let show = |(pattern, name): (&CasePattern, &String)| match *pattern {
        CasePattern { has_variable: false, offset } => offset.to_string(),
        CasePattern { offset: 0, .. } => spell_name(name).to_string(),
        CasePattern { offset, .. } => format!("{} + {offset}", spell_name(name)),
    };
    Vec::from_iter(patterns.iter().zip(names).map(show)).join(", ")
}

/// Whether a case takes in all of a point, as far as that goes.
pub(super) fn covers_point(case: &[CasePattern], point: &[CasePattern]) -> bool {
    case.iter().zip(point).all(|(pattern, &part)| pattern.covers(part))
}

/// The least number from which on the cases that cover the point treat its next position alike.
pub(super) fn threshold(cases: &[&[CasePattern]], point: &[CasePattern]) -> u64 {
    let next = cases.iter().filter(|case| covers_point(case, point)).map(|case| case[point.len()]);
    next.map(|next| next.offset.saturating_add(u64::from(!next.has_variable))).max().unwrap_or(0)
}

/// The least tuple that two cases both match.
pub(super) fn overlap(first: &[CasePattern], second: &[CasePattern]) -> Option<Vec<CasePattern>> {
    let common = |(a, b): (&CasePattern, &CasePattern)| {
        let least = CasePattern::numeral(a.offset.max(b.offset));
        (a.covers(least) && b.covers(least)).then_some(least)
    };
    first.iter().zip(second).map(common).collect()
}

/// The first case that is missing, among those that start with the point. There is one case at
/// least, and no two overlap.
pub(super) fn missing_case(
    terms: &mut Terms,
    cases: &[&[CasePattern]],
    point: &[CasePattern],
) -> Result<Option<Vec<CasePattern>>> {
    let width = cases[0].len();
    terms.spend(cases.len() * width)?;
    if !cases.iter().any(|case| covers_point(case, point)) {
        return Ok(Some([point, &vec![CasePattern::at_least(0); width - point.len()]].concat()));
    } else if point.len() == width {
        return Ok(None);
    }
    let threshold = threshold(cases, point);
    for next in (0..threshold).map(CasePattern::numeral).chain([CasePattern::at_least(threshold)]) {
        let missing = deeper(|| missing_case(terms, cases, &[point, &[next]].concat()))?;
        if missing.is_some() {
            return Ok(missing);
        }
    }
    Ok(None)
}
