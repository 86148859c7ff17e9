; follows: theory/problem.smt2 theory/space.smt2 theory/search.smt2 theory/blame.smt2 scheme/round.smt2
;
; Backjumping says "no solution" only if there is none, calls `exclude` as its contract asks, and
; never meets a culprit that it cannot find.
;
; Each step makes a space on the path climb and leaves those above it alone, or lengthens the path
; by a space that climbs. If that went on for ever, the spaces would come to rest one by one from the
; root down, and form an infinite ascent. That argument is outside first-order logic.

; The path is a stack of frames, each with a space and the split that was taken from it. The frames
; in use are those above some `top`.
(declare-sort Depth 0)
(declare-fun above (Depth Depth) Bool)
(assert (forall ((d Depth)) (not (above d d))))
(assert (forall ((d Depth) (e Depth) (f Depth)) (=> (and (above d e) (above e f)) (above d f))))
(assert (forall ((d Depth) (e Depth)) (or (above d e) (= d e) (above e d))))
(declare-fun space (Depth) State)
(declare-fun taken (Depth) Info)
(declare-const top Depth)

; `s` is below the frames above `d`, and its path is their splits.
(define-fun stands_at ((s State) (d Depth)) Bool
  (and (forall ((e Depth)) (=> (above e d) (and (descends (space e) s) (led_to (taken e) s))))
       (forall ((i Info)) (=> (led_to i s) (exists ((e Depth)) (and (above e d) (= (taken e) i)))))))

(define-fun invariant ((s State) (d Depth)) Bool
  (and (stands_at s d)
       (forall ((e Depth))
         (=> (above e d) (and (stands_at (space e) e) (subspace (space e) (taken e)))))))

; At a dead end, the scheme asks whom to blame.
(define-fun stuck () Bool (dead_end current))
(define-fun guilty ((d Depth)) Bool (and (above d top) (blames current (taken d))))

; It pops the deepest guilty frame, and the innocent ones on both sides of that.
(declare-const deepest Depth)
(declare-const landing Depth)
(declare-const because Splits)
(define-fun jumps () Bool
  (and (guilty deepest) (not (above deepest landing))
       (forall ((d Depth)) (=> (guilty d) (or (= d deepest) (above d landing))))
       (forall ((i Info)) (= (among i because) (and (blames current i) (not (= i (taken deepest))))))))
(define-fun excluded () State (exclude (space landing) (taken deepest) because))

; The initial space stands at the empty path.
(push 1)
(echo "lemma: start")
(assert (forall ((d Depth)) (not (above d top))))
(assert (not (invariant initial top)))
(check-sat)
(pop 1)

; Psi and Xi leave the path as it is.
(push 1)
(echo "lemma: psi and xi")
(assert (and (invariant current top) (or psi_step xi_step)))
(assert (not (and (invariant after_psi top) (invariant after_xi top))))
(check-sat)
(pop 1)

; A split pushes a frame, and its subspace climbs.
(push 1)
(echo "split")
(declare-const deeper Depth)
(assert (and (invariant current top) fixpoint (= (space top) after_xi) (subspace after_xi (taken top))))
(assert (forall ((d Depth)) (= (above d deeper) (or (above d top) (= d top)))))
(define-fun child () State (split after_xi (taken top)))
(assert (not (and (invariant child deeper) (climbs current child))))
(check-sat)
(pop 1)

; A settled space with no solution to offer and no subspace is a dead end, as a pruned one is.
(push 1)
(echo "dead end")
(assert (and fixpoint (not (solved after_xi)) (forall ((i Info)) (not (subspace after_xi i)))))
(assert (not (and (= after_xi current) stuck)))
(check-sat)
(pop 1)

; Each culprit is the split of some frame, so the scheme does not panic.
(push 1)
(echo "culprits are found")
(declare-const i Info)
(assert (and (invariant current top) stuck (blames current i)))
(assert (not (exists ((d Depth)) (and (guilty d) (= (taken d) i)))))
(check-sat)
(pop 1)

; The jump keeps the promise that `exclude` asks for.
(push 1)
(echo "jump")
(assert (and (invariant current top) stuck jumps (above landing deepest)))
(assert (not (and (above landing top)
                  (may_exclude (space landing) (space deepest) (taken deepest) because))))
(check-sat)
(pop 1)

; So does a jump that passes over no frame above the culprit.
(push 1)
(echo "step back")
(assert (and (invariant current top) stuck jumps (= landing deepest)))
(assert (not (and (above landing top)
                  (may_exclude (space landing) (space deepest) (taken deepest) because))))
(check-sat)
(pop 1)

; Excluding the culprit makes the space where the jump landed climb.
(push 1)
(echo "exclude climbs")
(assert (may_exclude (space landing) (space deepest) (taken deepest) because))
(assert (not (climbs (space landing) excluded)))
(check-sat)
(pop 1)

; Search goes on from there, with the frames above it.
(push 1)
(echo "lemma: land")
(assert (and (invariant current top) (above landing top)))
(assert (not (invariant excluded landing)))
(check-sat)
(pop 1)

; A dead end with no guilty frame shows that there is no solution.
(push 1)
(echo "no solution")
(declare-const z Candidate)
(assert (and (invariant current top) stuck (forall ((d Depth)) (not (guilty d)))))
(assert (not (not (solution z))))
(check-sat)
(pop 1)
