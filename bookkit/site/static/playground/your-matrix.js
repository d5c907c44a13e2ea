// "Your matrix": keep the reader's sheet, and answer every change to it.
"use strict";

Playground.yourMatrix = (() => {
  const { h, render, open } = Playground.dom;
  const { csv, grid, link, maths, memory, paste, report } = Playground;
  const { places, read } = Playground.sheet;

  const ui = open("pg-matrix");
  const examples = JSON.parse(ui.examples.textContent);
  const FILE = "comparisons.csv";
  let sheet;
  const replaced = []; // earlier sheets, for Undo

  const command = (text) => h("p", h("code.pg-command", `pcbook analyze ${text}`.trim()));

  function faults({ names, nameFaults, bad }) {
    const item = (i, j, ...text) => h("li", { id: grid.faultId(i, j) }, text);
    return h("ul.pg-faults",
      nameFaults.map((fault, i) => fault && item(i, -1, fault)),
      bad.map(({ i, j, text, fault }) =>
        item(i, j, h("bdi", names[i]), " against ", h("bdi", names[j]), ": “", h("bdi", text), `” ${fault}.`)));
  }

  function gaps({ filled, empty }) {
    if (!filled.length) return h("p.pg-caption", "Fill in the cells, and the analysis appears here.");
    const triangle = [["upper", ({ i, j }) => i < j], ["lower", ({ i, j }) => i > j]]
      .find(([, inside]) => filled.every(inside) && !empty.some(inside))?.[0];
    const mirror = () => {
      change({ mirror: triangle });
      ui.mirror.focus();
    };
    return h("div.pg-warning",
      h("p", h("strong", `${empty.length} ${empty.length > 1 ? "cells are" : "cell is"} empty. `),
        "The page analyses complete matrices only. To analyse this one as it is, press Download CSV and run"),
      command(FILE),
      triangle && h("button", { type: "button", onclick: mirror }, `Mirror the ${triangle} triangle`));
  }

  function results({ X, names }) {
    const a = maths.analyse(X);
    const ratios = sheet.scale === "ratio";
    const unsigned = !ratios && a.mu > 0 && X.flat().every((x) => x >= 0);
    ui.spoken.textContent = report.sentence(a, names);
    return [
      h("div", unsigned && report.warning(
        h("strong", "No cell is negative. "),
        "On the additive scale that says the first item never lost. If these are ratios, set Scale to Ratio. " +
          "If they count wins, save them as a CSV file and give pcbook the flag ", h("code", "--scale counts"), "."),
      report.warnings(a)),
      report.headline(a, names),
      report.split(a, names, { ratios }),
      report.findings(a),
      report.law(a, names, { ratios }),
      h("div.pg-pair", report.wedges(a, names), report.calibrations(a)),
      report.splitTables(a, names),
    ];
  }

  let complaint; // a timer, so that a number is not called bad while it is half typed
  function update(patience = 0) {
    const reading = read(sheet);
    memory.save("sheet", sheet);
    ui.size.value = sheet.names.length;
    ui.scale.value = sheet.scale;
    ui.mirror.value = sheet.mirror;
    ui.undo.hidden = !replaced.length;
    ui.download.disabled = !reading.readable || !reading.filled.length;
    ui.address.closest("label").hidden = true;
    ui.shared.textContent = ui.spoken.textContent = "";
    ui.meaning.textContent = sheet.scale === "ratio"
      ? "Each cell says how many times the row’s item is worth the column’s, when the row’s comes first."
      : "Each cell says by how much the row’s item beats the column’s, when the row’s comes first.";
    ui.root.style.setProperty("--pg-items", sheet.names.length);
    grid.draw(ui.grid, sheet, reading);
    ui.results.inert = !reading.X;
    const answer = () => {
      render(ui.problems, reading.readable ? !reading.X && gaps(reading) : faults(reading));
      render(ui.results, reading.X && results(reading));
    };
    clearTimeout(complaint);
    if (reading.X || !patience) answer();
    else complaint = setTimeout(answer, patience);
  }

  function change(fields) {
    Object.assign(sheet, fields);
    update();
  }

  /** Put another sheet in the grid, and say where it came from. */
  function show(next, source, example = "") {
    sheet = structuredClone(next);
    ui.example.value = example;
    ui.source.textContent = source;
    render(ui.pasted);
    update();
  }

  function replace(next, source, example) {
    if (sheet) replaced.push(sheet);
    show(next, source, example);
  }

  /** Rows and columns that go out of sight are kept, and come back when the grid grows again. */
  function resize(n) {
    const spare = sheet.spareNames ?? [];
    const known = [...sheet.names, ...spare];
    const all = maths.range(Math.max(n, known.length));
    const names = all.map((i) => known[i] ?? `Item ${i + 1}`);
    const cells = all.map((i) => all.map((j) => sheet.cells[i]?.[j] ?? ""));
    change({ names: names.slice(0, n), spareNames: names.slice(n), cells });
  }

  let lastPasted; // a sheet from the box, which typing on in the box may replace without trace
  function readPasted() {
    if (!ui.paste.value.trim()) return render(ui.pasted);
    try {
      const { sheet: next, notes } = paste.read(ui.paste.value, sheet.scale);
      (JSON.stringify(sheet) === lastPasted ? show : replace)(next, "");
      lastPasted = JSON.stringify(sheet);
      render(ui.pasted, h("p.pg-caption", notes.join(" ")));
    } catch (error) {
      if (!(error instanceof paste.Refusal)) throw error;
      const advice = error.flags !== undefined && [h("p", `To analyse it, save it as ${FILE} and run`), command(`${FILE} ${error.flags}`)];
      render(ui.pasted, h("div.pg-warning", h("p", h("strong", "The grid is unchanged. "), error.message), advice));
    }
  }

  grid.listen(ui.grid, {
    edit(i, j, text) {
      if (j < 0) sheet.names[i] = text;
      else sheet.cells[i][j] = text;
      ui.example.value = "";
      update(700);
    },
    paste(text) {
      ui.paste.value = text;
      readPasted();
    },
  });
  ui.paste.oninput = readPasted;
  ui.size.onchange = () => resize(Number(ui.size.value));
  ui.scale.onchange = () => change({ scale: ui.scale.value });
  ui.mirror.onchange = () => change({ mirror: ui.mirror.value });
  ui.example.onchange = () => {
    const key = ui.example.value;
    if (key) replace(examples[key].sheet, examples[key].source, key);
  };
  ui.clear.onclick = () => {
    const next = structuredClone(sheet);
    for (const [i, j] of places(next)) next.cells[i][j] = "";
    replace(next, "");
  };
  ui.undo.onclick = () => {
    show(replaced.pop(), "");
    if (ui.undo.hidden) ui.clear.focus();
  };
  ui.download.onclick = () => {
    const { names, filled, X } = read(sheet);
    // In an incomplete matrix a mirrored cell would only pass for a second judgment.
    const rows = filled.filter((cell) => X || !cell.copy).map(({ i, j, value }) => [names[i], names[j], value]);
    csv.download(FILE, rows, sheet.scale);
  };
  ui.share.onclick = async () => (ui.shared.textContent = await link.offer(link.toSheet(sheet), ui.address));

  /** Take a sheet from elsewhere, and bring the reader to it. */
  function receive(next, source) {
    replace(next, source);
    link.settle("your-matrix");
  }

  const remembered = memory.load("sheet");
  const [[firstKey, first]] = Object.entries(examples);
  if (remembered && JSON.stringify(remembered) !== JSON.stringify(first.sheet)) show(remembered, "");
  else show(first.sheet, first.source, firstKey);
  link.follow(({ sheet: linked, fault }) => {
    render(ui.linkFault, fault && report.warning(h("strong", "The link was not used. "), fault));
    if (linked) receive(linked, "This matrix came from a link.");
    else if (fault) link.settle("your-matrix");
  });

  return { receive };
})();
