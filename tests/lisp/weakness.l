;;; Weak conses, ephemerons and finalizers.

(deftest a-weak-car-lasts-as-long-as-its-object
  (lets ((kept (list 1))
         (w (weak-cons kept (list 'strong))))
    (gc)
    (check (eq kept (weak-car w)))
    (setq kept nil)
    (gc)
    (check-equal nil (weak-car w))
    (check-equal '(strong) (weak-cdr w))))

(deftest a-value-does-not-keep-its-own-key
  (let ((e (let ((key (list 'key))) (make-ephemeron key (list key)))))
    (gc)
    (check (ephemeron-broken-p e))
    (check-equal nil (ephemeron-key e))
    (check-equal nil (ephemeron-value e))))

(deftest a-chain-lives-and-dies-with-its-first-key
  (lets ((head (list 0)) (key head) (chain nil))
    (do ((i 1 (1+ i))) ((> i 20))
      (let ((next (list i)))
        (push (make-ephemeron key next) chain)
        (setq key next)))
    (setq key nil)
    (gc)
    (check-equal '(20) (ephemeron-value (car chain)))
    (setq head nil)
    (gc)
    (check (every chain 'ephemeron-broken-p))))

(deftest the-function-gets-key-and-value-once
  (lets ((calls nil)
         (e (make-ephemeron (list 'k) (list 'v) '(lambda (k v) (push (append k v) calls)))))
    (gc)
    (check-equal '((k v)) calls)
    (gc)
    (check-equal '((k v)) calls)))

(deftest a-finalizer-may-bring-its-object-back
  (let ((saved nil))
    (finalize (list "back") '(lambda (x) (push x saved)))
    (gc)
    (check-equal '(("back")) saved)
    (gc)
    (check-equal '(("back")) saved)))

(deftest a-finalizer-may-collect
  (let ((count 0))
    (do ((i 0 (1+ i))) ((= i 5))
      (finalize (list i) '(lambda (x) (gc) (setq count (1+ count)))))
    (gc)
    (check-equal 5 count)))
