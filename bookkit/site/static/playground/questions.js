// What a judge is asked, in what order, and which answers are on offer.
"use strict";

Playground.questions = (() => {
  const { range } = Playground.maths;

  // The same for every judge, so that the files of a class can be joined. Never change one
  // without changing its name.
  const CLOUDS = { "Cloud A": 50, "Cloud B": 80, "Cloud C": 40, "Cloud D": 64, "Cloud E": 44 };

  // How many times the greater item is worth the lesser. The clouds' steps reach well past the
  // true ratios, and named items take Saaty's whole numbers.
  const STEPS = {
    clouds: [1.05, 1.1, 1.15, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.25, 2.5, 2.75, 3, 3.5, 4],
    named: [2, 3, 4, 5, 6, 7, 8, 9],
  };

  /** Return first ÷ second at a slider's stop. Stops below 0 favour the first item. */
  function ratio(kind, stop) {
    const times = STEPS[kind][Math.abs(stop) - 1] ?? 1;
    return stop < 0 ? times : 1 / times;
  }

  function shuffled(items) {
    const left = [...items];
    return items.map(() => left.splice(Math.floor(Math.random() * left.length), 1)[0]);
  }

  /** List every ordered pair. The two orders of a pair fall in different halves, never side by side. */
  function plan(n) {
    const early = shuffled(range(n).flatMap((j) => range(j).map((i) => shuffled([i, j]))));
    const late = shuffled(early);
    if (late[0] === early.at(-1)) late.reverse();
    return [...early, ...late.map(([i, j]) => [j, i])];
  }

  /** Make up a name for a sitting. It begins with letters, so that no spreadsheet reads a number. */
  const code = () => `j${shuffled([..."bcdfghkmnpqrstvwxz23456789"]).slice(0, 6).join("")}`;

  return { CLOUDS, STEPS, ratio, plan, code };
})();
