//! Breaks a long sequent into rows: between its formulas first, then at the loosest connective.

use super::Glyph;

/// A row that is indented so often is left to wrap where it can.
const DEEPEST: usize = 6;

/// Each row with its level of indent. `fits` says whether a row has room at a level.
pub(crate) fn rows<'a>(
    sequent: &'a [Glyph],
    fits: &dyn Fn(&[Glyph], usize) -> bool,
) -> Vec<(usize, &'a [Glyph])> {
    let mut rows = Vec::new();
    let mut waiting = vec![(0, 0, sequent)];
    // `further` is the level of the rows after the first, should this one break.
    while let Some((level, further, row)) = waiting.pop() {
        let stays = further > DEEPEST || fits(row, level);
        let Some((sign, starts)) = (!stays).then(|| loosest_breaks(row)).flatten() else {
            rows.push((level, row));
            continue;
        };
        let next = if matches!(sign, '⊢' | ',') { level } else { further };
        let mut end = row.len();
        for start in starts.into_iter().rev() {
            waiting.push((next, next + 1, &row[start..end]));
            end = start;
        }
        waiting.push((level, next + 1, &row[..end]));
    }
    rows
}

/// The loosest sign among those in the fewest brackets, and where new rows start for it.
fn loosest_breaks(row: &[Glyph]) -> Option<(char, Vec<usize>)> {
    let (mut depth, mut breaks) = (0isize, Vec::new());
    for (at, glyph) in row.iter().enumerate() {
        let &Glyph::Sign(sign) = glyph else { continue };
        depth += isize::from(sign == '(') - isize::from(sign == ')');
        let start = at + usize::from(sign == ',');
        // A comma in brackets stands between arguments.
        if let Some(rank) = "⊢,→∨∧".find(sign)
            && (sign != ',' || depth == 0)
            && (1..row.len()).contains(&start)
        {
            breaks.push(((depth, rank), sign, start));
        }
    }
    let &(loosest, sign, _) = breaks.iter().min()?;
    Some((sign, breaks.iter().filter(|it| it.0 == loosest).map(|it| it.2).collect()))
}
