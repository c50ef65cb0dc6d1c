;;; The values that for-all tries. A generator is (generator function argument...).
;;;
;;; All chance comes from for-all:choose and for-all:many. Shrinking makes a value again from fewer
;;; choices, and from choices nearer to 0, so 0 must always mean the simplest thing.

(defun draw (generator)
  (for-all:part 'run-generator generator))

(defun run-generator (generator)
  (apply (cadr generator) (cddr generator)))

(defun draw-fixnum (low high)
  (for-all:choose low high))

;; Each kind makes the same choices, so that one can shrink to a simpler kind.
(defun draw-flonum ()
  (lets ((kind (for-all:choose 0 3))
         (exponent (for-all:choose -100 100))
         (fraction (quotient (float (for-all:choose 0 999999)) 1000000.0))
         (whole (float (for-all:choose -1000000 1000000)))
         (mixed (cond ((minusp whole) (difference whole fraction))
                      (t (plus whole fraction)))))
    (selectq kind
      (0 whole)
      (1 mixed)
      (2 (minus mixed))
      (t (times mixed (expt 2.0 exponent))))))

;; The 95 codes from 32 on, starting at the letter a.
(defun draw-character (unused)
  (+ 32 (\ (+ 65 (for-all:choose 0 94)) 95)))

(defun draw-string ()
  (string-of (for-all:many 'draw-character nil)))

(defun string-of (codes)
  (let ((text (make-string (length codes))) (index -1))
    (mapc codes '(lambda (code) (sset text (setq index (1+ index)) code)))
    text))

;; Interned symbols are never freed, so the names have at most three letters.
(defun draw-symbol ()
  (let ((codes nil) (more (for-all:choose 0 2)))
    (loop (push (+ 97 (for-all:choose 0 25)) codes)
          (and (0= more) (exit (intern (string-of (nreverse codes)))))
          (setq more (1- more)))))

(defun draw-list (element)
  (for-all:many 'run-generator element))

(defun draw-vector (element)
  (let ((elements (draw-list element)))
    (fill-vector (vector (length elements)) elements)))

(defun draw-one-of (alternatives)
  (let ((chosen (pick alternatives)))
    (cond ((and (consp chosen) (eq (car chosen) 'generator)) (draw chosen))
          (t chosen))))

(defun pick (items)
  (nth (for-all:choose 0 (1- (length items))) items))

(defun draw-mapped (source function)
  (funcall function (draw source)))

;;; A graph grows depth first, from a cons or a vector. A field is a leaf, a new node, or a link to
;;; one of the `nodes' so far: a cycle if that is still being filled, and otherwise sharing.

(defun draw-graph (leaf)
  (let ((nodes nil) (spare-nodes (for-all:choose 0 40)))
    (for-all:part 'draw-field t)))

(defun draw-field (is-root)
  (let ((kind (for-all:choose 0 6)))
    (cond ((and (not is-root) (or (< kind 2) (0= spare-nodes)))
           (cond ((0= (\ kind 2)) (draw leaf))
                 (t (pick (reverse nodes)))))
          (t (or is-root (setq spare-nodes (1- spare-nodes)))
             (cond ((< kind 5) (fill-cons (add-node (cons nil nil))))
                   (t (fill-elements (add-node (vector (for-all:choose 0 4))) 0)))))))

(defun add-node (node)
  (push node nodes)
  node)

(defun fill-cons (node)
  (rplaca node (for-all:part 'draw-field nil))
  (rplacd node (for-all:part 'draw-field nil)))

(defun fill-elements (node index)
  (cond ((= index (vector-length node)) node)
        (t (vset node index (for-all:part 'draw-field nil))
           (fill-elements node (1+ index)))))
