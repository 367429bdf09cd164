package suite

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/reduct-lang/reduct/internal/session"
)

type jsonReport struct {
	Passed   int        `json:"passed"`
	Failed   int        `json:"failed"`
	Files    []jsonFile `json:"files"`
	Coverage *Coverage  `json:"coverage,omitempty"`
}

type jsonFile struct {
	File     string   `json:"file"`
	Passed   int      `json:"passed"`
	Failed   int      `json:"failed"`
	Seconds  float64  `json:"seconds"`
	Seed     Seed     `json:"seed"`
	Failures []string `json:"failures"` // the positions of the failed tests
	Error    string   `json:"error,omitempty"`
	Checks   []*Check `json:"checks"`
	Stdout   string   `json:"stdout"`
	Stderr   string   `json:"stderr"`
}

// WriteJSON writes the results of a detailed suite as one object on one line. coverage may be nil.
func (results Results) WriteJSON(w io.Writer, coverage *Coverage) error {
	total := results.Total()
	report := jsonReport{Passed: total.Passed, Failed: total.Failed, Files: []jsonFile{}, Coverage: coverage}
	for _, r := range results {
		file := jsonFile{
			File: r.File, Passed: r.Tests.Passed, Failed: r.Failed(), Seconds: r.seconds(), Seed: r.Seed,
			Failures: []string{}, Checks: append([]*Check{}, r.Checks...), Stdout: r.stdout.String(), Stderr: r.stderr.String(),
		}
		for _, c := range r.cases {
			if !c.passed {
				file.Failures = append(file.Failures, c.at.String())
			}
		}
		if r.Err != nil {
			file.Error = r.Err.Error()
		}
		report.Files = append(report.Files, file)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}

func (r *Result) seconds() float64 { return float64(r.Duration.Milliseconds()) / 1000 }

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
}

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Time   float64     `xml:"time,attr"`
	Cases  []junitCase `xml:"testcase"`
	Stdout string      `xml:"system-out,omitempty"`
	Stderr string      `xml:"system-err,omitempty"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
}

type junitProblem struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// JUnit returns the results of a detailed suite as JUnit's XML: a test suite for each file, with a
// case for each test, for an error that ended the file, and in a campaign for each check.
func (s Suite) JUnit(results Results) ([]byte, error) {
	var report junitReport
	for _, r := range results {
		suite := junitSuite{Name: r.File, Time: r.seconds(), Stdout: r.stdout.String(), Stderr: r.stderr.String()}
		for _, c := range s.junitCases(r) {
			c.Class = r.File
			suite.Cases = append(suite.Cases, c)
			suite.count(c)
			report.count(c)
		}
		report.Suites = append(report.Suites, suite)
	}
	text, err := xml.MarshalIndent(report, "", "  ")
	return []byte(xml.Header + string(text) + "\n"), err
}

func (n *junitCounts) count(c junitCase) {
	if n.Tests++; c.Failure != nil {
		n.Failures++
	} else if c.Error != nil {
		n.Errors++
	}
}

func (s Suite) junitCases(r *Result) (cases []junitCase) {
	again := func(seed Seed) string {
		if !r.random {
			return ""
		}
		return "to reproduce: " + s.command(&Result{File: r.File, Seed: seed}) + "\n"
	}
	runs := map[string]int{} // of each place, since CI tells cases apart by name
	for _, c := range r.cases {
		added := junitCase{Name: c.at.String()}
		if runs[added.Name]++; runs[added.Name] > 1 {
			added.Name += fmt.Sprintf(" (%d)", runs[added.Name])
		}
		if !c.passed {
			added.Failure = &junitProblem{"the test failed", again(r.Seed)}
			if c.at.Known() {
				added.Failure.Text = c.at.Text() + "\n" + added.Failure.Text
			}
		}
		cases = append(cases, added)
	}
	for _, check := range r.Checks {
		if added := (junitCase{Name: check.At + " " + check.Form}); r.Seed.isRound() && !check.raised {
			if check.Counterexample != "" {
				added.Failure = &junitProblem{"counterexample found", check.Counterexample + "\n" + again(*check.Seed)}
			}
			cases = append(cases, added)
		}
	}
	if r.Err != nil {
		summary, _, _ := strings.Cut(r.Err.Error(), "\n")
		cases = append(cases, junitCase{Name: r.File, Error: &junitProblem{summary, session.Describe(r.Err) + again(r.Seed)}})
	}
	return cases
}
