// Shows what a reference such as "Theorem 2.1" points to, beside it. A pointer rests on the
// reference, the keyboard focuses it, or a finger taps it; a click, Enter or a second tap follows it.
{
  const root = new URL(document.documentElement.dataset.content_root, location.href);
  const { html } = LeslieExplorer;
  const card = html("div", { id: "leslie-preview", class: "leslie-preview", role: "tooltip", hidden: "" });
  document.querySelector("article.bd-article")?.append(card);

  const pages = new Map();
  let wanted = null; // the reference whose preview is shown, or on its way
  let timer, touching;

  /** The previews of the page that a link leads to, by id; none if they cannot be had. */
  function previewsOf(link) {
    const page = link.pathname.slice(root.pathname.length).replace(/\.html$/, "") || "index";
    if (!pages.has(page)) {
      const script = html("script", { src: new URL(`_static/previews/${page}.js`, root) });
      pages.set(page, new Promise((resolve) => {
        script.onerror = () => resolve({});
        script.onload = () => {
          script.after(html("style", {}, script.glyphs));
          resolve(script.previews);
        };
      }));
      document.head.append(script);
    }
    return pages.get(page);
  }

  /** The preview's elements, with no ids, and with addresses that hold on this page. */
  function content(markup, link) {
    const template = html("template");
    template.innerHTML = markup;
    for (const element of template.content.querySelectorAll("[id], [href], [src]")) {
      element.removeAttribute("id");
      element.removeAttribute("loading");
      for (const name of ["href", "src", "data-dark"].filter((key) => element.hasAttribute(key))) {
        element.setAttribute(name, new URL(element.getAttribute(name), link.href));
      }
    }
    LeslieFigures.follow(template.content);
    const name = link.textContent.replace(/^\(/, "equation (");
    return [template.content, html("a", { href: link.href, class: "leslie-onward" }, `Go to ${name}`)];
  }

  /** Below the reference if it fits, and otherwise on the side with more room. */
  function place(link) {
    const [gap, bar] = [8, 56];
    const box = link.getBoundingClientRect();
    const [above, below] = [box.top - bar - gap, innerHeight - box.bottom - 2 * gap];
    Object.assign(card.style, { left: 0, top: 0, maxHeight: "" });
    const down = card.offsetHeight <= below || below >= above;
    card.style.maxHeight = `${down ? below : above}px`;
    const origin = card.getBoundingClientRect();
    const farthest = document.documentElement.clientWidth - origin.width - gap;
    const left = Math.max(gap, Math.min(box.left - 4 * gap, farthest));
    card.style.left = `${left - origin.left}px`;
    card.style.top = `${(down ? box.bottom + gap : box.top - gap - origin.height) - origin.top}px`;
  }

  function hide() {
    clearTimeout(timer);
    wanted?.removeAttribute("aria-describedby");
    wanted = null;
    card.hidden = true;
  }

  /** Resolves to false if the reference has no preview. */
  async function show(link) {
    hide();
    wanted = link;
    const markup = (await previewsOf(link))[decodeURIComponent(link.hash.slice(1))];
    if (markup && wanted === link) {
      card.replaceChildren(...content(markup, link));
      card.hidden = false;
      link.setAttribute("aria-describedby", card.id);
      place(link);
    }
    return Boolean(markup);
  }

  function soon(action) {
    clearTimeout(timer);
    timer = setTimeout(action, 250);
  }

  const reference = (event) => event.target.closest?.("a[data-preview]");
  document.addEventListener("pointerover", (event) => {
    if (event.pointerType === "touch") return;
    const link = reference(event);
    if (card.contains(event.target) || (link && link === wanted)) clearTimeout(timer);
    else if (link) soon(() => show(link));
    else if (wanted && wanted === document.activeElement) clearTimeout(timer);
    else soon(hide);
  });
  document.addEventListener("pointerdown", (event) => {
    touching = event.pointerType === "touch";
    if (!card.contains(event.target) && reference(event) !== wanted) hide();
  });
  document.addEventListener("click", async (event) => {
    const link = reference(event);
    if (link && touching && link !== wanted) {
      event.preventDefault();
      if (!(await show(link))) location.href = link.href;
    } else if (event.target.closest?.("a")) hide();
  });
  document.addEventListener("focusin", (event) => {
    if (reference(event)?.matches(":focus-visible")) show(event.target);
    else if (!card.contains(event.target) && event.target !== wanted && !event.target.contains(wanted)) hide();
  });
  document.addEventListener("keydown", (event) => {
    touching = false;
    if (event.key === "Escape") hide();
  });
}
