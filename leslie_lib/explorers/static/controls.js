// The controls: a track for a slider of numbers, and a row of buttons for one of words.
// Each is { row, show(stop) }.

const MOST_BUTTONS = 24;

const ICONS = {
  play: "M4,2L14,8L4,14Z", pause: "M3,2h4v12H3ZM9,2h4v12H9Z",
  back: "M3,3h2v10H3ZM13,3v10L6,8Z", forward: "M11,3h2v10h-2ZM3,3v10L10,8Z",
  reset: "M8,2a6,6 0 1 1 -5.9,7h1.6a4.4,4.4 0 1 0 1.2,-4.1L7,7H2V2l1.8,1.8A6,6 0 0 1 8,2Z",
  screen: "M2,2h5v1.6H3.6V7H2ZM9,2h5v5h-1.6V3.6H9ZM2,9h1.6v3.4H7V14H2ZM12.4,9H14v5H9v-1.6h3.4Z",
};
const glyph = (name) => svg("svg", { viewBox: "0 0 16 16", class: "leslie-glyph", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));

function track(slider, choose) {
  const last = slider.values.length - 1;
  const input = html("input", { type: "range", min: 0, max: last, step: 1, name: slider.name, "aria-label": slider.label });
  // The widest caption sets the width, so that the track never moves under the hand.
  const value = html("span", { class: "leslie-value", "aria-hidden": "true", style: `min-width:${longest(slider.captions).length}ch` });
  input.addEventListener("input", () => choose(Number(input.value), false));
  return {
    row: html("div", { class: "leslie-control" }, html("span", { class: "leslie-label" }, slider.label), input, value),
    show(stop) {
      input.value = stop;
      input.setAttribute("aria-valuetext", slider.captions[stop]);
      input.style.setProperty("--filled", stop / last);
      say(value, typeof slider.start === "string" ? slider.captions[stop] : slider.captions[stop].replace(/^-/, "−"));
    },
  };
}

function choices(slider, choose) {
  const buttons = slider.captions.map((text, stop) => button({}, () => choose(stop, true), text));
  const group = html("div", { class: "leslie-choices", role: "group", "aria-label": slider.label }, ...buttons);
  group.addEventListener("keydown", (event) => {
    const now = buttons.indexOf(event.target), last = buttons.length - 1;
    const stop = { ArrowLeft: now - 1, ArrowUp: now - 1, ArrowRight: now + 1, ArrowDown: now + 1, Home: 0, End: last }[event.key];
    if (stop === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    choose(clamp(stop, 0, last), true);
    buttons[clamp(stop, 0, last)].focus();
  });
  return {
    row: html("div", { class: "leslie-control" }, html("span", { class: "leslie-label" }, slider.label), group),
    show: (stop) => buttons.forEach((each, k) => fill(each, { "aria-pressed": k === stop, tabindex: k === stop ? 0 : -1 }, [])),
  };
}

/** `choose(stop, jumped)` hears of the reader's choice. */
const makeControl = (slider, choose) =>
  (typeof slider.start === "string" && slider.values.length <= MOST_BUTTONS && !slider.play ? choices : track)(slider, choose);

/** A button that fills the screen with `root`, and enlarges `body` to fit it. */
function fullScreenButton(root, body) {
  const words = html("span", {}, "Full screen"), full = () => root.matches(":fullscreen");
  const fit = () => {
    say(words, full() ? "Leave full screen" : "Full screen");
    body.style.scale = full() ? 0.97 * Math.min(root.clientWidth / body.offsetWidth, root.clientHeight / body.offsetHeight) : "";
  };
  const watcher = new ResizeObserver(fit);
  root.addEventListener("fullscreenchange", () => {
    watcher[full() ? "observe" : "unobserve"](root);
    fit();
  });
  return button({ hidden: document.fullscreenEnabled ? undefined : "" },
    () => (full() ? document.exitFullscreen() : root.requestFullscreen()), glyph("screen"), words);
}
