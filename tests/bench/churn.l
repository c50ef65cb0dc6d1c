; Something for gc-compare and --gc-report to look at: a window of trees and strings that are kept
; for a while, in a stream of short-lived ones.

(defun tree (depth)
  (cond ((0= depth) nil)
        (t (cons (tree (1- depth)) (tree (1- depth))))))

(setq window (vector 200))

(do ((i 0 (1+ i))) ((= i 20000))
  (vset window (\ (* i 7) 200) (list (tree (\ i 11)) (make-string (\ i 300)))))

(print (string-length (cadr (vref window 0))))
