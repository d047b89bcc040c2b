//! Writes the instances of a plan, each after those that it links to.

use std::io::{self, ErrorKind, Write};
use std::mem::ManuallyDrop;

use hashbrown::HashMap;
use silk_certs::{Encoder, Hash, Kind, Label, Version};
use silk_kernel::{Base, Leaf, Rule, Side, Statement, Step, Term};

use super::calls::Calls;
use super::inputs::{TemplateInput, substitution};
use super::plan::{GroupInstance, REPORT_EVERY, UnrollPlan, require_size, word};
use super::recipe::Recipe;
use super::template::{Instruction, Replacement};
use crate::Options;
use crate::error::Result;
use crate::proof::{Group, Proof, with_terms};
use crate::terms::Terms;

/// An instance that is being written.
struct EmitFrame {
    instance: u32,
    next_instruction: u32,
    /// Where its part of `Emitter::values` starts, once it has computed them.
    values: Option<u32>,
    /// Where its part of `Emitter::places` starts.
    places: u32,
}

struct Emitter<'a, W> {
    terms: &'a mut Terms,
    groups: &'a [Group],
    /// For each group that is kept, its number in the certificate.
    numbers: Vec<u32>,
    plan: &'a UnrollPlan,
    options: &'a Options,
    encoder: Encoder<W>,
    calls: Calls,
    values: Vec<Term>,
    /// The places on the shelf of the lines that the frames share.
    places: Vec<u32>,
    /// For each shared instance that has been written: its place, and the uses that it has left.
    shelf: HashMap<u32, (u32, u32)>,
    shelved: u32,
    inferences: u64,
    /// Whether the encoder has refused a step, as version 1 does with an identity.
    is_unsupported: bool,
}

/// What is to be written.
pub(super) struct Emission<'a> {
    pub(super) plan: &'a UnrollPlan,
    /// A numeral for each parameter of the theorem.
    pub(super) parameters: &'a [Term],
    pub(super) label: Option<Label>,
}

impl Emission<'_> {
    pub(super) fn kind(&self) -> Kind {
        if self.plan.open_links == 0 { Kind::Lk } else { Kind::Silk }
    }

    /// The first version that holds the instance. It stands at the start of the output, and a
    /// definition may or may not unfold to an identity. So only a trial can tell, which ends at the
    /// first identity.
    pub(super) fn version(&self, proof: &mut Proof, options: &Options) -> Result<Version> {
        if self.plan.open_links > 0 {
            return Ok(Version::Two);
        } else if !proof.terms.uses_identity {
            return Ok(Version::One);
        }
        let work = proof.terms.store.remaining().work;
        let mut trial =
            Emitter::new(proof, self.plan, Encoder::new(io::sink(), Kind::Lk), options)?;
        let version = match trial.theorem(self.parameters) {
            Err(_) if trial.is_unsupported => Version::Two,
            outcome => outcome.map(|()| Version::One)?,
        };
        proof.terms.store.remaining().work = work;
        Ok(version)
    }

    pub(super) fn write(
        &self,
        proof: &mut Proof,
        version: Version,
        output: impl Write,
        options: &Options,
    ) -> Result<Hash> {
        let encoder = Encoder::with_version(output, self.kind(), version);
        let mut emitter = Emitter::new(proof, self.plan, encoder, options)?;
        emitter.theorem(self.parameters)?;
        self.label.as_ref().map_or(Ok(()), |label| emitter.encoder.label(label))?;
        Ok(emitter.encoder.finish()?.1)
    }
}

impl<'a, W: Write> Emitter<'a, W> {
    /// Writes the groups that the kept links need, as they are.
    fn new(
        proof: &'a mut Proof,
        plan: &'a UnrollPlan,
        mut encoder: Encoder<W>,
        options: &'a Options,
    ) -> Result<Self> {
        let kept = proof.groups_needed_by(|group| plan.keeps_link_to(group));
        let numbers = proof.write_groups(&kept, &mut encoder)?;
        let (values, places, shelf, shelved, inferences, is_unsupported) = Default::default();
        Ok(Emitter {
            terms: &mut proof.terms,
            groups: &proof.groups,
            numbers,
            plan,
            options,
            encoder,
            calls: Calls::new(),
            values,
            places,
            shelf,
            shelved,
            inferences,
            is_unsupported,
        })
    }

    fn theorem(&mut self, parameters: &[Term]) -> Result<()> {
        let mut frames = vec![self.frame(0)];
        while let Some(frame) = frames.last_mut() {
            match self.resume(frame)? {
                Some(target) => frames.push(self.frame(target)),
                None => drop(frames.pop()),
            }
        }
        // Now the calls in the statement follow those that the last level has just made.
        let theorem = self.groups.last().expect("a finished proof has a group");
        let statement = self.instance_of(&theorem.statement, parameters)?;
        self.step(&Step::ClBc(Box::new(Base::Plain(statement))))?;
        self.step(&Step::ClLke)
    }

    fn frame(&self, instance: u32) -> EmitFrame {
        EmitFrame { instance, next_instruction: 0, values: None, places: self.places.len() as u32 }
    }

    /// Writes on until the frame is done, or needs an instance that is not written yet.
    fn resume(&mut self, frame: &mut EmitFrame) -> Result<Option<u32>> {
        let plan = self.plan;
        let instance = &plan.instances[frame.instance as usize];
        let template = plan.template(instance.case);
        while let Some(&instruction) = template.instructions.get(frame.next_instruction as usize) {
            frame.next_instruction += 1;
            if let Instruction::Link(link) = instruction {
                let target = plan.targets[(instance.targets + link) as usize];
                if plan.instances[target as usize].uses == 1 || !self.reuse(target)? {
                    return Ok(Some(target));
                }
                continue;
            }
            // Most cases start with a link, so their terms are made in the order that they are used.
            let values = match frame.values {
                Some(values) => values,
                None => {
                    let values = *frame.values.insert(word(self.values.len())?);
                    template.formulas.evaluate(
                        self.terms,
                        &mut self.calls,
                        &plan.given[instance.given as usize..],
                        &mut self.values,
                    )?;
                    values
                }
            };
            self.carry_out(instruction, instance, values as usize, frame.places as usize)?;
        }
        self.values.truncate(frame.values.map_or(self.values.len(), |start| start as usize));
        self.places.truncate(frame.places as usize);
        if instance.uses > 1 {
            let place = self.shelve()?;
            self.shelf.insert(frame.instance, (place, instance.uses));
            self.reuse(frame.instance)?;
        }
        Ok(None)
    }

    fn carry_out(
        &mut self,
        instruction: Instruction,
        instance: &GroupInstance,
        values: usize,
        places: usize,
    ) -> Result<()> {
        let value = |slot| self.values[values + slot as usize];
        match instruction {
            Instruction::Axiom(formula) => self.leaf(Leaf::Axiom(value(formula))),
            Instruction::Reflexivity(identity) => self.leaf(Leaf::Reflexivity(value(identity))),
            Instruction::True => self.leaf(Leaf::True),
            Instruction::False => self.leaf(Leaf::False),
            Instruction::Rule(rule, slots, may_rewrite) => {
                let [formula, witness] = slots.map(value);
                may_rewrite.map_or(Ok(()), |side| self.undo_redexes(side, formula, witness))?;
                self.infer(Step::Rho(with_terms(rule, formula, witness)))
            }
            Instruction::Replace(replacement) => self.replace(replacement, values),
            Instruction::KeptLink(group) => self.kept_link(group as usize, instance),
            Instruction::Shelve => self.shelve().map(|place| self.places.push(place)),
            Instruction::Copy(place) => {
                self.infer(Step::Copy(self.places[places + place as usize]))
            }
            Instruction::Unshelve(place) => {
                self.step(&Step::Unshelve(self.places[places + place as usize]))
            }
            Instruction::Link(_) => unreachable!("the caller follows links"),
        }
    }

    /// The premise of a quantifier rule is in normal form, but the rule needs the plain instance.
    fn undo_redexes(&mut self, side: Side, formula: Term, witness: Term) -> Result<()> {
        let instance = self.terms.store.instantiate(formula, witness)?;
        let normal = self.terms.store.normalize(instance)?;
        self.rewrite(side, normal, instance)
    }

    /// Either term may make a redex in its places, so ℰ steps may be needed before and after.
    #[inline(never)]
    fn replace(&mut self, replacement: Replacement, values: usize) -> Result<()> {
        let Replacement { side, identity, places, is_backward } = replacement;
        let [identity, places] = [identity, places].map(|slot| self.values[values + slot as usize]);
        let [s, t] = self.terms.as_identity(identity).expect("no equation rewrites an identity");
        let (from, to) = if is_backward { (t, s) } else { (s, t) };
        self.undo_redexes(side, places, from)?;
        let new = self.terms.store.instantiate(places, to)?;
        let rule = if side == Side::Left { Rule::SubstituteLeft } else { Rule::SubstituteRight };
        self.infer(Step::Rho(rule(new, identity, places)))?;
        self.normalize(side, new)
    }

    /// The link, and the ℰ steps that bring its sequent into normal form.
    #[inline(never)]
    fn kept_link(&mut self, group: usize, instance: &GroupInstance) -> Result<()> {
        let given = &self.plan.given[instance.given as usize..];
        let by = substitution(self.terms, &self.plan.inputs[group], given)?;
        let sequent = self.terms.store.substitute_open(&self.groups[group].statement, &by)?;
        let link = self.placed(Leaf::Link(self.numbers[group], Box::new(by)));
        self.count_inference()?;
        self.step(&link)?;
        sequent.formulas().try_for_each(|(side, formula)| self.normalize(side, formula))
    }

    fn normalize(&mut self, side: Side, formula: Term) -> Result<()> {
        let normal = self.terms.store.normalize(formula)?;
        self.rewrite(side, formula, normal)
    }

    fn rewrite(&mut self, side: Side, old: Term, new: Term) -> Result<()> {
        let rule = if side == Side::Left { Rule::RewriteLeft } else { Rule::RewriteRight };
        if old == new { Ok(()) } else { self.infer(Step::Rho(rule(new, old))) }
    }

    /// The normal form of the statement, with these numerals for its parameters.
    fn instance_of(&mut self, statement: &Statement, parameters: &[Term]) -> Result<Statement> {
        let given =
            (0..word(parameters.len())?).map(|number| (TemplateInput::Parameter(number), number));
        let formulas = statement.formulas().map(|(_, formula)| formula).collect();
        let (recipe, slots) = Recipe::new(self.terms, formulas, &given.collect())?;
        let mut values = Vec::new();
        recipe.evaluate(self.terms, &mut self.calls, parameters, &mut values)?;
        let side = |side: &[Term]| side.iter().map(|f| values[slots[f] as usize]).collect();
        Ok(Statement { left: side(&statement.left), right: side(&statement.right) })
    }

    /// Takes the instance from the shelf, if it is there.
    fn reuse(&mut self, instance: u32) -> Result<bool> {
        let Some((place, uses)) = self.shelf.get_mut(&instance) else { return Ok(false) };
        *uses -= 1;
        match (*place, *uses) {
            (place, 0) => self.step(&Step::Unshelve(place))?,
            (place, _) => self.infer(Step::Copy(place))?,
        }
        Ok(true)
    }

    fn shelve(&mut self) -> Result<u32> {
        self.step(&Step::Shelve)?;
        self.shelved += 1;
        Ok(self.shelved - 1)
    }

    fn leaf(&mut self, leaf: Leaf) -> Result<()> {
        self.infer(self.placed(leaf))
    }

    #[inline(always)]
    fn placed(&self, leaf: Leaf) -> Step {
        if self.inferences == 0 { Step::Ax1R(leaf) } else { Step::Ax2R(leaf) }
    }

    #[inline(always)]
    fn infer(&mut self, step: Step) -> Result<()> {
        // An inference of LK owns nothing, so the call that would drop it is wasted.
        let step = ManuallyDrop::new(step);
        self.count_inference()?;
        self.step(&step)
    }

    #[inline(always)]
    fn count_inference(&mut self) -> Result<()> {
        self.inferences += 1;
        if self.inferences.is_multiple_of(REPORT_EVERY) {
            self.options.report(
                "unrolling",
                self.inferences,
                self.plan.inferences.max(self.inferences),
            );
        }
        // The plan can't know how many ℰ steps are still needed.
        require_size(self.inferences, self.options)
    }

    #[inline(always)]
    fn step(&mut self, step: &Step) -> Result<()> {
        let outcome = self.encoder.step(&self.terms.store, self.terms.names(), step);
        Ok(outcome.inspect_err(|e| self.is_unsupported = e.kind() == ErrorKind::Unsupported)?)
    }
}
