// Command bench measures reduct beside Racket and prints the tables of docs/performance.md.
// Run it from the root of the repository, on a quiet machine:
//
//	go run ./bench [workloads|suites|startup|host|growth]...
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
)

var tables = []struct {
	name  string
	print func(*bench)
}{
	{"workloads", (*bench).workloads},
	{"suites", (*bench).suites},
	{"startup", (*bench).startup},
	{"host", (*bench).host},
	{"growth", (*bench).growth},
}

// A bench is a scratch copy of the models, where Racket may compile them, and a fresh binary.
type bench struct{ folder, reduct string }

func main() {
	log.SetFlags(0)
	folder, err := os.MkdirTemp("", "reduct-bench")
	check(err)
	defer os.RemoveAll(folder)
	b := &bench{folder, filepath.Join(folder, "reduct")}
	for _, models := range []string{"bench/workloads", "bench/host", "bench/growth", "examples"} {
		check(os.CopyFS(b.path(filepath.Base(models)), os.DirFS(models)))
	}
	execute("go", "build", "-o", b.reduct, "./cmd/reduct")
	printed := false
	for _, table := range tables {
		if len(os.Args) == 1 || slices.Contains(os.Args[1:], table.name) {
			table.print(b)
			fmt.Println()
			printed = true
		}
	}
	if !printed {
		log.Print("usage: go run ./bench [workloads|suites|startup|host|growth]...")
	}
}

func (b *bench) path(parts ...string) string {
	return filepath.Join(b.folder, filepath.Join(parts...))
}

func (b *bench) write(name, text string) string {
	check(os.WriteFile(b.path(name), []byte(text), 0o644))
	return b.path(name)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
