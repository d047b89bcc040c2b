(** Numbers, lists and names: "Values" in spec/format.md. *)

From Silk Require Export Bytes.
Local Open Scope N_scope.

(** Takes a value from the front of the bytes, and gives the rest back. *)
Definition reader (A : Type) := bytes -> result (A * bytes).

Definition give {A} (x : A) : reader A := fun input => Ok (x, input).
Definition refuse {A} (what : flaw) : reader A := fun _ => Fail (Malformed what).

Notation "'read' x '<-' first ; rest" :=
  (fun input : bytes =>
     match first input with Ok (x, unread) => rest unread | Fail why => Fail why end)
  (at level 200, x name, first at level 100, rest at level 200, only parsing).

Notation "'expect' condition 'else' what ; rest" := (if condition : bool then rest else refuse what)
  (at level 200, condition at level 100, what at level 10, rest at level 200, only parsing).

Definition raw (count : nat) : reader bytes :=
  fun input => or_else (split_at count input) (Malformed EndsTooSoon).

Definition wide_number (count : nat) (least : N) : reader N :=
  read digits <- raw count;
  let value := fold_right (fun digit high => Byte.to_N digit + 256 * high) 0 digits in
  expect least <=? value else BadNumber; give value.

Definition a_number : reader N := fun input =>
  match input with
  | [] => Fail (Malformed EndsTooSoon)
  | xfb :: rest => wide_number 2 251 rest
  | xfc :: rest => wide_number 4 0x10000 rest
  | xfd :: rest => wide_number 8 0x100000000 rest
  | (xfe | xff) :: _ => Fail (Malformed BadNumber)
  | small :: rest => Ok (Byte.to_N small, rest)
  end.

Definition below (limit : N) (what : flaw) : reader N :=
  read value <- a_number; expect value <? limit else what; give value.

Definition a_word : reader nat := read value <- below 0x100000000 NotAWord; give (N.to_nat value).

Definition one_of {A} (choices : list A) (what : flaw) : reader A :=
  read i <- below 256 what;
  match nth_error choices (N.to_nat i) with Some x => give x | None => refuse what end.

Definition a_sort : reader sort := one_of [Nat; Ind; Formula] NoSuchSort.

(** Each item takes a byte, so a length that the file cannot hold soon runs into its end. *)
Fixpoint items {A} (item : reader A) (count : nat) (found : list A) (input : bytes) :=
  match count with
  | O => Ok (rev' found, input)
  | S count => let* (x, rest) := item input in items item count (x :: found) rest
  end.

Definition list_of {A} (item : reader A) : reader (list A) :=
  read count <- a_word; items item count [].

Definition pair_of {A B} (first : reader A) (second : reader B) : reader (A * B) :=
  read x <- first; read y <- second; give (x, y).

(** * Names *)

(** The surrogates are among these, since UTF-8 excludes them. *)
Definition forbidden_in_names : list (N * N) :=
  [ (0x00, 0x20); (0x28, 0x29); (0x2C, 0x2C); (0x60, 0x60); (0x7F, 0xA0); (0xAD, 0xAD);
    (0x61C, 0x61C); (0x1680, 0x1680); (0x180E, 0x180E); (0x2000, 0x200F); (0x2028, 0x202F);
    (0x205F, 0x206F); (0x3000, 0x3000); (0xD800, 0xDFFF); (0xFEFF, 0xFEFF) ].

Definition suits_names (code : N) : bool :=
  (code <=? 0x10FFFF) &&
  forallb (fun '(low, high) => (code <? low) || (high <? code)) forbidden_in_names.

(** UTF-8. The character in hand has the bits [code] so far, lacks so many bytes, and must come to
    [least] or more, or it had a shorter form. *)
Fixpoint is_name_from (lacking : nat) (code least : N) (text : bytes) : bool :=
  match text with
  | [] => Nat.eqb lacking 0
  | b :: rest =>
      let b := Byte.to_N b in
      let continue lacking code least :=
        match lacking with
        | O => (least <=? code) && suits_names code && is_name_from 0 0 0 rest
        | _ => is_name_from lacking code least rest
        end in
      match lacking with
      | S lacking => (0x80 <=? b) && (b <? 0xC0) && continue lacking (64 * code + (b - 0x80)) least
      | O =>
          if b <? 0x80 then continue 0%nat b 0
          else if b <? 0xC0 then false
          else if b <? 0xE0 then continue 1%nat (b - 0xC0) 0x80
          else if b <? 0xF0 then continue 2%nat (b - 0xE0) 0x800
          else continue 3%nat (b - 0xF0) 0x10000
      end
  end.

Definition a_name : reader bytes :=
  read count <- below 256 BadName;
  read text <- raw (N.to_nat count);
  expect (0 <? count) && is_name_from 0 0 0 text else BadName; give text.
