//! Definitions that `and def` joins.

use silk_kernel::{Equation, EquationFault, Error, Role};

use super::SilkParser;
use super::declaration::DefinitionHeader;
use super::scope::Global;
use super::tokens::Lexeme;
use crate::error::{At, Result};
use crate::read::silk::transfer::splits_individuals;
use crate::terms::{MutualMember, require_valid_name};

const EQUAL_ARGUMENTS: &str = "with 'and def' a call may also keep all its arguments, unless such \
                               calls lead back to where they began";

impl<'a> SilkParser<'a> {
    pub(super) fn definition(&mut self) -> Result<()> {
        // An equation may use a later member, so all the headers are read first.
        let mut skimmed = vec![(self.definition_header()?, self.tokens.clone())];
        while self.skip_group(Lexeme::OpenBrace, Lexeme::CloseBrace).is_ok() {
            let refusal = self.misplaced_recursion().filter(|_| !self.proof.terms.uses_open_links);
            if !self.take_and("def") {
                break;
            }
            refusal.map_or(Ok(()), Err)?;
            skimmed.push((self.definition_header()?, self.tokens.clone()));
        }
        if let [(header, start)] = &skimmed[..] {
            self.tokens = start.clone();
            return self.single_definition(header);
        }

        let mut members = Vec::new();
        for (DefinitionHeader { name, arguments, sort }, _) in &skimmed {
            require_valid_name(&name.text).at(&name.span)?;
            self.scope.reserve_global(name)?;
            self.admit_name(name)?;
            let (terms, stem) = (&mut self.proof.terms, format!("{}:stand-in", name.text));
            terms.take_name_from_library(&name.text);
            let stand_in = terms.fresh_symbol(&stem, Role::Uninterpreted, arguments, *sort)?;
            let member = MutualMember { name: &name.text, stand_in };
            members.push(member);
            terms.common_sorts(&[members[0], member]).at(&name.span)?;
        }
        let mut written = Vec::new();
        for ((header, start), member) in skimmed.iter().zip(&members) {
            for ((other, _), member) in skimmed.iter().zip(&members) {
                self.scope.add_inner(&other.name, Global::Symbol(member.stand_in))?;
            }
            self.tokens = start.clone();
            let own = self.equations(&header.name, member.stand_in)?;
            if let Some(first) =
                own.iter().find(|w| splits_individuals(&self.proof.terms, &w.equation))
            {
                self.admit_individual_pattern(member.name, first.left.clone())?;
            }
            written.extend(own);
        }
        let equations: Vec<Equation> = written.iter().map(|w| w.equation).collect();
        let symbols =
            self.proof.terms.define_together(&members, &equations).map_err(|failure| {
                let grows = matches!(
                    failure.kernel_error(),
                    Some(Error::Equation(_, EquationFault::NotDecreasing))
                );
                let failure =
                    self.explain_definition(failure, &written).at(skimmed[0].0.name.span.clone());
                if grows { failure.note(EQUAL_ARGUMENTS) } else { failure }
            })?;
        skimmed.iter().zip(symbols).try_for_each(|((DefinitionHeader { name, .. }, _), symbol)| {
            self.scope.add_global(&name.text, Global::Symbol(symbol)).at(&name.span)
        })
    }
}
