//! Normal forms under the equations, innermost first. Each is computed once.

use alloc::vec::Vec;
use core::mem;

use crate::limits::require;
use crate::store::change::Fill;
use crate::{Error, Head, Result, Store, Term};

/// The memory of a longer stack is only borrowed, and so is given back.
const KEPT_TASKS: usize = 256;

#[derive(Clone, Debug)]
enum Task {
    /// Find the normal forms of the children.
    Enter(Term),
    /// They are known: try the equations at the root.
    Reduce(Term),
    /// The first term has the normal form of the second, which is known.
    Inherit(Term, Term),
}

/// The stacks of pattern matching.
#[derive(Clone, Debug, Default)]
struct Matcher {
    pairs: Vec<(Term, Term)>,
    values: Vec<Term>,
}

/// The stacks of normalising. The store keeps them between calls, so that a call need not allocate.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scratch {
    tasks: Vec<Task>,
    children: Vec<Term>,
    matcher: Matcher,
}

impl Store {
    /// The normal form of a term. It may have loose indices.
    pub fn normalize(&mut self, root: Term) -> Result<Term> {
        // What is normal now might not be once the pending symbol has its equations.
        require(self.pending.is_none(), Error::DefinitionPending)?;
        self.view(root)?;
        if let Some(normal) = self.known_normal_form(root) {
            return Ok(normal);
        }
        let Scratch { mut tasks, mut children, mut matcher } = mem::take(&mut self.scratch);
        tasks.push(Task::Enter(root));
        while let Some(task) = tasks.pop() {
            self.budget.work(1)?;
            self.budget.borrow(2 * size_of_val(&tasks[..]))?;
            match task {
                Task::Enter(term) if self.known_normal_form(term).is_some() => {}
                Task::Enter(term) => {
                    tasks.push(Task::Reduce(term));
                    tasks.extend(self.children(term).iter().map(|&child| Task::Enter(child)));
                }
                Task::Reduce(term) => {
                    children.clear();
                    children.extend(self.children(term).iter().map(|&t| self.normal_form(t)));
                    let next = if children == self.children(term) {
                        self.unfold(term, &mut matcher)?
                    } else {
                        Some(self.rebuild(term, &children)?)
                    };
                    match next {
                        Some(next) => tasks.extend([Task::Inherit(term, next), Task::Enter(next)]),
                        None => self.normal_forms.set(term.index(), term),
                    }
                }
                Task::Inherit(term, next) => {
                    self.normal_forms.set(term.index(), self.normal_form(next))
                }
            }
        }
        tasks.shrink_to(KEPT_TASKS);
        self.scratch = Scratch { tasks, children, matcher };
        Ok(self.normal_form(root))
    }

    /// The right side of the equation that applies at the root, if one does.
    fn unfold(&mut self, term: Term, matcher: &mut Matcher) -> Result<Option<Term>> {
        let Head::Apply(symbol) = self.head(term) else { return Ok(None) };
        for number in 0..self.declaration(symbol)?.equations.len() {
            let equation = self.declaration(symbol)?.equations[number];
            if self.matches(equation.left, term, matcher)? {
                return self.changed(equation.right, &Fill(&matcher.values)).map(Some);
            }
        }
        Ok(None)
    }

    /// Whether the term fits the pattern. If so, `values` holds its variables from left to right.
    fn matches(&mut self, pattern: Term, term: Term, matcher: &mut Matcher) -> Result<bool> {
        let Matcher { pairs, values } = matcher;
        values.clear();
        pairs.clear();
        pairs.push((pattern, term));
        while let Some((pattern, term)) = pairs.pop() {
            self.budget.work(1 + self.children(pattern).len())?;
            match (self.head(pattern), self.head(term)) {
                (Head::Slot(..), _) => values.push(term),
                (Head::Plus(needed), Head::Plus(count)) if needed <= count => {
                    let rest = self.plus(self.children(term)[0], count - needed)?;
                    pairs.push((self.children(pattern)[0], rest));
                }
                (needed, head) if needed == head => {
                    let children = self.children(pattern).iter().zip(self.children(term));
                    pairs.extend(children.rev().map(|(&pattern, &term)| (pattern, term)));
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    fn known_normal_form(&self, term: Term) -> Option<Term> {
        if !self.summary(term).has_defined {
            return Some(term);
        }
        self.normal_forms.get(term.index())
    }

    fn normal_form(&self, term: Term) -> Term {
        self.known_normal_form(term).expect("an earlier task has found it")
    }
}
