package text

import (
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"hash"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/term"
)

func installDigests(t prim.Table) {
	for name, start := range map[string]func() hash.Hash{"sha1-bytes": sha1.New, "sha224-bytes": sha256.New224, "sha256-bytes": sha256.New} {
		t.Def(name, 1, 3, func(c call, args []value) value {
			input := args[0]
			if c.Holds(c.Builtin("input-port?"), input) {
				input = c.Call1(c.Builtin("port->bytes"), input)
			}
			from, to := c.Range(args, 1, len(c.Bytes(input)), "byte string", input)
			digest := start()
			digest.Write(c.Bytes(input)[from:to])
			return &term.Bytes{Data: digest.Sum(nil)}
		})
	}
	t.Def1("crypto-random-bytes", func(c call, size value) value {
		data := make([]byte, c.Size(size))
		rand.Read(data)
		return &term.Bytes{Data: data}
	})
}
