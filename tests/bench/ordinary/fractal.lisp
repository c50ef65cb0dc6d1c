;;; The Mandelbrot set, with generic arithmetic on floats and a catch for each point.

(defun escape-time (cx cy)
  (catch 'escaped
    (do ((n 0 (1+ n))
         (x 0d0 (+ (- (* x x) (* y y)) cx))
         (y 0d0 (+ (* 2d0 x y) cy)))
        ((> n 99) 0)
      (when (> (+ (* x x) (* y y)) 4d0) (throw 'escaped n)))))

(defun work ()
  (let ((total 0))
    (dotimes (row 120 total)
      (dotimes (column 120)
        (incf total (escape-time (- (/ (float column 1d0) 40d0) 2d0) (- (/ (float row 1d0) 50d0) 1.2d0)))))))
