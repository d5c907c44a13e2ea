// "Simulate": a known truth under three sliders, with the noise held until a new draw is asked for.
"use strict";

(() => {
  const { h, render, open } = Playground.dom;
  const { format, maths, report } = Playground;
  const { MOST } = Playground.sheet;

  const ui = open("pg-simulate");
  const SPACING = 0.2; // between neighbouring true scores
  const sliders = ["tau", "sigma", "mu"];

  // The first draw is made when the book is built, so that everyone starts from one picture.
  let Z = JSON.parse(ui.firstDraw.textContent);

  function update() {
    const n = Number(ui.size.value);
    const [tau, sigma, mu] = sliders.map((name) => ui[name].valueAsNumber);
    for (const name of sliders) ui[`${name}Value`].textContent = format.fixed(ui[name].valueAsNumber, 2);
    const items = maths.range(n);
    const names = items.map((i) => String.fromCharCode(65 + i));
    const u = items.map((i) => SPACING * ((n - 1) / 2 - i));
    const s = items.map((i) => tau * SPACING * (0.5 - i / (n - 1))); // so that Γ = τ
    const a = maths.analyse(maths.simulate({ u, s, sigma, mu }, Z));
    // The axes depend on n alone, and stay still while a slider moves.
    const [truth, limit] = [u, u[0] + 0.4];
    render(ui.results,
      report.headline(a, names),
      report.split(a, names, { limit: 2 * u[0] + 0.2 }),
      report.law(a, names, { rows: items, truth, limit }),
      report.findings(a, { sigma, rho: 0, mu }),
      h("div.pg-pair", report.wedges(a, names, { truth, limit }), report.calibrations(a)),
      h("div", report.warnings(a)));
    return report.sentence(a, names);
  }

  const announce = () => (ui.spoken.textContent = update());
  for (const name of sliders) ui[name].oninput = update;
  ui.controls.onchange = announce;
  ui.draw.onclick = () => {
    Z = jStat.randn(MOST, MOST);
    announce();
  };
  update();
})();
