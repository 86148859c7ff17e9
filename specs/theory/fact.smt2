; The vocabulary of the trail form: facts, and sets of them.

(declare-sort Fact 0)
(declare-fun opposite (Fact) Fact)
(assert (forall ((f Fact)) (and (not (= (opposite f) f)) (= (opposite (opposite f)) f))))

(declare-sort Facts 0)
(declare-fun member (Fact Facts) Bool)

(declare-fun has (Candidate Fact) Bool)

(define-fun has_all ((z Candidate) (n Facts)) Bool (forall ((f Fact)) (=> (member f n) (has z f))))
(define-fun subset ((m Facts) (n Facts)) Bool (forall ((f Fact)) (=> (member f m) (member f n))))
(define-fun empty ((n Facts)) Bool (forall ((f Fact)) (not (member f n))))
(define-fun open ((f Fact) (t Facts)) Bool (not (or (member f t) (member (opposite f) t))))
