package pages

// The layout is Sugiyama's, from top to bottom. Terms lie in the even layers. An edge has a cell
// of its own in each layer that it crosses, and the first holds its label, so that nothing can
// overlap. Cells are ordered within layers by barycentres, and then moved towards their neighbours
// by isotonic regression. Every pass is linear but for sorting.

import (
	"cmp"
	"math"
	"slices"
)

type size struct{ w, h float64 }

type point struct{ x, y float64 }

// A cell is a term, a label, or a place where an edge passes. x and y are its centre.
type cell struct {
	size
	point
	extra    float64 // room kept free on its right
	layer    int
	up, down []*cell
}

// A link is an edge to lay out.
type link struct {
	from, to int
	label    size
}

// A route is the way of an edge, from the top down.
type route struct {
	cells    []*cell // both ends included; nil for a loop
	reversed bool    // the arrow points up
}

type layout struct {
	size
	nodes   []*cell
	routes  []route
	layers  [][]*cell
	heights []float64 // of the layers
}

const (
	margin        = 24.0
	cellGap       = 22.0
	layerGap      = 17.0
	loopWidth     = 30.0
	maxLabelLayer = 160.0
	sweeps        = 8
	// maxCells bounds the work on graphs with many long edges, which then go straight to their ends.
	maxCells = 200_000
)

func layOut(nodes []size, links []link) *layout {
	l := &layout{routes: make([]route, len(links))}
	ranks := l.rank(len(nodes), links)
	for i, s := range nodes {
		l.nodes = append(l.nodes, l.add(s, 2*ranks[i]))
	}
	spans := 0
	for _, e := range links {
		spans += 2 * max(ranks[e.to]-ranks[e.from], ranks[e.from]-ranks[e.to])
	}
	for i, e := range links {
		if e.from == e.to {
			l.nodes[e.from].extra += loopWidth + e.label.w
			continue
		}
		top, bottom := l.nodes[e.from], l.nodes[e.to]
		if l.routes[i].reversed {
			top, bottom = bottom, top
		}
		cells := []*cell{top, l.add(e.label, top.layer+1)}
		for layer := top.layer + 2; layer < bottom.layer && spans <= maxCells; layer++ {
			cells = append(cells, l.add(size{}, layer))
		}
		cells = append(cells, bottom)
		for j, c := range cells[1:] {
			c.up, cells[j].down = append(c.up, cells[j]), append(cells[j].down, c)
		}
		l.routes[i].cells = cells
	}
	l.order()
	l.spread()
	l.frame()
	return l
}

func (l *layout) add(s size, layer int) *cell {
	for len(l.layers) <= layer {
		l.layers = append(l.layers, nil)
	}
	c := &cell{size: s, layer: layer}
	l.layers[layer] = append(l.layers[layer], c)
	return c
}

// rank reverses the edges that close cycles, and gives each node the length of the longest path to it.
func (l *layout) rank(n int, links []link) []int {
	leaving := make([][]int, n)
	for i, e := range links {
		leaving[e.from] = append(leaving[e.from], i)
	}
	next, seen, open := make([]int, n), make([]bool, n), make([]bool, n)
	var finished []int
	for root := range n {
		if seen[root] {
			continue
		}
		for stack := []int{root}; len(stack) > 0; {
			v := stack[len(stack)-1]
			seen[v], open[v] = true, true
			if next[v] == len(leaving[v]) {
				stack, finished, open[v] = stack[:len(stack)-1], append(finished, v), false
				continue
			}
			i := leaving[v][next[v]]
			next[v]++
			if to := links[i].to; !seen[to] {
				stack = append(stack, to)
			} else {
				l.routes[i].reversed = open[to]
			}
		}
	}
	// A reversed edge runs beside a path of the search, so it constrains nothing more.
	ranks := make([]int, n)
	for _, v := range slices.Backward(finished) {
		for _, i := range leaving[v] {
			if to := links[i].to; !l.routes[i].reversed {
				ranks[to] = max(ranks[to], ranks[v]+1)
			}
		}
	}
	return ranks
}

// centre returns the mean position of some cells, or of c if there are none.
func (c *cell) centre(groups ...[]*cell) float64 {
	sum, n := 0.0, 0
	for _, group := range groups {
		for _, other := range group {
			sum, n = sum+other.x, n+1
		}
	}
	if n == 0 {
		return c.x
	}
	return sum / float64(n)
}

// sweep visits the layers downwards and then upwards, with the side that it has just seen.
func (l *layout) sweep(visit func(layer []*cell, behind func(*cell) []*cell)) {
	for _, layer := range l.layers {
		visit(layer, func(c *cell) []*cell { return c.up })
	}
	for _, layer := range slices.Backward(l.layers) {
		visit(layer, func(c *cell) []*cell { return c.down })
	}
}

// order reduces crossings. Meanwhile x is a cell's place in its layer, from 0 to 1.
func (l *layout) order() {
	for range sweeps {
		l.sweep(func(layer []*cell, behind func(*cell) []*cell) {
			for _, c := range layer {
				c.x = c.centre(behind(c))
			}
			slices.SortStableFunc(layer, func(a, b *cell) int { return cmp.Compare(a.x, b.x) })
			for i, c := range layer {
				c.x = (float64(i) + 0.5) / float64(len(layer))
			}
		})
	}
}

func (l *layout) spread() {
	for range sweeps / 2 {
		l.sweep(func(layer []*cell, behind func(*cell) []*cell) {
			settle(layer, func(c *cell) float64 { return c.centre(behind(c)) })
		})
	}
	for range sweeps {
		l.sweep(func(layer []*cell, _ func(*cell) []*cell) {
			settle(layer, func(c *cell) float64 { return c.centre(c.up, c.down) })
		})
	}
}

// settle moves the cells of a layer as near to their targets as their order and widths allow, in
// the sense of least squares. Cells that would collide are pooled and move as one.
func settle(layer []*cell, target func(*cell) float64) {
	type pool struct{ sum, n float64 }
	var pools []pool
	packed := make([]float64, len(layer))
	for i, c := range layer {
		if i > 0 {
			packed[i] = packed[i-1] + (layer[i-1].w+c.w)/2 + layer[i-1].extra + cellGap
		}
		p := pool{target(c) - packed[i], 1}
		for last := len(pools) - 1; last >= 0 && pools[last].sum/pools[last].n > p.sum/p.n; last-- {
			p, pools = pool{p.sum + pools[last].sum, p.n + pools[last].n}, pools[:last]
		}
		pools = append(pools, p)
	}
	i := 0
	for _, p := range pools {
		for range int(p.n) {
			layer[i].x = packed[i] + p.sum/p.n
			i++
		}
	}
}

// frame stacks the layers, and moves the drawing to the origin.
func (l *layout) frame() {
	all := slices.Concat(l.layers...)
	left := 0.0
	for i, c := range all {
		if edge := c.x - c.w/2; i == 0 || edge < left {
			left = edge
		}
	}
	l.h = margin
	for _, layer := range l.layers {
		height := 0.0
		for _, c := range layer {
			height = max(height, c.h)
			if c.layer%2 == 1 { // edges that go far sideways need more room to be told apart
				height = max(height, min(math.Abs(c.up[0].x-c.down[0].x)/8, maxLabelLayer))
			}
		}
		l.heights = append(l.heights, height)
	}
	for i, layer := range l.layers {
		height := l.heights[i]
		for _, c := range layer {
			c.point = point{c.x - left + margin, l.h + height/2}
			l.w = max(l.w, c.x+c.w/2+c.extra)
		}
		l.h += height + layerGap
	}
	l.w, l.h = l.w+margin, l.h-layerGap+margin
}

// port returns where the edge towards one of c's neighbours on a side meets c.
func (c *cell) port(side []*cell, neighbour *cell) float64 {
	before := 0
	for _, other := range side {
		if other.x < neighbour.x {
			before++
		}
	}
	n := float64(len(side))
	return c.x + (float64(before)-(n-1)/2)*min(26, (c.w-12)/n)
}

// A corner is a point on an edge, with the edge's slope dx/dy there.
type corner struct {
	point
	slope float64
}

// corners returns the points of a route in the direction of its arrow. It runs straight down
// between terms, and bends among the labels.
func (l *layout) corners(r route) []corner {
	var points []corner
	var labels []int // their indices in points
	for i, c := range r.cells {
		x, top, bottom := c.x, c.y-l.heights[c.layer]/2, c.y+l.heights[c.layer]/2
		switch {
		case i == 0:
			x, top = c.port(c.down, r.cells[1]), c.y+c.h/2
		case i == len(r.cells)-1:
			x, bottom = c.port(c.up, r.cells[i-1]), c.y-c.h/2
		case c.layer%2 == 1:
			labels, points = append(labels, len(points)), append(points, corner{point: c.point})
			continue
		}
		points = append(points, corner{point: point{x, top}})
		if bottom > top {
			points = append(points, corner{point: point{x, bottom}})
		}
	}
	slope := func(a, b corner) float64 { return (b.x - a.x) / (b.y - a.y) }
	for _, i := range labels {
		if before, after := slope(points[i-1], points[i]), slope(points[i], points[i+1]); before*after > 0 {
			points[i].slope = math.Copysign(min(math.Abs(before+after)*0.8, 2*math.Abs(before), 2*math.Abs(after)), before)
		}
	}
	if r.reversed {
		slices.Reverse(points)
	}
	return points
}
