//! Steps that each rule accepts (`+`) and rejects (`-`), one a line: the rule, its `:args`, then
//! the premises and the conclusion with `|` between them.

pub(crate) const BOOLEAN: &str = "
+ true () true
- true () false
- true () true p
+ false () (not false)
- false () (not true)
+ not_not () (not (not (not p))) p
- not_not () (not (not p)) p
+ and_pos (1) (not (and p q r)) q
+ and_pos () (not (and p q r)) r
- and_pos (0) (not (and p q r)) q
- and_pos (3) (not (and p q r)) q
- and_pos (-1) (not (and p q r)) r
- and_pos (0) (not (or p q)) p
+ and_neg () (and p q r) (not p) (not q) (not r)
- and_neg () (and p q r) (not p) (not q)
+ or_pos () (not (or p q r)) p q r
- or_pos () (not (or p q r)) p q
+ or_neg (2) (or p q r) (not r)
- or_neg (2) (or p q r) r
+ and (0) (and p q) | p
- and (0) (and p q) r | p
- and (0) p
+ not_and () (not (and p q)) | (not p) (not q)
- not_and () (and p q) | (not p) (not q)
+ or () (or p (not q)) | p (not q)
- or () (or p q) | p
+ not_or (1) (not (or p q)) | (not q)
- not_or (1) (not (or p q)) | (not r)
+ xor_pos1 () (not (xor p q)) p q
- xor_pos1 () (not (xor p q r)) p q
+ xor_pos2 () (not (xor p q)) (not p) (not q)
- xor_pos2 () (not (xor p q)) (not p) q
+ xor_neg1 () (xor p q) p (not q)
- xor_neg1 () (xor p q) p q
+ xor_neg2 () (xor p q) (not p) q
- xor_neg2 () (= p q) (not p) q
+ xor1 () (xor p q) | p q
- xor1 () (xor p q) | p
+ xor2 () (xor p q) | (not p) (not q)
- xor2 () (xor p q r) | (not p) (not q)
+ not_xor1 () (not (xor p q)) | p (not q)
- not_xor1 () (xor p q) | p (not q)
+ not_xor2 () (not (xor p q)) | (not p) q
- not_xor2 () (not (xor p q)) | p q
+ implies_pos () (not (=> p q)) (not p) q
- implies_pos () (not (=> p q r)) (not p) q
+ implies_neg1 () (=> p q) p
- implies_neg1 () (=> p q) q
+ implies_neg2 () (=> p q) (not q)
- implies_neg2 () (=> p q) (not p)
+ implies () (=> p q) | (not p) q
- implies () (=> p q) | (not q) p
+ not_implies1 () (not (=> p q)) | p
- not_implies1 () (not (=> p q)) | q
+ not_implies2 () (not (=> p q)) | (not q)
- not_implies2 () (not (=> p q r)) | (not q)
+ equiv_pos1 () (not (= p q)) p (not q)
- equiv_pos1 () (not (= p q)) p q
+ equiv_pos2 () (not (= p q)) (not p) q
- equiv_pos2 () (= p q) (not p) q
+ equiv_neg1 () (= p q) (not p) (not q)
- equiv_neg1 () (= p q r) (not p) (not q)
+ equiv_neg2 () (= p q) p q
- equiv_neg2 () (= p q) p r
+ equiv1 () (= p q) | (not p) q
- equiv1 () (= p q) | p q
+ equiv2 () (= p q) | p (not q)
- equiv2 () (= p q) | (not p) (not q)
+ not_equiv1 () (not (= p q)) | p q
- not_equiv1 () (not (= p q r)) | p q
+ not_equiv2 () (not (= p q)) | (not p) (not q)
- not_equiv2 () (not (= p q)) | (not p) q
+ ite_pos1 () (not (ite p q r)) p r
- ite_pos1 () (not (ite p q r)) p q
+ ite_pos2 () (not (ite p q r)) (not p) q
- ite_pos2 () (not (ite p q r)) (not p) r
+ ite_neg1 () (ite p q r) p (not r)
- ite_neg1 () (ite p q r) p r
+ ite_neg2 () (ite p q r) (not p) (not q)
- ite_neg2 () (ite p q r) p (not q)
+ ite1 () (ite p q r) | p r
- ite1 () (ite p q r) | r
+ ite2 () (ite p q r) | (not p) q
- ite2 () (ite p q r) | p q
+ not_ite1 () (not (ite p q r)) | p (not r)
- not_ite1 () (not (ite p q r)) | p (not q)
+ not_ite2 () (not (ite p q r)) | (not p) (not q)
- not_ite2 () (ite p q r) | (not p) (not q)
+ connective_def () (= (xor p q) (or (and (not p) q) (and p (not q))))
+ connective_def () (= (= p q) (and (=> p q) (=> q p)))
+ connective_def () (= (ite p q r) (and (=> p q) (=> (not p) r)))
- connective_def () (= (ite p q r) (and (=> p r) (=> (not p) q)))
+ nary_elim () (= (=> p q r) (=> p (=> q r)))
- nary_elim () (= (=> p q r) (=> (=> p q) r))
+ nary_elim () (= (xor p q r) (xor (xor p q) r))
+ nary_elim () (= (= p q r) (and (= p q) (= q r)))
- nary_elim () (= (= p q r) (= (= p q) r))
- nary_elim () (= (distinct p q r) (and (distinct p q) (distinct q r)))
+ shuffle () (= (and p q r p) (and r p p q))
+ shuffle () (= (or p q) (or q p))
- shuffle () (= (and p q) (or q p))
- shuffle () (= (and p q q) (and q p p))
- shuffle () (= (and p q) (and q p r))
- shuffle () (= (=> p q) (=> q p))
+ distinct_elim () (= (distinct p q r) false)
- distinct_elim () (= (distinct p q) false)";

pub(crate) const RESOLUTION: &str = "
+ resolution () p q | (not p) r | q r
+ resolution () (not p) (not q) | q (not p) | p r | r
+ resolution () q (not p) | p r | (not r) | (not p) (not q) |
+ resolution () (not (not (not p))) q | p p | q
+ resolution (p true) p | (not p) |
+ th_resolution () (not true) |
- th_resolution () (not false) |
- resolution () p q | (not p) (not q) |
- resolution () p q | (not p) r | q
- resolution () (not (not p)) | p |
- resolution () p (not p) | (not p) |
- resolution () p
+ contraction () p q p | p q
- contraction () p q p | p
- contraction () p q p | p q p
+ reordering () p q r | r p q
- reordering () p q r | r p p
+ weakening () p q | p q r
- weakening () p q | p r";

pub(crate) const ARITHMETIC: &str = "
+ la_generic (1 1) (<= x 0) (> x 0)
+ la_generic (1 1) (<= x y) (<= y x)
- la_generic (1 1) (< x y) (< y x)
- la_generic (1 2) (<= x y) (<= y x)
- la_generic (1) (<= x y) (<= y x)
- la_generic (true true) (<= x y) (<= y x)
- la_generic ()
+ la_generic (1/2 1.0) (not (<= (* 2 x) 1)) (not (>= x 1))
+ la_generic (-1 (- 2)) (not (<= (* x 2) 1)) (not (>= x 1))
- la_generic (-1 1) (not (<= x 1)) (not (<= x 0))
+ la_generic (-1 1) (not (= x 1)) (< x 2)
- la_generic (1 1) (not (= x 1)) (< x 2)
+ la_generic (1 -1) (not (= x 1)) (not (= x 2))
- la_generic (1 -1) (not (= x 1)) (not (= x 1))
- la_generic (1 1) (= x 1) (= x 2)
- la_generic (0 1) (<= x 0) (< y y)
- la_generic (1) (not (= true false))
- la_generic (1 1) (not (< x 1 0)) (<= 1 x 2)
+ la_generic (1 1) (<= i 0) (>= i 1)
- la_generic (1 1) (<= x 0) (>= x 1)
- la_generic (1 1) (<= (+ i x) 0) (>= (+ i x) 1)
+ la_generic (1 1) (<= (to_real i) 0.25) (>= (to_real i) 0.5)
+ la_generic (1 1) (< (* 2 i) 1) (> (* 2 i) 1)
- la_generic (1 1) (< (* 2 i) 2) (> (* 2 i) 2)
+ la_generic (1 1) (< (- (* 2 i) (* 4 j)) (- 1)) (> (* 2 (- i j j)) (- 1))
- la_generic (1 1) (<= (/ i 2) 0) (>= (/ i 2) 1)
+ la_generic (4 1) (not (<= (/ x 2 (+ 1 1)) y)) (not (> x (* 4 y)))
- la_generic (1) (<= (/ x 0) 0)
+ la_generic (1 1) (<= (* x y) 0) (>= (* x y) 0)
- la_generic (1 1) (<= (* x y) 0) (>= x 0)
+ poly_simp_rel () (= (* 2 (- x y)) (* 1.0 (to_real (- i j)))) | (= (< x y) (< i j))
+ poly_simp_rel () (= (* -2 (- i j)) (* 1 (- j 1))) | (= (= i j) (= j 1))
- poly_simp_rel () (= (* -2 (- i j)) (* 1 (- j 1))) | (= (<= i j) (<= j 1))
- poly_simp_rel () (= (* 0 (- i j)) (* 1 (- j 1))) | (= (= i j) (= j 1))
- poly_simp_rel () (= (* 2 (- i j)) (* 1 (- j 1))) | (= (<= i j) (< j 1))
- poly_simp_rel () (= (* 2 (- i j)) (* 1 (- j 1))) | (= (<= j i) (<= j 1))
+ poly_simp () (= (- 1) -1)
+ poly_simp () (= (* 2 (- x (/ y 4) (- i))) (+ (* -1/2 y) x (* 2.0 (to_real i)) x))
- poly_simp () (= (+ x 1) x)
- poly_simp () (= (- x y) (- y x))
- poly_simp () (= (/ 1 0) (/ 2 0))
- poly_simp () (= true true)
+ la_disequality () (or (= x y) (not (<= x y)) (not (<= y x)))
- la_disequality () (or (= x y) (not (<= x y)) (not (<= x y)))
+ la_totality () (or (<= x y) (<= y x))
- la_totality () (or (< x y) (< y x))
+ la_rw_eq () (= (= i j) (and (<= i j) (<= j i)))
- la_rw_eq () (= (= i j) (and (<= i j) (<= j i) p))
+ shuffle () (= (+ i j 2) (+ 2 i j))
- shuffle () (= (- i j) (- j i))
+ nary_elim () (= (< i j 2) (and (< i j) (< j 2)))
+ nary_elim () (= (- i j 2) (- (- i j) 2))
- nary_elim () (= (- i j 2) (- i (- j 2)))
- nary_elim () (= (- i) i)
+ evaluate () (= (+ 1 (* 2 (- 3))) -5)
+ evaluate () (= (ite (and (< 1 2 3) (=> false true false)) (/ 1 4) 0) 0.25)
+ evaluate () (= (xor (distinct 1 2 1) (>= 2 2 1) (or)) true)
- evaluate () (= (< 1 3 2) true)
- evaluate () (= (/ 1 0) 0.0)
- evaluate () (= (* 0 i) 0)";

pub(crate) const EQUALITY: &str = "
+ refl () (= (f a b) (f a b))
- refl () (= (f a b) (f b a))
+ eq_reflexive () (= a a)
- eq_reflexive () (= a a b)
+ eq_symmetric () (= (= a b) (= b a))
- eq_symmetric () (= (= a b) (= b c))
+ symm () (= a b) | (= b a)
- symm () (= a b) p | (= b a)
+ not_symm () (not (= a b)) | (not (= b a))
- not_symm () (= a b) | (not (= b a))
+ trans () (= a b) | (= c b) | (= a c)
- trans () (= a b) | (= c (f a a)) | (= a c)
- trans () (= a b) p | (= b c) | (= a c)
+ eq_transitive () (not (= b a)) (not (= b c)) (= c a)
- eq_transitive () (= a b) (not (= b c)) (= a c)
- eq_transitive () (not (= a b)) (not (= a b)) (= a c)
+ cong () (= b a) | (= b c) | (= (f a b) (f b c))
+ cong () (= a a) | (= b c) | (= (f a b) (f a c))
+ cong () (= b c) | (= (f a b) (f a c))
+ cong () (= a c) | (= (= a b) (= b c))
- cong () (= a c) | (= (R a b) (R b c))
- cong () (= b c) | (= (f a b) (g a c))
- cong () (= i j) | (= (+ i 1) (+ j 1 1))
- cong () (= 1 2)
+ eq_congruent () (not (= b a)) (= (f a c) (f b c))
- eq_congruent () (not (= a b)) (= (f a b) (f b c))
+ eq_congruent_pred () (not (= a b)) (not (P a)) (P b)
+ eq_congruent_pred () (not (= a b)) (R a c) (not (R b c))
- eq_congruent_pred () (not (= a b)) (P a) (P b)
- eq_congruent_pred () (not (= a b)) (not (P a)) (not (P b))
+ distinct_elim () (= (distinct a b) (not (= b a)))
+ distinct_elim () (= (distinct a b c) (and (not (= a b)) (not (= a c)) (not (= b c))))
- distinct_elim () (= (distinct a b c) (and (not (= a b)) (not (= a c))))
- distinct_elim () (= (distinct a b c) false)
+ ite_intro () (= true (and true (ite p (= (ite p a b) a) (= b (ite p a b)))))
- ite_intro () (= true (and true (ite p (= (ite p a b) b) (= (ite p a b) a))))
- ite_intro () (= q (and true (ite p (= (ite p a b) a) (= (ite p a b) b))))";

pub(crate) const QUANTIFIERS: &str = "
+ refl () (= (forall ((u U) (v U)) (R u v)) (forall ((v U) (u U)) (R v u)))
- refl () (= (forall ((u U) (v U)) (R u v)) (forall ((v U) (u U)) (R u v)))
- refl () (= (forall ((u U)) (exists ((v U)) (R u v))) (forall ((u U)) (exists ((u U)) (R u u))))
- refl () (= (forall ((u U)) (P u)) (exists ((u U)) (P u)))
+ forall_inst (a b) (or (not (forall ((u U) (v U)) (R u v))) (R a b))
+ forall_inst ((:= v b) (:= (u U) a)) (or (not (forall ((u U) (v U)) (R u v))) (R a b))
- forall_inst ((:= v a) (:= u b)) (or (not (forall ((u U) (v U)) (R u v))) (R a b))
- forall_inst ((:= u a) (:= u b)) (or (not (forall ((u U) (v U)) (R u v))) (R a b))
- forall_inst ((:= u a) (:= w b)) (or (not (forall ((u U)) (P u))) (P a))
- forall_inst (b a) (or (not (forall ((u U) (v U)) (R u v))) (R a b))
- forall_inst (a) (or (not (forall ((u U) (v U)) (R u u))) (R a a))
- forall_inst (0.5) (or (not (forall ((n Int)) (is_int n))) (is_int 0.5))
- forall_inst (a) (or (not (exists ((u U)) (P u))) (P a))
+ forall_inst (a) (or (not (forall ((u U)) (exists ((v U)) (R u v)))) (exists ((w U)) (R a w)))
- forall_inst (a) (or (not (forall ((u U)) (exists ((a U)) (R u a)))) (exists ((a U)) (R a a)))
+ connective_def () (= (forall ((u U)) (P u)) (not (exists ((u U)) (not (P u)))))
+ connective_def () (= (exists ((u U)) (P u)) (not (forall ((v U)) (not (P v)))))
- connective_def () (= (exists ((u U)) (P u)) (not (exists ((u U)) (not (P u)))))";

pub(crate) const EXTENSIONS: &str = "
+ arrays_idx () (= (select (store A i a) i) a)
- arrays_idx () (= (select (store A i a) j) a)
+ arrays_row () (not (= i j)) | (= (select (store A i a) j) (select A j))
- arrays_row () (not (= i 0)) | (= (select (store A i a) j) (select A j))
- arrays_row () (not (= i j)) p | (= (select (store A i a) j) (select A j))
- arrays_row () (= (select (store A i a) j) (select A j))
+ arrays_row_contra () (not (= (select (store A i a) j) (select A j))) | (= i j)
- arrays_row_contra () (not (= (select (store A i a) j) (select B j))) | (= i j)
+ arrays_ext () (not (= A B)) | (not (= (select A (! (choice ((n Int)) \
    (or (= A B) (not (= (select A n) (select B n))))) :named k)) (select B k)))
- arrays_ext () (not (= A B)) | (not (= (select A (! (choice ((n Int)) \
    (or (= A A) (not (= (select A n) (select B n))))) :named k)) (select B k)))
- arrays_ext () (not (= A B)) | (not (= (select A i) (select B i)))
+ array_store () (= (select (store A i a) i) a)
- array_store () (= (select (store A i a) j) a)
+ array_read () (= i j) (= (select (store A i a) j) (select A j))
- array_read () (= i j) (= (select (store A i a) j) (select A i))
+ array_ext () (= A B) (not (= (select A (! (choice ((n Int)) (not (= (select A n) (select B n)))) \
    :named k)) (select B k)))
- array_ext () (= A B) (not (= (select A i) (select B i)))
+ div_range () (and (<= (* -3 (div i -3)) i) (< i (+ (* -3 (div i -3)) 3)))
- div_range () (and (<= (* -3 (div i -3)) i) (< i (+ (* -3 (div i -3)) -3)))
- div_range () (and (<= (* 0 (div i 0)) i) (< i (+ (* 0 (div i 0)) 0)))
+ mod_def () (= (mod i 2) (- i (* 2 (div i 2))))
- mod_def () (= (mod i 0) (- i (* 0 (div i 0))))
- mod_def () (= (mod i j) (- i (* j (div i j))))
+ to_int_range () (and (<= (to_real (to_int x)) x) (< x (+ (to_real (to_int x)) 1.0)))
- to_int_range () (and (<= (to_real (to_int x)) x) (< x (+ (to_real (to_int x)) 0.5)))
+ is_int_def () (= (is_int x) (<= x (to_real (to_int x))))
- is_int_def () (= (is_int x) (>= x (to_real (to_int x))))
+ abs_def () (= (abs i) (ite (< i 0) (- i) i))
+ abs_def () (= (abs x) (ite (< x 0.0) (- x) x))
- abs_def () (= (abs i) (ite (< i 1) i (- i)))
+ evaluate () (= (+ (div -7 2) (mod -7 -2) (abs -3) (to_int -0.5)) -1)
- evaluate () (= (mod 1 0) 1)";

pub(crate) const NONLINEAR: &str = "
+ poly_simp () (= (* (+ x 1) (- x y)) (+ (* x x) x (* -1 y x) (- y)))
+ poly_simp () (= (* i (* j (to_real i))) (* j i i))
- poly_simp () (= (* (+ x 1) (- x y)) (+ (* x x) x (* -1 y x) y))
- poly_simp () (= (* x x) x)
- poly_simp () (= (* y (/ x y)) x)
+ mult_sign () (not (>= x 0)) (not (>= (- y 1) 0)) (>= (* x (- y 1)) 0)
+ mult_sign () (not (> i 0)) (not (< j 0)) (< (* i j) 0)
+ mult_sign () (not (<= x 0)) (not (>= x 0)) (<= (* x y) 0)
+ mult_sign () (>= (* (- x 1) (- x 1)) 0)
- mult_sign () (not (>= x 0)) (not (> y 0)) (> (* x y) 0)
- mult_sign () (not (>= x -1)) (not (>= y 0)) (>= (* x y) 0)
- mult_sign () (>= (* x y) 0)
+ mult_bounds () (not (>= x 1)) (not (>= y 2)) (>= (* x y) 2)
+ mult_bounds () (<= i 0) (<= j 1) (not (<= (* i j) 1))
+ mult_bounds () (<= x 0) (>= y 0) (not (>= (* x y) 0))
+ mult_bounds () (not (>= x -1)) (not (<= x 2)) (<= (* x x) 4)
+ mult_bounds () (not (<= i 0)) (not (>= y 0.5)) (<= (* (to_real i) y) 0)
+ mult_bounds () (not (<= (* x x) -1))
- mult_bounds () (<= x 0) (<= y 1) (not (<= (* x y) 1))
- mult_bounds () (not (>= x 1)) (not (>= y 2)) (> (* x y) 2)
- mult_bounds () (not (<= x 2)) (<= (* x x) 4)
- mult_bounds () (not (>= x 0)) (not (>= y -1)) (>= (* x y) -1)
+ poly_positive () (not (>= x -1)) (not (<= x 1)) (> (- 2 (* x x)) 0)
+ poly_positive () (not (> x 0)) (not (< x 1)) (> (- x (* x x x)) 0)
+ poly_positive () (not (>= (to_real i) 1.25)) (> (- (* i i) i) 0)
+ poly_positive () (> (+ (* x x x x) (* -2 x) 2) 0)
- poly_positive () (not (>= x 0)) (not (< x 1)) (> (- x (* x x x)) 0)
- poly_positive () (not (>= x -2)) (not (<= x 2)) (> (- (* x x) 1) 0)
- poly_positive () (not (>= y 1)) (> (* x x) 0)
- poly_positive () (> (* (- x 1) (- x 1)) 0)
- poly_positive () (> (+ (* x x) (* y y) 1) 0)";

pub(crate) const QUOTIENTS: &str = "
+ div_term () (= j 0) (<= (* j (div i j)) i)
+ div_term () (>= j 0) (< i (- (* j (div i j)) j))
+ div_term () (= y 0.0) (= (* y (/ x y)) x)
- div_term () (<= (* j (div i j)) i)
- div_term () (<= j 0) (< i (- (* j (div i j)) j))
+ div_zero () (not (= j 0)) (= (mod i j) (mod i 0))
- div_zero () (not (= j 0)) (= (mod i j) (div i 0))";
