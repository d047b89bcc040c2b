//! A text that is being edited: read as far as it can be, and not yet checked.

use std::rc::Rc;

use hashbrown::HashMap;
use silk_certs::{Claim, spell_name};

use super::check::{self, Completeness};
use super::heading::headings;
use super::memory::{Digest, Memory, WantedLine, Watch, digest};
use super::parse::{self, Proofs, Word, words};
use super::script::{Event, Import, Script, ScriptClaim, ScriptFile, ScriptLine};
use crate::Options;
use crate::error::{Diagnostic, Result, Source, Span};
use crate::proof::{FoundProof, Proof};

pub(crate) struct Draft<'a> {
    source: &'a Source,
    options: &'a Options,
    proof: Proof,
    script: Script,
    reading: Result<()>,
}

/// One of the texts whose names a draft sees.
#[derive(Clone, Copy)]
pub(crate) struct DraftText<'a> {
    pub(crate) source: &'a Source,
    pub(crate) items: &'a [Span],
    pub(crate) is_library: bool,
}

type DraftOutcome = std::result::Result<Option<Proof>, Diagnostic>;

/// How a draft is checked.
pub(crate) struct Review<'a> {
    pub(crate) memory: &'a Memory,
    /// Whether the memory is only filled, and not asked.
    pub(crate) is_afresh: bool,
    /// The line whose proof is to be returned.
    pub(crate) wanted: Option<Span>,
}

impl<'a> Draft<'a> {
    pub(crate) fn read(source: &'a Source, options: &'a Options) -> Self {
        let mut proof = Proof::new(options.limits);
        let (script, reading) = parse::script(source, Proofs::Read, &mut proof, options);
        Draft { source, options, proof, script, reading }
    }

    /// The library, the imports, and last the draft's own.
    pub(crate) fn texts(&self) -> Vec<DraftText<'_>> {
        let library = self.script.arithmetic.iter().map(|(source, file)| (source, file, true));
        let imports = self.script.imports.iter().filter_map(|import| match import {
            Import::Text(source, file) => Some((source, file, false)),
            Import::Certificate(..) => None,
        });
        let all = library.chain(imports).chain([(self.source, &self.script.file, false)]);
        all.map(|(source, file, is_library)| DraftText { source, items: &file.items, is_library })
            .collect()
    }

    /// What the imports that are no `.silk` text give, written as such text.
    pub(crate) fn foreign_items(&self) -> Vec<String> {
        let (terms, mut items) = (&self.proof.terms, Vec::new());
        for import in &self.script.imports {
            let Import::Certificate(_, facts) = import else { continue };
            for (_, fact) in facts {
                let Ok(claim) = Claim::new(&terms.store, terms.names(), &fact.stated) else {
                    continue;
                };
                let (text, name) = (
                    claim.with_operators(true).text(&fact.label.parameters),
                    spell_name(&fact.label.name),
                );
                let parameters = match &fact.label.parameters[..] {
                    [] => String::new(),
                    names => format!("({})", names.join(", ")),
                };
                items.extend(text.declarations);
                items.push(format!("lemma {name}{parameters} : {}", text.sequent));
            }
        }
        items
    }

    /// Each with what it calls the parameters.
    fn own_lines(&self) -> impl Iterator<Item = (&[String], &ScriptLine)> {
        let claims = self.script.file.events.iter().filter_map(|event| match event {
            Event::Prove(claim) => Some(claim),
            _ => None,
        });
        let cases = claims.flat_map(ScriptClaim::all_cases);
        cases.flat_map(|(names, case)| case.lines.iter().map(move |line| (names, line)))
    }

    /// The lines of its proofs. A proof `by` a reason is one.
    pub(crate) fn lines(&self) -> impl Iterator<Item = Span> {
        self.own_lines().map(|(_, line)| line.span.clone())
    }

    /// What one of those lines proves, with its abbreviations expanded.
    pub(crate) fn sequent_of(&self, line: &Span) -> Option<String> {
        let (names, line) = self.own_lines().find(|entry| entry.1.span == *line)?;
        Some(self.proof.terms.show_sequent_over(&line.sequent, names))
    }

    /// All its errors, or else its proof, unless a part of that was recalled.
    pub(crate) fn check(mut self, review: Review) -> (DraftOutcome, Option<FoundProof>) {
        let wanted =
            review.wanted.clone().map(|span| Rc::new(WantedLine { span, found: None.into() }));
        let mut before =
            digest((self.foreign_items(), self.options.search_budget, self.options.paper));
        for import in &mut self.script.imports {
            if let Import::Text(source, file) = import {
                file.watch = Some(Box::new(watch(source, file, before, &review)));
                before = digest((before, &source.text));
            }
        }
        let own = watch(self.source, &self.script.file, before, &review);
        self.script.file.watch = Some(Box::new(Watch { wanted: wanted.clone(), ..own }));

        let Draft { source, options, mut proof, script, reading } = self;
        let outcome = match check::whole_script(script, reading, source, &mut proof, options) {
            Ok(Completeness::Whole) => Ok(Some(proof)),
            Ok(Completeness::PartlyRecalled) => Ok(None),
            Err(failure) => Err(failure.diagnose(&proof.terms, Some(source))),
        };
        (outcome, wanted.and_then(|wanted| wanted.found.take()))
    }
}

/// An item's digest covers its own text, the declarations of the names in it and in those, and what
/// bears on every proof: `use` lines, imports and axioms. So it leaves out other lemmas' proofs.
fn watch(source: &Source, file: &ScriptFile, imports: Digest, review: &Review) -> Watch {
    let (text, uses) = (&source.text, file.uses);
    let mut ambient = digest((imports, uses.identity, uses.open_links, uses.arithmetic));
    let (mut symbols, mut statements) = (HashMap::<String, Digest>::new(), HashMap::new());
    let mut items = Vec::new();
    for span in &file.items {
        let item = words(text, span.clone());
        let meaning = |words: &[Word], symbols: &HashMap<String, Digest>| {
            words.iter().fold(0, |so_far: Digest, word| {
                let meant = [&*word.text, word.unflipped()].map(|name| symbols.get(name));
                digest((so_far, &word.text, meant))
            })
        };
        let links = item.windows(2).filter(|pair| pair[0].is("link"));
        let links = Vec::from_iter(links.map(|pair| statements.get(&*pair[1].text).copied()));
        let whole = meaning(&item, &symbols);
        items.push((span.clone(), digest((ambient, &text[span.clone()], whole, links))));
        if item.first().is_some_and(|word| word.is("import") || word.is("axiom")) {
            ambient = digest((ambient, whole));
        }
        for heading in headings(&item) {
            let name = heading.name.text.to_string();
            match heading.keyword {
                _ if heading.is_statement() => {
                    statements.entry(name).or_insert(meaning(heading.stated, &symbols))
                }
                // The other names of the item make no difference to this one.
                "const" | "var" => {
                    let sort = heading.whole.iter().skip_while(|word| word.text != ":");
                    let own = (heading.keyword, Vec::from_iter(sort.map(|word| &word.text)));
                    symbols.entry(name).or_insert(digest(own))
                }
                _ => symbols.entry(name).or_insert(whole),
            };
        }
    }
    let (memory, is_afresh) = (review.memory.clone(), review.is_afresh);
    Watch { memory, is_afresh, items, statements, wanted: None }
}
