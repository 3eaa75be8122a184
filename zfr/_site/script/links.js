// A calculation in an address: #bx.life=500&bx.n=5&bx.solve=bx.duration
// It stands after the #, so that a reader's data are never sent to a server.
zfr.links = (() => {
  /** What each calculator that the reader has touched adds to the address, the latest first. */
  let touched = [];

  /** The question comes last, so that a link which was cut short is refused and not misread. */
  function fragment(name, { solve, ...texts }) {
    const pairs = Object.entries({ ...texts, solve }).map(([key, text]) => [
      `${name}.${key}`,
      text,
    ]);
    return String(new URLSearchParams(pairs));
  }

  return {
    fragment,

    /** The texts in the address, by calculator. */
    stored() {
      const found = new Map();
      for (const [key, text] of new URLSearchParams(location.hash.slice(1))) {
        const [name, field] = key.split(".");
        if (field) found.set(name, (found.get(name) ?? new Map()).set(field, text));
      }
      return found;
    },

    remember(name, texts) {
      touched = [[name, fragment(name, texts)], ...touched.filter(([other]) => other !== name)];
      try {
        history.replaceState(null, "", `#${touched.map(([, part]) => part).join("&")}`);
      } catch {
        // Some browsers ration changes of address. The calculator's own link is still right.
      }
    },
  };
})();
