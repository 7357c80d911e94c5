// A panel's axes: their ticks, and the scales from data to the units of the SVG.

const TICK_SIZE = 11.5, TICK_CHARACTER = CHARACTER * TICK_SIZE;

function ticks(limits, log) {
  const [low, high] = [Math.min(...limits), Math.max(...limits)].map(log ? Math.log10 : Number);
  if (log && high - low < 1) return ticks(limits, false);
  const rough = (high - low) / 6, unit = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(unit * [1, 2, 5, 10].find((factor) => factor * unit >= rough * 0.999), log ? 1 : 0);
  const result = [];
  for (let k = Math.ceil(low / step - 1e-9); k * step <= high + step * 1e-9; k++) {
    result.push(log ? 10 ** (k * step) : k * step);
    if (result.length > 12) break; // limits too close for doubles to count between them
  }
  const between = log && high - low < 2.5 ? [0.2, 0.5, 2, 5] : [];
  const extra = result.flatMap((at) => between.map((factor) => Number((at * factor).toPrecision(1))));
  return [...new Set([...result, ...extra])]
    .filter((at) => !log || (at >= 0.999 * 10 ** low && at <= 1.001 * 10 ** high))
    .sort((a, b) => a - b).map((at) => [at, number(at)]);
}

function scale(limits, from, to, log) {
  const warp = log ? (value) => Math.log10(Math.max(value, 1e-300)) : Number;
  const [low, high] = limits.map(warp);
  return (value) => tenth(clamp(mix(from, to, (warp(value) - low) / (high - low)), -1e5, 1e5));
}

const longest = (texts) => texts.reduce((best, text) => (text.length > best.length ? text : best), "");

/** Every tick, or every second or third…, so that neighbours are at least `gap` apart. */
function thinned(all, place, gap) {
  const every = count(all.length).find((k) => k &&
    all.every(([at], i) => i % k || i < k || Math.abs(place(at) - place(all[i - k][0])) >= gap)) ?? all.length;
  return all.filter((_, i) => i % every === 0);
}

/** Bars stand at whole numbers, so their axis has no ticks between. */
function ticksOf(panel, axis) {
  if (panel[`${axis}ticks`]) return panel[`${axis}ticks`];
  const all = ticks(panel[`${axis}lim`], panel[`${axis}log`]);
  const counted = panel.marks.some((mark) => mark.kind === "bars" &&
    Boolean(mark.horizontal) === (axis === "y") && mark[axis].every(Number.isInteger));
  return counted ? all.filter(([at]) => Number.isInteger(at)) : all;
}

const spans = (panel) => [panel.xlim, panel.ylim].map(([a, b]) => Math.abs(b - a));

/** The height that suits a panel's axes, at this width. */
function axesHeight(panel, width) {
  const [across, up] = spans(panel);
  const wanted = panel.equal ? ((width - 60) * up) / across + 48 : 13 * (panel.yticks?.length ?? 0) + 56;
  return Math.round(clamp(wanted, 240, 330));
}

/** The scales and edges of a panel, and its axes as an element. */
function frame(panel, width, height) {
  const xticks = ticksOf(panel, "x"), yticks = ticksOf(panel, "y");
  // Ticks that follow a slider get a fixed margin, so that the panel does not shake.
  const characters = Math.max(longest(yticks.map(([, name]) => name)).length, panel.moving?.ylim ? 6 : 1);
  const margin = Math.min((TICK_CHARACTER + 0.7) * characters, 132);
  let left = 26 + margin, right = width - 14, top = 10;
  // Names are never left out: a reader could not guess them, as she can numbers.
  const named = xticks.length <= 12 && xticks.some(([, name]) => /\p{L}/u.test(name));
  const slot = (right - left) / xticks.length - 3;
  const names = xticks.map(([, name]) => wrapped(name, slot / TICK_CHARACTER, named ? 2 : 1));
  const bottom = height - 39 - (names.some((lines) => lines.length > 1) ? 11 : 0);
  if (panel.equal) {
    const [across, up] = spans(panel);
    const unit = Math.min((right - left) / across, (bottom - top) / up);
    left += (right - left - unit * across) / 2;
    right = left + unit * across;
    top = bottom - unit * up;
  }
  const x = scale(panel.xlim, left, right, panel.xlog), y = scale(panel.ylim, bottom, top, panel.ylog);
  const inside = (place, from, to) => ([at]) => place(at) > from - 1 && place(at) < to + 1;
  const across = (named ? xticks : thinned(xticks, x, TICK_CHARACTER * longest(names.flat()).length + 4))
    .filter(inside(x, left, right));
  const up = thinned(yticks, y, 11.5).filter(inside(y, top, bottom));
  const lying = panel.marks.some((mark) => mark.horizontal);
  const grid = (lying || panel.equal ? across.map(([at]) => `M${x(at)},${top}V${bottom}`).join("") : "") +
    (lying ? "" : up.map(([at]) => `M${left},${y(at)}H${right}`).join(""));
  const rooted = panel.marks.some(({ kind }) => kind === "bars" || kind === "arrow");
  const zero = ((lying || panel.equal) && inside(x, left, right)([0]) ? `M${x(0)},${top}V${bottom}` : "") +
    (!lying && inside(y, top, bottom)([0]) ? `M${left},${y(0)}H${right}` : "");
  const tick = { class: "leslie-tick" };
  const axes = svg("g", { class: "leslie-axes" },
    svg("path", { class: "leslie-grid", d: grid }),
    svg("path", { d: `M${left},${top}V${bottom}H${right}${rooted ? zero : ""}` +
      across.map(([at]) => `M${x(at)},${bottom}v4`).join("") + up.map(([at]) => `M${left},${y(at)}h-4`).join("") }),
    ...across.flatMap((each) => names[xticks.indexOf(each)].map((line, k) =>
      fitted(line, x(each[0]), bottom + 13 + 11 * k, named ? slot + 3 : width, TICK_SIZE, tick))),
    ...up.map(([at, name]) => fitted(name, left - 7, y(at), 131, TICK_SIZE, { ...tick, "text-anchor": "end" })),
    fitted(panel.xlabel ?? "", (left + right) / 2, height - 9, 2 * width - left - right),
    fitted(panel.ylabel ?? "", 0, 0, height, 12,
      { transform: `translate(${left - margin - 18},${(top + bottom) / 2}) rotate(-90)` }));
  return { x, y, left, right, top, bottom, width, height, axes };
}
