//! Puts the proof that a search has found in the place of its reason.

use std::ops::Range;

use hashbrown::HashSet;

use super::buffer::Buffer;
use super::cursor::Caret;
use super::names::{declared_up_to, span_of_words, start_of_comment};
use super::positions::Position;
use crate::error::Span;
use crate::read::silk::{Draft, Lexeme, Memory, Review, words};
use crate::write::{FoundText, Surroundings, aligned_rows, found_text};
use crate::{Diagnostic, Status};

/// A change to a buffer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edit {
    /// What goes.
    pub range: Range<Position>,
    /// What comes.
    pub text: String,
}

/// A line whose reason is a search.
struct SearchLine {
    span: Span,
    /// From `by` on.
    reason: Span,
    /// Nothing, if the reason stands for a whole block.
    label: Option<String>,
    item: Span,
}

impl Buffer {
    /// The reason of the first line that touches this stretch and asks for a search.
    pub fn search_in(&self, range: Range<Position>) -> Option<Range<Position>> {
        let line = self.search_line(&self.draft()?, range)?;
        Some(self.written.range(&line.reason))
    }

    /// The edits that put the proof which was found in the place of that reason. What its lines need
    /// is declared above their statement. The edits are given only if the result checks.
    pub fn write_out_search(
        &self,
        range: Range<Position>,
        memory: &Memory,
    ) -> Result<Vec<Edit>, Diagnostic> {
        let refusal = |status, message| Diagnostic::new(status, message, &[]);
        let no_search = || refusal(Status::Usage, "no line here asks for a search");
        let draft = self.draft().ok_or_else(no_search)?;
        let line = self.search_line(&draft, range).ok_or_else(no_search)?;
        let visible = declared_up_to(&draft, line.item.start).into_iter();
        let symbols = &visible.filter(|one| !one.is_statement()).map(|one| one.name).collect();
        let words = &all_words(&draft);
        let (outcome, found) =
            draft.check(Review { memory, is_afresh: false, wanted: Some(line.span.clone()) });
        let found =
            found.ok_or_else(|| refusal(Status::Declined, "no proof is found for this line"))?;

        let stem = line.label.as_ref().map(|label| free_stem(label, words));
        let label = &|number| format!("{}{}", stem.as_deref().unwrap_or_default(), number + 1);
        let mut fault = String::new();
        for shows_axioms in [false, true] {
            let around = Surroundings { symbols, words, label, shows_axioms };
            let text = found_text(&found, &around, &self.options)
                .map_err(|failure| failure.diagnose(&found.proof.terms, None))?;
            let changes = self.changes(&line, text);
            match self.new_error(&changes, outcome.as_ref().err(), memory) {
                Some(message) => fault = message,
                None => {
                    let edit = |(span, text)| Edit { range: self.written.range(&span), text };
                    return Ok(changes.into_iter().map(edit).collect());
                }
            }
        }
        Err(Diagnostic::new(
            Status::Declined,
            "the proof that was found cannot be written as lines here",
            &[fault],
        ))
    }

    fn search_line(&self, draft: &Draft, range: Range<Position>) -> Option<SearchLine> {
        let (text, start, end) = (self.decoded(), self.offset(range.start), self.offset(range.end));
        let search = |span: Span| {
            let all = words(text, span.clone());
            let by = all.iter().position(|word| word.kind == Lexeme::By)?;
            let (rule, has_premises) = (all.get(by + 1)?, all.len() > by + 4);
            if rule.text != "auto" && (rule.text != "induction" || has_premises) {
                return None;
            }
            let label = (by > 0).then(|| all[0].text.to_string());
            let item = span_of_words(&Caret::new(draft, text, span.start).item);
            Some(SearchLine { span, reason: span_of_words(&all[by..]), label, item })
        };
        // Editors ask with the cursor anywhere on a row.
        let row_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let row_end = text[end..].find('\n').map_or(text.len(), |length| end + length);
        [start..end, row_start..row_end].into_iter().find_map(|asked| {
            draft
                .lines()
                .filter(|line| line.start <= asked.end && asked.start <= line.end)
                .find_map(search)
        })
    }

    /// In the order of the text.
    fn changes(
        &self,
        line: &SearchLine,
        FoundText { prelude, mut rows }: FoundText,
    ) -> Vec<(Span, String)> {
        let (text, mut changes) = (self.decoded(), Vec::new());
        if !prelude.is_empty() {
            let above = start_of_comment(text, line.item.start);
            changes.push((above..above, prelude + "\n\n"));
        }
        let row = text[..line.span.start].rsplit('\n').next().unwrap_or_default();
        let margin = &row[..row.len() - row.trim_start().len()];
        if line.label.is_none() && rows.len() > 1 {
            let lines: String =
                aligned_rows(&rows).map(|row| format!("{margin}  {row}\n")).collect();
            changes.push((line.reason.clone(), format!("{{\n{lines}{margin}}}")));
        } else if let Some(last) = rows.pop() {
            let lines: String = aligned_rows(&rows).map(|row| format!("{row}\n{margin}")).collect();
            changes.extend((!rows.is_empty()).then_some((line.span.start..line.span.start, lines)));
            changes.push((line.reason.clone(), format!("by {}", last.reason)));
        }
        if self.written.text.contains("\r\n") {
            changes.iter_mut().for_each(|change| change.1 = change.1.replace('\n', "\r\n"));
        }
        changes
    }

    /// An error that the text has after the changes, and had not before.
    fn new_error(
        &self,
        changes: &[(Span, String)],
        before: Option<&Diagnostic>,
        memory: &Memory,
    ) -> Option<String> {
        let mut text = self.written.text.clone();
        for (span, new) in changes.iter().rev() {
            let [start, end] = [span.start, span.end].map(|at| self.written.written_offset(at));
            text.replace_range(start..end, new);
        }
        let mut old =
            Vec::from_iter(before.iter().flat_map(|all| all.errors()).map(|error| &error.message));
        let changed = Buffer::new(&text, self.path.as_deref(), self.written.unit(), &self.options);
        let mut messages =
            changed.problems(memory).into_iter().map(|problem| problem.error.message);
        messages.find(|new| {
            old.iter().position(|&old| old == new).map(|at| old.swap_remove(at)).is_none()
        })
    }
}

fn all_words(draft: &Draft) -> HashSet<String> {
    let names = declared_up_to(draft, usize::MAX).into_iter().map(|one| one.name);
    let texts = draft.texts();
    let own = texts.last().map_or("", |own| &own.source.text);
    words(own, 0..own.len()).into_iter().map(|word| word.text.into_owned()).chain(names).collect()
}

/// The lines before line `3` are `3_1`, `3_2` and so on.
fn free_stem(label: &str, words: &HashSet<String>) -> String {
    let mut stem: String = label.chars().filter(|c| c.is_alphanumeric() || *c == '_').collect();
    loop {
        stem.push('_');
        let is_taken = |word: &String| {
            word.strip_prefix(&stem).is_some_and(|rest| rest.parse::<u64>().is_ok())
        };
        if !words.iter().any(is_taken) {
            return stem;
        }
    }
}
