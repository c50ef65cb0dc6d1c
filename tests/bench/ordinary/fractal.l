; The Mandelbrot set, with generic arithmetic on flonums and a catch for each point.

(defun escape-time (cx cy)
  (catch 'escaped
    (do ((n 0 (add1 n))
         (x 0.0 (plus (difference (times x x) (times y y)) cx))
         (y 0.0 (plus (times 2.0 x y) cy)))
        ((greaterp n 99) 0)
      (and (greaterp (plus (times x x) (times y y)) 4.0) (throw 'escaped n)))))

(defun work ()
  (let ((total 0))
    (do ((row 0 (1+ row))) ((= row 120) total)
      (do ((column 0 (1+ column))) ((= column 120))
        (incr total (escape-time (difference (quotient (float column) 40.0) 2.0)
                                 (difference (quotient (float row) 50.0) 1.2)))))))

(setq functions '(escape-time work))
