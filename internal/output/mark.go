package output

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"strings"
)

// A marker renders a checksum as a last line that readers of the file's format ignore.
// All its lines have one length.
type marker func(checksum uint64) string

func comment(open, close string) marker {
	return func(checksum uint64) string {
		return fmt.Sprintf("%s Written by reduct, which replaces this file unless it is edited (%016x).%s\n",
			open, checksum, close)
	}
}

// blanks spells the checksum in spaces and tabs. JSON has no comments, and an extra member
// would change the data.
func blanks(checksum uint64) string {
	return strings.NewReplacer("0", " ", "1", "\t").Replace(fmt.Sprintf("%064b\n", checksum))
}

// markerFor picks the marker by the file's name, or returns nil for an unknown format.
func markerFor(path string) marker {
	if name := filepath.Base(path); name == "Makefile" || name == "_CoqProject" {
		return comment("#", "")
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".v":
		return comment("(*", " *)")
	case ".html", ".htm", ".svg", ".xml", ".md":
		return comment("<!--", " -->")
	case ".dot", ".gv":
		return comment("//", "")
	case ".tex", ".sty":
		return comment("%", "")
	case ".rkt":
		return comment(";;", "")
	case ".mk", ".gitignore":
		return comment("#", "")
	case ".json":
		return blanks
	}
	return nil
}

func checksum(content []byte) uint64 {
	sum := sha256.Sum256(content)
	return binary.BigEndian.Uint64(sum[:])
}

// seal returns content with its last line ended and the mark after it.
func (m marker) seal(content []byte) []byte {
	sealed := bytes.Clone(content)
	if len(sealed) > 0 && sealed[len(sealed)-1] != '\n' {
		sealed = append(sealed, '\n')
	}
	return append(sealed, m(checksum(unixLines(sealed)))...)
}

// intact reports whether data is just as seal returned it.
func (m marker) intact(data []byte) bool {
	data = unixLines(data)
	end := len(data) - len(m(0))
	return end >= 0 && string(data[end:]) == m(checksum(data[:end]))
}

// unixLines keeps a checkout that converts line endings from counting as an edit.
func unixLines(data []byte) []byte { return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")) }
