; follows: theory/problem.smt2 theory/space.smt2 theory/search.smt2 scheme/round.smt2 scheme/descent.smt2
;
; Depth-first search says "no solution" only if there is none. A solution that it returns has passed
; the output condition, which needs no proof.
;
; Invariant: if there is a solution, then the current space or a waiting one holds one.

(declare-const z Candidate)

(define-fun waits ((k Agenda)) Bool
  (exists ((p State) (i Info)) (and (untried k p i) (holds_a_solution (split p i)))))
(define-fun invariant ((s State) (k Agenda)) Bool
  (=> (solution z) (or (holds_a_solution s) (waits k))))
; The same between two spaces, when none is current.
(define-fun between ((k Agenda)) Bool (=> (solution z) (waits k)))

; The invariant holds of the initial space.
(push 1)
(echo "start")
(assert (and (solution z) (exhausted new)))
(assert (not (invariant initial new)))
(check-sat)
(pop 1)

; A space that fails Phi can be left.
(push 1)
(echo "prune")
(assert (and (solution z) (invariant current old) pruned))
(assert (not (between old)))
(check-sat)
(pop 1)

; Psi keeps the invariant.
(push 1)
(echo "psi")
(assert (and (solution z) (invariant current old) psi_step))
(assert (not (invariant after_psi old)))
(check-sat)
(pop 1)

; Xi keeps it, though it may drop `z` itself.
(push 1)
(echo "xi")
(assert (and (solution z) (invariant current old) xi_step))
(assert (not (invariant after_xi old)))
(check-sat)
(pop 1)

; A space with no candidate gives way to its subspaces.
(push 1)
(echo "split")
(assert (and (solution z) (invariant current old) fixpoint (not (offers after_xi))))
(assert (expands after_xi))
(assert (not (between new)))
(check-sat)
(pop 1)

; So does a space whose candidate is no solution.
(push 1)
(echo "failed candidate")
(assert (and (solution z) (invariant current old) fixpoint (offers after_xi)))
(assert (and (not (solution (extract after_xi))) (expands after_xi)))
(assert (not (between new)))
(check-sat)
(pop 1)

; A waiting space becomes the current one.
(push 1)
(echo "lemma: enter")
(assert (and (solution z) (between old) takes_next))
(assert (not (invariant (split parent next) new)))
(check-sat)
(pop 1)

; When nothing waits, there is no solution.
(push 1)
(echo "lemma: no solution")
(assert (and (between old) (exhausted old)))
(assert (not (not (solution z))))
(check-sat)
(pop 1)
