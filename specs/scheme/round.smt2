; One round of propagation on the space `current`, which every scheme in value form shares.
;
; Psi and Xi work in place. So the next operator gets what they left, even if they said that they
; changed nothing.

(declare-const current State)

(define-fun pruned () Bool (not (phi current)))

(define-fun psi_step () Bool (and (phi current) (psi_says_changed current)))
(define-fun psi_is_done () Bool (and (phi current) (not (psi_says_changed current))))
(define-fun after_psi () State (psi current))

(define-fun xi_step () Bool (and psi_is_done (xi_says_changed after_psi)))
(define-fun fixpoint () Bool (and psi_is_done (not (xi_says_changed after_psi))))
(define-fun after_xi () State (xi after_psi))

(define-fun climbs ((s State) (t State)) Bool (lower (rank t) (rank s)))
