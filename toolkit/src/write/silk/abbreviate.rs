//! Chooses the `let`s of a text. Each is a new symbol, applied to what its term leaves open.

use hashbrown::HashMap;
use silk_kernel::{Equation, Head, Role, Sort, Symbol, Term};

use crate::Options;
use crate::error::Result;
use crate::terms::{Terms, first_free};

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
#[derive(Clone, Copy)]
struct TermMeasure {
    short: Term,
    size: usize,
    depth: u64,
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

        let (mut shapes, mut lets) = (HashMap::<Term, TermMeasure>::new(), Vec::new());
        for term in parts {
            let mut shape = shape_of(terms, term, &shapes)?;
            let is_deep = shape.depth > self.deepest;
            if is_deep || repeats_too_much(terms.head(term), shape.size, uses[&term]) {
                let open = open_parts(terms, shape.short)?;
                if is_deep || shape.size > 2 * (1 + open.len()) {
                    let symbol = self.new_symbol(terms, &open, terms.sort(term))?;
                    let left = terms.apply(symbol, &open)?;
                    lets.push(self.close(terms, Equation { left, right: shape.short }, &open)?);
                    shape = TermMeasure { short: left, size: 1 + open.len(), depth: 1 };
                }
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
                let outside = seen_from_outside(terms.head(term), depth);
                Ok(outside.and_then(|head| images.get(&head).copied()))
            })
        });
        Ok(Equation { left: left?, right: right? })
    }

    fn placeholder(&mut self, terms: &mut Terms, sort: Sort, position: usize) -> Result<Term> {
        let (known, tried) =
            (&mut self.placeholders[sort as usize], &mut self.tried[sort as usize]);
        let stems = PLACEHOLDER_STEMS[sort as usize];
        let spell = |number: usize| match (stems[number % stems.len()], number / stems.len()) {
            (stem, 0) => stem.to_owned(),
            (stem, round) => format!("{stem}{round}"),
        };
        while known.len() <= position {
            let name = first_free(tried, spell, |name| terms.lookup(name).is_none());
            known.push(terms.fresh_variable(&name, sort)?);
        }
        Ok(known[position])
    }

    fn new_symbol(&mut self, terms: &mut Terms, open: &[Term], sort: Sort) -> Result<Symbol> {
        let arguments: Vec<Sort> = open.iter().map(|&term| terms.sort(term)).collect();
        let kind = usize::from(sort == Sort::Prop);
        let spell = |number| format!("{}{}", ["t", "F"][kind], number + 1);
        let name =
            first_free(&mut self.last_number[kind], spell, |name| terms.lookup(name).is_none());
        terms.declare(&name, Role::Uninterpreted, &arguments, sort)
    }
}

fn repeats_too_much(head: Head, size: usize, uses: usize) -> bool {
    let is_quantified = matches!(head, Head::Forall(_) | Head::Exists(_));
    let largest =
        if is_quantified && uses >= OFTEN { LARGEST_QUANTIFIED_REPEAT } else { LARGEST_REPEAT };
    uses > 1 && size > largest
}

fn shape_of(
    terms: &mut Terms,
    term: Term,
    shapes: &HashMap<Term, TermMeasure>,
) -> Result<TermMeasure> {
    let (head, children) = terms.view(term);
    let (mut shorts, mut size, mut depth) = (Vec::new(), 1usize, 0);
    for child in children.iter().map(|child| shapes[child]) {
        shorts.push(child.short);
        (size, depth) = (size.saturating_add(child.size), depth.max(child.depth));
    }
    terms.spend(1 + shorts.len())?;
    // A long run of one function prints as f^n(t), which does not nest.
    let is_run =
        matches!((head, &shorts[..]), (Head::Apply(_), &[only]) if terms.head(only) == head);
    Ok(TermMeasure { short: terms.remake(term, &shorts)?, size, depth: depth + u64::from(!is_run) })
}

/// The parameters, loose bound variables and variables of an equation that a term has.
fn open_parts(terms: &mut Terms, root: Term) -> Result<Vec<Term>> {
    let mut open = Vec::new();
    terms.map_under_binders(root, |terms, term, depth| {
        if let Some(head) = seen_from_outside(terms.head(term), depth) {
            open.push(terms.make(head, &[])?);
        }
        Ok(None)
    })?;
    open.sort_unstable();
    open.dedup();
    Ok(open)
}

/// If a leaf under so many quantifiers is open, what it is outside them.
fn seen_from_outside(head: Head, depth: [u32; 2]) -> Option<Head> {
    match head {
        Head::Bound(sort, index) => {
            Some(Head::Bound(sort, index.checked_sub(depth[sort as usize])?))
        }
        Head::Parameter(_) | Head::Slot(..) => Some(head),
        _ => None,
    }
}
