fof(f15, plain, $false, inference(avatar_sat_refutation, [], [f9, f12, f14])).
fof(f14, plain, ~spl2, inference(avatar_contradiction_clause, [], [f13, f3])).
fof(f13, plain, (![X]: q(X)) | ~spl2, inference(avatar_component_clause, [], [f8])).
fof(f12, plain, ~spl1, inference(resolution, [], [f11, f2])).
fof(f11, plain, (![X]: p(X, sK(X))) | ~spl1, inference(avatar_component_clause, [], [f7])).
fof(f9, plain, spl1 | spl2, inference(avatar_split_clause, [], [f6, f8, f7])).
fof(f8, plain, spl2 <=> ![X]: q(X), introduced(avatar_definition, [new_symbols(naming, [spl2])])).
fof(f7, plain, spl1 <=> ![X]: p(X, sK(X)), introduced(avatar_definition, [new_symbols(naming, [spl1])])).
fof(f6, plain, ![X, Z]: (p(X, sK(X)) | q(Z)), inference(skolemisation, [status(esa), new_symbols(skolem, [sK])], [f1, f5])).
fof(f5, plain, ![X]: (?[Y]: p(X, Y) => p(X, sK(X))), introduced(choice_axiom, [])).
fof(f3, axiom, ~q(b), file('problem.p', unknown)).
fof(f2, axiom, ![Y]: ~p(a, Y), file('problem.p', unknown)).
fof(f1, axiom, ![X, Z]: (?[Y]: p(X, Y) | q(Z)), file('problem.p', unknown)).
