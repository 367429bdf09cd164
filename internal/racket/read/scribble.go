package read

// A Scribble document is text with @-forms in it. reduct makes no documents, so only the forms are kept.

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

// documentLibrary returns the library whose names a language of documents has, or "" for another language.
func documentLibrary(language string) string {
	switch language {
	case "scribble/base", "scribble/manual", "scribble/acmart", "scribble/sigplan":
		return language
	case "scribble/doc", "scribble/book", "scribble/report", "scribble/lncs", "scribble/jfp":
		return "scribble/base"
	}
	return ""
}

// document reads the rest of a file as a module in scribble/doclang that requires a library.
func (r *Reader) document(library string, at int) (language *syntax.Syntax, forms []*syntax.Syntax) {
	word := func(text string) term.Value { return r.wrap(term.Intern(text), at) }
	language = word("scribble/doclang").(*syntax.Syntax)
	items := []term.Value{r.wrap(term.List(word("require"), word(library)), at)}
	for r.AtExp = true; ; {
		text, _, more := strings.Cut(r.rest(), "@")
		if r.Offset += len(text); !more {
			break
		}
		switch start := r.Offset; {
		case r.take("@;"):
			r.skipAtComment(start)
		case r.take("@") && r.at("|") && r.textOpener() == "":
			items = append(items, r.barred()...)
		default:
			items = append(items, r.nested((*Reader).atForm, start))
		}
	}
	for _, item := range items {
		forms = append(forms, item.(*syntax.Syntax))
	}
	return language, forms
}
