// What every page has: its data, a way to make elements, keys, and the theme.
const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);

// Children that are strings become text, so nothing of a model is ever read as markup.
function element(tag, className, ...children) {
  const e = document.createElement(tag);
  e.className = className;
  e.append(...children);
  return e;
}

function button(className, action, ...children) {
  const e = element("button", className, ...children);
  e.onclick = action;
  return e;
}

function onKeys(active, actions) {
  addEventListener("keydown", (event) => {
    if (event.target.tagName === "INPUT" || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.defaultPrevented || !active() || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  });
}

$("theme").onclick = () => {
  const style = document.documentElement.style;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
};
onKeys(() => true, { t: $("theme").onclick });
