package source

import "iter"

// Nearest returns the candidate that name most likely misspells, or "" if none is close.
// Ties go to the alphabetically first, so the order of the candidates does not matter.
func Nearest(name string, candidates iter.Seq[string]) string {
	typed := []rune(name)
	best, bestDistance := "", (len(typed)+2)/3
	for candidate := range candidates {
		d := editDistance(typed, []rune(candidate))
		if d == 0 || d >= len(typed) {
			continue
		}
		if d < bestDistance || d == bestDistance && (best == "" || candidate < best) {
			best, bestDistance = candidate, d
		}
	}
	return best
}

// Misspells reports whether name is so near meant that it is unlikely to be another word. It is
// stricter than Nearest, for uses where a wrong guess is a false alarm and not only a poor hint.
func Misspells(name, meant string) bool {
	typed := []rune(name)
	return editDistance(typed, []rune(meant)) <= 1+len(typed)/6
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
