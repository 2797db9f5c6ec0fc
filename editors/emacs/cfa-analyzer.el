;;; cfa-analyzer.el --- Cforall support through Eglot  -*- lexical-binding: t -*-

;; Package-Requires: ((emacs "28.1") (eglot "1.9"))

;;; Commentary:

;; Load this file from your init file.  Opening a Cforall file then starts the server.

;;; Code:

(require 'cc-mode)
(require 'eglot)

(defconst cfa-analyzer-keywords
  '("and" "basetypeof" "catch" "catchResume" "choose" "cofor" "coroutine" "corun" "countof" "disable" "enable"
    "exception" "fallthrough" "finally" "forall" "generator" "monitor" "mutex" "or" "suspend" "thread" "throw"
    "throwResume" "timeout" "trait" "try" "virtual" "vtable" "waitfor" "waituntil" "when" "with")
  "The keywords that Cforall adds to C.")

(defcustom cfa-analyzer-compile-on-save nil
  "Whether the server also runs the real compiler when a file is saved."
  :type 'boolean
  :risky t
  :group 'eglot)

(defun cfa-analyzer--options (_server)
  "The server's first settings.  A project's .dir-locals.el can write the later ones, and cannot undo \"never\"."
  (list :compileOnSave (if cfa-analyzer-compile-on-save t "never")))

(define-derived-mode cfa-mode c-mode "Cforall"
  "Major mode for Cforall."
  (font-lock-add-keywords nil `((,(regexp-opt cfa-analyzer-keywords 'symbols) . font-lock-keyword-face))))

(defun cfa-analyzer-switch-source-header ()
  "Go from a source file to its header, or back."
  (interactive)
  (let ((uri (jsonrpc-request (eglot--current-server-or-lose) :textDocument/switchSourceHeader
                              (eglot--TextDocumentIdentifier))))
    (unless uri
      (user-error "This file has no matching source file or header"))
    (find-file (funcall (if (fboundp 'eglot-uri-to-path) 'eglot-uri-to-path 'eglot--uri-to-path) uri))))

(define-key cfa-mode-map [remap ff-find-other-file] #'cfa-analyzer-switch-source-header)

(add-to-list 'auto-mode-alist '("\\.[chi]fa\\'" . cfa-mode))
(add-to-list 'eglot-server-programs '(cfa-mode "cfa-analyzer" :initializationOptions cfa-analyzer--options))
(add-hook 'cfa-mode-hook #'eglot-ensure)

(provide 'cfa-analyzer)

;;; cfa-analyzer.el ends here
