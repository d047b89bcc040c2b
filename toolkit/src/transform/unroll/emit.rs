//! Writes the instances of a plan, each after those that it links to.

use std::io::Write;
use std::mem::ManuallyDrop;

use hashbrown::HashMap;
use silk_certs::{Encoder, Hash, Kind, Label};
use silk_kernel::{Base, Leaf, Rule, Side, Statement, Step, Term};

use super::calls::Calls;
use super::inputs::TemplateInput;
use super::plan::{REPORT_EVERY, UnrollPlan, require_size, word};
use super::recipe::Recipe;
use super::template::Instruction;
use crate::Options;
use crate::error::Result;
use crate::proof::with_terms;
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
}

pub(super) fn write(
    terms: &mut Terms,
    plan: UnrollPlan,
    (statement, parameters): (Statement, &[Term]),
    label: Option<Label>,
    output: impl Write,
    options: &Options,
) -> Result<Hash> {
    let encoder = Encoder::new(output, Kind::Lk);
    let (values, places, shelf, shelved, inferences) = Default::default();
    let mut emitter = Emitter {
        terms,
        plan: &plan,
        options,
        encoder,
        calls: Calls::new(),
        values,
        places,
        shelf,
        shelved,
        inferences,
    };
    let mut frames = vec![emitter.frame(0)];
    while let Some(frame) = frames.last_mut() {
        match emitter.resume(frame)? {
            Some(target) => frames.push(emitter.frame(target)),
            None => drop(frames.pop()),
        }
    }
    // Now the calls in the statement follow those that the last level has just made.
    let statement = emitter.instance_of(&statement, parameters)?;
    emitter.step(&Step::ClBc(Box::new(Base::Plain(statement))))?;
    emitter.step(&Step::ClLke)?;
    label.map_or(Ok(()), |label| emitter.encoder.label(&label))?;
    Ok(emitter.encoder.finish()?.1)
}

impl<W: Write> Emitter<'_, W> {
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
            self.carry_out(instruction, values as usize, frame.places as usize)?;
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

    fn carry_out(&mut self, instruction: Instruction, values: usize, places: usize) -> Result<()> {
        let value = |slot| self.values[values + slot as usize];
        match instruction {
            Instruction::Axiom(formula) => self.leaf(Leaf::Axiom(value(formula))),
            Instruction::True => self.leaf(Leaf::True),
            Instruction::False => self.leaf(Leaf::False),
            Instruction::Rule(rule, slots, may_rewrite) => {
                let [formula, witness] = slots.map(value);
                may_rewrite.map_or(Ok(()), |side| self.undo_redexes(side, formula, witness))?;
                self.infer(Step::Rho(with_terms(rule, formula, witness)))
            }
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
        let rule = if side == Side::Left { Rule::RewriteLeft } else { Rule::RewriteRight };
        if normal == instance { Ok(()) } else { self.infer(Step::Rho(rule(instance, normal))) }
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
        self.infer(if self.inferences == 0 { Step::Ax1R(leaf) } else { Step::Ax2R(leaf) })
    }

    #[inline(always)]
    fn infer(&mut self, step: Step) -> Result<()> {
        // An inference of LK owns nothing, so the call that would drop it is wasted.
        let step = ManuallyDrop::new(step);
        self.inferences += 1;
        if self.inferences.is_multiple_of(REPORT_EVERY) {
            self.options.report(
                "unrolling",
                self.inferences,
                self.plan.inferences.max(self.inferences),
            );
        }
        // The plan can't know how many ℰ steps are still needed.
        require_size(self.inferences, self.options)?;
        self.step(&step)
    }

    #[inline(always)]
    fn step(&mut self, step: &Step) -> Result<()> {
        Ok(self.encoder.step(&self.terms.store, self.terms.names(), step)?)
    }
}
