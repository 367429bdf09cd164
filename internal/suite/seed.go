package suite

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/library/generate"
)

// A Seed fixes all the random choices of a run. One that a campaign makes also says which round
// the run is and how hard its checks try, so that the number alone repeats it:
//
//	bit 56: set | bits 52-55: effort | bits 32-51: round | bits 0-31: the campaign's own seed
type Seed uint64

const (
	roundMark   = 1 << 56
	effortShift = 52
	roundShift  = 32
	// rounds is how many different rounds a campaign has, over all its shards.
	rounds = 1 << (effortShift - roundShift)
)

// NewSeed returns a seed that is short enough to type.
func NewSeed() Seed { return Seed(rand.Uint32()) }

func (s Seed) isRound() bool { return s>>56 == 1 }

func (s Seed) base() uint32 {
	if s.isRound() {
		return uint32(s)
	}
	return uint32(s ^ s>>32)
}

func (s Seed) withRound(r generate.Round) Seed {
	return roundMark | Seed(r.Effort)<<effortShift | Seed(r.Number%rounds)<<roundShift | Seed(s.base())
}

func (s Seed) round() generate.Round {
	if !s.isRound() {
		return generate.Round{}
	}
	return generate.Round{Number: int(s >> roundShift % rounds), Effort: int(s >> effortShift % 16)}
}

// generator returns the seed for Racket's generator, which differs in each round of a campaign.
func (s Seed) generator() uint32 { return s.base() + uint32(s.round().Number)*0x9E3779B9 }

func (s Seed) String() string { return strconv.FormatUint(uint64(s), 10) }

// MarshalText keeps a seed from readers of JSON that would round it.
func (s Seed) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// Set implements pflag.Value.
func (s *Seed) Set(text string) error {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return errors.New("expected a natural number of at most 64 bits")
	}
	*s = Seed(n)
	return nil
}

// Type implements pflag.Value.
func (*Seed) Type() string { return "number" }

// A Shard is one of several processes that share some work. The zero Shard has it all.
type Shard struct {
	index  int // from zero
	others int
}

// mostShards leaves each shard a hundred rounds of its own.
const mostShards = rounds / 100

// Set implements pflag.Value.
func (s *Shard) Set(text string) error {
	first, second, _ := strings.Cut(text, "/")
	i, err1 := strconv.Atoi(first)
	n, err2 := strconv.Atoi(second)
	if err1 != nil || err2 != nil || i < 1 || i > n || n > mostShards {
		return fmt.Errorf("expected I/N with 1 ≤ I ≤ N ≤ %d, such as 2/8", mostShards)
	}
	*s = Shard{i - 1, n - 1}
	return nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.index+1, s.others+1) }

// Type implements pflag.Value.
func (*Shard) Type() string { return "I/N" }

// nth returns the number of the shard's nth piece of work.
func (s Shard) nth(n int) int { return n*(s.others+1) + s.index }

// Files returns the shard's share of some files.
func (s Shard) Files(files []string) (share []string) {
	for n := 0; s.nth(n) < len(files); n++ {
		share = append(share, files[s.nth(n)])
	}
	return share
}
