package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// MaxFileSize bounds an input file. It is a hundred times the largest model or proof library
// known, and keeps offsets within a Span.
const MaxFileSize = 1 << 29

// An UnreadableError says that a file could not be read as text at all.
type UnreadableError struct {
	Path string
	Err  error
}

func (e *UnreadableError) Error() string { return fmt.Sprintf("%s: %v", e.Path, e.Err) }
func (e *UnreadableError) Unwrap() error { return e.Err }

// ReadFile reads and decodes a file. Its error is an *UnreadableError.
func ReadFile(path string) (*File, error) {
	data, err := readBounded(path)
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return nil, &UnreadableError{path, err}
	}
	return NewFile(path, Decode(data)), nil
}

func readBounded(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	var data bytes.Buffer
	info, err := f.Stat()
	if err == nil && info.Size() <= MaxFileSize {
		data.Grow(int(info.Size()) + bytes.MinRead)
		_, err = data.ReadFrom(io.LimitReader(f, MaxFileSize+1))
	}
	if err == nil && max(info.Size(), int64(data.Len())) > MaxFileSize {
		err = fmt.Errorf("the file is larger than the limit of %d MiB", MaxFileSize>>20)
	}
	return data.Bytes(), err
}

// Decode turns a file as people save it into UTF-8 with "\n" line endings. It takes UTF-8 and
// UTF-16, with or without a byte-order mark, and reads any other byte as Latin-1.
func Decode(data []byte) string {
	var text string
	if order := utf16Order(data); order != nil {
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		text = string(utf16.Decode(units))
	} else {
		text = repairLatin1(data)
	}
	text = strings.TrimPrefix(text, "\uFEFF")
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// utf16Order recognises UTF-16 by its mark, or by the zero half of a first ASCII character.
func utf16Order(data []byte) binary.ByteOrder {
	if len(data) < 2 || len(data)%2 != 0 {
		return nil
	}
	switch a, b := data[0], data[1]; {
	case a == 0xFF && b == 0xFE, a != 0 && b == 0:
		return binary.LittleEndian
	case a == 0xFE && b == 0xFF, a == 0 && b != 0:
		return binary.BigEndian
	}
	return nil
}

// repairLatin1 decides byte by byte, since files mix UTF-8 code with a Latin-1 comment.
func repairLatin1(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = rune(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}
