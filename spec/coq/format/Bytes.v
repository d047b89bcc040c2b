(** Strings of bytes. A file is long, so what walks over one is tail recursive. *)

From Coq Require Import Orders Mergesort.
From Coq Require String.
From Silk Require Export Claim Result.
Export Coq.Init.Byte.
Export String.StringSyntax.
Delimit Scope string_scope with string.

Definition ascii (text : String.string) : bytes := String.list_byte_of_string text.
Arguments ascii text%string.

Definition same_bytes : bytes -> bytes -> bool := all2 Byte.eqb.

Definition size (text : bytes) : N := fold_left (fun count _ => N.succ count) text 0%N.

Definition joined (parts : list bytes) : bytes :=
  rev' (fold_left (fun done part => rev_append part done) parts []).

(** The first so many bytes, and the others. *)
Fixpoint split_at (count : nat) (text : bytes) : option (bytes * bytes) :=
  match count, text with
  | 0, _ => Some ([], text)
  | S count, b :: text =>
      match split_at count text with Some (first, rest) => Some (b :: first, rest) | None => None end
  | _, [] => None
  end.

(** * Sorting *)

Fixpoint precedes (x y : bytes) : bool :=
  match x, y with
  | [], _ => true
  | _, [] => false
  | a :: x, b :: y =>
      match N.compare (Byte.to_N a) (Byte.to_N b) with Eq => precedes x y | Lt => true | Gt => false end
  end.

Lemma precedes_total x : forall y, precedes x y = true \/ precedes y x = true.
Proof.
  induction x as [|a x]; intros [|b y]; cbn; auto.
  rewrite (N.compare_antisym (Byte.to_N a)). destruct (N.compare _ _); cbn; auto.
Qed.

Module BytesOrder <: TotalLeBool.
  Definition t := bytes.
  Definition leb := precedes.
  Definition leb_total := precedes_total.
End BytesOrder.
Module ByBytes := Sort BytesOrder.

Module NameOrder <: TotalLeBool.
  Definition t := (bytes * symbol)%type.
  Definition leb (x y : t) := precedes (fst x) (fst y).
  Definition leb_total (x y : t) := precedes_total (fst x) (fst y).
End NameOrder.
Module ByName := Sort NameOrder.
