//! Between the toolkit's types and the protocol's.

use std::ops::Range;
use std::path::{Path, PathBuf};

use lsp_types::{self as lsp, CompletionItemKind, DiagnosticSeverity, SymbolKind, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use silk_toolkit::Status;
use silk_toolkit::editor::{Completion, NameKind, OutlineEntry, Position, Problem, Site};

const ESCAPED_IN_A_PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The file, if the document is one.
pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.as_str().eq_ignore_ascii_case("file"))?;
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    // On Windows it is /C:/…
    Some(PathBuf::from(if cfg!(windows) { path.trim_start_matches('/') } else { &path }))
}

fn uri_of(path: &Path) -> Option<Uri> {
    let mut plain = PathBuf::new();
    for part in std::path::absolute(path).ok()?.iter() {
        if part != ".." || plain.is_symlink() || !plain.pop() {
            plain.push(part);
        }
    }
    let text = plain.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let escaped = utf8_percent_encode(text.trim_start_matches('/'), ESCAPED_IN_A_PATH);
    format!("file:///{escaped}").parse().ok()
}

pub(super) fn position(position: lsp::Position) -> Position {
    Position { line: position.line, column: position.character }
}

pub(super) fn stretch(range: lsp::Range) -> Range<Position> {
    position(range.start.min(range.end))..position(range.start.max(range.end))
}

pub(super) fn range(Range { start, end }: Range<Position>) -> lsp::Range {
    let [start, end] = [start, end].map(|at| lsp::Position::new(at.line, at.column));
    lsp::Range { start, end }
}

/// `own` is the document that was asked about.
pub(super) fn location(site: Site, own: &Uri) -> Option<lsp::Location> {
    let uri = site.file.map_or(Some(own.clone()), |file| uri_of(&file))?;
    Some(lsp::Location { uri, range: range(site.range) })
}

/// What is declined may yet be right, so it is a warning.
pub(super) fn diagnostic(problem: Problem, own: &Uri) -> lsp::Diagnostic {
    let Problem { error, origin, .. } = problem;
    let file = origin.as_ref().and_then(|site| site.file.as_ref()?.file_name());
    let prefix = file.map(|file| format!("in {}: ", file.display())).unwrap_or_default();
    let related = origin.and_then(|site| location(site, own)).map(|location| {
        vec![lsp::DiagnosticRelatedInformation { location, message: error.message.clone() }]
    });
    lsp::Diagnostic {
        range: range(problem.range),
        severity: Some(match error.status {
            Status::Declined => DiagnosticSeverity::WARNING,
            _ => DiagnosticSeverity::ERROR,
        }),
        source: Some("silk".to_owned()),
        message: error.notes.iter().fold(prefix + &error.message, |text, note| text + "\n" + note),
        related_information: related,
        ..lsp::Diagnostic::default()
    }
}

pub(super) fn completion((rank, word): (usize, Completion)) -> lsp::CompletionItem {
    lsp::CompletionItem {
        kind: Some(match word.kind {
            NameKind::Constant => CompletionItemKind::CONSTANT,
            NameKind::Variable => CompletionItemKind::VARIABLE,
            NameKind::Axiom | NameKind::Result => CompletionItemKind::METHOD,
            NameKind::Label => CompletionItemKind::REFERENCE,
            NameKind::Rule => CompletionItemKind::OPERATOR,
            NameKind::Keyword => CompletionItemKind::KEYWORD,
            _ => CompletionItemKind::FUNCTION,
        }),
        sort_text: Some(format!("{rank:06}")),
        ..lsp::CompletionItem::new_simple(word.text, word.detail)
    }
}

#[allow(deprecated, reason = "the field `deprecated` has to be given")]
pub(super) fn symbol(entry: OutlineEntry) -> lsp::DocumentSymbol {
    lsp::DocumentSymbol {
        kind: match entry.kind {
            NameKind::Constant => SymbolKind::CONSTANT,
            NameKind::Variable => SymbolKind::VARIABLE,
            NameKind::Axiom => SymbolKind::PROPERTY,
            NameKind::Result => SymbolKind::METHOD,
            _ => SymbolKind::FUNCTION,
        },
        name: entry.name,
        detail: Some(entry.detail),
        range: range(entry.range),
        selection_range: range(entry.name_range),
        tags: None,
        deprecated: None,
        children: None,
    }
}

/// For an editor that knows no outline with details.
#[allow(deprecated, reason = "the field `deprecated` has to be given")]
pub(super) fn flat_symbol(symbol: lsp::DocumentSymbol, uri: &Uri) -> lsp::SymbolInformation {
    let (name, kind, location) =
        (symbol.name, symbol.kind, lsp::Location::new(uri.clone(), symbol.range));
    lsp::SymbolInformation {
        name,
        kind,
        location,
        tags: None,
        deprecated: None,
        container_name: None,
    }
}
