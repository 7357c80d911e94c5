// Playing, pausing and stepping through the stops of one slider.

/** Calls `step` with the milliseconds since the last frame, until it returns false or is stopped. */
function animate(step) {
  let before = performance.now(), request = requestAnimationFrame(function tick() {
    const now = performance.now(), passed = Math.min(now - before, 250); // a hidden tab has no frames
    before = now;
    request = requestAnimationFrame(tick);
    if (step(passed) === false) cancelAnimationFrame(request);
  });
  return () => cancelAnimationFrame(request);
}

/** The buttons for slider `s`. */
function makePlayer(s, explorer) {
  const { play: pace, values } = explorer.table.sliders[s], last = values.length - 1;
  const here = () => explorer.stops()[s], at = (stop) => explorer.stops().with(s, stop);
  let stop, goal, part = 0; // how to stop playing, the stop to play to, and the way made to the next
  const show = (reached) => explorer.advance(at(reached), part && at(reached + 1), part);

  /** The milliseconds for a stop. A story is told slowly at first, and faster once it is known. */
  function duration() {
    const scenes = explorer.storyLength();
    if (pace !== true) return Math.max(1000 * pace, calm() ? 200 : 0);
    if (scenes) return scenes * Math.max(1100 * 0.6 ** here(), goal === last && !calm() ? 350 : 700);
    return clamp(8000 / last, calm() ? 200 : 30, 700);
  }

  function label() {
    toggle.replaceChildren(glyph(stop ? "pause" : "play"), stop ? "Pause" : "Play");
    explorer.hush(Boolean(stop));
  }
  /** A story waits at the end of its scene, where the dots rest. Anything else rests on a stored state. */
  function pause(rewind = !explorer.storyLength()) {
    const playing = stop;
    stop?.();
    stop = undefined;
    if (part && (rewind || playing)) {
      part = rewind ? 0 : (Math.floor(part * explorer.storyLength()) + 0.9) / explorer.storyLength();
      show(here());
    }
    label();
  }
  function run(until) {
    stop?.();
    goal = until;
    stop = animate((passed) => {
      part += passed / duration();
      const reached = Math.min(here() + Math.floor(part), goal);
      part = reached === goal ? 0 : part % 1;
      show(reached);
      if (reached === goal) pause();
    });
    label();
  }
  function step(way) {
    const told = part > 0 && explorer.storyLength();
    pause(true);
    if (way > 0 && here() < last && !told && explorer.storyLength()) run(here() + 1);
    else explorer.glide(at(clamp(here() + (told && way < 0 ? 0 : way), 0, last)));
  }

  const toggle = button({ class: "leslie-play" }, () => {
    if (stop) return pause();
    if (here() === last) explorer.set(at(0));
    run(last);
  });
  label();
  return {
    pause,
    buttons: html("div", { class: "leslie-transport" }, toggle,
      button({ "aria-label": "Step back", title: "Step back" }, () => step(-1), glyph("back")),
      button({ "aria-label": "Step forward", title: "Step forward" }, () => step(1), glyph("forward"))),
  };
}
