package coq

import (
	"path"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/export/present"
	"github.com/reduct-lang/reduct/internal/output"
	"github.com/reduct-lang/reduct/theories"
)

// libraryFolder holds the copy of theories/. With -Q . "" its name is also the library's.
const libraryFolder = "Reduct"

const makefile = `# make          checks every .v file in this folder, yours too
# make library  also checks the proofs in Reduct/ that those do not need
COQC ?= coqc
COQDEP ?= coqdep
FLAGS := $(shell grep '^-' _CoqProject) $(COQFLAGS)
OWN := $(wildcard *.v)
LIBRARY := $(wildcard Reduct/*.v Reduct/*/*.v)

.PHONY: all library clean
.DELETE_ON_ERROR:

all: $(OWN:.v=.vo)

library: $(LIBRARY:.v=.vo)

%.vo: %.v
	$(COQC) -q -noglob $(FLAGS) $<

clean:
	rm -f .depend $(foreach suffix,vo vok vos,$(OWN:.v=.$(suffix)) $(LIBRARY:.v=.$(suffix)))

$(shell $(COQDEP) -Q . "" $(OWN) $(LIBRARY) > .depend)
-include .depend
`

func file(name string, parts ...string) output.File {
	return output.File{Name: name, Content: []byte(strings.Join(parts, "\n"))}
}

func files(name string, program *ir.Program, tests string, shown present.Presentation) []output.File {
	all := []output.File{
		file("Makefile", makefile),
		file("_CoqProject", `-Q . ""`, ""),
		file("Model.v", ir.Comment("The model in "+name+". Write your proofs in other files of this folder, with: Require Import Agreement."),
			"", "From Reduct Require Export Semantics Host Syntax.", "From Reduct Require Racket.", "", program.Text()),
		file("Tests.v", ir.Comment("What "+name+" asked the engine when it ran, with the answers."),
			"", "From Reduct Require Import Check.", "Require Import Model.", "", tests),
		file("Readable.v", ir.Comment("The model in "+name+", as inductive definitions. Agreement.v proves that they mean what Model.v does."),
			"", shown.Readable),
		file("Agreement.v", ir.Comment("Proofs that Readable.v and Model.v agree."), "", shown.Agreement),
	}
	for _, name := range theories.Files() {
		all = append(all, file(path.Join(libraryFolder, name), theories.Source(name)))
	}
	return all
}

// Write puts the project in a folder, and removes what only an earlier export needed.
func (p *Project) Write(dir string) error {
	return output.WriteDir(dir, p.Files, func(name string) bool {
		return strings.HasSuffix(name, ".v") && (path.Dir(name) == "." || strings.HasPrefix(name, libraryFolder+"/"))
	})
}
