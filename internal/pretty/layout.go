package pretty

import (
	"math"
	"strings"
	"unicode/utf8"
)

// A style says how a broken list is laid out after its head:
//
//	(head inline... aligned
//	                aligned
//	  body
//	  body)
type style struct {
	inline  int // items that follow the head unbroken
	aligned int // items then stacked beside the head
	indent  int // of the body, from the opening bracket

	// Items that are bindings or clauses are broken as plain lists, whatever their heads.
	plainAligned, plainBody bool
}

func styleOf(list *block) style {
	switch list.head {
	case "lambda", "λ", "define", "define-macro", "define-syntax", "syntax-rules", "shared", "unless", "when":
		return style{aligned: 1, indent: 2, plainAligned: true}
	case "let", "let*", "letrec", "let-values", "let*-values", "letrec-values",
		"let-syntax", "letrec-syntax", "let-syntaxes", "letrec-syntaxes":
		s := style{aligned: 1, indent: 2, plainAligned: true}
		if len(list.items) > 1 && list.items[1].isSymbol {
			s.inline = 1
		}
		return s
	case "if", "set!", "set!-values":
		return style{aligned: 1, indent: 2}
	case "cond", "case-lambda":
		return style{indent: 1, plainBody: true}
	case "case", "class":
		return style{aligned: 1, indent: 2, plainBody: true}
	case "and", "or", "import", "export", "require", "require-for-syntax", "require-for-template", "provide",
		"link", "public", "private", "override", "rename", "inherit", "field", "init":
		return style{aligned: math.MaxInt32}
	case "begin", "begin0":
		return style{indent: 2}
	case "do", "letrec-syntaxes+values":
		return style{aligned: 2, indent: 2, plainAligned: true}
	case "module", "send", "instantiate":
		return style{inline: 1, aligned: 1, indent: 2}
	case "syntax-case":
		return style{inline: 1, aligned: 1, indent: 2, plainAligned: true, plainBody: true}
	case "make-object":
		return style{aligned: 1, indent: 2, plainAligned: true, plainBody: true}
	}
	return style{indent: 1}
}

type layout struct {
	out           strings.Builder
	column, width int
}

func (l *layout) put(text string) {
	l.out.WriteString(text)
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		l.column, text = 0, text[i+1:]
	}
	l.column += utf8.RuneCountInString(text)
}

// moveTo goes to a column, on a new line if this one is already past it.
func (l *layout) moveTo(column int) {
	if l.column > column {
		l.put("\n")
	}
	l.put(strings.Repeat(" ", column-l.column))
}

func (l *layout) flat(b *block) {
	l.out.WriteString(b.before)
	start := l.column
	if l.put(b.open); len(b.items) == 0 && !strings.Contains(b.open, "\n") {
		l.column = start + b.width - len(b.close)
	}
	for i, item := range b.items {
		if i > 0 && !b.joined {
			l.put(" ")
		}
		l.flat(item)
	}
	l.put(b.close)
	l.out.WriteString(b.after)
}

// place lays out a block that a number of closing brackets will follow.
func (l *layout) place(b *block, closers int, styled bool) {
	if len(b.items) == 0 || l.column+b.width+closers <= l.width {
		l.flat(b)
		return
	}
	if b.joined {
		l.placeJoined(b)
		return
	}
	s := style{indent: 1}
	if named := styleOf(b); styled && (named.indent == 0 || len(b.items) > named.inline+named.aligned) {
		s = named
	}
	l.out.WriteString(b.before)
	l.put(b.open)
	bracket, beside := l.column-1, 0
	for i, item := range b.items {
		following := 0
		if i == len(b.items)-1 && !b.apart {
			following = closers + len(b.close)
		}
		switch {
		case i == 0:
			l.place(item, following, true)
			beside = l.column + 1
		case i <= s.inline:
			l.put(" ")
			l.flat(item)
			beside = l.column + 1
		case i <= s.inline+s.aligned:
			l.moveTo(beside)
			l.place(item, following, !s.plainAligned)
		default:
			l.moveTo(bracket + s.indent)
			l.place(item, following, !s.plainBody)
		}
	}
	l.put(b.close)
	l.out.WriteString(b.after)
}

// placeJoined breaks at each soft space, and lets each part break itself.
func (l *layout) placeJoined(b *block) {
	l.out.WriteString(b.before)
	l.put(b.open)
	indent := strings.Repeat(" ", l.column+1)
	for _, item := range b.items {
		if item == softSpace {
			l.put("\n" + indent)
		} else {
			l.place(item, 0, true)
		}
	}
	l.out.WriteString(b.after)
}
