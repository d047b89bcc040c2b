% Nested equivalences and Skolem functions.
fof(subset, axiom, ![A,B]: (sub(A,B) <=> ![X]: (in(X,A) => in(X,B)))).
fof(extensional, axiom, ![A,B]: (A = B <=> (sub(A,B) & sub(B,A)))).
fof(union, axiom, ![A,X]: (in(X,union(A)) <=> ?[B]: (in(X,B) & in(B,A)))).
fof(power, axiom, ![A,X]: (in(X,power(A)) <=> sub(X,A))).
fof(goal, conjecture, ![A]: union(power(A)) = A).
