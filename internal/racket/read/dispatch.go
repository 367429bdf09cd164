package read

// The forms that start with #.

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/rx"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func (r *Reader) dispatch(start int) term.Value {
	switch {
	case r.take("#ci"), r.take("#CI"), r.take("#cs"), r.take("#CS"):
		defer func(outer bool) { r.FoldCase = outer }(r.FoldCase)
		r.FoldCase = r.text[r.Offset-1]|0x20 == 'i'
		return r.operand(start)
	case r.take("#reader"):
		if r.NoReader {
			panic(r.errorf(start, "`#reader` not enabled"))
		}
		defer func(outer bool) { r.AtExp = outer }(r.AtExp)
		path := r.operand(start)
		switch module := term.Write(bare(path)); module {
		case "scribble/reader":
			r.AtExp = true
		case "scribble/comment-reader": // it keeps comments for typesetting, and they are dropped here
		default:
			if v := r.foreign(path, false, start); v != nil {
				return v
			}
			panic(r.errorf(start, "`#reader %s` is not supported by reduct", module))
		}
		return r.operand(start)
	case r.Lang && (r.take("#lang") || r.take("#!")):
		return r.moduleForm(start)
	case r.take("#lang"), r.take("#!"):
		panic(r.errorf(start, "`%s` not enabled\n  possible reason: not allowed again inside a module that already starts "+
			"`#lang`, or not enabled for interactive evaluation", r.text[start:r.Offset]))
	}
	r.Offset++
	count, digits := r.digits(10, 7)
	switch {
	case r.MfApply && r.at("{"):
		return r.wrap(term.Cons(r.wrap(term.Intern("mf-apply"), start), term.List(r.sequence()...)), start)
	case r.atOpener():
		return r.wrap(r.vector(start, int(count), digits > 0), start)
	case digits > 0 && (r.at("=") || r.at("#")):
		return r.label(start, int(count))
	}
	r.Offset = start
	return r.wrap(r.literal(start), start)
}

// foreign returns nil if no reader of the program's own takes over.
func (r *Reader) foreign(module term.Value, lang bool, start int) term.Value {
	if r.Foreign == nil {
		return nil
	}
	return r.Foreign(r, module, lang, start)
}

func (r *Reader) literal(start int) term.Value {
	switch {
	case r.take("#:"):
		name, _ := r.token()
		return term.InternKeyword(name)
	case r.take(`#\`):
		return r.char(start)
	case r.at(`#"`):
		r.Offset++
		return &term.Bytes{Data: rx.Narrow(r.quoted(start, true)), Immutable: true}
	case r.take("#fl"), r.take("#fx"):
		return r.packed(start)
	case r.take("#&"):
		if r.NoBox {
			panic(r.errorf(start, "`#&` forms not enabled"))
		}
		return &term.Box{Value: r.operand(start), Immutable: !r.Plain}
	case r.take("#<<"):
		return r.hereString(start)
	case r.take("#rx"), r.take("#px"):
		return r.regexp(start)
	}
	name, _ := r.token()
	switch opens := r.atOpener(); {
	case name == "#t", name == "#true", name == "#T":
		return true
	case name == "#f", name == "#false", name == "#F":
		return false
	case opens && name == "#s":
		return r.prefab(start)
	case opens && name == "#hash":
		return r.hash(start, table.Equal)
	case opens && name == "#hasheqv":
		return r.hash(start, table.Eqv)
	case opens && name == "#hashalw":
		return r.hash(start, table.Always)
	case opens && name == "#hasheq":
		return r.hash(start, table.Eq)
	case strings.HasPrefix(name, "#<"):
		r.Offset = start + len("#<")
		panic(r.errorf(start, "bad syntax `#<`"))
	case strings.HasPrefix(name, "#~"):
		panic(r.errorf(start, "`#~` compiled expressions not enabled"))
	case strings.ContainsAny(r.text[start:r.Offset], `|\`) && !strings.HasPrefix(name, "#%"):
		panic(r.errorf(start, "bad syntax `%s`", name))
	}
	r.Offset = start
	return r.atom(start)
}

// vector reads #(a b), or #3(a b), in which the last element fills the rest.
func (r *Reader) vector(start, length int, sized bool) *term.Vector {
	items := r.sequence()
	if sized {
		if len(items) > length {
			panic(r.errorf(start, "vector length %d is too small, %d values provided", length, len(items)))
		}
		filler := r.wrap(0, start)
		if len(items) > 0 {
			filler = items[len(items)-1]
		}
		items = append(items, slices.Repeat([]term.Value{filler}, length-len(items))...)
	}
	return &term.Vector{Items: items, Immutable: !r.Plain}
}

// packed reads what follows #fl or #fx.
func (r *Reader) packed(start int) *term.Packed {
	kind := r.text[start+1 : r.Offset]
	length, digits := r.digits(10, 7)
	if !r.atOpener() {
		panic(r.errorf(start, "expected `(`, `[` or `{` after `%s`", r.text[start:r.Offset]))
	} else if !r.Plain {
		panic(r.errorf(start, "literal %svectors not allowed", kind))
	}
	items := r.vector(start, int(length), digits > 0).Items
	for i, item := range items {
		if kind == "fl" && number.IsReal(item) {
			items[i] = number.Inexact(item)
		} else if kind == "fl" || !vm.Is[int](item) {
			panic(r.errorf(start, "expected a %s", map[string]string{"fl": "flonum", "fx": "fixnum"}[kind]))
		}
	}
	return &term.Packed{Kind: kind, Items: items}
}

func (r *Reader) regexp(start int) *rx.Regexp {
	perl, bytes := r.text[start+1] == 'p', r.take("#")
	if !r.at(`"`) {
		panic(r.errorf(start, "expected `\"` or `#` after `%s`", r.text[start:r.Offset]))
	}
	pattern := r.quoted(start, bytes)
	compiled, err := rx.Compile(pattern, perl, bytes)
	if err != nil {
		panic(r.errorf(start, "%v\n  pattern: %s", err, term.Write(&term.String{Runes: pattern})))
	}
	return compiled
}

func (r *Reader) hash(start int, kind table.Kind) *table.Hash {
	h := table.New(kind)
	for _, item := range r.sequence() {
		if s, ok := item.(*syntax.Syntax); ok {
			item = s.E()
		}
		entry, ok := item.(*term.Pair)
		if ok && !r.Plain {
			_, ok = entry.Cdr.(*syntax.Syntax)
		}
		if !ok {
			panic(r.errorf(start, "expected entries of the form `(key . value)` in a hash table"))
		}
		h = h.With(bare(entry.Car), entry.Cdr)
	}
	return h
}

func (r *Reader) prefab(start int) *vm.Struct {
	if items := r.sequence(); len(items) > 0 {
		if t := r.Runtime.PrefabType(bare(items[0]), len(items)-1); t != nil {
			return t.New(items[1:]...)
		}
	}
	panic(r.errorf(start, "invalid structure description in `#s` form"))
}
