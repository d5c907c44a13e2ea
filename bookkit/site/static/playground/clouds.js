// Show two clouds of dots, one after the other.
"use strict";

Playground.clouds = (() => {
  const { h, render } = Playground.dom;

  const RADIUS = 92; // of the field, in a picture 200 wide
  const PAUSE = 500; // milliseconds before each cloud
  const SHOWN = 1000; // too short to count in
  let timer;

  /** Scatter dots that do not touch. Their size varies between clouds, so ink is a poor guide. */
  function scatter(count) {
    const r = 2.4 + 1.2 * Math.random();
    const dots = [];
    while (dots.length < count) {
      const [cx, cy] = [0, 1].map(() => RADIUS * (2 * Math.random() - 1));
      const apart = dots.every((dot) => Math.hypot(dot.cx - cx, dot.cy - cy) > 10);
      if (apart && Math.hypot(cx, cy) < RADIUS - 4) dots.push({ cx, cy, r });
    }
    return dots.map((dot) => h("circle.pg-dot", dot));
  }

  const stop = () => clearTimeout(timer);

  /** Play a pair of counts on the stage, name each in the caption, and then call `done`. */
  function play(stage, caption, [first, second], done) {
    const cross = h("path.pg-cross", { d: "M-5 0h10M0 -5v10" });
    const frames = [
      ["First", cross, PAUSE],
      ["First", scatter(first), SHOWN],
      ["Second", cross, PAUSE],
      ["Second", scatter(second), SHOWN],
      ["Your answer", h("text", "?")],
    ];
    const next = () => {
      const [title, picture, time] = frames.shift();
      caption.textContent = title;
      render(stage, picture);
      if (time) timer = setTimeout(next, time);
      else done();
    };
    stop();
    next();
  }

  return { play, stop };
})();
