; What the language promises about data, beyond the recorded cases.

; Equality and hashing
(list (equal 0.0 -0.0) (= (hash 0.0) (hash -0.0)) (equal "a" 'a) (equal '(1) 1) (equal nil '(nil)))
;=> (t t nil nil nil)
(mapcar (list '(1 2) '(2 1) '((1) 2) '(1 (2)) '(1 . 2)) '(lambda (x) (= (hash x) (hash '(1 2)))))
;=> (t nil nil nil nil)
(list (hash (getd 'car)) (hash terminal-input) (hash (reference (vector 1) 0)) (minusp (hash -2.5)))
;=> (0 0 0 nil)
(lets ((x (list "a" 'b (vector 1))) (before (hash x))) (gc) (= before (hash x)))
;=> t
(let ((x (list 1))) (rplacd x x) (rplaca x x) (list (fixp (hash x)) (equal x x)))
;=> (t t)

; Lists
(list (delq 1 (list 1 1 2 1) 1) (delq 1 (list 1 2 1) -1) (remq 1 '(1 2 1 3 1) 2) (remq 1 '(1) 0) (remq 1 'a))
;=> ((1 2 1) (2) (2 3 1) (1) a)
(let ((l (list 1 1 2))) (list (delq 1 l) l))
;=> ((2) (1 1 2))
(delq 1 (list 1) 'all)
;=> error err:argument-type all
(sort (list (list 2 'a) (list 1 'b) (list 2 'c) (list 1 'd)) '(lambda (a b) (< (car (copy a)) (car b))))
;=> ((1 b) (1 d) (2 a) (2 c))
(list (sort 'a '<) (sort '(2 1 . 0) '<) (sort '(1) 'undefined))
;=> (a (1 2) (1))
(let ((x 2) (l 0)) (list (filter '(1 2 3) '(lambda (e) (> e x))) (sort '(1 3) '(lambda (a b) (> (- a l) b)))))
;=> ((3) (3 1))
(let ((l (list 1))) (mapcar l '(lambda (n) (and (< n 3) (nconc l (list (1+ n)))) n)))
;=> (1 2 3)
(list (mapcan '(1 2 3) '(lambda (n) (and (oddp n) (list n n)))) (mapcan '(1 2) '(lambda (n) n)))
;=> ((1 1 3 3) 2)
(mapcar '(mapc map mapcar maplist mapcan mapcon filter every some sort)
  '(lambda (f) (catch 'out (funcall f (list 1 2) '(lambda (a (b)) (throw 'out (list f)))))))
;=> ((mapc) (map) (mapcar) (maplist) (mapcan) (mapcon) (filter) (every) (some) (sort))
(list (loop (mem '(lambda (a b) (exit (list a b))) 1 '(2))) (prog () (ass '(lambda (a b) (return b)) 1 '((3)))))
;=> ((1 2) 3)
(ass '(lambda (a b) (equal (copy a) b)) (list 2) (list (list (list 1)) (list (list 2) 'found)))
;=> ((2) found)
(let ((v (vector 2 (list (list 1) (list 2)))))
  (mapv v '(lambda (r) (setref r (cons 0 (deref r)))))
  (vref (mapvector v 'reverse) 1))
;=> (2 0)
(list (catch 1 (mapv (vector 1) '(lambda (r) (throw 1 'a)))) (catch 1 (mapvector (vector 1) '(lambda (e) (throw 1 'b)))))
;=> (a b)

; Numbers
(list (times -3 134217727) (expt -3 19) (expt -2 30) (expt 12 9) (quotient -134217728 -1) (remainder -100000000000 7))
;=> (-402653181 -1162261467 1073741824 5159780352 134217728 -5)
(list (< -134217728 134217727) (> -134217728 134217727) (lessp -134217728 134217727))
;=> (t nil t)
(list (lessp 9007199254740992.0 9007199254740993) (greaterp (expt 10 400) 1.0^300) (max (expt 2 60) 1.0))
;=> (t t 1152921504606846976)
(list (expt 1 (expt 10 30)) (expt -1 (add1 (expt 10 30))) (expt 0 (expt 10 30)) (expt -1.0 (add1 (expt 10 400))))
;=> (1 -1 0 -0.1000000^+01)
(list (logshift 1 32) (logshift -1 100) (logshift 5 -32) (logshift -5 -134217728))
;=> (0 0 0 -1)
(< 2 1 'a)
;=> error err:argument-type a
(lessp 'a)
;=> error err:argument-type a
(^$ 0.0 0.0)
;=> error err:floating-overflow nil
(plus (expt 10 400) 1.0)
;=> error err:floating-overflow nil
(list (\$ 1.0^20 3.0) (abs -0.0) (minus 0.0) (fix -1.0^10))
;=> (+0.1000000^+01 +0.0000000^+00 -0.0000000^+00 -10000000000)
(let ((n (expt -7 1501))) (equal n (number-value (number-image n))))
;=> t
(list (number-value "1-") (number-value "١") (hex-image 1 nil) (hex-image (minus (expt 2 31)) t))
;=> (nil nil "000001" "80000000")
(hex-value "-1")
;=> error err:argument-type "-1"
(progn (srand 1) (do ((i 0 (1+ i)) (low 0 (cond ((0> (rand)) (1+ low)) (t low)))) ((= i 40) (< 10 low 30))))
;=> t

; Strings
(list (string-trim "xyaxy" '("x" y)) (string-search-char '("q") "abc") (string-search-not-char '(a b) "abc"))
;=> ("a" nil 2)
(list (string-lessp (spread 1 2) (spread 2 2)) (string-hex-image (spread -4294967296 7)))
;=> (t "ffffff00000000")
(list (string-match "a*b*c" "abxbc") (string-match "**" "") (string-match "*?" "") (string-match "a*" "a*b"))
;=> (t t nil t)
(getchar "a" 1)
;=> error err:index 1
(cutout "ab" -1 1)
;=> error err:index -1
(cutout "ab" 3 0)
;=> error err:index 0
(string-hex-value "abc")
;=> error err:index 3
(string-hex-value "zz")
;=> error err:argument-type "zz"
(let ((obvector (vector 1))) (list (getchar "q" 0) (oblist)))
;=> (q (q))

; Symbols
(set nil 1)
;=> error err:variable nil
(make-unbound t)
;=> error err:variable t
(progn (setplist 'odd (list 'a 1 'b)) (list (get 'odd 'b) (remprop 'odd 'b) (putprop 'odd (list 2) 'b) (plist 'odd)))
;=> (nil nil (2) (b (2) a 1 b))
(let ((prefix (substring "p"))) (gensym prefix 1) (sset prefix 0 "x") (gensym))
;=> p0002
(let ((err:undefined-function '(lambda (name where) (list name where)))) (getd 'nothing))
;=> (nothing C#getd)
(list (whatis 'car) (whatis 'do) (codesize (getd 'car)) (predefinedp 'do))
;=> ((car C#car) (macro do C#do) 0 nil)
(let ((table (vector 1))) (intern "a" table) (remob (intern "b" table) table) (intern "c" table) (vref table 0))
;=> (a c)
(intern "a" (vector 0))
;=> error err:argument-type V#

; Strings are copied and compared a word at a time: every alignment of both ends
(lets ((text "abcdefghijklmnopqrstuvwxyz") (wrong nil))
  (do ((lead 0 (1+ lead))) ((= lead 4) wrong)
    (do ((start 0 (1+ start))) ((= start 4))
      (do ((end 7 (1+ end))) ((= end 13))
        (let ((made (string-append (substring text 0 lead) (substring text start end))))
          (do ((i lead (1+ i))) ((= i (string-length made)))
            (or (= (sref made i) (sref text (+ start (- i lead)))) (push made wrong))))))))
;=> nil
(list (string-lessp "abcd" "abcde") (string-lessp "abcde" "abcd") (string-lessp "abcdz" "abcea")
      (string-lessp "az" "ba") (string-lessp "a" (string 200)) (string-lessp "" (string 0))
      (string-lessp "a" (string-append "a" (string 0) "b")) (string-lessp "abcd" "abcd"))
;=> (t nil t t t t t nil)
