//! Each rule of SC-TPTP, with steps that follow by it and steps that do not.

use silk_toolkit::Status::{Declined, Rejected};
use silk_toolkit::{Options, statement};

use crate::{assert_fails, changed, theorem, verified};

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
        leftWeakenRes 0; >> p, p, q; >> p, q
        no leftWeakenRes 0; >> p, q; >> p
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
        rightSubst 0, 0, 'Z', $fof(p(Z)); >> p(a); a = b >> p(b)
        leftSubst 0, 0, $fot(p(Z)), 'Z'; p(a) >>; a = b, p(b) >>
        no rightSubst 0, 0, $fof(p(Z)); >> p(a); a = b >> p(b)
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
        instantiateMult [[$fot(X), $fot(c)], [$fot(Y), $fot(X)]]; >> r(X, Y); >> r(c, X)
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
        rightNnf 0, 0; >> (p & q) | (~p & ~q); >> p <=> q
        rightNnf 0, 0; >> ![X]: (p(X) <=> q); >> ![X]: ((~p(X) | q) & (p(X) | ~q))
        rightNnf 0, 0; >> ~?[X]: (p(X) <=> q); >> ![X]: ((p(X) | q) & (~p(X) | ~q))
        rightNnf 0, 0; >> ![X]: (q <=> ?[Y]: r(X, Y)); >> ![X]: ((q & ?[Y]: r(X, Y)) | (~q & ![Y]: ~r(X, Y)))
        no rightNnf 0, 0; >> ![X]: (q <=> ?[Y]: r(X, Y)); >> ![X]: ((q & ?[Y]: r(X, Y)) | (~q & ?[Y]: ~r(X, Y)))
        no rightNnf 0, 0; >> ![X]: (p(X) <=> q); >> ![X]: (~p(X) | q)
        no rightNnf 0, 0; >> p & q; >> p
        no rightNnf 0, 0; >> ~![X]: p(X); >> ![X]: ~p(X)
        rightPrenex 0, 0; >> ![X]: p(X) | ![X]: p(X); >> ![Y, X]: (p(X) | p(Y))
        rightPrenex 0, 0; >> ![X]: p(X) => ~![X]: ?[Y]: r(X, Y); >> ?[X]: ![Y]: ?[Z]: (p(Z) => ~r(X, Y))
        rightPrenex 0, 0; >> ?[X, Y, Z]: r(X, Y) & s; >> ?[Y, X]: (r(X, Y) & s)
        rightPrenex 0, 0; >> ![X]: p(X) & s; >> ~?[X]: q(X), ![X]: (p(X) & s)
        no rightPrenex 0, 0; >> ![X]: ?[Y]: r(X, Y) & s; >> ?[Y]: ![X]: (r(X, Y) & s)
        no rightPrenex 0, 0; >> ![X]: p(X) | ![X]: q(X); >> ![X]: (p(X) & q(X))
        no rightPrenex 0, 0; >> ![X]: p(X) => s; >> ![X]: (p(X) => s)",
    );
}

#[test]
fn holes_with_arguments() {
    check(
        "rightSubstFun 0, 0, $fof(![X]: p(H(X))), 'H'; >> ![X]: p(f(X)); ![Y]: f(Y) = g(Y, c) >> ![X]: p(g(X, c))
        rightSubstFun 0, 1, 'H', $fof(p(H) & p(a)); >> p(a) & p(a); b = a >> p(b) & p(a)
        rightSubstFun $fof(r(H(H(H(a))), H(b))), 'H'; >> r(f(f(f(a))), f(b)); ![X]: f(X) = g(X, X) >> r(g(g(g(a, a), g(a, a)), g(g(a, a), g(a, a))), g(b, b))
        leftSubstFun $fof(?[X]: ~p(H(H(X)))), 'H'; ?[X]: ~p(X) >>; ![X]: f(X) = X, ?[X]: ~p(f(f(X))) >>
        leftSubstFun $fof(![X]: ?[Y]: H(Y, X) = X), 'H'; ![X]: ?[Y]: f(Y) = X >>; a = b, ![X, Y]: f(X) = g(Y), ![X]: ?[Y]: g(X) = X >>
        rightSubstFun $fof(![X]: p(H(X, H(X, X)))), 'H'; >> ![X]: p(c); ![X, Y]: c = f(Y) >> ![X]: p(f(f(X)))
        rightSubstFun $fof(![X]: H(X) = g(X)), 'H'; >> ![X]: f(X) = g(X); ![X]: f(X) = g(X) >> ![X]: g(X) = g(X)
        leftSubstFun $fof(![X]: H(X) = g(X)), 'H'; ![X]: g(X) = g(X) >>; ![X]: f(X) = g(X) >>
        no rightSubstFun $fof(![X]: p(H(X))), 'H'; >> ![X]: p(f(X)); f(X) = g(X) >> ![X]: p(g(X))
        no rightSubstFun $fof(p(H(a))), 'H'; >> p(f(a)); ![X]: f(X) = g(X) >> p(g(b))
        no rightSubstFun $fof(p(H(a))), 'H'; >> p(f(a)); ?[X]: f(X) = g(X) >> p(g(a))
        no rightSubstFun $fof(p(H(a))), 'H'; >> p(f(a)); >> p(g(a)), ![X]: f(X) = g(X)
        no rightSubstFun $fof(r(H(a), H(a))), 'H'; >> r(f(a), f(a)); ![X]: f(X) = g(X) >> r(g(a), f(a))
        no leftSubstFun $fof(p(H(a))), 'H'; >> p(f(a)); ![X]: f(X) = g(X) >> p(g(a))
        rightSubstPred 0, 0, $fof(![X]: H(f(X))), 'H'; >> ![X]: ?[Y]: r(f(X), Y); ![X]: (?[Y]: r(X, Y) <=> q(X)) >> ![X]: q(f(X))
        rightSubstPred 0, 0, 'H', $fof(H); >> p; p <=> q >> q
        leftSubstPred 0, 1, $fof(?[X]: (H(X, c) => H(c, X))), 'H'; ?[X]: (p(X) => p(c)) >>; ![X, Y]: (~q(Y) <=> p(X)), ?[X]: (~q(c) => ~q(X)) >>
        no rightSubstPred $fof(H(c)), 'H'; >> p(c); ![X]: (q(X) => p(X)) >> q(c)
        no leftSubstPred $fof(![X]: H), 'H'; ![X]: p(X) >>; p(X) <=> q(X), ![X]: q(X) >>
        no rightSubstPred $fof(p(H(a))), 'H'; >> p(f(a)); ![X]: f(X) = g(X) >> p(g(a))",
    );
}

const WITNESS: &str = "fof(goal, conjecture, [?[X]: p(X)] --> [?[X]: p(X)]).
fof(1, plain, [p(sko)] --> [p(sko)], inference(hyp, [0], [])).
fof(2, plain, [p(sko)] --> [?[X]: p(X)], inference(rightExists, [0, $fot(sko)], [1])).
fof(3, plain, [?[X]: p(X)] --> [?[X]: p(X)], inference(leftExists, [0, 'sko'], [2])).";

#[test]
fn a_fresh_constant_is_an_eigenvariable() {
    verified(include_str!("../../../tests/cases/files/constant_eigenvariable.p"));
    for parameter in ["'sko'", "sko", "$fot(sko)"] {
        let text = changed(WITNESS, "'sko'", parameter);
        assert_eq!(theorem(&text), "exists x. p(x) |- exists x. p(x)");
    }
    verified(
        "fof(1, plain, [] --> [c = c], inference(rightRefl, [0], [])).
        fof(2, plain, [] --> [![X]: X = X], inference(rightForall, [0, 'c'], [1])).
        fof(3, plain, [c != c] --> [], inference(leftNot, [0], [1])).
        fof(4, plain, [~![X]: X = X] --> [], inference(leftNotAll, [0, 'c'], [3])).",
    );
}

#[test]
fn a_constant_that_is_not_fresh_is_no_eigenvariable() {
    assert_fails(&format!("{WITNESS} fof(idle, axiom, q(sko))."), Rejected, "in no axiom", 4);
    assert_fails(&changed(WITNESS, "ture, [", "ture, [q(sko), "), Rejected, "the conjecture", 4);
    let in_conclusion = changed(WITNESS, "3, plain, [", "3, plain, [q(sko), ");
    let in_conclusion = changed(&in_conclusion, "fof(goal", "% ");
    assert_fails(&in_conclusion, Rejected, "free in the conclusion", 4);
    for term in ["7", "\"a\"", "f(c)"] {
        let text = changed(WITNESS, "'sko'", "$fot(sko)").replace("sko", term);
        assert_fails(&text, Rejected, "needs a variable", 4);
    }
    let replaced =
        "fof(4, plain, [p(c)] --> [p(c)], inference(instFun, ['sko', $fot(c), []], [1])).";
    assert_fails(&format!("{WITNESS}{replaced}"), Rejected, "cannot be replaced", 4);
}

#[test]
fn a_step_may_group_a_chain_either_way() {
    let text = include_str!("../../../tests/cases/files/right_grouping.p");
    assert_eq!(theorem(text), "a & b & c |- a");
    check(
        "leftAnd 0; a & b, c >>; a & b & c >>
        leftAnd 0; a, b & c & d >> p | q | r; a & b & c & d >> p | q | r
        leftAnd 0; a, a & a & a >>; a & a & a & a >>
        leftAnd 0; a & b, c & d >>; (a & b) & c & d >>
        no leftAnd 0; a, b & c >>; (a & b) & c >>
        no leftAnd 0; a & b, c >>; a & (b & c) >>
        no leftAnd 0; a & b, c & d >>; a & b & c & d >>
        no leftAnd 0; a, c & b >>; a & b & c >>
        rightAnd 0; >> a; >> b & c; >> a & b & c
        leftOr 0; a >>; b | c >>; a | b | c >>
        rightOr 0; >> a & b & c, d | e; >> (a & b & c) | d | e
        leftNotOr 0; ~a, ~(b | c) >>; ~(a | b | c) >>
        leftNotAnd 0; ~a >>; ~(b & c) >>; ~(a & b & c) >>
        hyp 0; ![X]: ?[Y]: (p(X) <=> ~(a | q(Y) | c)) >> ![X]: ?[Y]: (p(X) <=> ~(a | (q(Y) | c)))
        no hyp 0; (a | b) | c >> a | (b | c)
        cut 0; >> a & b & c; a & (b & c) >>; >>
        leftForall 0, $fot(c); p(c) & (a & b) >>; ![X]: (p(X) & a & b) >>
        rightSubst $fof(p(Z) | q | r), 'Z'; >> p(a) | (q | r); a = b >> p(b) | (q | r)
        instPred 'P', $fof(a & b & c), []; >> ~P; >> ~(a & (b & c))",
    );
}

#[test]
fn the_theorem_groups_to_the_left_however_its_proof_does() {
    let problem =
        "fof(l, let, a & b & c). fof(x, axiom, p | q | r). fof(g, conjecture, [$l] --> [a]).";
    let pinned = statement(problem.as_bytes(), None, &Options::default()).unwrap().hash;
    for left in ["$l", "a & b & c", "a & (b & c)", "a & (b & c), p | (q | r)"] {
        let text = format!(
            "{problem} fof(1, plain, [a, b & c] --> [a], inference(hyp, [0], [])).
            fof(2, plain, [{left}] --> [a], inference(leftAnd, [0], [1]))."
        );
        assert_eq!(verified(&text).verified().statement_hash, pinned, "{left}");
    }
}

#[test]
fn rules_beyond_reach_are_declined() {
    let step = |rule: &str, from: &str, to: &str| {
        format!("fof(a, axiom, {from}). fof(s, plain, {to}, inference({rule}, [0], [a])).")
    };
    let epsilon = ["leftEpsilon", "rightEpsilon", "existsIffEpsilon", "rightEpsilonSubst"];
    for rule in epsilon.into_iter().chain(["negated_conjecture"]) {
        assert_fails(&step(rule, "p", "p"), Declined, rule, 1);
    }
    let partial = step("rightPrenex", "![X]: p(X) & ?[X]: q(X)", "![X]: (p(X) & ?[Y]: q(Y))");
    assert_fails(&partial, Declined, "prenex form", 1);
}
