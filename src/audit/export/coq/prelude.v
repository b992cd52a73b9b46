From Coq Require Import Reals Lra Bool Classical_Prop ClassicalDedekindReals.
Local Open Scope R_scope.
Unset Lia Cache. Unset Nra Cache.

(* The first value if the test holds, and else the second. *)
Definition choose (test : Prop) (a b : R) : R := if sig_not_dec test then a else b.

(* The rule of signs, and quotients without division. The theorem is at the end of the file. *)
Module K.
  Record signs := Of { neg : bool; zero : bool; pos : bool }.
  Definition has s x :=
    (x < 0 -> neg s = true) /\ (x = 0 -> zero s = true) /\ (x > 0 -> pos s = true).
  Notation None := (Of false false false).
  Notation Lt := (Of true false false).
  Notation Eq := (Of false true false).
  Notation Le := (Of true true false).
  Notation Gt := (Of false false true).
  Notation Ne := (Of true false true).
  Notation Ge := (Of false true true).
  Notation Any := (Of true true true).

  Definition meet a b := Of (neg a && neg b) (zero a && zero b) (pos a && pos b).
  Definition other a := Of (negb (neg a)) (negb (zero a)) (negb (pos a)).
  Definition plus a b := Of (neg a || neg b)
    (zero a && zero b || neg a && pos b || pos a && neg b) (pos a || pos b).
  Definition times a b := Of (neg a && pos b || pos a && neg b)
    (zero a || zero b) (neg a && neg b || pos a && pos b).

  Lemma cases {s x} : has s x ->
    x < 0 /\ neg s = true \/ x = 0 /\ zero s = true \/ x > 0 /\ pos s = true.
  Proof. unfold has. destruct (Rtotal_order x 0) as [h|[h|h]]; tauto. Qed.
  Ltac by_cases :=
    repeat match goal with s : signs |- _ => destruct s end;
    repeat match goal with h : has _ _ |- _ =>
      destruct (cases h) as [[? ?]|[[? ?]|[? ?]]]; clear h end;
    simpl in *; subst; try discriminate; repeat split; intros; simpl; try (exfalso; nra);
    repeat match goal with b : bool |- _ => destruct b end; simpl in *; congruence.

  Lemma any x : has Any x. Proof. now repeat split. Qed.
  Lemma both {a b x} : has a x -> has b x -> has (meet a b) x. Proof. intros. by_cases. Qed.
  Lemma add {a b x y} : has a x -> has b y -> has (plus a b) (x + y). Proof. intros. by_cases. Qed.
  Lemma mul {a b x y} : has a x -> has b y -> has (times a b) (x * y). Proof. intros. by_cases. Qed.
  Lemma square {a x} : has a x -> has (Of false (zero a) (neg a || pos a)) (x * x).
  Proof. intros. by_cases. Qed.
  Lemma widen {a x} b : has a x -> meet a b = a -> has b x.
  Proof. intros h e. rewrite <- e in h. clear e. destruct h as (n & z & p). simpl in *.
    repeat split; intro k; [apply n in k|apply z in k|apply p in k]; now apply andb_prop in k. Qed.
  Lemma equal {a x} y : has a x -> x = y -> has a y. Proof. now intros h <-. Qed.
  Lemma none {a x} : has a x -> a = None -> False.
  Proof. intros h ->. now destruct (cases h) as [[_ ?]|[[_ ?]|[_ ?]]]. Qed.
  Lemma nonzero {a x} : has a x -> zero a = false -> x <> 0.
  Proof. intros (_ & z & _) e h. rewrite (z h) in e. discriminate. Qed.
  Lemma split a x : has a x \/ has (other a) x.
  Proof. destruct a as [n z p], (Rtotal_order x 0) as [h|[h|h]]; [destruct n|destruct z|destruct p];
    solve [left; repeat split; intros; (reflexivity || lra)
          |right; repeat split; intros; (reflexivity || lra)]. Qed.

  Ltac relation := let h := fresh in split; intro h;
    [repeat split; intros; (reflexivity || lra)
    |destruct (cases h) as [[? ?]|[[? ?]|[? ?]]]; (discriminate || lra)].
  Lemma isLt a b : a < b <-> has Lt (a - b). Proof. relation. Qed.
  Lemma isLe a b : a <= b <-> has Le (a - b). Proof. relation. Qed.
  Lemma isEq a b : a = b <-> has Eq (a - b). Proof. relation. Qed.
  Lemma isNe a b : a <> b <-> has Ne (a - b). Proof. relation. Qed.
  Lemma isGe a b : a >= b <-> has Ge (a - b). Proof. relation. Qed.
  Lemma isGt a b : a > b <-> has Gt (a - b). Proof. relation. Qed.
  Lemma holds {P s x} : (P <-> has s x) -> P -> has s x. Proof. tauto. Qed.
  Lemma fails {P s x} : (P <-> has s x) -> ~ P -> has (other s) x.
  Proof. destruct (split s x); tauto. Qed.
  Lemma positive x : x > 0 -> has Gt x. Proof. repeat split; intros; (reflexivity || lra). Qed.
  Lemma negative x : x < 0 -> has Lt x. Proof. repeat split; intros; (reflexivity || lra). Qed.
  Lemma null x : x = 0 -> has Eq x. Proof. repeat split; intros; (reflexivity || lra). Qed.

  Lemma or_cases {A B} : A \/ B -> A \/ ~ A /\ B. Proof. destruct (classic A); tauto. Qed.
  Lemma nand_cases {A B} : ~ (A /\ B) -> ~ A \/ A /\ ~ B. Proof. destruct (classic A); tauto. Qed.
  Lemma unless {A B : Prop} : (A -> B) -> ~ A \/ B. Proof. destruct (classic A); tauto. Qed.

  (* Shows two polynomials equal. lra reads a goal far sooner than field does. *)
  Ltac expand := lazymatch goal with |- ?a = ?a => reflexivity | _ => first [clear; lra | field] end.

  Definition ratio t n d := d <> 0 /\ t * d = n.
  Lemma plain t n : t = n -> ratio t n 1. Proof. split; lra. Qed.
  Lemma zeroth t : ratio (t ^ 0) 1 1. Proof. split; simpl; lra. Qed.
  Lemma opposite {a n d} : ratio a n d -> ratio (- a) (- n) d. Proof. intros [? ?]. split; lra. Qed.
  Lemma sum {a b m c n d} : ratio a m c -> ratio b n d -> ratio (a + b) (m * d + n * c) (c * d).
  Proof. intros [? <-] [? <-]. split; [now apply Rmult_integral_contrapositive|ring]. Qed.
  Lemma product {a b m c n d} : ratio a m c -> ratio b n d -> ratio (a * b) (m * n) (c * d).
  Proof. intros [? <-] [? <-]. split; [now apply Rmult_integral_contrapositive|ring]. Qed.
  Lemma power {a n d} k : ratio a n d -> ratio (a ^ k) (n ^ k) (d ^ k).
  Proof. intros [? <-]. split; [now apply pow_nonzero|now rewrite Rpow_mult_distr]. Qed.
  Lemma inverse {a n d} : ratio a n d -> n <> 0 -> ratio (/ a) d n.
  Proof. intros [? <-] h. split; [exact h|field]. intros ->. lra. Qed.
  Lemma unreached {a n d} : ratio a n d -> False -> ratio (/ a) 0 1. Proof. tauto. Qed.
  Lemma reduce {t n d} g n' d' : ratio t n d -> n = g * n' -> d = g * d' -> ratio t n' d'.
  Proof. intros [h e] -> ->. destruct (Rmult_neq_0_reg _ _ h). split; [assumption|].
    apply (Rmult_eq_reg_l g); [lra|assumption]. Qed.
  Lemma same {a n d} b : ratio a n d -> b = a -> ratio b n d. Proof. now intros ? ->. Qed.
  Lemma below {t n d} : ratio t n d -> has Ne d.
  Proof. intros [? _]. repeat split; intros; (reflexivity || lra). Qed.
  Lemma above {t n d a b} : ratio t n d -> has a t -> has b d -> has (times a b) n.
  Proof. intros [_ <-]. apply mul. Qed.

  Lemma min_true {a b} : a <= b -> Rmin a b = a. Proof. apply Rmin_left. Qed.
  Lemma min_false {a b} : ~ a <= b -> Rmin a b = b. Proof. intro. apply Rmin_right. lra. Qed.
  Lemma max_true {a b} : a >= b -> Rmax a b = a. Proof. intro. apply Rmax_left. lra. Qed.
  Lemma max_false {a b} : ~ a >= b -> Rmax a b = b. Proof. intro. apply Rmax_right. lra. Qed.
  Lemma choose_true {P : Prop} {a b} : P -> choose P a b = a.
  Proof. unfold choose. now destruct sig_not_dec. Qed.
  Lemma choose_false {P : Prop} {a b} : ~ P -> choose P a b = b.
  Proof. unfold choose. now destruct sig_not_dec. Qed.

  Lemma root {u n d} : ratio u n d -> ratio (sqrt u) (sqrt (n / d)) 1.
  Proof. intros [? <-]. apply plain. f_equal. now field. Qed.
  Lemma whole_root {u n} r : ratio u n 1 -> 0 <= r -> r * r = n -> ratio (sqrt u) r 1.
  Proof. intros [_ ?] ? ?. apply plain, sqrt_lem_1; nra. Qed.
  Lemma root_facts n d :
    sqrt (n / d) >= 0 /\ (d = 0 \/ n / d < 0 \/ sqrt (n / d) ^ 2 = n / d).
  Proof. split; [apply Rle_ge, sqrt_pos|right].
    destruct (Rlt_le_dec (n / d) 0); [now left|right; now apply pow2_sqrt]. Qed.
End K.
