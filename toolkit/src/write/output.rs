//! Text that may not grow past the caller's limit.

use crate::Options;
use crate::error::{Failure, Result};

pub(super) struct Output {
    text: String,
    limit: u64,
}

impl Output {
    pub(super) fn new(options: &Options) -> Self {
        Output { text: String::new(), limit: options.max_output }
    }

    /// Declines if so many more bytes would not fit. Text that is built aside asks as it grows.
    pub(super) fn require_room(&self, bytes: usize) -> Result<()> {
        if (self.text.len() as u64).saturating_add(bytes as u64) <= self.limit {
            return Ok(());
        }
        let message = format!("the export would have more than {} bytes", self.limit);
        Err(Failure::declined(message).note("--max-output raises the limit"))
    }

    pub(super) fn push(&mut self, text: &str) -> Result<()> {
        self.require_room(text.len())?;
        self.text.push_str(text);
        Ok(())
    }

    pub(super) fn line(&mut self, text: &str) -> Result<()> {
        self.push(text)?;
        self.push("\n")
    }

    pub(super) fn prepend(&mut self, text: &str) -> Result<()> {
        self.require_room(text.len())?;
        self.text.insert_str(0, text);
        Ok(())
    }

    pub(super) fn finish(self) -> String {
        self.text
    }
}
