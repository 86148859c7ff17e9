; follows: theory/problem.smt2 theory/space.smt2 theory/search.smt2 theory/cost.smt2 theory/bound.smt2 scheme/round.smt2 scheme/descent.smt2
;
; Branch and bound, in either order, ends with a solution of least cost, or with none if there is
; none. The incumbent has passed the output condition, which needs no proof.
;
; That needs an optimum `z` to exist if a solution does. It follows if the costs of solutions have no
; infinite descent, which is outside first-order logic.
;
; Invariant: if `z` beats the incumbent, then the current space or a waiting one holds an optimum.

(declare-const z Candidate)
(assert (optimum z))

; The incumbent costs `best`, if one has been `found`.
(declare-const found Bool)
(declare-const best Cost)
(define-fun beats ((c Cost)) Bool (=> found (less c best)))

; A waiting subspace is known by its parent, whose bound best-first order goes by.
(define-fun waits ((k Agenda)) Bool
  (exists ((p State) (i Info))
    (and (untried k p i) (settled p) (holds_an_optimum p) (holds_an_optimum (split p i)))))

(define-fun invariant ((s State) (k Agenda)) Bool
  (=> (beats (cost z)) (or (holds_an_optimum s) (waits k))))
(define-fun between ((k Agenda)) Bool (=> (beats (cost z)) (waits k)))

; The incumbent once the space has offered its candidate.
(define-fun improves () Bool (and (solved after_xi) (beats (cost (extract after_xi)))))
(define-fun beats_after ((c Cost)) Bool (ite improves (less c (cost (extract after_xi))) (beats c)))

; The invariant holds of the initial space.
(push 1)
(echo "start")
(assert (and (not found) (exhausted new)))
(assert (not (invariant initial new)))
(check-sat)
(pop 1)

; Undercutting the incumbent keeps what beats it.
(push 1)
(echo "undercut")
(assert (and (invariant current old) found (beats (cost z))))
(assert (not (invariant (undercut current best) old)))
(check-sat)
(pop 1)

; Undercutting does not undo the climb of the split before it.
(push 1)
(echo "undercut climbs")
(assert (and found (climbs parent current)))
(assert (not (climbs parent (undercut current best))))
(check-sat)
(pop 1)

; A space that fails Phi can be left.
(push 1)
(echo "prune")
(assert (and (invariant current old) pruned))
(assert (not (between old)))
(check-sat)
(pop 1)

; Psi keeps the invariant.
(push 1)
(echo "psi")
(assert (and (invariant current old) psi_step))
(assert (not (invariant after_psi old)))
(check-sat)
(pop 1)

; Xi keeps it.
(push 1)
(echo "xi")
(assert (and (invariant current old) xi_step))
(assert (not (invariant after_xi old)))
(check-sat)
(pop 1)

; A space whose bound does not beat the incumbent can be left.
(push 1)
(echo "bound")
(assert (and (invariant current old) fixpoint (not (beats (bound after_xi)))))
(assert (not (between old)))
(check-sat)
(pop 1)

; So can a space whose own solution meets its bound.
(push 1)
(echo "improve and leave")
(assert (and (invariant current old) fixpoint improves (not (beats_after (bound after_xi)))))
(assert (not (=> (beats_after (cost z)) (waits old))))
(check-sat)
(pop 1)

; Otherwise its subspaces wait, whether or not it improved on the incumbent.
(push 1)
(echo "split")
(assert (and (invariant current old) fixpoint (beats_after (bound after_xi)) (expands after_xi)))
(assert (not (=> (beats_after (cost z)) (waits new))))
(check-sat)
(pop 1)

; A waiting space becomes the current one.
(push 1)
(echo "lemma: enter")
(assert (and (between old) takes_next))
(assert (not (invariant (split parent next) new)))
(check-sat)
(pop 1)

; Best-first order stops when the least waiting bound, that of `parent`, is no good.
(push 1)
(echo "optimal by the least bound")
(assert (and (between old) (untried old parent next) (not (beats (bound parent)))))
(assert (forall ((p State) (i Info)) (=> (untried old p i) (at_most (bound parent) (bound p)))))
(assert (not (and found (at_most best (cost z)))))
(check-sat)
(pop 1)

; When nothing waits, there is an incumbent and it is no dearer than `z`.
(push 1)
(echo "lemma: optimal by exhaustion")
(assert (and (between old) (exhausted old)))
(assert (not (and found (at_most best (cost z)))))
(check-sat)
(pop 1)
