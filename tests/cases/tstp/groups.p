% A group in which every square is the unit is commutative, and inverses work on both sides.
include('lib/groups.ax').
fof(goal, conjecture, (![X]: mul(X,X) = e => ![X,Y]: mul(X,Y) = mul(Y,X)) & ![X]: ?[Y]: mul(X,Y) = e).
