;;; A small Prolog. A variable is written ?name; it reads as (? . name).
;;;
;;; Proving is a depth-first search in which returning means failure: `prove'
;;; goes on to the remaining goals itself, and shows an answer when none is left.

(readmacro "?" '(lambda () (cons '/? (read))))

(defun variablep (term) (and (consp term) (eq (car term) '/?)))

;; A predicate's clauses are a property of its name.
(defmacro <- ((predicate . arguments) . goals)
  `(putprop ',predicate
            (append (get ',predicate 'clauses) '(((,predicate ,@arguments) ,@goals)))
            'clauses))

;; A copy with new variables, in which those of one name are eq.
(defun rename (clause)
  (let ((variables nil)) (rename-term clause)))

(defun rename-term (term)
  (cond ((atom term) term)
        ((variablep term)
         (car (or (member term variables) (push (copy term) variables))))
        (t (cons (rename-term (car term)) (rename-term (cdr term))))))

;; Bindings are a list of (variable . term).
(defun follow (term bindings)
  (match (and (variablep term) (assq term bindings))
    ((t . value) (follow value bindings))
    (nil term)))

(defun instance (term bindings)
  (let ((term (follow term bindings)))
    (cond ((or (atom term) (variablep term)) term)
          (t (cons (instance (car term) bindings) (instance (cdr term) bindings))))))

;; Returns more bindings, or throws to `mismatch'.
(defun unify (a b bindings)
  (let ((a (follow a bindings)) (b (follow b bindings)))
    (cond ((eq a b) bindings)
          ((variablep a) `((,a . ,b) . ,bindings))
          ((variablep b) `((,b . ,a) . ,bindings))
          ((and (consp a) (consp b)) (unify (cdr a) (cdr b) (unify (car a) (car b) bindings)))
          (t (throw 'mismatch 'failed)))))

(defun prove (goals bindings)
  (match goals
    (nil (format "  /s/n" (instance question bindings)))
    ((goal . rest)
     (mapc (get (car goal) 'clauses)
           '(lambda (clause)
              (lets ((clause (rename clause))
                     (more (catch 'mismatch (unify goal (car clause) bindings))))
                (or (eq more 'failed) (prove (append (cdr clause) rest) more))))))))

(defmacro ask (title goal)
  `(let ((question (rename ',goal)) (printlevel 0))
     (format "/c/n" ,title)
     (prove (list question) nil)))

(<- (append () ?ys ?ys))
(<- (append (?x . ?xs) ?ys (?x . ?zs)) (append ?xs ?ys ?zs))

(ask "Every way to split a list:" (append ?front ?back (a b c)))

(<- (inspired lisp-1.5 maclisp))
(<- (inspired maclisp utilisp))
(<- (inspired maclisp emacs-lisp))
(<- (descends ?new ?old) (inspired ?old ?new))
(<- (descends ?new ?old) (inspired ?old ?middle) (descends ?new ?middle))

(ask "The family of Lisp 1.5:" (descends ?dialect lisp-1.5))
