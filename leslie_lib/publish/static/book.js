// Repairs to the markup of the theme and its extensions.

// Without this attribute the download button opens the notebook as raw text.
for (const link of document.querySelectorAll("a.btn-leslie-download")) link.download = "";

// The entries of the bibliography are not list items, so it must not claim to be a list.
for (const list of document.querySelectorAll(".citation-list")) list.removeAttribute("role");

// A page of source is wider. With :has() instead, each redraw of an explorer would restyle the page.
document.body.classList.toggle("leslie-source", Boolean(document.querySelector(".leslie-listing")));

// Whatever scrolls sideways must be reachable by keyboard. The theme checks once, on loading,
// and so misses formulas and everything inside a folded solution.
{
  const watcher = new ResizeObserver((boxes) => {
    for (const { target } of boxes) {
      if (target.scrollWidth > target.clientWidth + 1) target.tabIndex = 0;
    }
  });
  const scrollers = "article :is(pre, div.math > mjx-container, .text_html, .pst-scrollable-table-container)";
  for (const box of document.querySelectorAll(scrollers)) watcher.observe(box);
}

// The chapters' numbers stand in a column of their own, as the sections' do.
for (const link of document.querySelectorAll(".bd-sidenav a, .bd-toc .toc-entry a")) {
  const number = link.firstChild?.data?.match(/^([\d.]+)\. /);
  if (!number) continue;
  link.firstChild.deleteData(0, number[0].length);
  link.append(LeslieExplorer.html("b", {}, `${number[1]} `), LeslieExplorer.html("span", {}, ...link.childNodes));
}

/** Opens every fold, and lifts every question, that hides an element. True if there was any. */
function leslieReveal(target) {
  const hider = target?.closest(".toggle-hidden, .leslie-withheld");
  if (!hider) return false;
  if (hider.matches(".toggle-hidden")) hider.querySelector("button.toggle-button").click();
  hider.classList.remove("leslie-withheld");
  leslieReveal(hider.parentElement);
  return true;
}

// The buttons that fold proofs and solutions all have one name. A link to what is hidden must arrive.
addEventListener("DOMContentLoaded", () => {
  for (const button of document.querySelectorAll("button.toggle-button")) {
    button.ariaLabel = button.parentElement.textContent.trim();
  }
  function arrive() {
    const target = document.getElementById(location.hash.slice(1));
    if (leslieReveal(target)) target.scrollIntoView();
  }
  arrive();
  addEventListener("hashchange", arrive);
});
