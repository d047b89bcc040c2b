//! Search under `use arithmetic`.

use silk_toolkit::{Options, Status, Target};

use crate::{check, refused, verified, with_budget};

const PRELUDE: &str = "use arithmetic
    var x, y : ind   var j : nat
    fun f(nat) : nat   fun size(ind) : nat   fun at(nat, ind) : ind   pred Q(nat)
    def sum(nat) : nat { sum(0) := 0   sum(n + 1) := sum(n) + n + 1 }
    def Even(nat) : prop { Even(0) := true   Even(n + 1) := ~Even(n) }\n";

fn lemma(goal: &str) -> String {
    format!("{PRELUDE}lemma goal(n, m, a, b, c, d) : {goal} by auto")
}

#[test]
fn proves_the_true_goals() {
    // A few share a file, so that the library's lemmas are not proved for each.
    for goals in Vec::from_iter(include_str!("arithmetic/true.txt").lines()).chunks(10) {
        let lemma = |(i, goal)| format!("lemma l{i}(n, m, a, b, c, d) : {goal} by auto\n");
        verified(&format!("{PRELUDE}{}", String::from_iter(goals.iter().enumerate().map(lemma))));
    }
}

#[test]
fn gives_a_false_goal_its_counter_example() {
    for line in include_str!("arithmetic/false.txt").lines() {
        let (goal, expected) = line.split_once("  # ").unwrap();
        let error = refused(&lemma(goal), &Options::default());
        assert_eq!(error.status, Status::Rejected, "{goal}: {error}");
        assert!(error.notes[0].contains(expected), "{goal}: {error}");
    }
}

#[test]
fn does_not_call_a_goal_false_that_needs_an_induction() {
    for goal in ["|- n < 2 ^ n", "|- exists k : nat. n < sum(k)", "|- Even(2 * n)"] {
        let outcome = check(&lemma(goal), &with_budget(5_000));
        assert!(outcome.err().is_none_or(|error| error.status == Status::Declined), "{goal}");
    }
}

/// Each variable is below 4, so trying all values tells what the verdict must be.
#[test]
fn decides_random_linear_systems() {
    let mut state = 1u64;
    let mut random = |below: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) % below
    };
    let mut verdicts = [0, 0];
    for _ in 0..16 {
        let rows = [(); 3].map(|()| (random(3), [(); 2].map(|()| [9, 9, 9, 20].map(&mut random))));
        let is_solvable = (0..64).any(|all| {
            let value =
                |[a, b, c, k]: [u64; 4]| a * (all % 4) + b * (all / 4 % 4) + c * (all / 16) + k;
            rows.iter().all(|&(sign, sides)| {
                let [s, t] = sides.map(value);
                [s == t, s < t, s != t][sign as usize]
            })
        });
        let rows = rows.map(|(sign, sides)| {
            let [s, t] = sides.map(|[a, b, c, k]| format!("{a} * a + {b} * b + {c} * c + {k}"));
            format!("{s} {} {t}", ["=", "<", "!="][sign as usize])
        });
        let goal = format!("a < 4, b < 4, c < 4, {} |-", rows.join(", "));
        let status = check(&lemma(&goal), &Options::default()).err().map(|error| error.status);
        assert_eq!(status, is_solvable.then_some(Status::Rejected), "{goal}");
        verdicts[usize::from(is_solvable)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 0), "{verdicts:?}");
}

#[test]
fn matches_lemmas_lines_and_the_self_link_modulo_arithmetic() {
    let text = format!(
        "{PRELUDE}
        schema gauss(n) : |- 2 * sum(n) = n * (n + 1)   base by auto   step by auto
        lemma odd(m) : |- sum(1 + m * 2) = (2 * m + 1) * (m + 1) by auto
        schema above(n, m) : |- n + m < 2 ^ (n + 1) + m   base by auto   step by auto
        lemma used(a) : |- f(a) < 2 ^ f(a) * 2 {{
          1: |- j < 2 * 2 ^ j by auto
          2: |- f(a) < 2 ^ f(a) * 2 by auto(1)
        }}"
    );
    verified(&text);
}

#[test]
fn writes_out_what_it_found() {
    let document = verified(&lemma("a < 3000 |- 2 * sum(a + 2) + 100 * a != 2 * sum(a) + 1"));
    let written = document.export(Target::Silk, &Options::default()).unwrap();
    assert!(!written.contains("by auto"));
    assert_eq!(verified(&written).verified().statement_hash, document.verified().statement_hash);
}

#[test]
fn proves_a_theorem_again_in_other_words() {
    let text = "use arithmetic
        lemma euclid(n) : |- exists p : nat. n < p & prime(p) {
          1: 1 < fact(n) + 1 |- exists p : nat. prime(p) & divides(p, fact(n) + 1)
               by link prime_factor(fact(n) + 1)
          2: |- exists p : nat. n < p & prime(p) by auto(1)
        }
        lemma again : |- forall n : nat. exists p : nat. p > n & p >= 2 &
            (forall a, b : nat. a * b = p -> a = 1 | a = p) by auto";
    check(text, &with_budget(300_000)).unwrap_or_else(|error| panic!("{error}"));
}
