package theories

import (
	"embed"
	"strings"
)

//go:embed _CoqProject *.v */*.v
var sources embed.FS

// Files lists the library's Coq files, by their paths within it.
func Files() []string {
	var names []string
	for name := range strings.FieldsSeq(Source("_CoqProject")) {
		if strings.HasSuffix(name, ".v") {
			names = append(names, name)
		}
	}
	return names
}

// Source returns the text of one of Files.
func Source(name string) string {
	text, err := sources.ReadFile(name)
	if err != nil {
		panic(err) // only a name that is not among Files
	}
	return string(text)
}
