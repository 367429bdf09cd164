package main

import (
	"fmt"
	"hash/crc32"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"golang.org/x/term"

	"github.com/reduct-lang/reduct/internal/library/pictures"
)

// maxOpened keeps a model that traces in a loop from flooding the browser.
const maxOpened = 5

// desktopFolder returns the place in the user's cache for a model's pages, which it opens if it can.
func desktopFolder(model string) *pictures.Folder {
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = os.TempDir()
	}
	whole, _ := filepath.Abs(model) // it only tells models apart
	folder := &pictures.Folder{Dir: filepath.Join(cache, "reduct", fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(whole))))}
	opener := openerFor(runtime.GOOS, os.Getenv)
	if opener == nil || !term.IsTerminal(int(os.Stderr.Fd())) {
		return folder
	}
	opened := 0
	folder.Open = func(path string) {
		if opened++; opened <= maxOpened {
			// The path has been printed, so a failure loses nothing; and nobody waits for a browser.
			if command := exec.Command(opener[0], append(opener[1:], path)...); command.Start() == nil {
				_ = command.Process.Release()
			}
		}
	}
	return folder
}

// openerFor returns the command that opens a file on the user's desktop, or nil if there is none.
func openerFor(system string, getenv func(string) string) []string {
	switch {
	case system == "windows":
		return []string{"rundll32", "url.dll,FileProtocolHandler"}
	case system == "darwin" && getenv("SSH_CONNECTION") == "":
		return []string{"open"}
	case getenv("DISPLAY") != "" || getenv("WAYLAND_DISPLAY") != "":
		return []string{"xdg-open"}
	}
	return nil
}
