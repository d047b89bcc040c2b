# `make` checks the proofs, prints what they assume, and builds _build/silk-reference.
# It needs Coq 8.16 and OCaml 4.13.

SOURCES := $(filter-out Extract.v,$(wildcard *.v checker/*.v format/*.v proofs/*.v))
COQC := coqc -R $(CURDIR) Silk -noglob -w +default
OCAMLOPT := ocamlopt -I _build -strict-sequence -w +a-4-40-41-42-44-45-70 -warn-error +a

# In the order of linking.
LIBRARY := tree work checker blake3 explain files
OBJECTS := $(LIBRARY:%=_build/%.cmx)

.PHONY: all assumptions clean
.DELETE_ON_ERROR:

all: assumptions _build/silk-reference

%.vo: %.v
	$(COQC) $<

_build/dependencies: $(SOURCES)
	mkdir -p _build
	coqdep -R . Silk $^ > $@

ifneq ($(MAKECMDGOALS),clean)
include _build/dependencies
endif

_build/assumptions: Theorems.vo Examples.vo
	{ echo 'From Silk Require Import Theorems Examples.'; \
	  sed -nE 's/^(Theorem|Example) (\w+).*/Print Assumptions \2./p' Theorems.v Examples.v; \
	} > _build/Assumptions.v
	$(COQC) _build/Assumptions.v > $@

# Whatever Coq lists must be in axioms.txt. An unfinished proof is listed too.
assumptions: _build/assumptions
	@sed -nE '/^(Axioms:|Closed under)/d; s/^([^ ]+).*/\1/p' $< | sort -u > _build/axioms
	@echo 'The theorems assume:'; sed 's/^/  /' _build/axioms
	@diff axioms.txt _build/axioms

_build/checker.ml: Extract.v format/Verify.vo
	cd _build && $(COQC) ../Extract.v && rm checker.mli

_build/checker.cmx: _build/checker.ml _build/tree.cmx _build/work.cmx
	$(OCAMLOPT) -w -a -c $<

_build/%.cmx: verifier/%.ml
	$(OCAMLOPT) -c $< -o $@

_build/%.cmx: compare/%.ml
	$(OCAMLOPT) -c $< -o $@

_build/explain.cmx: _build/checker.cmx
_build/main.cmx _build/scramble.cmx: $(OBJECTS)

_build/silk-reference: $(OBJECTS) _build/main.cmx
	$(OCAMLOPT) $^ -o $@

_build/scramble: $(OBJECTS) _build/scramble.cmx
	$(OCAMLOPT) $^ -o $@

clean:
	rm -rf _build
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' -o -name .lia.cache \) -delete
