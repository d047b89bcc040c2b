//! The input formats, and how to tell them apart.

use std::path::Path;

use silk_certs::{KEYWORDS, MAGIC};

use crate::text::Source;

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
}

/// Whether the bytes are meant as a certificate, though perhaps a damaged one. No name of a
/// file makes a text one.
pub(crate) fn is_certificate(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().zip(&MAGIC[..4]).all(|(found, wanted)| found == wanted)
}

/// The content decides where it is clear, and otherwise the extension.
pub(crate) fn of_text(source: &Source) -> Format {
    let text = source.text.trim_start();
    of_first_words(after_comments(text))
        .or_else(|| of_extension(source.path.as_deref()?))
        .or_else(|| text.lines().find_map(|line| of_first_words(line.trim_start())))
        .unwrap_or(if text.starts_with('%') { Format::ScTptp } else { Format::Silk })
}

fn of_extension(path: &Path) -> Option<Format> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "silk" => Some(Format::Silk),
        "lks" => Some(Format::Lks),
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
        _ if KEYWORDS.contains(&word) && !is_applied => Some(Format::Silk),
        _ if is_applied && starts_a_rewrite_rule(rest) => Some(Format::Lks),
        _ => None,
    }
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
