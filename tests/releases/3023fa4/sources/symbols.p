% Each kind of symbol has its own name in the statement hash.
fof(goal, conjecture, [p('a b', 7, "c", X, f(f)), p] --> [p('a b', 7, "c", X, f(f))]).
fof(f1, plain, [p('a b', 7, "c", X, f(f)), p] --> [p('a b', 7, "c", X, f(f))], inference(hyp, [status(thm), 0], [])).
