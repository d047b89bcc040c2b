fof(ax, axiom, ![U]: ?[V]: r(U, V), file('problem.p', parent)).
fof(c, conjecture, ?[X, Y]: (r(a, X) & r(X, Y)), file('problem.p', goal)).
fof(n, negated_conjecture, ![X, Y]: (~r(a, X) | ~r(X, Y)), inference(negated_conjecture, [status(cth)], [c])).
fof(s, plain, ![U]: r(U, sk(U)), inference(skolemize, [status(esa), new_symbols(skolem, [sk]), skolemize(V, sk(U))], [ax])).
fof(t, plain, ![Y]: ~r(sk(a), Y), inference(resolve, [status(thm)], [n, s])).
fof(f, plain, $false, inference(resolve, [status(thm)], [t, s])).
