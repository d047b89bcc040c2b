//! Between an editor's lines and columns, and offsets in the decoded text.

use std::ops::Range;

use crate::error::Span;
use crate::read::text::changed_lengths;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnUnit {
    /// Bytes of UTF-8.
    Utf8,
    /// Code units of UTF-16.
    Utf16,
    /// Characters.
    Utf32,
}

/// A place between two characters. A line ends with LF, CR LF or CR.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// From 0.
    pub line: u32,
    /// From 0, in some [`ColumnUnit`].
    pub column: u32,
}

impl ColumnUnit {
    fn width(self, character: char) -> usize {
        match self {
            ColumnUnit::Utf8 => character.len_utf8(),
            ColumnUnit::Utf16 => character.len_utf16(),
            ColumnUnit::Utf32 => 1,
        }
    }

    /// The byte offset of a position. One past the end of its line, or of the text, is that end.
    pub fn offset(self, text: &str, position: Position) -> usize {
        self.offset_from(text, line_starts(text).nth(position.line as usize), position.column)
    }

    fn offset_from(self, text: &str, line_start: Option<usize>, column: u32) -> usize {
        let (start, mut columns) = (line_start.unwrap_or(text.len()), 0);
        let is_past = |character| {
            columns += self.width(character);
            columns > column as usize || character == '\n' || character == '\r'
        };
        text[start..].find(is_past).map_or(text.len(), |length| start + length)
    }
}

fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let ends = text.match_indices(['\n', '\r']).filter(|end| !text[end.0..].starts_with("\r\n"));
    [0].into_iter().chain(ends.map(|end| end.0 + 1))
}

pub(super) fn floor(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
}

/// A text as it is written. Decoding makes its blanks plain and composes its accents.
pub(super) struct WrittenText {
    pub(super) text: String,
    unit: ColumnUnit,
    line_starts: Vec<usize>,
    changes: Vec<[usize; 2]>,
}

impl WrittenText {
    pub(super) fn new(text: String, unit: ColumnUnit) -> Self {
        let (line_starts, changes) = (line_starts(&text).collect(), changed_lengths(&text));
        WrittenText { text, unit, line_starts, changes }
    }

    pub(super) fn unit(&self) -> ColumnUnit {
        self.unit
    }

    /// Text 0 is the written one, and text 1 the decoded one.
    fn carry(&self, offset: usize, from: usize) -> usize {
        let passed = self.changes.partition_point(|ends| ends[from] <= offset);
        let ends = passed.checked_sub(1).map_or([0, 0], |last| self.changes[last]);
        let most = self.changes.get(passed).map_or(usize::MAX, |next| next[1 - from]);
        most.min(ends[1 - from] + (offset - ends[from]))
    }

    /// The offset in the decoded text.
    pub(super) fn offset(&self, position: Position) -> usize {
        let start = self.line_starts.get(position.line as usize).copied();
        self.carry(self.unit.offset_from(&self.text, start, position.column), 0)
    }

    pub(super) fn written_offset(&self, decoded: usize) -> usize {
        floor(&self.text, self.carry(decoded, 1))
    }

    pub(super) fn range(&self, span: &Span) -> Range<Position> {
        self.position(span.start)..self.position(span.end)
    }

    fn position(&self, decoded: usize) -> Position {
        let offset = self.written_offset(decoded);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let before = self.text[self.line_starts[line]..offset].chars();
        let column: usize = before.map(|character| self.unit.width(character)).sum();
        Position { line: line as u32, column: column as u32 }
    }
}
