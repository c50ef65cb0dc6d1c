; Integers of 32 to 64 bits: a linear congruential generator, a polynomial hash, and modular powers.

(declare (*state*) special)

(defun random-below (n)
  (setq *state* (remainder (plus (times *state* 1664525) 1013904223) 4294967296))
  (remainder (quotient *state* 65536) n))

(defun text-hash (text)
  (do ((i 0 (1+ i)) (h 5381 (remainder (plus (times h 33) (sref text i)) 4294967291)))
      ((= i (string-length text)) h)))

(defun power-mod (base exponent modulus)
  (do ((e exponent (quotient e 2))
       (square base (remainder (times square square) modulus))
       (result 1 (cond ((oddp e) (remainder (times result square) modulus)) (t result))))
      ((zerop e) result)))

(defun work ()
  (let ((*state* 1) (text (make-string 12 32)) (total 0))
    (do ((i 0 (1+ i))) ((= i 30000) (remainder total 1000003))
      (do ((k 0 (1+ k))) ((= k 12)) (sset text k (+ 97 (random-below 26))))
      (setq total (plus total (power-mod (remainder (text-hash text) 2147483647) 65537 2147483647))))))

(setq functions '(random-below text-hash power-mod work))
