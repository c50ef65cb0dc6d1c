;;; Objects with hidden classes.

(deftest properties-come-and-go
  (let ((o (object 'a 1 'b 2)))
    (object-set o 'c 3)
    (check (object-delete o 'a))
    (check (not (object-delete o 'a)))
    (gc)
    (check-equal '(b c) (object-keys o))
    (check-equal nil (object-get o 'a))
    (check-equal 3 (object-get o 'c))))

(deftest a-nil-property-is-still-there
  (let ((o (object 'a nil)))
    (check (object-has o 'a))
    (check (not (object-has o 'b)))))

(deftest prototypes-are-read-but-never-written
  (lets ((base (object 'colour 'red))
         (child (make-object (make-object base))))
    (check-equal 'red (object-get child 'colour))
    (check (not (object-has child 'colour)))
    (setl (object-get child 'colour) 'blue)
    (check-equal 'red (object-get base 'colour))
    (check-equal 'blue (object-get child 'colour))))

(deftest send-passes-the-receiver
  (lets ((counter (object 'add '(lambda (self n) (+ n (object-get self 'count)))))
         (mine (make-object counter)))
    (object-set mine 'count 40)
    (check-equal 42 (send mine 'add 2))))

(deftest shapes-follow-the-order-of-keys
  (let ((first (object 'x 1 'y 2)) (second (make-object)))
    (gc)
    (object-set second 'x 3)
    (object-set second 'y 4)
    (check-equal (object-shape first) (object-shape second))
    (check (neq (object-shape first) (object-shape (object 'y 1 'x 2))))))

(deftest many-keys-keep-their-order
  (let ((o (make-object)) (keys nil))
    (do ((i 0 (1+ i))) ((= i 70))
      (push (gensym) keys)
      (object-set o (car keys) i))
    (gc)
    (check-equal (reverse keys) (object-keys o))
    (check-equal 69 (object-get o (car keys)))))

(deftest a-dead-shape-lets-go-of-its-key
  (check-collected
   (let ((key (gensym)))
     (object 'x 1 key 2)
     key)))

(deftest wrong-arguments-are-errors
  (check-error err:argument-type (object-get '(a 1) 'a))
  (check-error err:argument-type (object-set (make-object) "a" 1))
  (check-error err:argument-type (make-object 5)))
