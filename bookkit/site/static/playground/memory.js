// Keep the reader's work through a reload. It stays in this tab, and goes when the tab is closed.
"use strict";

Playground.memory = {
  // A browser may forbid storage. The page then works as before, and only forgets on a reload.
  save(name, value) {
    try {
      sessionStorage.setItem(`pcbook-playground-1-${name}`, JSON.stringify(value));
    } catch {}
  },
  load(name) {
    try {
      return JSON.parse(sessionStorage.getItem(`pcbook-playground-1-${name}`));
    } catch {
      return null;
    }
  },
};
