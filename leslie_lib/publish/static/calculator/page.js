// The calculator's form: it keeps the boxes, the address and the results in step.
(() => {
  "use strict";
  const { html, button, say } = LeslieExplorer, { Fault, boxes, DEFAULT_COUNT, DEFAULT_STEPS } = LeslieEntries;
  const mount = document.querySelector(".leslie-calculator");
  const { examples, ...palette } = JSON.parse(mount.querySelector("script").textContent);

  // ---- The elements ----

  // A textarea keeps the line ends of a pasted column, which an input would drop.
  const fields = Object.fromEntries([
    ["fecundity", "Fecundity", "The top row: daughters at the next census, for each class."],
    ["survival", "Survival", "From each class to the next: one rate fewer."],
    ["last_survival", "Survival within the last class", "Optional: if that class holds all older ages too."],
    ["growth", "Growth", "The fraction that moves up a stage, for all but the last."],
    ["stasis", "Stasis", "The fraction that stays, for all but the first. Add the first stage’s to its fecundity; R₀ and T then count it as births."],
    ["labels", "Names of the classes", "Optional: separate them with semicolons."],
    ["time_step", "Years in a step", "Optional."],
    ["initial", "Starting counts", `One for each class; ${DEFAULT_COUNT} each if left empty.`],
    ["steps", "Steps", `${DEFAULT_STEPS} if left empty.`],
  ].map(([name, title, hint]) => {
    const id = `leslie-${name}`;
    const input = html("textarea", { id, name, rows: 1, spellcheck: "false", autocapitalize: "off",
      autocomplete: "off", "aria-describedby": `${id}-message ${id}-hint` });
    const message = html("div", { id: `${id}-message`, class: "leslie-message" });
    const row = html("div", { class: `leslie-field leslie-field-${name}` }, html("label", { for: id }, title), input,
      html("div", { id: `${id}-hint`, class: "leslie-hint" }, hint), message);
    return [name, { title, input, message, row }];
  }));
  const rows = (...names) => html("div", { class: "leslie-fields" }, ...names.map((name) => fields[name].row));
  const options = (pairs) => pairs.map(([value, text]) => html("option", { value }, text));
  const menu = (name, pairs) => html("select", { id: `leslie-${name}`, name, autocomplete: "off" }, ...options(pairs));
  const labelled = (title, control, ...rest) =>
    html("div", { class: "leslie-field" }, html("label", { for: control.id }, title), control, ...rest);

  const chooser = menu("example", [["", "Your own rates"], ...examples.map(({ title }, k) => [k, title])]);
  const kind = menu("model", [["leslie", "Age (Leslie)"], ["lefkovitch", "Stage (Lefkovitch)"]]);
  const scale = menu("scale", [["linear", "Linear"], ["log", "Logarithmic"]]);
  const controls = [kind, scale, ...Object.values(fields).map(({ input }) => input)];
  const source = html("div", { class: "leslie-hint" });
  const broken = html("div", { class: "leslie-broken", role: "alert" });
  const status = html("p", { class: "leslie-verdict", role: "status" });
  const [summary, drawing, counts, matrix] = Array.from({ length: 4 }, () => html("div"));
  const [countsFold, matrixFold] = [["The counts as a table", counts], ["The projection matrix", matrix]]
    .map(([title, body]) => html("details", {}, html("summary", {}, title), body));
  const code = html("pre", { class: "leslie-python" }), address = html("div", { class: "leslie-address" });

  function copier(title, element) {
    const said = html("span", { "aria-live": "polite", class: "leslie-copied" });
    return html("div", { class: "leslie-actions" }, button({}, async () => {
      try {
        await navigator.clipboard.writeText(element.textContent);
        said.textContent = "Copied.";
      } catch { // no clipboard on a plain http: site, or no permission
        getSelection().selectAllChildren(element);
        said.textContent = "Selected: now press Ctrl+C, or ⌘C.";
      }
    }, title), said);
  }

  const results = html("div", { class: "leslie-results" },
    summary, matrixFold,
    html("h2", {}, "Projection"),
    html("div", { class: "leslie-fields" }, fields.initial.row, fields.steps.row, labelled("Vertical axis", scale)),
    drawing, countsFold,
    html("h2", {}, "The same in Python"), code, copier("Copy the Python", code),
    html("h2", {}, "A link to this model"), address, copier("Copy the link", address));
  const clear = button({}, () => { replace({ model: kind.value }); fields.fecundity.input.focus(); }, "Clear");
  mount.replaceChildren(html("div", { class: "leslie-explorer tex2jax_ignore mathjax_ignore" },
    broken,
    html("div", { class: "leslie-fields" }, labelled("Example", chooser, source), labelled("Classes are by", kind)),
    rows("fecundity"), rows("survival", "last_survival", "growth", "stasis"), rows("labels", "time_step"),
    html("div", { class: "leslie-actions" }, clear,
      html("span", { class: "leslie-hint" }, "After Clear or an example, your browser’s Back button restores what you typed.")),
    status, results));

  // ---- From the boxes to the results ----

  const texts = () => Object.fromEntries(controls.map(({ name, value }) => [name, value]));
  function fill(given) {
    const all = { model: "leslie", scale: "linear", ...given };
    for (const control of controls) control.value = all[control.name] ?? "";
    results.hidden = true; // they belong to another population
    for (const part of [drawing, counts]) part.replaceChildren();
  }

  function show() {
    const now = texts(), reading = LeslieEntries.read(now), { faults, remarks, model } = reading;
    const active = boxes(now.model), untouched = active.every((name) => !now[name].trim());
    for (const [name, { input, message, row }] of Object.entries(fields)) {
      const fault = !untouched && faults[name];
      row.hidden = !active.includes(name);
      input.setAttribute("aria-invalid", Boolean(fault));
      input.rows = Math.min(input.value.split("\n").length, 6);
      say(message, fault || remarks[name] || "");
    }
    const example = examples.findIndex((one) => ["model", ...active.slice(0, 3)].every((name) => (one.texts[name] ?? "") === now[name]));
    chooser.value = example < 0 ? "" : example;
    say(source, examples[example]?.source ?? "");
    for (const said of mount.querySelectorAll(".leslie-copied")) say(said, "");
    // While a rate is half typed the last results stay, dimmed, so that the page does not jump.
    results.hidden = !model && (untouched || results.hidden);
    results.inert = !model;
    if (!model) {
      const [name] = Object.keys(faults);
      say(status, untouched ? "Type or paste your rates, or choose an example." : `Waiting for “${fields[name].title}”. ${faults[name]}`);
      return;
    }
    const answer = LeslieMathematics.analyse(model), notes = LeslieResults.notes(model, answer);
    say(status, LeslieResults.verdict(model, answer));
    say(fields.steps.row.firstChild, model.years ? `Steps of ${LeslieResults.amount(model.years, "year")}` : "Steps");
    summary.replaceChildren(LeslieResults.readouts(model, answer),
      notes.length ? html("ul", { class: "leslie-notes" }, ...notes) : "",
      LeslieResults.lifeCycle(model, palette), ...LeslieResults.classes(model, answer, palette));
    matrix.replaceChildren(matrixFold.open ? LeslieResults.matrix(model) : "");
    const projected = showProjection(faults.initial || faults.steps ? undefined : model);
    say(code, LesliePython.write(reading, LeslieResults.reasons(answer), projected));
    say(address, location.href.split("#")[0] + LeslieLink.write(now));
  }

  /** Draw the projection, and say whether it reached its last step. */
  function showProjection(model) {
    drawing.inert = countsFold.inert = !model;
    if (!model) return false;
    const all = LeslieMathematics.project(model, model.initial, model.steps);
    const overflow = all.length <= model.steps;
    drawing.replaceChildren(
      overflow ? html("p", { "data-about": "overflow" },
        `The counts pass the largest floating-point number at step ${all.length}. Take fewer steps.`) : "",
      LeslieResults.projection(model, all, scale.value === "log", palette));
    counts.replaceChildren(countsFold.open ? LeslieResults.counts(model, all) : "");
    return !overflow;
  }

  // ---- The address. Its history entry also keeps the boxes of the other kind of model ----

  function remember(method = "replaceState", fragment = LeslieLink.write(texts())) {
    try {
      history[method]({ calculator: texts() }, "", fragment);
    } catch { /* Safari refuses rapid changes; the change event tries again. */ }
  }

  function edited() {
    say(broken, "");
    show();
    remember();
  }

  /** Put other texts in the boxes, in a new history entry if there is anything to lose. */
  function replace(given) {
    const now = texts(), same = (one) => Object.keys(fields).every((name) => (one[name] ?? "") === now[name]);
    if (broken.textContent || ![{}, ...examples.map((one) => one.texts)].some(same)) remember("pushState");
    fill(given);
    edited();
  }

  function follow(opening) {
    const { hash } = location, kept = history.state?.calculator;
    const place = hash.length < 2 || document.getElementById(hash.slice(1));
    say(broken, "");
    try {
      if (kept) fill(kept);
      else if (!place) fill(LeslieLink.read(hash));
      else if (opening) fill(examples[0].texts);
      // A jump within the page must not cost the address its model.
      if (!kept) remember("replaceState", place && !opening ? undefined : location.href);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      say(broken, `This link is broken, so no model was read from it. ${error.message} Ask for the link again, or enter the rates below.`);
    }
    show();
    if (broken.textContent) { results.hidden = true; say(status, ""); }
  }

  for (const control of controls) {
    control.addEventListener("input", edited);
    control.addEventListener("change", () => remember());
  }
  for (const name of ["fecundity", "survival", "last_survival", "growth", "stasis"]) {
    fields[name].input.addEventListener("paste", (event) => {
      const text = event.clipboardData.getData("text");
      if (!LeslieEntries.isTable(text)) return;
      event.preventDefault();
      say(fields[name].message, "That is a whole table, so it has gone to “A report on your file”, below.");
      LeslieReport.show(text);
    });
  }
  chooser.addEventListener("change", () => replace(examples[chooser.value]?.texts ?? { model: kind.value }));
  for (const fold of [countsFold, matrixFold]) fold.addEventListener("toggle", show);
  addEventListener("popstate", () => follow(false));
  // Sphinx's own script empties the history entry as the page opens.
  addEventListener("pageshow", () => broken.textContent || remember("replaceState", location.href));
  follow(true);
})();
