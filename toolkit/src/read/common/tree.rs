//! Syntax trees, kept flat so that dropping a deep one needs no stack.

use crate::error::{Result, Span, too_deep};

/// A node of a [`Forest`]. Children come before their parents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Expr(usize);

/// The two sides of a sequent as it was written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sides {
    pub(crate) left: Vec<Expr>,
    pub(crate) right: Vec<Expr>,
}

impl Sides {
    pub(crate) fn formulas(&self) -> impl Iterator<Item = Expr> {
        self.left.iter().chain(&self.right).copied()
    }
}

struct SyntaxNode<Op> {
    op: Op,
    span: Span,
    /// Where its children end in `Forest::children`.
    children_end: usize,
    height: u64,
}

pub(crate) struct Forest<Op> {
    nodes: Vec<SyntaxNode<Op>>,
    children: Vec<Expr>,
    max_depth: u64,
    /// How deep the parser is.
    depth: u64,
}

impl<Op: Copy> Forest<Op> {
    pub(crate) fn new(max_depth: u64) -> Self {
        Forest { nodes: Vec::new(), children: Vec::new(), max_depth, depth: 0 }
    }

    pub(crate) fn add(&mut self, op: Op, children: &[Expr], span: Span) -> Result<Expr> {
        let height = children.iter().map(|child| self.nodes[child.0].height + 1).max().unwrap_or(0);
        self.allow(height, &span)?;
        self.children.extend(children);
        self.nodes.push(SyntaxNode { op, span, children_end: self.children.len(), height });
        Ok(Expr(self.nodes.len() - 1))
    }

    /// The parser goes one level down, at this place.
    pub(crate) fn enter(&mut self, span: &Span) -> Result<()> {
        self.depth += 1;
        self.allow(self.depth, span)
    }

    pub(crate) fn leave(&mut self) {
        self.depth -= 1;
    }

    fn allow(&self, depth: u64, span: &Span) -> Result<()> {
        if depth <= self.max_depth {
            Ok(())
        } else {
            Err(too_deep(self.max_depth).at(span.clone()))
        }
    }

    pub(crate) fn view(&self, expr: Expr) -> (Op, &[Expr]) {
        let start = expr.0.checked_sub(1).map_or(0, |before| self.nodes[before].children_end);
        let node = &self.nodes[expr.0];
        (node.op, &self.children[start..node.children_end])
    }

    pub(crate) fn span(&self, expr: Expr) -> &Span {
        &self.nodes[expr.0].span
    }
}
