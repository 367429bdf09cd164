package builtin_test

import (
	"errors"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/collections"
	"github.com/reduct-lang/reduct/internal/racket/lib/contracts"
	"github.com/reduct-lang/reduct/internal/racket/lib/json"
	"github.com/reduct-lang/reduct/internal/racket/lib/lists"
	"github.com/reduct-lang/reduct/internal/racket/lib/numbers"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/lib/procedures"
	"github.com/reduct-lang/reduct/internal/racket/lib/system"
	"github.com/reduct-lang/reduct/internal/racket/lib/text"
	"github.com/reduct-lang/reduct/internal/racket/rx"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// samples returns new values of every type, in groups of the same sort. Their paths are all
// relative, and none leads upwards.
func samples() [][]term.Value {
	pattern, _ := rx.Compile([]rune("(a)|b*"), true, false)
	bytePattern, _ := rx.Compile([]rune("."), false, true)
	last := vm.Fn("last", 0, vm.Many, func(_ *vm.Machine, args []term.Value) term.Value {
		return append([]term.Value{false}, args...)[len(args)]
	})
	proxy := func(target term.Value) term.Value {
		return &term.Proxy{Target: target, Handler: last, Contents: func() term.Value { return target }}
	}
	return [][]term.Value{
		{proxy(&term.Vector{Items: []term.Value{1}}), proxy(&term.Box{Value: 1}), proxy(table.New(table.Equal).With(1, 2)), 0, last},
		{0, 1, 2, 4, -1},
		{0, 1, -1, 0.0, -2.0, 2.5, math.NaN(), math.Inf(-1), math.MinInt, math.MaxInt, new(big.Int).Lsh(big.NewInt(1), 70),
			big.NewRat(-1, 2), term.Rectangular(0, 1), term.Rectangular(0.0, 0.0), term.Rectangular(math.Inf(1), math.NaN())},
		{term.NewString(""), term.NewString("aλb"), term.NewString("~a \\"), &term.Bytes{Data: []byte("a\xff")}, &term.Bytes{}, pattern, bytePattern},
		{term.Null, term.List(1, 2), term.Cons(1, 2), term.List(term.Cons(1, 2)), term.List(term.NewString("a")), last},
		{&term.Vector{}, &term.Vector{Items: []term.Value{1, 2}}, &term.Box{Value: 1}, last},
		{table.New(table.Equal).With(1, 2), table.NewMutable(table.Eq).Add(1, 2), table.NewSet(table.Equal, 1), table.NewMutableSet(table.Equal).Add(1), last},
		{true, false, term.Intern("a"), term.Char('a'), term.EOF{}, ports.Path("a"), ports.NewInput(false, []byte("aλ\n(")), ports.NewOutput(false, io.Discard)},
	}
}

// TestPrimitivesSurviveMisuse calls each data primitive with arguments of any type. It may
// return or raise an exception, but not fail in Go.
func TestPrimitivesSurviveMisuse(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("TMPDIR", t.TempDir())
	builtins := vm.NewTable()
	for _, install := range []func(*vm.Table){numbers.Install, lists.Install, text.Install, collections.Install, ports.Install, json.Install} {
		install(builtins)
	}
	system.Install(expand.Table{Table: builtins})
	procedures.Install(builtins)
	contracts.Install(expand.Table{Table: builtins})
	// The first four may rightly run until a limit stops them; one is slow, one private, and exit exits.
	skipped := []string{"range", "inclusive-range", "make-list", "build-list", "collect-garbage",
		"custom-write", "exit"}
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range slices.Sorted(builtins.Names()) {
		p, ok := builtins.Lookup(name).Value.(*vm.Primitive)
		if !ok || slices.Contains(skipped, name) {
			continue
		}
		rt := &vm.Runtime{Guard: new(limit.Guard), Builtins: builtins, Show: ports.Show,
			Stdin: strings.NewReader(""), Stdout: io.Discard, Stderr: io.Discard}
		timer := time.AfterFunc(time.Minute, func() { rt.Guard.Stop(errors.New("it does not end")) })
		for m, round := vm.NewMachine(rt), 0; round < 80; round++ {
			if args, keywords := randomArguments(random, p); !survives(t, m, p, args, keywords) || p.Arity == vm.Between(0, 0) {
				break
			}
		}
		timer.Stop()
	}
}

func randomArguments(random *rand.Rand, p *vm.Primitive) (args []term.Value, keywords []vm.KeywordArg) {
	groups := samples()
	favourite := groups[random.IntN(len(groups))]
	pick := func() term.Value {
		group := favourite
		if random.IntN(3) == 0 {
			group = groups[random.IntN(len(groups))]
		}
		return group[random.IntN(len(group))]
	}
	for !p.Arity.Accepts(len(args)) || p.Arity>>(len(args)+1) != 0 && random.IntN(2) == 0 {
		args = append(args, pick())
	}
	for _, parameter := range p.Keywords {
		if random.IntN(len(p.Keywords)+1) == 0 {
			keywords = append(keywords, vm.KeywordArg{Keyword: parameter.Keyword, Value: pick()})
		}
	}
	return args, keywords
}

func survives(t *testing.T, m *vm.Machine, p *vm.Primitive, args []term.Value, keywords []vm.KeywordArg) (ok bool) {
	defer func() {
		if failure := recover(); failure != nil {
			t.Errorf("%s on %s %v: %v", p.Name, term.Write(term.List(args...)), keywords, failure)
		}
	}()
	m.Try(func() term.Value { return term.Write(term.List(vm.Results(m.CallKw(p, args, keywords))...)) })
	return true
}
