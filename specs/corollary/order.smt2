; follows: theory/problem.smt2 theory/space.smt2 theory/search.smt2 scheme/round.smt2
;
; Facts about the order that no scheme rests on. They show what the unneeded axioms are good for.

(declare-const s State)
(declare-const t State)

; `propagate` starts at a state that refines its argument `s`, and each round keeps that.
(push 1)
(echo "propagate refines")
(assert (and (or (= current s) (refines_to s current)) (or psi_step xi_step fixpoint)))
(assert (not (and (refines_to s current) (refines_to s (ite psi_step after_psi after_xi)))))
(check-sat)
(pop 1)

; Psi never passes a settled state `t`. So the fixpoint that it reaches is the least.
(push 1)
(echo "the fixpoint is least")
(assert (and (refines_to current t) (settled t) psi_step))
(assert (not (refines_to after_psi t)))
(check-sat)
(pop 1)

; Every space that has a yielded candidate lies between the initial state and the one that yields it.
(push 1)
(echo "a yield is the last word")
(assert (and (settled t) (offers t) (satisfies (extract t) s)))
(assert (not (and (refines_to initial s) (refines_to s t))))
(check-sat)
(pop 1)

; The paper asks Xi to be monotone. Then it cannot drop a solution that some finer space has alone.
(push 1)
(echo "a monotone xi drops nothing")
(declare-const z Candidate)
(assert (and (refines_to s t) (settled t) (holds t z)))
(assert (forall ((y Candidate)) (=> (holds t y) (= y z))))
(assert (refines_to (xi s) (xi t)))
(assert (not (satisfies z (xi s))))
(check-sat)
(pop 1)
