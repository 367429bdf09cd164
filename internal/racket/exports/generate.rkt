#lang racket/base
;; Prints exports.txt: what the libraries of the installed Racket export. See exports.go.
(require racket/list racket/set racket/string racket/path setup/dirs setup/getinfo)

;; The folders whose sub-folders are collections.
(define roots
  (cons (find-collects-dir)
        (for/list ([package (directory-list (find-pkgs-dir) #:build? #t)]
                   #:when (directory-exists? package)
                   [info (in-value (get-info/full package))]
                   #:when (and info (eq? (info 'collection (λ () #f)) 'multi)))
          package)))

(define (modules-in collection)
  (define folders
    (for*/list ([root roots]
                [folder (in-value (build-path root collection))]
                #:when (directory-exists? folder))
      folder))
  (sort (for*/list ([folder folders]
                    [file (directory-list folder)]
                    #:when (path-has-extension? file #".rkt")
                    [name (in-value (path->string (path-replace-extension file #"")))]
                    #:unless (member name '("info" "main")))
          (string->symbol (string-append collection "/" name)))
        symbol<?))

;; Where two libraries give one name different meanings, the earlier owns the shared name.
(define libraries
  (remove-duplicates
   `(racket/base racket/list racket/string racket/math racket/function racket/bool racket/set
     racket/match racket/contract/base racket/contract racket/class racket/unit racket/dict racket/port
     racket/format racket/file racket/sequence racket/stream racket/vector racket/pretty racket
     redex/reduction-semantics rackunit rackunit/text-ui rackunit/log json
     racket/syntax syntax/stx syntax/parse syntax/parse/define racket/stxparam racket/splicing
     racket/hash racket/random racket/struct racket/runtime-path racket/generator racket/control
     racket/flonum racket/fixnum racket/trace racket/generic racket/unsafe/ops racket/undefined
     redex/pict redex/gui redex redex/tut-subst parser-tools/lex parser-tools/yacc
     parser-tools/lex-sre parser-tools/cfg-parser pict racket/draw racket/gui/base
     ,@(remove* '(racket/load racket/init racket/interactive racket/language-info racket/runtime-config)
                (modules-in "racket"))
     syntax/id-table syntax/id-set syntax/location syntax/srcloc syntax/strip-context syntax/macro-testing
     syntax/transformer syntax/name syntax/kerncase syntax/boundmap syntax/modread syntax/readerr
     syntax/path-spec syntax/to-string syntax/datum syntax/parse/experimental/template syntax/parse/pre
     rackunit/gui data/queue data/heap data/gvector data/bit-vector data/union-find math/base
     math/flonum math/number-theory file/convertible file/glob net/base64 net/uri-codec xml
     srfi/1 srfi/2 srfi/8 srfi/9 srfi/11 srfi/13 srfi/14 srfi/26 srfi/43 srfi/69
     scheme/base scheme/list scheme/match scheme/string scheme/contract scheme/class scheme/set
     scheme/pretty scheme/math scheme/function scheme/bool scheme/port scheme/dict scheme
     scheme/gui/base scheme/gui mzscheme mzlib/list mzlib/etc mzlib/plt-match mzlib/pretty
     mzlib/string mzlib/struct mzlib/pregexp mzlib/trace mzlib/contract mzlib/class mzlib/math
     ,@(modules-in "redex/private")
     pict/code pict/convert pict/snip pict/color pict/tree-layout pict/shadow pict/balloon pict/flash
     pict/face slideshow/pict slideshow/base slideshow slideshow/code slideshow/text texpict/mrpict
     texpict/utils mred framework mrlib/graph 2htdp/image
     scribble/base scribble/manual scribble/core scribble/decode scribble/examples scribble/eval
     scribble/latex-properties scribble/html-properties scriblib/figure scriblib/footnote plot plot/utils plot/pict plot/no-gui ffi/unsafe
     syntax/define syntax/struct syntax/context syntax/intdef syntax/keyword syntax/module-reader mzlib/match mzlib/include r5rs rnrs/arithmetic/bitwise-6 data/enumerate compatibility/mlist syntax/for-body
     file/md5 file/sha1 net/url-structs math
     scribble/acmart scribble/sigplan scribble/jfp scribble/racket scribble/struct scribble/example
     scriblib/autobib scriblib/bibtex scriblib/render-cond pict/conditional slideshow/play slideshow/step
     slideshow/widescreen slideshow/fullscreen plot/bitmap 2htdp/universe mrlib/image-core mrlib/hierlist)))

;; exports-of : module path -> set of (name source-module . source-name)
(define (exports-of library)
  (module-declared? library #t)
  (define-values (variables macros) (module->exports library))
  (define (prefix phase) (string->symbol (format "~a/~a:" library phase)))
  (for ([phase '(0 1)])
    (namespace-require `(for-label (just-meta ,phase (prefix ,(prefix phase) ,library)))))
  (for*/set ([group (append variables macros)]
             #:when (memv (car group) '(0 1)) ; the expander looks in other phases too
             [export (cdr group)]
             #:unless (regexp-match? #px"^$|\\s" (symbol->string (car export))))
    (define prefixed (string->symbol (format "~a~a" (prefix (car group)) (car export))))
    (define binding (identifier-label-binding (namespace-symbol->identifier prefixed)))
    (list* (car export)
           (resolved-module-path-name (module-path-index-resolve (car binding)))
           (cadr binding))))

(define owners (make-hasheq))
(define earlier '()) ; of (library . exports), largest first

(define (print-library library exports)
  (define-values (included own)
    (for/fold ([included '()] [own exports]) ([other earlier])
      (if (and (subset? (cdr other) exports) (for/or ([export (cdr other)]) (set-member? own export)))
          (values (cons (symbol->string (car other)) included) (set-subtract own (cdr other)))
          (values included own))))
  (define names
    (for/list ([export (sort (set->list own) symbol<? #:key car)])
      (format (if (equal? export (hash-ref! owners (car export) export)) "~a" "'~a") (car export))))
  (printf "~a\t~a\t~a\n" library (string-join (reverse included)) (string-join names))
  (set! earlier (sort (cons (cons library exports) earlier) > #:key (λ (entry) (set-count (cdr entry))))))

(define collections
  (for*/set ([root roots]
             [name (directory-list root)]
             #:when (directory-exists? (build-path root name))
             #:unless (member (path->string name) '("compiled" "private" "scribblings" "tests" "examples" "doc")))
    (path->string name)))

(printf "~a\n" (string-join (sort (set->list collections) string<?)))
(parameterize ([current-namespace (make-base-namespace)])
  (for ([library libraries])
    (with-handlers ([exn:fail? (λ (e) (eprintf "~a: ~a\n" library (exn-message e)))])
      (print-library library (exports-of library)))))
