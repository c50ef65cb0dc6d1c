;;; Tracing. A traced definition is the same lambda with reports around its body.

;; The traced calls in progress.
(setq depth 0)
(putprop 'depth t 'user:special)

;; The part of a result that tells of one name. The language has a program get
;; all the names back; a person gets only those for which something was done.
(defun answer (name done attended)
  (and (or done (not attended)) (list name)))

;; The symbol `originals' has a property (traced . original) for each traced name.
(defun trace-one (name definition test attended)
  (lets ((original (cond ((restore name) (getd name)) (t definition)))
         (traced (with-reports original name test)))
    (cond (traced (putd name (trace:keep-place traced original))
                  (putprop 'originals (cons traced original) name))
          (t (tab 0) (princ name) (princ " cannot be traced") (terpri)))
    (answer name traced attended)))

(defun untrace-one (name attended)
  (answer name (restore name) attended))

;; Returns whether the name was traced. One that has been defined anew since keeps its
;; new definition. The original is remembered even so, since revert may bring the traced one back.
(defun restore (name)
  (match (get 'originals name)
    ((traced . original)
     (and (definedp name) (eq (getd name) traced)
          (progn (putd name original) (remprop 'originals name) t)))))

;; Returns nil for a definition that has no body to wrap.
(defun with-reports (definition name test)
  (match definition
    (('macro . expander)
     (let ((traced (with-reports expander name test)))
       (and traced (cons 'macro traced))))
    (('lambda parameters . body)
     (let ((reporting
            `(let ((depth (1+ depth)))
               (report "+" ',name (list ,@(mapcar parameters 'parameter-name)))
               (report "-" ',name (progn ,@body)))))
       `(lambda ,parameters
          ,(cond ((eq test t) reporting)
                 (t `(cond (,test ,reporting) (t nil ,@body)))))))))

(defun parameter-name (parameter)
  (cond ((atom parameter) parameter) (t (car parameter))))

(defun report (sign name value)
  (tab (\ (* 2 (1- depth)) 20))
  (princ sign) (princ name) (princ "#") (princ depth) (princ ": ")
  (prin1 value)
  (terpri)
  value)
