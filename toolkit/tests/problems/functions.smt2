; Every way that a function can branch or recurse.
(declare-datatype Count ((none) (more (fewer Count))))
(define-fun-rec sum ((a Count) (b Count)) Count
  (ite ((_ is none) b) a (more (sum a (fewer b)))))
(define-fun-rec |at-most| ((a Count) (b Count)) Bool
  (or (= a none) (and (distinct b none) (at-most (fewer a) (fewer b)))))
(define-fun least ((a Count) (b Count)) Count (ite (at-most a b) a b))
(define-fun-rec thirds ((a Count)) Count
  (match a (((more b) (match b (((more c) (match c (((more d) (more (thirds d))) (_ none)))) (other other))))
            (none none))))
(define-fun before-sum ((a Count) (b Count)) Count
  (match (sum a b) ((none (more none)) ((more c) (let ((a c) (b a)) (sum a (sum b b)))))))
(define-fun pick ((p Bool) (a Count) (b Count)) Count (ite (xor p (= a b)) a (more b)))
(define-fun agree ((p Bool) (a Count)) Bool (= p (=> (at-most a (more none)) (not p))))
(define-fun count-agreement ((a Count)) Count (pick (agree (= a (thirds a)) a) a none))
(define-fun-rec grow ((a Count) (b Count)) Count
  (match a ((none (more b))
            ((more c) (match b ((none (grow c (more none))) ((more d) (sum (grow (more none) d) c))))))))
(define-funs-rec ((even ((a Count)) Bool) (odd ((a Count)) Bool))
  ((match a ((none true) ((more b) (odd b)))) (match a ((none false) ((more b) (even b))))))
(define-funs-rec ((up ((a Count) (b Count)) Count) (down ((a Count) (b Count)) Count))
  ((match a ((none b) ((more c) (down c (more b)))))
   (ite (even a) (up a b) (match a ((none none) ((more c) (down c (sum b b))))))))
(define-fun-rec less ((a Count) (b Count)) Count
  (match a ((none none) ((more c) (match b ((none a) ((more d) (less c d))))))))
(define-fun-rec rest ((a Count) (b Count)) Count
  (match b ((none a) (_ (ite (at-most b a) (rest (less a b) b) a)))))
(define-fun-rec multiple ((a Count) (b Count)) Bool
  (match a ((none true) (_ (match b ((none false) (_ (and (at-most b a) (multiple (less a b) b)))))))))
(define-fun-rec turn ((a Count) (b Count)) Count
  (match a ((none b) ((more c) (sum a (turn b c))))))
(define-funs-rec ((rows ((a Count) (b Count)) Count) (row ((a Count) (c Count) (b Count)) Count))
  ((match a ((none b) ((more c) (row c a (more b)))))
   (match c ((none (rows a b)) ((more d) (sum (rows a d) (row a d b)))))))
(prove true)
