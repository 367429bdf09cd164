package legacy

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// installR5RS defines the r5rs language. Its other names are Racket's.
func installR5RS(t *vm.Table) {
	const (
		own = `quote quasiquote lambda define apply list->vector vector->list list->string string->list read write display eval
			caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr
			caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr`
		environments = "scheme-report-environment null-environment interaction-environment"
		// Each of these is the procedure on mutable pairs that has an m in front.
		mutable = "cons car cdr pair? list list? length append reverse list-tail list-ref map for-each memq memv member assq assv assoc"
	)
	r5rs, private := t.In("r5rs"), t.In("r5rs/private")
	private.Source(sources, "r5rs.rkt", "r5rs:module-begin "+environments+" r5rs:"+strings.Join(strings.Fields(own), " r5rs:"))
	for name := range strings.FieldsSeq(own) {
		r5rs.Add(name, private.Lookup("r5rs:"+name))
	}
	for name := range strings.FieldsSeq(environments) {
		r5rs.Add(name, private.Lookup(name))
	}
	r5rs.Add("#%module-begin", private.Lookup("r5rs:module-begin"))
	r5rs.Otherwise = func(name string) *vm.Definition {
		switch {
		case strings.Contains(" "+mutable+" ", " "+name+" "):
			return t.Lookup("m" + name)
		case name == "set-car!" || name == "set-cdr!":
			return t.Lookup("set-m" + name[len("set-"):])
		case name == "if":
			return t.Lookup("mz-if")
		}
		return t.Lookup(name)
	}
}
