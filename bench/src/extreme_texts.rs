//! `.silk` texts that are large in one respect.

const SYMBOLS: &str =
    "const a : ind\nfun f(ind) : ind\nfun g(ind, ind) : ind\npred P(ind)\npred A\n";

fn each(range: std::ops::Range<usize>, separator: &str, item: impl Fn(usize) -> String) -> String {
    range.map(item).collect::<Vec<_>>().join(separator)
}

fn identity(declarations: &str, formula: &str) -> String {
    format!(
        "{SYMBOLS}{declarations}\nlet F := {formula}\nlemma same : F |- F {{ 1: F |- F by ax }}\n"
    )
}

fn rewritten(declarations: &str, old: &str, new: &str) -> String {
    format!(
        "{SYMBOLS}{declarations}\nlemma same : {old} |- {new} {{\n1: {old} |- {old} by ax\n2: {old} |- {new} by rewrite(1) }}\n"
    )
}

fn chain_terms(n: usize) -> String {
    format!("let t0 := a\n{}", each(0..n, "\n", |i| format!("let t{} := f(t{i})", i + 1)))
}

pub fn chain(n: usize) -> String {
    let lines = each(0..n, "\n", |i| {
        let (t, u) = (format!("P(t{i})"), format!("P(t{})", i + 1));
        format!(
            "a{i}: {u} |- {u} by ax\nb{i}: P(a), H, {t} -> {u} |- {u} by impL(c{i}, a{i})\nc{}: P(a), H |- {u} by allL(b{i})",
            i + 1
        )
    });
    let terms = chain_terms(n);
    format!(
        "{SYMBOLS}let H := forall x. P(x) -> P(f(x))\n{terms}\nlemma chain : P(a), H |- P(t{n}) {{\nc0: P(a) |- P(a) by ax\n{lines} }}\n"
    )
}

pub fn eigenvariables(n: usize) -> String {
    let lines = each(0..n, "\n", |i| {
        format!(
            "a{i}: P(v{i}) |- P(v{i}) by ax\nb{i}: All |- P(v{i}) by allL(a{i})\nd{i}: All |- All by allR(b{i})\n\
             c{}: All |- All by cut(c{i}, d{i})",
            i + 1
        )
    });
    let variables = each(0..n, ", ", |i| format!("v{i}"));
    format!(
        "{SYMBOLS}var {variables} : ind\nlet All := forall x. P(x)\nlemma all : All |- All {{\nc0: All |- All by ax\n{lines} }}\n"
    )
}

pub fn rewrites(n: usize) -> String {
    let lines =
        each(0..n, "\n", |i| format!("c{0}: P(a) |- P(drop({0}, a)) by rewrite(c{i})", i + 1));
    format!(
        "{SYMBOLS}def drop(nat, ind) : ind {{ drop(0, x) := x   drop(n + 1, x) := drop(n, x) }}\n\
         lemma dropped : P(a) |- P(drop({n}, a)) {{\nc0: P(a) |- P(a) by ax\n{lines} }}\n"
    )
}

pub fn wide(n: usize) -> String {
    let side = each(0..n, ", ", |i| format!("Q({i})"));
    format!(
        "{SYMBOLS}pred Q(nat)\nlemma wide : A, {side} |- A & A {{\n1: A, {side} |- A by ax\n2: A, {side} |- A & A by andR(1, 1) }}\n"
    )
}

pub fn groups(n: usize) -> String {
    let schemata = each(1..n, "\n", |i| {
        let link = |at: &str| format!("{{ 1: Q({at}) |- Q({at}) by link s{}({at}) }}", i - 1);
        format!("schema s{i}(n) : Q(n) |- Q(n) base {} step {}", link("0"), link("n + 1"))
    });
    format!("pred Q(nat)\nlemma s0(n) : Q(n) |- Q(n) {{ 1: Q(n) |- Q(n) by ax }}\n{schemata}\n")
}

pub fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    identity("", &format!("{}{middle}{}", open.repeat(depth), close.repeat(depth)))
}

pub fn deep_term(depth: usize) -> String {
    identity("", &format!("P({}a{})", "f(".repeat(depth), ")".repeat(depth)))
}

pub fn numeral(digits: &str) -> String {
    identity("pred Q(nat)", &format!("Q({digits})"))
}

pub fn counting_down(from: u64) -> String {
    let down = "pred Q(nat)\ndef down(nat) : nat { down(0) := 0   down(n + 1) := down(n) }";
    rewritten(down, &format!("Q(down({from}))"), "Q(0)")
}

/// A term with 2^levels leaves. It is printed, substituted into, and normalised.
pub fn doubled(levels: usize) -> String {
    let lets = each(0..levels, "\n", |i| format!("let d{}(x) := d{i}(g(x, x))", i + 1));
    let big = format!("d{levels}");
    format!(
        "{SYMBOLS}var y : ind\ndef id(ind) : ind {{ id(x) := x }}\nlet d0(x) := x\n{lets}\n\
         lemma one : forall x. P({big}(x)) |- P({big}(id(y))) {{\n1: P({big}(y)) |- P({big}(y)) by ax\n\
         2: forall x. P({big}(x)) |- P({big}(y)) by allL(1)\n3: forall x. P({big}(x)) |- P({big}(id(y))) by rewrite(2) }}\n\
         lemma two : forall x. P({big}(x)) |- P({big}(id(a))) {{ 1: forall x. P({big}(x)) |- P({big}(id(a))) by link one }}\n"
    )
}

pub fn ackermann() -> String {
    let ack = "pred Q(nat)\ndef ack(nat, nat) : nat {\nack(0, m) := m + 1\nack(n + 1, 0) := ack(n, 1)\n\
               ack(n + 1, m + 1) := ack(n, ack(n + 1, m)) }";
    rewritten(ack, "Q(ack(5, 5))", "Q(0)")
}

/// A statement that mentions n things of this kind, `var` or `const`, and a link to it.
pub fn many(kind: &str, n: usize) -> String {
    let (names, side) =
        (each(0..n, ", ", |i| format!("v{i}")), each(0..n, ", ", |i| format!("P(v{i})")));
    format!(
        "{SYMBOLS}{kind} {names} : ind\nlemma one : A, {side} |- A {{ 1: A |- A by ax }}\n\
         lemma two : A, {side} |- A {{ 1: A, {side} |- A by link one }}\n"
    )
}

pub fn equations(n: usize) -> String {
    let table = each(0..n, "\n", |i| format!("table({i}) := a"));
    rewritten(
        &format!("def table(nat) : ind {{\n{table} }}"),
        &format!("P(table({}))", n - 1),
        "P(a)",
    )
}

/// One wide line, used so many times.
pub fn copies(width: usize, uses: usize) -> String {
    let side = each(0..width, ", ", |i| format!("Q({i})"));
    let lines = each(0..uses, "\n", |i| format!("c{}: A, {side} |- A by cut(c{i}, c{i})", i + 1));
    format!(
        "{SYMBOLS}pred Q(nat)\nlemma wide : A, {side} |- A {{\nc0: A, {side} |- A by ax\n{lines} }}\n"
    )
}
