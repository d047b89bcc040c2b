//! Building a term again from the images of its arguments.
//!
//! A strategy that is getting nowhere can make terms that are thousands deep. What every new clause
//! goes through does not recurse, so that this is no matter where the stack is small.

use std::ops::ControlFlow;

use smallvec::{SmallVec, smallvec};

use super::{Bank, Id};

/// What is left to do in a walk over a term, the next thing last.
pub(super) type Pending<T> = SmallVec<[T; 16]>;

enum Rebuilding<Tag> {
    Enter(Id, Tag),
    /// The images of its arguments are on the bank's stack, from this place on.
    Leave(Id, usize),
}

impl Bank {
    /// The term with the image of each argument.
    #[inline]
    pub(crate) fn rebuild(&mut self, term: Id, mut image: impl FnMut(&mut Bank, Id) -> Id) -> Id {
        let start = self.stack.len();
        crate::deeper(|| {
            for place in 0..self.arity(term) {
                let argument = image(self, self.argument(term, place));
                self.stack.push(argument);
            }
        });
        self.rebuilt(term, start)
    }

    /// The same at every depth. `enter` breaks with the image of a part, or goes on with a term to
    /// rebuild in its place, whose arguments inherit its tag. `leave` gets that term and what it
    /// was rebuilt as, and gives the image.
    #[inline]
    pub(super) fn rebuild_all<State, Tag: Copy>(
        &mut self,
        (root, tag): (Id, Tag),
        state: &mut State,
        mut enter: impl FnMut(&mut Bank, &mut State, (Id, Tag)) -> ControlFlow<Id, (Id, Tag)>,
        mut leave: impl FnMut(&mut Bank, &mut State, Id, Id) -> Id,
    ) -> Id {
        let mut pending: Pending<_> = smallvec![Rebuilding::Enter(root, tag)];
        while let Some(task) = pending.pop() {
            let image = match task {
                Rebuilding::Enter(term, tag) => match enter(self, state, (term, tag)) {
                    ControlFlow::Break(image) => image,
                    ControlFlow::Continue((term, tag)) => {
                        pending.push(Rebuilding::Leave(term, self.stack.len()));
                        for &argument in self.arguments(term).iter().rev() {
                            pending.push(Rebuilding::Enter(argument, tag));
                        }
                        continue;
                    }
                },
                Rebuilding::Leave(term, start) => {
                    let rebuilt = self.rebuilt(term, start);
                    leave(self, state, term, rebuilt)
                }
            };
            self.stack.push(image);
        }
        self.stack.pop().expect("the root has an image")
    }

    /// The term with the arguments that are on the stack, from `start` on.
    #[inline]
    pub(super) fn rebuilt(&mut self, term: Id, start: usize) -> Id {
        if self.stack[start..].iter().eq(self.arguments(term)) {
            self.stack.truncate(start);
            return term;
        }
        self.finish(self[term].root, start)
    }
}
