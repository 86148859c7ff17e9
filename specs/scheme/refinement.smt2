; follows: theory/problem.smt2 theory/space.smt2 theory/search.smt2 theory/abstraction.smt2
;
; The refinement law carries over to a fast instance the axioms that keep solutions, and the climb
; of Split and Xi, with the fast states ranked through `osi`.
;
; It ties only the fixpoint of Psi, so it says nothing of how Psi gets there: `psi_refines` and the
; two reports of change are not carried over. The laws test those on the fast instance itself.

(declare-const f Fast)
(declare-const z Candidate)
(assert (solution z))

(define-fun fast_holds_a_solution ((g Fast)) Bool
  (exists ((y Candidate)) (and (fast_satisfies y g) (solution y))))
(define-fun closure_is_exact ((s State)) Bool
  (= (satisfies z s) (and (survives s) (satisfies z (closure s)))))

; `initial_space_contains_all_solutions` holds of the fast instance.
(push 1)
(echo "initial")
(assert (not (fast_satisfies z fast_initial)))
(check-sat)
(pop 1)

; So does `phi_is_necessary`.
(push 1)
(echo "phi")
(assert (fast_satisfies z f))
(assert (not (fast_phi f)))
(check-sat)
(pop 1)

; The simple Psi's fixpoint has the solutions that it started with, by induction on its steps.
(push 1)
(echo "the simple fixpoint")
(declare-const s State)
(assert (= (survives s) (and (phi s) (or (= (psi s) s) (survives (psi s))))))
(assert (= (closure s) (ite (= (psi s) s) s (closure (psi s)))))
(assert (=> (and (phi s) (not (= (psi s) s))) (closure_is_exact (psi s))))
(assert (not (closure_is_exact s)))
(check-sat)
(pop 1)

; A fast step leads to the same fixpoint, so `psi_keeps_solutions` holds, and it gains none either.
(push 1)
(echo "psi")
(assert (forall ((s State)) (closure_is_exact s)))
(assert (and (fast_phi f) (not (= (fast_psi f) f))))
(assert (= (fast_survives f) (fast_survives (fast_psi f))))
(assert (= (fast_closure f) (fast_closure (fast_psi f))))
(assert (not (= (fast_satisfies z (fast_psi f)) (fast_satisfies z f))))
(check-sat)
(pop 1)

; `extracted_candidate_is_in_space` holds of solutions, which is all that enumeration asks of it.
(push 1)
(echo "extract")
(assert (and (fast_settled f) (fast_offers f) (= (fast_extract f) z)))
(assert (and (fast_survives f) (= (fast_closure f) f)))
(assert (=> (survives (osi f)) (settled (closure (osi f)))))
(assert (not (fast_satisfies z f)))
(check-sat)
(pop 1)

; `xi_keeps_a_solution` holds.
(push 1)
(echo "xi")
(assert (and (fast_settled f) (fast_satisfies z f)))
(assert (not (fast_holds_a_solution (fast_xi f))))
(check-sat)
(pop 1)

; `split_keeps_a_solution` holds.
(push 1)
(echo "split")
(assert (and (fast_settled f) (fast_satisfies z f)))
(assert (not (and (fast_offers f) (solution (fast_extract f)))))
(assert (not (exists ((i Info)) (and (fast_subspace f i) (fast_holds_a_solution (fast_split f i))))))
(check-sat)
(pop 1)

; A fast split climbs.
(push 1)
(echo "split climbs")
(declare-const i Info)
(assert (and (fast_settled f) (fast_subspace f i)))
(assert (not (lower (rank (osi (fast_split f i))) (rank (osi f)))))
(check-sat)
(pop 1)

; A fast Xi that changes the state climbs, provided that `osi` has an inverse.
(push 1)
(echo "xi climbs")
(assert (and has_iso (fast_settled f) (not (= (fast_xi f) f))))
(assert (not (lower (rank (osi (fast_xi f))) (rank (osi f)))))
(check-sat)
(pop 1)
