//! The most bytes that a text may have, and the failure of one that would have more.

use super::failure::{Failure, Result};

#[derive(Clone, Copy)]
pub(crate) struct OutputLimit {
    pub(crate) bytes: u64,
    pub(crate) kind: OutputKind,
}

/// What the message calls the text.
#[derive(Clone, Copy)]
pub(crate) enum OutputKind {
    /// `.silk` text, or a view in its notation.
    Text,
    Export,
    ScTptp,
}

impl OutputLimit {
    pub(crate) fn require(self, bytes: u64) -> Result<()> {
        if bytes <= self.bytes { Ok(()) } else { Err(self.exceeded()) }
    }

    pub(crate) fn exceeded(self) -> Failure {
        let limit = self.bytes;
        match self.kind {
            OutputKind::Text => Failure::declined(format!(
                "the text would be over {limit} bytes; --max-output raises that"
            )),
            OutputKind::Export => {
                Failure::declined(format!("the export would have more than {limit} bytes"))
                    .note("--max-output raises the limit")
            }
            OutputKind::ScTptp => {
                Failure::declined(format!("the proof takes more than {limit} bytes in SC-TPTP"))
                    .note("every step writes out its whole sequent; --max-output raises the limit")
            }
        }
    }
}
