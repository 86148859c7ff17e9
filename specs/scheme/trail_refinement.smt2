; follows: theory/problem.smt2 theory/space.smt2 theory/search.smt2 theory/fact.smt2 theory/trail_abstraction.smt2
;
; The refinement law turns Phi and Psi of the value form into nogoods and reasons of the trail form.
; A shorter clash or reason is the instance's own work, and the laws test it.

(declare-const t Facts)
(declare-const z Candidate)
(assert (solution z))

; A trail whose state fails Phi is a nogood: `nogood_excludes_no_solution`.
(push 1)
(echo "phi")
(assert (not (phi (osi t))))
(assert (not (not (has_all z t))))
(check-sat)
(pop 1)

; A trail is a reason for each fact that Psi adds to its state: `reason_implies_fact`.
(push 1)
(echo "psi")
(declare-const u Facts)
(declare-const f Fact)
(assert (and (has_all z t) (= (osi u) (psi (osi t))) (member f u) (not (member f t))))
(assert (not (has z f)))
(check-sat)
(pop 1)

; A trail is split only where Split and Extract of the value form answer, so they can stand in.
(push 1)
(echo "split")
(assert (and (is_split t) (has_all z t) (not (solved (osi t)))))
(assert (not (exists ((i Info)) (and (subspace (osi t) i) (holds_a_solution (split (osi t) i))))))
(check-sat)
(pop 1)
