fof(a1, axiom, ![X]: ?[Y]: (p(X, Y) & ?[Z]: q(Y, Z))).
fof(a2, axiom, a = b).
fof(a3, axiom, ![Y, Z]: ~(p(a, Y) & q(Y, Z))).
fof(s, plain, ![X]: (p(X, esk1(X)) & q(esk1(X), esk2(X))), inference(shift_quantors, [status(thm)], [inference(skolemize, [status(esa)], [inference(variable_rename, [status(thm)], [a1])])])).
cnf(p, plain, p(X, esk1(X)), inference(split_conjunct, [status(thm)], [s])).
cnf(q, plain, q(esk1(X), esk2(X)), inference(split_conjunct, [status(thm)], [s])).
cnf(u, plain, q(esk1(a), esk2(b)), inference(pm, [status(thm)], [q, a2])).
cnf(v, plain, p(a, esk1(b)), inference(pm, [status(thm)], [p, a2])).
cnf(f, plain, $false, inference(sr, [status(thm)], [inference(rw, [status(thm)], [inference(spm, [status(thm)], [a3, v]), a2]), u]), ['proof']).
