// Building elements. Text reaches the page only as text nodes, never as markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function button(attributes, action, ...children) {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", action);
  return element;
}

/** A group whose `currentColor` is this colour, made lighter on a dark page. */
const inked = (color, ...children) =>
  svg("g", color ? { class: "leslie-ink", style: `--ink:${color}` } : {}, ...children);

/** Gives a node these children. An equal one that it has stays, and need not be laid out again. */
function renew(node, children) {
  const old = [...node.children];
  if (old.length !== children.length) node.replaceChildren(...children);
  else children.forEach((child, k) => child.isEqualNode(old[k]) || old[k].replaceWith(child));
}

/** Sets a node's text, leaving it alone if nothing changed, so that it is not announced again. */
function say(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

const CHARACTER = 0.56; // the width of an average character, as a part of the font's size

/** Centred text, made smaller and then cut short if it is wider than `room`. */
function fitted(text, x, y, room, size = 12, attributes = {}) {
  const small = Math.max(Math.min(size, room / (CHARACTER * text.length)), Math.min(size, 8));
  const most = Math.max(2, Math.floor(room / (CHARACTER * small) + 0.01));
  return svg("text", { x, y, dy: "0.35em", "text-anchor": "middle", "font-size": small, ...attributes },
    text.length > most ? `${text.slice(0, most - 1)}…` : text);
}

/** Text broken at spaces and hyphens into lines of about `most` characters. */
function wrapped(text, most, mostLines) {
  const lines = [];
  for (const word of text.match(/[^ -]*[ -]|[^ -]+/g) ?? []) {
    const fits = lines.length && (lines.at(-1) + word).trim().length <= most;
    if (fits || lines.length === mostLines) lines[lines.length - 1] += word;
    else lines.push(word);
  }
  return lines.map((line) => line.trim());
}

/** Many dots as one element, which is far quicker to lay out than a circle for each. */
const dots = (places, radius, attributes = {}) => svg("path", {
  d: places.map(([x, y]) => `M${tenth(x)},${tenth(y)}h0`).join(""), fill: "none",
  stroke: "currentColor", "stroke-width": 2 * radius, "stroke-linecap": "round", ...attributes });

// JupyterLab would otherwise take the arrow keys, to move between cells.
const OWN_KEYS = { "data-lm-suppress-shortcuts": "true" };

const REDUCED_MOTION = matchMedia("(prefers-reduced-motion: reduce)"), calm = () => REDUCED_MOTION.matches;
