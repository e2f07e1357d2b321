; A loop of a million turns.
(define sum (lambda (n total) (if (= n 0) total (sum (- n 1) (+ total n)))))
(sum 1000000 0)
