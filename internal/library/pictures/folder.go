package pictures

import (
	"fmt"
	"path/filepath"
	"strings"
	"sync"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/output"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
)

// A Folder takes the pages and pictures that a model shows. Runtimes may share one.
type Folder struct {
	Dir  string
	Open func(path string) // shows a page to the user; may be nil

	mutex sync.Mutex
	names map[string]int
}

// path names a file after the call that makes it, so that the next run replaces it.
func (f *Folder) path(at source.Span, who, extension string) string {
	name := strings.NewReplacer("/", "-", ">", "").Replace(who)
	if at.Known() {
		line, _ := at.Position()
		file := strings.Trim(filepath.Base(at.File.Name), "<>")
		name = fmt.Sprintf("%s-%d-%s", strings.TrimSuffix(file, filepath.Ext(file)), line, name)
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.names == nil {
		f.names = map[string]int{}
	}
	if f.names[name]++; f.names[name] > 1 {
		name += fmt.Sprint("-", f.names[name])
	}
	return filepath.Join(f.Dir, name+extension)
}

// A Studio is the pictures' state in one runtime.
type Studio struct {
	// Folder is nil if the model's calls are to write nothing.
	Folder *Folder
	// Quiet leaves out the note that says so.
	Quiet bool

	rt        *vm.Runtime
	noted     map[string]bool
	arrows    map[string]vm.Value // the procedures of set-arrow-pict!
	written   []*writtenRewriter
	installed *rewriter                      // all that have been in force
	rendered  map[model.Definition]*rewriter // those in force when each was last rendered
}

// Of returns the studio of a runtime.
func Of(rt *vm.Runtime) *Studio {
	return vm.Extension(rt, func(rt *vm.Runtime) *Studio {
		return &Studio{rt: rt, noted: map[string]bool{}, arrows: map[string]vm.Value{}, rendered: map[model.Definition]*rewriter{}}
	})
}

func (s *Studio) say(at source.Span, format string, args ...any) {
	fmt.Fprintln(s.rt.Stderr, source.Errorf(at, format, args...).Error())
}

// noteOnce says something unless its topic has come up before.
func (s *Studio) noteOnce(topic string, at source.Span, format string, args ...any) {
	if !s.noted[topic] {
		s.noted[topic] = true
		s.say(at, "note: "+format, args...)
	}
}

// writes reports whether calls make files.
func (s *Studio) writes(at source.Span, who string) bool {
	if s.Folder == nil && !s.Quiet {
		s.noteOnce("no folder", at, "%s and other calls that draw write nothing here; use reduct run, or reduct test --pages DIR", who)
	}
	return s.Folder != nil
}

// write never fails, since a model's tests matter more than its pictures.
func (s *Studio) write(at source.Span, who, path string, content []byte) bool {
	if err := output.Write(path, content); err != nil {
		s.say(at, "note: %s wrote nothing: %v", who, err)
		return false
	}
	s.say(at, "%s: wrote %s", who, path)
	return true
}

func (s *Studio) showPage(at source.Span, who string, page []byte) {
	if path := s.Folder.path(at, who, ".html"); s.write(at, who, path, page) && s.Folder.Open != nil {
		s.Folder.Open(path)
	}
}

// svgPath returns the file that stands in for one that a model names, such as rules.svg for rules.ps.
func svgPath(c prim.Call, file vm.Value) string {
	path := ports.Complete(c, file)
	return strings.TrimSuffix(path, filepath.Ext(path)) + ".svg"
}
