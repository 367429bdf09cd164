package system

import (
	"math"
	"time"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func dateType(name string, parent *vm.StructType, fields ...string) *vm.StructType {
	return (&vm.StructType{Name: name, Parent: parent, Own: len(fields), FieldNames: fields, Transparent: true}).Define()
}

func installDates(t expand.Table) {
	date := dateType("date", nil, "second", "minute", "hour", "day", "month", "year", "week-day", "year-day", "dst?", "time-zone-offset")
	precise := dateType("date*", date, "nanosecond", "time-zone-name")
	structure.Builtin(t, date)
	structure.Builtin(t, precise)
	prim.Table{Table: t.Table}.Def("seconds->date", 1, 2, func(c call, args []value) value {
		seconds, fraction := math.Modf(term.Float(c.Check("rational?", number.IsRational, args[0])))
		at := time.Unix(int64(seconds), int64(fraction*float64(time.Second)))
		if !prim.Flag(args, 1, true) {
			at = at.UTC()
		}
		zone, offset := at.Zone()
		return precise.New(at.Second(), at.Minute(), at.Hour(), at.Day(), int(at.Month()), at.Year(),
			int(at.Weekday()), at.YearDay()-1, at.IsDST(), offset, at.Nanosecond(), term.NewString(zone))
	})
	t.Source(sources, "date.rkt", "current-date date->string date-display-format")
}
