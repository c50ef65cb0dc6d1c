;;; Tracing. A traced definition is the same lambda with reports around its body.

;; The traced calls in progress.
(setq depth 0)
(putprop 'depth t 'user:special)

;; The language has a program get all the names back. A person gets only those now traced.
(defun trace-names (names test (attended nil))
  (let ((traced (mapcan names '(lambda (name) (and (trace-name name test) (list name))))))
    (cond (attended traced) (t names))))

;; The symbol `originals' has a property (traced . original) for each traced name.
;; Returns nil if the name cannot be traced.
(defun trace-name (name test)
  (untrace-name name)
  (lets ((original (getd name))
         (traced (with-reports original name test)))
    (cond (traced (putd name traced)
                  (putprop 'originals (cons traced original) name))
          (t (tab 0) (princ name) (princ " cannot be traced") (terpri) nil))))

(defun untrace-names (names)
  (mapc names 'untrace-name))

;; A name that has been defined anew since it was traced keeps its new definition.
;; The original is remembered even so, since revert may bring the traced one back.
(defun untrace-name (name)
  (match (get 'originals name)
    ((traced . original)
     (and (definedp name) (eq (getd name) traced) (putd name original)
          (remprop 'originals name)))))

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
