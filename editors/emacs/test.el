;;; test.el --- With cfa-analyzer on PATH: emacs --batch -l editors/emacs/test.el  -*- lexical-binding: t -*-

(require 'ert)
(package-initialize)

(defconst cfa-test-folder (file-name-directory load-file-name))
(load (expand-file-name "cfa-analyzer.el" cfa-test-folder) nil t)

(defun cfa-test-await (condition)
  "The value of the function CONDITION, once it has one."
  (with-timeout (60 (ert-fail "timed out"))
    (let (value)
      (while (not (setq value (funcall condition)))
        (accept-process-output nil 0.05))
      value)))

(defun cfa-test-errors ()
  "The errors that Flymake shows."
  (seq-filter (lambda (it) (eq (flymake-diagnostic-type it) 'eglot-error)) (flymake-diagnostics)))

(ert-deftest hover-definition-and-diagnostic ()
  (setq create-lockfiles nil)
  (setq-default eglot-workspace-configuration '(:cfa-analyzer (:toolchain "none" :flags ["-DSHAPE=sun"])))
  (find-file (expand-file-name "../../tests/examples/shapes.cfa" cfa-test-folder))
  ;; Eglot connects after the command that opened the file, and a batch run has no commands.
  (run-hooks 'post-command-hook)
  (cfa-test-await #'eglot-managed-p)

  (search-forward "paint( 9L )")
  (goto-char (match-beginning 0))
  (let (hover)
    (eglot-hover-eldoc-function (lambda (text &rest _) (setq hover text)))
    (cfa-test-await (lambda () hover))
    (should (string-search "void paint( double shade )" hover))
    (should (string-search "13 safe" hover)))

  (save-excursion
    (xref-find-definitions "paint")
    (should (equal (thing-at-point 'line t) "void paint( double shade );\n")))

  ;; SHAPE comes from the settings, so the call is ambiguous only if they reached the server.
  (end-of-line)
  (insert "\n\tcount_of( SHAPE );")
  ;; Idle timers, which would do these two, never fire in a batch run.
  (eglot--signal-textDocument/didChange)
  (flymake-start)
  (let ((errors (cfa-test-await #'cfa-test-errors)))
    (should (= (length errors) 1))
    (should (string-match-p "ambiguous" (flymake-diagnostic-text (car errors))))
    (should (= (line-number-at-pos (flymake-diagnostic-beg (car errors))) (line-number-at-pos)))))

(ert-deftest switch-between-source-and-header ()
  (let ((default-directory (file-name-as-directory (make-temp-file "cfa-" t))))
    (write-region "void boil( void );\n" nil "pot.hfa")
    (write-region "#include \"pot.hfa\"\n" nil "pot.cfa")
    (find-file "pot.cfa"))
  (run-hooks 'post-command-hook)
  (cfa-test-await #'eglot-managed-p)
  (call-interactively (command-remapping #'ff-find-other-file))
  (should (equal (buffer-name) "pot.hfa")))

(ert-run-tests-batch-and-exit)
