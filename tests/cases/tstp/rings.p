% Rewriting with associative and commutative symbols, in clauses.
cnf(add_ac1, axiom, add(X,Y) = add(Y,X)).
cnf(add_ac2, axiom, add(add(X,Y),Z) = add(X,add(Y,Z))).
cnf(mul_ac1, axiom, mul(X,Y) = mul(Y,X)).
cnf(mul_ac2, axiom, mul(mul(X,Y),Z) = mul(X,mul(Y,Z))).
cnf(distribute, axiom, mul(X,add(Y,Z)) = add(mul(X,Y),mul(X,Z))).
cnf(goal, negated_conjecture, mul(add(a,b),add(c,d)) != add(add(mul(d,b),mul(a,c)),add(mul(c,b),mul(d,a)))).
