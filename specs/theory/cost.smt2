; Costs: any total order.

(declare-sort Cost 0)
(declare-fun cost (Candidate) Cost)
(declare-fun less (Cost Cost) Bool)
(assert (forall ((a Cost)) (not (less a a))))
(assert (forall ((a Cost) (b Cost) (c Cost)) (=> (and (less a b) (less b c)) (less a c))))
(assert (forall ((a Cost) (b Cost)) (or (less a b) (= a b) (less b a))))

(define-fun at_most ((a Cost) (b Cost)) Bool (not (less b a)))
