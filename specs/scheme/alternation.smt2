; follows: theory/problem.smt2 theory/space.smt2 theory/game.smt2 scheme/round.smt2 scheme/descent.smt2
;
; Alternation finds who wins each space that it enters, and so who wins the initial one.
;
; Invariant: a space has the winner that it had when it was entered. And of each space on the path,
; the subspaces that are finished went against whoever moves there.

(declare-const entered State)
(define-fun same_winner ((s State)) Bool (= (is_won s) (is_won entered)))

(define-fun undecided ((p State) (k Agenda)) Bool
  (and (settled p) (not (solved p))
       (forall ((i Info)) (=> (untried k p i) (subspace p i)))
       (forall ((i Info))
         (=> (and (subspace p i) (not (untried k p i))) (= (is_won (split p i)) (opponent_moves p))))))

; Psi keeps the winner.
(push 1)
(echo "psi")
(assert (and (same_winner current) psi_step))
(assert (not (same_winner after_psi)))
(check-sat)
(pop 1)

; Xi keeps the winner.
(push 1)
(echo "xi")
(assert (and (same_winner current) xi_step))
(assert (not (same_winner after_xi)))
(check-sat)
(pop 1)

; A space that fails Phi is lost.
(push 1)
(echo "prune")
(assert (and (same_winner current) pruned))
(assert (not (not (is_won entered))))
(check-sat)
(pop 1)

; A space that yields a solution is won.
(push 1)
(echo "solved")
(assert (and (same_winner current) fixpoint (solved after_xi)))
(assert (not (is_won entered)))
(check-sat)
(pop 1)

; Any other space joins the path, with no subspace finished.
(push 1)
(echo "split")
(assert (and (same_winner current) fixpoint (not (solved after_xi)) (expands after_xi)))
(assert (forall ((i Info)) (not (untried old after_xi i))))
(assert (not (and (same_winner after_xi) (undecided after_xi new))))
(check-sat)
(pop 1)

; A subspace that goes against the mover leaves its parent undecided.
(push 1)
(echo "lemma: try the next")
(assert (and (undecided parent old) takes_next))
(assert (= (is_won (split parent next)) (opponent_moves parent)))
(assert (not (undecided parent new)))
(check-sat)
(pop 1)

; A subspace that goes the mover's way decides its parent.
(push 1)
(echo "cut off")
(assert (and (undecided parent old) takes_next))
(assert (not (= (is_won (split parent next)) (opponent_moves parent))))
(assert (not (= (is_won parent) (is_won (split parent next)))))
(check-sat)
(pop 1)

; A mover with no subspace left has lost.
(push 1)
(echo "no move left")
(assert (and (undecided parent old) (forall ((i Info)) (not (untried old parent i)))))
(assert (not (= (is_won parent) (opponent_moves parent))))
(check-sat)
(pop 1)
