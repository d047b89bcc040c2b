//! Recursion that cannot overflow the stack.
//!
//! Natively the stack grows as needed. In WebAssembly the calls lie on a stack of the host's, which
//! can be neither grown nor measured, so the levels are counted.

#[cfg(not(target_family = "wasm"))]
pub(crate) use growing::{deeper, deeper as try_deeper};

#[cfg(target_family = "wasm")]
pub(crate) use counted::{deeper, try_deeper};

#[cfg(not(target_family = "wasm"))]
mod growing {
    /// Runs one level of a recursion, on a new piece of stack if little is left. A level that
    /// returns a `Result` calls this as `try_deeper`, so that WebAssembly can decline it.
    pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
        stacker::maybe_grow(128 << 10, 4 << 20, level)
    }
}

#[cfg(target_family = "wasm")]
mod counted {
    use std::cell::Cell;

    use crate::error::{Failure, Result};

    /// So many of the largest levels fit the stack of a browser's worker, with room to spare.
    const MOST_LEVELS: u32 = 400;
    const TOO_DEEP: &str = "this is nested too deep for WebAssembly";

    thread_local! {
        static LEVELS: Cell<u32> = const { Cell::new(0) };
    }

    /// For a level that has no way to fail. It ends the instance, and the host declines the input.
    pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
        assert!(LEVELS.get() < MOST_LEVELS, "{TOO_DEEP}");
        LEVELS.set(LEVELS.get() + 1);
        let value = level();
        LEVELS.set(LEVELS.get() - 1);
        value
    }

    pub(crate) fn try_deeper<T>(level: impl FnOnce() -> Result<T>) -> Result<T> {
        if LEVELS.get() >= MOST_LEVELS {
            return Err(Failure::declined(TOO_DEEP).note("the silk command can go deeper"));
        }
        deeper(level)
    }
}
