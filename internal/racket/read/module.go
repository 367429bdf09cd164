package read

import (
	"path/filepath"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Module reads a source file. Its language is a module path, such as racket/base, with at-exp
// and s-exp already dealt with; it is nil if the file does not name one. The error is an *Error.
//
// A file that DrRacket saved in a teaching language, under a #reader header, is read as racket.
func Module(rt *vm.Runtime, file *source.File) (language *syntax.Syntax, forms []*syntax.Syntax, err error) {
	return (&Reader{Runtime: rt, File: file}).Module()
}

// Module is the function Module. What Foreign reads for #lang is the first form, with no language.
func (r *Reader) Module() (language *syntax.Syntax, forms []*syntax.Syntax, err error) {
	err = r.guarded(func() {
		if whole := r.foreignModule(); whole != nil {
			forms = append(forms, whole.(*syntax.Syntax))
		} else {
			language = r.header()
		}
		if language != nil && documentLibrary(language.Name()) != "" && !r.AtExp {
			language, forms = r.document(documentLibrary(language.Name()), r.Offset)
		}
	})
	if err != nil {
		return nil, nil, err
	}
	rest, err := r.All()
	return language, append(forms, rest...), err
}

// foreignModule offers a #lang line to Foreign. It returns nil, and stays before the line, if there is no taker.
func (r *Reader) foreignModule() term.Value {
	r.skip()
	start := r.Offset
	if r.take("#lang") || r.take("#!") {
		r.skipBlanks()
		first := r.Offset
		if name, _ := r.token(); name != "" {
			if whole := r.foreign(r.wrap(term.Intern(name), first), true, start); whole != nil {
				return whole
			}
		}
	}
	r.Offset = start
	return nil
}

// Forms reads all of a text that has no #lang line. The error is an *Error.
func Forms(rt *vm.Runtime, file *source.File) ([]*syntax.Syntax, error) {
	return (&Reader{Runtime: rt, File: file}).All()
}

func (r *Reader) header() *syntax.Syntax {
	r.skip()
	start := r.Offset
	switch {
	case r.at("WXME0"):
		panic(r.editorFormat(start))
	case r.take("#lang"), r.take("#!"):
		return r.language(start).(*syntax.Syntax)
	case !r.take("#reader"):
		return nil
	}
	switch reader := term.Write(bare(r.operand(start))); {
	case strings.Contains(reader, "wxme"):
		panic(r.editorFormat(start))
	case strings.Contains(reader, "htdp-"), strings.Contains(reader, "DMdA-"), strings.Contains(reader, "sdp-"):
		language := r.wrap(term.Intern("racket"), start)
		r.operand(start) // the settings of the language level
		return language.(*syntax.Syntax)
	}
	r.Offset = start
	return nil
}

func (r *Reader) editorFormat(start int) *Error {
	return r.errorf(start, "this file is in DrRacket's binary format, as it holds images or comment boxes\n"+
		"  open it in DrRacket and choose File > Save Other > Save Definitions As Text")
}

// moduleForm reads what follows #lang as (module name language (#%module-begin form ...)).
func (r *Reader) moduleForm(start int) term.Value {
	end := r.Offset
	r.Offset = start
	if whole := r.foreignModule(); whole != nil {
		return whole
	}
	r.Offset = end
	name := "anonymous-module"
	if extension := filepath.Ext(r.File.Name); extension != "" {
		name = strings.TrimSuffix(filepath.Base(r.File.Name), extension)
	}
	word := func(text string) term.Value { return r.wrap(term.Intern(text), start) }
	r.Lang = false
	header := []term.Value{word("module"), word(name), r.language(start)}
	body := []term.Value{word("#%module-begin")}
	for r.skip(); !r.atEnd(); r.skip() {
		body = append(body, r.datum())
	}
	return r.wrap(term.List(append(header, r.wrap(term.List(body...), start))...), start)
}

func (r *Reader) language(start int) term.Value {
	r.skipBlanks()
	first := r.Offset
	name, _ := r.token()
	switch name {
	case "":
		panic(r.errorf(start, "expected the name of a language after `#lang`"))
	case "at-exp":
		if r.AtExp {
			break
		}
		r.AtExp = true
		return r.language(start)
	case "mf-apply":
		if r.MfApply {
			break
		}
		r.MfApply = true
		return r.language(start)
	case "s-exp":
		return r.operand(start)
	}
	return r.wrap(term.Intern(name), first)
}
