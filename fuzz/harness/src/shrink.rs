//! Makes a finding small: first its input, and then the proof that the input stands for.

use std::collections::HashSet;

use silk_certs::{MAGIC, Op};
use silk_kernel::{Head, Sort, Symbol};

use crate::dice::spelled_out;
use crate::expr::Expr;
use crate::reference::examine;
use crate::script::{Leaf, Place, Script, Step};
use crate::{Finding, Tally, Target};

/// A run of more steps is dropped only with its whole group.
const LONGEST_RUN: usize = 24;

/// A smaller input that breaks the same property, with the target that it is for and its finding.
/// Where it can, that input is a certificate or a text. `None` if the input breaks nothing.
pub fn shrink(target: Target, input: &[u8]) -> Option<(Target, Vec<u8>, Finding)> {
    let (target, input) = match target.delegate(input) {
        (Target::Differential, _) => (target, input.into()),
        delegated => delegated,
    };
    let input = &input[..];
    let finding = |target: Target, input: &[u8]| target.run(input, &mut Tally::default()).err();
    let property = finding(target, input)?.property;
    let fails =
        |target, input: &[u8]| finding(target, input).is_some_and(|it| it.property == property);

    let reader = if target == Target::Differential { Target::Certificate } else { target };
    let as_file = |input: &[u8]| target.file(input).filter(|file| fails(reader, file));
    let (target, smallest) = match as_file(input) {
        Some(file) if file.starts_with(&MAGIC) => {
            (reader, shrink_certificate(file, &|file| fails(reader, file)))
        }
        Some(text) => (reader, shrink_bytes(text, &|text| fails(reader, text))),
        None => {
            let choices = Some(spelled_out(input)).filter(|choices| fails(target, choices));
            (target, shrink_bytes(choices.unwrap_or(input.to_vec()), &|it| fails(target, it)))
        }
    };
    finding(target, &smallest).map(|finding| (target, smallest, finding))
}

/// Drops or zeroes ever shorter runs of bytes.
fn shrink_bytes(mut best: Vec<u8>, fails: &dyn Fn(&[u8]) -> bool) -> Vec<u8> {
    let is_text = str::from_utf8(&best).is_ok();
    loop {
        let before = best.clone();
        for length in (0..=best.len().max(1).ilog2()).rev().map(|power| 1 << power) {
            for start in (0..best.len()).step_by(length).rev() {
                let run = start.min(best.len())..best.len().min(start + length);
                let (mut shorter, mut simpler) = (best.clone(), best.clone());
                shorter.drain(run.clone());
                simpler[run].fill(0);
                if fails(&shorter) {
                    best = shorter;
                } else if !is_text && simpler != best && fails(&simpler) {
                    best = simpler;
                }
            }
        }
        if best == before {
            return best;
        }
    }
}

fn shrink_certificate(mut best: Vec<u8>, fails: &dyn Fn(&[u8]) -> bool) -> Vec<u8> {
    let Some(mut script) = examine(&best).script else {
        let shrunk = shrink_bytes(best, &|bytes| bytes.starts_with(&MAGIC) && fails(bytes));
        return Target::Certificate.file(&shrunk).unwrap_or(shrunk);
    };
    loop {
        let candidates = simpler_scripts(&script).map(|script| (script.certificate(), script));
        let found = { candidates }.find(|(bytes, _)| bytes.len() < best.len() && fails(bytes));
        match found {
            Some(smaller) => (best, script) = smaller,
            None => return best,
        }
    }
}

fn simpler_scripts(script: &Script) -> impl Iterator<Item = Script> {
    let Script { theory, steps, .. } = script;
    let groups = steps.iter().filter(|step| matches!(step, Step::Leaf(Place::NewGroup, _))).count();
    let groups = (0..groups as u32).map(|group| without_group(script, group));
    let symbols =
        (0..theory.symbols.len() as u32).rev().map(|it| without_symbol(script, Symbol(it)));

    let mut seen = HashSet::new();
    let mut terms: Vec<&Expr> = script.terms().flat_map(Expr::parts).collect();
    terms.retain(|&term| !term.children().is_empty() && seen.insert(term));
    let terms = terms.into_iter().flat_map(move |old| {
        let simplest = match theory.sort(old) {
            Sort::Prop => Head::True,
            Sort::Nat => Head::Zero,
            Sort::Ind => Head::Apply(Symbol(0)),
        };
        [Expr::leaf(simplest)].into_iter().chain(old.children().to_vec()).map(move |new| {
            script.map(|term| term.replace(&mut |part, _| (part == old).then(|| new.clone())))
        })
    });

    let runs = (1..=LONGEST_RUN)
        .flat_map(|length| (length..=steps.len()).map(move |end| end - length..end));
    let runs = runs.map(|run| {
        let mut script = script.clone();
        script.steps.drain(run);
        script
    });
    let equations = theory.symbols.iter().enumerate().flat_map(move |(symbol, declaration)| {
        (0..declaration.equations.len()).map(move |number| {
            let mut script = script.clone();
            script.theory.symbols[symbol].equations.remove(number);
            script
        })
    });
    groups.chain(symbols).chain(equations).chain(terms).chain(runs)
}

fn without_group(script: &Script, dropped: u32) -> Script {
    let (mut steps, mut opened, mut focus) = (script.steps.clone(), 0, 0);
    steps.retain_mut(|step| {
        match *step {
            Step::Leaf(Place::NewGroup, _) => (focus, opened) = (opened, opened + 1),
            Step::Numbered(Op::Focus, group) => focus = group,
            _ => {}
        }
        if let Step::Numbered(Op::Focus, group) | Step::Leaf(_, Leaf::Link(group, _)) = step {
            *group -= u32::from(*group > dropped);
        }
        focus != dropped
    });
    Script { theory: script.theory.clone(), steps, ..*script }
}

/// Unchanged if a term holds the symbol.
fn without_symbol(script: &Script, dropped: Symbol) -> Script {
    let mut others = script.clone();
    others.theory.symbols.remove(dropped.0 as usize);
    if others.terms().any(|term| term.mentions(Head::Apply(dropped))) {
        return script.clone();
    }
    for step in &mut others.steps {
        if let Step::Leaf(_, Leaf::Link(_, by) | Leaf::SelfLink(by)) = step {
            by.terms.retain(|pair| pair.0 != dropped);
            by.schematic.retain(|pair| pair.0 != dropped && pair.1 != dropped);
        }
    }
    others.rename(&|symbol| Symbol(symbol.0 - u32::from(symbol > dropped)))
}

#[cfg(test)]
mod tests {
    use silk_certs::{Cause, verify};
    use silk_kernel::Error;

    use super::*;

    #[test]
    fn certificates_shrink_and_keep_their_fault() {
        let fails = |bytes: &[u8]| {
            let cause = verify(bytes, crate::judge::limits()).err().map(|failure| failure.cause);
            matches!(cause, Some(Cause::Kernel(Error::NotFresh(_), _)))
        };
        let certificates = (0..).map(|seed| crate::mixed_certificate(seed).0);
        for large in certificates.filter(|it| (400..600).contains(&it.len()) && fails(it)).take(2) {
            let small = shrink_certificate(large.clone(), &fails);
            assert!(fails(&small) && 2 * small.len() < large.len(), "{} bytes", small.len());
        }
    }

    #[test]
    fn a_text_shrinks_to_what_matters() {
        let fails = |text: &[u8]| text.contains(&b'(') && text.contains(&b'|');
        assert_eq!(shrink_bytes(b"lemma a: P(x) |- P(x)".to_vec(), &fails).len(), 2);
    }
}
