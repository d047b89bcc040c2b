//! The chain H, P(a) ⊢ P(fⁿ(a)) as a Metamath database, with 4n + 2 inferences a theorem.
//!
//! The encoding favours the Metamath verifier. H, which is ∀x.P(x) → P(f(x)), is a constant, so
//! there is no binder and no substitution. Principal formulas stand first, so there are no
//! multisets. Syntax is prefix with one-letter tokens, and proofs are compressed.

use std::collections::HashMap;

const PRELUDE: &str = "\
$c term wff ctx |- : , > a f P H $.
$v t A B C G $.
vt $f term t $.
vA $f wff A $.
vB $f wff B $.
vC $f wff C $.
vG $f ctx G $.
ta $a term a $.
tf $a term f t $.
wP $a wff P t $.
wH $a wff H $.
wi $a wff > A B $.
c1 $a ctx A $.
c2 $a ctx A , G $.
ax $a |- A : A $.
${ wl.1 $e |- G : C $. wl $a |- A , G : C $. $}
${ il.1 $e |- G : A $. il.2 $e |- B : C $. il $a |- > A B , G : C $. $}
${ al.1 $e |- > P t P f t , G : C $. al $a |- H , G : C $. $}
${ cl.1 $e |- A , A , G : C $. cl $a |- A , G : C $. $}
";
const LABELS: [&str; 11] = ["ta", "tf", "wP", "wH", "c1", "c2", "ax", "wl", "il", "al", "cl"];
const LINE_WIDTH: usize = 78;

/// The letters of a compressed proof.
struct Proof {
    letters: Vec<u8>,
    numbers: HashMap<String, usize>,
}

impl Proof {
    /// Applies labels, or recalls saved steps.
    fn push(&mut self, names: &[&str]) {
        for &name in names {
            let (start, number) = (self.letters.len(), self.numbers[name]);
            self.letters.push(b'A' + (number % 20) as u8);
            let mut rest = number / 20;
            while rest > 0 {
                self.letters.insert(start, b'U' + ((rest - 1) % 5) as u8);
                rest = (rest - 1) / 5;
            }
        }
    }

    /// Recalls a step. At its first use, builds it from the recipe and saves it.
    fn share(&mut self, name: &str, recipe: &[&str]) {
        if self.numbers.contains_key(name) {
            return self.push(&[name]);
        }
        self.push(recipe);
        self.letters.push(b'Z');
        self.numbers.insert(name.to_owned(), self.numbers.len());
    }

    fn atom(&mut self, k: usize) {
        self.share(&format!("P{k}"), &[&format!("t{k}"), "wP"]);
    }

    fn context(&mut self) {
        self.share("H,Pa", &["wH", "Pa", "c2"]);
    }
}

/// A rule's syntax precedes its premises, so that is pushed from the root up, before any rule.
fn chain_proof(n: usize, is_corrupt: bool) -> Vec<u8> {
    let numbers = LABELS.iter().map(|label| label.to_string()).zip(0..).collect();
    let mut proof = Proof { letters: Vec::new(), numbers };
    for k in (1..=n).rev() {
        proof.push(&["wH"]);
        if k == n {
            proof.share("t0", &["ta"]);
            (1..=n).for_each(|depth| proof.share(&format!("t{depth}"), &["tf"]));
            proof.share(&format!("P{n}"), &["wP"]);
        } else {
            proof.atom(k);
        }
        proof.share("Pa", &["t0", "wP", "c1"]);
        proof.push(&[&format!("t{}", if is_corrupt && k == n { k } else { k - 1 })]);
        proof.atom(k);
        proof.context();
        [k - 1, k, k].into_iter().for_each(|k| proof.atom(k));
        proof.context();
    }
    proof.push(&["wH", "P0", "Pa", "P0", "ax", "wl"]);
    (1..=n).for_each(|k| proof.push(&[&format!("P{k}"), "ax", "il", "al", "cl"]));
    proof.letters
}

fn theorem(n: usize, is_corrupt: bool) -> String {
    let wrap = |text: &[u8]| {
        text.chunks(LINE_WIDTH).map(String::from_utf8_lossy).collect::<Vec<_>>().join("\n")
    };
    let (term, proof) =
        (wrap(("f ".repeat(n) + "a").as_bytes()), wrap(&chain_proof(n, is_corrupt)));
    format!("$p |- H , P a : P\n{term}\n$= ( {} )\n{proof} $.\n", LABELS.join(" "))
}

/// So many chains of n steps. A corrupt one gives the last ∀:l of all the wrong witness.
pub fn database(chains: usize, n: usize, is_corrupt: bool) -> String {
    let (good, last) = (theorem(n, false), theorem(n, is_corrupt));
    let theorems = (1..=chains)
        .map(|number| format!("chain{number} {}", if number == chains { &last } else { &good }));
    PRELUDE.to_owned() + &theorems.collect::<String>()
}
