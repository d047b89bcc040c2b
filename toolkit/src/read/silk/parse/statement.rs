//! Axioms, lemmas and schemata, and the lines of their proofs.

use std::borrow::Cow;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_certs::Label;
use silk_kernel::{Head, Role, Sort, Statement, Substitution, Symbol, Term};

use super::expression::counted;
use super::scope::{Global, Local};
use super::tokens::{Lexeme, Name};
use super::{Proofs, SilkParser};
use crate::error::{At, Failure, Result};
use crate::read::silk::check::universal_closure;
use crate::read::silk::library;
use crate::read::silk::rules::{FIND_INDUCTION, NamedRule, RULES};
use crate::read::silk::script::{
    ADD_EQUALITY, Event, Fact, Link, Recursion, ScriptCase, ScriptClaim, ScriptLine, ScriptReason,
    open_goal,
};
use crate::terms::require_valid_name;

/// The block that is being read.
struct ProofBlock<'a, 'b> {
    fact: &'b Rc<Fact>,
    role: CaseRole<'b>,
    labels: HashMap<Cow<'a, str>, usize>,
}

#[derive(Clone, Copy)]
pub(super) enum CaseRole<'b> {
    Lemma,
    Base,
    Step,
    /// It may name any of these members. Whether a link goes down is checked with its line.
    Recursive {
        goal: &'b Statement,
        names: &'b [String],
        members: &'b [Rc<Fact>],
    },
}

/// A lemma or a schema, up to its proof.
pub(super) struct ClaimHeader<'a> {
    pub(super) name: Name<'a>,
    pub(super) fact: Rc<Fact>,
}

impl ClaimHeader<'_> {
    /// The claim, with no cases yet.
    pub(super) fn claim(&self, is_schema: bool, recursion: Recursion) -> ScriptClaim {
        let (fact, span) = (Rc::clone(&self.fact), self.name.span.clone());
        ScriptClaim { fact, span, is_schema, cases: Vec::new(), recursion }
    }
}

impl<'a> SilkParser<'a> {
    pub(super) fn axiom(&mut self) -> Result<()> {
        let name = self.tokens.label("a name for the axiom")?;
        self.scope.reserve_fact(&name)?;
        self.tokens.expect(Lexeme::Colon, "':' and the axiom's sequent")?;
        let stated = self.sequent(false)?;
        let basis = universal_closure(&mut self.proof.terms, &stated)?;
        let label = Label { name: name.text.into_owned(), parameters: Vec::new() };
        let fact = Rc::new(Fact { label, stated, basis });
        self.scope.add_fact(&fact).at(&name.span)?;
        self.events.push(Event::Know(fact));
        Ok(())
    }

    pub(super) fn lemma(&mut self) -> Result<()> {
        let header = self.header(false)?;
        self.plain_claim(header, false)
    }

    pub(super) fn header(&mut self, is_schema: bool) -> Result<ClaimHeader<'a>> {
        let name = self.tokens.label("a name for the statement")?;
        require_valid_name(&name.text).at(&name.span)?;
        self.scope.reserve_fact(&name)?;
        let parameters = self.bracketed(|reader| {
            let name = reader.tokens.name("a parameter")?;
            require_valid_name(&name.text).at(&name.span)?;
            let (text, number) = (name.text.to_string(), reader.locals.len() as u32);
            let parameter = reader.proof.terms.make(Head::Parameter(number), &[])?;
            reader.bind_parameter(name, parameter).map(|()| text)
        })?;
        if is_schema && parameters.is_empty() {
            return Err(name.error("the schema {} needs a parameter to recurse on"));
        }
        self.tokens.expect(Lexeme::Colon, "':' and the statement")?;
        let label = Label { name: name.text.to_string(), parameters };
        let fact = Fact::result(label, self.sequent(is_schema)?);
        Ok(ClaimHeader { name, fact })
    }

    /// The proof of a lemma, or the base case and the step case of a schema.
    pub(super) fn plain_claim(&mut self, header: ClaimHeader, is_schema: bool) -> Result<()> {
        let (mut claim, name) = (header.claim(is_schema, Recursion::Plain), header.name);
        let outcome = match self.library.proofs {
            Proofs::Read => self.cases(&mut claim, &name),
            Proofs::Skip if is_schema => self.skip_any_cases(&mut false),
            Proofs::Skip => self.skip_proof(),
        };
        let outcome = outcome.and_then(|()| self.scope.add_fact(&claim.fact).at(&name.span));
        self.events.push(Event::Prove(claim));
        outcome.map(drop)
    }

    pub(super) fn bind_parameter(&mut self, name: Name<'a>, term: Term) -> Result<()> {
        match self.locals.insert(name.text.clone(), Local::Term(term)) {
            None => Ok(()),
            Some(_) => Err(name.error("two parameters are called {}")),
        }
    }

    fn cases(&mut self, claim: &mut ScriptClaim, name: &Name) -> Result<()> {
        let is_at_item =
            self.tokens.kind() == Lexeme::End || super::ITEMS.contains(&self.tokens.spelling());
        if is_at_item {
            return Err(self.unfinished(
                name.error("{} has no proof"),
                &claim.fact,
                CaseRole::Lemma,
            ));
        }
        let roles: &[_] = match claim.is_schema {
            true => &[(Some("base"), CaseRole::Base), (Some("step"), CaseRole::Step)],
            false => &[(None, CaseRole::Lemma)],
        };
        for &(word, role) in roles {
            if let Some(word) = word.filter(|word| !self.tokens.take_word(word)) {
                self.misplaced_recursion().map_or(Ok(()), Err)?;
                let failure = self.tokens.expected(&format!("'{word}' and the {word} case"));
                return Err(self.unfinished(failure, &claim.fact, role));
            }
            let (case, outcome) = self.case(&claim.fact, role);
            claim.cases.push(case);
            outcome?;
        }
        Ok(())
    }

    /// After an error, the case has the lines that came before it.
    pub(super) fn case(&mut self, fact: &Rc<Fact>, role: CaseRole) -> (ScriptCase, Result<()>) {
        let mut lines = Vec::new();
        let mut block = ProofBlock { fact, role, labels: HashMap::new() };
        let outcome = self.lines(&mut block, &mut lines);
        lines.shrink_to_fit();
        (ScriptCase { lines, is_whole: outcome.is_ok() }, outcome)
    }

    fn lines(&mut self, block: &mut ProofBlock<'a, '_>, lines: &mut Vec<ScriptLine>) -> Result<()> {
        let start = self.tokens.position();
        if self.tokens.take(Lexeme::By) {
            let sequent = self.goal_of(block.fact, block.role)?;
            let reason = self.reason(block)?;
            lines.push(ScriptLine {
                label: String::new(),
                span: self.tokens.since(start),
                sequent,
                reason,
            });
            return Ok(());
        }
        if let Err(failure) = self.tokens.expect(Lexeme::OpenBrace, "a proof: '{' or 'by'") {
            let is_stated = !matches!(block.role, CaseRole::Lemma);
            return Err(if is_stated {
                self.unfinished(failure, block.fact, block.role)
            } else {
                failure
            });
        }
        while !self.tokens.take(Lexeme::CloseBrace) {
            let label = self.tokens.label("the label of a line, or '}'")?;
            if !self.tokens.take(Lexeme::Colon) {
                return Err(match super::ITEMS.contains(&&*label.text) {
                    true => label.error("the proof above lacks its '}' before this {}"),
                    false => self.tokens.expected(&label.mention("':' after the label {}")),
                });
            }
            let sequent = self.sequent(false)?;
            if !self.tokens.take(Lexeme::By) {
                let span = self.tokens.since(label.span.start);
                return Err(self.tokens.expected_after(span, "'by' and a rule"));
            }
            let reason = self.reason(block)?;
            if block.labels.insert(label.text.clone(), lines.len()).is_some() {
                return Err(label.error("two lines of this proof have the label {}"));
            }
            let span = self.tokens.since(label.span.start);
            lines.push(ScriptLine { label: label.mention("{}"), span, sequent, reason });
        }
        if lines.is_empty() {
            let failure = Failure::rejected("this proof has no lines").at(self.tokens.since(start));
            return Err(self.unfinished(failure, block.fact, block.role));
        }
        Ok(())
    }

    fn goal_of(&mut self, fact: &Fact, role: CaseRole) -> Result<Statement> {
        Ok(match role {
            CaseRole::Lemma => fact.stated.clone(),
            CaseRole::Base => self.proof.case_goals(&fact.stated)?[0].clone(),
            CaseRole::Step => self.proof.case_goals(&fact.stated)?[1].clone(),
            CaseRole::Recursive { goal, .. } => goal.clone(),
        })
    }

    /// Adds to the error what is left to prove.
    pub(super) fn unfinished(&mut self, failure: Failure, fact: &Fact, role: CaseRole) -> Failure {
        let names = if let CaseRole::Recursive { names, .. } = role {
            names
        } else {
            &fact.label.parameters
        };
        self.proof.terms.parameter_names = names.to_vec();
        match self.goal_of(fact, role) {
            Ok(goal) => failure.note(open_goal(&self.proof.terms, &goal)),
            Err(_) => failure,
        }
    }

    fn reason(&mut self, block: &ProofBlock) -> Result<ScriptReason> {
        if self.tokens.take_word("link") {
            return self.link(block).map(|link| ScriptReason::Link(Box::new(link)));
        }
        let name = self.tokens.label("a rule")?;
        let is_at_hand =
            |rule: &&NamedRule| self.proof.terms.uses_identity || !rule.needs_identity();
        let rule = RULES.iter().find(|rule| rule.name == name.text).ok_or_else(|| {
            let names: Vec<&str> = RULES.iter().filter(is_at_hand).map(|rule| rule.name).collect();
            let note = format!("the rules are {} and link", names.join(", "));
            name.error("there is no rule called {}").note(note)
        })?;
        if !is_at_hand(&rule) {
            let failure = name.error("{} is a rule for identity, which this file does not use");
            return Err(failure.note(ADD_EQUALITY));
        }
        let premises = self.bracketed(|reader| {
            let label = reader.tokens.label("the label of a premise")?;
            let position = block.labels.get(&label.text).copied();
            position.ok_or_else(|| label.error("no earlier line of this proof has the label {}"))
        })?;
        match rule.premises {
            _ if rule.name == FIND_INDUCTION.name && premises.is_empty() => {
                Ok(ScriptReason::Rule(&FIND_INDUCTION, premises))
            }
            Some(needed) if needed != premises.len() => {
                let (needed, found) = (counted(needed, "premise", "premises"), premises.len());
                Err(name.error(&format!("{{}} takes {needed}, but here it has {found}")))
            }
            _ => Ok(ScriptReason::Rule(rule, premises)),
        }
    }

    fn link(&mut self, block: &ProofBlock) -> Result<Link> {
        let name = self.tokens.label("the name of an axiom, lemma or schema")?;
        let members = match block.role {
            CaseRole::Recursive { members, .. } => members,
            _ => std::slice::from_ref(block.fact),
        };
        let member = members.iter().find(|member| member.label.name == name.text);
        let is_self_link = member.is_some();
        let target = match (member, block.role) {
            (None, _) => self.scope.fact(&name.text).ok_or_else(|| {
                let failure = name.error("no earlier axiom, lemma or schema is called {}");
                library::suggest(failure, &["lemma", "schema"], &name.text)
                    .note("a link goes to a later statement only if 'and schema' joins the two")
            })?,
            (Some(member), CaseRole::Step | CaseRole::Recursive { .. }) => member,
            (_, CaseRole::Lemma) => return Err(name.error("the lemma {} cannot link to itself")),
            (_, CaseRole::Base) => {
                return Err(
                    name.error("{} can link to itself in its step case, but not in its base case")
                );
            }
        };
        let target = Rc::clone(target);
        let indices = self.bracketed(|reader| reader.expression_of(Sort::Nat))?;
        if indices.len() != target.label.parameters.len() {
            let needed = counted(target.label.parameters.len(), "index", "indices");
            let found = indices.len();
            return Err(
                name.error(&format!("a link to {{}} takes {needed}, but here it has {found}"))
            );
        }
        let mut given = Substitution { indices, ..Substitution::default() };
        if self.tokens.take(Lexeme::OpenSquare) {
            let mut seen = HashSet::new();
            self.list(|reader| reader.assignment(&mut given, &mut seen))?;
            self.tokens.expect(Lexeme::CloseSquare, "',' or ']'")?;
        }
        Ok(Link { target, is_self_link, given })
    }

    /// `x := t`, or `z := w` between schematic variables.
    fn assignment(&mut self, given: &mut Substitution, seen: &mut HashSet<Symbol>) -> Result<()> {
        let (name, variable) = self.free_variable()?;
        if !seen.insert(variable) {
            return Err(name.error("this link replaces {} twice"));
        }
        self.tokens.expect(Lexeme::Assign, "':='")?;
        let is_schematic =
            |reader: &Self, v| !reader.proof.terms.declaration(v).arguments.is_empty();
        if !is_schematic(self, variable) {
            let term = self.expression_of(self.proof.terms.declaration(variable).sort)?;
            given.terms.push((variable, term));
            return Ok(());
        }
        let (name, other) = self.free_variable()?;
        if !is_schematic(self, other) {
            return Err(name.error("a schematic variable is replaced by another, and {} is none"));
        }
        given.schematic.push((variable, other));
        Ok(())
    }

    fn free_variable(&mut self) -> Result<(Name<'a>, Symbol)> {
        let name = self.tokens.name("a variable")?;
        match self.scope.global(&name.text) {
            Some(&Global::Symbol(v)) if self.proof.terms.declaration(v).role == Role::Variable => {
                Ok((name, v))
            }
            _ => Err(name.error("{} is not declared as a var")),
        }
    }

    pub(super) fn skip_proof(&mut self) -> Result<()> {
        if !self.tokens.take(Lexeme::By) {
            return self.skip_group(Lexeme::OpenBrace, Lexeme::CloseBrace);
        }
        self.tokens.take_word("link");
        self.tokens.label("a rule")?;
        self.skip_group(Lexeme::Open, Lexeme::Close)?;
        self.skip_group(Lexeme::OpenSquare, Lexeme::CloseSquare)
    }

    /// Skips brackets of one kind with all that they hold, if they come next.
    pub(super) fn skip_group(&mut self, open: Lexeme, close: Lexeme) -> Result<()> {
        let mut depth = usize::from(self.tokens.take(open));
        let opening = self.tokens.last();
        while depth > 0 {
            match self.tokens.kind() {
                Lexeme::End => return Err(Failure::rejected("this is never closed").at(opening)),
                kind if kind == open => depth += 1,
                kind if kind == close => depth -= 1,
                _ => {}
            }
            self.tokens.advance();
        }
        Ok(())
    }
}
