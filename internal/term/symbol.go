package term

import (
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
)

// A Symbol is a name. Two symbols are the same exactly when they are the same pointer.
//
// Symbols are immutable and interned for the whole process, so Go code may keep them in
// package variables and runtimes may share them.
type Symbol struct {
	name string
	hash uint32
	id   uint32        // see ID
	bit  atomic.Uint64 // its Summary, once it has one

	// A fresh symbol is spelt base«serial». Binders are renamed millions of times and few of
	// the names are ever shown, so it enters the table only once its name is asked for.
	base   *Symbol
	serial uint64
}

var symbols struct {
	sync.RWMutex
	byName map[string]*Symbol
}

// Intern returns the symbol with the given name.
func Intern(name string) *Symbol {
	symbols.RLock()
	s := symbols.byName[name]
	symbols.RUnlock()
	if s != nil {
		return s
	}
	name = strings.Clone(name) // name may be a slice of a large file
	if _, serial, ok := splitFresh(name); ok {
		reserveSerial(serial)
	}
	return publish(name, &Symbol{name: name, hash: hashText(name)})
}

// publish enters s under name unless a symbol is there already, and returns the entry.
func publish(name string, s *Symbol) *Symbol {
	symbols.Lock()
	defer symbols.Unlock()
	if earlier := symbols.byName[name]; earlier != nil {
		return earlier
	}
	if symbols.byName == nil {
		symbols.byName = make(map[string]*Symbol, 4096)
	}
	symbols.byName[name] = s
	if s.base == nil {
		s.id = uint32(len(symbols.byName))
	}
	return s
}

// Uninterned returns a new symbol that differs from every other, whatever its name.
func Uninterned(name string) *Symbol { return &Symbol{name: name, hash: hashText(name)} }

// Name returns the symbol's spelling.
func (s *Symbol) Name() string {
	if s.base == nil {
		return s.name
	}
	name := s.base.name + "«" + strconv.FormatUint(s.serial, 10) + "»"
	publish(name, s)
	return name
}

func (s *Symbol) String() string { return s.Name() }

// ID is a small number for indexing tables by symbol. It is unique among the symbols that
// Intern made, and zero for uninterned and fresh ones.
func (s *Symbol) ID() uint32 { return s.id }

// Hash returns what Hash(s) does, without the type switch.
func (s *Symbol) Hash() uint32 { return s.hash }

// Interned reports whether Intern finds s by its name.
func (s *Symbol) Interned() bool { return s.id != 0 || s.base != nil }

// Stem returns the symbol that s was freshened from, or s itself.
func (s *Symbol) Stem() *Symbol {
	if s.base != nil {
		return s.base
	}
	if stem, _, ok := splitFresh(s.name); ok {
		return Intern(stem)
	}
	return s
}

// lastSerial is at least the serial of every fresh name made or read so far.
var lastSerial atomic.Uint64

// Fresh returns a symbol such as x«7» that occurs nowhere yet.
func Fresh(like *Symbol) *Symbol {
	base, serial := like.Stem(), lastSerial.Add(1)
	return &Symbol{hash: Mix(base.hash, uint32(serial)), base: base, serial: serial}
}

func reserveSerial(serial uint64) {
	for last := lastSerial.Load(); last < serial && !lastSerial.CompareAndSwap(last, serial); {
		last = lastSerial.Load()
	}
}

func splitFresh(name string) (stem string, serial uint64, ok bool) {
	rest, ok := strings.CutSuffix(name, "»")
	if !ok {
		return "", 0, false
	}
	open := strings.LastIndex(rest, "«")
	if open < 0 {
		return "", 0, false
	}
	serial, err := strconv.ParseUint(rest[open+len("«"):], 10, 62)
	return rest[:open], serial, err == nil
}

// A Keyword such as #:mode is a symbol in a name space of its own. Two keywords are the same
// exactly when they are the same pointer.
type Keyword Symbol

// InternKeyword returns the keyword #:name.
func InternKeyword(name string) *Keyword { return (*Keyword)(Intern(name)) }

// Name returns the keyword's spelling without "#:".
func (k *Keyword) Name() string { return (*Symbol)(k).Name() }

// CompareSymbols orders symbols by name.
func CompareSymbols(a, b *Symbol) int { return strings.Compare(a.Name(), b.Name()) }
