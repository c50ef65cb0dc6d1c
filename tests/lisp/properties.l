;;; What holds for all values. Each property tries few, since it runs on every collector.

(deftest fixnum-arithmetic-wraps-around
  (for-all 20 ((a (gen-fixnum)) (b (gen-fixnum)))
    (check (= a (- (+ a b) b)))
    (check (zerop (remainder (difference (plus a b) (+ a b)) (expt 2 28))))))

(deftest a-table-agrees-with-an-association-list
  (for-all 10 ((keys (gen-list (gen-one-of (gen-fixnum 0 9) (gen-symbol) (gen-flonum)))))
    (let ((tb (make-table)) (model nil))
      (mapc keys '(lambda (key)
                    (table-put tb key (length model))
                    (push (cons key (length model)) model)))
      (mapc keys '(lambda (key)
                    (check-equal (cdr (assoc key model)) (table-get tb key) "for the key" key))))))

;;; Random graphs, with sharing and cycles, keep their shape through collections.
;;; Under --gc-stress each node is also moved while the graph is being built.

;; A tree without sharing that says all about a graph: a node met before appears as its number.
(defun outline (graph)
  (let ((seen nil))
    (outline-part graph)))

(defun outline-part (x)
  (cond ((memq x seen) (list 'node (length (memq x seen))))
        ((consp x)
         (push x seen)
         (list 'cons (outline-part (car x)) (outline-part (cdr x))))
        ((vectorp x)
         (push x seen)
         (do ((i 0 (1+ i)) (parts nil (cons (outline-part (vref x i)) parts)))
             ((= i (vector-length x)) (cons 'vector (nreverse parts)))))
        ((stringp x) (string-append x))
        (t x)))

(setq graphs (gen-graph (gen-one-of (gen-fixnum) (gen-flonum) (gen-string) nil)))

(after-each (check (heap-verify)))

(deftest a-graph-keeps-its-shape
  (for-all 8 ((graph graphs))
    (let ((before (outline graph)))
      (gc-step)
      (check-equal before (outline graph) "after a step")
      (gc)
      (check-equal before (outline graph) "after a full collection"))))

(deftest an-old-vector-keeps-a-young-graph
  (let ((old (vector 1)))
    (gc)
    (for-all 8 ((graph graphs))
      (let ((before (outline graph)))
        (vset old 0 graph)
        (setq graph nil)
        (gc-step)
        (check-equal before (outline (vref old 0)))))))

(deftest a-graph-dies-whatever-its-cycles
  (for-all 8 ((graph graphs))
    (check-collected (prog1 graph (setq graph nil)))))
