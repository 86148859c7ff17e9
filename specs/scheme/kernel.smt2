; The state of the learning scheme, and its invariant.
;
; `z` is a wanted solution, which may be any. So "sound" below means "excludes no wanted solution",
; and an obligation that concludes `(not (wanted z))` says that there is none.

(declare-const z Candidate)
(define-fun sound ((n Facts)) Bool (=> (wanted z) (not (has_all z n))))

(declare-sort Store 0)
(declare-fun stored (Store Facts) Bool)
(declare-const store Store)

; A fact on the trail was decided, or `implied` by the instance, or forced by a nogood.
(declare-fun decided (Fact) Bool)
(declare-fun forcer (Fact) Facts)
(declare-fun assumed (Fact) Bool)
(define-fun forced ((f Fact)) Bool (not (or (decided f) (implied f))))

; Levels need no numbers: each starts at a decision.
(define-fun decided_by ((d Fact) (f Fact) (t Facts)) Bool
  (and (member d t) (decided d) (not (before f d))))
(define-fun at_root ((f Fact) (t Facts)) Bool
  (and (member f t) (forall ((d Fact)) (not (decided_by d f t)))))

; The nogood `n` has the opposite of `f`, and its other facts stand on `t` before `f`.
(define-fun forces ((n Facts) (f Fact) (t Facts)) Bool
  (and (member (opposite f) n)
       (forall ((g Fact))
         (=> (and (member g n) (not (= g (opposite f)))) (and (member g t) (before g f))))))

(define-fun invariant ((t Facts) (k Store)) Bool
  (and
    ; Each stored nogood is sound.
    (forall ((n Facts)) (=> (stored k n) (sound n)))
    ; No fact holds together with its opposite.
    (forall ((f Fact)) (not (and (member f t) (member (opposite f) t))))
    ; Each fact follows from the decisions up to it.
    (forall ((f Fact))
      (=> (and (wanted z) (member f t) (not (has z f)))
          (exists ((d Fact)) (and (decided_by d f t) (not (has z d))))))
    ; Above the root, the nogood that forced a fact is still there.
    (forall ((f Fact) (d Fact))
      (=> (and (member f t) (forced f) (decided_by d f t))
          (and (stored k (forcer f)) (forces (forcer f) f t))))
    ; A split comes after all the assumptions.
    (forall ((d Fact) (a Fact))
      (=> (and (member d t) (decided d) (not (assumed d)) (assumed a))
          (and (member a t) (before a d))))))

; `u` is `t` with `f` at its end.
(define-fun pushes ((t Facts) (f Fact) (u Facts)) Bool
  (forall ((g Fact))
    (and (= (member g u) (or (member g t) (= g f))) (=> (member g t) (or (= g f) (before g f))))))

; `u` is `t` without the level that the decision `d` opened, and without those above.
(define-fun cuts ((t Facts) (d Fact) (u Facts)) Bool
  (and (member d t) (decided d) (forall ((g Fact)) (= (member g u) (and (member g t) (before g d))))))

; `l` is `k` with the nogood `n`.
(define-fun installs ((k Store) (n Facts) (l Store)) Bool
  (forall ((m Facts)) (= (stored l m) (or (stored k m) (= m n)))))

; What analysis starts from, and keeps: a sound nogood that the trail violates.
(define-fun conflict ((n Facts)) Bool (and (sound n) (subset n trail)))

; `g` is one of the facts from which `f` was implied or forced.
(define-fun antecedent ((g Fact) (f Fact)) Bool
  (ite (implied f) (member g (reason f)) (and (member g (forcer f)) (not (= g (opposite f))))))

; Names for what a step works on and what it makes.
(declare-const fact Fact)
(declare-const nogood Facts)
(declare-const next_nogood Facts)
(declare-const next_trail Facts)
(declare-const next_store Store)
