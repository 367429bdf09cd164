package vm

// How the machine's own values print.

import (
	"github.com/reduct-lang/reduct/internal/term"
)

func procedureText(name string) string {
	if name == "" {
		return "#<procedure>"
	}
	return "#<procedure:" + name + ">"
}

func (c *Closure) String() string    { return procedureText(c.code.printedName()) }
func (p *Primitive) String() string  { return procedureText(p.Name) }
func (p *Parameter) String() string  { return procedureText(p.Name) }
func (t *StructType) String() string { return "#<struct-type:" + t.Name + ">" }
func (p *Property) String() string   { return "#<struct-type-property:" + p.Name + ">" }
func (t *PromptTag) String() string {
	if t.Name == "" {
		return "#<continuation-prompt-tag>"
	}
	return "#<continuation-prompt-tag:" + t.Name + ">"
}

func (*Marks) String() string            { return "#<continuation-mark-set>" }
func (*Parameterization) String() string { return "#<parameterization>" }

// PropPrintQuotable holds 'never if a structure with PropCustomWrite cannot be printed inside a quotation.
var PropPrintQuotable = &Property{Name: "prop:custom-print-quotable"}

// Shape implements term.Compound. A type with PropCustomWrite must have its Machine set.
func (s *Struct) Shape() term.Shape {
	t := s.Type
	if writer, owner := t.Property(PropCustomWrite); writer != nil {
		shape := term.Shape{Custom: func(mode term.Mode, sink term.Sink) {
			m := owner.Machine
			m.Call(m.Builtin("custom-write"), writer, s, int(mode), sink)
		}}
		switch quotable, _ := t.Property(PropPrintQuotable); quotable {
		case term.Intern("never"):
			shape.Constructor = t.Name
		case term.Intern("always"):
			shape.Quotable = true
		case term.Intern("maybe"):
			shape.Constructor, shape.Quotable = t.Name, true
		}
		return shape
	}
	parts, anyVisible := s.visibleFields()
	if !anyVisible {
		text := "#<" + t.Name + ">"
		if signature, ok := SignatureOf(s); ok {
			text = procedureText(signature.Name)
		}
		return term.Shape{Text: func(term.Mode) string { return text }}
	}
	shape := term.Shape{Open: "#(struct:" + t.Name, Spaced: true, Close: ")", Parts: parts, Constructor: t.Name}
	if t.Prefab {
		shape.Open, shape.Quotable = "#s("+term.Write(t.PrefabKey()), true
	}
	return shape
}

// hiddenFields stands in print for the fields of opaque types.
type hiddenFields struct{}

func (hiddenFields) String() string { return "..." }

func (s *Struct) visibleFields() (fields []Value, anyVisible bool) {
	if s.Type.visible {
		return s.Fields, true
	}
	for _, t := range s.Type.lineage {
		if t.Transparent || t.Prefab {
			fields, anyVisible = append(fields, s.Fields[t.Offset():t.size]...), true
		} else if len(fields) == 0 || fields[len(fields)-1] != (hiddenFields{}) {
			fields = append(fields, hiddenFields{})
		}
	}
	return fields, anyVisible
}
