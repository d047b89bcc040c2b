//! Which definitions are admitted, which are total, and how they compute.

use silk_kernel::Error;

use crate::{after, refuses, refuses_after};

/// A row is `signature / equations / fault`, with `ok` for no fault. The symbol is h.
fn table(rows: &[&str]) {
    for row in rows {
        let [signature, equations, fault] = row.split(" / ").collect::<Vec<_>>()[..] else {
            panic!()
        };
        let commands = format!("def h{signature}; define {equations}");
        match fault {
            "ok" => drop(after(&commands)),
            _ => refuses(&commands, &format!("Equation({fault})")),
        }
    }
}

#[test]
fn a_defined_symbol_gets_its_equations_at_once() {
    after("def h() nat; term h + 1; define; def e() nat; define e := h");
    refuses_after(
        "def h(nat) nat",
        &[
            ("fun e() ind", "DefinitionPending"),
            ("def e() nat", "DefinitionPending"),
            ("ax1 A", "DefinitionPending"),
            ("define h(0) := 0; define h(1) := 0", "NothingToDefine"),
            ("define h(0) := 0 by 1", "IllSorted"),
        ],
    );
    refuses("define A := true", "NothingToDefine");
    let script = after("ax1 A; plain A |- A; cl_lke; def h() nat");
    assert_eq!(script.checker.finish().unwrap_err(), Error::DefinitionPending);

    let mut script = after("def h() nat");
    let h = script.term("h");
    assert_eq!(script.checker.store().clone().normalize(h), Err(Error::DefinitionPending));
}

#[test]
fn left_sides() {
    table(&[
        "() nat / h := 3 / ok",
        "(nat, ind) ind / h(K0 + 2, g(f(X1), a)) := X1, h(1, at(K0 + 1)) := at(K0) / ok",
        "(ind) ind / f(X0) := X0 / 0, WrongSymbol",
        "(nat) nat / h(0) := 0, K0 := 0 / 1, WrongSymbol",
        "(nat) nat / h(K0) + 1 := 0 / 0, WrongSymbol",
        "(nat) nat / h(0) := a / 0, IllSorted",
        "(nat) prop / h(0) := 0 / 0, IllSorted",
        "(nat) nat / h(c) := 0 / 0, NotAPattern",
        "(nat) nat / h(len(X0) + 1) := 0 / 0, NotAPattern",
        "(nat) nat / h(n) := 0 / 0, NotAPattern",
        "(nat) nat / h(double(K0)) := 0 / 0, NotAPattern",
        "(ind) ind / h(iter(K0, X1)) := a / 0, NotAPattern",
        "(ind) ind / h(h(X0)) := a / 0, NotAPattern",
        "(ind) ind / h(f(u)) := a / 0, NotAPattern",
        "(ind) ind / h(z(K0)) := a / 0, NotAPattern",
        "(ind) ind / h(at(c)) := a / 0, NotAPattern",
        "(ind) ind / h(^0) := a / 0, NotAPattern",
        "(ind, ind) prop / h(X0, X0) := true / 0, NotLinear",
        "(ind) prop / h(g(f(X0), f(X0))) := true / 0, NotLinear",
        "(nat, ind) prop / h(K0, X0) := true / 0, NotLinear",
        "(ind, ind) prop / h(X1, X0) := true / 0, NotLinear",
        "(ind) prop / h(X1) := true / 0, NotLinear",
    ]);
}

#[test]
fn right_sides() {
    table(&[
        "(nat, ind) prop / h(K0, X1) := all x. ex j. S(j, x) & S(K0, X1) / ok",
        "(nat) ind / h(K0) := iter(c, at(K0)) / ok",
        "(nat) ind / h(K0) := f(u) / 0, HiddenVariable",
        "(nat) ind / h(K0) := z(K0) / 0, HiddenVariable",
        "(nat) nat / h(K0) := n + 1 / 0, HiddenVariable",
        "(nat) nat / h(K0) := K1 / 0, HiddenVariable",
        "(nat) ind / h(K0) := X0 / 0, HiddenVariable",
        "(nat) nat / h(K0 + 1) := 0, h(0) := K0 / 1, HiddenVariable",
        "(nat) ind / h(K0) := f(^0) / 0, HiddenVariable",
        "(nat) prop / h(K0) := all j. P(^0) / 0, HiddenVariable",
    ]);
}

#[test]
fn overlaps() {
    table(&[
        "(nat) nat / h(0) := 0, h(1) := 0, h(K0 + 2) := 0 / ok",
        "(nat) nat / h(K0 + 2) := 0, h(1) := 0 / ok",
        "(ind) ind / h(a) := a, h(b) := a, h(f(a)) := a, h(f(f(X0))) := a / ok",
        "(nat, nat) nat / h(0, K0) := 0, h(K0 + 1, 0) := 0, h(K0 + 1, K1 + 1) := 0 / ok",
        "(nat, nat) nat / h(K0, 0) := 0, h(0, 1) := 0 / ok",
        "() nat / h := 0, h := 0 / 1, Overlaps(0)",
        "(nat) nat / h(3) := 0, h(3) := 0 / 1, Overlaps(0)",
        "(nat) nat / h(K0) := 0, h(0) := 0 / 1, Overlaps(0)",
        "(nat) nat / h(0) := 0, h(K0) := 0 / 1, Overlaps(0)",
        "(nat) nat / h(0) := 0, h(K0 + 2) := 0, h(2) := 0 / 2, Overlaps(1)",
        "(nat) nat / h(5) := 0, h(0) := 0, h(K0 + 2) := 0 / 2, Overlaps(0)",
        "(nat) nat / h(K0 + 1) := 0, h(K0 + 9) := 0 / 1, Overlaps(0)",
        "(nat) nat / h(K0 + 9) := 0, h(K0 + 1) := 0 / 1, Overlaps(0)",
        "(nat, nat) nat / h(0, K0) := 0, h(K0, 0) := 0 / 1, Overlaps(0)",
        "(ind) ind / h(g(X0, a)) := a, h(g(f(X0), X1)) := a / 1, Overlaps(0)",
        "(ind) ind / h(at(K0 + 1)) := a, h(at(4)) := a / 1, Overlaps(0)",
    ]);
}

#[test]
fn recursion() {
    table(&[
        "(nat) nat / h(K0 + 3) := add(h(K0 + 2), h(K0)) by 0 / ok",
        "(nat) nat / h(3) := h(2), h(2) := h(0) by 0 / ok",
        "(ind) ind / h(g(f(X0), X1)) := g(h(X1), g(h(f(X0)), h(X0))) by 0 / ok",
        "(nat, nat) nat / h(K0 + 1, K1 + 1) := h(K0, h(K0 + 1, K1)) by 0 1 / ok",
        "(nat, nat) nat / h(K0, K1 + 1) := h(K0 + 9, K1) by 1 / ok",
        "(nat, ind) prop / h(K0 + 1, X1) := all x. h(K0, x) by 0 / ok",
        "() prop / h := ~h / 0, NotDecreasing",
        "(nat) nat / h(K0 + 1) := h(K0) / 0, NotDecreasing",
        "(nat) nat / h(K0 + 1) := h(K0 + 1) by 0 / 0, NotDecreasing",
        "(nat) nat / h(K0 + 1) := h(K0 + 2) by 0 / 0, NotDecreasing",
        "(nat) nat / h(0) := h(1) by 0 / 0, NotDecreasing",
        "(nat) nat / h(K0 + 1) := h(0) by 0 / 0, NotDecreasing",
        "(nat) nat / h(K0 + 1) := h(previous(K0)) by 0 / 0, NotDecreasing",
        "(nat) nat / h(K0 + 1) := h(h(K0)) by 0 / 0, NotDecreasing",
        "(nat) prop / h(K0 + 1) := all j. h(j) by 0 / 0, NotDecreasing",
        "(ind) ind / h(X0) := h(f(X0)) by 0 / 0, NotDecreasing",
        "(ind) ind / h(g(X0, X1)) := h(g(X1, X0)) by 0 / 0, NotDecreasing",
        "(nat, nat) nat / h(K0 + 1, K1) := h(K1, K0) by 0 1 / 0, NotDecreasing",
        "(nat, nat) nat / h(K0 + 1, K1) := h(K0, K1 + 1) by 1 0 / 0, NotDecreasing",
        "(nat, nat) nat / h(K0 + 1, K1) := h(K0, h(K0 + 1, K1)) by 0 1 / 0, NotDecreasing",
        // One order must serve all the equations.
        "(nat, nat) nat / h(K0 + 1, 0) := h(K0, 1), h(K0, K1 + 1) := h(K0 + 1, K1) by 0 1 / \
         1, NotDecreasing",
    ]);
}

#[test]
fn totality() {
    let table = [
        ("() nat", "h := 3", true),
        ("() nat", "", false),
        ("(nat) nat", "", false),
        ("(nat) nat", "h(K0) := pow2(K0)", true),
        ("(nat) nat", "h(0) := 0, h(1) := 1, h(K0 + 2) := h(K0) by 0", true),
        ("(nat) nat", "h(0) := 0, h(K0 + 2) := 0", false),
        ("(nat) nat", "h(0) := 0, h(1) := 0, h(2) := 0", false),
        ("(nat) nat", "h(0) := 0", false),
        ("(nat) nat", "h(K0 + 1) := 0", false),
        ("(nat) nat", "h(K0) := previous(K0 + 1)", false),
        ("(nat) nat", "h(K0) := c", false),
        ("(nat) nat", "h(0) := 0, h(K0 + 1) := double(len(a))", false),
        ("(nat) ind", "h(K0) := a", false),
        ("(nat) prop", "h(K0) := true", false),
        ("(nat, ind) nat", "h(K0, X1) := K0", false),
        ("(nat, nat) nat", "h(0, K0) := 0, h(K0 + 1, 0) := 0, h(K0 + 1, K1 + 1) := 0", true),
        ("(nat, nat) nat", "h(K0, 0) := 0, h(K0, 1) := 0, h(K0, K1 + 2) := 0", true),
        ("(nat, nat) nat", "h(0, K0) := 0, h(K0 + 1, K1 + 1) := 0", false),
        ("(nat, nat) nat", "h(0, 0) := 0, h(K0 + 1, K1 + 1) := 0", false),
        ("(nat, nat) nat", "h(0, K0) := 0, h(K0 + 1, 0) := 0, h(K0 + 2, K1 + 1) := 0", false),
        ("(nat) nat", "h(K0 + 18446744073709551615) := 0, h(0) := 0", false),
    ];
    for (signature, equations, is_total) in table {
        let script = after(&format!("def h{signature}; define {equations}"));
        assert_eq!(script.checker.store().symbols().last().unwrap().total, is_total, "{equations}");
    }
}

#[test]
fn normal_forms() {
    let definitions = "
        def peel(ind) ind; define peel(f(X0)) := peel(X0), peel(g(X0, X1)) := g(X1, X0) by 0;
        def half(nat) nat; define half(0) := 0, half(1) := 0, half(K0 + 2) := half(K0) + 1 by 0;
        def Both(nat, ind) prop; define Both(K0, X1) := all j. all x. M(j, K0) & R(x, X1);
        def Deep(nat, ind) prop;
        define Deep(0, X0) := P(X0), Deep(K0 + 1, X1) := all x. Deep(K0, g(x, X1)) by 0";
    let table = [
        ("f(a)", "f(a)"),
        ("iter(3, a)", "f(f(f(a)))"),
        ("iter(n + 2, iter(1, u))", "f(f(iter(n, f(u))))"),
        ("double(k + 2) + 1", "double(k) + 5"),
        ("pow2(5)", "32"),
        ("ack(2, 3)", "9"),
        ("half(7)", "3"),
        ("half(n + 3)", "half(n + 1) + 1"),
        ("previous(0)", "previous(0)"),
        ("previous(previous(double(1)))", "0"),
        ("previous(1000000000)", "999999999"),
        ("peel(iter(2, g(a, b)))", "g(b, a)"),
        ("peel(f(u))", "peel(u)"),
        ("N(half(2)) -> ~N(half(4))", "N(1) -> ~N(2)"),
        ("W(a, double(1), iter(1, b))", "W(a, 2, f(b))"),
        ("Below(^0)", "ex y. R(^1, y)"),
        ("all y. Below(f(y))", "all y. ex x. R(f(y), x)"),
        ("ex i. ex y. Both(i + 1, y)", "ex i. ex y. all j. all x. M(j, i + 1) & R(x, y)"),
        ("ex y. Deep(2, y)", "ex y. all x. all t. P(g(t, g(x, y)))"),
    ];
    for (term, normal) in table {
        let mut script = after(definitions);
        let (handle, normal) = (script.term(term), script.term(normal));
        let mut store = script.checker.store().clone();
        for handle in [handle, handle, normal] {
            assert_eq!(store.normalize(handle), Ok(normal), "{term}");
        }
    }
}
