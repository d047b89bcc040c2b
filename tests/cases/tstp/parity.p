% Equivalences over a quantifier, for which E brings in definitions and many Skolem constants.
fof(right, axiom, p1 <=> (p2 <=> (p3 <=> (p4 <=> (p5 <=> (p6 <=> (![X]: q(X) <=> p7))))))).
fof(goal, conjecture, ((((((![X]: q(X) <=> p7) <=> p1) <=> p2) <=> p3) <=> p4) <=> p5) <=> p6).
