//! The command line of `silk`.

use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use silk_toolkit::{Format, Options};

use crate::common::arguments::{AFTER_HELP, BatchArguments, LimitArguments, bytes, count};
use crate::{archive, dump, output, progress};

/// Write, check, unroll, translate and archive proof schemata
///
/// FILE is a .silk, .lks, SC-TPTP or TSTP file or a certificate, or - for standard input.
/// To begin, run `silk init` and then `silk check proof.silk`.
#[derive(Parser)]
#[command(name = "silk", version, after_help = AFTER_HELP)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    limits: LimitArguments,
    /// How deep a text may nest
    #[arg(long, global = true, value_name = "N", value_parser = count, default_value_t = Options::default().max_depth)]
    max_depth: u64,
    /// The inferences that an unrolled proof may have, and the steps that removing cuts may take
    #[arg(long, global = true, value_name = "N", value_parser = count, default_value_t = Options::default().max_inferences)]
    max_inferences: u64,
    /// The size that a shown or exported proof may have
    #[arg(long, global = true, value_name = "BYTES", value_parser = bytes, default_value_t = Options::default().max_output)]
    max_output: u64,
    /// The steps that `auto` may take for one goal
    #[arg(long, global = true, value_name = "STEPS", value_parser = count, default_value_t = Options::default().search_budget)]
    budget: u64,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
struct InputArguments {
    /// The format of the input [default: found from its content and its extension]
    #[arg(long, global = true, value_name = "FORMAT", ignore_case = true)]
    from: Option<FormatName>,
    /// In an .lks file, make each `ax` line that is no axiom of LK an assumption of the theorem
    #[arg(long, global = true)]
    assume_axioms: bool,
    /// The TPTP problem that a TSTP derivation must prove [default: its own leaves]
    #[arg(long, global = true, value_name = "FILE")]
    problem: Option<PathBuf>,
    /// The archive for imports by address [default: as for `silk archive`]
    #[arg(long = "archive", id = "import_archive", global = true, value_name = "DIR")]
    archive: Option<PathBuf>,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Write a starter proof
    Init {
        /// The file to make
        #[arg(default_value = "proof.silk")]
        file: PathBuf,
    },
    /// Check proofs, and print what they prove
    Check(Check),
    /// Check a proof, and write its certificate
    Build(Build),
    /// Search for a proof of a problem in SMT-LIB, TIP or TPTP
    ///
    /// The certificate has the hash that `silk statement` prints, for TPTP with `--from tstp`.
    /// A false conjecture exits with 1, and a search that gives up with 2.
    Prove(Prove),
    /// Write the LK certificate of one instance of a schema
    ///
    /// A link whose index is no numeral in the instance is kept, with the lemmas and schemata that
    /// it needs. The certificate is then of the kind silk, and the report says so.
    Unroll(Unroll),
    /// Write a proof of the same sequent without cuts
    ///
    /// Of a schema, it takes one instance. With identity, cuts on atoms may stay.
    Eliminate(Eliminate),
    /// Print the terms that a proof really puts for its quantifiers
    ///
    /// Without --at, a schema gives its Herbrand system: a recursive definition of the instances at
    /// every index. The kernel checks that the instances are enough.
    Herbrand(Herbrand),
    /// Print the characteristic clause set of a proof: what its cuts amount to
    Ceres(Ceres),
    /// Print the claim of a file and its hash; the proof may be missing
    Statement {
        /// The file that states the claim
        file: PathBuf,
        /// Print a JSON object
        #[arg(long)]
        json: bool,
    },
    /// Print a proof in one of the paper's forms
    Show(Show),
    /// Write a proof in another format
    Export(Export),
    /// Write a proof as a web page, and open it
    ///
    /// $BROWSER may hold commands with colons between them, which are tried in turn. In a command,
    /// %s stands for the page, which otherwise comes last.
    View(View),
    /// Print a certificate as text, one kernel step a line
    Dump(dump::Dump),
    /// Turn such text back into a certificate, without checking it
    Assemble(dump::Assemble),
    /// Keep certificates by their address
    Archive(archive::Arguments),
    /// Serve an editor over standard input and output, by the Language Server Protocol
    Lsp {
        /// Has no effect; some editors pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Print shell completions for silk and silk-verify
    Completions {
        /// The shell that will read them
        shell: Shell,
    },
    /// Print the manual page, or write all the pages into a folder
    Man {
        /// A folder such as ~/.local/share/man/man1, or - for standard output
        folder: Option<PathBuf>,
    },
}

#[derive(Args)]
pub(crate) struct Check {
    #[command(flatten)]
    pub(crate) batch: BatchArguments,
    /// End each report with an SZS status line: VerifiedGood, VerifiedBad or Unknown
    #[arg(long, conflicts_with = "json")]
    pub(crate) szs: bool,
}

#[derive(Args)]
pub(crate) struct Build {
    /// The proof
    pub(crate) file: PathBuf,
    /// The certificate to write, or - for standard output
    #[arg(long, short, value_name = "CERT")]
    pub(crate) output: PathBuf,
    /// Report as a JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Prove {
    /// The problem
    pub(crate) file: PathBuf,
    /// The certificate to write or, with --to, the text; - is standard output
    #[arg(long, short, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    /// Write the proof in this format, by default to standard output
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    pub(crate) to: Option<TargetName>,
    /// Report as a JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Unroll {
    /// The proof
    pub(crate) file: PathBuf,
    /// A value for each parameter of the theorem
    #[arg(long, value_name = "N[,M...]", value_delimiter = ',', value_parser = index)]
    pub(crate) at: Vec<u128>,
    /// The certificate to write, or - for standard output
    #[arg(long, short, value_name = "CERT")]
    pub(crate) output: PathBuf,
    /// Report as a JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

/// A proof, or one of its instances.
#[derive(Args)]
pub(crate) struct Subject {
    /// The proof
    pub(crate) file: PathBuf,
    /// Take the instance with these values for the parameters
    #[arg(long, value_name = "N[,M...]", value_delimiter = ',', value_parser = index)]
    pub(crate) at: Option<Vec<u128>>,
}

#[derive(Args)]
pub(crate) struct Eliminate {
    #[command(flatten)]
    pub(crate) subject: Subject,
    /// The certificate to write, or - for standard output
    #[arg(long, short, value_name = "CERT")]
    pub(crate) output: PathBuf,
    /// Report as a JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Herbrand {
    #[command(flatten)]
    pub(crate) subject: Subject,
    /// Write a certificate whose theorem has the instances in the place of the quantifiers
    #[arg(long, short, value_name = "CERT")]
    pub(crate) output: Option<PathBuf>,
    /// Print a JSON object, with the expansion trees
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Ceres {
    #[command(flatten)]
    pub(crate) subject: Subject,
    /// Print a TPTP problem, for any prover to refute
    #[arg(long)]
    pub(crate) tptp: bool,
    /// The file for the clauses, or - for standard output
    #[arg(long, short, value_name = "OUT", default_value = "-")]
    pub(crate) output: PathBuf,
    /// Refute the clauses by search, and write the certificate of that
    #[arg(long, value_name = "CERT")]
    pub(crate) refute: Option<PathBuf>,
    /// Print a JSON object
    #[arg(long, conflicts_with = "tptp")]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Show {
    #[command(flatten)]
    pub(crate) subject: Subject,
    /// The form
    #[arg(long = "as", value_name = "FORM", default_value = "schema", ignore_case = true)]
    pub(crate) form: Form,
    /// Write to this file. The normal form is then written as a certificate
    #[arg(long, short, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Export {
    #[command(flatten)]
    pub(crate) subject: Subject,
    /// The format to write
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    pub(crate) to: TargetName,
    /// Write LaTeX to include in another document
    #[arg(long)]
    pub(crate) fragment: bool,
    /// The file to write, or - for standard output
    #[arg(long, short, value_name = "OUT", default_value = "-")]
    pub(crate) output: PathBuf,
}

#[derive(Args)]
pub(crate) struct View {
    #[command(flatten)]
    pub(crate) subject: Subject,
    /// The page to write [default: a temporary file, of which the latest few are kept]
    #[arg(long, short, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    /// Only write the page
    #[arg(long)]
    pub(crate) no_open: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Silk,
    Lks,
    #[value(alias = "tptp")]
    ScTptp,
    Tstp,
    #[value(alias = "smt2")]
    Tip,
    #[value(alias = "cert")]
    Certificate,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Form {
    /// The SiLK derivation, with the component collection after each rule
    Derivation,
    /// Its pre-proof-schema normal form
    Normal,
    /// The proof schema
    Schema,
    /// A proof with lemmas and the induction rule only
    Lkie,
    /// The paper's evaluation function
    Formula,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum TargetName {
    Silk,
    Lkie,
    Coq,
    Latex,
    Html,
    ScTptp,
}

/// A number that is too large is no wrong usage, but an instance to decline.
fn index(text: &str) -> Result<u128, &'static str> {
    let digits = text.trim();
    if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return Err("expected a natural number");
    }
    Ok(digits.parse().unwrap_or(u128::MAX))
}

impl Arguments {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.limits = self.limits.limits();
        options.max_depth = self.max_depth;
        options.max_inferences = self.max_inferences;
        options.max_output = self.max_output;
        options.search_budget = self.budget;
        options.assume_axioms = self.input.assume_axioms;
        options.problem = self.input.problem.clone();
        options.archive = self.input.archive.clone();
        options.format = self.input.from.map(|name| match name {
            FormatName::Silk => Format::Silk,
            FormatName::Lks => Format::Lks,
            FormatName::ScTptp => Format::ScTptp,
            FormatName::Tip => Format::Tip,
            FormatName::Tstp => Format::Tstp,
            FormatName::Certificate => Format::Certificate,
        });
        options.on_read = Some(Arc::new(output::note_input));
        options.progress = progress::on_a_terminal();
        options
    }
}
