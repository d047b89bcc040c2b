(** A whole certificate: "Envelope" and "Versions" in spec/format.md. *)

From Silk Require Export Records.

Record certificate := {
  address : bytes;
  kind_of : kind;
  declarations : list (bytes * declaration);
  steps_of : list step;
  options_of : options;
  makes_further_parameters : bool }.

Definition magic : bytes := [x89; x53; x69; x4c; x4b; x0d; x0a; x1a].
Definition address_length : nat := 32.
Definition newest_version : N := 2.

(** The address, and the bytes between the magic and it. *)
Definition unwrap (hash : bytes -> bytes) (file : bytes) : result (bytes * bytes) :=
  require same_bytes (firstn (length magic) file) magic else Malformed NoMagic;
  let* (last, others) := raw address_length (rev' file) in
  let (address, body) := (rev' last, rev' others) in
  let* (_, inside) := raw (length magic) body in
  require same_bytes (hash body) address else Malformed Damaged;
  Ok (address, inside).

Fixpoint repeated (sorted : list bytes) : option bytes :=
  match sorted with
  | x :: (y :: _) as later => if same_bytes x y then Some x else repeated later
  | _ => None
  end.

Definition check_names (beside_identity : bool) (names : list bytes) : result unit :=
  let is_like_identity name := existsb (same_bytes name) [ascii "="; ascii "=nat"] in
  match repeated (ByBytes.sort names) with
  | Some name => Fail (AboutSymbol name (Malformed NameTaken))
  | None =>
      if beside_identity then
        require negb (existsb is_like_identity names) else Malformed NamedLikeIdentity; Ok tt
      else Ok tt
  end.

Definition read_certificate (hash : bytes -> bytes) (file : bytes) : result certificate :=
  let* (address, input) := unwrap hash file in
  let* (version, input) := a_number input in
  require N.ltb 0 version else Malformed VersionZero;
  require N.leb version newest_version else NewerVersion;
  let* (k, input) := one_of [SiLKProof; LKProof] NoSuchKind input in
  let* c := records version k input 0 no_contents input in
  let declared := rev' (latest_symbols (vocabulary c)) in
  let* _ := check_names (has_identity (store c)) (map fst declared) in
  Ok {| address := address; kind_of := k; declarations := declared;
        steps_of := rev' (latest_steps c);
        options_of := {| open_links := N.leb 2 version; makes_identity := has_identity (store c) |};
        makes_further_parameters := has_further_parameters (store c) |}.
