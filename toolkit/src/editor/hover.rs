//! What there is to say of a place, and where its name is declared.

use std::ops::Range;

use super::buffer::{Buffer, Site};
use super::completion::{RULE_NOTES, USE_NOTES, keyword_note};
use super::cursor::{Caret, Slot};
use super::names::{Home, NameKind};
use super::positions::Position;
use crate::read::silk::Lexeme;

fn code(text: &str) -> String {
    format!("```silk\n{text}\n```")
}

impl Buffer {
    /// The declaration of the name here, or the sequent that the line here proves, in Markdown. It
    /// comes with the stretch that it is about.
    pub fn hover(&self, position: Position) -> Option<(Range<Position>, String)> {
        let draft = self.draft()?;
        let caret = Caret::new(&draft, self.decoded(), self.offset(position));
        let (declared, slot, line) = (caret.declaration(), caret.slot(), caret.line());
        let mut parts = Vec::new();
        if let Some(declared) = &declared {
            parts.push(code(&declared.text));
            parts.extend(Some(declared.comment.clone()).filter(|comment| !comment.is_empty()));
        } else if let Some(word) = caret.word().filter(|word| word.kind == Lexeme::Word) {
            let among = |notes: &[(&str, &'static str)]| {
                notes.iter().find(|note| word.is(note.0)).map(|note| note.1)
            };
            let note = match slot {
                Slot::Rule => among(&RULE_NOTES),
                Slot::Use => among(&USE_NOTES),
                _ => keyword_note(&word.text).filter(|_| line.is_none()),
            };
            parts.extend(note.map(|note| format!("`{}`: {note}", word.text)));
        }
        let span = caret.word().map(|word| word.span.clone()).filter(|_| !parts.is_empty());
        let is_label = declared.is_some_and(|declared| declared.kind == NameKind::Label);
        if let Some(sequent) =
            line.as_ref().filter(|_| !is_label).and_then(|line| draft.sequent_of(line))
        {
            parts.push(format!("This line proves\n{}", code(&sequent)));
        }
        let span = span.or(line).filter(|_| !parts.is_empty())?;
        Some((self.written.range(&span), parts.join("\n\n")))
    }

    /// Where the name here is declared, or the file that an `import` names. The library of
    /// `use arithmetic` is in no file.
    pub fn definition(&self, position: Position) -> Option<Site> {
        let draft = self.draft()?;
        let caret = Caret::new(&draft, self.decoded(), self.offset(position));
        if let Some(path) = caret.word().filter(|word| word.kind == Lexeme::Path) {
            let name = self.source.as_ref()?.as_written(path.span.start + 1..path.span.end - 1);
            return self.site_in(&self.path.as_ref()?.parent()?.join(name), |_| 0..0);
        }
        let declared = caret.declaration()?;
        match declared.home {
            Home::Buffer => {
                Some(Site { file: None, range: self.written.range(&declared.name_span) })
            }
            Home::File(file) => self.site_in(&file, |_| declared.name_span),
            Home::Nowhere => None,
        }
    }
}
