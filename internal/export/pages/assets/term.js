// Terms arrive as text that is already laid out. They are read again here to be compared and marked.
const keywords = new Set(data.keywords);
const tokenPattern = /"(?:\\.|[^"\\])*"|#\\.[^\s()]*|#?\(|\)|,@|['`,]|(?:\|[^|]*\||[^\s()"])+/gsu;
const freshSuffix = /«(\d+)»/g;

// readTerm returns a tree of {start, end, items} for lists and {start, end, atom} for the rest.
function readTerm(text) {
  const root = { start: 0, end: text.length, items: [] };
  const open = [root];
  for (const { 0: token, index: start } of text.matchAll(tokenPattern)) {
    const end = start + token.length;
    const parent = open.at(-1);
    const quotes = /^(,@|['`,])$/.test(token);
    if (quotes || token === "(" || token === "#(") {
      open.push({ start, end: text.length, quotes, items: quotes ? [{ start, end, atom: token }] : [] });
      parent.items.push(open.at(-1));
      continue;
    }
    if (token === ")" && parent !== root) open.pop().end = end;
    else parent.items.push({ start, end, atom: token.replace(freshSuffix, "") });
    while (open.at(-1).quotes) open.pop().end = end;
  }
  return root.items.length === 1 ? root.items[0] : root;
}

// Renaming a binder does not count as a change.
function sameTerm(a, b) {
  if (!a.items || !b.items) return a.atom === b.atom;
  return a.items.length === b.items.length && a.items.every((item, i) => sameTerm(item, b.items[i]));
}

const partAt = (tree, path) => path?.reduce((part, i) => part?.items?.[i], tree);

// differences returns the parts of a that are gone and those of b that are new. The redex, if it
// is known, has been replaced as a whole.
function differences(a, b, redex, found = { gone: [], added: [] }) {
  if (sameTerm(a, b)) return found;
  if (a !== redex && a.items && b.items) {
    const [xs, ys] = [a.items, b.items];
    const shorter = Math.min(xs.length, ys.length);
    let front = 0, back = 0;
    while (front < shorter && sameTerm(xs[front], ys[front])) front++;
    while (front + back < shorter && sameTerm(xs.at(-1 - back), ys.at(-1 - back))) back++;
    if (xs.length === ys.length) {
      for (let i = front; i < shorter - back; i++) differences(xs[i], ys[i], redex, found);
      return found;
    }
    if (front + back > 0 && ys.length > front + back) {
      found.gone.push(...xs.slice(front, xs.length - back));
      found.added.push(...ys.slice(front, ys.length - back));
      return found;
    }
  }
  found.gone.push(a);
  found.added.push(b);
  return found;
}

function appendColored(parent, text) {
  for (const piece of text.split(/([()]+|\s+|«\d+»)/)) {
    if (/^[()]/.test(piece)) parent.append(element("span", "paren", piece));
    else if (/^«\d+»$/.test(piece)) parent.append(element("sub", "", piece.slice(1, -1)));
    else parent.append(keywords.has(piece) ? element("span", "keyword", piece) : piece);
  }
  return parent;
}

// showTerm returns an element for a text, with some of its parts, in order, marked as kind.
function showTerm(text, custom, parts = [], kind = "") {
  const add = custom ? (parent, piece) => (parent.append(piece), parent) : appendColored;
  const shown = element("pre", "term");
  let done = 0;
  for (const { start, end } of parts) {
    add(shown, text.slice(done, start));
    for (const line of text.slice(start, end).split(/(\n *)/)) shown.append(line[0] === "\n" ? line : add(element("mark", kind), line));
    done = end;
  }
  return add(shown, text.slice(done));
}
