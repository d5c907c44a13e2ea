// Turn text copied from a spreadsheet into a sheet.
"use strict";

Playground.paste = (() => {
  const { cells } = Playground;
  const { FEWEST, MOST } = Playground.sheet;
  const { range } = Playground.maths;

  /** Why a text is not put in the grid. `flags` is set if the pcbook command can read it. */
  class Refusal extends Error {
    constructor(message, flags) {
      super(message);
      this.flags = flags;
    }
  }

  const isNumber = (text) => "value" in cells.read(text);
  const isWord = (text) => "fault" in cells.read(text);
  const key = (name) => cells.tidy(name).toLowerCase();

  /** List the ways to cut the text into cells, the likeliest first. */
  function tables(text) {
    const lines = text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
    const by = (delimiter) => Papa.parse(lines, { delimiter }).data;
    const delimiter = ["\t", ";"].find((mark) => lines.includes(mark));
    if (delimiter) return [by(delimiter)];
    const spaced = lines.split("\n").map((line) => line.trim().split(/\s+/));
    return lines.includes(",") ? [by(","), spaced] : [spaced];
  }

  /** Drop the empty rows and columns at the bottom and right, and make the rows equally long. */
  function trimmed(table) {
    const used = (row) => row.findLastIndex((text) => text.trim()) + 1;
    const rows = table.slice(table.findIndex(used), table.findLastIndex(used) + 1);
    const width = rows.reduce((most, row) => Math.max(most, used(row)), 0);
    // A header written with no corner cell is one short.
    if (rows[0]?.length === width - 1 && rows[0].every(isWord)) rows[0] = ["", ...rows[0]];
    return rows.map((row) => range(width).map((j) => row[j]?.trim() ?? ""));
  }

  /** Separate the names from the numbers. Return null unless those form a square. */
  function split(rows) {
    if (rows.length < 2) return null;
    const [top, side] = [rows[0], rows.map((row) => row[0])];
    const wordy = (texts) => texts.filter(isWord).length > texts.length / 2;
    // Names may be numbers, if the corner is not one and both sides list the same.
    const alike = (a, b) => a.every(Boolean) && String(a.map(key).sort()) === String(b.map(key).sort());
    const mirrored = !isNumber(top[0]) && alike(top.slice(1), side.slice(1));
    const diagonal = rows.slice(1).map((row, i) => row[i + 1]);
    const numbered = mirrored && (top[0] || diagonal.some(Boolean) || String(top.slice(1)) === String(range(top.length).slice(1)));
    const hasTop = Number(Boolean(numbered) || wordy(top.slice(1)));
    const hasSide = Number(Boolean(numbered) || wordy(side.slice(1)));
    const body = rows.slice(hasTop).map((row) => row.slice(hasSide));
    const columns = hasTop ? top.slice(hasSide) : null;
    const names = hasSide ? side.slice(hasTop) : columns;
    return body.length === body[0].length ? { names, columns, body } : null;
  }

  /** Return the order in which to take the columns so that they follow the rows. */
  function columnOrder({ names, columns, body }, notes) {
    const straight = range(body.length);
    if (!columns) return straight;
    const order = names.map((name) => columns.map(key).indexOf(key(name)));
    if (!order.includes(-1) && new Set(order).size === order.length) return order;
    if (order.some((j, i) => j >= 0 && key(columns[i]) !== key(names[i]))) {
      throw new Refusal("The rows and the columns list different items, in different orders. Give both the same names.");
    }
    if (order.includes(-1)) notes.push("The columns have other names than the rows, and were matched by position.");
    return straight;
  }

  /** Return the scale that the cells show, or null, and a sentence that says which. */
  function scaleOf(body) {
    const diagonal = body.map((row, i) => cells.read(row[i])).filter((cell) => "value" in cell || cell.fault);
    const tie = diagonal[0]?.value;
    if (diagonal.some((cell) => cell.fault || cell.value !== tie)) {
      throw new Refusal("The diagonal compares each item with itself. It must be empty, or all 0, or all 1.");
    }
    if (tie === 0.5 || tie === 50) {
      throw new Refusal(`A diagonal of ${tie} suggests probabilities, which this page does not read.`, "--scale probability");
    }
    if (tie === 0) return ["additive", "The diagonal is 0, so the scale is additive."];
    if (tie === 1) return ["ratio", "The diagonal is 1, so these are ratios."];
    if (diagonal.length) throw new Refusal(`The diagonal holds ${tie}, but a tie is 0 on the additive scale and 1 for ratios.`);
    if (body.flat().some((text) => cells.read(text).value < 0)) {
      return ["additive", "Some numbers are negative, so the scale is additive."];
    }
    return [null, "The cells do not show their scale, so check the choice above."];
  }

  /** Return {sheet, notes}, or throw a Refusal. `scale` is used if the cells show none. */
  function read(text, scale) {
    const candidates = tables(text).map(trimmed);
    const found = candidates.map(split).find(Boolean);
    if (!found) {
      const [rows] = candidates;
      throw new Refusal(
        `This is not a square matrix: it is ${rows.length} by ${rows[0].length}, counting any names. ` +
          "Leave out titles and totals. The page does not read a list with one comparison to a row.",
        "",
      );
    }
    const n = found.body.length;
    if (n < FEWEST || n > MOST) throw new Refusal(`The page takes ${FEWEST} to ${MOST} items, and this matrix has ${n}.`, "");
    const notes = [`Read ${n} items.`];
    const order = columnOrder(found, notes);
    const body = found.body.map((row) => order.map((j) => row[j]));
    const [shown, reason] = scaleOf(body);
    const sheet = {
      names: found.names ?? range(n).map((i) => `Item ${i + 1}`),
      cells: body.map((row, i) => row.map((cell, j) => (i === j ? "" : cell))),
      scale: shown ?? scale,
      mirror: "none",
    };
    return { sheet, notes: [...notes, reason] };
  }

  return { Refusal, read };
})();
