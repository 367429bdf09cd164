//go:build !linux && !darwin

package ports

import (
	"io/fs"
	"os"
)

func unsupportedHere(c call) any { return c.Unsupported(c.Who + " on this system") }

func statusOf(c call, _ fs.FileInfo) status     { panic(unsupportedHere(c)) }
func permitted(c call, _ string, _ uint32) bool { panic(unsupportedHere(c)) }
func tryLock(c call, _ *os.File, _ bool) bool   { panic(unsupportedHere(c)) }
func unlock(c call, _ *os.File)                 { panic(unsupportedHere(c)) }
