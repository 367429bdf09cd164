package reduct_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/sessiontest"
)

var (
	codeBlock   = regexp.MustCompile("(?ms)^```.*?^```|^    [^\n]*")
	codeSpan    = regexp.MustCompile("`[^`\n]*`")
	link        = regexp.MustCompile(`\]\(([^)\s:]+)\)`) // one with a colon leaves the repository
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

func prose(t *testing.T, page string) string {
	text, err := os.ReadFile(page)
	sessiontest.Must(t, err)
	return codeBlock.ReplaceAllString(string(text), "")
}

// anchors names a page's headings as GitHub does.
func anchors(t *testing.T, page string) (names []string) {
	for _, found := range heading.FindAllStringSubmatch(prose(t, page), -1) {
		title := link.ReplaceAllString(strings.ToLower(found[1]), "")
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(title, ""), " ", "-"))
	}
	return names
}

func TestLinksInTheDocs(t *testing.T) {
	for _, page := range append(sessiontest.Files(t, "docs/*.md"), "README.md", "examples/README.md") {
		for _, found := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(prose(t, page), ""), -1) {
			target, anchor, _ := strings.Cut(found[1], "#")
			if target == "" {
				target = filepath.Base(page)
			}
			target = filepath.Join(filepath.Dir(page), target)
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !slices.Contains(anchors(t, target), anchor) {
				t.Errorf("%s: %s has no heading for #%s", page, target, anchor)
			}
		}
	}
}
