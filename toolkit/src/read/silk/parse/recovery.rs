//! Reading on after an error, without errors that only follow from it.

use hashbrown::HashSet;

use super::tokens::{Lexeme, TokenStream};
use super::{ITEMS, Proofs, SilkParser};
use crate::Status;
use crate::error::{Failure, MOST_ERRORS, Result};
use crate::read::silk::script::{Event, Flaw, Loss};

/// The names that items with errors would have given.
#[derive(Default)]
pub(super) struct Wreckage {
    errors: usize,
    /// Symbols and abbreviations. An item that mentions one is passed over.
    symbols: HashSet<String>,
    /// Statements, and words of unknown use. An error at one of them is not reported.
    words: HashSet<String>,
}

impl Wreckage {
    pub(super) fn include(&mut self, other: &Wreckage) {
        self.symbols.extend(other.symbols.iter().cloned());
        self.words.extend(other.words.iter().cloned());
    }
}

/// Where the item after the one that starts here seems to start, however broken this one is.
fn next_item<'a>(start: &TokenStream<'a>) -> TokenStream<'a> {
    let (mut tokens, mut depth) = (start.clone(), 0usize);
    loop {
        let last = tokens.advance();
        match last.kind {
            Lexeme::OpenBrace => depth += 1,
            Lexeme::CloseBrace => depth = depth.saturating_sub(1),
            _ => {}
        }
        let word = tokens.spelling();
        if tokens.kind() == Lexeme::End {
            return tokens;
        } else if !ITEMS.contains(&word) || last.text == "and" {
            continue;
        }
        // A brace may never be closed, and then the layout tells.
        let gap = &tokens.text[last.span().end..tokens.position()];
        let is_outside = depth == 0 || gap.ends_with('\n') || (word != "let" && gap.contains('\n'));
        let ahead = tokens.ahead();
        let has_name = ahead.is_at_name() || matches!(ahead.kind(), Lexeme::Path | Lexeme::Numeral);
        if is_outside && has_name {
            return tokens;
        }
    }
}

/// The stream at each token from the start up to that offset.
fn places<'a>(
    start: &TokenStream<'a>,
    end: usize,
) -> impl Iterator<Item = TokenStream<'a>> + use<'a> {
    std::iter::successors(Some(start.clone()), |tokens| Some(tokens.ahead()))
        .take_while(move |tokens| tokens.position() < end && tokens.kind() != Lexeme::End)
}

fn name_at(tokens: &TokenStream) -> Option<String> {
    let is_label = tokens.is_at_name() || tokens.kind() == Lexeme::Numeral;
    is_label.then(|| tokens.clone().label("").ok()).flatten().map(|name| name.text.into_owned())
}

impl<'a> SilkParser<'a> {
    /// Reads the items. Fails only with an error after which nothing can be relied on.
    pub(super) fn items_despite_errors(&mut self) -> Result<()> {
        let mut previous = "";
        while self.tokens.kind() != Lexeme::End {
            let (start, events) = (self.tokens.clone(), self.events.len());
            let keyword = start.spelling();
            let failure = match self.mentions_wreckage() {
                true => None,
                false => match self.item() {
                    Ok(()) => {
                        self.spans.push(self.tokens.since(start.position()));
                        previous = keyword;
                        continue;
                    }
                    Err(failure) if self.ends_reading(keyword, &failure) => {
                        self.tokens = start;
                        return Err(failure);
                    }
                    Err(failure) => Some(failure),
                },
            };
            let is_stated = self.keep_statement(&start, events);
            self.tokens = next_item(&start);
            self.spans.push(self.tokens.since(start.position()));
            self.locals = Default::default();
            self.scope.forget_inner();
            let failure = failure.filter(|failure| !self.follows_from_wreckage(failure));
            let loss = if is_stated { Loss::Nothing } else { self.write_off(&start, previous) };
            self.scope.wreckage.errors += usize::from(failure.is_some());
            self.events.push(Event::Flaw(Flaw { failure, loss }));
        }
        Ok(())
    }

    /// Finds the items that come after the end of the reading, for an editor's outline.
    pub(super) fn list_unread_items(&mut self) {
        while self.tokens.kind() != Lexeme::End {
            let start = self.tokens.position();
            self.tokens = next_item(&self.tokens);
            self.spans.push(self.tokens.since(start));
        }
    }

    fn ends_reading(&self, keyword: &str, failure: &Failure) -> bool {
        self.library.proofs == Proofs::Skip
            || self.is_arithmetic
            || matches!(keyword, "import" | "use")
            || failure.status() == Status::Usage
            || failure.is_exhaustion()
            || self.scope.wreckage.errors > MOST_ERRORS
    }

    fn mentions_wreckage(&self) -> bool {
        let symbols = &self.scope.wreckage.symbols;
        !symbols.is_empty()
            && self.tokens.spelling() != "import"
            && places(&self.tokens, next_item(&self.tokens).position())
                .any(|tokens| name_at(&tokens).is_some_and(|name| symbols.contains(&name)))
    }

    fn follows_from_wreckage(&self, failure: &Failure) -> bool {
        let text = failure.span().and_then(|span| self.source.text.get(span));
        let name = text.and_then(|text| name_at(&TokenStream::new(text)));
        name.is_some_and(|name| self.scope.wreckage.words.contains(&name))
    }

    /// If reading stopped in a proof, or where one is missing, later lines may still link to its
    /// statement. Anywhere else the statement may be only the start of what was meant.
    fn keep_statement(&mut self, start: &TokenStream<'a>, events: usize) -> bool {
        let stop = self.tokens.position();
        let opens_proof = |at: TokenStream| matches!(at.kind(), Lexeme::By | Lexeme::OpenBrace);
        let is_whole = places(start, stop).any(opens_proof) || next_item(start).position() == stop;
        let mut is_kept = false;
        for event in &self.events[events..] {
            if let Event::Prove(claim) = event {
                is_kept = is_whole && self.scope.add_fact(&claim.fact).is_ok();
            }
        }
        if !is_kept {
            self.events.truncate(events);
        }
        // Of statements that stand together, the later ones were not reached.
        let is_alone = !places(start, next_item(start).position())
            .any(|at| at.spelling() == "and" && at.second().text == "schema");
        is_kept && is_alone
    }

    /// Notes the names of the item that was just passed over.
    fn write_off(&mut self, start: &TokenStream<'a>, previous: &str) -> Loss {
        let (keyword, all) = (start.spelling(), || places(start, self.tokens.position()));
        let named = all()
            .filter(|at| at.position() == start.position() || at.spelling() == "and")
            .map(|at| if at.spelling() == "and" { at.ahead() } else { at })
            .filter(|at| at.spelling() == keyword)
            .filter_map(|at| name_at(&at.ahead()));
        let names = all().skip(1).filter_map(|at| name_at(&at));
        let scope = &mut self.scope;
        match keyword {
            "const" | "var" => {
                let is_sort = |name: &str| matches!(name, "nat" | "ind" | "ω" | "ι");
                scope.wreckage.symbols.extend(names.filter(|name| !is_sort(name)));
                Loss::Nothing
            }
            "fun" | "pred" | "def" | "let" => {
                scope.wreckage.symbols.extend(named);
                Loss::Nothing
            }
            "lemma" | "schema" | "axiom" => {
                scope.wreckage.words.extend(named);
                if keyword == "axiom" { Loss::Assumption } else { Loss::Result }
            }
            // It may be any item with its keyword misspelt, or the rest of the item before.
            _ => {
                let is_new = |name: &String| scope.global(name).is_none();
                let new = Vec::from_iter(names.filter(is_new));
                scope.wreckage.words.extend(new);
                let has = |kind| all().any(|at| at.kind() == kind);
                match (has(Lexeme::Turnstile), has(Lexeme::By)) {
                    _ if matches!(previous, "axiom" | "let") && !has(Lexeme::By) => {
                        Loss::Assumption
                    }
                    (true, false) => Loss::Assumption,
                    (true, true) => Loss::Result,
                    (false, _) => Loss::Nothing,
                }
            }
        }
    }
}
