// One step of a projection, told as a story: the entries of the matrix act one after another.
// First the young are born, and wait. Then each class, from the last to the first, sends on its
// survivors and loses the rest. Last, everyone closes up for the next census.

const MOST_DOTS = 600; // in a row; beyond this a dot stands for 10, 100, …
const CAPTION = 26;

/** The scenes of the story. A `flow` is an entry with its dots; `ends` is a class that is emptied. */
function story(mark) {
  const n = mark.labels.length, all = arrowsOf(mark, mark).filter(({ j }) => mark.counts[j] > 0);
  const next = count(n).map((i) => all.reduce((sum, flow) => sum + (flow.i === i ? flow.value * mark.counts[flow.j] : 0), 0));
  const unit = 10 ** Math.max(0, Math.ceil(Math.log10(Math.max(...mark.counts, ...next) / MOST_DOTS)));
  const now = mark.counts.map((value) => Math.round(value / unit));
  const scenes = all.filter(({ born }) => born).map((flow) => ({ flow }));
  for (const j of count(n).reverse().filter((k) => mark.counts[k] > 0)) {
    const own = all.filter((flow) => !flow.born && flow.j === j).reverse().map((flow) => ({ flow }));
    scenes.push(...(own.length ? own : [{}]));
    scenes.at(-1).ends = j;
  }
  // Whole dots, shared out so that each class gets its rounded total.
  const due = Array(n).fill(0), arrived = [...due], left = [...due], wait = [];
  const emptied = new Set();
  for (const { flow, ends } of scenes) {
    if (flow) {
      wait[flow.i] ??= emptied.has(flow.i) ? 0 : now[flow.i]; // arrivals stand behind those still there
      due[flow.i] += (flow.value * mark.counts[flow.j]) / unit;
      const size = Math.round(due[flow.i]) - arrived[flow.i], last = Math.max(now[flow.j] - 1, 0);
      flow.dots = count(size).map((k) => ({ to: arrived[flow.i] + k,
        from: flow.born ? Math.floor((k * now[flow.j]) / size) : Math.min(left[flow.j] + k, last) }));
      arrived[flow.i] += size;
      if (!flow.born) left[flow.j] += size;
    }
    emptied.add(ends);
  }
  const room = Math.max(...now, ...arrived.map((size, i) => size + (wait[i] ?? 0)));
  return { scenes: [...scenes, {}], now, next, left, wait, unit, room };
}

/** Which scene is playing, and how far it has got. Its dots rest at each end, to be seen. */
function moment({ motion }, scenes) {
  if (!motion) return { playing: -1, part: 0 };
  const at = Math.min(motion.t, 0.9999) * scenes.length;
  return { playing: Math.floor(at), part: calm() ? 1 : clamp(((at % 1) - 0.15) / 0.7, 0, 1) };
}

/** Each row's count as its dots stand: those of its own who are still there, and those who have come. */
function headcounts(mark, scenes) {
  const { playing, part } = moment(mark, scenes), own = [...mark.counts], come = own.map(() => 0);
  for (const { flow, ends } of scenes.slice(0, Math.max(playing + (part > 0.5), 0))) {
    if (flow) come[flow.i] += flow.value * mark.counts[flow.j];
    if (flow && !flow.born) own[flow.j] -= flow.value * mark.counts[flow.j];
    if (ends !== undefined) own[ends] = 0;
  }
  return own.map((value, i) => [value, come[i]].filter((each) => each > 0).map(amount).join(" + ") || "0");
}

function caption(mark, { flow, ends }) {
  if (!flow) return ends === undefined ? "That makes the next census" : `${mark.labels[ends]}: none survives`;
  const sum = `${rate(flow.value)}·${amount(mark.counts[flow.j])} = ${amount(flow.value * mark.counts[flow.j])}`;
  if (flow.born) return `${mark.labels[flow.j]}: ${sum} births`;
  return `${mark.labels[flow.j]}: ${sum} ${flow.i === flow.j ? "stay" : `move ${flow.i > flow.j ? "up" : "down"}`}`;
}

KINDS.census = {
  height: (mark) => pensHeight(mark) + CAPTION,
  describe: (mark) => penWords(mark, mark.counts),
  scenes: (mark) => story(mark).scenes.length,
  blend(mark, from, to, t) {
    const follows = mark === from && story(from).next.every((value, i) => Math.abs(value - to.counts[i]) <= 1e-4 * value);
    return follows ? { ...from, motion: { to, t } } : mark;
  },
  cue(mark) {
    const { scenes } = story(mark);
    return scenes[moment(mark, scenes).playing]?.flow?.key;
  },
  draw(mark, view) {
    const { scenes, now, left, wait, unit, room } = story(mark), { playing, part } = moment(mark, scenes);
    const layout = pens(mark, view, room), closing = playing === scenes.length - 1 ? ease(part) : 0;
    const later = closing ? pens(mark, view, story(mark.motion.to).room) : layout;
    const radius = mix(layout.radius, later.radius, closing), halos = [], still = [], moving = [];
    const between = (a, b, t) => a.map((value, axis) => mix(value, b[axis], t));
    scenes.forEach(({ flow, ends }, s) => {
      const done = s < playing ? 1 : s === playing ? part : 0;
      if (ends !== undefined && done < 1) {
        const lost = count(Math.max(now[ends] - left[ends], 0)).map((k) => layout.place(ends, left[ends] + k));
        still.push(inked(mark.classColors[ends], dots(lost, radius, { opacity: 1 - done })));
      }
      if (!flow) return;
      const places = flow.dots.map(({ from, to }, k) => {
        const way = ease(clamp(1.4 * done - (0.4 * k) / flow.dots.length, 0, 1)); // one after another
        const place = between(layout.place(flow.j, from), layout.place(flow.i, wait[flow.i] + to), way);
        return between(place, later.place(flow.i, to), closing);
      });
      // The halo marks who acts: the mothers, or those who will survive.
      const actors = flow.born ? count(now[flow.j]).map((k) => layout.place(flow.j, k)) : places;
      if (s >= playing) halos.push(entryGroup(flow, dots(actors, 1.45 * radius, { class: "leslie-halo" })));
      if (flow.born && !done) return;
      const waiting = flow.born ? closing < 0.5 : done > 0 && done < 1;
      moving.push(inked(waiting ? flow.color : mark.classColors[done ? flow.i : flow.j], dots(places, radius)));
    });
    const scene = scenes[playing];
    const total = `${amount(mark.counts.reduce((sum, value) => sum + value, 0))} in all${unit > 1 ? `, with a dot for every ${number(unit)}` : ""}`;
    const words = scene ? caption(mark, scene) : total, at = [view.width / 2, CAPTION / 2 - 1];
    return [...penLabels(mark, layout, view, headcounts(mark, scenes)), ...halos, ...still, ...moving,
      scene?.flow ? tile(scene.flow, words, at, Math.min(view.width - 4, 9 * words.length + 16), CAPTION - 4, view.width > 400 ? 14 : 12.5)
        : fitted(words, ...at, view.width, 14, { "font-weight": 600 })];
  },
  targets: (mark, view) => penTargets(mark, pens(mark, view, 1), view, headcounts(mark, story(mark).scenes)),
};
