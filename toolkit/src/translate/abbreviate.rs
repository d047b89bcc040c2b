//! Chooses the `let`s of a text. Each is a new symbol, applied to what its term leaves open.

use std::rc::Rc;

use hashbrown::HashMap;
use silk_kernel::{Equation, Head, Role, Sort, Symbol, Term};

use crate::Options;
use crate::problem::Result;
use crate::terms::Terms;

/// A term with more nodes than this is written once.
const LARGEST_REPEAT: usize = 24;
/// A quantified formula that is written often gets a name sooner.
const LARGEST_QUANTIFIED_REPEAT: usize = 6;
const OFTEN: usize = 4;
/// A level of a term can be several levels of its text.
const TEXT_LEVELS_PER_LEVEL: u64 = 10;

const PLACEHOLDER_STEMS: [&[&str]; 2] = [&["n", "m", "l"], &["x", "y", "z"]];

/// Terms in their short forms.
pub(super) struct Abbreviated {
    pub(super) short_forms: HashMap<Term, Term>,
    /// Each uses earlier ones only. The left side is a new symbol, applied to placeholders.
    pub(super) lets: Vec<Equation>,
}

/// How a term is written, once its parts are settled.
#[derive(Clone)]
struct Shape {
    short: Term,
    size: usize,
    depth: u64,
    /// Its parameters, loose bound variables and variables of an equation, sorted.
    open: Rc<[Term]>,
}

pub(super) struct Abbreviator {
    deepest: u64,
    /// For each sort, the variables that stand for the arguments of a `let` or of an equation.
    placeholders: [Vec<Term>; 2],
    /// How many names have been tried for the placeholders of each sort.
    tried: [usize; 2],
    /// The last number in the name of a term, and of a formula.
    last_number: [usize; 2],
}

impl Abbreviator {
    pub(super) fn new(options: &Options) -> Self {
        let deepest = (options.max_depth / TEXT_LEVELS_PER_LEVEL).max(2);
        let (placeholders, tried, last_number) = Default::default();
        Abbreviator { deepest, placeholders, tried, last_number }
    }

    /// `written` has each term as often as the text will.
    pub(super) fn abbreviate(
        &mut self,
        terms: &mut Terms,
        written: impl IntoIterator<Item = Term>,
    ) -> Result<Abbreviated> {
        let (mut uses, mut roots) = (HashMap::<Term, usize>::new(), Vec::new());
        for term in written {
            let count = uses.entry(term).or_default();
            roots.extend((*count == 0).then_some(term));
            *count += 1;
        }
        let parts = terms.subterms(roots.iter().copied());
        for &child in parts.iter().flat_map(|&part| terms.children(part)) {
            *uses.entry(child).or_default() += 1;
        }

        let (mut shapes, mut lets) = (HashMap::<Term, Shape>::new(), Vec::new());
        for term in parts {
            let mut shape = shape_of(terms, term, &shapes)?;
            if shape.depth > self.deepest || repeats_too_much(terms.head(term), &shape, uses[&term])
            {
                let symbol = self.new_symbol(terms, &shape.open, terms.sort(term))?;
                let left = terms.apply(symbol, &shape.open)?;
                lets.push(self.close(terms, Equation { left, right: shape.short }, &shape.open)?);
                shape = Shape { short: left, size: 1 + shape.open.len(), depth: 1, ..shape };
            }
            shapes.insert(term, shape);
        }
        let short_forms = roots.into_iter().map(|root| (root, shapes[&root].short)).collect();
        Ok(Abbreviated { short_forms, lets })
    }

    /// The equation with a placeholder for each of the open terms.
    pub(super) fn close(
        &mut self,
        terms: &mut Terms,
        equation: Equation,
        open: &[Term],
    ) -> Result<Equation> {
        if open.is_empty() {
            return Ok(equation);
        }
        let (mut images, mut used) = (HashMap::new(), [0, 0]);
        for &term in open {
            let sort = terms.sort(term);
            images.insert(terms.head(term), self.placeholder(terms, sort, used[sort as usize])?);
            used[sort as usize] += 1;
        }
        let [left, right] = [equation.left, equation.right].map(|side| {
            terms.map_under_binders(side, |terms, term, depth| {
                let outside = match terms.head(term) {
                    Head::Bound(sort, index) => {
                        index.checked_sub(depth[sort as usize]).map(|i| Head::Bound(sort, i))
                    }
                    head => Some(head),
                };
                Ok(outside.and_then(|head| images.get(&head).copied()))
            })
        });
        Ok(Equation { left: left?, right: right? })
    }

    fn placeholder(&mut self, terms: &mut Terms, sort: Sort, position: usize) -> Result<Term> {
        let (known, tried) =
            (&mut self.placeholders[sort as usize], &mut self.tried[sort as usize]);
        let stems = PLACEHOLDER_STEMS[sort as usize];
        while known.len() <= position {
            let (stem, round) = (stems[*tried % stems.len()], *tried / stems.len());
            let name = if round == 0 { stem.to_owned() } else { format!("{stem}{round}") };
            *tried += 1;
            if terms.lookup(&name).is_none() {
                known.push(terms.fresh_variable(&name, sort)?);
            }
        }
        Ok(known[position])
    }

    fn new_symbol(&mut self, terms: &mut Terms, open: &[Term], sort: Sort) -> Result<Symbol> {
        let arguments: Vec<Sort> = open.iter().map(|&term| terms.sort(term)).collect();
        let kind = usize::from(sort == Sort::Prop);
        loop {
            self.last_number[kind] += 1;
            let name = format!("{}{}", ["t", "F"][kind], self.last_number[kind]);
            if terms.lookup(&name).is_none() {
                return terms.declare(&name, Role::Uninterpreted, &arguments, sort);
            }
        }
    }
}

fn repeats_too_much(head: Head, shape: &Shape, uses: usize) -> bool {
    let is_quantified = matches!(head, Head::Forall(_) | Head::Exists(_));
    let largest =
        if is_quantified && uses >= OFTEN { LARGEST_QUANTIFIED_REPEAT } else { LARGEST_REPEAT };
    uses > 1 && shape.size > largest.max(2 * (1 + shape.open.len()))
}

fn shape_of(terms: &mut Terms, term: Term, shapes: &HashMap<Term, Shape>) -> Result<Shape> {
    let head = terms.head(term);
    let children: Vec<&Shape> = terms.children(term).iter().map(|child| &shapes[child]).collect();
    let mut open: Vec<Term> = children.iter().flat_map(|c| c.open.iter().copied()).collect();
    terms.spend(1 + children.len() + open.len())?;
    match head {
        Head::Parameter(_) | Head::Bound(..) | Head::Slot(..) => open.push(term),
        Head::Forall(sort) | Head::Exists(sort) => open = seen_from_outside(terms, open, sort)?,
        _ => {}
    }
    open.sort_unstable();
    open.dedup();

    let shorts: Vec<Term> = children.iter().map(|child| child.short).collect();
    // A long run of one function prints as f^n(t), which does not nest.
    let is_run =
        matches!((head, &shorts[..]), (Head::Apply(_), &[only]) if terms.head(only) == head);
    let same = children.iter().find(|child| child.open[..] == open[..]);
    Ok(Shape {
        short: terms.remake(term, &shorts)?,
        size: 1 + children.iter().map(|child| child.size).sum::<usize>(),
        depth: u64::from(!is_run) + children.iter().map(|child| child.depth).max().unwrap_or(0),
        open: same.map_or_else(|| open.into(), |child| Rc::clone(&child.open)),
    })
}

/// What the body of a quantifier leaves open, as it is numbered outside the quantifier.
fn seen_from_outside(terms: &mut Terms, open: Vec<Term>, bound: Sort) -> Result<Vec<Term>> {
    let outside = |term| match terms.head(term) {
        Head::Bound(sort, index) if sort == bound => {
            index.checked_sub(1).map(|index| terms.make(Head::Bound(sort, index), &[]))
        }
        _ => Some(Ok(term)),
    };
    open.into_iter().filter_map(outside).collect()
}
