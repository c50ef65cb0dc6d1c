;;; The collector as a program sees it: what it keeps, what it frees, what it reports.

(defun figure (name) (cdr (assq name (gc-stats))))

(defun numbers (n)
  (do ((i n (1- i)) (all nil (cons i all))) ((0= i) all)))

(deftest gc-counts-as-a-pause
  (let ((before (figure 'collections)))
    (gc)
    (check (> (figure 'collections) before))
    (check (>= (figure 'last-pause-us) 1))
    (check (not (greaterp (figure 'last-pause-us) (figure 'max-pause-us))))
    (check (not (greaterp (figure 'max-pause-us) (figure 'total-pause-us))))))

(deftest a-step-is-a-pause
  (let ((before (gccount)))
    (gc-step)
    (check (> (gccount) before))))

(deftest live-bytes-follow-the-data
  (lets ((empty (gc) (figure 'live-bytes))
         (data (vector 5000)))
    (gc)
    (check (> (figure 'live-bytes) (+ empty 19000)))
    (setq data nil)
    (gc)
    (check (< (figure 'live-bytes) (+ empty 2000)))))

(deftest allocated-bytes-count-garbage-too
  (let ((before (figure 'allocated-bytes)))
    (make-string 40000)
    (gc)
    (check (greaterp (figure 'allocated-bytes) (plus before 40000)))))

(deftest sharing-and-cycles-survive
  (lets ((ring (list 1 2 3))
         (pair (cons ring ring))
         (self (vector 1)))
    (rplacd (last ring) ring)
    (vset self 0 self)
    (gc)
    (check (eq (car pair) (cdr pair)))
    (check (eq ring (cdddr ring)))
    (check (eq self (vref self 0)))))

(deftest a-reference-keeps-its-vector
  (let ((place (reference (vector 3 '(a b c)) 2)))
    (gc)
    (check-equal 'c (deref place))
    (check-equal 'a (vref (referred-vector place) 0))
    (check (eq place (reference (referred-vector place) 2)))))

(deftest a-hidden-binding-survives
  (let ((x (list "outer" 1.5)))
    (let ((x nil)) (gc))
    (check-equal '("outer" 1.5) x)))

(deftest old-data-keep-new-data-through-steps
  (let ((old (vector 20)))
    (gc)
    (do ((i 0 (1+ i))) ((= i 20))
      (vset old i (numbers i))
      (gc-step))
    (check-equal (numbers 7) (vref old 7))
    (check-equal t (heap-verify))))

(deftest stress-is-switched-in-a-running-session
  (let ((setting (gc-stress 1)) (before (gccount)))
    (numbers 10)
    (check-equal 1 (gc-stress nil))
    (check (>= (- (gccount) before) 10))
    (check-equal nil (gc-stress setting))
    (check-error err:argument-type (gc-stress -1))))

(deftest gc-returns-what-its-hook-does
  (let ((gc-hook '(lambda (wanted) (list wanted (boundp 'gc-hook)))))
    (check-equal '(0 nil) (gc))
    (check-equal '(64 nil) (gc 64))))

(deftest a-hook-may-allocate-under-stress
  (let ((calls 0) (setting (gc-stress 1)))
    (let ((gc-hook '(lambda (wanted) (setq calls (1+ (car (list calls)))))))
      (list 1 2 3)
      (null nil))
    (gc-stress setting)
    (check (>= calls 3))))

(deftest a-hook-may-throw
  (check-equal 'out (catch 'hook (let ((gc-hook '(lambda (n) (throw 'hook 'out)))) (gc))))
  (check-equal 'again (let ((gc-hook '(lambda (n) 'again))) (gc))))

(deftest the-stack-remembers-its-deepest-use
  (defun descend (n) (cond ((0= n) 0) (t (1+ (descend (1- n))))))
  (descend 300)
  (let ((deep (caar (stackWM))))
    (init-stackWM)
    (check (< (caar (stackWM)) deep))))
