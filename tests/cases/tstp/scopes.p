% E moves these quantifiers inwards before it Skolemises.
fof(both, axiom, ![X,Z]: ?[Y]: (p(X,Y) & q(Z))).
fof(either, axiom, ![X,Z]: ?[Y]: (r(X,Y) | s(Z,Y))).
fof(goal, conjecture, ?[Y]: p(a,Y) & q(b) & (?[Y]: r(a,Y) | ?[Y]: s(b,Y))).
