// Hand the reader a long table that `pcbook analyze` reads with no flags.
"use strict";

Playground.csv = (() => {
  // The heading of the last column tells pcbook the scale.
  const HEADINGS = { additive: "margin", ratio: "ratio" };

  /** Put an apostrophe before a name that a spreadsheet would run as a formula. */
  const asText = (name) => (/^[=+\-@]/.test(name.normalize("NFKC")) ? `'${name}` : name);

  /** Write rows of [first, second, value], with a column for the judge if there is one. */
  function text(rows, scale, judge) {
    const lead = judge === undefined ? [] : [asText(judge)];
    const table = [
      [...lead.map(() => "judge"), "first", "second", HEADINGS[scale]],
      ...rows.map(([first, second, value]) => [...lead, asText(first), asText(second), value]),
    ];
    // Some spreadsheets also split at semicolons. The last line break lets files be joined.
    const quotes = (cell) => /[;|]/.test(cell);
    const body = `${Papa.unparse(table, { quotes })}\r\n`;
    // Excel needs this mark to take a file for UTF-8, but in joined files it would land in a cell.
    return judge === undefined && /[^\p{ASCII}]/u.test(body) ? `\ufeff${body}` : body;
  }

  function download(filename, rows, scale, judge) {
    const href = URL.createObjectURL(new Blob([text(rows, scale, judge)], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: filename }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  return { download };
})();
