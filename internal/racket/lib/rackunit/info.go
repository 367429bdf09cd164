package rackunit

// What is known about the running check, and how a failure is shown.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

func structType(name string, parent *vm.StructType, fields ...string) *vm.StructType {
	return (&vm.StructType{Name: name, Parent: parent, Own: len(fields), FieldNames: fields, Transparent: true}).Define()
}

var (
	exnTest     = structType("exn:test", vm.ExnFail)
	exnCheck    = structType("exn:test:check", exnTest, "stack")
	checkInfo   = structType("check-info", nil, "name", "value")
	stringInfo  = structType("string-info", nil, "value")
	nestedInfo  = structType("nested-info", nil, "values")
	dynamicInfo = structType("dynamic-info", nil, "proc")
)

// A frame contributes check-info structures. It makes them only when a check fails.
type frame struct {
	infos    func() []value
	defaults bool // they give way to outer ones of the same name, and otherwise replace them
	outer    *frame
}

var frames = &vm.Parameter{Name: "current-check-info", Default: (*frame)(nil)}

func withFrame(m *vm.Machine, f *frame, body func() value) value {
	f.outer = frames.Get(m).(*frame)
	return frames.With(m, f, body)
}

func info(name string, content value) value { return checkInfo.New(term.Intern(name), content) }

func infoName(v value) value { return v.(*vm.Struct).Fields[0] }

// stack returns the information of f and the frames around it, outermost first.
func (f *frame) stack() []value {
	if f == nil {
		return nil
	}
	stack := f.outer.stack()
	for _, own := range f.infos() {
		same := func(other value) bool { return infoName(other) == infoName(own) }
		if !f.defaults {
			stack = append(slices.DeleteFunc(stack, same), own)
		} else if !slices.ContainsFunc(stack, same) {
			stack = append(stack, own)
		}
	}
	return stack
}

// failure returns what to panic with to fail the running check, with further information.
func failure(m *vm.Machine, message string, infos ...value) *vm.Raised {
	last := &frame{infos: func() []value { return infos }, outer: frames.Get(m).(*frame)}
	return m.Raise(m.NewExn(exnCheck, message, term.List(last.stack()...)))
}

// A location is the position of a check.
type location source.Span

func (l location) String() string { return source.Span(l).String() }

func installInfo(t expand.Table) {
	for _, typ := range [...]*vm.StructType{exnTest, exnCheck, checkInfo, stringInfo, nestedInfo, dynamicInfo} {
		structure.Builtin(t, typ)
	}
	for _, name := range [...]string{"name", "params", "location", "expression", "message", "actual", "expected"} {
		t.Fn1("make-check-"+name, func(_ *vm.Machine, content value) value { return info(name, content) })
		t.Predicate("check-"+name+"?", func(v value) bool {
			return checkInfo.Instance(v) != nil && infoName(v) == term.Intern(name)
		})
	}
	for name, defaults := range map[string]bool{"with-check-info*": false, "with-default-check-info*": true} {
		t.Fn2(name, func(m *vm.Machine, list, thunk value) value {
			infos, proper := term.Slice(list)
			if !proper || slices.ContainsFunc(infos, func(v value) bool { return checkInfo.Instance(v) == nil }) {
				panic(m.ArgError(name, "(listof check-info?)", list))
			}
			return withFrame(m, &frame{infos: func() []value { return infos }, defaults: defaults},
				func() value { return m.Call(thunk) })
		})
	}
	t.ExprMacro("with-check-info", func(c *expand.Context, form stx) stx {
		var names, contents, body []stx
		c.Parse(form, "(_ ([name value] ...) body ...+)", &names, &contents, &body)
		infos := make([]stx, len(names))
		for i, name := range names {
			infos[i] = c.Quasi("(make-check-info $1 $2)", name, contents[i])
		}
		return c.Quasi("(with-check-info* (list $1) (lambda () $2))", infos, body)
	})
	t.Fn("fail-check", 0, 1, func(m *vm.Machine, args []value) value {
		if len(args) == 0 {
			panic(failure(m, ""))
		}
		panic(failure(m, vm.Arg[*term.String](m, "fail-check", "string?", args[0]).String()))
	})
}

// report shows a failed check, or an error, in the test with a name, which may be #f.
func report(m *vm.Machine, name value, raised *vm.Raised) {
	where := ""
	if name != false {
		where = " in " + term.Write(name)
	}
	d := m.Diagnose(raised)
	if exn := exnCheck.Instance(raised.Value); exn != nil {
		stack, _ := term.Slice(exn.Fields[2])
		describeFailure(m, d, where, stack)
	} else {
		d.Message = "error" + where + ": " + d.Message
		if outermost := find(frames.Get(m).(*frame).stack(), "location"); vm.Is[location](outermost) {
			if at := source.Span(outermost.(location)); at.File != d.At.File || d.At.Start < at.Start || d.At.Start >= at.End {
				d.Notef(at, "while running this check")
			}
		}
	}
	put(m, "current-error-port", d.Render())
}

// find returns the value of the information with a name, or nil.
func find(stack []value, name string) value {
	for _, v := range stack {
		if s := checkInfo.Instance(v); s != nil && s.Fields[0] == term.Intern(name) {
			return s.Fields[1]
		}
	}
	return nil
}

func describeFailure(m *vm.Machine, d *source.Diagnostic, where string, stack []value) {
	check, hidden := "check", []string{"name", "expression"}
	if name := find(stack, "name"); name != nil {
		check = term.Display(name)
	}
	if at, ok := find(stack, "location").(location); ok {
		d.At, hidden = source.Span(at), append(hidden, "location")
	}
	if find(stack, "actual") != nil || find(stack, "params") == term.Null {
		hidden = append(hidden, "params")
	}
	if d.Message != "" {
		d.Message = ": " + d.Message
	}
	d.Message = check + " failed" + where + d.Message + details(m, stack, hidden, "\n  ")
}

// details shows one line for each piece of information, with the values aligned.
func details(m *vm.Machine, stack []value, hidden []string, newline string) string {
	var labels, contents []string
	width := 0
	for _, v := range stack {
		if s := checkInfo.Instance(v); s != nil && !slices.Contains(hidden, term.Display(s.Fields[0])) {
			label := term.Display(s.Fields[0]) + ":"
			labels, contents = append(labels, label), append(contents, showInfo(m, s.Fields[1], newline))
			width = max(width, len(label))
		}
	}
	var out strings.Builder
	for i, label := range labels {
		fmt.Fprintf(&out, "%s%-*s %s", newline, width, label, contents[i])
	}
	return out.String()
}

// shownWidth keeps a huge value from flooding the terminal, and is far above any that is read.
const shownWidth = 20_000

func showInfo(m *vm.Machine, content value, newline string) string {
	if s, ok := content.(*vm.Struct); ok {
		switch s.Type {
		case stringInfo:
			return term.Display(s.Fields[0])
		case dynamicInfo:
			return showInfo(m, m.Call(s.Fields[0]), newline)
		case nestedInfo:
			inner, _ := term.Slice(s.Fields[0])
			return details(m, inner, nil, newline+"  ")
		}
	}
	return term.Abridge(content, term.PrintMode, shownWidth)
}
