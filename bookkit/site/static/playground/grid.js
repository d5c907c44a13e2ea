// The editable grid of a sheet.
"use strict";

Playground.grid = (() => {
  const { h, render } = Playground.dom;
  const { isCopy, shown } = Playground.sheet;

  const PLAIN = { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
  const faultId = (i, j) => `pg-fault-${i}-${j}`;

  /** A name has the column −1. */
  const input = (i, j, fault, attributes) =>
    h("input", {
      ...PLAIN,
      "data-row": i,
      "data-column": j,
      "aria-invalid": fault ? "true" : null,
      "aria-describedby": fault ? faultId(i, j) : null,
      ...attributes,
    });

  const place = ({ dataset }) => [Number(dataset.row), Number(dataset.column)];

  function draw(table, sheet, { names, nameFaults, bad }) {
    const cell = (i, j) => {
      if (i === j) return h("td.pg-diagonal", sheet.scale === "ratio" ? "1" : "0");
      const fault = bad.some((c) => c.i === i && c.j === j);
      return h("td", input(i, j, fault, { "aria-label": `${names[i]} against ${names[j]}`, readonly: isCopy(sheet, i, j) && "" }));
    };
    render(table,
      h("thead", h("tr", h("td"), names.map((name, j) => h("th", { scope: "col", title: name }, h("bdi", name || j + 1))))),
      h("tbody", names.map((_, i) => h("tr",
        h("th", { scope: "row" }, input(i, -1, nameFaults[i], { "aria-label": `Name of item ${i + 1}` })),
        names.map((__, j) => cell(i, j))))));
    for (const box of table.querySelectorAll("input")) {
      const [i, j] = place(box);
      const text = j < 0 ? sheet.names[i] : shown(sheet, i, j);
      if (box.value !== text) box.value = text;
    }
  }

  /** Move between cells with the arrow keys and Enter, as in a spreadsheet. */
  function move(table, event) {
    const box = event.target;
    const steps = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      Enter: [1, 0],
      ArrowLeft: box.selectionEnd === 0 && [0, -1],
      ArrowRight: box.selectionStart === box.value.length && [0, 1],
    };
    const step = steps[event.key];
    if (!step || event.shiftKey || event.isComposing) return;
    const [i, j] = place(box);
    const at = (k) => table.querySelector(`[data-row="${i + k * step[0]}"][data-column="${j + k * step[1]}"]`);
    const next = at(1) ?? at(2); // over the diagonal
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.select();
  }

  /** Report each edit as edit(row, column, text), and a pasted block of cells as paste(text). */
  function listen(table, { edit, paste }) {
    table.addEventListener("input", ({ target }) => edit(...place(target), target.value));
    table.addEventListener("keydown", (event) => move(table, event));
    table.addEventListener("paste", (event) => {
      const text = event.clipboardData.getData("text");
      if (!/[\t\n]/.test(text.trim())) return;
      event.preventDefault();
      paste(text);
    });
  }

  return { draw, listen, faultId };
})();
