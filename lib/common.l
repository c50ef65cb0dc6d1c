;;; Familiar forms for people who come from Common Lisp: (require 'common).
;;;
;;; require makes the predefined operators here private, and also the names
;;; with a colon, so nothing that a program defines reaches them. A nested use
;;; binds such a variable anew, so it needs no gensym.

;; The value of then if the test is true; otherwise runs the rest, and gives the last value.
(defmacro if (test then . else)
  `(cond (,test ,then) (t nil ,@else)))

;; Runs the body if the test is true; nil otherwise.
(defmacro when (test . body)
  `(cond (,test nil ,@body)))

;; Runs the body if the test is nil; nil otherwise.
(defmacro unless (test . body)
  `(cond (,test nil) (t nil ,@body)))

;; Like lets, but a bare variable is bound to nil.
(defmacro let* (bindings . body)
  `(lets ,(mapcar bindings
                  '(lambda (binding) (cond ((atom binding) (list binding)) (t binding))))
     ,@body))

;; Like selectq, but the default clause may also start with otherwise.
(defmacro case (key . clauses)
  `(selectq ,key
     ,@(mapcar clauses
               '(lambda (clause) (match clause (('otherwise . body) (cons t body)) (t clause))))))

;; Runs the body with the variable bound to each element of the list; exit leaves it early.
(defmacro dolist ((variable list . result) . body)
  `(let ((dolist:rest ,list) (,variable nil))
     (loop (and (atom dolist:rest) (exit (setq ,variable nil) ,@result))
           (setq ,variable (pop dolist:rest))
           ,@body)))

;; Runs the body with the variable bound to 0, 1, ... below the count; exit leaves it early.
(defmacro dotimes ((variable count . result) . body)
  `(do ((dotimes:end ,count) (,variable 0 (1+ ,variable)))
       ((>= ,variable dotimes:end) ,@result)
     ,@body))

;; (defstruct point x (y 0)) defines
;;   (make-point [x [y]])  a new point; a field left out gets its default, or nil
;;   (point-p object)      whether the object is one
;;   (copy-point p)        a new point with the same fields
;;   (point-x p), ...      macros, so that setl can assign them
;; A structure is a vector with its name in element 0.
(defmacro defstruct (name . fields)
  (let ((fields (mapcar fields '(lambda (field) (cond ((atom field) (list field)) (t field)))))
        (size (1+ (length fields)))
        (index 0))
    `(progn
       (defun ,(defstruct:name "make-" name) ,fields
         (vector ,size (list ',name ,@(mapcar fields 'car))))
       (defun ,(defstruct:name name "-p") (object)
         (and (vectorp object) (= (vector-length object) ,size) (eq (vref object 0) ',name)))
       (defun ,(defstruct:name "copy-" name) (object)
         (vector (vector-length object) object))
       ,@(mapcar fields
                 '(lambda (field)
                    `(defmacro ,(defstruct:name name "-" (car field)) (object)
                       (list 'vref object ,(setq index (1+ index))))))
       ',name)))

(defun defstruct:name (start middle (end ""))
  (funcall intern (string-append start middle end)))
