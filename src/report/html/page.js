// Shows one step of the parse at a time. Every step is in the page already, so this only marks and hides.
"use strict";
{
  const section = document.getElementById("parse");
  const rows = [...section.querySelectorAll(".trace tbody tr")];
  const pictures = [...section.querySelectorAll(".forest > div")];
  const controls = section.querySelector(".controls");
  const slider = controls.querySelector("input");
  const cells = new Map();
  let present = 0;

  // The table has its own section, which is out of sight from here.
  const table = document.querySelector("#table .entries")?.cloneNode(true);
  if (table) {
    for (const element of table.querySelectorAll("[id]")) {
      cells.set(element.id, element);
      element.removeAttribute("id");
    }
    section.querySelector(".panes").append(table);
  }

  // Unlike scrollIntoView, this leaves the page where it is.
  const reveal = (element, box) => {
    const inner = element.getBoundingClientRect();
    const outer = box.getBoundingClientRect();
    const margin = 64;
    const offset = (from, to, start, end) => (from < start + margin || to > end - margin / 4 ? (from + to - start - end) / 2 : 0);
    box.scrollBy(
      offset(inner.left, inner.right, outer.left, outer.right),
      offset(inner.top, inner.bottom, outer.top, outer.bottom),
    );
  };

  const show = (step) => {
    present = Math.max(0, Math.min(rows.length - 1, step));
    const row = rows[present];
    for (const marked of section.querySelectorAll(".now, .then")) marked.classList.remove("now", "then");
    row.classList.add("now");
    reveal(row.cells[0], row.closest(".trace"));
    slider.value = present;
    controls.querySelector("output").textContent = `Step ${present + 1} of ${rows.length}`;
    controls.querySelector("p").replaceChildren(...row.lastElementChild.cloneNode(true).childNodes);

    const [action, goto] = row.dataset.cells.split(" ").map((id) => cells.get(id));
    goto?.classList.add("then");
    action?.classList.add("now");
    if (action) reveal(action, table);

    const picture = pictures[row.dataset.picture];
    picture?.classList.add("now");
    let newest;
    for (const node of picture?.querySelectorAll("[data-from]") ?? []) {
      const from = Number(node.dataset.from);
      node.classList.toggle("later", from > present);
      if (from === present) node.classList.add("now");
      if (from <= present && from >= Number(newest?.dataset.from ?? 0)) newest = node;
    }
    if (newest) reveal(newest, picture);
  };

  controls.hidden = false;
  section.classList.add("stepped");
  slider.max = rows.length - 1;
  slider.addEventListener("input", () => show(Number(slider.value)));
  for (const button of controls.querySelectorAll("button")) {
    button.addEventListener("click", () => show(present + Number(button.dataset.move)));
  }
  rows.forEach((row, step) => row.addEventListener("click", () => show(step)));
  document.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const { top, bottom } = section.getBoundingClientRect();
    if (!move || event.altKey || event.ctrlKey || event.metaKey || bottom < 0 || top > innerHeight) return;
    event.preventDefault();
    show(present + move);
  });
  show(0);
}
