// Starts each calculator on a page of the site, where it also has a link and can be printed.
(() => {
  function printAlone(box) {
    box.classList.add("zfr-printed");
    addEventListener("afterprint", () => box.classList.remove("zfr-printed"), { once: true });
    print();
  }

  /** Gives the function that fills the calculator in from an address. */
  function start(box) {
    const name = box.dataset.calculator;
    const link = box.querySelector(".zfr-link"); // the experiment has none
    const calculator = zfr.start(box, (_, texts) => {
      link.href = `#${zfr.links.fragment(name, texts)}`;
    });
    const remember = () => {
      if (link) zfr.links.remember(name, calculator.typed());
    };
    box.addEventListener("input", remember);
    box.querySelector("[data-print]")?.addEventListener("click", () => printAlone(box));
    addEventListener("pageshow", calculator.update); // a browser may restore the controls
    return (stored) => {
      calculator.enter(stored);
      remember();
      box.scrollIntoView({ behavior: "instant" });
    };
  }

  const boxes = [...document.querySelectorAll("div[data-calculator]")];
  const restorers = new Map(boxes.map((box) => [box.dataset.calculator, start(box)]));

  function restore() {
    for (const [name, stored] of [...zfr.links.stored()].reverse()) restorers.get(name)?.(stored);
  }

  addEventListener("hashchange", restore);
  restore();
})();
