//! Schemata with `case` or `and`. Each case is checked as its user wrote it, and becomes a lemma
//! that assumes what its recursive links give. `descent` then proves those assumptions.

use hashbrown::HashMap;
use silk_certs::{Label, spell_name};
use silk_kernel::{Statement, Term};

use super::descent::{self, ProvedCase};
use super::hypothesis::{CaseLinks, MemberClosure};
use super::{BlockSetting, LineChecker, RecursiveLinks};
use crate::error::{At, Failure, MOST_ERRORS, Result};
use crate::proof::Derived;
use crate::read::silk::pattern::{CasePattern, missing_case, overlap, show_patterns};
use crate::read::silk::script::{Axioms, FamilyMember, PatternCase, ScriptFamily, assuming};

/// These are the cases of the calculus, so a single schema with them needs no detour.
const BASE_AND_STEP: [CasePattern; 2] = [CasePattern::numeral(0), CasePattern::at_least(1)];

impl LineChecker<'_> {
    /// Gives each member its group.
    pub(super) fn family(&mut self, family: &ScriptFamily, axioms: &Axioms) -> Result<()> {
        let ScriptFamily { members, is_whole } = family;
        let mut failures = Vec::new();
        for member in members.iter().filter(|_| *is_whole) {
            failures.extend(self.require_partition(member).err());
        }
        let closures = members.iter().map(|m| MemberClosure::new(&mut self.proof.terms, &m.fact));
        let closures = closures.collect::<Result<Vec<_>>>()?;
        let is_plain = |case: &PatternCase| matches!(case.patterns[..], [only] if BASE_AND_STEP.contains(&only));
        let plain = (members.len() == 1 && members[0].cases.iter().all(is_plain))
            .then(|| assuming(axioms.all(), &members[0].fact.stated));

        let mut ends = Vec::new();
        for (number, member) in members.iter().enumerate() {
            for case in &member.cases {
                if failures.len() > MOST_ERRORS
                    || failures.last().is_some_and(Failure::is_exhaustion)
                {
                    break;
                }
                let links = CaseLinks { members: &closures, member: number, case };
                let invariant = plain.as_ref().filter(|_| case.patterns[0].has_variable);
                match self.pattern_case(links, axioms, invariant) {
                    Ok(end) => ends.extend(end.map(|end| (links, end))),
                    Err(failure) => failures.push(failure),
                }
            }
        }
        Failure::unless_any(failures)?;
        if !is_whole {
            return Ok(());
        } else if let Some(statement) = plain {
            ends.sort_by_key(|(links, _)| links.case.patterns[0].has_variable);
            let ([base, step], fact) = ([0, 1].map(|at| ends[at].1.clone()), &members[0].fact);
            fact.set_group(self.proof.add_schema(fact.label.clone(), statement, base, step)?);
            return Ok(());
        }

        let mut proved = Vec::new();
        for (links @ CaseLinks { member, case, .. }, end) in ends {
            let group = self.case_lemma(links, end).at(&case.span)?;
            proved.push(ProvedCase { member, patterns: &case.patterns, group });
        }
        self.hidden.clear();
        let ends = descent::prove(self.proof, &closures, &proved)?;
        for (FamilyMember { fact, .. }, end) in members.iter().zip(ends) {
            let statement = assuming(axioms.all(), &fact.stated);
            fact.set_group(self.proof.add_lemma(fact.label.clone(), statement, end)?);
        }
        Ok(())
    }

    /// Each tuple of numbers must match exactly one case.
    fn require_partition(
        &mut self,
        FamilyMember { fact, span, cases }: &FamilyMember,
    ) -> Result<()> {
        let (terms, names) = (&mut self.proof.terms, &fact.label.parameters);
        for (number, case) in cases.iter().enumerate() {
            terms.spend(number * case.patterns.len())?;
            for earlier in &cases[..number] {
                if let Some(common) = overlap(&earlier.patterns, &case.patterns) {
                    let (earlier, later) = (&earlier.title, &case.title);
                    let common = show_patterns(&common, names);
                    let message = format!("'{earlier}' and '{later}' overlap: both cover {common}");
                    return Err(Failure::rejected(message).at(case.span.clone()));
                }
            }
        }
        let patterns = Vec::from_iter(cases.iter().map(|case| &case.patterns[..]));
        let Some(missing) = missing_case(terms, &patterns, &[])? else { return Ok(()) };
        let (name, missing) = (spell_name(&fact.label.name), show_patterns(&missing, names));
        let failure = Failure::rejected(format!("{name} lacks 'case {missing}'"));
        Err(failure.note("the cases of a schema must cover all numbers").at(span.clone()))
    }

    fn pattern_case(
        &mut self,
        links: CaseLinks,
        axioms: &Axioms,
        invariant: Option<&Statement>,
    ) -> Result<Option<Derived>> {
        let (case, name) = (links.case, &links.members[links.member].fact.label.name);
        self.proof.terms.parameter_names.clone_from(&case.names);
        let setting = BlockSetting {
            axioms,
            invariant,
            recursion: Some(RecursiveLinks::Cases(links)),
            parameters: case.names.len() as u32,
            is_under_induction: false,
        };
        let title = format!("'{}'", case.title);
        self.whole_case(&case.proof, setting, &case.goal, &title, name)
    }

    /// The parameters that have no pattern become variables, so that they can be bound.
    fn case_lemma(&mut self, links: CaseLinks, end: Derived) -> Result<u32> {
        let member = &links.members[links.member];
        let pairs = member.parameters.iter().copied().zip(member.eigenvariables.iter().copied());
        let images: HashMap<Term, Term> = pairs.skip(links.case.patterns.len()).collect();
        let end = self.with_hypotheses_shown(end, &images)?;
        let group = self.proof.add_lemma(Label::default(), end.statement(), end)?;
        self.proof.groups[group as usize].is_optional = true;
        Ok(group)
    }
}
