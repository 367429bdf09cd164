package text

import (
	"crypto/md5"
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/hex"
	"hash"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/term"
)

// digest takes a byte string or a port, and an optional range.
func digest(c call, h hash.Hash, args []value) []byte {
	input := args[0]
	if c.Holds(c.Builtin("input-port?"), input) {
		input = c.Call1(c.Builtin("port->bytes"), input)
	}
	from, to := c.Range(args, 1, len(c.Bytes(input)), "byte string", input)
	h.Write(c.Bytes(input)[from:to])
	return h.Sum(nil)
}

func installDigests(t prim.Table) {
	for name, start := range map[string]func() hash.Hash{"sha1-bytes": sha1.New, "sha224-bytes": sha256.New224, "sha256-bytes": sha256.New} {
		t.Def(name, 1, 3, func(c call, args []value) value { return &term.Bytes{Data: digest(c, start(), args)} })
	}
	prim.Table{Table: t.In("file/md5")}.Def("md5", 1, 2, func(c call, args []value) value {
		input := args[0]
		if text, ok := input.(*term.String); ok {
			input = &term.Bytes{Data: []byte(text.String())}
		}
		sum := digest(c, md5.New(), []value{input})
		if prim.Flag(args, 1, true) {
			sum = hex.AppendEncode(nil, sum)
		}
		return &term.Bytes{Data: sum}
	})
	file := prim.Table{Table: t.In("file/sha1")}
	file.Add("sha1-bytes", t.Lookup("sha1-bytes"))
	file.Def("sha1", 1, 3, func(c call, args []value) value {
		return term.NewString(hex.EncodeToString(digest(c, sha1.New(), args)))
	})
	file.Def1("bytes->hex-string", func(c call, data value) value { return term.NewString(hex.EncodeToString(c.Bytes(data))) })
	file.Def1("hex-string->bytes", func(c call, text value) value {
		data, err := hex.DecodeString(c.Text(text))
		if err != nil {
			panic(c.Expected("(and/c string? #px\"^([[:xdigit:]]{2})*$\")", text))
		}
		return &term.Bytes{Data: data}
	})
	t.Def1("crypto-random-bytes", func(c call, size value) value {
		data := make([]byte, c.Size(size))
		rand.Read(data)
		return &term.Bytes{Data: data}
	})
}
