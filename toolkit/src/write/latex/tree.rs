//! Cuts a case into named parts that fit the page, and writes them.

use std::collections::VecDeque;

use silk_kernel::Leaf;

use super::LatexWriter;
use super::math::Math;
use super::sequent::{SequentBox, link_items};
use crate::error::Result;
use crate::write::display::{ShownInference, ShownLine};

/// A part has no more rows of sequents, so that two or three fit on a page.
const MOST_ROWS: usize = 18;
/// In ems, as `macros.tex` and bussproofs have them.
const PREMISE_GAP: f64 = 1.5;
const OVERHANG: f64 = 0.25;
const LABEL_GAP: f64 = 0.35;
/// Room beside a sequent for the label of a rule.
const LABEL_ROOM: f64 = 3.5;

/// How a premise stands in its conclusion's tree.
#[derive(Clone, Copy, PartialEq)]
enum TreeStanding {
    /// With all that is above it.
    Whole,
    /// Its sequent alone, under the name of its part. A leaf needs no part.
    Cut,
    /// The same, in rows of half a line.
    Narrow,
}

/// The size of a tree, and where its last sequent starts and ends.
#[derive(Clone, Copy)]
struct Extent {
    width: f64,
    start: f64,
    end: f64,
    rows: usize,
}

/// A line, ready to be set.
struct LineLayout {
    sequent: Vec<Math>,
    /// The sequent, for where it is cut off.
    cited: Vec<Math>,
    /// What stands over it, if it is a link.
    link: Option<Vec<Math>>,
    label: Math,
    is_run: bool,
    premises: Vec<(usize, TreeStanding)>,
    extent: Extent,
}

impl LineLayout {
    /// Reflexivity has a bar and a name, which an axiom has not.
    fn is_named_leaf(&self) -> bool {
        self.premises.is_empty() && !self.label.source.is_empty()
    }

    fn items(&self, standing: TreeStanding) -> &[Math] {
        if standing == TreeStanding::Whole { &self.sequent } else { &self.cited }
    }
}

impl Extent {
    fn of(block: &SequentBox) -> Self {
        let width = block.width + 2.0 * OVERHANG;
        Extent { width, start: 0.0, end: width, rows: block.rows }
    }

    fn beside(self, right: Extent) -> Self {
        let offset = self.width + PREMISE_GAP;
        Extent {
            width: offset + right.width,
            start: self.start,
            end: offset + right.end,
            rows: self.rows.max(right.rows),
        }
    }

    /// bussproofs centres a conclusion under the sequents of its premises.
    fn over(self, conclusion: &SequentBox, label: f64) -> Self {
        let below = Extent::of(conclusion);
        let start = (self.start + self.end - below.width) / 2.0;
        let (end, shift) = (start + below.width, (-start).max(0.0));
        let width = self.width.max(self.end.max(end) + LABEL_GAP + label) + shift;
        Extent { width, start: start + shift, end: end + shift, rows: self.rows + below.rows }
    }
}

impl LatexWriter<'_> {
    pub(super) fn trees(&mut self, group: usize, lines: &[ShownLine]) -> Result<()> {
        let plans = self.plan(group, lines)?;
        let mut numbers = vec![None; plans.len()];
        let mut waiting = VecDeque::from([plans.len() - 1]);
        while let Some(root) = waiting.pop_front() {
            if let Some(number) = numbers[root] {
                self.output.line(&format!("\\silklabel{{Part ${}$}}", part_name(number).source))?;
            }
            self.output.line("\\begin{silktree}")?;
            self.tree(&plans, (root, TreeStanding::Whole), &mut numbers, &mut waiting)?;
            self.output.line("\\end{silktree}")?;
        }
        Ok(())
    }

    fn plan(&mut self, group: usize, lines: &[ShownLine]) -> Result<Vec<LineLayout>> {
        let (mut wanted, mut uses) = (vec![&[][..]; lines.len()], vec![0; lines.len()]);
        for (&premise, auxiliaries) in
            lines.iter().flat_map(|line| line.premises.iter().zip(&line.auxiliaries))
        {
            wanted[premise] = auxiliaries;
            uses[premise] += 1;
        }
        let (mut plans, mut bytes) = (Vec::<LineLayout>::new(), 0);
        for (line, wanted) in lines.iter().zip(wanted) {
            let link = match &line.inference {
                ShownInference::Leaf(Leaf::Link(target, by)) => Some((*target as usize, by)),
                ShownInference::Leaf(Leaf::SelfLink(by)) => Some((group, by)),
                _ => None,
            };
            let link =
                link.map(|(target, by)| self.notation.link(&mut self.proof.terms, target, by));
            let standing = |premise: usize| {
                if uses[premise] > 1 { TreeStanding::Cut } else { TreeStanding::Whole }
            };
            let sequent = self.sequent_items(line, wanted, false)?;
            bytes += sequent.iter().map(|item| item.source.len()).sum::<usize>();
            self.output.require_room(bytes)?;
            let mut plan = LineLayout {
                extent: Extent::of(&SequentBox::of(&[], 0.0)),
                sequent,
                cited: self.sequent_items(line, wanted, true)?,
                link: link.transpose()?.as_deref().map(link_items),
                label: Math::of_rules(&line.rule_names()),
                is_run: matches!(line.inference, ShownInference::Run(_)),
                premises: line
                    .premises
                    .iter()
                    .map(|&premise| (premise, standing(premise)))
                    .collect(),
            };
            self.fit(&mut plan, &plans);
            plans.push(plan);
        }
        Ok(plans)
    }

    /// Cuts off premises, the largest first, until the tree fits.
    fn fit(&self, plan: &mut LineLayout, earlier: &[LineLayout]) {
        let conclusion = self.block(&plan.sequent, TreeStanding::Whole);
        loop {
            let extents: Vec<Extent> = plan
                .premises
                .iter()
                .map(|&(at, standing)| self.extent(&earlier[at], standing))
                .collect();
            let Some(above) = extents.iter().copied().reduce(Extent::beside) else {
                plan.extent = self.extent(plan, TreeStanding::Cut);
                return;
            };
            plan.extent = above.over(&conclusion, plan.label.width);
            let is_too_wide = plan.extent.width > self.line_width;
            if !is_too_wide && plan.extent.rows <= MOST_ROWS {
                return;
            }
            let size =
                |at: usize| if is_too_wide { extents[at].width } else { extents[at].rows as f64 };
            let may_narrow = is_too_wide && extents.len() == 2;
            let smaller = |at: usize| match plan.premises[at].1 {
                TreeStanding::Whole => Some((at, TreeStanding::Cut)),
                TreeStanding::Cut if may_narrow => Some((at, TreeStanding::Narrow)),
                _ => None,
            };
            let candidates = (0..extents.len()).filter_map(smaller);
            let Some((at, standing)) = candidates.max_by(|a, b| size(a.0).total_cmp(&size(b.0)))
            else {
                return;
            };
            plan.premises[at].1 = standing;
        }
    }

    fn block(&self, items: &[Math], standing: TreeStanding) -> SequentBox {
        let room = self.line_width - LABEL_ROOM;
        SequentBox::of(
            items,
            if standing == TreeStanding::Narrow {
                (room - PREMISE_GAP) / 2.0 - 2.0 * OVERHANG
            } else {
                room
            },
        )
    }

    fn extent(&self, plan: &LineLayout, standing: TreeStanding) -> Extent {
        if standing == TreeStanding::Whole {
            return plan.extent;
        }
        let sequent = self.block(plan.items(standing), standing);
        match &plan.link {
            Some(link) => Extent::of(&self.block(link, standing)).over(&sequent, 0.0),
            None if plan.is_named_leaf() => {
                Extent::of(&SequentBox::of(&[], 0.0)).over(&sequent, plan.label.width)
            }
            None => Extent {
                rows: sequent.rows + 2 * usize::from(!plan.premises.is_empty()),
                ..Extent::of(&sequent)
            },
        }
    }

    /// Writes a tree, and numbers the parts that it is the first to cite. Its height is bounded.
    fn tree(
        &mut self,
        plans: &[LineLayout],
        (at, standing): (usize, TreeStanding),
        numbers: &mut [Option<usize>],
        waiting: &mut VecDeque<usize>,
    ) -> Result<()> {
        let plan = &plans[at];
        let command = if let Some(link) = &plan.link {
            self.output.line(&format!("\\AxiomC{{${}$}}", self.block(link, standing).source))?;
            "\\dashedLine\\UnaryInfC".to_owned()
        } else if plan.is_named_leaf() {
            format!("\\AxiomC{{}}\\silkrule{{{}}}\\UnaryInfC", plan.label.source)
        } else if plan.premises.is_empty() {
            "\\AxiomC".to_owned()
        } else if standing != TreeStanding::Whole {
            let number = *numbers[at].get_or_insert_with(|| {
                waiting.push_back(at);
                self.parts += 1;
                self.parts
            });
            self.output.line(&format!("\\AxiomC{{${}$}}", part_name(number).source))?;
            "\\noLine\\UnaryInfC{\\silkdots}\\noLine\\UnaryInfC".to_owned()
        } else {
            plan.premises
                .iter()
                .try_for_each(|&premise| self.tree(plans, premise, numbers, waiting))?;
            let bar = if plan.is_run { "\\doubleLine" } else { "" };
            let arity = if plan.premises.len() == 1 { "Unary" } else { "Binary" };
            format!("\\silkrule{{{}}}{bar}\\{arity}InfC", plan.label.source)
        };
        self.output
            .line(&format!("{command}{{${}$}}", self.block(plan.items(standing), standing).source))
    }
}

fn part_name(number: usize) -> Math {
    let mut name = Math::default();
    name.numbered("\\boldsymbol{\\pi}", number);
    name
}
