//! Turns the cases of a group into steps of SiLK, and weaves groups together.

use silk_certs::Op;
use silk_kernel::{Head, Side};

use super::Generator;
use super::derivation::Derivation;
use super::groups::Plan;
use crate::expr::{Expr, Sequent};
use crate::script::{Leaf, Place, Step};

/// The steps of one group so far.
struct Layout<'a> {
    plan: &'a Plan,
    steps: Vec<Step>,
    /// The places on the shelf that are in use. The last to be filled is the first to be emptied.
    shelf: Vec<u32>,
    shelved: u32,
}

impl Generator<'_, '_> {
    pub(super) fn lay_out(&mut self, plan: &Plan) -> Vec<Step> {
        let mut layout = Layout { plan, steps: vec![], shelf: vec![], shelved: 0 };
        self.base_case(&mut layout, &plan.statement);
        if self.dice.one_in(8) {
            self.another_base(&mut layout);
            layout.steps.push(Step::Bare(Op::CcR));
        }
        if let Some(step) = &plan.step {
            self.step_case(&mut layout, step);
        }
        layout.steps.push(Step::Bare(if plan.step.is_some() { Op::ClSc } else { Op::ClLke }));
        if let Step::Leaf(place, _) = &mut layout.steps[0] {
            *place = Place::NewGroup;
        }
        layout.steps
    }

    fn base_case(&mut self, layout: &mut Layout, statement: &Sequent) {
        for step in &layout.plan.base.steps {
            layout.push(step);
            if matches!(step, Step::Leaf(..)) && (layout.shelf.len() == 1 || self.scale.churn < 10)
            {
                for _ in 0..self.churn() {
                    layout.push(&Step::Bare(Op::Shelve));
                    layout.push(&Step::Numbered(Op::Unshelve, 0));
                }
            }
        }
        let mut statement = statement.clone();
        self.dice.shuffle(&mut statement);
        let op = if layout.plan.is_invariant { Op::ClBc } else { Op::ClBcPlain };
        layout.steps.push(Step::Base(op, statement));
    }

    fn another_base(&mut self, layout: &mut Layout) {
        if layout.plan.base.steps.len() < 12 && self.dice.one_in(4) {
            self.base_case(layout, &layout.plan.statement);
        } else {
            layout.steps.push(Step::Bare(Op::Br));
        }
    }

    /// Each leaf needs a pair with a closed base case. A `Base` among the steps supplies its own.
    fn step_case(&mut self, layout: &mut Layout, derivation: &Derivation) {
        let (mut has_spare, mut top_is_shelved) = (true, false);
        for step in &derivation.steps {
            match step {
                Step::Base(_, other) => self.base_case(layout, other),
                Step::Leaf(_, leaf) => {
                    if top_is_shelved {
                        self.base_case(layout, &layout.plan.statement);
                    } else if !has_spare {
                        self.another_base(layout);
                    }
                    layout.steps.push(Step::Leaf(Place::StepCase, leaf.clone()));
                }
                Step::Bare(Op::CcR) => layout.steps.push(Step::Bare(Op::CcL)),
                other => layout.push(other),
            }
            has_spare = matches!(step, Step::Base(..));
            top_is_shelved = matches!(step, Step::Bare(Op::Shelve));
        }
    }

    /// Takes turns among the groups whose next step links to nothing that is still open.
    pub(super) fn interleave(&mut self, groups: &[Vec<Step>]) -> Vec<Step> {
        let is_woven = self.dice.one_in(2);
        let mut rests: Vec<&[Step]> = groups.iter().map(Vec::as_slice).collect();
        let (mut steps, mut opened, mut focus) = (Vec::new(), Vec::new(), 0);
        loop {
            let is_ready = |&group: &usize| match rests[group].first() {
                Some(Step::Leaf(_, Leaf::Link(target, _))) => {
                    *target as usize == group || rests[*target as usize].is_empty()
                }
                step => step.is_some(),
            };
            let ready: Vec<usize> = (0..groups.len()).filter(is_ready).collect();
            let stays = ready.contains(&focus) && !(is_woven && self.dice.one_in(5));
            let Some(group) = (if stays { Some(focus) } else { self.dice.pick(&ready) }) else {
                return steps;
            };
            match opened.iter().position(|&other| other == group) {
                None => {
                    for _ in 0..if opened.is_empty() { 0 } else { self.churn() } {
                        opened.push(usize::MAX);
                        steps.extend(idle_group());
                    }
                    opened.push(group);
                }
                Some(number) if group != focus => {
                    steps.push(Step::Numbered(Op::Focus, number as u32))
                }
                Some(_) => {}
            }
            let mut step = rests[group][0].clone();
            if let Step::Leaf(_, Leaf::Link(target, _)) = &mut step {
                *target = opened.iter().take_while(|&&it| it != *target as usize).count() as u32;
            }
            steps.push(step);
            (focus, rests[group]) = (group, &rests[group][1..]);
            if rests[group].is_empty() && self.dice.one_in(2) {
                steps.push(Step::Bare(Op::Label));
            }
        }
    }
}

/// It only takes up a number.
fn idle_group() -> [Step; 3] {
    let claim = vec![(Side::Right, Expr::leaf(Head::True))];
    [
        Step::Leaf(Place::NewGroup, Leaf::True),
        Step::Base(Op::ClBcPlain, claim),
        Step::Bare(Op::ClLke),
    ]
}

impl Layout<'_> {
    fn push(&mut self, step: &Step) {
        self.steps.push(match step {
            Step::Bare(Op::Shelve) => {
                self.shelf.push(self.shelved);
                self.shelved += 1;
                step.clone()
            }
            Step::Numbered(Op::Copy, _) => {
                Step::Numbered(Op::Copy, self.shelf[self.shelf.len() - 1])
            }
            Step::Numbered(op, _) => Step::Numbered(*op, self.shelf.pop().expect("it was shelved")),
            _ => step.clone(),
        });
    }
}
