// Makes a calculator's controls look up the answers that zfr computed. There are no statistics here.
function zfrCalculator({ name, values, pool, answers }) {
  const box = document.querySelector(`.zfr-calculator[data-calculator="${name}"]`);
  const controls = [...box.querySelectorAll("select, input")];

  function update() {
    let place = 0;
    controls.forEach((control, i) => {
      const slider = control.type === "range";
      const chosen = slider ? Number(control.value) : control.selectedIndex;
      place = place * values[i].length + chosen;
      if (slider) {
        control.nextElementSibling.textContent = values[i][chosen];
        control.setAttribute("aria-valuetext", values[i][chosen]);
      }
    });
    const [pieces, ...places] = answers[place];
    const texts = places.map((index) => pool[index]);
    const [sentence, ...numbers] = texts.slice(pieces);
    box.querySelector(".zfr-answer").textContent = sentence.replace(/#/g, () => numbers.shift());
    box.querySelector(".zfr-chart").innerHTML = texts.slice(0, pieces).join("");
  }

  for (const control of controls) {
    control.addEventListener("input", update);
    control.addEventListener("change", update);
    control.disabled = false;
  }
  window.addEventListener("pageshow", update); // a browser may restore the controls
  update();
}
