// What a judge is told at the end: first their own results, and on request the truth.
"use strict";

Playground.verdict = (() => {
  const { h } = Playground.dom;
  const { charts, format, maths, report } = Playground;
  const { CLOUDS } = Playground.questions;

  const percent = (logRatio) => `${Math.round(100 * Math.expm1(Math.abs(logRatio)))}%`;

  function inWords(a) {
    const { sigma } = a.methods.unbiased;
    if (a.mirrored) {
      return h("p.pg-lead", "Your two answers mirror each other in every pair, so they show no order effect. If you " +
        "remembered the first answer, the second added nothing, and only the triangles measure your noise.");
    }
    if (!sigma) return null;
    const real = report.rejects(a.tests.orderEffect);
    const lean = `You gave the ${a.mu > 0 ? "first" : "second"} of a pair an extra ${percent(a.mu)} on average`;
    return h("p.pg-lead",
      `One of your answers is typically off your own scale by about ${percent(sigma)}. `,
      Math.abs(a.mu) < 0.005
        ? "On average you favoured neither the first of a pair nor the second."
        : `${lean}, which is ${real ? "more than your noise would explain" : "within your noise"}.`);
  }

  const own = (a, names) => [
    h("div", report.warnings(a)),
    inWords(a),
    report.findings(a),
    report.headline(a, names),
    report.law(a, names),
    report.wedges(a, names),
    report.split(a, names, { ratios: true }),
  ];

  function truth(a, names) {
    const counts = names.map((name) => CLOUDS[name]);
    const { u, slope } = maths.againstTruth(a.u, counts);
    const order = maths.bestFirst(u);
    const right = order.every((i, k) => !k || a.u[order[k - 1]] > a.u[i]);
    const measured = report.measured(a);
    const chance = measured && ` Your law gave the true order the probability ${format.chance(maths.probability(a.law, order))}.`;
    const labels = names.map((name, i) => `${name}: ${counts[i]} dots`);
    return [
      h("p.pg-lead", h("strong", right ? "Your order is the true one." : "Your order is not the true one."), chance),
      charts.scores(a, labels, { rows: order, truth: u, intervals: measured ? a.intervals : null, columns: ["Score", "Truth"] }),
      report.caption(
        "Diamonds mark the centred logarithms of the counts. ",
        `Plotted against them, your scores have the slope ${format.fixed(slope, 2)}, where 1 is faithful and less means that you ` +
          "understate ratios. No residual can show such an error, so the intervals are for your own scale, and may miss the diamonds."),
    ];
  }

  return { own, truth };
})();
