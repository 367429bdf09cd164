// Package xml defines Racket's xml library, which is Racket text that loads on first use.
package xml

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

// Install defines the package's names.
func Install(t *vm.Table) {
	t.In("xml").Source(sources, "xml.rkt", `attribute attribute-name attribute-value attribute? cdata cdata-string cdata? collapse-whitespace comment
		comment-text comment? content/c correct-xexpr? current-unescaped-tags display-xml display-xml/content document
		document-element document-misc document-prolog document-type document-type-external document-type-inlined
		document-type-name document-type? document? element element-attributes element-content element-name element?
		eliminate-whitespace empty-tag-shorthand entity entity-text entity? exn:invalid-xexpr-code exn:invalid-xexpr?
		exn:xml? external-dtd external-dtd-system external-dtd/public external-dtd/public-public external-dtd/public?
		external-dtd/system external-dtd/system? external-dtd? html-empty-tags html-unescaped-tags location
		location-char location-line location-offset location/c location? make-attribute make-cdata make-comment
		make-document make-document-type make-element make-entity make-external-dtd make-external-dtd/public
		make-external-dtd/system make-location make-p-i make-pcdata make-prolog make-source misc/c p-i p-i-instruction
		p-i-target-name p-i? pcdata pcdata-string pcdata? permissive-xexprs permissive/c prolog prolog-dtd prolog-misc
		prolog-misc2 prolog? read-comments read-xml read-xml/document read-xml/element source source-start source-stop
		source? string->xexpr struct:attribute struct:cdata struct:comment struct:document struct:document-type
		struct:element struct:entity struct:external-dtd struct:external-dtd/public struct:external-dtd/system
		struct:location struct:p-i struct:pcdata struct:prolog struct:source valid-char? validate-xexpr write-xexpr
		write-xml write-xml/content xexpr->string xexpr->xml xexpr-drop-empty-attributes xexpr/c xexpr? xml->xexpr
		xml-attribute-encode xml-count-bytes`)
}
