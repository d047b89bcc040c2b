//! Each rule of SC-TPTP, with steps that follow by it and steps that do not.

use silk_toolkit::Status::Rejected;

use crate::{assert_fails, verified};

/// A row is `RULE PARAMETERS; PREMISE; …; CONCLUSION`, with `>>` for the arrow. The premises
/// become axioms, and a row that starts with `no` must be rejected.
fn check(table: &str) {
    for row in table.lines().map(str::trim).filter(|row| !row.is_empty()) {
        let mut parts: Vec<&str> = row.trim_start_matches("no ").split(';').collect();
        let head = parts.remove(0);
        let (rule, parameters) = head.split_once(' ').unwrap_or((head, ""));
        let sequent = |text: &str| format!("[{}]", text.replace(">>", "] --> ["));
        let conclusion = sequent(parts.pop().unwrap());
        let names: Vec<String> = (0..parts.len()).map(|number| format!("a{number}")).collect();
        let axioms = names
            .iter()
            .zip(parts)
            .map(|(name, text)| format!("fof({name}, axiom, {}).", sequent(text)));
        let (axioms, names) = (axioms.collect::<String>(), names.join(", "));
        let text = format!(
            "{axioms}\nfof(s, plain, {conclusion}, inference({rule}, [{parameters}], [{names}]))."
        );
        if row.starts_with("no ") {
            assert_fails(&text, Rejected, "", 2);
        } else {
            verified(&text);
        }
    }
}

#[test]
fn structural_rules() {
    check(
        "hyp 7; p, q >> r, q
        no hyp 0; p & q >> p
        leftHyp 0; ~~p, q, ~p >>
        leftHyp -1; p, ~$true >>
        leftHyp -1; p, $false >>
        no leftHyp 0; p >> p
        leftFalse 0; p, $false >>
        no leftFalse 0; $true >> $false
        rightTrue 0; >> $true
        leftNotTrue 0; ~$true >>
        leftWeaken 0; p >> q; r, p >> q
        no rightWeaken 0; p >> q; >> q, r
        cut 0; p >> q; q >> r; p >> r
        cut 0; q >> r; p >> q; p >> r
        cut 0; p >> q, r; p, q >> r, q; p >> r, q
        no cut 0; p >> q; s >> r; p >> r
        no cut 0; >> p, q; p, q >>; >>",
    );
}

#[test]
fn connectives() {
    check(
        "leftAnd 0; p, q >> r; s & s, p & q >> r
        leftAnd 0; p >> r; p & p >> r
        no leftAnd 0; p, q >> r; p | q >> r
        no leftAnd 0; p, q, s >> r; p & (q & s) >> r
        rightAnd 0; s >> p; s >> q; s >> p & q
        no rightAnd 0; >> p; >> p; >> p & q
        leftOr 0; p >> r; q >> s; p | q >> r, s
        no leftOr 0; p, q >> r; q >> r; p | q >> r
        rightOr 0; >> q; >> p | q
        rightOr 0; >> p, q; >> p | q
        no rightOr 0; p >> q; >> ~p | q
        leftImplies 0; >> p; q >>; p => q >>
        leftImp2 0; ~p >>; q >>; p => q >>
        no leftImplies 0; >> q; p >>; p => q >>
        rightImplies 0; p >> q; >> p => q
        no rightImplies 0; q >> p; >> p => q
        leftNot 0; >> p; ~p >>
        rightNot 0; p >>; >> ~p
        no rightNot 0; >> p; >> ~p
        leftIff 0; p => q, q => p >>; p <=> q >>
        leftIff 0; ~p, ~q >>; p, q >>; p <=> q >>
        leftIff 0; ~p >>; p >>; p <=> p >>
        no leftIff 0; ~p, q >>; p, q >>; p <=> q >>
        no leftIff 0; p, q >>; p & q >>
        rightIff 0; >> p => q; >> q => p; >> p <=> q
        no rightIff 0; >> p => q; >> p => q; >> p <=> q
        leftNotAnd 0; ~p >>; ~q >>; ~(p & q) >>
        no leftNotAnd 0; ~p >>; ~q >>; ~(p | q) >>
        leftNotOr 0; ~p, ~q >>; ~(p | q) >>
        leftNotOr 0; p, ~p, ~~p >>; p, ~(p | ~p) >>
        leftNotImp 0; p, ~q >>; ~(p => q) >>
        leftNotImplies 0; ~p >>; ~(~p => p) >>
        no leftNotImplies 0; ~p, q >>; ~(p => q) >>
        leftNotNot 0; p >>; ~~p >>
        no leftNotNot 0; ~p >>; ~~p >>
        leftNotIff 0; ~(p => q) >>; ~(q => p) >>; ~(p <=> q) >>
        leftNotIff 0; ~p, q >>; p, ~q >>; ~(p <=> q) >>
        no leftNotIff 0; ~p, ~q >>; p, q >>; ~(p <=> q) >>",
    );
}

#[test]
fn quantifiers() {
    check(
        "leftForall 0, $fot(f(c)); p(f(c)) >>; ![X]: p(X) >>
        leftForall 0; p >>; ![X]: p >>
        no leftForall 0, $fot(d); p(c) >>; ![X]: p(X) >>
        rightExists 0, $fot(Y); >> r(Y, Y); >> ?[X]: r(X, Y)
        rightForall 0, 'Y'; >> p(Y); >> ![X]: p(X)
        no rightForall 0, 'Y'; >> r(Y, Y); >> ![X]: r(X, Y)
        no rightForall 0, 'Y'; >> p(Y); q(Y) >> ![X]: p(X)
        no rightForall 0, 'c'; >> p(c); >> ![X]: p(X)
        leftExists 0, $fot(Y); p(Y) >>; ?[X]: p(X) >>
        no leftExists 0, 'Z'; p(Y) >>; ?[X]: p(X) >>
        no leftExists 0, $fot(f(Y)); p(f(Y)) >>; ?[X]: p(X) >>
        leftNotEx 0, $fot(c); ~p(c) >>; ~?[X]: p(X) >>
        leftNotAll 0, 'Y'; ~p(Y) >>; ~![X]: p(X) >>
        no leftNotForall 0, 'Y'; ~p(Y), q(Y) >>; ~![X]: p(X), q(Y) >>
        instForall 0, $fot(c); >> ![X]: p(X); >> p(c)
        no instForall 0, $fot(c); >> ?[X]: p(X); >> p(c)",
    );
}

#[test]
fn equality() {
    check(
        "rightRefl 0; >> p, f(X) = f(X)
        no rightRefl 0; a = b >> a = b
        rightReflIff 0; >> p <=> p
        no rightReflIff 0; >> p <=> q
        rightSubst 0, 0, $fof(r(Z, a)), 'Z'; >> r(a, a); a = b >> r(b, a)
        rightSubstEq 0, $fof(Z = g(Z)), $fot(Z); >> b = g(b); a = b >> a = g(a)
        rightSubst $fof(Z = b), 'Z'; >> a = b; a = b >> b = b
        rightSubst $fof(a = Z), 'Z'; >> a = b; b = a >> a = a
        no rightSubst 0, 0, $fof(r(Z, a)), 'Z'; >> r(a, a); a = b >> r(b, b)
        no rightSubst 0, 0, $fof(p(Z)), 'Z'; >> p(a); a = c, c = b >> p(b)
        no rightSubst 0, 0, $fof(p(Z)), 'Z'; >> p(a); >> p(b), a = b
        leftSubst $fof(![X]: (~r(X, Z) => ?[Y]: r(f(Z), Y))), 'Z'; ![X]: (~r(X, a) => ?[Y]: r(f(a), Y)) >>; a = b, ![X]: (~r(X, b) => ?[Y]: r(f(b), Y)) >>
        rightSubstMulti [0, 1], $fof(r(Y, Z)), ['Y', 'Z']; >> r(a, b); a = b, b = c >> r(b, c)
        rightSubstIff 0, 1, $fof(~K <=> s), 'K'; >> ~q <=> s; p <=> q >> ~p <=> s
        no leftSubstIff 0, 0, $fof(K), 'K'; p >>; q => p, q >>
        rightSubstEqForallLocal 0, $fof(p(H)), 'H'; >> p(f(c)); ![X, Y]: f(X) = X >> p(c)
        no rightSubstEqForallLocal 0, $fof(p(H)), 'H'; >> p(f(c)); ![X]: f(X) = X >> p(d)
        rightSubstEqForall $fof(p(H)), 'H'; >> p(c); s >> ![X]: f(X) = X; s >> p(f(c))
        rightSubstIffForall $fof(H | s), 'H'; >> ![X]: (p(X) <=> q(X)); >> p(c) | s; >> q(c) | s
        no rightSubstIffForall $fof(H), 'H'; s >> ![X]: (p(X) <=> q(X)); >> p(c); >> q(c)
        elimEqRefl 0; ![X]: f(X) = f(X) >> p; >> p
        elimIffRefl 0; ![X, Y]: (r(X, Y) <=> r(X, Y)) >> p; >> p
        no elimIffRefl 0; ![X, Y]: (r(X, Y) <=> r(Y, X)) >> p; >> p",
    );
}

#[test]
fn congruence() {
    check(
        "congruence; f(f(f(a))) = a, f(f(f(f(f(a))))) = a >> f(a) = a
        congruence; a = b, c = b, p(g(a, c)), ~p(g(c, a)) >>
        congruence; a = b, f(a) != f(b) >>
        congruence; ~~p(a) >> a != b, p(b)
        congruence; a = b, ![X]: r(X, a) >> ![X]: r(X, b)
        no congruence; f(a) = f(b) >> a = b
        no congruence; a = b, p(a) >> q(b)
        no congruence; ![X]: f(X) = X >> f(a) = a
        no congruence; >> p | ~p",
    );
}

#[test]
fn instantiation() {
    check(
        "instFun 'X', $fot(f(X)), []; p(X), q, r(X, Y) >> p(Y), s(X), t(X); p(f(X)), q, r(f(X), Y) >> p(Y), s(f(X)), t(f(X))
        instFun 'X', $fot(Y), []; p(X), p(Y) >>; p(Y) >>
        no instFun 'X', $fot(c), []; p(X) >> q(X); p(c) >> q(X)
        no instFun 'Y', $fot(X), []; >> ?[X]: r(X, Y); >> ?[X]: r(X, X)
        no instFun 'c', $fot(d), []; >> p(c); >> p(d)
        instFun 'F', $fot(g(X, Y)), ['X']; >> ![Y]: p(F(F(Y))); >> ![Z]: p(g(g(Z, Y), Y))
        instPred 'P', $fof(?[Y]: r(X, Y)), ['X']; ![Y]: P(f(Y)) >>; ![Z]: ?[Y]: r(f(Z), Y) >>
        no instPred 'p', $fof($false), []; >> p; >> $false
        instMult [tuple3('X', $fot(Y), []), tuple3('Y', $fot(X), [])]; >> r(X, Y); >> r(Y, X)
        instMult [tuple3('P', $fof(r(Z, X)), ['Z']), tuple3('X', $fot(c), [])]; >> P(X); >> r(c, X)",
    );
}

#[test]
fn clauses_and_normal_forms() {
    check(
        "res 0; >> p, q; >> ~p, r; >> q, r
        res 0; >> ~p; >> p; >>
        no res 0; >> p; >> ~q; >>
        clausify 0; s, t <=> (p | q) >> ~t, p, q
        no clausify 0; t <=> (p | q) >> ~t, p
        no clausify 0; p & q >> p
        rightNnf 0, 0; >> ~(![X]: (p(X) => ~?[Y]: r(X, Y)) | $false); >> $true & ?[X]: (p(X) & ?[Y]: r(X, Y))
        rightNnf 0, 0; >> ~(p <=> q); >> (p | q) & (~p | ~q)
        no rightNnf 0, 0; >> p & q; >> p
        no rightNnf 0, 0; >> ~![X]: p(X); >> ![X]: ~p(X)
        rightPrenex 0, 0; >> ![X]: p(X) | ![X]: p(X); >> ![Y, X]: (p(X) | p(Y))
        rightPrenex 0, 0; >> ![X]: p(X) => ~![X]: ?[Y]: r(X, Y); >> ?[X]: ![Y]: ?[Z]: (p(Z) => ~r(X, Y))
        rightPrenex 0, 0; >> ?[X, Y, Z]: r(X, Y) & s; >> ?[Y, X]: (r(X, Y) & s)
        no rightPrenex 0, 0; >> ![X]: ?[Y]: r(X, Y) & s; >> ?[Y]: ![X]: (r(X, Y) & s)
        no rightPrenex 0, 0; >> ![X]: p(X) | ![X]: q(X); >> ![X]: (p(X) & q(X))
        no rightPrenex 0, 0; >> ![X]: p(X) => s; >> ![X]: (p(X) => s)",
    );
}
