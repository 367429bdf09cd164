package lambda

import (
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/limit"
)

// A Printer writes terms in Dedukti's syntax. It renames a binder that would capture.
type Printer struct {
	Width     int                // a longer term is broken into lines; 0 means never
	ConstName func(*Term) string // nil means the Name field
	Poll      func()             // unless nil, is called for each node, and may panic to stop the work
}

// String returns t on one line.
func (t *Term) String() string { return Printer{}.Sprint(t) }

// Sprint returns the text of t.
func (p Printer) Sprint(t *Term) string {
	w := &writer{Printer: p, taken: map[string]bool{}, suffix: map[string]int{}}
	if w.Poll == nil {
		w.Poll = func() {}
	}
	for sub := range Subterms(t) {
		w.Poll()
		if sub.Kind == Const || sub.Kind == Local || sub.Kind == Unknown {
			w.taken[w.atom(sub)] = true
		}
	}
	w.term(t, 0, p.Width > 0, 0)
	return w.out.String()
}

type writer struct {
	Printer
	out    strings.Builder
	scope  []string        // the names of the enclosing binders, innermost last
	taken  map[string]bool // those, and the free names
	suffix map[string]int  // for each name, a number below which all suffixes are taken
}

func (w *writer) atom(t *Term) string {
	switch {
	case t.Kind == Const && w.ConstName != nil:
		return w.ConstName(t)
	case t.Kind != Var:
		return t.Name
	case int(t.Index) < len(w.scope):
		return w.scope[len(w.scope)-1-int(t.Index)]
	}
	return "#" + strconv.Itoa(int(t.Index)-len(w.scope))
}

// term writes t, which starts at a column. Breaking stops near the right margin, or a long
// list would take space quadratic in its length.
func (w *writer) term(t *Term, column int, mayBreak bool, depth limit.Depth) {
	if w.Poll(); depth.Full() {
		limit.OnNewStack(func() bool { w.term(t, column, mayBreak, 0); return true })
		return
	}
	mayBreak = mayBreak && column < w.Width*3/4 && w.room(t, w.Width-column) < 0
	switch t.Kind {
	case App:
		w.operand(t.Head, column, mayBreak, depth)
		for _, arg := range t.Args {
			w.separate(column+2, mayBreak)
			w.operand(arg, column+2, mayBreak, depth)
		}
	case Lam, Pi:
		w.binder(t, column, mayBreak, depth)
	default:
		w.out.WriteString(w.atom(t))
	}
}

func (w *writer) operand(t *Term, column int, mayBreak bool, depth limit.Depth) {
	if len(t.Args) == 0 {
		w.out.WriteString(w.atom(t))
		return
	}
	w.out.WriteByte('(')
	w.term(t, column+1, mayBreak, depth+1)
	w.out.WriteByte(')')
}

func (w *writer) binder(t *Term, column int, mayBreak bool, depth limit.Depth) {
	name, suffix := t.Name, w.suffix[t.Name]
	for name != "" && name != "_" && w.taken[name] {
		name = t.Name + strconv.Itoa(w.suffix[t.Name])
		if quoted, ok := strings.CutSuffix(t.Name, "|}"); ok {
			name = quoted + strconv.Itoa(w.suffix[t.Name]) + "|}"
		}
		w.suffix[t.Name]++
	}
	w.out.WriteString(name)
	if t.Domain() != nil {
		if name != "" {
			w.out.WriteByte(':')
		}
		w.operand(t.Domain(), column+len(name)+1, mayBreak, depth)
	}
	if t.Kind == Lam {
		w.out.WriteString(" =>")
	} else {
		w.out.WriteString(" ->")
	}
	w.separate(column, mayBreak)
	w.scope, w.taken[name] = append(w.scope, name), true
	w.term(t.Body(), column, mayBreak, depth+1)
	w.scope, w.taken[name], w.suffix[t.Name] = w.scope[:len(w.scope)-1], false, suffix
}

func (w *writer) separate(column int, newline bool) {
	if newline {
		w.out.WriteString("\n" + strings.Repeat(" ", column))
	} else {
		w.out.WriteByte(' ')
	}
}

// room returns about what is left of a line after t, stopping as soon as that is negative.
func (w *writer) room(t *Term, left int) int {
	if left < 0 || t == nil {
		return left
	}
	switch t.Kind {
	case App:
		left = w.room(t.Head, left-2)
		for _, arg := range t.Args {
			left = w.room(arg, left-1)
		}
		return left
	case Lam, Pi:
		return w.room(t.Body(), w.room(t.Domain(), left-len(t.Name)-len(": -> ")))
	}
	return left - len(w.atom(t))
}
