package main

import (
	"bufio"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"reduct": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "interrupted": interrupted},
	})
}

// status N COMMAND... runs a command that must exit with status N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := err.(*exec.ExitError)
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("the status is %d, not %s", got, args[0])
	}
}

// interrupted COMMAND... presses Ctrl-C once the command has printed a line.
func interrupted(ts *testscript.TestScript, _ bool, args []string) {
	command := exec.Command(args[0], args[1:]...)
	command.Dir, command.Stderr = ts.MkAbs("."), ts.Stderr()
	out, err := command.StdoutPipe()
	ts.Check(err)
	ts.Check(command.Start())
	_, err = bufio.NewReader(out).ReadString('\n')
	ts.Check(err)
	ts.Check(command.Process.Signal(os.Interrupt))
	if err := command.Wait(); command.ProcessState.ExitCode() != statusInterrupted {
		ts.Fatalf("after an interrupt: %v", err)
	}
}

func TestByteSize(t *testing.T) {
	for text, want := range map[string]byteSize{
		"500M": 500 << 20, "1.5GB": 3 << 29, "2gib": 2 << 30, "4 G": 4 << 30, "2048k": 2 << 20, "1048576": 1 << 20,
		"": 0, "500": 0, "G": 0, "-1G": 0, "1GG": 0, "1IB": 0, "NaN": 0, "1e30T": 0,
	} {
		var got byteSize
		if err := got.Set(text); got != want || (err == nil) != (want != 0) {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}
