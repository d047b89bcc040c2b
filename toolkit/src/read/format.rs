//! The input formats, and how to tell them apart.

use super::tptp::refutations::is_derivation;
use crate::error::Source;
use crate::{Format, Options};
use std::fs::File;
use std::io::Read;
use std::path::Path;

use silk_certs::{KEYWORDS, MAGIC};

/// A file with an unknown extension is judged by so many of its first bytes.
const SAMPLE_BYTES: u64 = 64 << 10;
/// Editors and `patch` leave old versions of a file under names that end so.
const BACKUP_ENDINGS: [&str; 4] = ["~", "#", ".bak", ".orig"];

/// Whether the bytes are meant as a certificate, though perhaps a damaged one. No name of a
/// file makes a text one.
pub(super) fn is_certificate(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().zip(&MAGIC[..4]).all(|(found, wanted)| found == wanted)
}

/// Whether the bytes are to be read as a certificate: the options say so, or leave it to them.
pub(crate) fn takes_as_certificate(bytes: &[u8], options: &Options) -> bool {
    options.format.map_or_else(|| is_certificate(bytes), |format| format == Format::Certificate)
}

/// Whether a file that was found in a folder is meant as a proof in text: it has the extension of a
/// format, or is a plain file that starts as nothing but a proof does.
pub fn is_proof_text(path: &Path) -> bool {
    if let Some(format) = of_extension(path) {
        // A problem has no proof to check.
        return format != Format::Tip;
    }
    let (name, mut start) = (path.to_string_lossy(), Vec::new());
    let read = |file: File| file.take(SAMPLE_BYTES).read_to_end(&mut start);
    !BACKUP_ENDINGS.iter().any(|ending| name.ends_with(ending))
        && path.is_file()
        && File::open(path).and_then(read).is_ok()
        && Source::decode(&start, None).is_ok_and(|source| is_unmistakable(&source.text))
}

/// Prose and programs start with `proof`, `import` or `include(` too, so that is not enough.
fn is_unmistakable(text: &str) -> bool {
    let text = after_comments(text.trim_start());
    let has_line = |starts: &[&str]| {
        text.lines().any(|line| starts.iter().any(|start| line.trim_start().starts_with(start)))
    };
    let has_sequent = text.contains("|-") || text.contains('⊢');
    match of_first_words(text) {
        Some(Format::ScTptp) => !text.starts_with("include") || has_line(&["fof(", "cnf("]),
        Some(Format::Lks) => has_sequent && has_line(&["proof "]) && text.contains("proves"),
        Some(_) => text.contains("|-") && has_line(&["lemma ", "schema "]),
        None => false,
    }
}

/// The content decides where it is clear, and otherwise the extension.
pub(super) fn of_text(source: &Source) -> Format {
    match of_language(source) {
        Format::ScTptp if is_derivation(&source.text) => Format::Tstp,
        format => format,
    }
}

/// Takes all that is in TPTP's syntax for SC-TPTP.
fn of_language(source: &Source) -> Format {
    let text = source.text.trim_start();
    of_first_words(after_comments(text))
        .or_else(|| starts_with_a_command(text).then_some(Format::Tip))
        .or_else(|| of_extension(source.path.as_deref()?))
        .or_else(|| text.lines().find_map(|line| of_first_words(line.trim_start())))
        .unwrap_or(if text.starts_with('%') { Format::ScTptp } else { Format::Silk })
}

fn of_extension(path: &Path) -> Option<Format> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "silk" => Some(Format::Silk),
        "lks" => Some(Format::Lks),
        "smt2" | "smt" => Some(Format::Tip),
        "p" | "s" | "ax" | "tptp" | "tstp" | "sctptp" | "sc-tptp" => Some(Format::ScTptp),
        _ => None,
    }
}

fn of_first_words(text: &str) -> Option<Format> {
    let length = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    let (word, rest) = (&text[..length], text[length..].trim_start());
    let is_applied = rest.starts_with('(');
    match word {
        "fof" | "cnf" | "tff" | "thf" | "tcf" | "include" if is_applied => Some(Format::ScTptp),
        "fot" | "tpi" if is_applied && !starts_a_rewrite_rule(rest) => Some(Format::ScTptp),
        "proof" if !is_applied => Some(Format::Lks),
        "use" if rest.starts_with(char::is_alphabetic) => Some(Format::Silk),
        _ if KEYWORDS.contains(&word) && !is_applied => Some(Format::Silk),
        _ if is_applied && starts_a_rewrite_rule(rest) => Some(Format::Lks),
        _ => None,
    }
}

/// SMT-LIB starts with a comment of its own, or with a command such as `(declare-datatype`.
fn starts_with_a_command(text: &str) -> bool {
    let command = text.strip_prefix('(').map(str::trim_start);
    let starts = ["declare-", "define-", "set-", "assert", "prove"];
    text.starts_with(';') || command.is_some_and(|rest| starts.iter().any(|s| rest.starts_with(s)))
}

/// `(0, x) -> …`
fn starts_a_rewrite_rule(arguments: &str) -> bool {
    let Some((inside, rest)) = arguments.split_once(')') else { return false };
    inside[1..].trim_start().starts_with('0') && rest.trim_start().starts_with("->")
}

/// Skips the comments of every format.
fn after_comments(mut text: &str) -> &str {
    loop {
        let end = match text.as_bytes() {
            [b'#' | b'%', ..] | [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest.trim_start());
    }
}
