//! How time and memory grow when the input is ten times the size.

use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::extreme_texts as texts;
use crate::rig::{Rig, Usage, example, table_head};

/// Every instance keeps an ℰ step at each level, as each witness makes a new redex.
const REWRITING: &str = "
pred Q(nat)
def double(nat) : nat { double(0) := 0   double(n + 1) := double(n) + 2 }
let Up := forall k : nat. Q(double(k)) -> Q(double(k + 1))
schema evens(n) : Q(double(0)), Up |- Q(double(n))
base { 1: Q(double(0)) |- Q(double(0)) by ax }
step {
  1: Q(double(0)), Up |- Q(double(n)) by link evens(n)
  2: Q(double(n + 1)) |- Q(double(n + 1)) by ax
  3: Q(double(0)), Up, Q(double(n)) -> Q(double(n + 1)) |- Q(double(n + 1)) by impL(1, 2)
  4: Q(double(0)), Up |- Q(double(n + 1)) by allL(3)
}";

pub fn run(rig: &Rig, adder: Option<&Path>) -> Result<()> {
    let mut schemata = vec![
        ("`iterate`", example("iterate.silk"), 250_000),
        ("`de_morgan`", example("de_morgan.silk"), 50_000),
        ("Eigenvariables", example("eigenvariable_capture.silk"), 20_000),
        ("Rewriting", rig.write("rewriting.silk", REWRITING)?, 50_000),
    ];
    schemata.extend(adder.map(|path| ("`schema-adder.lks`", path.display().to_string(), 200)));
    table_head(&[
        "Unrolled",
        "n",
        "Inferences",
        "`silk-verify`",
        "`silk check`",
        "`silk unroll`",
        "Unroll ÷ verify",
    ]);
    for (name, source, n) in schemata {
        let files = [rig.path("small.bin"), rig.path("large.bin")];
        let unroll = |size: usize| {
            rig.silk(&[
                "unroll",
                &source,
                "--at",
                &[n, 10 * n][size].to_string(),
                "-o",
                &files[size],
            ])
        };
        let verify = |size: usize| rig.verify(&[&files[size]]);
        let check = |size: usize| rig.silk(&["check", &files[size]]);
        let [u0, u1, v0, v1, c0, c1] =
            rig.in_turn([unroll(0), unroll(1), verify(0), verify(1), check(0), check(1)])?;
        println!(
            "| {name} | {n} | ×{:.1} | {} | {} | {} | {:.1}, {:.1} |",
            rig.inferences(&files[1])? / rig.inferences(&files[0])?,
            growth(v0, v1),
            growth(c0, c1),
            growth(u0, u1),
            u0.seconds / v0.seconds,
            u1.seconds / v1.seconds,
        );
    }
    if adder.is_none() {
        println!("\nThe adder is left out: pass --adder.");
    }
    println!();
    written_out(rig)
}

/// Proofs whose text grows.
fn written_out(rig: &Rig) -> Result<()> {
    type Family = (&'static str, fn(usize) -> String);
    let families: [Family; 5] = [
        ("Chain", texts::chain),
        ("Eigenvariables", texts::eigenvariables),
        ("Rewriting", texts::rewrites),
        ("Wide sequents", texts::wide),
        ("Linked groups", texts::groups),
    ];
    table_head(&[
        "Written out, 10,000 to 100,000",
        "Text",
        "`silk-verify`",
        "`silk check`",
        "`silk unroll`",
    ]);
    for (name, text) in families {
        let sources =
            [rig.write("small.silk", text(10_000))?, rig.write("large.silk", text(100_000))?];
        let files = [rig.path("small.bin"), rig.path("large.bin")];
        for (source, file) in sources.iter().zip(&files) {
            rig.succeed(&rig.silk(&["build", source, "-o", file]))?;
        }
        let verify = |size: usize| rig.verify(&[&files[size]]);
        let check = |size: usize| rig.silk(&["check", &sources[size]]);
        let unroll = |size: usize| {
            rig.silk(&["unroll", &files[size], "--at", "3", "-o", &rig.path("instance.bin")])
        };
        let [v0, v1, c0, c1, u0, u1] =
            rig.in_turn([verify(0), verify(1), check(0), check(1), unroll(0), unroll(1)])?;
        let size =
            fs::metadata(&sources[1])?.len() as f64 / fs::metadata(&sources[0])?.len() as f64;
        println!(
            "| {name} | ×{size:.1} | {} | {} | {} |",
            growth(v0, v1),
            growth(c0, c1),
            growth(u0, u1)
        );
    }
    println!("\nEach cell has the smaller input's time, and the growth of time and of memory.");
    Ok(())
}

fn growth(small: Usage, large: Usage) -> String {
    format!(
        "{:.0} ms, ×{:.1}, ×{:.1}",
        small.seconds * 1e3,
        large.seconds / small.seconds,
        large.peak_bytes / small.peak_bytes
    )
}
