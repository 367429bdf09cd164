package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestInstalledPackageRunsAndExports(t *testing.T) {
	if _, err := exec.LookPath("dpkg"); err != nil || runtime.GOOS != "linux" {
		t.Skip("dpkg is not installed")
	}
	dist, root := t.TempDir(), t.TempDir()
	if err := (release{"..", "1.2.3"}).write(dist, []string{"linux/" + runtime.GOARCH}); err != nil {
		t.Fatal(err)
	}
	expect := func(folder, want string, command ...string) {
		t.Helper()
		cmd := exec.Command(command[0], command[1:]...)
		cmd.Dir, cmd.Env = folder, append(os.Environ(), "PATH="+os.Getenv("PATH")+":/usr/sbin:/sbin")
		if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), want) {
			t.Fatalf("%v: %v, and no %q in\n%s", command, err, want, out)
		}
	}
	deb := "reduct_1.2.3_" + runtime.GOARCH + ".deb"
	expect(dist, deb+": OK", "sha256sum", "-c", "SHA256SUMS")
	expect(dist, "/THIRD-PARTY-LICENSES", "tar", "-tzf", "reduct_1.2.3_linux_"+runtime.GOARCH+".tar.gz")

	if err := os.MkdirAll(filepath.Join(root, "var/lib/dpkg"), 0o755); err != nil {
		t.Fatal(err)
	}
	expect(dist, "", "dpkg", "--force-not-root", "--root="+root, "--log="+filepath.Join(root, "log"), "--install", deb)
	reduct, model := filepath.Join(root, "usr/bin/reduct"), "usr/share/doc/reduct/examples/arithmetic.rkt"
	expect(root, "1.2.3", reduct, "--version")
	expect(root, " passed, 0 failed", reduct, "test", model)
	expect(root, " 0 assumptions", reduct, "coq", model, "-o", "export")
	expect(root, "Makefile", "ls", "export")
	expect(root, "__start_reduct", "cat", "usr/share/bash-completion/completions/reduct")
}

func TestZipArchive(t *testing.T) {
	data, err := zipArchive(under("top", []file{{name: "reduct.exe", data: []byte("binary"), executable: true}}))
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := fs.ReadFile(archive, "top/reduct.exe"); string(got) != "binary" {
		t.Errorf("got %q, %v", got, err)
	}
}
