fof(ab, axiom, a = b).
fof(goal, conjecture, [p(a)] --> [p(b)]).
fof(f1, plain, [p(a)] --> [p(a)], inference(hyp, [status(thm), 0], [])).
fof(f2, plain, [a = b, p(a)] --> [p(b)], inference(rightSubst, [status(thm), 0, 0, $fof(p(Z)), 'Z'], [f1])).
fof(f3, plain, [p(a)] --> [p(b)], inference(cut, [status(thm), 0], [ab, f2])).
