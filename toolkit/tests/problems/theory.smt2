; The functions that the lines of laws.txt speak of.
(declare-datatype Nat ((Z) (S (p Nat))))
(define-fun-rec plus ((x Nat) (y Nat)) Nat
  (match x ((Z y) ((S a) (S (plus a y))))))
(define-fun-rec times ((x Nat) (y Nat)) Nat
  (match x ((Z Z) ((S a) (plus y (times a y))))))
(define-fun-rec sym3 ((x Nat) (y Nat) (z Nat)) Nat
  (match x ((Z Z) ((S a) (match y ((Z Z) ((S b) (match z ((Z Z) ((S c) (plus (times x (plus y z)) (plus (times y z) (plus (sym3 a b c) (plus (sym3 (S Z) b c) (plus (sym3 a (S Z) c) (sym3 a b (S Z)))))))))))))))))
(define-fun-rec le ((x Nat) (y Nat)) Bool
  (match x ((Z true) ((S a) (match y ((Z false) ((S b) (le a b))))))))
(define-fun-rec minus ((x Nat) (y Nat)) Nat
  (match x ((Z Z) ((S a) (match y ((Z x) ((S b) (minus a b))))))))
(define-fun-rec multiple ((x Nat) (y Nat)) Bool
  (match x ((Z true) ((S a) (match y ((Z false) ((S b) (and (le y x) (multiple (minus x y) y)))))))))
(define-fun-rec lt ((x Nat) (y Nat)) Bool
  (match y ((Z false) ((S b) (match x ((Z true) ((S a) (lt a b))))))))
(define-fun-rec pow ((x Nat) (y Nat)) Nat
  (match y ((Z (S Z)) ((S b) (times x (pow x b))))))
(define-fun-rec tower ((x Nat)) Nat
  (match x ((Z (S Z)) ((S a) (pow (S (S Z)) (tower a))))))
(define-fun-rec geo ((x Nat) (y Nat)) Nat
  (match y ((Z Z) ((S b) (S (times x (geo x b)))))))
(define-fun-rec up ((x Nat) (y Nat) (z Nat)) Nat
  (match x ((Z z) ((S a) (up a (S y) (plus z y))))))
(define-fun-rec sum ((x Nat)) Nat
  (match x ((Z Z) ((S a) (plus x (sum a))))))
(define-fun-rec even ((x Nat)) Bool
  (match x ((Z true) ((S a) (match a ((Z false) ((S b) (even b))))))))
(define-fun-rec evensteps ((x Nat)) Nat
  (match x ((Z Z) ((S a) (ite (even a) (S (evensteps a)) (evensteps a))))))
(define-fun-rec half ((x Nat)) Nat
  (match x ((Z Z) ((S a) (match a ((Z Z) ((S b) (S (half b)))))))))
(define-fun-rec eq ((x Nat) (y Nat)) Bool
  (match x ((Z (match y ((Z true) ((S b) false)))) ((S a) (match y ((Z false) ((S b) (eq a b))))))))
(define-funs-rec ((walk ((x Nat) (y Nat)) Nat) (rests ((x Nat)) Bool))
  ((match x ((Z y) ((S a) (ite (rests a) (S y) y))))
   (eq (walk x Z) Z)))
(define-fun-rec fac ((x Nat)) Nat
  (match x ((Z (S Z)) ((S a) (times x (fac a))))))
(define-fun-rec rem ((x Nat) (y Nat)) Nat
  (match y ((Z Z) ((S b) (ite (lt x y) x (rem (minus x y) y))))))
(define-fun-rec choose ((x Nat) (y Nat)) Nat
  (match y ((Z (S Z)) ((S b) (match x ((Z Z) ((S a) (plus (choose a b) (choose a y)))))))))
(define-fun-rec ack ((x Nat) (y Nat)) Nat
  (match x ((Z (S y)) ((S a) (match y ((Z (ack a (S Z))) ((S b) (ack a (ack x b)))))))))
(define-fun-rec dist ((x Nat) (y Nat)) Nat
  (match x ((Z y) ((S a) (match y ((Z x) ((S b) (dist a b))))))))
(define-fun-rec double ((x Nat)) Nat
  (match x ((Z Z) ((S a) (S (S (double a)))))))
(define-fun-rec square ((x Nat)) Nat
  (match x ((Z Z) ((S a) (S (plus (double a) (square a)))))))
(define-fun pred ((x Nat)) Nat
  (match x ((Z Z) ((S a) a))))
(define-fun-rec sub ((x Nat) (y Nat)) Nat
  (match y ((Z x) ((S b) (pred (sub x b))))))
(define-fun-rec qsub ((x Nat) (y Nat)) Nat
  (match y ((Z x) ((S b) (qsub (pred x) b)))))
(define-fun-rec max ((x Nat) (y Nat)) Nat
  (match x ((Z y) ((S a) (match y ((Z x) ((S b) (S (max a b)))))))))
(define-fun lesser ((x Nat) (y Nat)) Nat
  (ite (le x y) x y))
(define-fun greater ((x Nat) (y Nat)) Nat
  (ite (lt x y) y x))
(define-fun-rec max3 ((x Nat) (y Nat) (z Nat)) Nat
  (match x ((Z (max y z)) ((S a) (match y ((Z (max x z)) ((S b) (match z ((Z (max x y)) ((S c) (S (max3 a b c))))))))))))
(define-fun gt ((x Nat) (y Nat)) Bool
  (lt y x))
(define-fun ge ((x Nat) (y Nat)) Bool
  (le y x))
(define-fun ne ((x Nat) (y Nat)) Bool
  (not (eq x y)))
(define-fun between ((x Nat) (y Nat) (z Nat)) Bool
  (and (le x y) (le y z)))
(define-fun-rec qpow ((x Nat) (y Nat) (z Nat)) Nat
  (match y ((Z z) ((S b) (qpow x b (times x z))))))
(define-fun-rec qfac ((x Nat) (y Nat)) Nat
  (match x ((Z y) ((S a) (qfac a (times x y))))))
(define-fun-rec odd ((x Nat)) Bool
  (match x ((Z false) ((S a) (not (odd a))))))
(define-funs-rec ((ev ((x Nat)) Bool) (od ((x Nat)) Bool))
  ((match x ((Z true) ((S a) (od a))))
   (match x ((Z false) ((S a) (ev a))))))
(define-fun-rec third ((x Nat)) Nat
  (match x ((Z Z) ((S a) (match a ((Z Z) ((S b) (match b ((Z Z) ((S c) (S (third c))))))))))))
(define-fun-rec toggle ((x Nat) (b Bool)) Bool
  (match x ((Z b) ((S a) (toggle a (not b))))))
(define-fun-rec qsum ((x Nat) (y Nat)) Nat
  (match x ((Z y) ((S a) (qsum a (plus y x))))))
(define-fun-rec cubes ((x Nat)) Nat
  (match x ((Z Z) ((S a) (plus (times x (times x x)) (cubes a))))))
(define-fun-rec swapadd ((x Nat) (y Nat)) Nat
  (match x ((Z y) ((S a) (match y ((Z x) ((S b) (S (S (swapadd a b))))))))))
(define-fun-rec flipadd ((x Nat) (y Nat)) Nat
  (match x ((Z y) ((S a) (S (flipadd y a))))))
(define-fun-rec flipmul ((x Nat) (y Nat)) Nat
  (match x ((Z Z) ((S a) (plus y (flipmul y a))))))
(define-fun-rec mac ((x Nat) (y Nat) (z Nat)) Nat
  (match x ((Z z) ((S a) (mac a y (plus z y))))))
(define-fun-rec pour ((x Nat) (y Nat) (z Nat) (w Nat)) Nat
  (match w ((Z (match z ((Z (match y ((Z x) ((S b) (pour (S x) b Z Z))))) ((S c) (pour x (S y) c Z))))) ((S e) (pour x y (S z) e)))))
(define-fun-rec grid ((x Nat) (y Nat)) Nat
  (match x ((Z (S Z)) ((S a) (match y ((Z (S Z)) ((S b) (plus (grid a y) (grid x b)))))))))
(define-fun-rec cube ((x Nat) (y Nat) (z Nat)) Nat
  (match x ((Z (S Z)) ((S a) (match y ((Z (S Z)) ((S b) (match z ((Z (S Z)) ((S c) (plus (cube a y z) (plus (cube x b z) (cube x y c)))))))))))))
(define-fun-rec fib ((x Nat)) Nat
  (match x ((Z Z) ((S a) (match a ((Z (S Z)) ((S b) (plus (fib a) (fib b)))))))))
(define-fun-rec quot ((x Nat) (y Nat)) Nat
  (match y ((Z Z) ((S b) (ite (lt x y) Z (S (quot (minus x y) y)))))))
(define-fun-rec wrap ((x Nat) (y Nat)) Nat
  (match x ((Z Z) ((S a) (ite (eq (S (wrap a y)) y) Z (S (wrap a y)))))))
(define-fun-rec tick ((x Nat) (y Nat) (z Nat)) Nat
  (match x ((Z y) ((S a) (ite (eq (S y) z) (tick a Z z) (tick a (S y) z))))))
(define-fun-rec countdown ((x Nat) (y Nat) (z Nat)) Nat
  (match x ((Z Z) ((S a) (match y ((Z (S (countdown a z z))) ((S b) (countdown a b z))))))))
(define-fun-rec hcf ((x Nat) (y Nat)) Nat
  (match x ((Z y) ((S a) (match y ((Z x) ((S b) (ite (le x y) (hcf x (minus y x)) (hcf (minus x y) y)))))))))
(define-fun-rec log ((x Nat)) Nat
  (match x ((Z Z) ((S a) (match a ((Z Z) ((S b) (S (log (half x))))))))))
(define-fun-rec peasant ((x Nat) (y Nat)) Nat
  (match x ((Z Z) ((S a) (ite (even x) (peasant (half x) (double y)) (plus y (peasant (half x) (double y))))))))
(define-funs-rec ((outer ((x Nat) (y Nat)) Nat) (inner ((x Nat) (z Nat) (y Nat)) Nat))
  ((match x ((Z Z) ((S a) (inner a y y))))
   (match z ((Z (outer x y)) ((S c) (S (inner x c y)))))))
