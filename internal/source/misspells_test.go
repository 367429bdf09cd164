package source

import "testing"

func TestMisspells(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"lookpu", "lookup"}: true, {"smal?", "small?"}: true, {"substitue", "substitute"}: true,
		{"straight", "strength"}: false, {"pair", "part"}: false,
	} {
		if got := Misspells(pair[0], pair[1]); got != want {
			t.Errorf("%v: got %v", pair, got)
		}
	}
}
