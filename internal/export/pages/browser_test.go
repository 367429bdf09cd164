package pages

import (
	"context"
	"fmt"
	"html"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// harness runs a script in a page, as its user would act, and reports to the page around it.
const harness = `<script>
const press = (key, target = document.body) => target.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
const texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.textContent).join("|");
const count = (selector) => document.querySelectorAll(selector).length;
const search = (text) => { $("search").value = text; $("search").dispatchEvent(new Event("input")); };
const expect = (got, want) => { if (got !== want) throw new Error("got " + got + ", want " + want); };
let outcome = "ok";
try { %s } catch (error) { outcome = error.stack; }
parent.document.getElementById("results").append("[%s: " + outcome + "]");
</script>`

func fork() *Graph {
	g := graphOf([]string{"(+ (+ 1 2) (f (f x)))", "(+ 3 (f (f x)))", "(+ (+ 1 2) (g y))", "(+ 3 (g y))"},
		Edge{From: 0, To: 1, Rule: "add", Redex: []int{1}}, Edge{From: 0, To: 2, Rule: "call", Redex: []int{2}},
		Edge{From: 1, To: 3, Rule: "call", Redex: []int{2}}, Edge{From: 2, To: 3, Rule: "add"})
	g.Nodes[3].Kind = Stuck
	return g
}

// One browser serves all the cases, each in a frame, since starting it takes most of the time.
func TestInBrowser(t *testing.T) {
	browser, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	seeded := fork()
	seeded.Walk = []int{0, 2}
	proofs := &Derivations{Roots: []int{0, 1}, Inferences: []Inference{
		{Conclusion: "(even 2)", Rule: "succ", Premises: []int{1}}, {Conclusion: "(odd 1)", Rule: hostile, Premises: []int{2}}, {Conclusion: "(even 0)"},
	}}
	cases := map[string]struct {
		page   []byte
		script string
	}{
		"graph": {fork().HTML(), `
			expect(texts(".edge text"), "add|call|call|add");
			const place = () => nodes[0].shape.getBoundingClientRect(), before = place();
			canvas.dispatchEvent(new PointerEvent("pointerdown", { clientX: 5, clientY: 5 }));
			dispatchEvent(new PointerEvent("pointermove", { clientX: 55, clientY: 5 }));
			dispatchEvent(new PointerEvent("pointerup"));
			expect(Math.round(place().x - before.x), 50);
			canvas.dispatchEvent(new WheelEvent("wheel", { deltaY: -200 }));
			expect(place().width > before.width * 1.2, true);
			search("(g y)"); expect(count(".node.match"), 2);
			search("stuck"); press("Enter", $("search"));
			expect(texts("#details .term"), "(+ 3 (g y))");
			press("s"); expect(texts("#history .rule"), "start|add|call");
			const paper = () => getComputedStyle(document.body).backgroundColor, first = paper();
			press("t"); expect(paper() === first, false);`},
		"stepper": {seeded.HTML(), `
			expect(texts("#current .term"), "(+ (+ 1 2) (g y))");
			expect(texts("#stage .redex"), "(+ 1 2)");
			press("ArrowLeft");
			expect(texts("#stage .changed"), "3|(g y)");
			expect(texts("#stage .redex"), "(f (f x))");
			press("ArrowDown"); expect(texts("#stage .redex"), "(+ 1 2)");
			press("ArrowRight"); expect(texts("#current .term"), "(+ 3 (f (f x)))");
			press("Home"); press("End"); expect(texts("#current .badge"), "stuck");`},
		"large": {lattice(15).HTML(), `
			expect(count(".node"), 3375);
			search("(7 7 7)"); press("Enter", $("search"));
			expect(texts(".node.selected:not(.away)"), "(7 7 7)");
			expect(count(".node:not(.away)") < 300, true);
			press("0"); expect(count(".away"), 0);`},
		"derivations": {proofs.HTML("even"), `
			expect(texts(".conclusion"), "(even 0)|(odd 1)|(even 2)");
			document.querySelectorAll(".conclusion")[1].click();
			expect(texts(".conclusion"), "(odd 1)|(even 2)");
			press("ArrowRight"); expect(texts(".conclusion"), "(even 0)|(odd 1)");
			expect(count("img"), 0);`},
		"hostile": {hostileGraph().HTML(), `
			select(nodes[0]); press("s"); press("End");
			expect(count("img"), 0); expect(document.title.startsWith("</scr" + "ipt><img"), true);`},
	}
	frames := `<!DOCTYPE html><meta charset="utf-8"><pre id="results"></pre>`
	for name, c := range cases {
		frames += `<iframe width="1000" height="700" srcdoc="` + html.EscapeString(string(c.page)+fmt.Sprintf(harness, c.script, name)) + `"></iframe>`
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "frames.html")
	if err := os.WriteFile(path, []byte(frames), 0o644); err != nil {
		t.Fatal(err)
	}
	args := strings.Fields("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --dump-dom")
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, browser, append(args, "--user-data-dir="+filepath.Join(dir, "profile"), (&url.URL{Scheme: "file", Path: path}).String())...).Output()
	if err != nil {
		t.Fatal(err)
	}
	results, _, _ := strings.Cut(string(dom), "</pre>")
	for name := range cases {
		if !strings.Contains(results, "["+name+": ok]") {
			t.Errorf("%s failed in\n%s", name, results)
		}
	}
}
