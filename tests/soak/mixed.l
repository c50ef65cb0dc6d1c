; Mixed work that checks its own results. (soak-round) does a little of everything, and returns
; the names of the checks that failed. Some data live for many rounds, so that old points to new.

(declare (failed seed shelf register finalized doomed counter) special)
(setq seed 1 shelf (vector 23) register (make-table) finalized 0 doomed 0)

(defun expect (name good) (or good (push name failed)))

(defun below (n)
  (setq seed (remainder (plus (times seed 1103515245) 12345) 2147483648))
  (remainder (quotient seed 256) n))

(defun iota (n) (do ((i n (1- i)) (all nil (cons i all))) ((= i 0) all)))

(defun total (numbers)
  (let ((sum 0)) (mapc numbers (function (lambda (n) (setq sum (plus sum n))))) sum))

(defun lists (n)
  (lets ((up (iota n))
         (mixed (append (reverse (filter up 'oddp))
                        (mapcan up (function (lambda (i) (and (not (oddp i)) (list i))))))))
    (expect 'sort (equal (sort mixed '<) up))
    (expect 'subst (equal (subst 'x 1 (list up (copy up))) `((x ,@(cdr up)) (x . ,(cdr up)))))
    (expect 'match (match up ((a b . t) (= (+ a b) 3))))))

(defun numbers (n)
  (let ((big (expt 7 (+ 20 n))))
    (expect 'bignum (equal (quotient (add1 (times big big)) big) big))
    (expect 'digits (equal (number-value (number-image big)) big))
    (expect 'flonum (= (fix (total (mapcar (iota n) 'float))) (// (* n (1+ n)) 2)))))

(defun strings (n)
  (let ((text (string-append (make-string n "a") "needle" (make-string (below 40) "b"))))
    (expect 'search (eq (string-search "needle" text) n))
    (expect 'reverse (string-equal (string-nreverse (string-reverse text)) text))
    (expect 'intern (eq (intern (substring text 0 n)) (intern (make-string n "a"))))))

(defun doubled (self) (times 2 (object-get self 'size)))

(defun objects (n)
  (let ((o (make-object (object 'double 'doubled 'size 0)))
        (keys (mapcar (iota n) (function (lambda (i) (gensym))))))
    (mapc keys (function (lambda (key) (object-set o key (pname key)))))
    (object-delete o (car keys))
    (expect 'keys (equal (object-keys o) (cdr keys)))
    (expect 'values (every (cdr keys) (function (lambda (key) (eq (object-get o key) (pname key))))))
    (object-set o 'size (float n))
    (expect 'send (equal (send o 'double) (float (* 2 n))))))

(defun tables (n)
  (let ((by-address (make-table 'eq)) (keys (mapcar (iota n) 'list)))
    (mapc keys (function (lambda (key) (table-put by-address key (car key)))))
    (table-remove by-address (car keys))
    (expect 'eq-table
            (equal (mapcar keys (function (lambda (key) (table-get by-address key 1)))) (iota n)))))

; What is put on the shelf is checked when its place is next used, many collections later.
(defun shelve (n)
  (lets ((place (reference shelf (below 23))) (key (list n (number-image (below 1000000)))))
    (match (deref place)
      ((old weak ephemeron weak-table cell)
       (expect 'weak-cons (eq (weak-car weak) old))
       (expect 'ephemeron (equal (ephemeron-value ephemeron) (iota (car old))))
       (expect 'weak-table (equal (table-get weak-table old) (float (car old))))
       (expect 'reference (eq (deref cell) old))
       (expect 'equal-table (table-get register (cons (referred-index place) (copy old))))
       (table-remove register (cons (referred-index place) old))))
    (let ((weak-table (make-table 'weak)))
      (table-put weak-table key (float n))
      (table-put weak-table (list 'lost) key)
      (table-put register (cons (referred-index place) key) t)
      (setref place (list key (weak-cons key nil) (make-ephemeron key (iota n)) weak-table
                          (reference (vector n (list 0 key)) 1))))))

(defun bury (x) (and (equal x (iota (length x))) (incr finalized 1)))

(defun doom (n) (incr doomed 1) (finalize (iota n) 'bury) nil)

(defun streams (n)
  (let ((datum (list (iota n) "a ""quoted"" word" (expt 3 (* 4 n)) 'symbol 0.5))
        (file (stream "soak.tmp"))
        (printlength 0))
    (print datum (outopen file))
    (expect 'file (equal (read (inopen (close file))) datum))
    (close file)))

(declare (printlength err:zero-division) special)

(defun dive (n)
  (cond ((= n 0) (quotient 1 n))
        (t (unwind-protect (dive (1- n)) (push n counter)))))

(defun errors (n)
  (let ((counter nil) (err:zero-division '(lambda (what where) (throw 'caught (list what)))))
    (expect 'handler (equal (catch 'caught (dive n)) '(nil)))
    (expect 'cleanup (equal (reverse counter) (iota n)))))

(defun changing (x) x)

(defun redefine (n)
  (putd 'changing `(lambda (x) (cons x ',(iota n))))
  (and (= (below 4) 0) (eval '(compile changing)))
  (expect 'redefined (equal (changing 0) (cons 0 (iota n)))))

(defun soak-round ()
  (let ((failed nil))
    (mapc '(lists numbers strings objects tables shelve doom streams errors redefine)
          (function (lambda (job) (funcall job (+ 2 (below 40))))))
    failed))

(defun soak-end ()
  (gc)
  (list (= finalized doomed)
        (= (table-count register) (length (filter (iota 23) '(lambda (i) (vref shelf (1- i))))))))
