;;; Hash tables of the three kinds.

(before-each (setq tb (make-table)))

(deftest equal-tables-compare-contents
  (table-put tb (list "a" 1.5 (expt 2 70)) 'found)
  (gc)
  (check-equal 'found (table-get tb (list "a" 1.5 (expt 2 70))))
  (check-equal 'absent (table-get tb (list "a") 'absent)))

(deftest eq-tables-find-keys-that-have-moved
  (let ((tb (make-table 'eq)) (keys nil))
    (do ((i 0 (1+ i))) ((= i 40))
      (make-string 20)
      (push (list i) keys)
      (table-put tb (car keys) i)
      (and (0= (\ i 8)) (gc-step)))
    (gc)
    (check-equal (mapcar keys 'car) (mapcar keys '(lambda (key) (table-get tb key))))
    (check-equal nil (table-get tb (list 3)))))

(deftest putting-again-replaces
  (table-put tb 'a 1)
  (table-put tb 'b 2)
  (table-put tb 'a 3)
  (check-equal 2 (table-count tb))
  (check-equal 3 (table-get tb 'a))
  (table-remove tb 'a)
  (check-equal '(b) (table-keys tb)))

(deftest removing-lets-go-of-the-value
  (table-put tb 'a (list 'value))
  (expect-failure "the table still has the entry"
    (check-collected (table-get tb 'a)))
  (check-collected (prog1 (table-get tb 'a) (table-remove tb 'a))))

(deftest weak-tables-drop-entries-that-hold-each-other
  (let ((tb (make-table 'weak)) (kept (list 'kept)))
    (table-put tb kept 1)
    (let ((a (list 'a)) (b (list 'b)))
      (table-put tb a b)
      (table-put tb b a))
    (gc)
    (check-equal 1 (table-count tb))
    (check-equal '((kept)) (table-keys tb))))

(deftest wrong-arguments-are-errors
  (check-error err:argument-type (make-table 'fuzzy))
  (check-error err:argument-type (table-get '((a . 1)) 'a)))
