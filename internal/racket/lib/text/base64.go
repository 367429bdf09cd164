package text

import (
	"encoding/base64"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/term"
)

const base64LineLength = 72

// installBase64 defines net/base64.
func installBase64(t prim.Table) {
	t.Def("base64-encode", 1, 2, func(c call, args []value) value {
		lines, ending := &term.Bytes{}, c.Bytes(prim.Optional(args, 1, &term.Bytes{Data: []byte("\r\n")}))
		for line := range slices.Chunk(base64.StdEncoding.AppendEncode(nil, c.Bytes(args[0])), base64LineLength) {
			lines.Data = append(append(lines.Data, line...), ending...)
		}
		return lines
	})
	t.Def1("base64-decode", func(c call, encoded value) value {
		data, err := base64.StdEncoding.AppendDecode(nil, c.Bytes(encoded))
		if err != nil {
			panic(c.Fail(err.Error()))
		}
		return &term.Bytes{Data: data}
	})
}
