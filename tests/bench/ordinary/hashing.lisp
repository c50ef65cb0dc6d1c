;;; Integers of 32 to 64 bits: a linear congruential generator, a polynomial hash, and modular powers.

(defvar *state*)

(defun random-below (n)
  (setq *state* (rem (+ (* *state* 1664525) 1013904223) 4294967296))
  (rem (truncate *state* 65536) n))

(defun text-hash (text)
  (do ((i 0 (1+ i)) (h 5381 (rem (+ (* h 33) (char-code (char text i))) 4294967291)))
      ((= i (length text)) h)))

(defun power-mod (base exponent modulus)
  (do ((e exponent (truncate e 2))
       (square base (rem (* square square) modulus))
       (result 1 (if (oddp e) (rem (* result square) modulus) result)))
      ((zerop e) result)))

(defun work ()
  (let ((*state* 1) (text (make-string 12)) (total 0))
    (do ((i 0 (1+ i))) ((= i 30000) (rem total 1000003))
      (dotimes (k 12) (setf (char text k) (code-char (+ 97 (random-below 26)))))
      (incf total (power-mod (rem (text-hash text) 2147483647) 65537 2147483647)))))
