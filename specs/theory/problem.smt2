; What is to be solved, for one input. Every script starts with this file.
(set-logic UF)

(declare-sort Candidate 0)
(declare-fun solution (Candidate) Bool)

; Ranks stand for ordinals, by which `no_infinite_ascent` is stated. That `lower` has no infinite
; descent cannot be said in first-order logic; the obligations show that each step goes down.
(declare-sort Rank 0)
(declare-fun lower (Rank Rank) Bool)
(assert (forall ((a Rank)) (not (lower a a))))
(assert (forall ((a Rank) (b Rank) (c Rank)) (=> (and (lower a b) (lower b c)) (lower a c))))
