// Inference trees. The premises of a rule become elements only when they are unfolded.
const inferences = data.inferences;
let which = data.first;

// unfolded picks the inferences nearest to the root, up to a number of premises in all.
// Browsers give up on elements that are nested some hundreds deep.
function unfolded(budget) {
  const open = new Set();
  let level = [data.roots[which]];
  for (let depth = 0; depth < 100 && level.length > 0; depth++) {
    const above = level.flatMap((i) => inferences[i].premises ?? []);
    if ((budget -= above.length) < 0 && depth > 0) break;
    for (const i of level) open.add(i);
    level = above;
  }
  return open;
}

function showInference(index, open) {
  const { conclusion, custom, rule } = inferences[index], premises = inferences[index].premises ?? [];
  const above = element("div", "premises");
  const bar = button("conclusion", () => {
    const before = bar.getBoundingClientRect();
    open.has(index) ? open.delete(index) : open.add(index);
    fill();
    const after = bar.getBoundingClientRect();
    $("proof").scrollBy(after.left + after.width / 2 - before.left - before.width / 2, after.top - before.top);
  }, showTerm(conclusion, custom));
  function fill() {
    above.replaceChildren(...open.has(index) ? premises.map((i) => showInference(i, open)) : ["⋮"]);
    bar.setAttribute("aria-expanded", open.has(index));
  }
  bar.disabled = premises.length === 0;
  if (!bar.disabled) fill();
  return element("div", "inference", above, bar, element("span", "rule", rule));
}

function showDerivation(open = unfolded(60)) {
  $("which").textContent = `${which + 1} of ${data.roots.length}`;
  const proof = $("proof");
  proof.replaceChildren(showInference(data.roots[which], open));
  const tree = proof.firstChild;
  tree.style.zoom = Math.min(Math.max((proof.clientWidth - 90) / tree.offsetWidth, 0.7), 1.3);
  proof.scrollTo((proof.scrollWidth - proof.clientWidth) / 2, proof.scrollHeight);
}

const turn = (by) => () => {
  which = (which + by + data.roots.length) % data.roots.length;
  showDerivation();
};
$("previous").onclick = turn(-1);
$("next").onclick = turn(1);
$("fold").onclick = () => showDerivation(new Set());
$("unfold").onclick = () => showDerivation(unfolded(5000));
$("choose").hidden = data.roots.length < 2;
onKeys(() => data.roots.length > 1, { ArrowLeft: turn(-1), ArrowRight: turn(1) });
showDerivation();
