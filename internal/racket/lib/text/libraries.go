package text

// The libraries that are written in Racket.

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

func installSRFIs(shared *vm.Table) {
	t := shared.In("srfi/13")
	t.Source(sources, "srfi-13.rkt", `reverse-list->string string-any string-ci< string-ci<= string-ci<> string-ci= string-ci> string-ci>=
		string-compare string-compare-ci string-concatenate string-concatenate-reverse string-contains
		string-contains-ci string-count string-delete string-downcase! string-drop string-drop-right string-every
		string-fill! string-filter string-fold string-fold-right string-for-each string-for-each-index string-hash
		string-hash-ci string-index string-index-right string-join string-map string-map! string-null? string-pad
		string-pad-right string-prefix-ci? string-prefix-length string-prefix-length-ci string-prefix? string-replace
		string-reverse string-reverse! string-skip string-skip-right string-suffix-ci? string-suffix-length
		string-suffix-length-ci string-suffix? string-tabulate string-take string-take-right string-titlecase!
		string-tokenize string-trim string-trim-both string-trim-right string-unfold string-unfold-right string-upcase!
		string-xcopy! string< string<= string<> string= string> string>= substring/shared xsubstring string->list
		string-upcase string-downcase string-titlecase`)
	t.Add("string-append/shared", shared.Lookup("string-append"))
	t.Alias("string-concatenate/shared", "string-concatenate")
	t.Alias("string-concatenate-reverse/shared", "string-concatenate-reverse")

	t = shared.In("srfi/14")
	t.Source(sources, "srfi-14.rkt", `->char-set char-set char-set->list char-set->string char-set-adjoin char-set-any char-set-complement
		char-set-contains? char-set-copy char-set-count char-set-cursor char-set-cursor-next char-set-delete
		char-set-diff+intersection char-set-difference char-set-every char-set-filter char-set-fold char-set-for-each
		char-set-hash char-set-intersection char-set-map char-set-ref char-set-size char-set-unfold char-set-union
		char-set-xor char-set:ascii char-set:blank char-set:digit char-set:empty char-set:full char-set:graphic
		char-set:hex-digit char-set:iso-control char-set:letter char-set:letter+digit char-set:lower-case
		char-set:printing char-set:punctuation char-set:symbol char-set:title-case char-set:upper-case
		char-set:whitespace char-set<= char-set= char-set? end-of-char-set? list->char-set string->char-set
		ucs-range->char-set`)
	for name := range strings.FieldsSeq(`char-set-adjoin char-set-complement char-set-delete char-set-diff+intersection char-set-difference
		char-set-filter char-set-intersection char-set-unfold char-set-union char-set-xor list->char-set
		string->char-set ucs-range->char-set`) {
		t.Alias(name+"!", name) // sets are immutable
	}
	shared.Add("char-set-contains?", t.Lookup("char-set-contains?"))
}

func installURIs(shared *vm.Table) {
	t := shared.In("net/uri-codec")
	t.Source(sources, "uri.rkt", `alist->form-urlencoded current-alist-separator-mode form-urlencoded->alist form-urlencoded-decode
		form-urlencoded-encode uri-decode uri-encode uri-path-segment-encode uri-path-segment-unreserved-encode
		uri-unreserved-encode uri-userinfo-encode`)
	for kind := range strings.FieldsSeq("path-segment path-segment-unreserved unreserved userinfo") {
		t.Alias("uri-"+kind+"-decode", "uri-decode")
	}
	shared.In("net/url-structs").Source(sources, "uri.rkt", `url make-url url? struct:url url-scheme set-url-scheme! url-user set-url-user! url-host set-url-host! url-port
		set-url-port! url-path-absolute? set-url-path-absolute?! url-path set-url-path! url-query set-url-query!
		url-fragment set-url-fragment! path/param make-path/param path/param? struct:path/param path/param-path
		path/param-param`)
}
