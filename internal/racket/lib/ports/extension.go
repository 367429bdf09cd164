package ports

// Readers that a program supplies: readtables, #reader and #lang.

import (
	"slices"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

var (
	currentReadtable = &vm.Parameter{Name: "current-readtable", Default: false, Guard: func(m *vm.Machine, v value) value {
		readtableOf(call{Machine: m, Who: "current-readtable"}, v)
		return v
	}}
	readerGuard = &vm.Parameter{Name: "current-reader-guard", Default: vm.Fn1("values", func(_ *vm.Machine, v value) value { return v })}
)

func readtableOf(c call, v value) *read.Readtable {
	if v == false {
		return nil
	}
	return prim.As[*read.Readtable](c, "(or/c readtable? #f)", v)
}

// ReadWith serves as the end of a Reader's Foreign. It has a module's read-syntax procedure read
// from the offset of r, moves that offset on, and returns the result as syntax.
func ReadWith(m *vm.Machine, r *read.Reader, procedure, module value, start int) value {
	c := call{Machine: m, Who: "read-syntax"}
	in := NewInput(Path(Complete(c, Path(r.File.Name))), []byte(r.File.Text))
	in.file, in.counting = r.File, true
	through := &reading{call: c, Reader: *r, in: in, name: in.Name}
	result := c.Call1(c.Builtin("with-module-reading-parameterization"), vm.Fn0("read", func(*vm.Machine) value {
		return through.callReader(procedure, module, start)
	}))
	r.Offset = through.Offset
	return result
}

// delegate lets a procedure read from the port, and goes on where it stops.
func (r *reading) delegate(procedure value, args []value) value {
	result := r.Receive(r.Call(procedure, args...), 1)[0]
	r.Offset, r.shared = min(r.in.bytes-r.base, len(r.File.Text)), true
	return result
}

// callReader calls the read or read-syntax of a module.
func (r *reading) callReader(procedure, module value, start int) value {
	args := []value{r.name, r.in}
	if r.Plain {
		args = args[1:]
	}
	if more := append([]value{module}, r.locate(start)...); vm.Accepts(procedure, len(args)+len(more)) {
		args = append(args, more...)
	}
	result := r.delegate(procedure, args)
	if s, ok := result.(*syntax.Syntax); ok && r.Plain {
		return s.Datum()
	} else if r.Plain {
		return result
	}
	return syntax.FromDatum(nil, result, r.File.Span(start, max(start, r.Offset)))
}

// readerModule returns the module with the reader of a language, or #f if the language is built in.
func (r *reading) readerModule(language value) value {
	if r.Builtins.Lookup("language-reader") == nil { // without modules there are only those
		return false
	}
	module := r.Call1(r.Builtin("language-reader"), language)
	if module == false {
		return module
	}
	return r.Call1(readerGuard.Get(r.Machine), module)
}

// foreign is the Foreign of a reader that a program runs.
func (r *reading) foreign(_ *read.Reader, named value, lang bool, start int) value {
	module := named
	if s, ok := named.(*syntax.Syntax); ok {
		module = s.Datum()
	}
	if !lang {
		module = r.Call1(readerGuard.Get(r.Machine), module)
	} else if module = r.readerModule(module); module == false {
		return nil
	}
	name := "read-syntax"
	if r.Plain {
		name = "read"
	}
	return r.callReader(r.Call2(r.Builtin("dynamic-require"), module, term.Intern(name)), named, start)
}

// Macro implements read.Host.
func (r *reading) Macro(procedure value, c rune, start int) value {
	args, place := []value{term.Char(c), r.in, r.name}, r.locate(start)
	if r.Plain && vm.Accepts(procedure, 2) {
		return r.delegate(procedure, args[:2])
	} else if r.Plain {
		args[2] = false
	}
	return r.delegate(procedure, append(args, place...))
}

// IsSpecial implements read.Host.
func (r *reading) IsSpecial(offset int) bool { return r.in.specials[r.base+offset] != nil }

// Special implements read.Host.
func (r *reading) Special(offset int) value {
	name := r.name
	if r.Plain {
		name = false
	}
	place := []value{false, false, r.base + offset + 1}
	return r.Call(r.in.specials[r.base+offset], append([]value{name}, place...)...)
}

// readRecursive takes a port, a character that comes first, a readtable and whether to share labels.
func readRecursive(c call, args []value, name func(*Input) value, plain bool) value {
	in := InputArg(c, args, 0)
	within, outermost := in.reader, readtableOf(c, prim.Optional(args, 2, currentReadtable.Get(c.Machine)))
	if !prim.Flag(args, 3, true) {
		within = nil
	}
	var first []byte
	if prim.Flag(args, 1, false) {
		first = utf8.AppendRune(nil, c.Char(args[1]))
	}
	r := newReading(c, in, name(in), plain)
	return r.run(func() (value, error) {
		text, at := r.File.Text, r.Offset
		if r.Host = r; at >= len(first) && text[at-len(first):at] == string(first) { // as it is when a macro passes on its character
			r.Offset -= len(first)
		} else {
			r.File, r.base = &source.File{Name: r.File.Name, Text: text[:at] + string(first) + text[at:], Origin: r.name}, r.base-len(first)
		}
		return r.Recursive(outermost, within)
	})
}

func makeReadtable(c call, args []value) value {
	table := readtableOf(c, args[0]).Copy()
	for entry := range slices.Chunk(args[1:], 3) {
		if len(entry) < 3 {
			panic(c.Fail("expected a key, a mode and an action for each mapping", "given", term.List(entry...)))
		}
		key, mode, action := entry[0], entry[1], entry[2]
		if like, ok := mode.(term.Char); ok {
			table.Chars[c.Char(key)] = readtableOf(c, action).Mapping(rune(like))
			continue
		}
		c.Check("(procedure-arity-includes/c 6)", func(v value) bool { return vm.Accepts(v, 6) }, action)
		switch terminating := mode == term.Intern("terminating-macro"); {
		case mode == term.Intern("dispatch-macro"):
			table.Dispatch[c.Char(key)] = action
		case !terminating && mode != term.Intern("non-terminating-macro"):
			panic(c.Expected("(or/c 'terminating-macro 'non-terminating-macro 'dispatch-macro char?)", mode))
		case key == false && !terminating:
			table.Symbols = action
		default:
			table.Chars[c.Char(key)] = read.Mapping{Procedure: action, Terminating: terminating}
		}
	}
	return table
}

// readLanguage returns the procedure that answers questions on a module's language, or #f if it has none.
func readLanguage(c call, args []value) value {
	in := InputArg(c, args, 0)
	r := newReading(c, in, in.Name, true)
	in.Rest(c)
	r.load()
	language, start, _ := r.Language()
	switch {
	case language == nil && prim.Flag(args, 1, false):
		r.moveTo(r.Offset)
		return c.TailCall(args[1])
	case language == nil:
		at := r.File.Span(start, start)
		panic(r.exception(&read.Error{Diagnostic: source.Errorf(at, "read-language: expected (after whitespace and comments) `#lang ` or `#!` followed immediately by a language name")}))
	}
	place, module := r.locate(start), r.readerModule(language)
	if module == false {
		return vm.Fn2("language-info", func(_ *vm.Machine, _, otherwise value) value { return otherwise })
	}
	info := c.Call(c.Builtin("dynamic-require"), module, term.Intern("get-info"), vm.Fn0("missing", func(*vm.Machine) value { return false }))
	if info == false {
		return false
	}
	return c.TailCall(info, append([]value{in, module}, place...)...)
}

func installReadtables(t prim.Table) {
	t.Parameter(currentReadtable)
	t.Parameter(readerGuard)
	t.Predicate("readtable?", vm.Is[*read.Readtable])
	t.Def("make-readtable", 1, vm.Many, makeReadtable)
	t.Def2("readtable-mapping", func(c call, v, char value) value {
		table := prim.As[*read.Readtable](c, "readtable?", v)
		mapping := table.Mapping(c.Char(char))
		kind := value(term.Char(mapping.Like))
		if mapping.Terminating {
			kind = term.Intern("terminating-macro")
		} else if mapping.Procedure != nil {
			kind = term.Intern("non-terminating-macro")
		}
		return vm.Values(kind, prim.OrFalse(mapping.Procedure), prim.OrFalse(table.Dispatch[c.Char(char)]))
	})
	t.Def("read/recursive", 0, 4, func(c call, args []value) value {
		return readRecursive(c, args, func(in *Input) value { return in.Name }, true)
	})
	t.Def("read-syntax/recursive", 0, 5, func(c call, args []value) value {
		return readRecursive(c, args[min(1, len(args)):], func(in *Input) value { return sourceName(args, in) }, false)
	})
	t.Def("read-language", 0, 2, readLanguage)
	t.Def1("make-special-comment", func(_ call, v value) value { return &read.Comment{Value: v} })
	t.Predicate("special-comment?", vm.Is[*read.Comment])
	t.Def1("special-comment-value", func(c call, v value) value { return prim.As[*read.Comment](c, "special-comment?", v).Value })
}
