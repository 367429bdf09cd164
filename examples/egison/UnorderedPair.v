(** Matching the pair (1, 2) as an unordered pair gives both orders. *)

Require Import Agreement.

Theorem unordered_pair_example :
  eval Nil unordered_pair_program <{ ("coll" ("tuple" 1 2) ("tuple" 2 1)) }>.
Proof. redex. Qed.

Print Assumptions unordered_pair_example.
