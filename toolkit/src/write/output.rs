//! Text that may not grow past the caller's limit.

use crate::Options;
use crate::error::{OutputKind, OutputLimit, Result};

pub(crate) struct Output {
    text: String,
    limit: OutputLimit,
}

impl Output {
    pub(super) fn new(options: &Options, kind: OutputKind) -> Self {
        Output { text: String::new(), limit: OutputLimit { bytes: options.max_output, kind } }
    }

    /// Declines if so many more bytes would not fit. Text that is built aside asks as it grows.
    pub(super) fn require_room(&self, bytes: usize) -> Result<()> {
        self.limit.require((self.text.len() as u64).saturating_add(bytes as u64))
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

    /// Leaves an empty line after what is there, if anything is.
    pub(super) fn paragraph(&mut self) -> Result<()> {
        if self.text.is_empty() || self.text.ends_with("\n\n") { Ok(()) } else { self.push("\n") }
    }

    /// Changes what is written so far.
    pub(super) fn respell(&mut self, change: fn(&str) -> String) -> Result<()> {
        self.text = change(&self.text);
        self.require_room(0)
    }

    pub(super) fn finish(self) -> String {
        self.text
    }
}
