; Three assignments swap two cells of an array with no spare one:
;   a[i] += a[j];  a[j] = a[i] - a[j];  a[i] -= a[j]
; Can they go wrong?
(set-logic QF_ALIA)
(declare-const a (Array Int Int))
(declare-const i Int)
(declare-const j Int)
(define-fun b () (Array Int Int) (store a i (+ (select a i) (select a j))))
(define-fun c () (Array Int Int) (store b j (- (select b i) (select b j))))
(define-fun d () (Array Int Int) (store c i (- (select c i) (select c j))))
(assert (distinct d (store (store a i (select a j)) j (select a i))))

; Yes,
(check-sat)
(get-value (i j (select a i) (select d i)))
; but only if the two cells are one.
(assert (distinct i j))
(check-sat)
