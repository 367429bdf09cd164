package main

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
)

const decideData = "../../internal/library/decide/testdata/"

// invoke runs a command in this process.
func invoke(t *testing.T, args ...string) (stdout, stderr string, status int) {
	var out, errors bytes.Buffer
	root := newRoot(&app{})
	root.SetArgs(args)
	root.SetOut(&out)
	root.SetErr(&errors)
	status = statusOf(root.ExecuteContext(t.Context()))
	return out.String(), errors.String(), status
}

func TestCheckCommand(t *testing.T) {
	if out, errors, status := invoke(t, "check", decideData+"check/tidy.rkt"); out+errors != "" || status != statusOK {
		t.Errorf("a tidy model gave status %d and %q", status, out+errors)
	}
	if _, _, status := invoke(t, "check", "absent.rkt"); status != statusUsage {
		t.Errorf("an absent file gave status %d", status)
	}
	slips := decideData + "check/slips.rkt"
	if out, errors, status := invoke(t, "check", slips); out != "" || !strings.HasPrefix(errors, slips+":8:2: empty-nonterminal: ") || status != statusFailed {
		t.Errorf("got status %d, output %q and errors %q", status, out, errors)
	}
	out, errors, status := invoke(t, "check", "--json", slips)
	lines := strings.Split(strings.TrimSpace(out), "\n")
	if errors != "" || status != statusFailed || len(lines) != 5 {
		t.Fatalf("got status %d, output %q and errors %q", status, out, errors)
	}
	var finding map[string]any
	if err := json.Unmarshal([]byte(lines[1]), &finding); err != nil {
		t.Fatal(err)
	}
	for field, want := range map[string]any{
		"file": slips, "line": 13.0, "column": 2.0, "kind": "missing-case", "name": "size", "witness": "(size (fst a))",
	} {
		if finding[field] != want {
			t.Errorf("%s is %v, want %v", field, finding[field], want)
		}
	}
}

func TestWhyCommand(t *testing.T) {
	for _, c := range []struct {
		expression, says string
		status           int
	}{
		{"(redex-match? L e (term (if 1 2)))", "has 3 elements, but (if e e e) needs 4", statusOK},
		{"(redex-match? L e 1)", "fails: the value is #t", statusOK},
		{"(car 1)", "", statusFailed},
	} {
		if out, _, status := invoke(t, "why", decideData+"why/model.rkt", c.expression); !strings.Contains(out, c.says) || status != c.status {
			t.Errorf("%s gave status %d and %q", c.expression, status, out)
		}
	}
}
