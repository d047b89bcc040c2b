//! The links between components, as arcs beside a list of them. No arc can cross a name.

use std::collections::BTreeSet;
use std::fmt::Write;

/// In pixels. A row is as high as `page.css` makes it.
const ROW: usize = 36;
const WIDTH: usize = 96;
const NODE: usize = WIDTH - 30;

/// `links` has the rows that each link joins, from the linking component to its target.
pub(super) fn arcs(rows: usize, links: &BTreeSet<(usize, usize)>) -> String {
    let mut svg = format!(
        "<svg width=\"{WIDTH}\" height=\"{}\" aria-hidden=\"true\">\
         <marker id=\"arrow\" viewBox=\"0 0 8 8\" refX=\"7\" refY=\"4\" markerWidth=\"5\" \
         markerHeight=\"5\" orient=\"auto\"><path d=\"M0 0L8 4L0 8z\"/></marker>",
        rows * ROW
    );
    let middle = |row: usize| row * ROW + ROW / 2;
    for &(from, to) in links {
        let (x, start, end) = (NODE - 6, middle(from), middle(to));
        let _ = if from == to {
            let (x, bend, top, bottom) = (NODE + 5, NODE + 32, start - 17, start + 17);
            write!(
                svg,
                "<path class=\"link\" d=\"M{x} {}C{bend} {top} {bend} {bottom} {x} {}\"/>",
                start - 3,
                start + 3
            )
        } else {
            // The further an arc goes, the wider it swings, and never past the edge.
            let bend = x as f64 - 78.0 * (1.0 - 0.45 / (from.abs_diff(to) as f64).sqrt());
            write!(
                svg,
                "<path class=\"link\" d=\"M{x} {start}C{bend:.0} {start} {bend:.0} {end} {x} {end}\"/>"
            )
        };
    }
    for row in 0..rows {
        let _ = write!(svg, "<circle cx=\"{NODE}\" cy=\"{}\" r=\"4.5\"/>", middle(row));
    }
    svg + "</svg>"
}
