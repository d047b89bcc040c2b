//! Schemata that are proved by `case` or `strong`, or that `and` joins.

use std::rc::Rc;

use silk_kernel::{Head, Substitution};

use super::expression::counted;
use super::scope::Local;
use super::statement::{CaseRole, ClaimHeader};
use super::tokens::{Lexeme, Name, TokenStream};
use super::{Proofs, SilkParser};
use crate::error::{At, Failure, Result};
use crate::read::silk::pattern::{CasePattern, indices_of};
use crate::read::silk::script::{
    ADD_ARITHMETIC, ADD_RECURSION, Event, Fact, FamilyMember, PatternCase, Recursion, ScriptClaim,
    ScriptFamily,
};
use crate::terms::require_valid_name;

/// The words that start a proof of a schema.
const CASE_WORDS: [&str; 4] = ["base", "step", "case", "strong"];

/// The header of a member, and the place where its cases start.
type Skimmed<'a> = (ClaimHeader<'a>, TokenStream<'a>);

impl<'a> SilkParser<'a> {
    pub(super) fn schema(&mut self) -> Result<()> {
        let header = self.header(true)?;
        if self.library.proofs == Proofs::Read && self.tokens.spelling() == "strong" {
            return self.strong(header);
        } else if !self.proof.terms.uses_open_links {
            return self.plain_claim(header, true);
        }
        // A link may go to a later member, so all the headers are read first.
        let (mut members, mut has_patterns) = (vec![(header, self.tokens.clone())], false);
        while self.skip_any_cases(&mut has_patterns).is_ok() && self.take_and("schema") {
            self.locals = Default::default();
            members.push((self.header(true)?, self.tokens.clone()));
        }
        if has_patterns || members.len() > 1 {
            return self.family(&members);
        }
        let (header, start) = members.remove(0);
        self.tokens = start;
        self.plain_claim(header, true)
    }

    /// Takes `and` and the word, if both come next.
    pub(super) fn take_and(&mut self, word: &str) -> bool {
        self.tokens.spelling() == "and"
            && self.tokens.ahead().spelling() == word
            && self.tokens.take_word("and")
            && self.tokens.take_word(word)
    }

    /// The error for a word of these forms that stands where it can't, if one comes next.
    pub(super) fn misplaced_recursion(&self) -> Option<Failure> {
        let (word, is_at_hand) = (self.tokens.spelling(), self.proof.terms.uses_open_links);
        let failure = match word {
            "case" | "and" if !is_at_hand => {
                Failure::rejected(format!("'{word}' needs 'use induction'")).note(ADD_RECURSION)
            }
            "and" => Failure::rejected(
                "'and def' must follow a def, and 'and schema' a schema with all its cases",
            ),
            "case" | "strong" => Failure::rejected(format!("'{word}' cannot stand here")).note(
                "a schema has cases, or else one proof after 'strong', and a lemma has neither",
            ),
            _ => return None,
        };
        Some(failure.at(self.tokens.clone().advance().span()))
    }

    fn strong(&mut self, header: ClaimHeader<'a>) -> Result<()> {
        let (fact, word) = (&header.fact, self.tokens.advance().span());
        if !self.proof.terms.library.is_in_force && !self.is_arithmetic {
            let failure = Failure::rejected("'strong' needs the '<' of 'use arithmetic'");
            return Err(failure.note(ADD_ARITHMETIC).at(word));
        }
        let (names, members) = (&fact.label.parameters, std::slice::from_ref(fact));
        let role = CaseRole::Recursive { goal: &fact.stated, names, members };
        let (case, outcome) = self.case(fact, role);
        let claim = header.claim(true, Recursion::Strong);
        self.events.push(Event::Prove(ScriptClaim { cases: vec![case], ..claim }));
        outcome?;
        if self.take_and("schema") {
            return Err(strong_is_alone().at(word));
        }
        self.scope.add_fact(fact).map(drop).at(&header.name.span)
    }

    fn family(&mut self, skimmed: &[Skimmed<'a>]) -> Result<()> {
        let facts = Vec::from_iter(skimmed.iter().map(|(header, _)| Rc::clone(&header.fact)));
        let (mut members, mut width) = (Vec::new(), None);
        let outcome = skimmed.iter().enumerate().try_for_each(|(number, (header, start))| {
            self.tokens = start.clone();
            let (fact, span) = (Rc::clone(&header.fact), header.name.span.clone());
            members.push(FamilyMember { fact, span, cases: Vec::new() });
            if self.library.proofs == Proofs::Skip {
                return self.skip_any_cases(&mut false);
            }
            self.pattern_cases(header, &facts, &mut width, &mut members[number].cases)?;
            match number + 1 == skimmed.len() || self.take_and("schema") {
                true => Ok(()),
                false => Err(self.tokens.expected("a case, or 'and schema'")),
            }
        });
        let unread = skimmed[members.len()..].iter().map(|(header, _)| FamilyMember {
            fact: Rc::clone(&header.fact),
            span: header.name.span.clone(),
            cases: Vec::new(),
        });
        members.extend(unread);
        let mut recursion = Recursion::Cases(ScriptFamily { members, is_whole: outcome.is_ok() });
        for (header, _) in skimmed {
            let recursion = std::mem::replace(&mut recursion, Recursion::Joined);
            self.events.push(Event::Prove(header.claim(true, recursion)));
        }
        outcome?;
        skimmed.iter().try_for_each(|(header, _)| {
            self.scope.add_fact(&header.fact).map(drop).at(&header.name.span)
        })
    }

    /// `width` is how many patterns the cases so far have.
    fn pattern_cases(
        &mut self,
        header: &ClaimHeader<'a>,
        members: &[Rc<Fact>],
        width: &mut Option<usize>,
        cases: &mut Vec<PatternCase>,
    ) -> Result<()> {
        while CASE_WORDS.contains(&self.tokens.spelling()) {
            let start = self.tokens.position();
            let (patterns, names) = self.case_head(header)?;
            let span = self.tokens.since(start);
            let needed = *width.get_or_insert(patterns.len());
            if patterns.len() != needed {
                let found = counted(patterns.len(), "pattern", "patterns");
                let message = format!("this case has {found}, but the first has {needed}");
                let advice = "a name alone is a pattern that matches every number";
                return Err(Failure::rejected(message).note(advice).at(span));
            }
            let terms = &mut self.proof.terms;
            let indices = indices_of(terms, &patterns).at(&span)?;
            let by = Substitution { indices, ..Substitution::default() };
            let goal = terms.substitute(&header.fact.stated, &by).at(&span)?;
            let role = CaseRole::Recursive { goal: &goal, names: &names, members };
            let (proof, outcome) = self.case(&header.fact, role);
            cases.push(PatternCase {
                patterns,
                title: self.tokens.quote(&span),
                names,
                goal,
                span,
                proof,
            });
            outcome?;
        }
        if cases.is_empty() {
            let failure = header.name.error("{} has no proof");
            return Err(self.unfinished(failure, &header.fact, CaseRole::Lemma));
        }
        Ok(())
    }

    /// Reads up to the proof of a case. Returns its patterns, and binds and returns the names that
    /// the parameters have in it.
    fn case_head(&mut self, header: &ClaimHeader<'a>) -> Result<(Vec<CasePattern>, Vec<String>)> {
        let word = self.tokens.advance();
        let written = match word.text {
            "base" => vec![(CasePattern::numeral(0), None)],
            "step" => vec![(CasePattern::at_least(1), None)],
            "case" => self.list(Self::case_pattern)?,
            _ => return Err(strong_is_alone().at(word.span())),
        };
        let mut names = header.fact.label.parameters.clone();
        if written.len() > names.len() {
            let message = header.name.mention(&format!(
                "this case has {} patterns, but {{}} has {}",
                written.len(),
                counted(names.len(), "parameter", "parameters")
            ));
            return Err(Failure::rejected(message).at(self.tokens.since(word.start)));
        }
        self.locals = Default::default();
        for (number, name) in names.iter().enumerate().skip(written.len()) {
            let parameter = self.proof.terms.make(Head::Parameter(number as u32), &[])?;
            self.locals.insert(name.clone().into(), Local::Term(parameter));
        }
        let mut patterns = Vec::new();
        for (number, (pattern, variable)) in written.into_iter().enumerate() {
            let parameter = self.proof.terms.make(Head::Parameter(number as u32), &[])?;
            if let Some(variable) = variable {
                names[number] = variable.text.to_string();
                self.bind_parameter(variable, parameter)?;
            } else if word.text != "case" {
                self.locals.insert(names[number].clone().into(), Local::Term(parameter));
            }
            patterns.push(pattern);
        }
        Ok((patterns, names))
    }

    /// `3`, `n` or `n + 3`.
    fn case_pattern(&mut self) -> Result<(CasePattern, Option<Name<'a>>)> {
        let what = "a pattern, such as 0, n or n + 2";
        if self.tokens.kind() == Lexeme::Numeral {
            return Ok((CasePattern::numeral(self.tokens.numeral(what)?), None));
        }
        let name = self.tokens.name(what)?;
        require_valid_name(&name.text).at(&name.span)?;
        let offset = match self.tokens.take(Lexeme::Plus) {
            true => self.tokens.numeral("a numeral after the '+' of a pattern")?,
            false => 0,
        };
        Ok((CasePattern::at_least(offset), Some(name)))
    }

    /// Skips the proofs of a schema, and notes whether one starts with `case`.
    pub(super) fn skip_any_cases(&mut self, has_patterns: &mut bool) -> Result<()> {
        while CASE_WORDS.contains(&self.tokens.spelling()) {
            if self.tokens.advance().text == "case" {
                *has_patterns = true;
                self.list(Self::case_pattern)?;
            }
            self.skip_proof()?;
        }
        Ok(())
    }

    /// Whether the first case of a schema comes next, and not a predicate called like its word.
    pub(super) fn is_at_first_case(&self) -> bool {
        use Lexeme::{By, Comma, Numeral, OpenBrace, Plus};
        let word = self.tokens.spelling();
        if !["case", "strong", "and"].contains(&word) {
            return false;
        } else if !self.locals.contains_key(word) && self.scope.global(word).is_none() {
            return true;
        }
        let ahead = self.tokens.ahead();
        match word {
            "strong" => matches!(ahead.kind(), OpenBrace | By),
            "case" if ahead.is_at_name() && !CASE_WORDS.contains(&ahead.spelling()) => {
                matches!(ahead.ahead().kind(), By | Comma | OpenBrace | Plus)
            }
            "case" => ahead.kind() == Numeral,
            _ => false,
        }
    }
}

fn strong_is_alone() -> Failure {
    Failure::rejected("'strong' is the one proof of a schema that stands alone")
        .note("it goes with no other case, and not with 'and schema'")
}
