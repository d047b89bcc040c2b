//! Names for what a certificate may leave unnamed, or name twice.

use hashbrown::{HashMap, HashSet};
use silk_certs::Label;
use silk_kernel::Sort;

use crate::proof::{Body, Proof};
use crate::terms::first_free;

/// A different name for each group. The theorem has the first claim to its own.
pub(super) fn group_names(proof: &Proof) -> Vec<String> {
    let mut taken = HashSet::new();
    let mut names = vec![String::new(); proof.groups.len()];
    for (number, group) in proof.groups.iter().enumerate().rev() {
        let mut name = match (group.label.name.as_str(), group.body) {
            ("", _) if taken.is_empty() => "main".to_owned(),
            ("", Body::Lemma(_)) => format!("lemma_{}", number + 1),
            ("", Body::Schema { .. }) => format!("schema_{}", number + 1),
            (name, _) => name.to_owned(),
        };
        while !taken.insert(name.clone()) {
            name += &format!("_{}", number + 1);
        }
        names[number] = name;
    }
    names
}

/// A different name for each parameter of one group.
#[derive(Default)]
pub(super) struct ParameterNames {
    wishes: Vec<String>,
    by_number: HashMap<u32, String>,
    taken: HashSet<String>,
}

impl ParameterNames {
    pub(super) fn new(label: &Label) -> Self {
        ParameterNames { wishes: label.parameters.clone(), ..ParameterNames::default() }
    }

    /// `is_free` says whether a name may be used.
    pub(super) fn get(&mut self, number: u32, is_free: impl Fn(&str) -> bool) -> &str {
        self.by_number.entry(number).or_insert_with(|| {
            let wish = self.wishes.get(number as usize).filter(|wish| !wish.is_empty()).cloned();
            let usual = nth_name(&["n", "m", "l"], number as usize);
            let mut claim = |name: &str| is_free(name) && self.taken.insert(name.to_owned());
            let primed = |primes| usual.clone() + &"'".repeat(primes);
            wish.filter(|wish| claim(wish)).unwrap_or_else(|| first_free(&mut 0, primed, claim))
        })
    }
}

/// The names of bound variables: for each sort, one for each depth.
#[derive(Default)]
pub(super) struct BoundNames {
    by_depth: [Vec<String>; 2],
    tried: [usize; 2],
}

impl BoundNames {
    /// `claim` says whether a new name may be used.
    pub(super) fn get(
        &mut self,
        sort: Sort,
        depth: u32,
        mut claim: impl FnMut(&str) -> bool,
    ) -> &str {
        let stems: &[&str] =
            if sort == Sort::Nat { &["k", "i", "j"] } else { &["x", "y", "z", "u", "v", "w"] };
        let (names, tried) = (&mut self.by_depth[sort as usize], &mut self.tried[sort as usize]);
        while names.len() <= depth as usize {
            names.push(first_free(tried, |number| nth_name(stems, number), &mut claim));
        }
        &names[depth as usize]
    }
}

/// x, y, …, x_1, y_1, ….
fn nth_name(stems: &[&str], number: usize) -> String {
    match (stems[number % stems.len()], number / stems.len()) {
        (stem, 0) => stem.to_owned(),
        (stem, round) => format!("{stem}_{round}"),
    }
}
