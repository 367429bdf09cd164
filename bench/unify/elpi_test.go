//go:build unix

package unify

import (
	"fmt"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/typeclass"
	"github.com/reduct-lang/reduct/internal/limit"
)

// injective returns a function that solves Inj g(n), where g(0) is f and g(n+1) is g(n) composed
// with itself, and counts the leaves of the proof. The instances are those of std++:
//
//	f_inj       : Inj nat nat (eq nat) (eq nat) f
//	compose_inj : forall A B C R1 R2 R3 f g,
//	              Inj A B R1 R2 f -> Inj B C R2 R3 g -> Inj A C R1 R3 (compose A B C g f)
func injective(t testing.TB, n int) (solve func()) {
	atoms := map[string]*lambda.Term{}
	for i, name := range strings.Fields("Inj nat eq f compose f_inj compose_inj Type") {
		atoms[name] = lambda.NewAtom(lambda.Const, i, name)
	}
	variables := strings.Fields("A B C R1 R2 R3 F G")
	for _, name := range variables {
		atoms[name] = lambda.NewAtom(lambda.Local, 0, name)
	}
	apply := func(words string, more ...*lambda.Term) *lambda.Term {
		var parts []*lambda.Term
		for word := range strings.FieldsSeq(words) {
			parts = append(parts, atoms[word])
		}
		return lambda.Apply(parts[0], append(parts[1:], more...)...)
	}
	composed := lambda.NewBinder(lambda.Pi, "", apply("Inj A B R1 R2 F"),
		lambda.NewBinder(lambda.Pi, "", apply("Inj B C R2 R3 G"), apply("Inj A C R1 R3", apply("compose A B C G F"))))
	for i := len(variables) - 1; i >= 0; i-- {
		composed = lambda.NewBinder(lambda.Pi, variables[i], atoms["Type"], lambda.Abstract(composed, atoms[variables[i]]))
	}
	inj := func(f *lambda.Term) *lambda.Term { return apply("Inj nat nat", apply("eq nat"), apply("eq nat"), f) }

	guard, table, g := new(limit.Guard), new(typeclass.Table), atoms["f"]
	table.AddClass(atoms["Inj"])
	for name, typ := range map[string]*lambda.Term{"f_inj": inj(g), "compose_inj": composed} {
		if err := table.AddInstance(guard, atoms[name], typ, typeclass.DefaultPriority); err != nil {
			t.Fatal(err)
		}
	}
	for range n {
		g = apply("compose nat nat nat", g, g)
	}
	return func() {
		answer, err := table.Solve(guard, typeclass.Query{Type: inj(g), MaxDepth: n + 1})
		if err != nil || answer.Verdict != typeclass.Solved || leaves(answer.Proof) != 1<<n {
			t.Fatalf("verdict %d, %v", answer.Verdict, err)
		}
	}
}

func leaves(proof *lambda.Term) int {
	if proof.Name == "f_inj" {
		return 1
	}
	return leaves(proof.Args[8]) + leaves(proof.Args[9])
}

func TestAllocationIsLinear(t *testing.T) {
	small, large := testing.AllocsPerRun(1, injective(t, 8)), testing.AllocsPerRun(1, injective(t, 12))
	if large > 17*small {
		t.Errorf("%v allocations for 2^8 nodes, and %v for 2^12", small, large)
	}
}

func ownTime() time.Duration {
	var usage syscall.Rusage
	syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func elpiTime(b *testing.B, n, times int) time.Duration {
	elpi := exec.Command("elpi", "-no-tc", "inj.elpi", "-exec", "main", "--", fmt.Sprint(n), fmt.Sprint(times))
	if out, err := elpi.CombinedOutput(); err != nil || !strings.Contains(string(out), "solved") {
		b.Fatalf("elpi: %v\n%s", err, out)
	}
	return elpi.ProcessState.UserTime() + elpi.ProcessState.SystemTime()
}

// BenchmarkBesideElpi compares processor time, collection included and Elpi's start-up left out.
// Smaller goals are repeated, so that each operation has 2^15 nodes.
func BenchmarkBesideElpi(b *testing.B) {
	if _, err := exec.LookPath("elpi"); err != nil {
		b.Skip("elpi is not installed")
	}
	// The command lets its heap grow by 16 MB between collections, and so does this.
	defer runtime.KeepAlive(make([]byte, 16<<20))
	for n := 9; n <= 15; n += 2 {
		b.Run(fmt.Sprint("2^", n), func(b *testing.B) {
			solve, times := injective(b, n), 0
			runtime.GC()
			start := ownTime()
			for b.Loop() {
				for range 1 << (15 - n) {
					solve()
					times++
				}
			}
			own, peer := ownTime()-start, elpiTime(b, n, times)-elpiTime(b, n, 0)
			b.ReportMetric(own.Seconds()*1000/float64(times), "ms/goal")
			b.ReportMetric(peer.Seconds()*1000/float64(times), "elpi-ms/goal")
			b.ReportMetric(peer.Seconds()/own.Seconds(), "x-elpi")
		})
	}
}
