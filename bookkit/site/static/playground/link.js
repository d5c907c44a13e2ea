// Write a sheet, or a list of items to judge, into a link, and read it back.
// It all goes after the "#", which a browser sends to no server. docs/playground.md has the format.
"use strict";

Playground.link = (() => {
  const { FEWEST, MOST, places } = Playground.sheet;
  const VERSION = "1";

  class BadLink extends Error {}

  // The last field shows that the link was not cut short, which could change a number unseen.
  const address = (fields) =>
    `${location.href.split("#")[0]}#${new URLSearchParams([["v", VERSION], ...fields, ["end", "1"]])}`;

  const toSheet = (sheet) =>
    address([
      ["scale", sheet.scale],
      ["mirror", sheet.mirror],
      ...sheet.names.map((name) => ["item", name]),
      ...places(sheet).map(([i, j]) => ["x", sheet.cells[i][j]]),
    ]);

  const toItems = (names) => address(names.map((name) => ["judge", name]));

  /** Return {sheet}, {items}, or {} for an ordinary anchor. Throw a BadLink if it is damaged. */
  function read(url) {
    const fields = new URLSearchParams(new URL(url).hash.slice(1));
    if (!fields.has("v")) return {};
    if (fields.get("v") !== VERSION) throw new BadLink("The link comes from another version of this page.");
    if (fields.get("end") !== "1") throw new BadLink("The link was cut short. Ask for the whole of it.");
    if (fields.has("judge")) return { items: fields.getAll("judge") };
    const [names, texts] = [fields.getAll("item"), fields.getAll("x")];
    const sheet = {
      names,
      scale: fields.get("scale"),
      mirror: fields.get("mirror") ?? "none",
    };
    const n = names.length;
    const known = ["additive", "ratio"].includes(sheet.scale) && ["none", "upper", "lower"].includes(sheet.mirror);
    if (!known || n < FEWEST || n > MOST || texts.length !== n * (n - 1)) {
      throw new BadLink("The link is damaged: it does not hold a whole matrix.");
    }
    sheet.cells = names.map(() => names.map(() => ""));
    places(sheet).forEach(([i, j], k) => (sheet.cells[i][j] = texts[k]));
    return { sheet };
  }

  /** Call back with what the page's address holds, or with {fault}, now and whenever it changes. */
  function follow(callback) {
    const visit = () => {
      try {
        callback(read(location.href));
      } catch (error) {
        if (!(error instanceof BadLink)) throw error;
        callback({ fault: error.message });
      }
    };
    addEventListener("hashchange", visit);
    visit();
  }

  /** Take a link that has been used out of the address, so that reloading undoes no later edit. */
  function settle(anchor) {
    // Every part of the page must have read the address first.
    const leave = () => {
      history.replaceState(null, "", `#${anchor}`);
      document.getElementById(anchor).scrollIntoView({ behavior: "instant" });
    };
    if (document.readyState === "complete") setTimeout(leave);
    else addEventListener("load", leave, { once: true });
  }

  /** Show a link in a text box, and copy it if the browser allows. Return a sentence that says which. */
  async function offer(url, box) {
    box.closest("label").hidden = false;
    box.value = url;
    box.select();
    try {
      await navigator.clipboard.writeText(url);
      return "The link is copied.";
    } catch {
      return "Copy the link from this box.";
    }
  }

  return { toSheet, toItems, follow, settle, offer };
})();
