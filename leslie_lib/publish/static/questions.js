// Questions: the reader commits to an answer, gets its reply, and then sees what was held back.
{
  const DECIMAL = String.raw`[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?`;
  const NUMBER = new RegExp(String.raw`^(${DECIMAL})(?: */ *(${DECIMAL}))? *(%?)$`, "i");
  const THOUSANDS = /(?<=(?<![\d.,])[1-9]\d{0,2}(?:,\d{3})*),(?=\d{3}(?!\d))/g;

  /** The numbers that a text may mean. 1,625 has two meanings, and only one can be near the answer. */
  const read = (typed, inPercent) => {
    const text = typed.trim().replaceAll("−", "-");
    const decimal = (digits = "1") => Number(digits.replace(",", "."));
    return [text, text.replace(THOUSANDS, "")].flatMap((reading) => {
      const parts = NUMBER.exec(reading), value = parts ? decimal(parts[1]) / decimal(parts[2]) : NaN;
      return parts?.[3] ? [value / 100] : inPercent ? [value, value / 100] : [value];
    }).filter(Number.isFinite);
  };

  for (const question of document.querySelectorAll(".leslie-question")) {
    const replies = [...question.querySelectorAll(".leslie-reply")];
    const choices = [...question.querySelectorAll(".leslie-answers button")];
    const right = replies.find((reply) => "right" in reply.dataset);
    const hint = question.querySelector(".leslie-retype");
    const form = question.querySelector("form");
    const verdict = right.firstChild.textContent;

    const show = (shown, { asked = false, note = "" } = {}) => {
      hint.textContent = note;
      if (form) right.firstChild.textContent = asked ? verdict : `Yes. ${verdict}`;
      else right.firstChild.textContent = asked ? "The answer is marked." : verdict;
      replies.forEach((reply, place) => {
        reply.classList.toggle("is-shown", reply === shown);
        choices[place]?.setAttribute("aria-pressed", reply === shown);
      });
      if (!shown) return;
      choices[replies.indexOf(shown)]?.classList.add(shown === right ? "is-right" : "is-wrong");
      question.nextElementSibling?.classList.remove("leslie-withheld");
    };

    question.querySelector(".leslie-show").addEventListener("click", () => show(right, { asked: true }));
    choices.forEach((choice, place) => choice.addEventListener("click", () => show(replies[place])));
    form?.addEventListener("submit", (event) => {
      event.preventDefault();
      const meant = read(form.elements[0].value, form.dataset.percent === "true");
      if (!meant.length) return show(null, { note: "Type a number, such as 0.4, 2/5 or 40%." });
      const within = Number(form.dataset.within);
      const near = (x) =>
        [right, ...replies].find(
          ({ dataset }) => Math.abs(x - dataset.value) <= within + 1e-12 * Math.abs(x),
        );
      const found = meant.map(near).filter(Boolean);
      const other = replies.find((reply) => !("value" in reply.dataset));
      show(found.includes(right) ? right : (found[0] ?? other));
    });
  }
}
