// A panel: its title, its legend, and an SVG in which only the marks that changed are redrawn.

const NARROW = 340, WIDE = 700; // the widths of a panel's SVG; panels.css too changes over at 520 pixels

const diagramOf = (scene) => scene.marks.find((mark) => KINDS[mark.kind].height);
const sameNumbers = (a, b) => a && b && !a.motion && !b.motion && a.fields?.every((name) => a[name] === b[name]);

function heightOf(scene, width) {
  const diagram = diagramOf(scene);
  return diagram ? KINDS[diagram.kind].height(diagram, width) : axesHeight(scene, width);
}

function description(scene) {
  const diagram = diagramOf(scene);
  const content = !diagram ? `${scene.ylabel || "y"} against ${scene.xlabel || "x"}` : KINDS[diagram.kind].describe(diagram);
  return [scene.title, content].filter(Boolean).join(": ");
}

/** A panel that shows `first`. A scene is a panel of the table whose marks hold their own arrays. */
function makePanel(first, light, narrowHeight = heightOf(first, NARROW)) {
  const heights = { [NARROW]: narrowHeight, [WIDE]: first.wide && heightOf(first, WIDE) };
  // A nested SVG clips to the axes, and needs no id that two explorers could share.
  const layers = first.marks.map(() => svg("g")), ghosts = svg("g", { class: "leslie-ghost" });
  const clip = svg("svg", { role: "none" }, ...layers, ghosts);
  const plot = svg("svg", { class: "leslie-plot", role: "img", tabindex: 0 }, svg("g"), clip);
  const style = `--narrow:${NARROW}/${narrowHeight};--wide:${WIDE}/${heights[WIDE] || 1}`;
  const area = html("div", { class: "leslie-area", ...OWN_KEYS }, html("div", { class: "leslie-stage", style }, plot));
  const classes = ["leslie-panel", first.wide && "leslie-wide", diagramOf(first) && "leslie-diagram"];
  const element = html("div", { class: classes.filter(Boolean).join(" ") },
    html("div", { class: "leslie-title" }, first.title ?? ""), legend(first), area);
  const panel = { element, area, plot, show, watchers: [] };
  let width = first.wide && innerWidth > 600 ? WIDE : NARROW, opening, changedBefore;

  function reframe(scene) {
    const height = heights[width];
    const view = diagramOf(scene) ? { width, height, left: 0, right: width, top: 0, bottom: height, axes: svg("g") } : frame(scene, width, height);
    const window = { x: view.left - 7, y: view.top - 8, width: view.right - view.left + 15, height: view.bottom - view.top + 15 };
    fill(clip, { ...window, viewBox: Object.values(window).join(" ") }, []);
    plot.setAttribute("viewBox", `0 0 ${width} ${height}`);
    plot.firstChild.replaceWith(view.axes);
    return view;
  }

  /** Draws a scene, over the ghost of whatever differs in the scene `start`. */
  function show(scene, start = opening) {
    const before = panel.scene, moved = panel.view?.width !== width || `${[scene.xlim, scene.ylim]}` !== `${[before.xlim, before.ylim]}`;
    if (moved) panel.view = reframe(scene);
    scene.marks.forEach((mark, k) => {
      if (!moved && sameNumbers(mark, before.marks[k])) return;
      renew(layers[k], KINDS[mark.kind].draw(mark, panel.view, scene));
    });
    const changed = start?.ghost ? start.marks.filter((mark, k) => KINDS[mark.kind].ghost && !sameNumbers(mark, scene.marks[k])) : [];
    const which = changed.map((mark) => start.marks.indexOf(mark)).join();
    if (moved || which !== changedBefore) ghosts.replaceChildren(...changed.flatMap((mark) => KINDS[mark.kind].ghost(mark, panel.view, start)));
    [panel.scene, panel.haunted, opening, changedBefore] = [scene, ghosts.hasChildNodes(), start, which];
    plot.setAttribute("aria-label", description(scene));
    for (const watcher of panel.watchers) watcher();
  }

  show(first);
  panel.watchers.push(inspector(panel, light));
  if (first.wide) {
    new ResizeObserver(([{ contentRect }]) => {
      if (!contentRect.height) return;
      width = contentRect.width > 520 ? WIDE : NARROW;
      if (width !== panel.view.width) show(panel.scene);
    }).observe(area);
  }
  return panel;
}

/** Lights up everything in `root` that stands for this entry of the matrix. */
function lightEntry(root, entry) {
  for (const node of root.querySelectorAll("[data-entry]")) node.classList.toggle("leslie-lit", node.dataset.entry === entry);
}

/** One panel that never changes, as a new element. */
function drawPanel(scene) {
  const { element } = makePanel(scene, (entry) => lightEntry(element, entry));
  return element;
}
