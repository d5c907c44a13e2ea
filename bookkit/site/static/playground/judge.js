// "Be the judge": lead the reader through a sitting, from the first question to the download.
"use strict";

(() => {
  const { h, render, open } = Playground.dom;
  const { cells, clouds, csv, link, maths, memory, questions, verdict, yourMatrix } = Playground;
  const { CLOUDS, STEPS } = questions;

  const ui = open("pg-judge");
  const [FEWEST, MOST] = [3, 6]; // named items; six make 30 questions
  let sitting = memory.load("sitting"); // {kind, names, pairs, answers, code}
  let listening = false; // answers count only once both clouds have been seen

  const finished = () => sitting.answers.length === sitting.pairs.length;
  const pair = () => sitting.pairs[sitting.answers.length].map((i) => sitting.names[i]);

  function turnTo(screen) {
    clouds.stop();
    for (const name of ["start", "question", "end"]) ui[name].hidden = name !== screen;
    document.body.classList.toggle("pg-judging", screen === "question");
    ui.resume.hidden = !sitting;
    if (sitting) ui.resume.textContent = finished() ? "Back to your results" : `Go on from question ${sitting.answers.length + 1}`;
  }

  function bringIntoView(focus) {
    focus.focus({ preventScroll: true });
    ui.root.scrollIntoView({ behavior: "instant" });
  }

  // Asking

  function describeAnswer() {
    const stop = ui.answer.valueAsNumber;
    const times = STEPS[sitting.kind][Math.abs(stop) - 1];
    const [first, second] = sitting.kind === "clouds" ? ["first", "second"] : pair();
    const [more, less] = stop < 0 ? [first, second] : [second, first];
    const sentences = sitting.kind === "clouds"
      ? ["They had equally many", `The ${more} had ${times} times as many`]
      : [`${first} and ${second} are equal`, `${more} is worth ${times} times ${less}`];
    ui.said.textContent = sentences[stop ? 1 : 0];
    ui.answer.setAttribute("aria-valuetext", ui.said.textContent);
  }

  function listen(on) {
    listening = on;
    ui.next.setAttribute("aria-disabled", !on);
    ui.question.classList.toggle("pg-watching", !on);
  }

  function showClouds() {
    listen(false);
    clouds.play(ui.stage, ui.showing, pair().map((name) => CLOUDS[name]), () => listen(true));
    ui.answer.focus({ preventScroll: true });
  }

  function ask() {
    const dots = sitting.kind === "clouds";
    const [first, second] = dots ? ["First", "Second"] : pair();
    const stops = STEPS[sitting.kind].length;
    const count = `Question ${sitting.answers.length + 1} of ${sitting.pairs.length}`;
    turnTo("question");
    ui.field.hidden = ui.again.hidden = !dots;
    ui.count.textContent = count;
    Object.assign(ui.progress, { max: sitting.pairs.length, value: sitting.answers.length });
    render(ui.prompt, dots ? "Which cloud had more dots, and by how much?" : [h("bdi", first), " against ", h("bdi", second)]);
    ui.spoken.textContent = dots ? count : `${count}. ${first} against ${second}. Left favours ${first}, and right ${second}.`;
    [ui.left.textContent, ui.right.textContent] = [first, second];
    Object.assign(ui.answer, { min: -stops, max: stops, value: 0 });
    ui.back.disabled = !sitting.answers.length;
    describeAnswer();
    if (dots) showClouds();
    else listen(true);
    bringIntoView(ui.answer);
  }

  function proceed() {
    memory.save("sitting", sitting);
    if (finished()) conclude();
    else ask();
  }

  function record() {
    if (!listening) return;
    sitting.answers.push(questions.ratio(sitting.kind, ui.answer.valueAsNumber));
    proceed();
  }

  function begin(kind, names) {
    if (sitting?.answers.length && !sitting.saved && !confirm("Discard the answers that you have not downloaded?")) return;
    sitting = { kind, names, pairs: questions.plan(names.length), answers: [], code: questions.code() };
    proceed();
  }

  /** Return the names typed for a sitting, or null after saying what is wrong with them. */
  function namedItems() {
    const names = ui.items.value.split("\n").map(cells.tidy).filter(Boolean);
    const fits = names.length >= FEWEST && names.length <= MOST;
    const fault = fits ? cells.nameFaults(names).find(Boolean) : `Give ${FEWEST} to ${MOST} items, one to a line. There are ${names.length}.`;
    ui.itemsNote.textContent = fault ?? "";
    ui.items.setAttribute("aria-invalid", Boolean(fault));
    return fault ? null : names;
  }

  // Afterwards

  /** Return the answers as a sheet, with each ratio spelt as it was given: 1.4 or 1/1.4. */
  function asSheet() {
    const { names, pairs, answers } = sitting;
    const grid = names.map(() => names.map(() => ""));
    const spell = (ratio) => (ratio < 1 ? `1/${Number((1 / ratio).toFixed(2))}` : String(ratio));
    pairs.forEach(([i, j], k) => (grid[i][j] = spell(answers[k])));
    return { names, cells: grid, scale: "ratio", mirror: "none" };
  }

  // Both orders were asked, so even mirrored answers are no single triangle.
  const analysis = () => ({ ...maths.analyse(Playground.sheet.read(asSheet()).X), triangle: null });

  function conclude() {
    turnTo("end");
    ui.spoken.textContent = "";
    render(ui.results, verdict.own(analysis(), sitting.names));
    render(ui.truth);
    ui.reveal.hidden = sitting.kind !== "clouds";
    ui.judge.value = sitting.code;
    bringIntoView(ui.done);
  }

  ui.startClouds.onclick = () => begin("clouds", Object.keys(CLOUDS));
  ui.startNamed.onclick = () => {
    const names = namedItems();
    if (names) begin("named", names);
  };
  ui.shareItems.onclick = async () => {
    const names = namedItems();
    if (names) ui.itemsNote.textContent = await link.offer(link.toItems(names), ui.address);
  };
  ui.resume.onclick = proceed;
  ui.answer.oninput = describeAnswer;
  ui.answer.onkeydown = (event) => {
    if (event.key === "Enter" && !event.repeat) record();
  };
  ui.next.onclick = record;
  ui.again.onclick = showClouds;
  ui.back.onclick = () => {
    sitting.answers.pop();
    proceed();
  };
  ui.pause.onclick = ui.restart.onclick = () => {
    turnTo("start");
    bringIntoView(ui.resume);
  };
  ui.reveal.onclick = () => {
    render(ui.truth, verdict.truth(analysis(), sitting.names));
    ui.truth.focus();
    ui.reveal.hidden = true;
  };
  ui.download.onclick = () => {
    const { names, pairs, answers, code } = sitting;
    const rows = pairs.map(([i, j], k) => [names[i], names[j], answers[k]]);
    csv.download(`judge-${code}.csv`, rows, "ratio", cells.tidy(ui.judge.value) || code);
    memory.save("sitting", Object.assign(sitting, { saved: true }));
  };
  ui.toGrid.onclick = () => yourMatrix.receive(asSheet(), "These are your answers as the judge.");

  turnTo("start");
  link.follow(({ items }) => {
    if (!items) return;
    turnTo("start");
    ui.items.value = items.map(cells.tidy).join("\n");
    link.settle("be-the-judge");
  });
})();
