// The stepper walks the same graph. The walk is kept beyond the position, so going back loses nothing.
let first = nodes[0], walk = [], position = 0, choice = 0;
const nodeAt = (i) => i === 0 ? first : nodes[walk[i - 1].to];

function goTo(i) {
  position = Math.min(Math.max(i, 0), walk.length);
  choice = Math.max(nodeAt(position).out.indexOf(walk[position]), 0);
  drawStepper();
}

function step(index = choice) {
  const edge = nodeAt(position).out[index];
  if (!edge) return;
  if (walk[position] !== edge) walk = [...walk.slice(0, position), edge];
  goTo(position + 1);
}

// run takes the chosen step and then first choices, until the end or a term that it has met.
function run() {
  const met = new Set();
  walk = walk.slice(0, position);
  for (let node = nodeAt(position), i = choice; node.out.length > 0 && !met.has(node); i = 0) {
    met.add(node);
    walk.push(node.out[i]);
    node = nodes[node.out[i].to];
  }
  goTo(walk.length);
}

function choose(by) {
  const n = nodeAt(position).out.length;
  if (n > 0) choice = (choice + by + n) % n;
  drawStepper();
}

// effect returns what a step rewrites in its source, and what is new in its target.
function effect(edge) {
  const [from, to] = [nodes[edge.from], nodes[edge.to]];
  const before = readTerm(from.label);
  const redex = from.custom ? undefined : partAt(before, edge.redex);
  const { gone, added } = differences(before, readTerm(to.label), redex);
  return { redex: redex ? [redex] : gone, added };
}

function drawStepper() {
  const node = nodeAt(position);
  const current = element("div", "", element("h2", "", position === 0 ? "Start" : `After ${position} step${position > 1 ? "s" : ""}`));
  const shown = node.out.length > 0 ? showTerm(node.label, node.custom, effect(node.out[choice]).redex, "redex")
    : showTerm(node.label, node.custom, position > 0 ? effect(walk[position - 1]).added : [], "changed");
  current.append(element("div", "card", shown, ...badges(node)));
  current.id = "current";
  const choices = node.out.map((edge, i) => {
    const to = nodes[edge.to];
    const card = button("card", () => step(i), element("div", "rule", "→ " + ruleName(edge)),
      showTerm(to.label, to.custom, effect(edge).added, "changed"));
    card.setAttribute("aria-pressed", i === choice);
    return card;
  });
  const heading = choices.length > 1 ? `${choices.length} choices` : choices.length === 1 ? "Next" : "";
  $("stage").replaceChildren(current, element("div", "", element("h2", "", heading), ...choices));

  const start = Math.max(position - 100, 0), end = Math.min(position + 100, walk.length);
  const entries = Array.from({ length: end - start + 1 }, (_, k) => {
    const i = start + k;
    const entry = button("", () => goTo(i), `${i}  `, element("span", "rule", i === 0 ? "start" : ruleName(walk[i - 1])),
      element("div", "term", squeeze(nodeAt(i).label.slice(0, 200))));
    entry.setAttribute("aria-pressed", i === position);
    return element("li", "", entry);
  });
  $("history").replaceChildren(...entries);
  entries[position - start].scrollIntoView({ block: "nearest" });
  if (choice > 0) choices[choice].scrollIntoView({ block: "nearest" });
}

// showStepper opens the stepper, at the end of a shortest walk to the node if one is given.
function showStepper(node) {
  showView("stepper");
  if (!node || node === nodeAt(position)) return goTo(position);
  // The nodes were found breadth first, so the first edge into each leads back towards a start.
  for (walk = [], first = node; !first.start; first = nodes[first.in[0].from]) walk.push(first.in[0]);
  goTo(walk.reverse().length);
}

$("show-stepper").onclick = () => showStepper(selected);
$("show-graph").onclick = () => {
  if (!$("graph").hidden) return;
  showView("graph");
  visit(nodeAt(position));
};
onKeys(() => true, { g: $("show-graph").onclick, s: $("show-stepper").onclick });
onKeys(() => !$("stepper").hidden, {
  ArrowRight: step, ArrowLeft: () => goTo(position - 1), ArrowUp: () => choose(-1), ArrowDown: () => choose(1),
  Home: () => goTo(0), End: run,
  ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8, 9].map((n) => [n, () => step(n - 1)])),
});

if (data.walk) {
  walk = data.walk.slice(1).map((to, i) => nodes[data.walk[i]].out.find((edge) => edge.to === to));
  position = walk.length;
  showStepper();
}
