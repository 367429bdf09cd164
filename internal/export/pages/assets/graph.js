// The graph view. The drawing is finished; this moves it, searches it and describes its nodes.
const { nodes, edges } = data;
const canvas = $("canvas"), scene = $("scene");
const shapes = [...scene.children]; // the edges, then the nodes
for (const node of nodes) Object.assign(node, { shape: shapes[edges.length + node.id], out: [], in: [] });
edges.forEach((edge, i) => {
  edge.shape = shapes[i];
  nodes[edge.from].out.push(edge);
  nodes[edge.to].in.push(edge);
});

const ruleName = (edge) => edge.rule || "unnamed rule";
const badges = (node) => [node.caption, node.error].filter(Boolean).map((text) => element("div", "", element("span", "badge " + node.tone, text)));

function boxOf(node) {
  const { e: x, f: y } = node.shape.transform.baseVal[0].matrix;
  const { width, height } = node.shape.firstChild;
  return { x, y, w: width.baseVal.value, h: height.baseVal.value };
}

// A browser is slow to paint thousands of texts, so those too small to read or out of sight are hidden.
const large = nodes.length > 300;
const readable = 0.3;
const view = { x: 0, y: 0, scale: 1 };
for (const node of nodes) node.extent = node.box = boxOf(node);
for (const edge of edges) {
  const [a, b] = [nodes[edge.from].box, nodes[edge.to].box];
  const y = Math.min(a.y, b.y);
  const xs = [a.x, b.x, a.x + a.w, b.x + b.w];
  for (const [, x] of edge.shape.firstChild.getAttribute("d").matchAll(/C(?:\S+ ){4}(\S+)/g)) xs.push(+x);
  const x = xs.reduce((p, q) => Math.min(p, q));
  edge.extent = { x, y, w: xs.reduce((p, q) => Math.max(p, q)) - x, h: Math.max(a.y + a.h, b.y + b.h) - y };
}

function moveTo(x, y, scale) {
  Object.assign(view, { x, y, scale });
  if (large) {
    const slack = 200, right = canvas.clientWidth + slack, bottom = canvas.clientHeight + slack;
    for (const { shape, extent: e } of [...nodes, ...edges]) {
      const [left, top] = [x + e.x * scale, y + e.y * scale];
      shape.classList.toggle("away", left > right || top > bottom || left + e.w * scale < -slack || top + e.h * scale < -slack);
    }
    scene.classList.toggle("far", scale < readable);
  }
  scene.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
}

const fitting = () => Math.min(canvas.clientWidth / data.width, canvas.clientHeight / data.height, 1.5);

function fit() {
  const scale = fitting();
  moveTo((canvas.clientWidth - data.width * scale) / 2, (canvas.clientHeight - data.height * scale) / 2, scale);
}

function zoom(factor, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2) {
  const scale = Math.min(Math.max(view.scale * factor, fitting() / 2), 6);
  moveTo(x - (x - view.x) * scale / view.scale, y - (y - view.y) * scale / view.scale, scale);
}

function centre({ box }, height = 0.5) {
  const scale = Math.max(view.scale, 0.9);
  const y = Math.max(canvas.clientHeight * height - box.h * scale / 2, 24);
  moveTo(canvas.clientWidth / 2 - (box.x + box.w / 2) * scale, y - box.y * scale, scale);
}

let selected = null;
function select(node) {
  selected = node;
  for (const shape of scene.querySelectorAll(".selected")) shape.classList.remove("selected");
  $("details").hidden = !node;
  if (!node) return;
  for (const { shape } of [node, ...node.in, ...node.out]) shape.classList.add("selected");
  const list = (title, steps, end) => steps.length === 0 ? [] : [element("h2", "", title), ...steps.slice(0, 50).map((edge) =>
    button("", () => visit(nodes[edge[end]]), element("span", "rule", ruleName(edge)), " ", nodes[edge[end]].label.slice(0, 200)))];
  $("details").replaceChildren(showTerm(node.label, node.custom), ...badges(node),
    ...list("Steps to", node.out, "to"), ...list("Comes from", node.in, "from"),
    button("", () => showStepper(node), "Step from here"));
}

function visit(node) {
  select(node);
  centre(node);
}

let matches = [], matchIndex = -1;
const squeeze = (text) => text.replace(/\s+/g, " ");
$("search").oninput = () => {
  const query = squeeze($("search").value).trim();
  const has = (text) => query !== "" && text.includes(query);
  for (const edge of edges) edge.shape.classList.toggle("match", has(edge.rule));
  matches = nodes.filter((node) => {
    const found = has(node.term) || has(node.caption) || has(node.custom ? squeeze(node.label) : "");
    node.shape.classList.toggle("match", found);
    return found || node.out.some((edge) => has(edge.rule));
  });
  matchIndex = -1;
  scene.classList.toggle("searching", query !== "");
  $("found").textContent = query && `${matches.length} found`;
};
$("search").onkeydown = (event) => {
  if (event.key === "Escape") $("search").blur();
  if (event.key !== "Enter" || matches.length === 0) return;
  matchIndex = (event.shiftKey ? Math.max(matchIndex, 0) + matches.length - 1 : matchIndex + 1) % matches.length;
  $("found").textContent = `${matchIndex + 1} of ${matches.length}`;
  visit(matches[matchIndex]);
};

canvas.onpointerdown = (down) => {
  const from = { ...view };
  let dragged = false;
  const move = (event) => {
    const [dx, dy] = [event.clientX - down.clientX, event.clientY - down.clientY];
    dragged ||= Math.hypot(dx, dy) > 4;
    if (dragged) moveTo(from.x + dx, from.y + dy, view.scale);
  };
  addEventListener("pointermove", move);
  addEventListener("pointerup", () => {
    removeEventListener("pointermove", move);
    if (!dragged) select(nodes.find((node) => node.shape.contains(down.target)));
  }, { once: true });
};
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1), { left, top } = canvas.getBoundingClientRect();
  zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), event.clientX - left, event.clientY - top);
}, { passive: false });

const pan = (dx, dy) => () => moveTo(view.x + dx, view.y + dy, view.scale);
$("zoom-in").onclick = () => zoom(1.4);
$("zoom-out").onclick = () => zoom(1 / 1.4);
$("fit").onclick = fit;
onKeys(() => !$("graph").hidden, {
  "+": $("zoom-in").onclick, "=": $("zoom-in").onclick, "-": $("zoom-out").onclick, 0: fit,
  "/": () => $("search").focus(), Escape: () => select(null),
  ArrowLeft: pan(80, 0), ArrowRight: pan(-80, 0), ArrowUp: pan(0, 80), ArrowDown: pan(0, -80),
});

function showView(name) {
  for (const id of ["graph", "stepper"]) {
    $(id).hidden = id !== name;
    $("show-" + id).setAttribute("aria-pressed", id === name);
  }
  $("finder").hidden = name !== "graph";
}

showView("graph");
if (fitting() >= 0.5) fit();
else centre(nodes[0], 0);
