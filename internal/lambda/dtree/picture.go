package dtree

import (
	"fmt"
	"strings"
)

// Labels gives the user's words for what a tree knows only by number.
type Labels struct {
	Const     func(Head) string
	Rule      func(rule int) string
	Condition func(rule, condition int) string
}

// A Picture is a symbol's trees, one for each arity, ready to be written as DOT or SVG.
// It shows swaps and stores as nodes of their own. $n is the term in slot n.
type Picture struct {
	boxes  []box // the first is the symbol
	arrows []arrow
}

type box struct {
	text  string
	style style
}

type style uint8

const (
	question style = iota
	control
	outcome
)

type arrow struct {
	from, to int
	text     string
}

// maxBoxes is far more than can be read, and stops an exponential tree from being built.
const maxBoxes = 5000

// maxLabel keeps a large right-hand side from stretching the picture.
const maxLabel = 60

// Draw builds the trees of a symbol's patterns, as far as a picture can show them.
func Draw(symbol string, patterns []*Pattern, labels Labels) *Picture {
	d := &drawing{Labels: labels, drawn: map[*Node]int{}}
	top := d.box(symbol, outcome)
	for _, arity := range Arities(patterns) {
		text := fmt.Sprintf("%d arguments", arity)
		if arity == 1 {
			text = "1 argument"
		}
		d.queue = append(d.queue, branch{top, text, &New(patterns, arity).Root})
	}
	cut := map[int]bool{}
	for i := 0; i < len(d.queue); i++ {
		switch b := d.queue[i]; {
		case len(d.boxes) < maxBoxes:
			d.arrow(b.from, d.node(b.edge.Node()), b.text)
		case !cut[b.from]:
			cut[b.from] = true
			d.arrow(b.from, d.box("… not drawn", control), "")
		}
	}
	return &d.Picture
}

type drawing struct {
	Picture
	Labels
	drawn map[*Node]int
	queue []branch
}

type branch struct {
	from int
	text string
	edge *Edge
}

func (d *drawing) box(text string, s style) int {
	d.boxes = append(d.boxes, box{shorten(text), s})
	return len(d.boxes) - 1
}

func (d *drawing) arrow(from, to int, text string) {
	d.arrows = append(d.arrows, arrow{from, to, shorten(text)})
}

func shorten(text string) string {
	text = strings.Join(strings.Fields(text), " ")
	if runes := []rune(text); len(runes) > maxLabel {
		return string(runes[:maxLabel]) + "…"
	}
	return text
}

// node draws n, queues its branches, and returns the box at which it is entered.
func (d *drawing) node(n *Node) int {
	if entry, ok := d.drawn[n]; ok {
		return entry
	}
	entry := len(d.boxes)
	d.drawn[n] = entry
	switch n.Kind {
	case Fail:
		d.box("fail", control)
	case Leaf:
		d.box(d.Rule(n.Rule), outcome)
	case Switch:
		if n.Swap > 0 {
			d.arrow(d.box(fmt.Sprintf("swap %d", n.Swap), control), entry+1, "")
		}
		d.cases(n, d.box(fmt.Sprintf("switch $%d", n.Slot), question))
	default:
		d.box(d.test(n), question)
		d.queue = append(d.queue, branch{entry, "yes", &n.Then}, branch{entry, "no", &n.Else})
	}
	return entry
}

func (d *drawing) cases(n *Node, from int) {
	for _, c := range n.Cases {
		b, stored := branch{from: from, edge: c.Edge}, Slot(c.Arity)
		if slot, bound := c.Head.Variable(); bound {
			b.text = fmt.Sprintf("$%d/%d", slot, c.Arity)
		} else if c.Head == Abstraction {
			b.text, stored = fmt.Sprintf("λ$%d", n.Store+1), 1
		} else {
			b.text = fmt.Sprintf("%s/%d", d.Const(c.Head), c.Arity)
		}
		if stored > 0 && len(d.boxes) < maxBoxes {
			text := fmt.Sprintf("store $%d", n.Store)
			if stored > 1 {
				text += fmt.Sprintf("–$%d", n.Store+stored-1)
			}
			store := d.box(text, control)
			d.arrow(from, store, b.text)
			b.from, b.text = store, ""
		}
		d.queue = append(d.queue, b)
	}
	d.queue = append(d.queue, branch{from, "else", &n.Else})
}

func (d *drawing) test(n *Node) string {
	switch n.Kind {
	case Closed:
		return fmt.Sprintf("$%d free of %s?", n.A.Slot, slotList(n.A.Bound))
	case Convertible:
		return fmt.Sprintf("%s ≡ %s?", n.A, n.B)
	case Condition:
		return d.Condition(n.Rule, n.Condition) + "?"
	}
	return fmt.Sprintf("rule %d modulo AC?", n.Rule+1)
}

// String writes an occurrence as a picture shows it.
func (o Occurrence) String() string {
	if len(o.Bound) == 0 {
		return fmt.Sprintf("$%d", o.Slot)
	}
	return fmt.Sprintf("λ%s. $%d", slotList(o.Bound), o.Slot)
}

func slotList(slots []Slot) string {
	names := make([]string, len(slots))
	for i, slot := range slots {
		names[i] = fmt.Sprintf("$%d", slot)
	}
	return strings.Join(names, " ")
}
