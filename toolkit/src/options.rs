//! What a caller may choose.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fmt, io};

use silk_kernel::Limits;

use crate::Files;

/// A format that proofs are read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The `.silk` language.
    Silk,
    /// GAPT's proof schemata.
    Lks,
    /// Sequent proofs in TPTP syntax.
    ScTptp,
    /// A binary certificate.
    Certificate,
    /// A problem in SMT-LIB or TIP, whose proof is searched for.
    Tip,
    /// The refutations that first-order provers print, and their problems.
    Tstp,
}

/// How far a long job has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, such as `unrolling`.
    pub task: &'static str,
    /// How much is done.
    pub done: u64,
    /// How much there is, at most.
    pub total: u64,
}

/// The settings of the toolkit.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The kernel's limits. The toolkit's own terms are held to them as well.
    pub limits: Limits,
    /// How deep a text may nest.
    pub max_depth: u64,
    /// How many inferences an unrolled proof may have.
    pub max_inferences: u64,
    /// How many bytes a shown or exported proof may have.
    pub max_output: u64,
    /// How many steps the search for one goal may take.
    pub search_budget: u64,
    /// The format of the input, if it is not to be guessed.
    pub format: Option<Format>,
    /// Whether an `.lks` axiom that is no tautology becomes an assumption of the theorem.
    pub assume_axioms: bool,
    /// Whether what silk adds to a text keeps to the paper's calculus: search uses no extension,
    /// and a line is proved again for each use. [`silk_certs::Verified::extensions`] has the rest.
    pub paper: bool,
    /// Where imports by path come from: the disk, unless the caller holds files in memory.
    pub files: Files,
    /// The TPTP problem that a TSTP derivation must prove. With it, every text is read as TSTP.
    pub problem: Option<PathBuf>,
    /// The archive that imports by address come from, if not the default one.
    pub archive: Option<PathBuf>,
    /// Called now and then during a long job.
    pub progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    /// Once another thread has set this, searches give up. The outcome then means nothing.
    pub cancelled: Option<Arc<AtomicBool>>,
    /// Called with each file that the toolkit reads for a caller who did not name it: an import, at
    /// any depth, or a certificate that it gets from an archive.
    pub on_read: Option<PathObserver>,
}

type PathObserver = Arc<dyn Fn(&Path) + Send + Sync>;

impl Default for Options {
    fn default() -> Self {
        Options {
            limits: Limits::default(),
            max_depth: 100_000,
            max_inferences: 20_000_000,
            max_output: 256 << 20,
            search_budget: 5_000_000,
            format: None,
            assume_axioms: false,
            paper: false,
            files: Files::default(),
            problem: None,
            archive: None,
            progress: None,
            cancelled: None,
            on_read: None,
        }
    }
}

impl Options {
    /// Reads a file, and tells the caller so.
    pub(crate) fn read_file(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.on_read.iter().for_each(|observer| observer(path));
        self.files.read(path)
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    pub(crate) fn report(&self, task: &'static str, done: u64, total: u64) {
        if let Some(progress) = &self.progress {
            progress(Progress { task, done, total });
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Options").field("limits", &self.limits).finish_non_exhaustive()
    }
}
