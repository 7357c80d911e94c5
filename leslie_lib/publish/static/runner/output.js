// Put a run's output where the stored output was. Nothing that Python sends is taken as markup.
const LeslieOutput = (() => {
  "use strict";
  const { html } = LeslieExplorer;

  /** A new table with the text of the old one's cells. The parser loads and runs nothing. */
  function table(markup, text) {
    const copy = (old, ...children) => html(old.localName, {
      class: [...old.classList].filter((name) => name.startsWith("leslie-")).join(" "),
      ...(/^(row|col)$/.test(old.scope) && { scope: old.scope }),
    }, ...children);
    const found = new DOMParser().parseFromString(markup, "text/html").querySelector("table");
    if (!found) return html("pre", {}, text);
    const row = (old) => copy(old, ...[...old.cells].map((cell) => copy(cell, cell.textContent)));
    const parts = [found.tHead, ...found.tBodies, found.tFoot].filter(Boolean);
    return copy(found, ...parts.map((part) => copy(part, ...[...part.rows].map(row))));
  }

  function element({ kind, text, data }, alt) {
    if (kind === "picture") {
      const [src, dark] = data.split(" ").map((png) => `data:image/png;base64,${png}`);
      return html("img", { src, "data-dark": dark, alt });
    }
    if (kind === "explorer") return html("div", { class: "leslie-mount leslie-mounted" });
    if (kind === "table") return html("div", { class: "output text_html", tabindex: 0 }, table(data, text));
    if (kind === "note") return html("p", { class: "runner-status" }, text);
    return html("div", { class: `output stream runner-${kind}` }, html("div", { class: "highlight" }, html("pre", { tabindex: 0 }, text)));
  }

  /** The output of one cell. The stored output stays until there is something to replace it. */
  function of(cell) {
    const stored = cell.querySelector(".cell_output"), area = stored ?? html("div", { class: "cell_output docutils container" });
    const figure = area.querySelector("figure"), caption = figure?.querySelector("figcaption");
    const alt = area.querySelector("img")?.alt;
    let original = null, outdated = false, edited = false, last = null, drawn = false;

    function clear() {
      original ??= [area, figure].filter(Boolean).map((box) => [box, [...box.childNodes]]);
      figure?.replaceChildren(caption ?? "");
      area.replaceChildren(figure ?? "");
      [outdated, last, drawn] = [false, null, false];
    }

    function add(piece) {
      if (outdated) clear();
      if (!area.isConnected) cell.append(area);
      if (last?.dataset.output === piece.kind && /^(text|warning)$/.test(piece.kind)) {
        last.querySelector("pre").firstChild.appendData(piece.text);
        return;
      }
      last = element(piece, (!edited && alt) || "A figure drawn by the code above.");
      last.dataset.output = piece.kind;
      if (piece.data) last.dataset.text = piece.text;
      const picture = /^(picture|explorer)$/.test(piece.kind);
      if (!figure || (drawn && !picture)) area.append(last);
      else if (picture) figure.insertBefore(last, caption);
      else figure.before(last);
      drawn ||= picture;
      LeslieFigures.follow(area);
      if (piece.kind === "explorer") LeslieExplorer.mount(last, piece.data);
    }

    return {
      add,
      begin(isEdited) { [outdated, edited] = [true, isEdited]; },
      end() {
        if (outdated) clear();
        if (!stored && !last) area.remove();
      },
      restore() {
        for (const [box, children] of original ?? []) box.replaceChildren(...children);
        if (!stored) area.remove();
        [original, outdated] = [null, true];
      },
    };
  }

  return { of };
})();
