;;; USE, the structure editor.
;;;
;;; A part of the object is known by its path: the conses whose cars are the
;;; part and the lists around it, innermost first. The last is `top', whose car
;;; is the whole. So any part, even the whole, is replaced by one rplaca.

;; Returns a list of the edited copy, or nil.
(defun use (object)
  (lets ((top (list (copy object)))
         (path (list top))      ; to the scope
         (level-limit 3)
         (length-limit 4)
         (saved nil)            ; a list of what `y' inserts
         (sought nil))          ; a list of the latest pattern
    (catch 'finish
      (loop (let ((complaint (catch 'failure (obey (next-word)) nil)))
              (cond (complaint (say complaint) (skipline))))))))

;; The expanders of edl, ed, edv and edp.
(defun edit-form (place) `(match (use ,place) ((result) (setl ,place result))))
(defun edit-definition-form (name) (storing-form name `(getd ',name) 'putd))
(defun edit-value-form (name) (storing-form name name 'set))
(defun edit-plist-form (name) (storing-form name `(plist ',name) 'setplist))

(defun storing-form (name fetch store)
  `(match (use ,fetch) ((result) (,store ',name result) ',name)))

;;; Commands

;; Each row has a name, the number of arguments to read, and the function.
(setq commands
      '(("q" 0 (lambda () (throw 'finish top)))
        ("k" 0 (lambda () (throw 'finish nil)))
        ("e" 1 compute)
        ("p" 0 show)
        ("pp" 0 (lambda () (prind (scope))))
        ("level" 1 (lambda (n) (setq level-limit (limit n))))
        ("length" 1 (lambda (n) (setq length-limit (limit n))))
        ("top" 0 (lambda () (setq path (list top))))
        ("n" 0 (lambda () (move-sideways 1)))
        ("l" 0 (lambda () (move-sideways -1)))
        ("w" 0 (lambda () (show-way path) (terpri)))
        ("f" 1 (lambda (pattern) (seek pattern (parts-within path))))
        ("ff" 1 (lambda (pattern) (seek pattern (parts-after path))))
        ("fb" 1 (lambda (pattern) (seek pattern (parts-before path))))
        ("fn" 0 seek-again)
        ("i" 2 insert)
        ("in" 1 (lambda (x) (insert-after path x)))
        ("a" 1 attach)
        ("d" 1 delete)
        ("r" 2 replace)
        ("y" 1 yank)
        ("ra" 2 replace-all)
        ("bi" 2 wrap)
        ("li" 1 (lambda (n) (wrap n -1)))
        ("ri" 1 (lambda (n) (wrap 1 n)))
        ("bo" 1 (lambda (n) (regroup n 'append)))
        ("lo" 1 (lambda (n) (regroup n 'take-in-before)))
        ("ro" 1 (lambda (n) (regroup n 'take-in-after)))))

(defun obey (word)
  (cond ((consp word) (compute word))
        ((eq word 0) (setq path (enclosing path)))
        ((fixp word) (setq path (element-path word)))
        (t (match (and (symbolp word) (assoc (pname word) commands))
             ((t count action) (apply action (next-words count)))
             (t (fail "no such command; q finishes, k abandons"))))))

(defun next-word ()
  (let ((user:prompt "?")) (read)))

(defun next-words (count)
  (and (0< count) (cons (next-word) (next-words (1- count)))))

(defun fail (complaint) (throw 'failure complaint))

(defun say (text) (princ text) (terpri))

;;; Looking

(defun scope () (caar path))

(defun compute (form)
  (setq saved (list (let ((user:? (scope))) (eval form))))
  (print (car saved)))

(defun show ()
  (let ((user:printlevel level-limit) (user:printlength length-limit))
    (print (scope))))

(defun limit (n)
  (cond ((and (fixp n) (>= n 0)) n)
        (t (fail "a limit is a number, or 0 for none"))))

(defun show-way (way)
  (cond ((cdr way) (show-way (cdr way)) (princ ".") (princ (1+ (index-of way))))))

;;; Moving

(defun enclosing (way)
  (or (cdr way) (fail "the whole is in no list")))

;; How many elements come before this one in its list.
(defun index-of (way)
  (- (length (caar (enclosing way))) (length (car way))))

;; The same for the scope's element at a position.
(defun index-at (position)
  (let ((count (length (scope))))
    (cond ((not (fixp position)) (fail "a position is a number"))
          ((<= 1 position count) (1- position))
          ((<= 1 (- position) count) (+ count position))
          (t (fail "the scope has no such element")))))

(defun element-path (position)
  (cons (nthcdr (index-at position) (scope)) path))

(defun move-sideways (step)
  (let ((index (+ (index-of path) step)) (around (caadr path)))
    (or (< -1 index (length around)) (fail "the list ends here"))
    (setq path (cons (nthcdr index around) (cdr path)))))

;;; Searching

(defun fits (pattern x)
  (cond ((eq pattern 'user:?))
        ((atom pattern) (equal pattern x))
        ((eq (car pattern) 'user:???)
         (loop (and (fits (cdr pattern) x) (exit t))
               (and (atom x) (exit (null (cdr pattern))))
               (pop x)))
        (t (and (consp x) (fits (car pattern) (car x)) (fits (cdr pattern) (cdr x))))))

;; The paths of the elements from `cell' on, and of all inside them, in written order.
(defun parts-from (cell outer)
  (mapcon cell '(lambda (cell) (part-and-inside (cons cell outer)))))

(defun part-and-inside (way)
  (cons way (parts-from (caar way) way)))

;; The part itself counts only if nothing inside it fits.
(defun parts-within (way)
  (nconc (parts-from (caar way) way) (list way)))

(defun parts-after (way)
  (and (cdr way)
       (nconc (parts-from (cdar way) (cdr way)) (parts-after (cdr way)))))

;; Nearest first.
(defun parts-before (way)
  (cdr (some (nreverse (part-and-inside (last way)))
             '(lambda (other) (eq (car other) (car way))))))

(defun first-fit (pattern ways)
  (match (some ways '(lambda (way) (fits pattern (caar way))))
    ((way . t) way)
    (t (fail "nothing fits"))))

(defun seek (pattern ways)
  (setq sought (list pattern))
  (setq path (first-fit pattern ways)))

(defun seek-again ()
  (or sought (fail "nothing has been sought yet"))
  (seek (car sought) (parts-after path)))

(defun locate (place)
  (cond ((fixp place) (element-path place))
        (t (first-fit (unquoted-number place) (parts-within path)))))

(defun unquoted-number (place)
  (or (match place ((head n) (and (eq head 'quote) (numberp n) n)))
      place))

;;; Changing

(defun set-scope (x) (rplaca (car path) x))

;; A new list of the first elements.
(defun take (count list)
  (let ((taken nil))
    (loop (and (0= count) (exit (nreverse taken)))
          (push (pop list) taken)
          (setq count (1- count)))))

(defun insert (place x)
  (cond ((neq place 0) (insert-after (locate place) x))
        (t (set-scope (cons x (as-list (scope)))))))

(defun as-list (x)
  (cond ((or (consp x) (null x)) x)
        (t (fail "that is not a list"))))

(defun insert-after (way x)
  (enclosing way)
  (rplacd (car way) (cons x (cdar way))))

(defun attach (x)
  (cond ((atom (scope)) (set-scope x))
        (t (rplacd (last (scope)) x))))

(defun delete (place)
  (lets ((way (locate place)) (index (index-of way)))
    (setq saved (list (caar way)))
    (rplaca (cadr way) (nconc (take index (caadr way)) (cdar way)))
    (and (eq way path) (pop path))))

(defun replace (place x)
  (let ((way (locate place)))
    (setq saved (list (caar way)))
    (rplaca (car way) x)))

(defun yank (place)
  (or saved (fail "nothing has been deleted, replaced or computed yet"))
  (insert place (copy (car saved))))

(defun replace-all (pattern x)
  (let ((count 0))
    (replace-inside (scope))
    (and (0= count) (fits pattern (scope)) (set-scope (replacement)))
    (princ count)
    (say " replaced")))

;; These two use the variables of replace-all.
(defun replace-inside (list)
  (loop (and (atom list) (exit))
        (cond ((fits pattern (car list)) (rplaca list (replacement)))
              (t (replace-inside (car list))))
        (and (cdr list) (atom (cdr list)) (fits pattern (cdr list))
             (exit (rplacd list (replacement))))
        (pop list)))

(defun replacement ()
  (setq count (1+ count))
  (copy x))

;;; Moving parentheses

(defun wrap (from to)
  (let ((start (index-at from)) (end (1+ (index-at to))) (list (scope)))
    (or (< start end) (fail "the first position is after the second"))
    (set-scope `(,@(take start list)
                 ,(take (- end start) (nthcdr start list))
                 ,@(nthcdr end list)))))

;; Makes the scope anew from what is before the list at a position, it, and what is after.
(defun regroup (position join)
  (lets ((index (index-at position)) (rest (nthcdr index (scope))))
    (and (neq join 'take-in-before) (consp (car rest)) (cdr (last (car rest)))
         (fail "that list ends in a dot"))
    (set-scope (funcall join (take index (scope)) (as-list (car rest)) (cdr rest)))))

(defun take-in-before (before list after) `((,@before ,@list) ,@after))
(defun take-in-after (before list after) `(,@before (,@list ,@after)))
