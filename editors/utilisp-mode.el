;;; utilisp-mode.el --- Edit and run UtiLisp programs  -*- lexical-binding: t -*-

;; Version: 1.0.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages, lisp

;;; Commentary:

;; A major mode for UtiLisp.  In its buffers `run-lisp' starts UtiLisp/J, the
;; keys of Inferior Lisp talk to that, and `eglot' starts the language server.
;;
;;   (load "/path/to/utilisp/editors/utilisp-mode")

;;; Code:

(require 'compile)
(require 'inf-lisp)

(defgroup utilisp nil
  "Editing and running UtiLisp programs."
  :group 'lisp)

(defcustom utilisp-program
  (let ((here (file-name-directory (or load-file-name default-directory))))
    (or (locate-file "utilisp"
                     (list (expand-file-name "../bin" here) (expand-file-name ".." here))
                     nil #'file-regular-p)
        "utilisp"))
  "The command that starts UtiLisp/J; by default the one that came with this file."
  :type 'string)

;;;; Syntax

(defvar utilisp-mode-syntax-table
  (let ((table (make-syntax-table lisp-mode-syntax-table)))
    (dolist (char '(?\\ ?| ?/ ?\[ ?\] ?{ ?}))
      (modify-syntax-entry char "_" table))
    (modify-syntax-entry ?# "_ p" table)
    table)
  "UtiLisp has no escape in strings, no |symbols| and no #|comments|#.")

(defun utilisp--mark-escapes (start end)
  "Make each character between START and END that a slash escapes part of a symbol."
  (goto-char start)
  (while (and (< (point) end) (search-forward "/" end t))
    (unless (or (eobp) (nth 8 (save-excursion (syntax-ppss (1- (point))))))
      (put-text-property (point) (1+ (point)) 'syntax-table (string-to-syntax "_"))
      (forward-char))))

(defconst utilisp--body-forms
  '((0 comment loop progn before-each after-each)
    (1 case catch deftest defstruct dolist dotimes expect-failure for-all lambda let let* lets
       match prog prog1 selectq unless unwind-protect when)
    (2 defmacro defun do do* dos if macro prog2))
  "The operators with a body, by the number of forms that come before it.")

(defvar utilisp-font-lock-keywords
  `(("(\\(defun\\|defmacro\\|macro\\|deftest\\|defstruct\\)\\_>[ \t]*\\(\\(?:\\sw\\|\\s_\\)+\\)?"
     (1 font-lock-keyword-face) (2 font-lock-function-name-face nil t))
    (,(concat "(" (regexp-opt
                   (append '("and" "cond" "declare" "defconst" "exit" "go" "or" "require" "return"
                             "setl" "setq" "throw")
                           (mapcar #'symbol-name (apply #'append (mapcar #'cdr utilisp--body-forms))))
                   'symbols))
     1 font-lock-keyword-face)
    ("\\_<err:\\(?:\\sw\\|\\s_\\)+" . font-lock-warning-face)))

(defun utilisp-indent-function (indent-point state)
  "Indent the line at INDENT-POINT, with parser STATE, by `utilisp--body-forms'."
  (let ((normal (current-column)))
    (goto-char (1+ (nth 1 state)))
    (let* ((name (and (looking-at "\\(?:\\sw\\|\\s_\\)+") (match-string 0)))
           (symbol (and name (intern-soft name)))
           (entry (seq-find (lambda (entry) (memq symbol (cdr entry))) utilisp--body-forms)))
      (cond (entry (forward-sexp)
                   (lisp-indent-specform (car entry) state indent-point normal))
            ((and name (string-prefix-p "def" name)) (lisp-indent-defform state indent-point))
            ((not name) (and (nth 2 state) (current-column)))))))

;;;; The REPL

(defun utilisp--speak-utilisp ()
  "Have the commands of Inferior Lisp send UtiLisp from this buffer."
  (setq-local inferior-lisp-program (shell-quote-argument utilisp-program)
              inferior-lisp-load-command "(exfile \"%s\")\n"
              lisp-arglist-command "(help '%s)\n"
              lisp-describe-sym-command "(help '%s)\n"
              lisp-function-doc-command "(help '%s)\n"
              lisp-var-doc-command "(help '%s)\n"
              lisp-source-modes '(utilisp-mode)
              syntax-propertize-function #'utilisp--mark-escapes))

(defun utilisp--set-up-repl ()
  "Adapt this Inferior Lisp buffer, if it runs UtiLisp/J."
  (let ((process (get-buffer-process (current-buffer))))
    (when (and process
               (seq-some (lambda (word) (equal (file-name-base word) "utilisp"))
                         (process-command process)))
      (utilisp--speak-utilisp)
      (set-syntax-table utilisp-mode-syntax-table)
      (set-process-coding-system process 'utf-8-unix 'utf-8-unix)
      (setq-local comint-prompt-regexp "^[>@] "
                  lisp-indent-function #'utilisp-indent-function
                  compilation-error-regexp-alist '(("\\([^ \t\n(\"]+\\.l\\):\\([0-9]+\\)" 1 2)))
      (compilation-shell-minor-mode))))

(add-hook 'inferior-lisp-mode-hook #'utilisp--set-up-repl)

;; Where the default names nothing, `run-lisp' may as well start UtiLisp/J from any buffer.
(when (and (equal (default-value 'inferior-lisp-program) "lisp") (not (executable-find "lisp")))
  (setq-default inferior-lisp-program (shell-quote-argument utilisp-program)))

(defun utilisp-eval-region (start end &optional and-go)
  "Send the forms between START and END to the REPL; with AND-GO, switch to it."
  (interactive "r\nP")
  (let* ((process (inferior-lisp-proc))
         ;; A blank line or a comment after the last form would get a prompt of its own.
         (last (save-excursion (goto-char end) (forward-comment (- end)) (max start (point))))
         (text (buffer-substring-no-properties start last)))
    ;; A terminal drops all but 4095 bytes of a line.  Control-D has it pass on what it has so far.
    (when (process-tty-name process)
      (setq text (replace-regexp-in-string "[^\n\r]\\{1000\\}" "\\&\C-d" text t)))
    (comint-send-string process (concat text "\n")))
  (when and-go (switch-to-lisp t)))

(defun utilisp-eval-defun (&optional and-go)
  "Send the top-level form at point to the REPL; with AND-GO, switch to it."
  (interactive "P")
  (save-excursion
    (end-of-defun)
    (beginning-of-defun)
    (utilisp-eval-region (point) (progn (forward-sexp) (point))))
  (when and-go (switch-to-lisp t)))

(defun utilisp-eval-last-sexp (&optional and-go)
  "Send the form before point to the REPL; with AND-GO, switch to it."
  (interactive "P")
  (utilisp-eval-region (save-excursion (backward-sexp) (point)) (point) and-go))

(defun utilisp-reload ()
  "Save the UtiLisp buffers, and have the REPL load the files that have changed."
  (interactive)
  (save-some-buffers nil (lambda () (derived-mode-p 'utilisp-mode)))
  (comint-send-string (inferior-lisp-proc) "(reload)\n"))

(defun utilisp-switch-to-repl ()
  "Show the REPL in another window, and start it if need be."
  (interactive)
  (unless (comint-check-proc inferior-lisp-buffer)
    (save-window-excursion (run-lisp inferior-lisp-program)))
  (switch-to-lisp t))

;;;; The mode

(defvar utilisp-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "C-c C-k") #'utilisp-reload)
    (define-key map (kbd "C-c C-z") #'utilisp-switch-to-repl)
    (define-key map [remap lisp-eval-region] #'utilisp-eval-region)
    (define-key map [remap lisp-eval-defun] #'utilisp-eval-defun)
    (define-key map [remap lisp-compile-defun] #'utilisp-eval-defun)
    (define-key map [remap lisp-eval-last-sexp] #'utilisp-eval-last-sexp)
    map))

(defvar eglot-server-programs)
(defvar eglot-current-column-function)
(defvar eglot-move-to-column-function)

;;;###autoload
(define-derived-mode utilisp-mode lisp-mode "UtiLisp"
  "Major mode for UtiLisp programs.

\\{utilisp-mode-map}"
  (utilisp--speak-utilisp)
  (setq-local font-lock-defaults '(utilisp-font-lock-keywords)
              lisp-indent-function #'utilisp-indent-function
              indent-tabs-mode nil
              compile-command (concat (shell-quote-argument utilisp-program) " --check ."))
  ;; Before version 1.12, Eglot counts columns as the screen does, which is wrong after a kanji.
  (setq-local eglot-current-column-function 'eglot-lsp-abiding-column
              eglot-move-to-column-function 'eglot-move-to-lsp-abiding-column))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.l\\'\\|/\\.utilisprc\\'" . utilisp-mode))

;;;###autoload
(add-to-list 'interpreter-mode-alist '("utilisp" . utilisp-mode))

(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs
               (cons 'utilisp-mode (lambda (&rest _) (list utilisp-program "--lsp")))))

(provide 'utilisp-mode)

;;; utilisp-mode.el ends here
