; Shortest paths with a leftist heap. Records and loops are the programmer's own macros, which look
; fields up with get, and leave a loop through a catch with a new tag.

(mapc '((key . 0) (item . 1) (rank . 2) (left . 3) (right . 4))
      (function (lambda (field) (putprop (car field) (cdr field) 'index))))

(defmacro field (name node) `(vref ,node ,(get name 'index)))

(defmacro until (test . body)
  (let ((done (gensym)))
    `(catch ',done (loop (and ,test (throw ',done nil)) ,@body))))

(defun rank-of (node) (cond (node (field rank node)) (t 0)))

(defun meld (a b)
  (cond ((null a) b)
        ((null b) a)
        ((< (field key b) (field key a)) (meld b a))
        (t (let ((low (meld (field right a) b)) (high (field left a)))
             (and (< (rank-of high) (rank-of low)) (setq low high high low))
             (setf (field left a) high)
             (setf (field right a) low)
             (setf (field rank a) (1+ (rank-of low)))
             a))))

(defun single (key item) (vector 5 (list key item 1 nil nil)))

(defun work ()
  (let ((distances (vector 30000)) (queue (single 0 0)) (total 0))
    (until (null queue)
      (let ((distance (field key queue)) (place (field item queue)))
        (setq queue (meld (field left queue) (field right queue)))
        (cond ((null (vref distances place))
               (vset distances place distance)
               (setq total (\ (+ total distance) 1000003))
               (mapc '(1 7 113)
                     (function (lambda (step)
                                 (let ((next (\ (+ (* place step) step) 30000)))
                                   (setq queue (meld queue (single (+ distance 1 (\ next 17)) next)))))))))))
    total))

(setq functions '(rank-of meld single work))
