//! What a word means where it stands. This goes by the tokens, so it works in a broken item too.

use super::names::{Declared, NameKind, declared_up_to, span_of_words};
use crate::error::Span;
use crate::read::silk::{Draft, Lexeme, Word, headings, words};

/// The kind of word that belongs in a place.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slot {
    Use,
    Rule,
    Statement,
    Premise,
    Other,
}

/// A place in the buffer.
pub(super) struct Caret<'a> {
    pub(super) draft: &'a Draft<'a>,
    pub(super) text: &'a str,
    pub(super) offset: usize,
    /// The last item that starts here or before. The `use` lines count as one.
    pub(super) item: Vec<Word<'a>>,
    /// How many of its words come before the one here.
    pub(super) index: usize,
}

impl<'a> Caret<'a> {
    pub(super) fn new(draft: &'a Draft<'a>, text: &'a str, offset: usize) -> Self {
        let items = draft.texts().last().map_or(&[][..], |own| own.items);
        let span = match items.partition_point(|item| item.start <= offset).checked_sub(1) {
            Some(last) => items[last].clone(),
            None => 0..items.first().map_or(text.len(), |first| first.start),
        };
        let item = words(text, span);
        // Just past a word is still at it.
        let is_before = |word: &Word| {
            let is_wordy = text[word.span.clone()]
                .ends_with(|c: char| c.is_alphanumeric() || "_'`".contains(c));
            word.span.end < offset || (word.span.end == offset && !is_wordy)
        };
        let index = item.iter().take_while(|word| is_before(word)).count();
        Caret { draft, text, offset, item, index }
    }

    pub(super) fn word(&self) -> Option<&Word<'a>> {
        self.item.get(self.index).filter(|word| word.span.start <= self.offset)
    }

    pub(super) fn slot(&self) -> Slot {
        let before = &self.item[..self.index];
        let is_in_list =
            |word: &&Word| word.is_name() || matches!(word.kind, Lexeme::Numeral | Lexeme::Comma);
        let opening = &before[..before.len() - before.iter().rev().take_while(is_in_list).count()];
        match (before, opening) {
            ([.., last], _) if last.kind == Lexeme::By => Slot::Rule,
            ([.., by, link], _) if by.kind == Lexeme::By && link.is("link") => Slot::Statement,
            ([only], _) if only.is("lemma") || only.is("schema") || only.is("axiom") => {
                Slot::Statement
            }
            ([.., and, schema], _) if and.is("and") && schema.is("schema") => Slot::Statement,
            ([first, ..], _) if first.is("use") && before[before.len() - 1].is("use") => Slot::Use,
            (_, [.., by, _, open]) if by.kind == Lexeme::By && open.kind == Lexeme::Open => {
                Slot::Premise
            }
            _ => Slot::Other,
        }
    }

    /// The line of a proof that this is in.
    pub(super) fn line(&self) -> Option<Span> {
        self.draft.lines().filter(|line| (line.start..=line.end).contains(&self.offset)).last()
    }

    /// The earlier lines of the block, each with its label.
    pub(super) fn earlier_lines(&self) -> Vec<(&Word<'a>, Span)> {
        let before = &self.item[..self.index];
        let Some(brace) = before.iter().rfind(|word| word.kind == Lexeme::OpenBrace) else {
            return Vec::new();
        };
        let lines = self
            .draft
            .lines()
            .filter(|line| brace.span.end <= line.start && line.end < self.offset);
        let label =
            |line: &Span| before.get(before.partition_point(|word| word.span.start < line.start));
        lines.filter_map(|line| Some((label(&line)?, line))).collect()
    }

    /// The statements, or the symbols, abbreviations and variables, that can be named here. A later
    /// one hides an earlier one.
    pub(super) fn in_sight(&self, statements: bool) -> Vec<Declared> {
        let mut all = declared_up_to(self.draft, self.offset);
        all.retain(|one| one.is_statement() == statements);
        if !statements {
            all.extend(self.parameters().into_iter().chain(self.bound_variables()));
        }
        all
    }

    /// The declaration of the word here.
    pub(super) fn declaration(&self) -> Option<Declared> {
        let (word, slot) = (self.word()?, self.slot());
        if slot == Slot::Premise {
            let (label, line) =
                self.earlier_lines().into_iter().rfind(|line| line.0.text == word.text)?;
            let text =
                format!("{}: {}", &self.text[label.span.clone()], self.draft.sequent_of(&line)?);
            return Some(Declared::local(label, NameKind::Label, text));
        }
        let is_label = self.line().is_some_and(|line| line.start == word.span.start);
        if matches!(slot, Slot::Rule | Slot::Use) || is_label {
            return None;
        }
        let mut all = self.in_sight(slot == Slot::Statement);
        let find = |name: &str| all.iter().rposition(|one| one.name == name);
        let found = find(&word.text).or_else(|| find(word.unflipped()));
        let is_symbol =
            slot == Slot::Other && (word.kind == Lexeme::Numeral || self.is_item_keyword());
        found.filter(|_| !is_symbol).map(|at| all.swap_remove(at))
    }

    fn is_item_keyword(&self) -> bool {
        self.index == 0 && self.word().is_some()
    }

    /// Those of the lemma, schema or abbreviation, the names in the patterns of a `case`, and the
    /// abbreviations and pattern variables of a definition.
    fn parameters(&self) -> Vec<Declared> {
        let all = headings(&self.item);
        let Some(heading) = all.iter().rfind(|heading| heading.whole[0].span.start <= self.offset)
        else {
            return Vec::new();
        };
        let (whole, owner) = (heading.whole, &self.text[heading.name.span.clone()]);
        let variable = |word: &Word, sort: &str, role: &str| {
            let text = format!("{}{sort}  # {role} of {owner}", &self.text[word.span.clone()]);
            Declared::local(word, NameKind::Variable, text)
        };
        let listed = || {
            let has_list = whole.get(2).is_some_and(|word| word.kind == Lexeme::Open);
            let pairs = whole
                .windows(2)
                .skip(2)
                .take_while(move |pair| has_list && pair[1].kind != Lexeme::Close);
            pairs
                .filter(|pair| pair[1].is_name() && pair[0].kind != Lexeme::Colon)
                .map(|pair| &pair[1])
        };
        let so_far = &whole[..whole.partition_point(|word| word.span.start <= self.offset)];
        match heading.keyword {
            "let" => listed().map(|word| variable(word, "", "a parameter")).collect(),
            "lemma" | "schema" => {
                let case = so_far
                    .iter()
                    .rposition(|word| word.is("case"))
                    .filter(|&at| at >= heading.stated.len());
                let patterns = case.map_or(&[][..], |at| &whole[at + 1..]).iter();
                let patterns = patterns
                    .take_while(|word| !matches!(word.kind, Lexeme::By | Lexeme::OpenBrace));
                let names = patterns.filter(|word| word.is_name() && !word.is("s")).chain(listed());
                names.map(|word| variable(word, " : nat", "a parameter")).collect()
            }
            "def" => {
                let lets = so_far.windows(2).filter(|pair| pair[0].is("let") && pair[1].is_name());
                let lets = lets.map(|pair| {
                    let line = self.text[pair[0].span.start..].lines().next().unwrap_or_default();
                    Declared::local(
                        &pair[1],
                        NameKind::Abbreviation,
                        line.chars().take(200).collect(),
                    )
                });
                let globals = declared_up_to(self.draft, self.offset);
                let is_variable = |word: &&Word| {
                    let is_fixed = |one: &Declared| {
                        one.name == word.text
                            && !one.is_statement()
                            && one.kind != NameKind::Variable
                    };
                    word.is_name()
                        && !word.is("s")
                        && !word.is("let")
                        && !globals.iter().any(is_fixed)
                };
                let left = self.left_side(whole).iter().filter(is_variable);
                left.map(|word| variable(word, "", "a variable of this equation"))
                    .chain(lets)
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// That of the equation here, if equations start on lines of their own.
    fn left_side<'b>(&self, definition: &'b [Word<'a>]) -> &'b [Word<'a>] {
        let mut found: &[Word] = &[];
        let mut start = 0;
        for (at, word) in definition.iter().enumerate().skip(1) {
            let last = &definition[at - 1];
            if word.kind == Lexeme::Assign && definition[start].span.start <= self.offset {
                found = &definition[start..at];
            } else if last.kind == Lexeme::OpenBrace
                || self.text[last.span.end..word.span.start].contains('\n')
            {
                start = at;
            }
        }
        found
    }

    fn bound_variables(&self) -> Vec<Declared> {
        // Each binder with the depth of brackets that it stands at.
        let (mut binders, mut depth, mut at) = (Vec::<(&[Word], usize)>::new(), 0usize, 0);
        while at < self.index {
            let mut end_from =
                |depth| binders.truncate(binders.partition_point(|one| one.1 < depth));
            match self.item[at].kind {
                Lexeme::Forall | Lexeme::Exists => {
                    let is_inside = |word: &&Word| {
                        word.is_name() || matches!(word.kind, Lexeme::Comma | Lexeme::Colon)
                    };
                    let length = self.item[at + 1..].iter().take_while(is_inside).count();
                    binders.push((&self.item[at..=at + length], depth));
                    at += length;
                }
                Lexeme::Open => depth += 1,
                Lexeme::Close => {
                    end_from(depth);
                    depth = depth.saturating_sub(1);
                }
                Lexeme::Comma => end_from(depth),
                Lexeme::Turnstile | Lexeme::By | Lexeme::OpenBrace | Lexeme::Assign => end_from(0),
                _ => {}
            }
            at += 1;
        }
        let mut all = Vec::new();
        for (binder, _) in binders {
            let (quantifier, mut sort) = (&self.text[span_of_words(&binder[..1])], "ind");
            for pair in binder.windows(2).rev().filter(|pair| pair[1].is_name()) {
                if pair[0].kind == Lexeme::Colon {
                    sort = &pair[1].text;
                } else {
                    let text =
                        format!("{quantifier} {} : {sort}", &self.text[pair[1].span.clone()]);
                    all.push(Declared::local(&pair[1], NameKind::Variable, text));
                }
            }
        }
        all
    }
}
