// Shows one slide at a time, as large as the window allows, and turns them.
"use strict";

window.slidesReady = (async () => {
  const root = document.documentElement;
  const deck = document.querySelector(".pc-deck");
  const controls = document.querySelector(".pc-controls");
  const ideas = [...deck.children];
  let slides = [];
  let current = 0;

  const show = (index) => {
    current = Math.max(0, Math.min(index, slides.length - 1));
    deck.classList.remove("pc-enlarged");
    for (const slide of slides) slide.classList.toggle("pc-current", slide === slides[current]);
    root.style.setProperty("--progress", current / Math.max(slides.length - 1, 1));
    const title = slides[current].querySelector("h1, h2").textContent;
    controls.querySelector(".pc-spoken").textContent =
      `Slide ${current + 1} of ${slides.length}: ${title}`;
  };

  const turnTo = (index) => {
    show(index);
    history.replaceState(null, "", `#${slides[current].id}`);
  };

  // Another screen may divide an idea into fewer parts, and then its first part stands in.
  const showAddressed = () => {
    const find = (id) => slides.findIndex((slide) => `#${slide.id}` === id);
    const exact = find(location.hash);
    show(exact < 0 ? find(location.hash.replace(/-part-\d+$/, "")) : exact);
  };

  const fitWindow = () => {
    // Printing resizes the window to the paper, which already has the slides' shape.
    if (slides.length && matchMedia("print").matches) return;
    const shape = innerWidth / innerHeight > 1.5 ? "wide" : "narrow";
    if (shape !== root.dataset.shape) {
      root.dataset.shape = shape;
      root.style.setProperty("--scale", 1);
      deck.replaceChildren(...ideas);
      for (const idea of ideas) window.layOutSlide(idea);
      slides = [...deck.children];
      for (const [index, slide] of slides.entries()) {
        slide.querySelector(".pc-count")?.replaceChildren(`${index + 1} / ${slides.length}`);
      }
      showAddressed();
    }
    const scale = Math.min(innerWidth / deck.offsetWidth, innerHeight / deck.offsetHeight);
    root.style.setProperty("--scale", scale);
  };

  const actions = {
    next: () => turnTo(current + 1),
    previous: () => turnTo(current - 1),
    first: () => turnTo(0),
    last: () => turnTo(Infinity),
    enlarge: () => deck.classList.toggle("pc-enlarged"),
    fullscreen: () =>
      document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen?.(),
  };
  const keys = {
    ArrowRight: "next",
    ArrowDown: "next",
    PageDown: "next",
    " ": "next",
    ArrowLeft: "previous",
    ArrowUp: "previous",
    PageUp: "previous",
    Home: "first",
    End: "last",
    z: "enlarge",
    Z: "enlarge",
    f: "fullscreen",
    F: "fullscreen",
  };

  const onKey = (event) => {
    if (event.key === "Escape") document.activeElement.blur();
    const action = event.key === " " && event.shiftKey ? "previous" : keys[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    // A slider keeps its arrows. Page Up and Page Down, which a remote control sends, always turn.
    if (event.target.matches(".pc-current input") && /^(Arrow|Home|End)/.test(event.key)) return;
    if (event.target.matches("button") && event.key === " ") return;
    event.preventDefault();
    actions[action]();
  };

  let touch = null;
  const onTouchStart = (event) => {
    const free = !event.target.closest("input") && (window.visualViewport?.scale ?? 1) < 1.05;
    touch = free && event.touches.length === 1 ? event.touches[0] : null;
  };
  const onTouchEnd = (event) => {
    if (!touch) return;
    const across = event.changedTouches[0].clientX - touch.clientX;
    const down = event.changedTouches[0].clientY - touch.clientY;
    if (Math.abs(across) > Math.max(40, Math.abs(down))) turnTo(current - Math.sign(across));
  };

  // The controls fade when the mouse or finger rests.
  let resting;
  const wake = () => {
    controls.classList.add("pc-awake");
    clearTimeout(resting);
    resting = setTimeout(() => controls.classList.remove("pc-awake"), 2500);
  };

  // Text can be measured only when its formulas are typeset and their fonts have arrived.
  await new Promise((resolve) => addEventListener("load", resolve));
  await window.MathJax.startup?.promise;
  deck.getBoundingClientRect();
  await document.fonts.ready;
  fitWindow();

  controls.hidden = false;
  controls.querySelector("[data-action=fullscreen]").hidden = !document.fullscreenEnabled;
  controls.addEventListener("click", (event) => actions[event.target.dataset.action]?.());
  deck.addEventListener("click", (event) => event.target.matches("img") && actions.enlarge());
  addEventListener("resize", fitWindow);
  addEventListener("hashchange", showAddressed);
  addEventListener("keydown", onKey);
  addEventListener("touchstart", onTouchStart);
  addEventListener("touchend", onTouchEnd);
  addEventListener("pointermove", wake);
  addEventListener("pointerdown", wake);
})();
