; follows: theory/problem.smt2 theory/space.smt2 theory/search.smt2 theory/partition.smt2 scheme/round.smt2 scheme/descent.smt2
;
; Enumeration gives each solution, once. Xi is not applied.
;
; Invariant: the solution `z`, which may be any, is in exactly one place. It has been given, or it
; is in the current space, or it is in one waiting space.

(declare-const z Candidate)
(assert (solution z))
(declare-const given Bool)

(define-fun waits_in ((k Agenda) (p State) (i Info)) Bool
  (and (untried k p i) (satisfies z (split p i))))

(define-fun once ((is_given Bool) (is_current Bool) (k Agenda)) Bool
  (and (or is_given is_current (exists ((p State) (i Info)) (waits_in k p i)))
       (not (and is_given is_current))
       (forall ((p State) (i Info)) (=> (waits_in k p i) (not (or is_given is_current))))
       (forall ((p State) (i Info) (q State) (j Info))
         (=> (and (waits_in k p i) (waits_in k q j)) (and (= p q) (= i j))))))

(define-fun invariant () Bool (once given (satisfies z current) old))

; At the start `z` is in the initial space.
(push 1)
(echo "start")
(assert (exhausted new))
(assert (not (once false (satisfies z initial) new)))
(check-sat)
(pop 1)

; A space that fails Phi can be left.
(push 1)
(echo "prune")
(assert (and invariant pruned))
(assert (not (once given false old)))
(check-sat)
(pop 1)

; Psi neither loses `z` nor gains it.
(push 1)
(echo "psi")
(assert (and invariant psi_step))
(assert (not (once given (satisfies z after_psi) old)))
(check-sat)
(pop 1)

; A space gives what it yields, and its subspaces wait.
(push 1)
(echo "yield and split")
(declare-const i Info)
(assert (and invariant psi_is_done (expands after_psi) (subspace after_psi i)))
(assert (not (once (or given (yields after_psi z)) false new)))
(check-sat)
(pop 1)

; A space with no subspaces gives what it yields, and is left.
(push 1)
(echo "yield at a leaf")
(assert (and invariant psi_is_done (forall ((i Info)) (not (subspace after_psi i)))))
(assert (not (once (or given (yields after_psi z)) false old)))
(check-sat)
(pop 1)

; What is given was not given before.
(push 1)
(echo "no repeat")
(assert (and invariant psi_is_done (yields after_psi z)))
(assert (not (not given)))
(check-sat)
(pop 1)

; A waiting space becomes the current one.
(push 1)
(echo "lemma: enter")
(assert (and (once given false old) takes_next))
(assert (not (once given (satisfies z (split parent next)) new)))
(check-sat)
(pop 1)

; When nothing waits, `z` has been given.
(push 1)
(echo "lemma: all are given")
(assert (and (once given false old) (exhausted old)))
(assert (not given))
(check-sat)
(pop 1)
