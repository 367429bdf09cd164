package text

import (
	"unicode/utf8"

	"github.com/clipperhouse/uax29/v2/graphemes"

	"github.com/reduct-lang/reduct/internal/racket/prim"
)

func installGraphemes(t prim.Table) {
	part := func(c call, args []value) string {
		runes := c.Runes(args[0])
		start, end := c.Range(args, 1, len(runes), "string", args[0])
		return string(runes[start:end])
	}
	t.Def("string-grapheme-span", 2, 3, func(c call, args []value) value {
		if clusters := graphemes.FromString(part(c, args)); clusters.Next() {
			return utf8.RuneCountInString(clusters.Value())
		}
		return 0
	})
	t.Def("string-grapheme-count", 1, 3, func(c call, args []value) value {
		count := 0
		for clusters := graphemes.FromString(part(c, args)); clusters.Next(); {
			count++
		}
		return count
	})
}
