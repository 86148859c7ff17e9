; The subspaces that wait to be entered. They are taken in any order, so what is proved holds for a
; stack and for a heap. A step takes the agenda from `old` to `new`.

(declare-sort Agenda 0)
(declare-fun untried (Agenda State Info) Bool)
(declare-const old Agenda)
(declare-const new Agenda)

(define-fun exhausted ((k Agenda)) Bool (forall ((p State) (i Info)) (not (untried k p i))))

; The subspaces of `s` join the agenda.
(define-fun expands ((s State)) Bool
  (forall ((p State) (i Info))
    (= (untried new p i) (or (untried old p i) (and (= p s) (subspace s i))))))

; The subspace `next` of `parent` leaves it.
(declare-const parent State)
(declare-const next Info)
(define-fun takes_next () Bool
  (and (untried old parent next)
       (forall ((p State) (i Info))
         (= (untried new p i) (and (untried old p i) (not (and (= p parent) (= i next))))))))
