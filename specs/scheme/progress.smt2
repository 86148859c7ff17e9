; follows: theory/problem.smt2 theory/space.smt2 scheme/round.smt2
;
; Each step of a scheme in value form climbs. So no branch of the search tree is infinite, and as a
; state has finitely many subspaces, the tree is finite. That last step is König's lemma, which is
; outside first-order logic.

; A step of Psi climbs.
(push 1)
(echo "psi climbs")
(assert psi_step)
(assert (not (climbs current after_psi)))
(check-sat)
(pop 1)

; A step of Xi climbs.
(push 1)
(echo "xi climbs")
(assert xi_step)
(assert (not (climbs current after_xi)))
(check-sat)
(pop 1)

; Propagation stops at a state for which Extract and Split answer.
(push 1)
(echo "the fixpoint is settled")
(assert fixpoint)
(assert (not (and (settled after_xi) (= after_xi current))))
(check-sat)
(pop 1)

; A split climbs.
(push 1)
(echo "split climbs")
(declare-const i Info)
(assert (and fixpoint (subspace after_xi i)))
(assert (not (climbs current (split after_xi i))))
(check-sat)
(pop 1)

; So does a split with Xi switched off, as in enumeration.
(push 1)
(echo "split climbs without xi")
(declare-const i Info)
(assert (and psi_is_done (subspace after_psi i)))
(assert (not (climbs current (split after_psi i))))
(check-sat)
(pop 1)
