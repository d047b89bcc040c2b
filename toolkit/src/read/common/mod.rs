//! What the readers share: the tokeniser, syntax trees, and the order of proved lines.

mod cursor;
mod scan;
mod tree;

pub(crate) use cursor::{Cursor, Lexer, quoted_length};
pub(crate) use scan::{Lexicon, Scanner, Token, TokenKind};
pub(crate) use tree::{Expr, Forest, Sides};

use crate::error::Result;
use crate::proof::Derived;
use crate::terms::Terms;

/// A formula of a copied line counts as so much work, which keeps the copies' memory in bounds.
const WORK_PER_FORMULA: usize = 8;

/// The items `0..count`, each after all that it needs, and otherwise in their own order. The error
/// is an item on a cycle, with the position of the need that closes it.
pub(crate) fn dependency_order<'a>(
    count: usize,
    needs: impl Fn(usize) -> &'a [usize],
) -> std::result::Result<Vec<usize>, (usize, usize)> {
    let (mut is_seen, mut is_placed) = (vec![false; count], vec![false; count]);
    let (mut order, mut stack) = (Vec::new(), Vec::new());
    for first in 0..count {
        if !std::mem::replace(&mut is_seen[first], true) {
            stack.push((first, 0));
        }
        while let Some((item, position)) = stack.pop() {
            let Some(&need) = needs(item).get(position) else {
                is_placed[item] = true;
                order.push(item);
                continue;
            };
            stack.push((item, position + 1));
            if !std::mem::replace(&mut is_seen[need], true) {
                stack.push((need, 0));
            } else if !is_placed[need] {
                return Err((item, position));
            }
        }
    }
    Ok(order)
}

/// The proved lines of a file. The last use of a line takes it, so that a chain of inferences
/// does not cost the width of its sequents.
pub(crate) struct Lines {
    proved: Vec<Option<Derived>>,
    uses_left: Vec<usize>,
}

impl Lines {
    pub(crate) fn new(count: usize, uses: impl Iterator<Item = usize>) -> Self {
        let mut uses_left = vec![0; count];
        uses.for_each(|line| uses_left[line] += 1);
        Lines { proved: vec![None; count], uses_left }
    }

    pub(crate) fn put(&mut self, number: usize, line: Derived) {
        self.proved[number] = (self.uses_left[number] > 0).then_some(line);
    }

    pub(crate) fn take(&mut self, number: usize, terms: &mut Terms) -> Result<Derived> {
        self.uses_left[number] -= 1;
        let line = self.proved[number].take().expect("premises are proved first");
        if self.uses_left[number] > 0 {
            self.proved[number] = Some(copy(&line, terms)?);
        }
        Ok(line)
    }
}

/// A second use of a line, paid for by its width.
pub(crate) fn copy(line: &Derived, terms: &mut Terms) -> Result<Derived> {
    terms.spend(WORK_PER_FORMULA * line.sequent.formulas().count())?;
    Ok(line.clone())
}
