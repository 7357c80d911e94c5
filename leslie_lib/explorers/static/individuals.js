// Individuals as dots, in one row for each class, with the first class lowest.

const penHeight = (mark) => (mark.labels.length > 4 ? 42 : 53);
const pensHeight = (mark) => mark.labels.length * penHeight(mark) + 2;

/** Places for dots, as large as lets `room` of them into each row. */
function pens(mark, { width, height }, room) {
  const row = penHeight(mark), left = width > 400 ? 96 : 74, length = width - left - 4;
  let lines = 1, pitch;
  do pitch = Math.min((row - 8) / lines, 17);
  while (Math.floor(length / pitch) * lines < room && ++lines);
  const across = Math.floor(length / pitch), floor = (i) => height - 2 - i * row;
  return { row, left, floor, radius: 0.39 * pitch,
    place: (i, k) => [left + ((k % across) + 0.5) * pitch, floor(i) - 5 - (Math.floor(k / across) + 0.5) * pitch] };
}

/** Each row's ground, name and count, which comes as text. */
const penLabels = (mark, { row, left, floor }, { width }, counts) => mark.labels.flatMap((label, i) => {
  const lines = wrapped(label, (left - 8) / 5.5, row > 50 ? 2 : 1), x = left / 2 - 1, y = floor(i) - row / 2 - 4 + 5 * lines.length;
  return [inked(mark.classColors[i], box(0, floor(i) - row + 2, width, floor(i) - 1, { rx: 7, class: "leslie-pen" })),
    ...lines.reverse().map((line, up) => fitted(line, x, y - 10 - 12 * up, left - 8, 12)),
    fitted(counts[i], x, y + 8, left - 16, 16, { "font-weight": 600 })];
});

const penTargets = (mark, { row, left, floor }, { width }, counts) => mark.labels.map((label, i) => ({
  at: [(left + width) / 2, floor(i) - row / 2], corners: [0, floor(i) - row, width, floor(i)], bare: true,
  lines: [label, counts[i]] }));

const penWords = (mark, counts) => `Rows of dots. ${mark.labels.map((label, i) => `${label}: ${amount(counts[i])}.`).join(" ")}`;

const tally = (mark) => mark.labels.map((_, i) => mark.classes.filter((each) => each === i).length);

/** Each individual's place, or undefined if it is not alive. */
function seats(classes, { place }) {
  const taken = [];
  return classes.map((i) => (i < 0 ? undefined : place(i, (taken[i] = (taken[i] ?? -1) + 1))));
}

KINDS.individuals = {
  height: pensHeight,
  describe: (mark) => penWords(mark, tally(mark)),
  blend: (mark, from, to, t) => ({ ...mark, motion: { from: from.classes, to: to.classes, t } }),
  draw(mark, view) {
    const { from, to, t } = mark.motion ?? { from: mark.classes, to: mark.classes, t: 1 };
    const layout = pens(mark, view, Math.max(mark.room, ...tally(mark)));
    const before = seats(from, layout), after = seats(to, layout), groups = new Map();
    for (const k of count(Math.max(from.length, to.length))) {
      const [start, end] = [before[k] ?? after[k], after[k] ?? before[k]];
      if (!start) continue;
      const key = [after[k] && (t > 0.5 || !before[k]) ? to[k] : from[k], !after[k] ? 1 - t : !before[k] ? t : 1].join();
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key).push(start.map((value, axis) => mix(value, end[axis], ease(t))));
    }
    return [...penLabels(mark, layout, view, tally(mark).map(amount)), ...[...groups].map(([key, places]) => {
      const [i, opacity] = key.split(",");
      return inked(mark.classColors[i], dots(places, layout.radius, { opacity }));
    })];
  },
  targets: (mark, view) => penTargets(mark, pens(mark, view, 1), view, tally(mark).map(amount)),
};
