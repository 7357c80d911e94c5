// The life-cycle graph. Births arch above the row of classes; survival runs along it or below it.
// The mark is { kind: "lifecycle", labels, survival, births, colors }, with each matrix as one
// list, row by row. Without `births`, `survival` is the whole matrix, and is drawn in grey.

/** The arrows for the nonzero entries of `parts`. `side` is −1 above the row, 0 along it, 1 below. */
function arrowsOf(mark, parts) {
  const n = mark.labels.length;
  return ["survival", "births"].flatMap((part) => count(n * n).filter((k) => parts[part]?.[k]).map((k) => {
    const i = Math.floor(k / n), j = k % n, born = part === "births";
    const side = born || (!parts.births && i < j) ? -1 : i === j + 1 ? 0 : 1;
    const color = mark.colors[born ? "fecundity" : parts.births ? "survival" : "guide"];
    return { ...entryOf(mark, i, j), value: parts[part][k], color, born, side };
  }));
}

function cycleLayout(mark, width) {
  const n = mark.labels.length, gap = Math.min(width / n, 130), radius = clamp(0.2 * gap, 7, 19);
  const size = clamp(gap / 4.2, 8.5, 13), step = Math.min(n > 3 ? 20 : 27, 130 / n);
  const tight = gap - 2 * radius < 32; // then the rates of the straight arrows go under the row
  const rise = ({ i, j }) => (i === j ? radius + 22 : radius + (n > 3 ? 6 : -4) + step * Math.abs(i - j));
  const reach = (side) => Math.max(radius, ...arrowsOf(mark, mark.ever ?? mark)
    .filter((arrow) => arrow.side === side).map((arrow) => rise(arrow) + (arrow.i === arrow.j ? 15 : 8)));
  const broken = (room) => mark.labels.map((label, k) => (label === String(k + 1) ? [] : wrapped(label, room / 6.2, 3)));
  const tiers = 6 * longest(broken(gap).flat()).length > gap ? 2 : 1; // crowded names stand high and low in turn
  const names = broken(tiers * gap), depth = 13 * Math.max(...names.map((lines) => lines.length));
  const y = reach(-1) + 6, floor = y + Math.max(reach(1), tight ? radius + 12 : 0) + 12;
  return { gap, tight, radius, size, rise, names, tiers, depth, y, floor, x: (k) => width / 2 + (k - (n - 1) / 2) * gap,
    height: Math.ceil(floor + tiers * depth) };
}

/** The classes' names, all in one size. */
function cycleNames({ names, tiers, depth, gap, floor, x }, width) {
  const room = tiers * gap - 5, size = clamp(room / (0.6 * longest(names.flat()).length), 8, 12);
  return names.flatMap((lines, k) => lines.map((line, row) => {
    const half = Math.min(0.3 * size * line.length, room / 2);
    return fitted(line, clamp(x(k), half, width - half), floor + (k % tiers) * depth + 13 * row, room, size, { class: "leslie-tick" });
  }));
}

/** An arrow's path, its tip and the direction there, and the place of its rate. */
function route(arrow, { x, y, gap, tight, radius, rise }) {
  const { side } = arrow, from = x(arrow.j), to = x(arrow.i), way = Math.sign(to - from), top = y + side * rise(arrow);
  if (!side) {
    return { d: `M${from + radius},${y}H${to - radius - 6}`, tip: [to - radius - 1, y], angle: 0,
      label: [(from + to) / 2, tight ? y + radius + 6 : y - 11], room: tight ? gap - 3 : gap - 2 * radius - 2 };
  }
  // Long arrows leave and arrive more steeply, so that their heads do not pile up.
  const lean = way ? 1.05 / (0.4 + 0.6 * Math.abs(arrow.i - arrow.j)) ** 0.9 : 0.5;
  const rim = (centre, toward, r) => [centre + toward * r * Math.sin(lean), y + side * r * Math.cos(lean)];
  const start = rim(from, way || 1, radius), tip = rim(to, -way || -1, radius + 1), end = rim(to, -way || -1, radius + 7);
  const level = (8 * top - start[1] - end[1]) / 6; // of the control points, for the curve to reach `top`
  const out = Math.min(Math.abs(level - start[1]) * Math.tan(lean), way ? Math.abs(to - from) / 4 : 20);
  const first = [start[0] + (way || 1) * out, level], second = [end[0] - (way || 1) * out, level];
  return { d: `M${start.map(tenth)}C${[...first, ...second, ...end].map(tenth)}`, tip,
    angle: Math.atan2(tip[1] - end[1], tip[0] - end[0]), label: [(from + to) / 2, way ? top : top + side * 9],
    room: way ? 80 : gap - 3 };
}

KINDS.lifecycle = {
  height: (mark, width) => cycleLayout(mark, width).height,
  blend: (mark) => mark,
  describe: (mark) => `Life cycle. ${arrowsOf(mark, mark).map(({ i, j, value, born }) =>
    `${born ? "Births from" : "From"} ${mark.labels[j]} to ${mark.labels[i]}: ${rate(value)}.`).join(" ")}`,
  draw(mark, { width }) {
    const layout = cycleLayout(mark, width), { x, y, radius, size } = layout;
    const arrows = arrowsOf(mark, mark).map((arrow) => ({ ...arrow, ...route(arrow, layout) }));
    return [
      ...arrows.map((arrow) => entryGroup(arrow, stroke({}, arrow.d, 10, { class: "leslie-halo" }),
        stroke({ dashed: arrow.born }, arrow.d, 2), arrowhead(...arrow.tip, arrow.angle, clamp(0.55 * radius, 7, 10)))),
      // An arch breaks round its rate, since a dash close by would read as a minus.
      ...arrows.filter(({ side, i, j }) => side && i !== j).map(({ value, label: [a, b] }) => {
        const half = (CHARACTER * size * rate(value).length) / 2 + 0.5 * size;
        return box(a - half, b - 4, a + half, b + 5, { class: "leslie-gap" });
      }),
      ...mark.labels.flatMap((_, k) => [
        inked((mark.labels.length < 8 && mark.classColors?.[k]) || mark.colors.guide, svg("circle", { class: "leslie-node", cx: x(k), cy: y, r: radius })),
        fitted(String(k + 1), x(k), y, 2 * radius, size, { "font-weight": 600 })]),
      ...cycleNames(layout, width),
      // A rate that has no room is found by pointing at its arrow.
      ...arrows.filter((arrow) => CHARACTER * 8 * rate(arrow.value).length < arrow.room).map((arrow) =>
        entryGroup(arrow, fitted(rate(arrow.value), ...arrow.label, arrow.room, size, { class: "leslie-rate" }))),
    ];
  },
  targets(mark, { width }) {
    const layout = cycleLayout(mark, width);
    return arrowsOf(mark, mark).map((arrow) => entryTarget(mark, arrow, route(arrow, layout).label));
  },
};
